"""Sources past the small ones: growing sizes, lopsided or random, with numbers near the optimum."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from itertools import cycle

from ssgviz.algorithms.task import Stop
from ssgviz.reductions.hunt.trial import SECONDS_EACH
from ssgviz.reductions.problems.problem import DecisionProblem
from ssgviz.reductions.question import Fields, Question


def growing_sizes(after: int, up_to: int) -> Iterator[int]:
    """Yield sizes that grow by a quarter each time.

    >>> list(growing_sizes(7, 30))
    [8, 10, 12, 15, 18, 22, 27, 30]
    """
    while after < up_to:
        after = min(up_to, after + max(1, after // 4))
        yield after


def lopsided(problem: DecisionProblem, n: int, rng: random.Random, stop: Stop) -> Iterator[Question]:
    """Yield the extreme sources of a size: each extreme structure, and each extreme list of weights."""
    structures = list(problem.shape.lopsided(n))
    weightings = [[2] * n, [1] * n, [n] + [1] * (n - 1), list(range(1, n + 1)), [n + 1] * n]
    weightings = weightings if problem.weighted else [[1] * n]
    turns = range(max(len(structures), len(weightings)))
    for _, structure, weights in zip(turns, cycle(structures), cycle(weightings)):
        count = rng.randint(1, n)
        for budget in (sum(weights[-count:]) + off for off in range(1 + ("budget" in problem.symbols))):
            yield from _questions(problem, structure, weights, budget, count, stop)


def at_random(problem: DecisionProblem, n: int, rng: random.Random, stop: Stop) -> Iterator[Question]:
    """Yield one random source, or two that differ only in k, p or q."""
    heaviest = rng.choice([4, 12, 60])
    lightest = problem.shape.least_weight if rng.random() < 0.2 else 1
    factor = rng.choice([1, 1, 2])  # most totals can be reached from many numbers, unless all are even
    weights = [factor * rng.randint(lightest, heaviest) for _ in range(n)]
    # Arcs mostly point at later nodes, so the last few tend to be a closed set: a planted solution.
    count = rng.randint(1, n)
    budget = max(1, sum(weights[-count:]) + rng.choice([0, 0, -1, 1, rng.randint(0, heaviest)]))
    yield from _questions(problem, problem.shape.at_random(n, rng), weights, budget, count, stop)


def _questions(
    problem: DecisionProblem, structure: Fields, weights: Sequence[int], budget: int, count: int, stop: Stop
) -> Iterator[Question]:
    """`budget` is about the weight of `count` of the vertices."""
    fields = structure | {"weights": dict(zip(structure["vertices"], weights, strict=True)), "budget": budget}
    if not problem.goal or (problem.goal == "size" and "budget" in problem.symbols):
        yield problem.question(fields, count)
    elif problem.goal == "size":
        yield from _around_optimum(problem, fields, 1, len(weights), stop)
    else:
        yield from _around_optimum(
            problem, fields, 0, budget if "budget" in problem.symbols else sum(weights), stop
        )


def _around_optimum(
    problem: DecisionProblem, fields: Fields, low: int, high: int, stop: Stop
) -> list[Question]:
    """Bisect for two neighbouring values of k, p or q at which the answer changes."""
    stop = stop.within(SECONDS_EACH)

    def says(goal: int) -> str:
        return problem.decide(problem.question(fields, goal), stop).says

    at_low = says(low)
    if at_low == "unknown" or at_low == says(high):
        return [problem.question(fields, high)]
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if says(middle) == at_low else (low, middle)
    return [problem.question(fields, goal) for goal in (low, high)]
