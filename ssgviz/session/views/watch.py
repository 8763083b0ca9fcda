"""The Watch view: the run in the player, and its result."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

from ssgviz import gallery
from ssgviz.algorithms import methods
from ssgviz.model import Result
from ssgviz.model.errors import InputError
from ssgviz.narrators import runs
from ssgviz.narrators.comparison import beside_optimum
from ssgviz.session import searches
from ssgviz.session.controls import Button, Controls, Group, Page, Switch, Text, coloured, row, stack
from ssgviz.session.graphs import example_id, example_name
from ssgviz.session.jobs import Jobs
from ssgviz.session.scenes import Scene
from ssgviz.session.told import Told
from ssgviz.session.views import answer, plan, sidebar
from ssgviz.session.views.stage import stage
from ssgviz.session.wording import sentence
from ssgviz.session.workspace import Workspace
from ssgviz.story.place import LAST_STEP, Place

_SECONDS_FOR_OPTIMUM = 15


@dataclass(frozen=True)
class ToldRun(Told):
    """`best` is the best result known, beside an approximate run. `refusal` says why there is no run."""

    best: Result | None = None
    refusal: str = ""


def show(workspace: Workspace) -> Page:
    scene = plan.scene_of(workspace, "watch")
    told, with_table = tell(scene, workspace.jobs), _shows_table(workspace)
    switch = Switch(
        "plan-table",
        "Plan table",
        with_table,
        partial(_show_table, workspace),
        help="Every node in a table, with pins and bans",
    )
    controls = [
        sidebar.graph(workspace),
        sidebar.problem(workspace),
        sidebar.budget(workspace),
        *sidebar.method(workspace),
    ]
    under: Controls = [Text(coloured(told.refusal, "red"))] if told.refusal else []
    if not told.refusal and (with_table or scene.options.marked):
        under = [answer.result_line(workspace, scene, None, switch=switch)]
    if told.story.result:
        result = answer.show(workspace, scene, told.story.result, told.best, switch)
        under = _hidden_until_played(workspace, result)
    exactly = Button("solve-exactly", "Solve exactly", partial(workspace.set_options, method="auto"))
    status = [exactly] if any(job.warning for job in workspace.jobs.on_screen) else []
    # Someone who plans wants the answer, and can step back to see how it came about.
    shown = replace(told, start=Place(LAST_STEP)) if with_table else told
    player = stage(workspace, scene, shown, below=answer.LINE_HEIGHT)
    if with_table:
        player = plan.with_table(workspace, scene, told, player)
    return Page([player, *under], controls, status)


def _shows_table(workspace: Workspace) -> bool:
    """Unless the person has said otherwise, the table is there for their own graph, solved exactly."""
    planning = not example_name(workspace.graph) and methods.METHODS[workspace.options.method].plans
    by_default = planning and len(workspace.instance.nodes) <= plan.MOST_ROWS
    return bool(workspace.setting("tables", workspace.graph, by_default))


def _show_table(workspace: Workspace, shown: bool) -> None:
    workspace.set("tables", **{workspace.graph: shown})


def tell(scene: Scene, jobs: Jobs) -> ToldRun:
    """Until the run is done, the story is only its opening."""
    instance, options = scene.graph, scene.options
    if options.method == "fptas" and (
        cycle := jobs.remembered("no forest", scene.key, partial(runs.no_forest, instance, options.problem))
    ):
        return ToldRun(cycle)
    try:
        run, refusal = searches.run_story(jobs, scene), ""
    except methods.Conflict as conflict:
        return ToldRun(plan.conflict_story(scene, jobs, conflict))
    except InputError as error:
        run, refusal = None, sentence(error)
    if run is None:
        return ToldRun(plan.opening_story(scene, jobs), refusal=refusal)
    story, found, best = run[0], {"run": run[1]}, None
    ours = story.result
    assert ours
    if runs.is_approximate(options):
        # After a stop nothing more is started, and the run stands beside its own bound.
        best, found["optimum"] = (ours, {}) if ours.optimal or ours.stopped else _optimum(scene, jobs, ours)
        if best:
            story = jobs.remembered("compared", (story, best), partial(beside_optimum, story, instance, best))
    explain = plan.explainer(scene, story)
    return ToldRun(
        story, {slot: saved for slot, saved in found.items() if saved}, ours.stopped, explain, best=best
    )


def _optimum(scene: Scene, jobs: Jobs, ours: Result) -> tuple[Result | None, searches.Saved]:
    exact = methods.by_weight(ours.problem)
    try:
        best = searches.best_set(
            jobs, scene, "optimum", exact, "", seconds=_SECONDS_FOR_OPTIMUM, patience=0.03
        )
    except InputError:  # past the exact method's limits, the run's own bound is all that is known
        return ours, {}
    return best or (None, {})


def _hidden_until_played(workspace: Workspace, result: Controls) -> Controls:
    """The first example's answer is hidden, by the shell's styles, until the player has reached it."""
    if workspace.graph != example_id(gallery.names()[0]):
        return result

    def try_by_hand() -> None:
        workspace.set("explore", question="try")
        workspace.show("explore")

    offer: Group = row(
        Text("Press Play, and the answer comes at the end of the run."),
        Button("try-by-hand", "Try it by hand first", try_by_hand),
        key="before-answer",
    )
    return [offer, stack(*result, key="after-answer")]
