"""A set picked by hand, checked and scored. It takes the place of a run's first frame."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ssgviz.algorithms.closure import forced
from ssgviz.algorithms.options import Options
from ssgviz.model import Instance, Problem, Result, numbered
from ssgviz.model.amounts import Amount
from ssgviz.model.checker import check
from ssgviz.model.result import score
from ssgviz.model.units import written
from ssgviz.story.display import Display
from ssgviz.story.story import Frame, State, Story

_LEGEND = {State.IN: "picked", State.ALONG: "needed, but not picked", State.FAULT: "shows the fault"}


def missing(instance: Instance, problem: Problem, picked: Sequence[int]) -> list[int]:
    """Return the nodes that the picked ones force, and that are not picked."""
    return list(forced(numbered(instance).graph, problem.strong, picked)[len(picked) :])


def with_picks(
    story: Story,
    instance: Instance,
    problem: Problem,
    picked: Sequence[int],
    best: Result | None,
    marks: Options | None = None,
) -> Story:
    """Return the story, opening on the picks. `best` is the best result known, whose score stays hidden.

    `marks` are those that the run obeys.
    """
    display, view = Display(instance), numbered(instance)
    lacking = missing(instance, problem, picked)
    verdict = check(instance, problem, [instance.nodes[v].id for v in picked])
    caption = _scored(instance, picked, verdict.weight, best) if verdict else verdict.reason
    if lacking:
        caption = f"The set is not closed: it also needs {display.names(lacking)}."
    blamed = view.numbers(verdict.nodes)
    if marks and verdict:
        inside = set(picked)
        if banned := [v for v in view.numbers(marks.ban) if v in inside]:
            caption, blamed = f"The set is no answer: you have banned {display.names(banned)}.", banned
        elif lacking := [v for v in view.numbers(marks.pin) if v not in inside]:
            caption = f"The set is no answer yet: you have pinned {display.names(lacking)}."
    if marks and marks.done:
        caption += " By hand, done nodes count like any others."
    states = display.paint(display.blank(), (picked, State.IN), (blamed, State.FAULT), (lacking, State.ALONG))
    frame = Frame(
        "Start",
        caption,
        states.ljust(len(story.picture.items), State.OPEN),
        display.segmented_bar([[v] for v in picked], lacking),
        arcs=tuple((view.number_of[tail], view.number_of[head]) for tail, head in verdict.arcs),
        legend=_LEGEND,
    )
    return replace(story, frames=(frame, *story.frames[1:]))


def _scored(instance: Instance, picked: Sequence[int], weight: Amount, best: Result | None) -> str:
    valid, ours, view = (
        f"A valid answer of weight {written(weight, instance.unit)}",
        weight,
        numbered(instance),
    )
    if best and best.objective == "value" and view.values:
        ours = view.value_amount(sum(view.values[v] for v in picked))
        valid += f" and value {written(ours)}"
    if best and ours == best.bound:
        return f"{valid}, and that is the proven optimum."
    if best and (score(best) < ours if best.problem.maximal else score(best) > ours):
        return f"{valid}. There is a better one."
    return f"{valid}."
