"""The planner's two questions: what the plan is, and what another budget would give."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ssgviz.algorithms import methods
from ssgviz.algorithms.task import Stopped
from ssgviz.model import Result
from ssgviz.model.errors import InputError
from ssgviz.narrators.studies import plans_across_budgets
from ssgviz.payloads import plan as plan_payload
from ssgviz.planning import why
from ssgviz.planning.frontier import Corner, corners
from ssgviz.session import searches
from ssgviz.session.controls import Page
from ssgviz.session.jobs import Job, Jobs
from ssgviz.session.scenes import Scene
from ssgviz.session.told import Told
from ssgviz.session.views import answer, plan
from ssgviz.session.views.explore import studies
from ssgviz.session.views.stage import stage
from ssgviz.session.workspace import Workspace
from ssgviz.story import wording
from ssgviz.story.excerpt import drawable, excerpt
from ssgviz.story.story import Frame, Picture, Story


def _exactly(scene: Scene) -> Scene:
    return replace(scene, options=searches.obeyed(replace(scene.options, method="auto")))


def _scene(workspace: Workspace, question: str) -> Scene:
    return plan.scene_of(workspace, "explore", exactly=True, question=question)


def _best(scene: Scene, jobs: Jobs) -> tuple[Result, searches.Saved] | None:
    """The very search that Watch shows for the exact method, so that there is only one plan."""
    run = searches.run_story(jobs, scene)
    return (run[0].result, run[1]) if run and run[0].result else None


def tell_plan(scene: Scene, jobs: Jobs) -> Told:
    scene = _exactly(scene)
    instance, options = scene.graph, scene.options
    try:
        best = _best(scene, jobs)
    except methods.Conflict as conflict:
        return Told(plan.conflict_story(scene, jobs, conflict))
    if best is None:
        return Told(plan.opening_story(scene, jobs))
    result, found = best

    def overview() -> Story:
        story = why.tell(instance, options, result)
        return story if drawable(instance) else excerpt(story, instance)

    story = jobs.remembered("plan", (scene.key, result), overview)
    return Told(story, {"run": found} if found else {}, result.stopped, plan.explainer(scene, story))


def show_plan(workspace: Workspace) -> Page:
    scene = _scene(workspace, "why")
    told = tell_plan(scene, workspace.jobs)
    player = stage(workspace, scene, told, below=answer.LINE_HEIGHT)
    line = answer.result_line(workspace, scene, told.story.result)
    return Page([plan.with_table(workspace, scene, told, player), line])


def _is_plan(scene: Scene) -> bool:
    """Whether there is anything to follow that the scheme cannot. If not, the chart compares the two."""
    return scene.options.marked or bool(methods.objective_of(scene.graph, _exactly(scene).options).solve)


def tell_budgets(scene: Scene, jobs: Jobs) -> Told:
    if not _is_plan(scene):
        return studies.tell_budgets(scene, jobs)
    scene = _exactly(scene)
    instance, options = scene.graph, replace(scene.options, near=None)
    objective = methods.objective_of(instance, options)
    marks = " · with your pins, bans and done items" * options.marked
    title = f"{wording.title(options.problem, objective.name)}, for each budget{marks}"
    if not (objective.solve and options.problem.strong):
        sweep = partial(plans_across_budgets, instance, options)
        return studies.growing(
            scene, jobs, ("plans", options), sweep, plan_payload.sweep_chart, title, marked=True
        )

    def work(job: Job[list[Corner]]) -> list[Corner]:
        try:
            return corners(instance, options, job.stop)
        except Stopped:
            raise InputError("the frontier was stopped before it was complete") from None

    found = jobs.run("study", ("frontier", scene.key), work, "Finding the frontier").value
    try:
        best = _best(scene, jobs)
    except methods.Conflict:  # the pins pass this budget, and the chart shows what they need
        best = None
    result = best and best[0]

    def story() -> Story:
        caption = (
            "Each corner is the best plan for its budget, and is named after the bundle that it adds; "
            "no plan lies above the line."
        )
        chart = plan_payload.frontier_chart(found, result) if found else {"data": [], "layout": {}}
        return Story(title, Picture(()), (Frame("Chart", caption, ""),), chart=chart)

    return Told(jobs.remembered("chart", (scene.key, bool(found), result), story))


def show_budgets(workspace: Workspace) -> Page:
    scene = _scene(workspace, "budgets")
    if not _is_plan(scene):
        return studies.show_budgets(workspace)

    def open_plan(budget: str) -> None:
        workspace.set_budget(budget)
        workspace.set("explore", question="why")

    told = tell_budgets(scene, workspace.jobs)
    return Page(
        [stage(workspace, scene, told, on_point=open_plan, invitation="Click a point to see its plan.")]
    )
