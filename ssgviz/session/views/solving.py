"""What Watch, Plan and Explore share of a run: its scene, and the stories for when it has no answer."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from ssgviz.algorithms import methods
from ssgviz.algorithms.task import Stop
from ssgviz.model import Result, column_names
from ssgviz.model.amounts import plain
from ssgviz.narrators import runs
from ssgviz.planning import why
from ssgviz.session import searches
from ssgviz.session.jobs import Jobs
from ssgviz.session.scenes import Scene
from ssgviz.session.workspace import Workspace
from ssgviz.story.display import Display
from ssgviz.story.excerpt import drawable, excerpt
from ssgviz.story.folding import foldings
from ssgviz.story.story import Frame, Story

SECONDS_TO_EXPLAIN = 1
_GRAPHS_REMEMBERED = 3
_MOST_READABLE, _MOST_GROUPS = 40, 20


def exactly(scene: Scene) -> Scene:
    return replace(scene, options=searches.obeyed(replace(scene.options, method="auto")))


def completed(workspace: Workspace, scene: Scene) -> Scene:
    """Return a scene of the open graph with what was found for it, asking for a set near the last plan.

    That plays no part in the scene's key. A link carries the set that was found, and so needs no history.
    """
    scene = workspace.with_found(scene)
    last = _earlier(workspace, scene) if methods.METHODS[scene.options.method].plans else None
    return replace(scene, options=replace(scene.options, near=tuple(last["nodes"]))) if last else scene


def remember_plan(workspace: Workspace, scene: Scene, result: Result) -> dict[str, Any] | None:
    """Keep the plan on screen through a reload, and return the one that was shown before it."""
    before, graph = _earlier(workspace, scene), workspace.graph
    keys_of = workspace.graphs.keyed(graph).keys_of
    shown: dict[str, Any] = {"nodes": keys_of(result.nodes), "weight": plain(result.weight)}
    shown |= {} if result.value is None else {"value": plain(result.value)}
    others = [entry for entry in workspace.settings.get("plans", {}).items() if entry[0] != graph]
    entry = {
        "inputs": scene.search_key,
        "shown": shown,
        "before": before and before | {"nodes": keys_of(before["nodes"])},
    }
    workspace.settings["plans"] = dict(others[1 - _GRAPHS_REMEMBERED :]) | {graph: entry}
    return before


def _earlier(workspace: Workspace, scene: Scene) -> dict[str, Any] | None:
    """Return the last plan that was shown of this graph for other inputs than the scene's."""
    history = workspace.setting("plans", workspace.graph, {})
    inputs = replace(scene, view="plan", settings={}).search_key
    earlier: dict[str, Any] | None = history.get("before" if history.get("inputs") == inputs else "shown")
    ids = workspace.graphs.keyed(workspace.graph).ids
    return earlier and earlier | {"nodes": list(ids(earlier["nodes"]))}


def first_fold(workspace: Workspace) -> str:
    """A graph whose names could not be read opens folded, by the column with the most groups that can be."""
    instance = workspace.instance
    if len(instance.nodes) <= _MOST_READABLE or not drawable(instance):
        return ""

    def column() -> str:
        sizes = {name: len(folding.groups) for name, folding in foldings(Display(instance).picture).items()}
        return max(
            (name for name in sizes if 2 < sizes[name] <= _MOST_GROUPS), key=sizes.__getitem__, default=""
        )

    inputs = workspace.graph, len(instance.nodes), column_names(instance)
    return workspace.jobs.remembered("first fold", inputs, column)


def explainer(scene: Scene, story: Story) -> Callable[[int], tuple[Frame, ...]] | None:
    """Return what explains a clicked node of a story that has a result, if the whole graph is drawn."""
    if not drawable(scene.graph):
        return None
    return lambda item: why.aside(scene.graph, story, item, Stop(SECONDS_TO_EXPLAIN), scene.options)


def opening_story(scene: Scene, jobs: Jobs) -> Story:
    """Return what is shown until the run has its answer."""
    objective = methods.objective_of(scene.graph, scene.options).name
    make = partial(runs.opening, scene.graph, scene.options.problem, objective)
    return jobs.remembered("opening", scene.key, make)


def conflict_story(scene: Scene, jobs: Jobs, conflict: methods.Conflict) -> Story:
    def make() -> Story:
        story = why.tell_conflict(scene.graph, scene.options, str(conflict), conflict.nodes)
        return story if drawable(scene.graph) else excerpt(story, scene.graph)

    return jobs.remembered("conflict", scene.key, make)
