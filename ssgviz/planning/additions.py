"""For each node outside a set, what adding it would bring along. All are computed together."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from ssgviz.algorithms.condensation import condense
from ssgviz.model.digraph import Digraph

MOST_OUTSIDE = 30_000  # the bit sets below take memory by the square of this


def additions(
    graph: Digraph, strong: bool, inside: Collection[int], measures: Sequence[Sequence[int]]
) -> dict[int, list[int]]:
    """Return for each node outside the closed set the total of each measure, over all that it would add.

    Past `MOST_OUTSIDE` such nodes, the result is empty.

    >>> additions(Digraph.of([1, 2, 4], [(0, 1), (1, 2)]), True, {2}, [[1, 2, 4], [1, 1, 1]])
    {0: [3, 2], 1: [2, 1]}
    """
    outside = [v for v in range(len(graph)) if v not in inside]
    if len(outside) > MOST_OUTSIDE:
        return {}
    if not strong:
        return _under_weak_rule(graph, outside, measures)
    components, place = condense(graph), {v: at for at, v in enumerate(outside)}
    reached = [0] * len(components.members)
    for component in components.sinks_first:
        reached[component] = sum(1 << place[v] for v in components.members[component] if v in place)
        for head in components.dag.succ[component]:
            reached[component] |= reached[head]
    planes = [_bit_planes([measure[v] for v in outside]) for measure in measures]
    return {v: [_total(reached[components.component_of[v]], each) for each in planes] for v in outside}


@dataclass
class _Closure:
    """`fed` counts, for each node that these point at, its predecessors among them."""

    totals: list[int]
    nodes: set[int] = field(default_factory=set)
    fed: dict[int, int] = field(default_factory=dict)


def _under_weak_rule(
    graph: Digraph, outside: list[int], measures: Sequence[Sequence[int]]
) -> dict[int, list[int]]:
    """If v forces u, it forces all that u does. So v takes over u's closure where that saves walking it."""
    is_outside = set(outside)
    missing = {v: len(is_outside.intersection(graph.pred[v])) for v in outside}
    totals, spare = {}, dict[int, _Closure]()
    for v in _successors_first(graph, outside):
        closure, waiting = _Closure([0] * len(measures)), [v]
        while waiting:
            if (u := waiting.pop()) in closure.nodes:
                continue
            if (known := spare.pop(u, None)) and len(known.nodes) > len(closure.nodes):
                waiting += closure.nodes
                closure = known
                continue
            closure.nodes.add(u)
            closure.totals = [total + each[u] for total, each in zip(closure.totals, measures, strict=True)]
            for head in graph.succ[u]:
                closure.fed[head] = closure.fed.get(head, 0) + 1
                if closure.fed[head] == missing.get(head):
                    waiting.append(head)
        totals[v], spare[v] = closure.totals, closure
    return totals


def _successors_first(graph: Digraph, nodes: list[int]) -> Iterator[int]:
    """Yield the nodes in the postorder of a depth-first search among them."""
    unseen, path = set(nodes), [(-1, iter(nodes))]
    while True:
        if (head := next(filter(unseen.__contains__, path[-1][1]), None)) is not None:
            unseen.remove(head)
            path.append((head, iter(graph.succ[head])))
        elif len(path) > 1:
            yield path.pop()[0]
        else:
            return


def _bit_planes(numbers: list[int]) -> list[int]:
    """Return for each binary digit the set of places whose number has it."""
    return [
        int("".join("01"[number >> digit & 1] for number in reversed(numbers)), 2)
        for digit in range(max(numbers, default=0).bit_length())
    ]


def _total(places: int, planes: list[int]) -> int:
    return sum((places & plane).bit_count() << digit for digit, plane in enumerate(planes))
