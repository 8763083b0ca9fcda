"""For each node outside a set, what adding it would bring along. All are computed together."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ssgviz.algorithms.closure import forced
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
        groups = ((v, forced(graph, strong, [v], inside)) for v in outside)
        return {v: [sum(measure[u] for u in group) for measure in measures] for v, group in groups}
    components, place = condense(graph), {v: at for at, v in enumerate(outside)}
    reached = [0] * len(components.members)
    for component in components.sinks_first:
        reached[component] = sum(1 << place[v] for v in components.members[component] if v in place)
        for head in components.dag.succ[component]:
            reached[component] |= reached[head]
    planes = [_bit_planes([measure[v] for v in outside]) for measure in measures]
    return {v: [_total(reached[components.component_of[v]], each) for each in planes] for v in outside}


def _bit_planes(numbers: list[int]) -> list[int]:
    """Return for each binary digit the set of places whose number has it."""
    return [
        int("".join("01"[number >> digit & 1] for number in reversed(numbers)), 2)
        for digit in range(max(numbers, default=0).bit_length())
    ]


def _total(places: int, planes: list[int]) -> int:
    return sum((places & plane).bit_count() << digit for digit, plane in enumerate(planes))
