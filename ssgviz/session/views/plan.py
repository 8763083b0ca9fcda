"""The plan on screen: the table beside the player, its marks, and what the last change did."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from ssgviz.algorithms import methods
from ssgviz.algorithms.methods import MARKS
from ssgviz.algorithms.task import Stop
from ssgviz.model import Instance, Result, has_values, numbered
from ssgviz.model.amounts import plain
from ssgviz.model.result import score
from ssgviz.model.text import counted, shortened
from ssgviz.narrators import runs
from ssgviz.payloads.plan import table_payload
from ssgviz.payloads.player import to_json
from ssgviz.planning import remarks, why
from ssgviz.planning.plan import Plan
from ssgviz.planning.table import Row, rows
from ssgviz.session import searches
from ssgviz.session.controls import Widget
from ssgviz.session.jobs import Job, Jobs
from ssgviz.session.scenes import Scene
from ssgviz.session.told import Told
from ssgviz.session.views.stage import begin_sharing
from ssgviz.session.workspace import Workspace
from ssgviz.story.excerpt import drawable, excerpt
from ssgviz.story.story import Frame, Story

MOST_ROWS = 10_000
_GRAPHS_REMEMBERED = 3
_SECONDS_TO_EXPLAIN = 1
_UNARRANGED = {"search": "", "group": "", "sort": "", "descending": False}

Note = dict[str, Any]


def scene_of(workspace: Workspace, view: str, exactly: bool = False, **settings: Any) -> Scene:
    """Return the open graph's scene, whose options ask for a plan near the one that was shown last.

    That plays no part in the scene's key. A link carries the set that was found, and so needs no history.
    Beside that set it says how the table was arranged, which is no input either.
    """
    options = replace(workspace.options, method="auto") if exactly else workspace.options
    scene = workspace.with_found(Scene(view, workspace.instance, options, settings))
    if "table" in scene.found and workspace.memory.get("arranged as") is not scene.found:
        workspace.memory["arranged as"] = scene.found  # once, so that the person can rearrange it
        workspace.set("tables", **{workspace.graph: True})
        _arrange(workspace, scene.found["table"])
    last = _earlier(workspace, scene) if methods.METHODS[options.method].plans else None
    return replace(scene, options=replace(scene.options, near=tuple(last["nodes"]))) if last else scene


def explainer(scene: Scene, story: Story) -> Callable[[int], tuple[Frame, ...]] | None:
    """Return what explains a clicked node of a story that has a result, if the whole graph is drawn."""
    if not drawable(scene.graph):
        return None
    return lambda item: why.aside(scene.graph, story, item, Stop(_SECONDS_TO_EXPLAIN), scene.options)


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


def with_table(workspace: Workspace, scene: Scene, told: Told, player: Widget) -> Widget:
    """Return the player with the table beside it. The table of a story with no result has only the marks."""
    instance, result = scene.graph, told.story.result
    table, name = None, workspace.graph
    arrangement = _UNARRANGED | workspace.setting("arrangements", name, {})
    if result or all(job.done for job in workspace.jobs.on_screen):
        before = _remember(workspace, scene, result) if result else None
        job: Job[str] = workspace.jobs.run(
            "table",
            (_inputs(scene), result, str(before)),
            lambda _: to_json(_table(scene, result, before) if result else _marks_only(scene)),
            "",
        )
        table = job.value

    def on_event(event: dict[str, Any]) -> object:
        if event["kind"] == "mark":
            workspace.mark(event["ids"], event["mark"], bool(event.get("group")))
        if event["kind"] in ("mark", "exactly"):
            if not methods.METHODS[scene.options.method].plans:
                workspace.set_options(method="auto")
        elif event["kind"] == "arrange":
            _arrange(workspace, event["arrangement"])
        elif event["kind"] == "share" and event["name"] == player.data["name"]:
            found = {**told.found, "table": workspace.setting("arrangements", name, {})}
            begin_sharing(workspace, scene, replace(told, found=found), event)
        elif event["kind"] == "why":
            node = event["node"]
            if result and 0 <= node < len(instance.nodes):
                plan = Plan(instance, searches.obeyed(scene.options), result)
                return why.explain(plan, node, Stop(_SECONDS_TO_EXPLAIN))[0].caption
        else:
            return player.on_event(event)
        return None

    marks = {kind: list(getattr(scene.options, kind)) for kind in MARKS}
    data = {**player.data, "table": table, "marks": marks, "graph": name, "arrangement": arrangement}
    return replace(player, kind="plan", data=data, on_event=on_event)


def _arrange(workspace: Workspace, given: object) -> None:
    """Keep the open graph's search, grouping and order of rows. A link may hold anything."""
    parts = given.items() if isinstance(given, dict) else ()
    kept = {part: value for part, value in parts if type(value) is type(_UNARRANGED.get(part, ...))}
    workspace.set("arrangements", **{workspace.graph: kept})


def _inputs(scene: Scene) -> str:
    """Return what a plan depends on, which is the same in every view."""
    return Scene("", scene.instance, searches.obeyed(scene.options)).key


def _earlier(workspace: Workspace, scene: Scene) -> dict[str, Any] | None:
    """Return the last plan that the table showed of this graph for other inputs than the scene's."""
    history = workspace.setting("plans", workspace.graph, {})
    earlier: dict[str, Any] | None = history.get(
        "before" if history.get("inputs") == _inputs(scene) else "shown"
    )
    return earlier and earlier | {
        "nodes": list(workspace.graphs.keyed(workspace.graph).ids(earlier["nodes"]))
    }


def _remember(workspace: Workspace, scene: Scene, result: Result) -> dict[str, Any] | None:
    """Keep the plan on screen through a reload, and return the one that was shown before it."""
    if len(scene.graph.nodes) > MOST_ROWS:
        return None
    before, name = _earlier(workspace, scene), workspace.graph
    keys_of = workspace.graphs.keyed(name).keys_of
    shown: dict[str, Any] = {"nodes": keys_of(result.nodes), "weight": plain(result.weight)}
    shown |= {} if result.value is None else {"value": plain(result.value)}
    others = [entry for entry in workspace.settings.get("plans", {}).items() if entry[0] != name]
    entry = {
        "inputs": _inputs(scene),
        "shown": shown,
        "before": before and before | {"nodes": keys_of(before["nodes"])},
    }
    workspace.settings["plans"] = dict(others[1 - _GRAPHS_REMEMBERED :]) | {name: entry}
    return before


def _table(scene: Scene, result: Result, before: dict[str, Any] | None) -> dict[str, Any]:
    instance, options = scene.graph, scene.options
    plan, notes = Plan(instance, searches.obeyed(options), result), list[Note]()
    came, went = remarks.moved(plan, before["nodes"]) if before else ([], [])
    if before:
        was, now = before.get(result.objective), plain(score(result))
        totals = f" {result.objective.capitalize()}: {was} → {now}." if was not in (None, now) else ""
        listing = (
            {"button": "List them", "event": {"kind": "search", "text": "is:moved"}} if came or went else {}
        )
        notes.append({"text": remarks.change(plan, before["nodes"]) + totals, **listing})
    if not methods.METHODS[options.method].plans:
        unused = "values, " * has_values(instance) + "pins, bans or done items"
        notes.append(
            {
                "text": f"This method follows no {unused}.",
                "button": "Solve exactly",
                "event": {"kind": "exactly"},
            }
        )
    elif has_values(instance) and not plan.by_value:
        notes.append({"text": "This problem asks for the lightest set, so the values play no part."})
    if offer := _finished_offer(instance, options):
        notes.append(offer)
    if ties := remarks.ties(plan):
        notes.append({"text": ties + " Values would decide." * (not has_values(instance))})
    if cycle := remarks.largest_cycle(plan):
        notes.append({"text": cycle})
    if len(instance.nodes) > MOST_ROWS:
        notes.append({"text": f"Only the first {MOST_ROWS:,} rows are shown; the download has them all."})
    if len(notes) < 2:
        notes.append({"text": "Click a row or a node to see what it would take to change it."})
    return table_payload(instance, rows(plan)[:MOST_ROWS], set(came), set(went)) | {"notes": notes}


def _marks_only(scene: Scene) -> dict[str, Any]:
    """With no plan, the marked nodes come first, so that the mark at fault can be lifted."""
    marked = {v: kind for kind in MARKS for v in numbered(scene.graph).numbers(getattr(scene.options, kind))}
    order = [*marked, *(v for v in range(len(scene.graph.nodes)) if v not in marked)]
    words = {"pin": "Pinned.", "ban": "Banned.", "done": "Already done."}
    listed = [Row(v, "", "", words.get(marked.get(v, ""), "")) for v in order[:MOST_ROWS]]
    note = "There is no plan." + " Lift a mark, or change the budget." * bool(marked)
    return table_payload(scene.graph, listed) | {"notes": [{"text": note}]}


def _finished_offer(instance: Instance, options: methods.Options) -> Note | None:
    """Offer to mark as done what a column such as Status says is done."""
    column, ids = remarks.finished(instance)
    marked = {*options.done, *options.pin, *options.ban}
    if not (ids := [node for node in ids if node not in marked]):
        return None
    said = f"{shortened(column)} says that {counted(len(ids), 'node is', 'nodes are')} done."
    return {"text": said, "button": "Mark as done", "event": {"kind": "mark", "ids": ids, "mark": "done"}}
