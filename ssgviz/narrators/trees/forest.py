"""The tree programme and its FPTAS as a story: rows merge on the way up, and the answer is traced down."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from ssgviz.algorithms.task import NEVER, Stop, Stopped, Task
from ssgviz.algorithms.trees import forest, fptas
from ssgviz.algorithms.trees.optimum import FilledTable
from ssgviz.model import Instance, Problem, Result, budget_units, numbered
from ssgviz.model.text import counted
from ssgviz.narrators.trees.merging import NODES_WITH_SETS, TableNarrator, fitting
from ssgviz.narrators.trees.strips import Strips
from ssgviz.story import acts, wording
from ssgviz.story.display import Display
from ssgviz.story.story import Frame, Line, Row, State, Story

_ROUNDS_SHOWN = 6
_LEGEND = {
    State.FOCUS: "component",
    State.IN: "in the set",
    State.NEW: "just traced",
    State.OUT: "left out",
}
_LIGHT = {State.ALONG: "lighter than θ"}


class _Round(NamedTuple):
    """The summary of one threshold, whose table is not shown in full."""

    threshold: int
    floor: int
    weight: int | None
    row: Row


class _Listener:
    """Keeps the table that gave the answer (or else the first), and a summary of each."""

    def __init__(self, display: Display) -> None:
        self._display = display
        self.rounds: list[_Round] = []
        self.best: FilledTable | None = None

    def __call__(self, filled: FilledTable) -> None:
        best, weight = self.best, filled.weight
        if best is None or (weight is not None and (best.weight is None or weight < best.weight)):
            self.best = filled
        small = len(self._display.graph) <= NODES_WITH_SETS and len(self.rounds) < _ROUNDS_SHOWN
        strips = Strips(self._display, filled.table, sets=small)
        row = strips.row(strips.whole, [] if weight is None else [weight])
        self.rounds.append(_Round(filled.table.threshold, filled.floor, weight, row))


def tell(instance: Instance, result: Result, epsilon: Fraction | None = None, stop: Stop = NEVER) -> Story:
    """Return the story of a result of `forest` or, with its `epsilon`, of `fptas`, which is run again."""
    if not result.stopped:
        display = Display.of(instance, result.problem)
        task = Task(numbered(instance).graph, result.problem, budget_units(instance))
        listener = _Listener(display)
        if epsilon is None:
            run = forest.solve(task, stop, listener)
        else:
            run = fptas.solve(task, epsilon, stop, listener)
        if listener.best and not run.stopped:  # no table is made if everything fits
            with suppress(Stopped):
                return _story(display, result, epsilon, listener.rounds, listener.best)
    return acts.tell(instance, result)


def _story(
    display: Display, result: Result, epsilon: Fraction | None, rounds: list[_Round], best: FilledTable
) -> Story:
    problem = result.problem
    narrator = TableNarrator(display, best.table)
    frames = acts.opening(display, problem)[: None if display.groups else 1]
    earlier = [past for past in rounds if past.threshold > best.table.threshold]
    later = [past for past in rounds if past.threshold < best.table.threshold]
    if problem.maximal:
        frames += _thresholds(display, rounds[0])
        frames += [_round(display, past, "Threshold") for past in earlier[:_ROUNDS_SHOWN]]
        frames.append(_threshold_frame(display, best))
    frames.append(narrator.start())
    if epsilon is not None:
        frames.append(_thinning(display, best, frames[-1]))
    narrator.merge_frames(frames)
    frames.append(_pick(display, narrator, best))
    frames += [_round(display, past, "Pick") for past in later[:_ROUNDS_SHOWN]]
    if problem.maximal:
        frames += _search_ends(display, rounds[-1], best, epsilon)
    if best.weight is not None:
        frames += narrator.trace_frames(best.weight)
    frames += acts.closing(display, result)

    method = "tree programme" if epsilon is None else f"FPTAS, ε = {wording.fraction(epsilon)}"
    pseudocode = _pseudocode(problem, bool(display.groups), epsilon is not None)
    note = _note(display, narrator, problem, epsilon is not None, len(rounds))
    title = f"{wording.title(problem)} · {method}"
    tip = (
        "Pick a cell to see a set that reaches it."
        if len(display.graph) <= NODES_WITH_SETS
        else f"Past {NODES_WITH_SETS} nodes, cells carry no sets."
    )
    return Story(title, display.picture, tuple(frames), _LEGEND, pseudocode, note, result=result, tip=tip)


def _lighter(display: Display, threshold: int) -> str:
    light = [v for v, weight in enumerate(display.graph.weights) if weight < threshold]
    return display.paint(display.blank(), (light, State.ALONG))


def _thresholds(display: Display, first: _Round) -> list[Frame]:
    captions = [
        "Call a node outside the set blocked if it cannot join alone, as it would force another in.",
        "A set is maximal when, for some node weight θ, "
        "less than θ is left and every lighter node outside is blocked.",
    ]
    if first.threshold <= budget_units(display.instance) and first.threshold < max(display.graph.weights):
        captions.append(
            f"With θ above {display.text(first.threshold)}, no set "
            "that fits holds or blocks every lighter node."
        )
    return [
        Frame("Threshold", caption, display.blank(), None, "threshold", display.groups)
        for caption in captions
    ]


def _wanted(display: Display, threshold: int, floor: int) -> str:
    if floor == budget_units(display.instance):
        return f"θ = {display.text(threshold)} asks for a weight of exactly {display.text(floor)}"
    return f"θ = {display.text(threshold)} asks for a weight from {display.text(floor)} to {display.budget}"


def _round(display: Display, past: _Round, act: str) -> Frame:
    found = (
        "its row has none" if past.weight is None else f"the least in its row is {display.text(past.weight)}"
    )
    if act == "Pick" and past.weight is not None:
        found += ", which is no better"
    caption = fitting(
        f"{_wanted(display, past.threshold, past.floor)}: {found}.", f"For the next θ, {found}."
    )
    states = _lighter(display, past.threshold)
    return Frame(act, caption, states, None, "threshold", display.groups, rows=(past.row,), legend=_LIGHT)


def _threshold_frame(display: Display, best: FilledTable) -> Frame:
    threshold = best.table.threshold
    light = [v for v, weight in enumerate(display.graph.weights) if weight < threshold]
    wanted = _wanted(display, threshold, best.floor)
    caption = f"{wanted}, and no node is lighter, so none has to be blocked."
    if light:
        caption = fitting(
            f"{wanted}, with {'each of ' if light[1:] else ''}{display.names(light)} in the set or blocked.",
            f"{wanted}, with all lighter nodes in or blocked.",
        )
    return Frame(
        "Threshold", caption, _lighter(display, threshold), None, "threshold", display.groups, legend=_LIGHT
    )


def _thinning(display: Display, best: FilledTable, start: Frame) -> Frame:
    gap = best.table.rows.gap
    base = display.text(best.floor if best.table.task.problem.maximal else best.table.task.budget)
    rule = "of three weights within one gap, the middle one is dropped"
    caption = fitting(
        f"Rows are thinned with a gap of {display.text(gap)}, which is ε × {base} rounded down: {rule}.",
        f"Rows are thinned with a gap of {display.text(gap)}: {rule}.",
        f"Rows are thinned: {rule}.",
    )
    if gap < 2:
        caption = f"Rows may be thinned by ε × {base}, which is too little to drop any weight."
    return Frame(
        "Merge", caption, start.states, None, "thin", display.groups, rows=start.rows, legend=start.legend
    )


def _pick(display: Display, narrator: TableNarrator, best: FilledTable) -> Frame:
    problem, count = best.table.task.problem, counted(narrator.strips.count(narrator.strips.whole), "weight")
    lead = f"The whole {'tree' if len(narrator.roots) == 1 else 'forest'} "
    lead += f"{'keeps' if best.table.rows.gap > 1 else 'reaches'} {count}"
    if best.weight is None:
        caption = f"{lead}, but none from {display.text(best.floor)} to {display.budget}."
    elif count == "1 weight":
        caption = (
            f"{lead}, {display.text(best.weight)}, which "
            f"{'leaves less than θ' if problem.maximal else 'fits'}."
        )
    elif problem.maximal:
        found = display.text(best.weight)
        caption = fitting(
            f"{lead}, and the least that leaves less than θ = "
            f"{display.text(best.table.threshold)} is {found}.",
            f"{lead}, and the least that leaves less than θ is {found}.",
        )
    else:
        caption = f"{lead} within the budget, and the largest is {display.text(best.weight)}."
    states, bar = display.blank(State.FOCUS), display.bar(0, best.weight)
    rows = narrator.ending(best.weight)
    return Frame(
        "Pick", caption, states, bar, "pick", display.groups, rows=rows, legend={State.FOCUS: "merged"}
    )


def _search_ends(display: Display, last: _Round, best: FilledTable, epsilon: Fraction | None) -> list[Frame]:
    if best.weight is None:
        caption = (
            "No row keeps a weight that will do, "
            "so the optimum is within 1 + ε of the budget, and any maximal set serves."
        )
    elif not any(0 < weight < last.threshold for weight in display.graph.weights):
        return []
    elif epsilon is None:
        caption = (
            f"No lower θ leads to a set lighter than {display.text(best.weight)}, so that is the optimum."
        )
    else:
        caption = (
            f"No lower θ can beat {display.text(best.weight)} by more "
            "than a factor 1 + ε, so the search ends."
        )
    return [Frame("Pick", caption, display.blank(), None, "threshold", display.groups, rows=(last.row,))]


def _note(display: Display, narrator: TableNarrator, problem: Problem, thinned: bool, rounds: int) -> str:
    notes = ["In a merge, the lit cells are new."]
    if len(narrator.played) < len(display.graph):
        notes.append(
            f"Plays {len(narrator.played)} of {len(display.graph):,} merges: the first and the largest."
        )
    if rounds > 1:
        notes.append("Only one threshold's table is played.")
    if problem is not Problem.SSG:
        need = {
            Problem.MAXIMAL_SSG: "blocks the node",
            Problem.SSGW: "brings a predecessor that is out",
            Problem.MAXIMAL_SSGW: "blocks the node or brings a predecessor that is out",
        }[problem]
        notes.append(f"R⁻ sums up several rows; a pending weight counts only if a later arc {need}.")
    if thinned:
        notes.append(
            "Rows are thinned" + (", and keep one weight that is heavy enough." if problem.maximal else ".")
        )
    if narrator.strips.sampled:
        notes.append("Where weights lie close, one cell stands for several.")
    return " ".join(notes)


def _pseudocode(problem: Problem, condensed: bool, thinned: bool) -> tuple[Line, ...]:
    depth = int(problem.maximal)
    lines = [Line("condense", "condense the graph")] if condensed else []
    if problem.maximal:
        lines.append(Line("threshold", "for each threshold θ, going down:"))
    lines.append(Line("start", "R⁺(v) ← {w(v)} and R⁻(v) ← {0}", depth))
    if problem is Problem.SSG:
        lines += [
            Line("merge", "leaves first, merge each c into v:"),
            Line("down", "v → c: R⁺ += R⁺(c), R⁻ += R(c)", 1),
            Line("up", "c → v: R⁺ += R(c), R⁻ += R⁻(c)", 1),
        ]
    else:
        lines += [
            Line("loop", "leaves first, merge each c into v:", depth),
            Line("merge", "sum the rows that the arc allows", depth + 1),
        ]
    if thinned:
        lines.append(Line("thin", "thin the rows", depth + 1))
    pick = "take the least weight above B − θ" if problem.maximal else "take the largest of R = R⁺ ∪ R⁻"
    return (
        *lines,
        Line("pick", pick, depth),
        Line("trace", f"trace {'the lightest' if problem.maximal else 'it'} back down"),
        Line("answer", "return the set" + (", expanded" if condensed else "")),
    )
