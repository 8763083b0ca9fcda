"""Maximal SSG on a DAG, one threshold at a time, by a search over the heavy nodes alone.

A node is *light* if it fits in the slack, and *heavy* if not. A maximal set holds a light node exactly when
it holds all the heavy ones that the node reaches. So the heavy nodes decide the set, and at the large
slacks that matter they are few.
"""

from __future__ import annotations

import heapq
from collections import Counter
from typing import NamedTuple

from ssgviz.algorithms.exact import reasons
from ssgviz.algorithms.exact.best_set import BestSet
from ssgviz.algorithms.task import Stop

_MOST_HEAVY = 1000
_WORK_PER_NODE = 150  # for one threshold; all together get three times as much


class _Branch(NamedTuple):
    """The sets that hold the heavy nodes in the bit mask `taken`, and lack those that were refused.

    `waiting` has the weight that may still join, by the mask of the heavy nodes that it waits for.
    """

    taken: int
    weight: int
    ceiling: int
    waiting: dict[int, int]


def search(incumbent: BestSet, stop: Stop) -> None:
    """Go through the thresholds from the bound up, for as long as a fixed amount of work lasts."""
    weights, low = incumbent.task.graph.weights, incumbent.low
    share = _WORK_PER_NODE * (len(weights) + 100)
    left = 3 * share
    for top in incumbent.range_ends():
        heavy = [v for v in incumbent.order if weights[v] > incumbent.task.budget - top]
        if left <= 0 or low > incumbent.high or len(heavy) > _MOST_HEAVY or stop():
            return
        level = _Level(incumbent, heavy)
        if level.settle(low, top, min(share, left), stop) and incumbent.low == low:
            incumbent.tighten(top + 1, reasons.HEAVY_NODES)
        left, low = left - level.work, top + 1


class _Level:
    """The search at one slack. `needs` has, for each node, a bit mask of the heavy nodes that it reaches."""

    def __init__(self, incumbent: BestSet, heavy: list[int]) -> None:
        task, graph = incumbent.task, incumbent.task.graph
        self.incumbent, self.work = incumbent, 4 * len(graph)
        self.needs = [0] * len(graph)
        for bit, v in enumerate(heavy):
            self.needs[v] = 1 << bit
        self.groups: Counter[int] = Counter()
        for v in incumbent.order:
            for head in graph.succ[v]:
                self.needs[v] |= self.needs[head]
            self.groups[self.needs[v]] += task.budget + 1 if v in task.banned else graph.weights[v]
        self.heavy = heavy

    def settle(self, low: int, top: int, most_work: int, stop: Stop) -> bool:
        """Offer the lightest set from `low` to `top`, and return whether the search finished."""
        incumbent, pinned = self.incumbent, 0
        for v in incumbent.task.pinned:
            pinned |= self.needs[v]
        branch = _taking(_Branch(0, 0, self.groups.total(), self.groups), pinned)
        # Each dive starts from the most promising branch left. Depth first would linger in a hopeless one.
        postponed: list[tuple[int, int, _Branch]] = []
        while low <= (top := min(top, incumbent.high)):
            if self.work > most_work or stop():
                return False
            self.work += 10
            if branch.weight < low <= branch.ceiling:
                other, branch = sorted(self._split(branch), key=lambda child: _room(child, low))
                if other.weight <= top and other.ceiling >= low:
                    heapq.heappush(postponed, (-_room(other, low), self.work, other))
                continue
            if low <= branch.weight <= top:
                self.work += len(self.needs)
                incumbent.keep_valid([v for v, needs in enumerate(self.needs) if not needs & ~branch.taken])
            if not postponed:
                break
            branch = heapq.heappop(postponed)[2]
        return True

    def _split(self, branch: _Branch) -> tuple[_Branch, _Branch]:
        """Refuse and take the node on which most weight waits. That leaves small ones to hit the target."""
        load = [0] * len(self.heavy)
        for mask, weight in branch.waiting.items():
            while mask:
                bit = mask.bit_length() - 1
                load[bit] += weight
                mask ^= 1 << bit
                self.work += 1
        bit = load.index(max(load))
        rest = {mask: weight for mask, weight in branch.waiting.items() if not mask >> bit & 1}
        refused = _Branch(branch.taken, branch.weight, branch.ceiling - load[bit], rest)
        return refused, _taking(branch, self.needs[self.heavy[bit]])


def _taking(branch: _Branch, heavy: int) -> _Branch:
    waiting: dict[int, int] = {}
    others = ~heavy
    for mask, weight in branch.waiting.items():
        waiting[mask & others] = waiting.get(mask & others, 0) + weight
    return _Branch(branch.taken | heavy, branch.weight + waiting.pop(0, 0), branch.ceiling, waiting)


def _room(branch: _Branch, target: int) -> int:
    """How far the target lies inside the branch's range of weights. The more, the likelier a hit."""
    return min(target - branch.weight, branch.ceiling - target)
