"""The Plan view: the best set as a table beside its graph, with its marks and values."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from ssgviz.algorithms import methods
from ssgviz.algorithms.methods import MARKS
from ssgviz.algorithms.task import Stop
from ssgviz.layout.layout import narrowed
from ssgviz.model import Instance, Result, has_values, numbered
from ssgviz.model.amounts import plain, to_amount
from ssgviz.model.result import score, written_score
from ssgviz.model.text import counted, shortened
from ssgviz.model.units import written
from ssgviz.payloads.plan import table_payload
from ssgviz.payloads.player import to_json
from ssgviz.planning import remarks, why
from ssgviz.planning.plan import Plan
from ssgviz.planning.table import Row, rows
from ssgviz.session import searches
from ssgviz.session.controls import Button, Controls, Group, Page, Text, Widget
from ssgviz.session.jobs import Job, Jobs
from ssgviz.session.scenes import Scene
from ssgviz.session.views import answer, sidebar, solving
from ssgviz.session.views.stage import begin_sharing, stage
from ssgviz.session.workspace import Workspace
from ssgviz.story.excerpt import drawable, excerpt
from ssgviz.story.story import Place, Story, View

_MOST_ROWS = 10_000
_UNARRANGED = {"search": "", "group": "", "sort": "", "descending": False}

Note = dict[str, Any]


def show(workspace: Workspace) -> Page:
    other = _other_budget(workspace)
    instance = workspace.instance.with_budget(other) if other else workspace.instance
    scene = solving.completed(workspace, solving.exactly(Scene("plan", instance, workspace.options)))
    story = tell(scene, workspace.jobs)
    fold = solving.first_fold(workspace)
    player = stage(
        workspace, scene, replace(story, place=Place(view=View(fold, bool(fold)))), below=answer.LINE_HEIGHT
    )
    return Page(
        [
            _with_table(workspace, scene, story, player),
            answer.result_line(workspace, scene, story.result),
        ],
        [sidebar.graph(workspace), sidebar.problem(workspace), sidebar.budget(workspace)],
        _budget_choice(workspace, instance) if other else [],
    )


def open_scene(workspace: Workspace, scene: Scene) -> None:
    """Beside the set that was found, a link says how the table was arranged."""
    workspace.open_scene(scene)
    workspace.set("plan", looked_at=[])
    _arrange(workspace, scene.found.get("table"))


def look_at_budget(workspace: Workspace, budget: str) -> None:
    """Show the plan for another budget, and leave the typed one as it is."""
    workspace.instance.with_budget(budget)
    workspace.set("plan", looked_at=[workspace.graph, workspace.graphs.budget_text(workspace.graph), budget])
    workspace.show("plan")


def tell(scene: Scene, jobs: Jobs) -> Story:
    """The search is the very one that Watch shows for the exact method, so that there is only one plan."""
    scene = solving.exactly(scene)
    try:
        run = searches.run_story(jobs, scene)
    except methods.Conflict as conflict:
        return solving.conflict_story(scene, jobs, conflict)
    if not run or not (result := run[0].result):
        return solving.opening_story(scene, jobs)

    def overview() -> Story:
        story = why.tell(scene.graph, scene.options, result)
        return (
            replace(story, picture=narrowed(story.picture))
            if drawable(scene.graph)
            else excerpt(story, scene.graph)
        )

    story = jobs.remembered("plan", (scene.key, result), overview)
    found, explain = {"run": run[1]} if run[1] else {}, solving.explainer(scene, story)
    return replace(story, found=found, stopped=result.stopped, explain=explain)


def _other_budget(workspace: Workspace) -> str:
    *before, budget = workspace.setting("plan", "looked_at", []) or [""]
    if before != [workspace.graph, workspace.graphs.budget_text(workspace.graph)]:
        workspace.set("plan", looked_at=[])
        return ""
    return str(budget)


def _budget_choice(workspace: Workspace, shown: Instance) -> Controls:
    assert shown.budget
    typed, other = workspace.graphs.budget_text(workspace.graph), written(shown.budget, shown.unit)
    controls = [
        Text(f"This plan is for a budget of {other}.", small=True),
        Button("use-budget", "Use it", partial(workspace.set_budget, plain(shown.budget))),
        Button("own-budget", f"Back to {shortened(typed, 16)}", partial(workspace.set, "plan", looked_at=[])),
    ]
    return [Group("right", controls)]


def _with_table(workspace: Workspace, scene: Scene, story: Story, player: Widget) -> Widget:
    """Return the player with the table beside it. The table of a story with no result has only the marks."""
    instance, result, graph, table = scene.graph, story.result, workspace.graph, None
    if result or all(job.done for job in workspace.jobs.on_screen):
        small = len(instance.nodes) <= _MOST_ROWS
        before = solving.remember_plan(workspace, scene, result) if result and small else None
        job: Job[str] = workspace.jobs.run(
            "table",
            (scene.search_key, result, str(before)),
            lambda _: to_json(_table(scene, result, before) if result else _marks_only(scene)),
            "",
        )
        table = job.value

    def on_event(event: dict[str, Any]) -> object:
        if event["kind"] == "mark":
            workspace.mark(event["ids"], event["mark"], bool(event.get("group")))
        elif event["kind"] == "value":
            workspace.graphs.set_values(graph, event["ids"], str(event["value"]))
        elif event["kind"] == "arrange":
            _arrange(workspace, event["arrangement"])
        elif event["kind"] == "share" and event["name"] == player.data["name"]:
            found = {**story.found, "table": workspace.setting("arrangements", graph, {})}
            begin_sharing(workspace, scene, replace(story, found=found), event)
        elif event["kind"] == "why":
            if result and 0 <= event["node"] < len(instance.nodes):
                plan = Plan(instance, scene.options, result)
                return why.explain(plan, event["node"], Stop(solving.SECONDS_TO_EXPLAIN))[0].caption
        else:
            return player.on_event(event)
        return None

    data = {
        "table": table,
        "marks": {kind: list(getattr(scene.options, kind)) for kind in MARKS},
        "graph": graph,
        "arrangement": _UNARRANGED | workspace.setting("arrangements", graph, {}),
    }
    return replace(player, kind="plan", data={**player.data, **data}, on_event=on_event)


def _arrange(workspace: Workspace, given: object) -> None:
    """Keep the open graph's search, grouping and order of rows. A link may hold anything."""
    parts = given.items() if isinstance(given, dict) else ()
    kept = {part: value for part, value in parts if type(value) is type(_UNARRANGED.get(part, ...))}
    workspace.set("arrangements", **{workspace.graph: kept})


def _table(scene: Scene, result: Result, before: dict[str, Any] | None) -> dict[str, Any]:
    instance, plan = scene.graph, Plan(scene.graph, scene.options, result)
    came, went = remarks.moved(plan, before["nodes"]) if before else ([], [])
    cut = f"Only the first {_MOST_ROWS:,} rows are shown; the download has them all."
    notes = [
        _aim(plan),
        _finished_offer(plan),
        before and _change(plan, before, bool(came or went)),
        {"text": remarks.ties(plan)},
        {"text": remarks.largest_cycle(plan)},
        {"text": cut * (len(instance.nodes) > _MOST_ROWS)},
    ]
    shown = [note for note in notes if note and note["text"]]
    shown += [{"text": "Click a row or a node to see what it would take to change it."}] * (len(shown) < 2)
    return table_payload(instance, rows(plan)[:_MOST_ROWS], set(came), set(went)) | {"notes": shown}


def _aim(plan: Plan) -> Note | None:
    """Without values the plan answers a question that few mean to ask, so say which, and offer another."""
    instance = plan.instance
    if plan.result.problem.maximal:
        return {
            "text": "This problem asks for the lightest set, so the values play no part."
            * has_values(instance)
        }
    if not instance.nodes or any(node.value for node in instance.nodes):
        return None
    does = (
        "is empty"
        if plan.by_value and not plan.inside
        else "only fills the budget"
        if not plan.by_value
        else "has no aim"
    )
    ids = [instance.nodes[v].id for v in remarks.top_level(plan)]
    return {
        "text": f"No node has a value, so this plan {does}. Tick the nodes that you want, type values, or",
        "button": f"keep as many of the {len(ids):,} top-level nodes as fit",
        "event": {"kind": "value", "ids": ids, "value": "1"},
    }


def _change(plan: Plan, before: dict[str, Any], moved: bool) -> Note:
    result = plan.result
    was, now = before.get(result.objective), plain(score(result))
    totals = ""
    if was not in (None, now):
        earlier = written_score(result, to_amount(was, "the earlier total"))
        totals = f" {result.objective.capitalize()}: {earlier} → {written_score(result)}."
    listing = {"button": "List them", "event": {"kind": "search", "text": "is:moved"}} if moved else {}
    return {"text": remarks.change(plan, before["nodes"]) + totals, **listing}


def _finished_offer(plan: Plan) -> Note | None:
    """Offer to mark as done what a column such as Status says is done."""
    (column, ids), options = remarks.finished(plan.instance), plan.options
    marked = {*options.done, *options.pin, *options.ban}
    if not (ids := [node for node in ids if node not in marked]):
        return None
    said = f"{shortened(column)} says that {counted(len(ids), 'node is', 'nodes are')} done."
    return {"text": said, "button": "Mark as done", "event": {"kind": "mark", "ids": ids, "mark": "done"}}


def _marks_only(scene: Scene) -> dict[str, Any]:
    """With no plan, the marked nodes come first, so that the mark at fault can be lifted."""
    marked = {v: kind for kind in MARKS for v in numbered(scene.graph).numbers(getattr(scene.options, kind))}
    order = [*marked, *(v for v in range(len(scene.graph.nodes)) if v not in marked)]
    words = {"pin": "Pinned.", "ban": "Banned.", "done": "Already done."}
    listed = [Row(v, "", "", words.get(marked.get(v, ""), "")) for v in order[:_MOST_ROWS]]
    note = "There is no plan." + " Lift a mark, or change the budget." * bool(marked)
    return table_payload(scene.graph, listed) | {"notes": [{"text": note}]}
