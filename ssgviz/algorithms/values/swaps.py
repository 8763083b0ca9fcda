"""A set of a given weight that is only a few single nodes away from an earlier one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection

from ssgviz.algorithms.closure import forced, reach
from ssgviz.algorithms.task import Stop, Task

_MOST_MOVES, _MOVES_OF_A_WEIGHT, _MOST_SUMS = 120, 6, 3_000


def swapped(task: Task, last: Collection[int], weight: int, stop: Stop) -> list[int] | None:
    """Return a valid set of exactly this weight, made by dropping and adding few nodes, if one is found.

    This is a subset sum over the nodes that can go, or come, alone. A bound from a relaxation is of no
    help there, since every share of a node fills the budget equally well.
    """
    graph, strong = task.graph, task.problem.strong
    barred = set(reach(graph.pred, task.banned))
    kept = [v for v in last if v not in barred] if strong else list(set(last) - task.banned)
    start = set(forced(graph, strong, [*task.pinned, *kept]))
    going = {v for v in start - task.pinned if start.isdisjoint(graph.pred[v])}
    staying = start - going
    coming = [
        v
        for v in range(len(graph))
        if v not in start and v not in barred and staying.issuperset(graph.succ[v])
    ]
    fewest: dict[int, tuple[int, ...]] = {graph.weigh(start): ()}
    tried = Counter[int]()
    for v in sorted([*going, *coming]):
        change = -graph.weights[v] if v in start else graph.weights[v]
        if tried[change] == _MOVES_OF_A_WEIGHT or tried.total() == _MOST_MOVES:
            continue
        if stop():
            return None
        tried[change] += 1
        for total, moves in list(fewest.items()):
            if (known := fewest.get(total + change)) is None:
                better = len(fewest) < _MOST_SUMS or total + change == weight
            else:
                better = len(moves) + 1 < len(known)
            if better:
                fewest[total + change] = (*moves, v)
    if weight not in fewest:
        return None
    nodes = forced(graph, strong, start.symmetric_difference(fewest[weight]))
    return nodes if graph.weigh(nodes) == weight and task.banned.isdisjoint(nodes) else None
