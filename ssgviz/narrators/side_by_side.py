"""Comparisons: several runs on one layout and one timeline, as a story like any other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import NamedTuple

from ssgviz.layout.grid import tiled
from ssgviz.layout.theme import CLOSE_UP, INSIDE
from ssgviz.model import Instance, Result, numbered
from ssgviz.model.result import written_score
from ssgviz.model.text import listed, shortened
from ssgviz.story import wording
from ssgviz.story.decisions import decisions
from ssgviz.story.display import Display
from ssgviz.story.story import Bar, Frame, Picture, State, Story

MAX_NODES = 500
_NOT_COMPARED = ("Start", "Condense", "Verdict", "Answer", "Paper", "Optimum")


class Side(NamedTuple):
    """A finished run, and the few words that tell it from the other, such as "k = 0"."""

    label: str
    story: Story


class _Addition(NamedTuple):
    step: int
    names: frozenset[str]
    words: str


def two_runs(kept: Side, live: Side) -> Story:
    """Return both runs, with like decisions at the same step. A scheme plays the guess that won."""
    sides = kept, live
    picture, numbers = tiled([side.story.picture for side in sides], [side.label for side in sides])
    few = all(side.story.picture.node_count <= CLOSE_UP.whole for side in sides)
    steps = list(_aligned(*(_winning_run(side.story) for side in sides)))
    shown = [frame for frame in steps[0] if frame]
    frames = []
    for pair in steps:
        shown = [new or _at_rest(old) for new, old in zip(pair, shown, strict=True)]
        frames.append(replace(_joined(sides, pair, shown, numbers), whole=few))
    fork, caption = _first_difference(sides, steps)
    frames[0] = replace(frames[0], caption=caption)
    title = f"{kept.label} beside {live.label}"
    legend = {**kept.story.legend, **live.story.legend}
    return Story(title, picture, tuple(frames), legend, result=live.story.result, foldable=True, fork=fork)


def four_optima(instance: Instance, results: Sequence[Result]) -> Story:
    """Return all four answers at once, then a step on what sets each apart. Each has a heading."""
    display, count = Display(instance), len(instance.nodes)
    weights = [shortened(display.text(numbered(instance).units(r.weight)), 16) for r in results]
    headings = [
        f"{result.problem.short_name}: {weight}{'' if result.optimal else ', not proven'}"
        for result, weight in zip(results, weights, strict=True)
    ]
    picture, numbers = tiled([display.picture] * len(results), headings)
    answers = [set(numbered(instance).numbers(result.nodes)) for result in results]
    states = [State.OUT.value] * len(picture.items)
    for own, answer in zip(numbers, answers, strict=True):
        for v in answer:
            states[own[v]] = State.IN.value
    known = "optima" if all(result.optimal for result in results) else "best weights found"
    each = ", ".join(f"{r.problem.short_name} {weight}" for r, weight in zip(results, weights, strict=True))
    overview = f"With a budget of {display.budget}, the {known} are: {each}."
    frames = [Frame("All four", overview, "".join(states), whole=True)]
    for result, own, answer in zip(results, numbers, answers, strict=True):
        apart = sorted(answer - answers[0])
        named = apart or sorted(answer)
        holds = f"Unlike {results[0].problem.short_name}'s, it holds" if apart else "It holds"
        caption = f"The {wording.goal(result.problem)}, where {wording.rule(result.problem)}, "
        caption += f"{wording.totals(result)}. {holds} {display.names(named) if named else 'nothing'}."
        about, lit = tuple(own[v] for v in named), list(states)
        for item in about:
            lit[item] = State.NEW.value
        frames.append(
            Frame(
                result.problem.short_name, caption, "".join(lit), about=about, whole=count <= CLOSE_UP.whole
            )
        )
    legend = {State.IN: "in the answer", State.NEW: "named here", State.OUT: "left out"}
    return Story("The four problems on one graph", picture, tuple(frames), legend)


def _winning_run(story: Story) -> list[Frame]:
    """Return an empty start, the steps that build the answer, and the answer."""
    result = story.result
    assert result
    won = story.guesses.best[-1][0] if story.guesses and story.guesses.best else None
    steps = [f for f in story.frames if f.guess == won and f.act not in _NOT_COMPARED]
    if any(frame.rows or frame.picture for frame in steps):  # two tables have no room side by side
        steps = []
    answer = next(frame for frame in reversed(story.frames) if frame.act == "Answer")
    first = story.frames[0]
    start = Frame(
        "Start", "", State.OPEN * len(answer.states), first.bar, folded=steps[0].folded if steps else ()
    )
    caption = f"The answer {wording.totals(result)}: {wording.standing(result)}."
    return [start, *steps, replace(answer, caption=caption, line="answer")]


def _aligned(left: list[Frame], right: list[Frame]) -> Iterator[tuple[Frame | None, Frame | None]]:
    """Yield the frames in pairs. None stands where only the other run has such a step."""
    matcher = SequenceMatcher(None, decisions(left[:-1]), decisions(right[:-1]), autojunk=False)
    for _, start, end, other_start, other_end in matcher.get_opcodes():
        yield from zip_longest(left[start:end], right[other_start:other_end])
    yield left[-1], right[-1]


def _at_rest(frame: Frame) -> Frame:
    """Return what a run shows while it waits for the other."""
    return replace(frame, arcs=(), about=())


def _joined(
    sides: Sequence[Side], moving: Sequence[Frame | None], shown: Sequence[Frame], numbers: list[list[int]]
) -> Frame:
    states = [""] * sum(map(len, numbers))
    for frame, own in zip(shown, numbers, strict=True):
        for item, state in zip(own, frame.states, strict=True):
            states[item] = state
    both = list(zip(shown, numbers, strict=True))
    captions = [frame.caption if frame else "No such step." for frame in moving]
    caption = "\n".join(f"{side.label}: {text}" for side, text in zip(sides, captions, strict=True))
    lead = moving[1] or shown[0]
    bars = [_bar(frame.bar, side.label, own) for side, (frame, own) in zip(sides, both, strict=True)]
    return Frame(
        lead.act,
        captions[0] if captions[0] == captions[1] else caption,
        "".join(states),
        bars[0],
        lead.line,
        tuple(own[group] for frame, own in both for group in frame.folded),
        tuple((own[u], own[v]) for frame, own in both for u, v in frame.arcs),
        {own[v]: text for frame, own in both for v, text in frame.badges.items()},
        about=tuple(own[v] for frame, own in both for v in frame.about),
        other_bar=bars[1],
    )


def _bar(bar: Bar | None, label: str, numbers: list[int]) -> Bar | None:
    if bar is None:
        return None
    segments = tuple((share, tuple(numbers[v] for v in items)) for share, items in bar.segments)
    tried = tuple(numbers[v] for v in bar.tried)
    return replace(bar, label=shortened(label.partition(", ")[0], 24), segments=segments, tried=tried)


def _additions(picture: Picture, frames: Sequence[Frame | None]) -> list[_Addition]:
    found, inside = [], set[int]()
    for step, frame in enumerate(frames):
        if not frame:
            continue
        new = [v for v in range(picture.node_count) if frame.states[v] in INSIDE and v not in inside]
        if new:
            inside.update(new)
            chosen = frame.about[:1] if frame.line == "add" and len(frame.about) == 1 else new
            verb = "guesses" if frame.line == "guess" else "takes"
            words = f"{verb} {listed([picture.names[v] for v in chosen], 3)}"
            found.append(_Addition(step, frozenset(picture.items[v].name for v in new), words))
    return found


def _first_difference(
    sides: Sequence[Side], steps: Sequence[tuple[Frame | None, Frame | None]]
) -> tuple[int | None, str]:
    """Return the step at which the runs first add different nodes, and a sentence that names them."""
    runs = [_additions(side.story.picture, [pair[i] for pair in steps]) for i, side in enumerate(sides)]
    results = [result for side in sides if (result := side.story.result)]
    mixed = len({result.objective for result in results}) > 1
    scores = (f"a {result.objective} of " * mixed + written_score(result) for result in results)
    ends = f"They end at {' and '.join(scores)}."
    for pair in zip_longest(*runs):
        if None in pair or pair[0].names != pair[1].names:
            step = min(addition.step for addition in pair if addition)
            left, right = (addition.words if addition else "takes nothing more" for addition in pair)
            choice = f"{sides[0].label} {left}, and {sides[1].label} {right}"
            return step, f"The first different choice is at step {step + 1}: {choice}. {ends}"
    if sides[0].story.title == sides[1].story.title and all(left == right for left, right in steps):
        return None, "This run is kept. Change k, the rule, the problem or a weight to see both side by side."
    return None, f"Both runs take the same nodes in the same order. {ends}"
