"""Simulated annealing for the strong problems, where a good set is a matter of arcs more than of sums.

A move drops one node with all that needs it, and then adds random nodes until nothing fits. So every set on
the way is maximal, and serves both problems.
"""

from __future__ import annotations

import random
from itertools import accumulate

from ssgviz.algorithms.annealing import anneal
from ssgviz.algorithms.exact.best_set import BestSet
from ssgviz.algorithms.task import Stop

FIRST_WORK, _MOST_WORK = 600_000, 2_000_000  # arcs and nodes looked at
_TEMPERATURE = 0.45  # in units of the lightest weight


def applies_to(incumbent: BestSet) -> bool:
    return incumbent.task.problem.strong and incumbent.few_weights


def improve(incumbent: BestSet, stop: Stop, seed: int, most_work: int = _MOST_WORK) -> None:
    """Walk from the best set, until it stops improving. The more nodes could join, the longer it waits."""
    if not incumbent.best:
        return
    task, rng = incumbent.task, random.Random(seed)
    weights, walk = task.graph.weights, _Walk(incumbent)
    lightest = min(filter(None, weights), default=1)
    idle, patience = 0, len(walk.ready) ** 3 // 4
    for tolerance in anneal(most_work, _TEMPERATURE, _TEMPERATURE, rng, stop):
        if idle >= patience or walk.work >= most_work or not walk.inside or incumbent.proven:
            return
        idle += 1
        members = list(walk.inside)
        # Dropping a heavy node makes room for a real change.
        (v,) = rng.choices(members, cum_weights=list(accumulate(weights[u] + 1 for u in members)))
        before, dropped = walk.weight, walk.drop(v)
        added = walk.fill(rng)
        loss = walk.weight - before if incumbent.maximal else before - walk.weight
        # In hundredths, since weights may be too large for floats.
        if not task.pinned.isdisjoint(dropped) or 100 * loss > round(100 * tolerance) * lightest:
            for u in reversed(added):
                walk.drop(u)
            for u in reversed(dropped):
                walk.add(u)
        elif incumbent.low <= walk.weight <= incumbent.high:
            incumbent.keep_completed(list(walk.inside))
            idle = 0


class _Walk:
    """A closed set of a DAG. `ready` has the nodes outside it whose successors are all inside."""

    def __init__(self, incumbent: BestSet) -> None:
        self._task, self._graph = incumbent.task, incumbent.task.graph
        self.inside: dict[int, None] = {}
        self.weight = self.work = 0
        self._lacking = [len(heads) + (v in self._task.banned) for v, heads in enumerate(self._graph.succ)]
        self.ready = {v: None for v, count in enumerate(self._lacking) if not count}
        for v in incumbent.order:
            if v in (incumbent.best or ()):
                self.add(v)

    def add(self, v: int) -> None:
        lacking = self._lacking
        self.inside[v] = self.ready.pop(v)
        self.weight += self._graph.weights[v]
        for tail in self._graph.pred[v]:
            lacking[tail] -= 1
            if not lacking[tail]:
                self.ready[tail] = None

    def drop(self, start: int) -> list[int]:
        """Take out a node and all that need it, and return them, each before those that it needs."""
        lacking, inside, pred = self._lacking, self.inside, self._graph.pred
        dropped, path = [], [(start, iter(pred[start]))]
        while path:
            v, tails = path[-1]
            if (tail := next(filter(inside.__contains__, tails), None)) is not None:
                path.append((tail, iter(pred[tail])))
                continue
            path.pop()
            dropped.append(v)
            self.ready[v] = inside.pop(v)
            self.weight -= self._graph.weights[v]
            self.work += 10 + len(pred[v])
            for tail in pred[v]:
                if not lacking[tail]:
                    del self.ready[tail]
                lacking[tail] += 1
        return dropped

    def fill(self, rng: random.Random) -> list[int]:
        """Add ready nodes in a random order until none fits, and return them."""
        weights, added = self._graph.weights, list[int]()
        while True:
            room = self._task.budget - self.weight
            self.work += len(self.ready) + len(self.inside)
            fitting = [v for v in self.ready if weights[v] <= room]
            if not fitting:
                return added
            while fitting:
                v = fitting.pop(int(rng.random() * len(fitting)))
                if self.weight + weights[v] > self._task.budget:
                    break
                self.add(v)
                added.append(v)
