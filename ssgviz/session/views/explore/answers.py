"""The questions that are answered on the graph: try it yourself, and the four optima."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ssgviz.algorithms import methods
from ssgviz.algorithms.methods import MARKS
from ssgviz.model import Instance, Problem, has_values, numbered
from ssgviz.model.amounts import plain
from ssgviz.model.errors import InputError
from ssgviz.narrators import attempt, runs, side_by_side
from ssgviz.session import searches
from ssgviz.session.controls import Button, Page, Text, badge, row, strong
from ssgviz.session.jobs import Jobs
from ssgviz.session.scenes import Scene
from ssgviz.session.told import Told
from ssgviz.session.views.stage import stage
from ssgviz.session.workspace import Workspace
from ssgviz.story import wording
from ssgviz.story.excerpt import MAX_DRAWN_ARCS, MAX_DRAWN_NODES, drawable
from ssgviz.story.slide import slide
from ssgviz.story.story import Story

_BUTTON_ROW = 56  # pixels
_SECONDS_EACH = 10


def left_aside(scene: Scene, marks: bool = True) -> str:
    """Return the end of the title of a question that knows no values, and perhaps no marks."""
    ignored = ["values"] * has_values(scene.graph) + ["pins, bans, done"] * (marks and scene.options.marked)
    return f" · ignores {', '.join(ignored)}" if ignored else ""


def _drawn(scene: Scene) -> Instance:
    if not drawable(scene.graph):
        raise InputError(
            "this needs the whole graph drawn, and so at most "
            f"{MAX_DRAWN_NODES:,} nodes and {MAX_DRAWN_ARCS:,} arcs"
        )
    return scene.graph


def _scene(workspace: Workspace, question: str) -> Scene:
    """Return the question's scene, with the nodes that were clicked in this graph."""
    picked = list(workspace.graphs.picks(workspace.graph))
    return workspace.scene("explore", question=question, **{question: picked})


def _picked(scene: Scene, question: str) -> list[int]:
    return numbered(scene.graph).numbers(list(dict.fromkeys(map(str, scene.setting(question, [])))))


def _pick(workspace: Workspace, numbers: list[int]) -> None:
    workspace.graphs.set_picks(workspace.graph, [workspace.instance.nodes[v].id for v in numbers])


def _waiting(scene: Scene, jobs: Jobs) -> Story:
    return jobs.remembered("waiting", scene.key, partial(runs.waiting, scene.graph, scene.options.problem))


@dataclass(frozen=True)
class _ToldTry(Told):
    tried: attempt.Attempt | None = None


def tell_try(scene: Scene, jobs: Jobs) -> _ToldTry:
    instance, problem = _drawn(scene), scene.options.problem
    best = searches.best_set(jobs, scene, "best", methods.by_weight(problem), seconds=_SECONDS_EACH)

    def judged() -> attempt.Attempt:
        tried = attempt.judge(instance, problem, _picked(scene, "try"), best[0] if best else None)
        return replace(tried, story=replace(tried.story, title=tried.story.title + left_aside(scene)))

    tried = jobs.remembered("attempt", (scene.key, best), judged)
    return _ToldTry(tried.story, {"best": best[1]} if best else {}, tried=tried)


def show_try(workspace: Workspace) -> Page:
    scene = _scene(workspace, "try")
    told = tell_try(scene, workspace.jobs)
    picked, pick = _picked(scene, "try"), partial(_pick, workspace)
    tried = told.tried
    assert tried
    tests = [
        (not tried.missing, "closed", "not closed"),
        (tried.fits, "fits the budget", "over the budget"),
        (tried.maximal, "cannot be extended", "can be extended"),
    ]
    badges = [
        badge(f"✓ {yes}", "green") if held else badge(f"✗ {no}", "orange")
        for held, yes, no in tests
        if held is not None
    ]
    invitation = Text(strong("Click nodes to pick them."), " Click again to put one back.")
    add_forced = partial(pick, [*picked, *tried.missing])
    controls = row(
        Text(*badges) if picked else invitation,
        Button("add-forced", "Add what it forces", add_forced, disabled=not tried.missing),
        Button("start-again", "Start again", partial(pick, []), disabled=not picked),
    )

    def toggle(item: int) -> None:
        pick([v for v in picked if v != item] if item in picked else [*picked, item])

    return Page([stage(workspace, scene, told, below=_BUTTON_ROW, on_pick=toggle), controls])


def tell_four(scene: Scene, jobs: Jobs) -> Told:
    marks = {kind: getattr(scene.options, kind) for kind in MARKS}
    try:
        return _four(scene, jobs, marks, left_aside(scene, marks=False))
    except (methods.Conflict, methods.TimedOut):
        return _four(scene, jobs, {}, f"{left_aside(scene)} (not all four can obey your marks)")


def _four(scene: Scene, jobs: Jobs, marks: dict[str, Any], remark: str) -> Told:
    instance, results, found = scene.graph, [], {}
    for problem in Problem:
        options = replace(methods.by_weight(problem), **marks)
        best = searches.best_set(jobs, scene, problem.value, options, seconds=_SECONDS_EACH)
        if best is None:
            return Told(_waiting(scene, jobs))
        results.append(best[0])
        found[problem.value] = best[1]

    def story() -> Story:
        if len(instance.nodes) <= side_by_side.MAX_NODES:
            told = side_by_side.four_optima(instance, results)
        else:
            lines = [
                f"{wording.title(r.problem)}: {plain(r.weight)}, {wording.standing(r)}." for r in results
            ]
            told = slide(
                f"The four optima (past {side_by_side.MAX_NODES} nodes, no drawing could be read)",
                "\n".join(lines),
            )
            told = replace(told, frames=told.frames[-1:])
        return replace(told, title=told.title + remark)

    return Told(jobs.remembered("four", (scene.key, results), story), found, any(r.stopped for r in results))


def show_four(workspace: Workspace) -> Page:
    scene = workspace.scene("explore", question="four")
    told = tell_four(scene, workspace.jobs)

    def open_run(item: int) -> None:
        for problem, heading in zip(Problem, told.story.picture.headings, strict=False):
            if item in heading.items:
                workspace.watch(problem=problem, method="auto")

    invitation = "Click one to open its run." if told.story.picture.headings else ""
    return Page([stage(workspace, scene, told, invitation=invitation, on_pick=open_run)])
