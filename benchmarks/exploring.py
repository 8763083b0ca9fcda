"""Each question of the Explore view and each export, on a sparse DAG of 30 nodes, in process and warm.

A time is the slowest of the four problems, with k = 2. The peer is one solve by the plain CP-SAT model.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from benchmarks._instances import sparse_dag
from benchmarks._table import Row, timed
from benchmarks.exact import plain_model
from ssgviz import Problem, solve
from ssgviz.algorithms import methods
from ssgviz.algorithms.task import NEVER
from ssgviz.export import animation
from ssgviz.narrators import attempt, runs, side_by_side, studies
from ssgviz.payloads import study_charts
from ssgviz.planning import why
from ssgviz.planning.plan import Plan
from ssgviz.story.story import Story


def measure() -> Iterator[Row]:
    instance = sparse_dag(30)
    best = {problem: solve(instance, problem) for problem in Problem}
    stories = {problem: runs.full_story(instance, methods.choose(problem, k=2), NEVER) for problem in Problem}

    def slowest(work: Callable[[Problem], object]) -> float:
        work(Problem.SSG)
        return max(timed(partial(work, problem))[0] for problem in Problem)

    peer = slowest(lambda problem: plain_model(instance, problem))
    questions: dict[str, Callable[[Problem], object]] = {
        "solving again with a pin and a ban": lambda p: solve(instance, p, pin=["v3"], ban=["v20"]),
        "judging a picked set": lambda p: attempt.with_picks(stories[p], instance, p, [0, 1, 5], best[p]),
        "the four optima": lambda _: side_by_side.four_optima(
            instance, [solve(instance, p) for p in Problem]
        ),
        "the sweep of budgets": lambda p: study_charts.budgets(
            list(studies.across_budgets(instance, p, 2, NEVER)), instance.total
        ),
        "the sweep of k": lambda p: study_charts.ratios(list(studies.across_k(instance, p, NEVER))),
        "the map of guesses": lambda p: study_charts.guess_map(
            studies.across_guesses(instance, p, NEVER), p.maximal
        ),
        **{
            f"exporting {kind}": partial(_export, stories, kind) for kind in (".html", ".svg", ".tex", ".gif")
        },
    }
    clicks = (
        partial(why.explain, Plan(instance, methods.choose(p), best[p]), v, NEVER)
        for p in Problem
        for v in range(30)
    )
    seconds = max(timed(click)[0] for click in clicks)
    yield Row("why the slowest node is in or out", seconds, "s", peer, "one plain solve", "1 s", seconds <= 1)
    for work, question in questions.items():
        seconds = slowest(question)
        yield Row(work, seconds, "s", peer, "one plain solve", "1 s", seconds <= 1)
    for charts, limit in ((True, 6), (False, 1)):
        size = max(len(animation.export(story, ".html", charts=charts)) for story in stories.values()) / 1e6
        yield Row(
            f"a page {'with' if charts else 'without'} charts",
            size,
            "MB",
            target=f"{limit} MB",
            met=size < limit,
        )


def _export(stories: dict[Problem, Story], kind: str, problem: Problem) -> bytes:
    return animation.export(stories[problem], kind)
