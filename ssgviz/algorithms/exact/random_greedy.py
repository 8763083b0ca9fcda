"""A seeded, randomised greedy that aims at a given weight. When that is a proven bound, a hit is optimal."""

from __future__ import annotations

import random
from collections.abc import Iterable

from ssgviz.algorithms.exact import sums
from ssgviz.algorithms.exact.best_set import BestSet
from ssgviz.algorithms.exact.parts import Parts, loosen
from ssgviz.algorithms.growth import FREE, IN, Growth
from ssgviz.algorithms.task import Stop

_BISECTIONS = 6
_WORK_PER_NODE = 12
_MOST_FREED = 1000
_TOO_FEW_SUMS, _QUICK_SUMS = 200, 10_000
_FEWEST_BITS, _LONG_BITS, _MOST_BITS = 7, 12, 16


def aim(
    incumbent: BestSet,
    target: int,
    stop: Stop,
    start: Iterable[int] = (),
    most_sums: int = _QUICK_SUMS,
    seed: int = 0,
) -> bool:
    """Grow the closed set `start` towards `target`, and return whether that improved the incumbent.

    With large weights, it goes on to list up to `most_sums` sums in search of an exact hit.
    """
    before, search = incumbent.best, _Aim(incumbent, target, stop, seed)
    if search.grow(start) and incumbent.large_weights:
        search.correct(most_sums)
    return incumbent.best is not before


def bisect_targets(incumbent: BestSet, stop: Stop) -> None:
    """For a maximal problem whose bound was missed, aim at weights between the bound and the best set."""
    missed = incumbent.low - 1
    for _ in range(_BISECTIONS):
        if missed >= incumbent.high or stop():
            return
        target = (missed + incumbent.high + 1) // 2
        if not aim(incumbent, target, stop):
            missed = target


class _Aim:
    """Nodes join in a random order while they fit; then the last few are taken back, and others tried.

    For a maximal problem a node is *light* if it would fit in the target's slack. A light node joins
    as soon as it can do so alone, so a set that hits the target has no room for any single node.
    """

    def __init__(self, incumbent: BestSet, target: int, stop: Stop, seed: int) -> None:
        self.incumbent, self.target, self.stop = incumbent, target, stop
        self.growth, self.weights = Growth.pinned(incumbent.task), incumbent.task.graph.weights
        self.rng = random.Random(target + seed)
        slack = incumbent.task.budget - target if incumbent.maximal else -1
        self.light = bytes(weight <= slack for weight in self.weights)
        self.heavy = [v for v, weight in enumerate(self.weights) if weight > slack]
        self.least = min((self.weights[v] for v in self.heavy), default=0)
        self.marks: list[int] = []
        self.nearest: list[int] = []
        self.nearest_weight = -1

    def grow(self, start: Iterable[int]) -> bool:
        """Offer the set that came nearest. Return False if the light nodes alone are too heavy."""
        incumbent, growth, task = self.incumbent, self.growth, self.incumbent.task
        growth.complete(start, task.budget)
        for v in self.stop.watching(incumbent.order):
            if self.light[v] and growth.joins_alone(v) and not self._join(v):
                return False
        most_work = growth.work + _WORK_PER_NODE * (len(self.weights) + 200)
        self._fill()
        while self._goes_on() and growth.work < most_work:
            self._take_back(1 + int(self.rng.expovariate(1 / 3)))
            self._fill()
        self._offer(self.nearest)
        return True

    def _offer(self, nodes: Iterable[int]) -> None:
        """Complete a closed set, so that it is maximal, and offer it to the incumbent."""
        growth = Growth.pinned(self.incumbent.task)
        growth.complete([*nodes, *self.incumbent.order], self.incumbent.task.budget)
        self.incumbent.keep_completed(growth.nodes())

    def _goes_on(self) -> bool:
        return bool(self.marks) and self.nearest_weight < self.target and not self.stop()

    def _take_back(self, moves: int) -> None:
        kept = max(0, len(self.marks) - moves)
        self.growth.undo(self.marks[kept])
        del self.marks[kept:]

    def _remember_if_nearest(self) -> None:
        if self.growth.weight > self.nearest_weight:
            self.nearest, self.nearest_weight = self.growth.nodes(), self.growth.weight

    def _candidates(self, nodes: Iterable[int]) -> list[int]:
        growth, room = self.growth, self.target - self.growth.weight
        fitting = [v for v in nodes if growth.state[v] == FREE and self.weights[v] <= room]
        return list(filter(growth.joins_alone, fitting)) if growth.strong else fitting

    def _fill(self) -> None:
        growth, waiting, tries = self.growth, self._candidates(self.heavy), 0
        growth.work += len(self.heavy) // 4 + 1
        while waiting and growth.weight < self.target and (tries % 64 or not self.stop()):
            tries, at = tries + 1, int(self.rng.random() * len(waiting))
            v, waiting[at] = waiting[at], waiting[-1]
            waiting.pop()
            mark = len(growth.trail)
            if growth.state[v] != FREE or growth.weight + self.weights[v] > self.target:
                continue
            # A gap that is less than any node could add would never be filled.
            if not self._join(v) or 0 < self.target - growth.weight < self.least:
                growth.undo(mark)
                continue
            self.marks.append(mark)
            if growth.strong:
                waiting += self._candidates({u for v in growth.trail[mark:] for u in growth.graph.pred[v]})
        self._remember_if_nearest()

    def _join(self, start: int) -> bool:
        """Add a node, and each light node that can then join alone. On False, the caller must undo."""
        growth, waiting = self.growth, [start]
        for v in waiting:
            mark = len(growth.trail)
            if not growth.add(v, self.target):
                return False
            uncovered = {
                tail for u in growth.trail[mark:] for tail in growth.graph.pred[u] if self.light[tail]
            }
            waiting += filter(growth.joins_alone, uncovered)
        return True

    def correct(self, most_sums: int) -> None:
        """Again and again, free the nodes along the set's border and choose among them afresh.

        The lists of sums start short, and double each time. It gives up when there are too few sets to fill
        them, for then branch and bound does better.
        """
        incumbent, weigh = self.incumbent, self.incumbent.task.graph.weigh
        nodes, bits = self.nearest, _FEWEST_BITS
        while most_sums > 0 and not incumbent.proven and not self.stop():
            nodes, work = self._choose_afresh(nodes, self.target, bits)
            if incumbent.low <= weigh(nodes) <= incumbent.high:
                self._offer(nodes)
            if weigh(nodes) == self.target or work < max(_TOO_FEW_SUMS, (1 << bits) // 4):
                return
            # Move away, or the next attempt would often free the same nodes and find the same set.
            for _ in range(2 if bits >= _LONG_BITS else 0):
                nodes, _ = self._choose_afresh(
                    nodes, self.target - self.rng.choice(self.weights), _FEWEST_BITS
                )
            most_sums, bits = most_sums - work - len(self.weights), min(bits + 1, _MOST_BITS)

    def _choose_afresh(self, nodes: list[int], target: int, bits: int) -> tuple[list[int], int]:
        """Return a closed set near `target`, from lists of up to 2 ** `bits` sums, and the work that took."""
        incumbent, task = self.incumbent, self.incumbent.task
        # Each time that `sums` joins its lists in pairs, it settles about `bits` more bits of the total.
        wanted = min(max(self.weights, default=0), task.budget).bit_length() + 2
        most = min(_MOST_FREED, 3 * bits // 2 << min(8, max(1, wanted // bits)))
        state = loosen(task, nodes, self._fixed(set(nodes)), most, bits, self.rng)
        parts = Parts(task, state, [v for v in incumbent.order if state[v] == FREE])
        base = [v for v in nodes if state[v] == IN]
        room, lacking = (weight - task.graph.weigh(base) for weight in (task.budget, target))
        lists = parts.closed_sets(room, 1 << bits) or []
        if incumbent.maximal:  # the lightest from the target up
            lists, limit = [[-number for number in numbers] for numbers in lists], -parts.lightest(lacking)
        else:
            limit = parts.lightest(lacking + 1) - 1
        total, work = sums.largest_total(lists, limit, 1 << bits, self.stop)
        return nodes if total is None else base + parts.nodes(abs(total)), work

    def _fixed(self, inside: set[int]) -> set[int]:
        """Return the nodes that must stay as they are: pins, bans, light nodes and what blocks those."""
        task, graph = self.incumbent.task, self.growth.graph
        light = [v for v, is_light in enumerate(self.light) if is_light]
        fixed = {*task.pinned, *task.banned, *light}
        for v in light:
            for head in graph.succ[v] if v not in inside else ():
                others = [] if task.problem.strong else [u for u in graph.pred[head] if u != v]
                if head not in inside and inside.issuperset(others):
                    fixed.update([head, *others])
                    break
        return fixed
