"""The questions that are answered by a chart, in which a click opens that run."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from ssgviz.algorithms.task import Stop
from ssgviz.model.text import counted
from ssgviz.narrators import studies
from ssgviz.narrators.studies import GuessMap
from ssgviz.payloads import study_charts
from ssgviz.session import documents
from ssgviz.session.controls import Page
from ssgviz.session.jobs import Job, Jobs
from ssgviz.session.scenes import Scene
from ssgviz.session.views import sidebar
from ssgviz.session.views.explore.answers import left_aside
from ssgviz.session.views.stage import stage
from ssgviz.session.workspace import Workspace
from ssgviz.story import wording
from ssgviz.story.story import Frame, Picture, Story

_SECONDS_BETWEEN_DRAWINGS = 0.5
_OPENS_RUN = "Click one to watch it."
_PAPERS_RULE = " · with the paper's rule, not yours"
T = TypeVar("T")


def _chart(
    scene: Scene, title: str, caption: str, chart: dict[str, Any] | None, marked: bool = False
) -> Story:
    frame = Frame("Chart", caption, "")
    return Story(
        title if marked else title + left_aside(scene) + _PAPERS_RULE * (scene.options.rule is not None),
        Picture(()),
        (frame,),
        chart=chart or {"data": [], "layout": {}},
    )


def growing(
    scene: Scene,
    jobs: Jobs,
    key: object,
    runs: Callable[[Stop], Iterator[T]],
    chart: Callable[[list[T]], dict[str, Any]],
    title: str,
    marked: bool = False,
) -> Story:
    """Return the chart of the runs so far. `marked` says that they follow the pins, bans and done items."""

    def work(job: Job[None]) -> None:
        pairs, drawn = [], time.monotonic()
        for pair in runs(job.stop.silent()):
            pairs.append(pair)
            job.words = f"{counted(len(pairs), 'run')} so far"
            if time.monotonic() > drawn + _SECONDS_BETWEEN_DRAWINGS:
                job.partial, drawn = pairs.copy(), time.monotonic()
        job.partial = pairs

    instance = scene.graph
    job = jobs.run(
        "study", (key, documents.graph_digest(instance), instance.budget, scene.options.problem), work
    )
    pairs = job.value or job.partial or []
    caption = "Each point is a run."
    return jobs.remembered(
        "chart",
        (scene.key, job, len(pairs)),
        lambda: _chart(scene, title, caption, chart(pairs) if pairs else None, marked),
    )


def tell_budgets(scene: Scene, jobs: Jobs) -> Story:
    instance, problem, k = scene.graph, scene.options.problem, scene.options.k
    return growing(
        scene,
        jobs,
        ("budgets", k),
        lambda stop: studies.across_budgets(instance, problem, k, stop),
        lambda pairs: study_charts.budgets(pairs, instance.total),
        f"{wording.title(problem)}, for each budget",
    )


def show_budgets(workspace: Workspace) -> Page:
    def open_run(budget: str) -> None:
        workspace.set_budget(budget)
        workspace.watch(method="scheme", rule=None)

    scene = workspace.scene("explore", question="budgets")
    story = tell_budgets(scene, workspace.jobs)
    player = stage(workspace, scene, story, on_point=open_run, invitation=_OPENS_RUN)
    return Page([player], [sidebar.guess_size(workspace)])


def tell_k(scene: Scene, jobs: Jobs) -> Story:
    instance, problem = scene.graph, scene.options.problem
    ending = "and what it costs" if problem.strong else "with no guarantee under the weak rule"
    title = f"{wording.title(problem)}: the ratio for each k, {ending}"
    return growing(
        scene, jobs, "k", lambda stop: studies.across_k(instance, problem, stop), study_charts.ratios, title
    )


def show_k(workspace: Workspace) -> Page:
    def open_run(k: str) -> None:
        workspace.watch(method="scheme", k=int(k), rule=None)

    scene = workspace.scene("explore", question="k")
    story = tell_k(scene, workspace.jobs)
    return Page([stage(workspace, scene, story, on_point=open_run, invitation=_OPENS_RUN)])


def _guess_map(scene: Scene, jobs: Jobs) -> GuessMap | None:
    instance, problem = scene.graph, scene.options.problem
    key = ("guesses", documents.graph_digest(instance), instance.budget, problem)
    job: Job[GuessMap] = jobs.run(
        "study", key, lambda job: studies.across_guesses(instance, problem, job.stop), "Trying every guess"
    )
    return job.value


def tell_guesses(scene: Scene, jobs: Jobs) -> Story:
    found = _guess_map(scene, jobs)

    def story() -> Story:
        if found is None:
            return _chart(scene, "Which guesses are good?", "Every guess is being tried.", None)
        title = (
            "The weight that each pair of nodes leads to"
            if found.k == 2
            else "The weight that each single node leads to; the pairs are too many to map"
        )
        blank = "over the budget" if found.whole else "over the budget, or was not tried before the stop"
        caption = (
            f"Brighter is better, and blank is {blank}; single nodes are on the diagonal."
            if found.k == 2
            else "Each point is a guess."
        )
        return _chart(scene, title, caption, study_charts.guess_map(found, scene.options.problem.maximal))

    return jobs.remembered("chart", (scene.key, found), story)


def show_guesses(workspace: Workspace) -> Page:
    scene = workspace.scene("explore", question="guesses")
    found = _guess_map(scene, workspace.jobs)

    def replay(number: str) -> None:
        workspace.watch(int(number), method="scheme", k=found.k if found else 2, rule=None)

    story = tell_guesses(scene, workspace.jobs)
    return Page([stage(workspace, scene, story, on_point=replay, invitation="Click a guess to replay it.")])
