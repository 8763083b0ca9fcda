"""Keeping a run, to see it beside the next one.

The kept run is the field `kept` of the graph's document, and the setting "kept" of a scene. It has `options`
and, unless it follows the open graph, its own `graph` and `budget`. The document also has
the `keys` of that graph's nodes.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ssgviz.algorithms import methods
from ssgviz.algorithms.methods import MARKS, Options
from ssgviz.model import Instance, budget_of
from ssgviz.model.amounts import plain
from ssgviz.model.instance import with_columns
from ssgviz.model.text import shortened
from ssgviz.model.units import written
from ssgviz.narrators import side_by_side
from ssgviz.session import documents, searches
from ssgviz.session.graphs import stored_options
from ssgviz.session.jobs import Jobs
from ssgviz.session.scenes import Scene
from ssgviz.session.workspace import Workspace
from ssgviz.story import wording
from ssgviz.story.story import Story

_CODE_NOT_AT_HAND = "It was made with another version of the code, which has not been run since the start."


def possible(instance: Instance) -> bool:
    return 0 < len(instance.nodes) <= side_by_side.MAX_NODES


def change(workspace: Workspace, how: str) -> None:
    """Do one of "keep", "drop", "same graph" and "own graph" to the comparison."""
    graphs, graph, instance = workspace.graphs, workspace.graph, workspace.instance
    kept = workspace.records.get(graph, "kept")
    if how == "keep":
        workspace.codes.keep(workspace.options.algorithm)
        # A file's other columns play no part in a run, and would go into every link.
        kept = {
            "options": documents.options_document(workspace.options),
            "graph": documents.packed_graph(with_columns(instance, ())),
            "budget": plain(budget_of(instance)),
            "keys": _keys(workspace),
        }
    elif how == "drop" or not kept:
        kept = None
    else:
        kept = kept | {"own": how == "own graph"}
    graphs.change(graph, "the comparison", kept=kept)


def state(workspace: Workspace, graph: str) -> str:
    """Return "", or "kept" while only the graphs can differ. Runs with other options share the graph."""
    kept, graphs = workspace.records.get(graph, "kept"), workspace.graphs
    if not kept or not possible(graphs.instance(graph)):
        return ""
    if "graph" in kept and stored_options(_options(kept)) == stored_options(graphs.run_options(graph)):
        return "kept"
    return "own graph" if kept.get("own") and "graph" in kept else "same graph"


def settings(workspace: Workspace, graph: str) -> dict[str, Any]:
    """Return the kept run as a scene's settings. An earlier graph is in them only if it is on screen."""
    if not (how := state(workspace, graph)):
        return {}
    kept, keyed = workspace.records.get(graph, "kept"), workspace.graphs.keyed(graph)
    if how == "same graph":
        return {"kept": {"options": stored_options(_options(kept))}}
    names = {key: (node.id, node.label) for key, node in zip(keyed.keys, keyed.instance.nodes, strict=True)}
    return {"kept": workspace.jobs.remembered("kept names", (kept, names), lambda: _renamed(kept, names))}


def _renamed(kept: Mapping[str, Any], names: Mapping[str, tuple[str, str | None]]) -> dict[str, Any]:
    """Give the kept nodes the id and label that their keys have now. A rename is no different choice."""
    shown = {field: kept[field] for field in ("options", "graph", "budget")}
    with documents.reading("the kept run"):
        instance = documents.unpacked_graph(str(kept["graph"]))
    was = {node.id: (node.id, node.label) for node in instance.nodes}
    keys = kept.get("keys", {})
    now = {old: names.get(keys.get(old), name) for old, name in was.items()}
    ids = {old: new for old, (new, _) in now.items()}
    if now == was or len(set(ids.values())) < len(ids):  # a deleted node's name may have been taken
        return shown
    nodes = tuple(replace(node, id=ids[node.id], label=now[node.id][1]) for node in instance.nodes)
    arcs = tuple((ids[tail], ids[head]) for tail, head in instance.arcs)
    marks = {kind: [ids[node] for node in kept["options"][kind]] for kind in MARKS if kind in kept["options"]}
    packed = documents.packed_graph(replace(instance, nodes=nodes, arcs=arcs))
    return shown | {"graph": packed, "options": kept["options"] | marks}


def _keys(workspace: Workspace) -> dict[str, str]:
    keyed = workspace.graphs.keyed(workspace.graph)
    return {node.id: key for node, key in zip(keyed.instance.nodes, keyed.keys, strict=True)}


def has_own_code(scene: Scene) -> bool:
    return bool(kept := scene.setting("kept", {})) and _options(kept).method == "own"


def take(workspace: Workspace, scene: Scene) -> None:
    """Have the open graph compare what a link or a lecture's scene does."""
    kept = scene.setting("kept", {})
    if kept:
        _kept_scene(scene)  # raises if it is damaged, before it is stored
    if kept != settings(workspace, workspace.graph).get("kept", {}):
        stored = kept | {"own": True, "keys": _keys(workspace)} if kept else None
        workspace.graphs.change(workspace.graph, "the comparison", kept=stored)


def beside_kept(scene: Scene, jobs: Jobs, story: Story) -> tuple[Story, searches.Saved] | None:
    """Return the scene's finished run beside its kept one, or None while that is worked out."""
    inputs = scene.key, _options(scene.setting("kept", {}))  # its code may have come since
    kept = jobs.remembered("kept scene", inputs, lambda: _kept_scene(scene))
    run = searches.run_story(jobs, replace(kept, found=scene.found), "kept")
    if run is None:
        return None

    def joined() -> Story:
        if run[0].result is None:
            lost = kept.options.method == "own" and not kept.options.algorithm
            why = _CODE_NOT_AT_HAND if lost else run[0].frames[-1].caption
            return replace(story, note=f"The kept run has no answer. {why}")
        old, new = _labels(kept, scene)
        both = side_by_side.two_runs(side_by_side.Side(old, run[0]), side_by_side.Side(new, story))
        titles = {wording.title(r.problem, r.objective) for r in (run[0].result, story.result) if r}
        return both if len(titles) > 1 else replace(both, title=f"{titles.pop()} · {both.title}")

    return jobs.remembered("side by side", (run[0], story), joined), run[1]


def _options(kept: Mapping[str, Any]) -> Options:
    with documents.reading("the kept run"):
        return documents.options_from(kept["options"])


def _kept_scene(scene: Scene) -> Scene:
    kept = scene.setting("kept", {})
    if "graph" not in kept:
        marks = {kind: getattr(scene.options, kind) for kind in MARKS}
        return Scene(scene.view, scene.graph, replace(_options(kept), **marks))
    with documents.reading("the kept run"):
        instance = documents.unpacked_graph(str(kept["graph"])).with_budget(str(kept["budget"]))
        if not possible(instance):
            raise ValueError(f"it must have 1 to {side_by_side.MAX_NODES} nodes")
    return Scene(scene.view, instance, _options(kept))


def _labels(old: Scene, new: Scene) -> tuple[str, str]:
    """Return what tells the two runs apart, in a few words for each."""
    facts = _facts(old), _facts(new)
    differing = [name for name in facts[0] if facts[0][name] != facts[1].get(name, facts[0][name])]
    reshaped = [node.name for node in old.graph.nodes] != [node.name for node in new.graph.nodes]
    if reshaped or old.graph.arcs != new.graph.arcs or not 0 < len(differing) <= 2:
        return "Kept", "Now"
    left, right = (", ".join(side[name] for name in differing) for side in facts)
    return left, right


def _facts(scene: Scene) -> dict[object, str]:
    options, instance = searches.obeyed(scene.options), scene.graph
    method = methods.METHODS[options.method]
    facts: dict[object, str] = {
        "problem": options.problem.short_name,
        "method": method.label or options.method,
        "budget": f"budget {written(budget_of(instance), instance.unit)}",
    }
    if "k" in method.takes:
        facts |= {
            "k": f"k = {options.k}",
            "rule": f"rule {options.rule}" if options.rule else "the paper's rule",
        }
    if "epsilon" in method.takes:
        facts["epsilon"] = f"ε = {wording.fraction(options.epsilon)}"
    for node in instance.nodes:
        name = shortened(node.name, 24)
        facts["weight", node.id] = f"{name} at {written(node.weight, instance.unit)}"
        facts["value", node.id] = "" if node.value is None else f"{name} worth {written(node.value)}"
    return facts
