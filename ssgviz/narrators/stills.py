"""An instance, a result and a worst case, each as a story of one step."""

from __future__ import annotations

from ssgviz.algorithms.worst_case.worst import Worst
from ssgviz.layout.grid import tiled
from ssgviz.model import Instance, Result, numbered
from ssgviz.model.text import capitalised, counted
from ssgviz.model.units import written
from ssgviz.story import wording
from ssgviz.story.display import Display
from ssgviz.story.story import Frame, State, Story

_LEGEND = {State.IN: "in the answer", State.OUT: "left out"}


def of_instance(instance: Instance) -> Story:
    display = Display(instance)
    size = f"{counted(len(instance.nodes), 'node')} and {counted(len(instance.arcs), 'arc')}"
    budget = "no budget yet" if instance.budget is None else f"a budget of {display.budget}"
    caption = f"{size}, which weigh {written(instance.total, instance.unit)} in all, with {budget}."
    return Story(instance.title, display.picture, (Frame("", caption, display.blank(), whole=True),))


def of_result(instance: Instance, result: Result) -> Story:
    display = Display(instance)
    proven = "proven optimal" if result.optimal else "not proven optimal"
    caption = f"The answer, {counted(len(result.nodes), 'node')}, {wording.totals(result)}: {proven}."
    bar = display.bar(numbered(instance).units(result.weight))
    frame = Frame("", caption, _states(instance, result), bar, whole=True)
    title = f"{capitalised(wording.goal(result.problem))} ({result.problem.short_name})"
    return Story(title, display.picture, (frame,), _LEGEND)


def of_worst(case: Worst) -> Story:
    """Return the algorithm's set beside the optimum."""
    instance, display = case.instance, Display(case.instance)
    sides = {"The algorithm": case.found, "The optimum": case.optimum}
    shown = {f"{name}: {written(each.weight, instance.unit)}": each for name, each in sides.items() if each}
    picture, numbers = tiled([display.picture] * len(shown), list(shown))
    states = [State.OUT.value] * len(picture.items)
    for items, result in zip(numbers, shown.values(), strict=True):
        for item, state in zip(items, _states(instance, result), strict=True):
            states[item] = state
    finding = (
        f"the ratio is {case.ratio}" if case.found else f"the algorithm fails: {case.failure.rstrip('.')}"
    )
    caption = f"With a budget of {display.budget}, {finding}."
    title = f"The worst case found for {case.optimum.problem.short_name}"
    return Story(title, picture, (Frame("", caption, "".join(states), whole=True),), _LEGEND)


def _states(instance: Instance, result: Result) -> str:
    inside = set(result.nodes)
    return "".join(State.IN if node.id in inside else State.OUT for node in instance.nodes)
