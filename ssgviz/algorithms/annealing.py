"""Simulated annealing, for any kind of state and move."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator

from ssgviz.algorithms.task import Stop


def anneal(
    steps: int, hot: float, cold: float, rng: random.Random, stop: Stop, steps_per_poll: int = 1
) -> Iterator[float]:
    """Yield a tolerance for each step. The caller tries one move, and keeps it if it loses less than that.

    So a move that loses d is kept with probability exp(−d/T), while the temperature T falls from `hot` to
    `cold`. Knowing the tolerance first lets the caller give up on a bad move before it is fully scored.
    """
    temperature, cooling = hot, (cold / hot) ** (1 / max(1, steps))
    for step in range(steps):
        if not step % steps_per_poll and stop():
            return
        yield -temperature * math.log(1 - rng.random())
        temperature *= cooling
