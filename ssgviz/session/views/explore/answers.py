"""The four optima of one graph, side by side."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from ssgviz.algorithms import methods
from ssgviz.algorithms.methods import MARKS
from ssgviz.model import Problem, has_values
from ssgviz.model.result import written_score
from ssgviz.narrators import runs, side_by_side
from ssgviz.session import searches
from ssgviz.session.controls import Page
from ssgviz.session.jobs import Jobs
from ssgviz.session.scenes import Scene
from ssgviz.session.views.stage import stage
from ssgviz.session.workspace import Workspace
from ssgviz.story import wording
from ssgviz.story.slide import slide
from ssgviz.story.story import Story

_SECONDS_EACH = 10


def left_aside(scene: Scene, marks: bool = True) -> str:
    """Return the end of the title of a question that knows no values, and perhaps no marks."""
    ignored = ["values"] * has_values(scene.graph) + ["pins, bans, done"] * (marks and scene.options.marked)
    return f" · ignores {', '.join(ignored)}" if ignored else ""


def _waiting(scene: Scene, jobs: Jobs) -> Story:
    return jobs.remembered("waiting", scene.key, partial(runs.waiting, scene.graph, scene.options.problem))


def tell_four(scene: Scene, jobs: Jobs) -> Story:
    marks = {kind: getattr(scene.options, kind) for kind in MARKS}
    try:
        return _four(scene, jobs, marks, left_aside(scene, marks=False))
    except (methods.Conflict, methods.TimedOut):
        return _four(scene, jobs, {}, f"{left_aside(scene)} (not all four can obey your marks)")


def _four(scene: Scene, jobs: Jobs, marks: dict[str, Any], remark: str) -> Story:
    instance, results, found = scene.graph, [], {}
    for problem in Problem:
        options = replace(methods.by_weight(problem), **marks)
        best = searches.best_set(jobs, scene, problem.value, options, seconds=_SECONDS_EACH)
        if best is None:
            return _waiting(scene, jobs)
        results.append(best[0])
        found[problem.value] = best[1]

    def story() -> Story:
        if len(instance.nodes) <= side_by_side.MAX_NODES:
            four = side_by_side.four_optima(instance, results)
        else:
            lines = [
                f"{wording.title(r.problem)}: {written_score(r)}, {wording.standing(r)}." for r in results
            ]
            four = slide(
                f"The four optima (past {side_by_side.MAX_NODES} nodes, no drawing could be read)",
                "\n".join(lines),
            )
            four = replace(four, frames=four.frames[-1:])
        return replace(four, title=four.title + remark)

    return replace(
        jobs.remembered("four", (scene.key, results), story),
        found=found,
        stopped=any(r.stopped for r in results),
    )


def show_four(workspace: Workspace) -> Page:
    scene = workspace.scene("explore", question="four")
    story = tell_four(scene, workspace.jobs)

    def open_run(item: int) -> None:
        for problem, heading in zip(Problem, story.picture.headings, strict=False):
            if item in heading.items:
                workspace.watch(problem=problem, method="auto")

    invitation = "Click one to watch its run." if story.picture.headings else ""
    return Page([stage(workspace, scene, story, invitation=invitation, on_pick=open_run)])
