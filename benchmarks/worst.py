"""The hunt for bad cases. Each figure is the scheme's weight as a share of the optimum.

Each of three seeds hunts until it meets the target or its time is up, and the least bad of their results is
shown. The note has the longest wait for an instance that meets the target.
"""

from __future__ import annotations

import time
from collections.abc import Iterator

from benchmarks._table import Row
from ssgviz import Problem
from ssgviz.algorithms import methods
from ssgviz.algorithms.task import Stop
from ssgviz.algorithms.worst_case.worst import Conjecture, Worst, hunt

# The problem, k, a rule of one's own, the target, the seconds for it and the class.
HUNTS = [
    *((Problem.SSG, k, None, target, 20, "dag") for k, target in enumerate((0.51, 0.68, 0.76))),
    *((Problem.MAXIMAL_SSG, k, None, target, 20, "dag") for k, target in enumerate((1.97, 1.48, 1.32))),
    *((Problem.SSG, 1, None, 0.7, 5, graphs) for graphs in ("in-rooted", "out-rooted", "path")),
    (Problem.SSGW, 1, None, 0.55, 20, "dag"),
    (Problem.SSG, 0, "gain / count", 0.4, 2, "dag"),
    (Problem.SSG, 2, "gain / count", 0.81, 2, "dag"),
    (Problem.MAXIMAL_SSG, 2, "w", 2, 2, "dag"),
]


def _one_hunt(
    problem: Problem, k: int, rule: str | None, target: float, seconds: float, graphs: str, seed: int
) -> tuple[float, float | None]:
    """Return the ratio reached, and the seconds until it met the target."""
    start, times = time.perf_counter(), []

    def note(worst: Worst) -> None:
        if worst.ratio >= target if problem.maximal else worst.ratio <= target:
            times.append(time.perf_counter() - start)

    conjecture = Conjecture(methods.choose(problem, k=k, rule=rule), graphs)
    worst = hunt(conjecture, None, seed, Stop(seconds, lambda: bool(times)), note)
    return float(worst.ratio), min(times, default=None)


def measure() -> Iterator[Row]:
    for problem, k, rule, target, seconds, graphs in HUNTS:
        ratios, waits = zip(
            *(_one_hunt(problem, k, rule, target, seconds, graphs, seed) for seed in range(3)), strict=True
        )
        met = None not in waits
        yield Row(
            f"worst found for {problem.short_name}, k = {k}, {graphs}" + (f", rule {rule}" if rule else ""),
            (min if problem.maximal else max)(ratios),
            "",
            target=f"at {'least' if problem.maximal else 'most'} {target} in {seconds} s",
            met=met,
            note=f"met after {max(waits):.2f} s" if met else "",
        )
