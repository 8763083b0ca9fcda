"""Once enough nodes are decided, the free ones fall into parts that do not constrain each other.

Each part's closed sets can then be listed alone, and what remains is to choose one from each list with the
right total weight (`sums.py`). Branch and bound ends its branches that way, and the random greedy uses it to
turn a near miss into an exact hit.

Both rules are read here as implications, as in `closure.py`.
"""

from __future__ import annotations

import heapq
import random
from collections.abc import Collection, Iterable, Sequence

from ssgviz.algorithms.growth import FREE, IN, OUT
from ssgviz.algorithms.task import Task


def _open_implications(task: Task, state: bytearray, v: int) -> list[tuple[Sequence[int], int]]:
    """Return the implications that name the free node v, less those that the decided nodes satisfy."""
    succ, pred = task.graph.succ, task.graph.pred
    if task.problem.strong:
        below: list[tuple[Sequence[int], int]] = [((v,), head) for head in succ[v] if state[head] != IN]
        return below + [((tail,), v) for tail in pred[v] if state[tail] != OUT]
    heads = (head for head in (v, *succ[v]) if state[head] != IN and pred[head])
    return [(pred[head], head) for head in heads if OUT not in map(state.__getitem__, pred[head])]


class Parts:
    """The free nodes, split into parts. `free` must list them sinks first.

    A set of free nodes is written as one number: its weight, shifted up, and below that a bit for each
    node. Such numbers compare by weight, and adding those of different parts unites their sets.
    """

    def __init__(self, task: Task, state: bytearray, free: Sequence[int]) -> None:
        self._task, self._free = task, free
        self.implications = {v: _open_implications(task, state, v) for v in free}
        part_of: dict[int, int] = {}
        for start in free:
            if start in part_of:
                continue
            part_of[start], found = start, [start]
            for v in found:
                for premises, conclusion in self.implications[v]:
                    for u in (conclusion, *premises):
                        if u not in part_of and state[u] == FREE:
                            part_of[u] = start
                            found.append(u)
        members: dict[int, list[int]] = {}
        # In this order few sets are listed that a later node rules out.
        for v in free if task.problem.strong else reversed(free):
            members.setdefault(part_of[v], []).append(v)
        self.members = list(members.values())

    def lightest(self, weight: int) -> int:
        """Return the least number that a set of this weight can have."""
        return weight << len(self._free)

    def nodes(self, number: int) -> list[int]:
        return [v for place, v in enumerate(self._free) if number >> place & 1]

    def closed_sets(self, room: int, most: int) -> list[list[int]] | None:
        """Return each part's closed sets that weigh at most `room`, or None if a part has over `most`."""
        bit = {v: 1 << place for place, v in enumerate(self._free)}
        lists = []
        for part in self.members:
            sets, seen = [0], 0
            for v in part:
                seen |= bit[v]
                step = self.lightest(self._task.graph.weights[v]) + bit[v]
                limit = self.lightest(room + 1) - step
                sets += [number + step for number in sets if number < limit]
                for premises, conclusion in self.implications[v]:
                    broken = sum(bit.get(u, 0) for u in premises)
                    named = broken | bit.get(conclusion, 0)
                    if named & seen == named:
                        sets = [number for number in sets if number & named != broken]
                if len(sets) > most:
                    return None
            lists.append(sets)
        return lists


def loosen(
    task: Task,
    inside: Iterable[int],
    fixed: Collection[int],
    most: int,
    largest_part: int,
    rng: random.Random,
) -> bytearray:
    """Return the states of a closed set's nodes, with up to `most` nodes along its border set free.

    No part gets more than `largest_part` nodes. Nodes with few arcs go first, since they tie few others
    together. Those inside and outside take turns, so that the set's weight stays a typical one.
    """
    graph, n = task.graph, len(task.graph)
    state = bytearray([OUT]) * n
    for v in inside:
        state[v] = IN
    queues: dict[int, list[tuple[float, int]]] = {IN: [], OUT: []}
    freed_weight = {IN: 0, OUT: 0}
    part_of: dict[int, list[int]] = {}

    def consider(nodes: Iterable[int]) -> None:
        for v in nodes:
            if state[v] != FREE and v not in fixed:
                heapq.heappush(
                    queues[state[v]], (len(graph.succ[v]) + len(graph.pred[v]) + 2 * rng.random(), v)
                )

    consider(rng.sample(range(n), min(n, 4 * most)))
    while len(part_of) < most and (sides := [side for side in queues if queues[side]]):
        side = min(sides, key=freed_weight.__getitem__)
        v = heapq.heappop(queues[side])[1]
        if state[v] == FREE:
            continue
        state[v] = FREE
        ties = [
            [u for u in (conclusion, *premises) if u != v and state[u] == FREE]
            for premises, conclusion in _open_implications(task, state, v)
        ]
        part = list({v}.union(*(part_of[u] for tied in ties for u in tied)))
        # An implication with no other free node would hold v where it is.
        if not all(ties) or len(part) > largest_part:
            state[v] = side
            continue
        part_of.update(dict.fromkeys(part, part))
        freed_weight[side] += graph.weights[v]
        consider(graph.succ[v] + graph.pred[v])
    return state
