"""The first screen: the gallery's first example is introduced in tasks and hours, with no theory."""

from __future__ import annotations

from functools import cache

from ssgviz import gallery
from ssgviz.algorithms.closure import reach
from ssgviz.model import Instance, Problem, numbered
from ssgviz.story.display import Display
from ssgviz.story.story import Frame, State

_SAMPLE_TASK = "coffee"


@cache
def _example() -> Instance:
    return gallery.load(gallery.names()[0])


def _applies(display: Display, problem: Problem) -> bool:
    """Whether this is SSG on the example. Its hours, places and budget may have been changed."""
    instance, example = display.instance, _example()
    return (
        problem is Problem.SSG
        and instance.arcs == example.arcs
        and [node.name for node in instance.nodes] == [node.name for node in example.nodes]
    )


def problem_frames(display: Display, problem: Problem) -> list[Frame]:
    """Return what is asked and what an arrow means, or nothing for any other graph."""
    if not _applies(display, problem):
        return []
    graph, blank, hours = display.graph, display.blank(), f"{display.budget} hours"
    number = numbered(display.instance).number_of[_SAMPLE_TASK]
    needed = reach(graph.succ, [display.members.index((number,))])
    task, cost = needed[0], graph.weigh(needed)
    asked = (
        f"Each box is a task with its hours, and an arrow points at a task that it needs. "
        f"Which tasks fill the most of {hours}?"
    )
    needs = (
        f"{display.name(task)} takes {display.text(graph.weights[task])} hours, but needs "
        f"{display.names(needed[1:])}. So it adds {display.text(cost)} to the set's weight."
    )
    shown = display.paint(blank, (needed, State.ALONG), ([task], State.CHOSEN))
    legend = {State.CHOSEN: "chosen", State.ALONG: "needed for it"}
    bar, arcs = display.segmented_bar([], needed), display.arcs(needed, needed)
    return [
        Frame("Start", asked, blank, display.bar(0)),
        Frame("Start", needs, shown, bar, arcs=arcs, legend=legend, steps=2),
    ]


def method_frames(display: Display, problem: Problem, k: int) -> list[Frame]:
    """Return the idea of Algorithm 1, or nothing for any other graph."""
    if not _applies(display, problem):
        return []
    caption = "The greedy way: of the tasks that no other needs, take the one that adds most, if it fits."
    if k:
        size = "one task" if k == 1 else f"up to {k} tasks"
        caption += f" That can miss, so it is run from every guess of {size}."
    return [
        Frame("Guess", caption, display.blank(), display.bar(0), "guess", display.groups, steps=1 + bool(k))
    ]
