"""The story of an algorithm of one's own: its code, and the locals that hold nodes, drawn on the graph."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import cycle

from ssgviz.algorithms.own.running import Failure
from ssgviz.algorithms.own.tracing import Entry, Local, Members, Step, Trace
from ssgviz.model import Instance, Problem, Result, numbered
from ssgviz.model.text import counted, listed, shortened
from ssgviz.story import acts, wording
from ssgviz.story.display import Display
from ssgviz.story.story import Frame, Line, State, Story

_LOOKS = (State.ALONG, State.CANDIDATE, State.FOCUS, State.RULED_OUT, State.DROPPED)  # of other collections
_LONGEST_BADGE = 14
_MOST_CHANGES, _MOST_NAMES = 2, 6  # in one caption
_DIGITS, _LARGEST_WHOLE = 4, 10**20
_ANSWER_LEGEND = {State.IN: "returned", State.OUT: "left out", State.FAULT: "shows the fault"}
_ABRIDGED = "The run is long, so after its first steps only some are shown."
_NO_TRACE = Trace([], {}, {}, "", 0, False)
_NO_NODES = Members(())


def tell(instance: Instance, name: str, result: Result, trace: Trace | None) -> Story:
    display, trace = Display(instance), trace or _NO_TRACE
    story = _until_the_end(display, name, result.problem, result.objective, trace)
    answer = replace(acts.closing(display, result)[-1], line=str(trace.last_line), legend=_ANSWER_LEGEND)
    return replace(story, frames=(*story.frames, answer), result=result)


def tell_failure(instance: Instance, name: str, problem: Problem, objective: str, failure: Failure) -> Story:
    """Return the steps up to an exception, or up to a set that is not valid, and then what is wrong."""
    display, trace, verdict = Display(instance), failure.trace or _NO_TRACE, failure.verdict
    story = _until_the_end(display, name, problem, objective, trace)
    if verdict is None:
        last = replace(story.frames[-1], act="Fault", caption=str(failure), line=str(failure.line))
    else:
        view = numbered(instance)
        layers = (failure.nodes, State.IN), (view.numbers(verdict.nodes), State.FAULT)
        last = Frame(
            "Fault",
            f"The returned set is wrong. {verdict.reason}",
            display.paint(display.blank(State.OUT), *layers),
            display.segmented_bar([[v] for v in sorted(failure.nodes)]),
            str(trace.last_line),
            arcs=tuple((view.number_of[tail], view.number_of[head]) for tail, head in verdict.arcs),
            legend=_ANSWER_LEGEND,
        )
    return replace(story, frames=(*story.frames, last))


def _until_the_end(display: Display, name: str, problem: Problem, objective: str, trace: Trace) -> Story:
    goal = f"With {name}, find the {wording.goal(problem, objective)}, where {wording.rule(problem)}."
    start = Frame("Start", goal + f" {_ABRIDGED}" * trace.abridged, display.blank(), display.bar(0))
    margin = min((_indent(text) for text in trace.code.values()), default=0)
    return Story(
        f"{wording.title(problem, objective)} · {name}",
        display.picture,
        (start, *_Narrator(display, trace).frames()),
        pseudocode=tuple(
            Line(str(number), text.strip(), (_indent(text) - margin + 3) // 4)
            for number, text in trace.code.items()
        ),
        note=_ABRIDGED * trace.abridged,
        code=True,
    )


def _indent(text: str) -> int:
    return len(text.expandtabs(4)) - len(text.expandtabs(4).lstrip())


class _Narrator:
    """A node has one look, so the set that is returned comes first, and a badge names what it hides."""

    def __init__(self, display: Display, trace: Trace) -> None:
        self._display, self._trace = display, trace
        self._looks: dict[str, State] = {}
        self._next_look = cycle(_LOOKS)
        self._table = ""  # the dict that changed last; one at a time keeps the badges short

    def frames(self) -> Iterator[Frame]:
        before = Step(0, {}, {})
        for step in self._trace.steps:
            yield self._frame(before, step)
            before = step

    def _frame(self, before: Step, step: Step) -> Frame:
        display, answer = self._display, self._trace.answer
        changed = [name for name, local in step.locals.items() if local != before.locals.get(name, _NO_NODES)]
        changed.sort(key=lambda name: name != answer)
        taken = _nodes(step.locals.get(answer))
        states, legend = self._paint(step, changed, set(taken) - set(_nodes(before.locals.get(answer))))
        changes = [self._change(name, before.locals.get(name), step.locals[name]) for name in changed]
        numbers = [
            f"{name} = {self._text(number)}"
            for name, number in step.numbers.items()
            if before.line and number != before.numbers.get(name)
        ]
        told = "; ".join([*changes[:_MOST_CHANGES], *numbers[-_MOST_CHANGES:]])
        comment = self._trace.comments.get(step.line, "")
        caption = ": ".join(filter(None, (comment.rstrip(".:") if told else comment, told)))
        caption = caption or f"Line {step.line} runs"
        return Frame(
            "Code",
            caption + "." * (caption[-1] not in ".?!"),
            states,
            display.segmented_bar([[v] for v in dict.fromkeys(taken)]),
            str(step.line),
            badges=self._badges(step, changed, states),
            legend=legend,
            about=tuple(local for local in step.locals.values() if isinstance(local, int)),
        )

    def _paint(self, step: Step, changed: list[str], new: Collection[int]) -> tuple[str, dict[State, str]]:
        display, answer = self._display, self._trace.answer
        layers: list[tuple[Collection[int], State]] = []
        names: dict[State, list[str]] = {}
        collections = {name: nodes for name, local in step.locals.items() if (nodes := _nodes(local))}
        for name in sorted(collections, key=lambda name: (name in changed, -len(collections[name]))):
            # One that holds every node, such as an order, tells them apart only when it changes.
            if name != answer and (name in changed or len(collections[name]) < len(display.graph)):
                if name not in self._looks:
                    self._looks[name] = next(self._next_look)
                layers.append((collections[name], self._looks[name]))
                names.setdefault(self._looks[name], []).append(name)
        single = {name: local for name, local in step.locals.items() if isinstance(local, int)}
        layers += [(single.values(), State.CHOSEN), (collections.get(answer, ()), State.IN), (new, State.NEW)]
        legend = {State.IN: answer, State.NEW: f"new in {answer}", State.CHOSEN: ", ".join(single)}
        legend |= {state: ", ".join(each) for state, each in names.items()}
        return display.paint(display.blank(), *layers), {
            state: text for state, text in legend.items() if text
        }

    def _badges(self, step: Step, changed: list[str], states: str) -> dict[int, str]:
        parts: dict[int, list[str]] = {}
        self._table = next((name for name in changed if isinstance(step.locals[name], dict)), self._table)
        for name, local in step.locals.items():
            if isinstance(local, int):
                parts.setdefault(local, []).insert(0, name)
            elif isinstance(local, dict):
                for v, entry in local.items() if name == self._table else ():
                    parts.setdefault(v, []).append(f"{name} {self._brief(entry)}")
            elif name in changed and name != self._trace.answer:
                ranked = list(local.nodes) != sorted(local.nodes)
                for place, v in enumerate(local.nodes):
                    if ranked or states[v] != self._looks[name]:
                        parts.setdefault(v, []).append(f"{name}[{place}]" if ranked else name)
        return {v: ", ".join(texts[:2]) for v, texts in parts.items()}

    def _change(self, name: str, old: Local | None, new: Local) -> str:
        display = self._display
        if isinstance(new, int):
            return f"{name} = {display.name(new)}"
        if isinstance(new, dict):
            known: Mapping[int, object] = old if isinstance(old, dict) else {}
            keys = [v for v, entry in new.items() if v not in known or known[v] != entry]
            if len(keys) == 1 and new.keys() >= known.keys():
                return f"{name}[{display.name(keys[0])}] = {self._text(new[keys[0]])}"
            if keys:
                return f"{name} is set for {counted(len(new), 'node')}"
            return f"{name} loses {display.names(v for v in known if v not in new)}"
        was, now = set(_nodes(old)), set(new.nodes)
        moves = [
            f"{verb} {display.names(sorted(nodes))}"
            for verb, nodes in (("gains", now - was), ("loses", was - now))
            if nodes
        ]
        if moves and (was & now or (name == self._trace.answer and old is not None)):
            return f"{name} {', and '.join(moves)}"
        return f"{name} = {self._text(new)}" if now else f"{name} is empty"

    def _brief(self, entry: Entry) -> str:
        """A list that is cut in the middle would splice two names into one."""
        text = self._text(entry)
        if isinstance(entry, Members) and len(text) > _LONGEST_BADGE:
            return counted(len(entry.nodes), "item")
        return shortened(text, _LONGEST_BADGE)

    def _text(self, entry: Entry) -> str:
        if isinstance(entry, Members):
            names = [self._display.name(v) for v in entry.nodes]
            text = ", ".join(names) if len(names) <= _MOST_NAMES else listed(names, _MOST_NAMES - 1)
            return f"[{text}]" if entry.ordered else f"{{{text}}}"
        if isinstance(entry, Fraction) or (isinstance(entry, int) and abs(entry) >= _LARGEST_WHOLE):
            return f"{Decimal(entry.numerator) / entry.denominator:.{_DIGITS}g}"
        return f"{entry:.{_DIGITS}g}" if isinstance(entry, float) else str(entry)


def _nodes(local: Local | None) -> tuple[int, ...]:
    return local.nodes if isinstance(local, Members) else ()
