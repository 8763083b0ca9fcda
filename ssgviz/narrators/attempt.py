"""Try it yourself: a set picked by hand, checked and scored."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ssgviz.algorithms.closure import forced
from ssgviz.model import Instance, Problem, Result, budget_units, numbered
from ssgviz.model.amounts import Amount, plain
from ssgviz.model.checker import check
from ssgviz.story import wording
from ssgviz.story.display import Display
from ssgviz.story.story import Frame, State, Story

_LEGEND = {State.IN: "picked", State.ALONG: "forced, but not picked", State.FAULT: "shows the fault"}


@dataclass(frozen=True)
class Attempt:
    """`missing` has the forced nodes that were not picked.

    `maximal` is None unless the problem asks for it and the set is closed and fits.
    """

    story: Story
    missing: tuple[int, ...]
    fits: bool
    maximal: bool | None


def judge(instance: Instance, problem: Problem, picked: Sequence[int], best: Result | None) -> Attempt:
    """Check a set. `best` is the exact method's result, or None while it is worked out.

    The story asks for no click, since it can be exported: the view that takes clicks says so.
    """
    display, ids = Display(instance), [instance.nodes[v].id for v in picked]
    missing = forced(display.graph, problem.strong, picked)[len(picked) :]
    verdict = check(instance, problem, ids)
    if not picked and (not verdict or not problem.maximal):
        caption = f"Nothing is picked yet. Find the {wording.goal(problem)}, where {wording.rule(problem)}."
        blamed: list[int] = []
    else:
        caption = _score(verdict.weight, best) if verdict else verdict.reason
        blamed = numbered(instance).numbers(verdict.nodes)
    states = display.paint(display.blank(), (picked, State.IN), (missing, State.ALONG), (blamed, State.FAULT))
    used = display.graph.weigh(picked)
    bar = display.segmented_bar([[v] for v in picked], missing)
    arcs = tuple(
        (numbered(instance).number_of[tail], numbered(instance).number_of[head])
        for tail, head in verdict.arcs
    )
    frame = Frame("Try", caption, states, bar, arcs=arcs)
    story = Story(f"Try it yourself · {wording.title(problem)}", display.picture, (frame,), _LEGEND)
    fits = used <= budget_units(instance)
    return Attempt(
        story, tuple(missing), fits, bool(verdict) if problem.maximal and fits and not missing else None
    )


def _score(weight: Amount, best: Result | None) -> str:
    valid = f"A valid answer of weight {plain(weight)}"
    if best is None:
        return f"{valid}. The optimum is still being worked out."
    if weight == best.bound:
        return f"{valid}, and that is the proven optimum."
    if not best.optimal:
        return f"{valid}. The best set found weighs {plain(best.weight)}, and {wording.bound(best)}."
    ratio = f": a ratio of {wording.ratio(Fraction(weight) / Fraction(best.weight))}" if best.weight else ""
    return f"{valid}, against the optimum of {plain(best.weight)}{ratio}."
