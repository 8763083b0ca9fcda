"""Branch and bound in Python: for small instances, for large weights, and where CP-SAT cannot run."""

from __future__ import annotations

import math
from bisect import bisect_left

from ssgviz.algorithms.exact import reasons, sums
from ssgviz.algorithms.exact.best_set import BestSet
from ssgviz.algorithms.exact.parts import Parts
from ssgviz.algorithms.growth import FREE, IN, OUT, Growth
from ssgviz.algorithms.task import Stop

_MOST_SUMS_BITS = 1 << 27
_LIST_SIZE = 1 << 16
_SMALL_PART = 10
_MOST_LISTED_NODES = 56
_NUMBERS_PER_STEP = 6  # listing this many numbers takes as long as one step


class BranchAndBound:
    """Decides one node after another, first in and then out. It can be run a little at a time.

    It takes the nodes sinks first. With `by_parts`, which is not for the maximal problems, it takes the
    nodes that hold the others together, and settles a branch at once when it has fallen into small parts.
    """

    def __init__(self, incumbent: BestSet, by_parts: bool = False) -> None:
        self._incumbent, self._by_parts = incumbent, by_parts
        self._growth, self._sums = Growth.pinned(incumbent.task), _Sums(incumbent)
        # Where the search stands: all nodes before `place` in the order are decided, and the nodes left
        # out allow no maximal set lighter than `floor`.
        self._place, self._floor = 0, _floor(incumbent, self._growth, 0, 0)
        # Each node that is still to be tried out, with the place, the trail's mark and the floor before it.
        self._pending: list[tuple[int, int, int, int]] = []

    def run(self, stop: Stop, steps: float = math.inf) -> None:
        """Go on for about this many steps. If they suffice, the incumbent is proven optimal."""
        incumbent, growth, pending = self._incumbent, self._growth, self._pending
        order, state, n = incumbent.order, growth.state, len(incumbent.order)
        place, floor, done, next_poll = self._place, self._floor, 0, 64
        while not incumbent.proven:
            done += 1
            if done >= next_poll:
                if done >= steps or stop():
                    break
                next_poll = done + 64
                self._sums.grow(0 if self._by_parts else 8 * done)
            while place < n and state[order[place]] != FREE:
                place += 1
            low, high = max(incumbent.low, floor, growth.weight), min(incumbent.high, growth.ceiling)
            if low <= high and place == n:
                # Under the strong rule the floor has seen to maximality, except for the banned nodes.
                (incumbent.keep_completed if growth.strong else incumbent.keep_closed)(growth.nodes())
            elif low <= high and self._sums.reach(place, low - growth.weight, high - growth.weight):
                v, work = self._settle_or_choose(place, stop) if self._by_parts else (order[place], 0)
                done += work
                if v is not None:
                    pending.append((v, place, len(growth.trail), floor))
                    if growth.add(v, high):
                        continue
            if not pending:
                incumbent.close(reasons.BRANCHED)
                break
            v, place, mark, floor = pending.pop()
            growth.undo(mark)
            growth.exclude(v)
            floor = _floor(incumbent, growth, mark, floor)
        self._place, self._floor = place, floor

    def _settle_or_choose(self, place: int, stop: Stop) -> tuple[int | None, int]:
        """Solve this branch outright if its parts are small. If not, return a node to decide.

        Also return the work done, in steps.
        """
        incumbent, growth = self._incumbent, self._growth
        free = [v for v in incumbent.order[place:] if growth.state[v] == FREE]
        parts = Parts(incumbent.task, growth.state, free)
        steps = len(free) + sum(map(len, parts.implications.values())) // 2
        largest = max(parts.members, key=len)
        if len(free) <= _MOST_LISTED_NODES and len(largest) <= max(_SMALL_PART, 0.6 * len(free)):
            room = incumbent.high - growth.weight
            lists = parts.closed_sets(room, _LIST_SIZE)
            steps += (sum(map(len, lists)) if lists else _LIST_SIZE) // _NUMBERS_PER_STEP
            if lists and sums.fits_in_halves(lists, _LIST_SIZE):
                total, work = sums.largest_total(lists, parts.lightest(room + 1) - 1, _LIST_SIZE, stop)
                steps += work // _NUMBERS_PER_STEP
                if total is not None:
                    incumbent.keep_valid(growth.nodes() + parts.nodes(total))
                return None, steps
        return max(largest, key=lambda v: (len(parts.implications[v]), growth.graph.weights[v])), steps


def _floor(incumbent: BestSet, growth: Growth, mark: int, floor: int) -> int:
    """Raise the floor so that the slack is below the weight of each node that is out and forces nothing."""
    if not incumbent.maximal:
        return floor
    graph, state, budget = growth.graph, growth.state, incumbent.task.budget
    suspects = {v for v in growth.trail[mark:] if state[v] == OUT}
    if not growth.strong:
        heads = {head for v in suspects for head in graph.succ[v] if state[head] != IN}
        suspects.update(u for head in heads for u in graph.pred[head] if state[u] == OUT)
    for v in suspects:
        if budget - graph.weights[v] >= max(floor, incumbent.low) and not _may_force(growth, v):
            floor = budget - graph.weights[v] + 1
    return floor


def _may_force(growth: Growth, v: int) -> bool:
    """Whether adding v, which is out, to the final set could still bring another node."""
    state, graph = growth.state, growth.graph
    for head in graph.succ[v]:
        if state[head] == IN:
            continue
        for u in () if growth.strong else graph.pred[head]:
            if state[u] == OUT and u != v:
                break
        else:
            return True
    return False


class _Sums:
    """The subset sums of the last nodes in the order, arcs aside. The table grows as the search goes on."""

    def __init__(self, incumbent: BestSet) -> None:
        self._weights = [incumbent.task.graph.weights[v] for v in incumbent.order]
        self._top, self._size = incumbent.high, 0
        self._most = _MOST_SUMS_BITS // (256 + incumbent.high.bit_length())
        self._first, self._rows = len(self._weights), [[0]]

    def grow(self, size: int) -> None:
        while self._first and self._size + 2 * len(self._rows[-1]) <= min(size, self._most):
            self._first -= 1
            weight, row = self._weights[self._first], self._rows[-1]
            merged = sorted(row + [total + weight for total in row if total + weight <= self._top])
            self._rows.append(list(dict.fromkeys(merged)))
            self._size += len(self._rows[-1])

    def reach(self, place: int, low: int, high: int) -> bool:
        """Whether the nodes from `place` on may add a weight from `low` to `high`."""
        if place < self._first:
            return True
        row = self._rows[len(self._weights) - place]
        at = bisect_left(row, low)
        return at < len(row) and row[at] <= high
