"""What another budget would give: the frontier of a plan, or else the scheme beside the optimum."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ssgviz.algorithms import methods
from ssgviz.algorithms.task import Stopped
from ssgviz.model.errors import InputError
from ssgviz.narrators.studies import plans_across_budgets
from ssgviz.payloads import plan as plan_payload
from ssgviz.planning.frontier import Corner, corners
from ssgviz.session import searches
from ssgviz.session.controls import Page
from ssgviz.session.jobs import Job, Jobs
from ssgviz.session.scenes import Scene
from ssgviz.session.views import plan, solving
from ssgviz.session.views.explore import studies
from ssgviz.session.views.stage import stage
from ssgviz.session.workspace import Workspace
from ssgviz.story import wording
from ssgviz.story.story import Frame, Picture, Story


def _is_plan(scene: Scene) -> bool:
    """Whether there is anything to follow that the scheme cannot. If not, the chart compares the two."""
    return scene.options.marked or bool(
        methods.objective_of(scene.graph, solving.exactly(scene).options).solve
    )


def tell_budgets(scene: Scene, jobs: Jobs) -> Story:
    if not _is_plan(scene):
        return studies.tell_budgets(scene, jobs)
    scene = solving.exactly(scene)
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
        best = searches.run_story(jobs, scene)
    except methods.Conflict:  # the pins pass this budget, and the chart shows what they need
        best = None
    result = best[0].result if best else None

    def story() -> Story:
        caption = (
            "Each corner is the best plan for its budget, and is named after the bundle that it adds; "
            "no plan lies above the line."
        )
        chart = (
            plan_payload.frontier_chart(found, result, instance.unit) if found else {"data": [], "layout": {}}
        )
        return Story(title, Picture(()), (Frame("Chart", caption, ""),), chart=chart)

    return jobs.remembered("chart", (scene.key, bool(found), result), story)


def show_budgets(workspace: Workspace) -> Page:
    scene = solving.completed(workspace, solving.exactly(workspace.scene("explore", question="budgets")))
    if not _is_plan(scene):
        return studies.show_budgets(workspace)

    open_plan = partial(plan.look_at_budget, workspace)
    story = tell_budgets(scene, workspace.jobs)
    return Page(
        [stage(workspace, scene, story, on_point=open_plan, invitation="Click a point to see its plan.")]
    )
