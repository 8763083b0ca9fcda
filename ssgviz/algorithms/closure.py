"""What a set of nodes forces, under each rule."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TypeAlias

from ssgviz.model.digraph import Digraph

# If all premises are in a set, the conclusion must be. With no conclusion, they cannot all be in.
Implication: TypeAlias = tuple[Sequence[int], int | None]


def implications(graph: Digraph, strong: bool) -> Iterator[Implication]:
    """Yield what makes a set closed: one for each arc (strong rule), or for each head (weak rule)."""
    if strong:
        return (((tail,), head) for tail, head in graph.arcs())
    return ((tails, head) for head, tails in enumerate(graph.pred) if tails)


def reach(neighbours: Sequence[Sequence[int]], start: Iterable[int], skip: Collection[int] = ()) -> list[int]:
    """Return `start` and all that it reaches without entering `skip`, nearest first.

    With `graph.succ` these are the descendants; with `graph.pred`, the ascendants.
    """
    found = [v for v in dict.fromkeys(start) if v not in skip]
    seen = set(found)
    for v in found:
        for u in neighbours[v]:
            if u not in seen and u not in skip:
                seen.add(u)
                found.append(u)
    return found


def forced(graph: Digraph, strong: bool, start: Iterable[int], closed: Collection[int] = ()) -> list[int]:
    """Return the nodes that join the set `closed` when `start` does, each after those that force it."""
    if strong:
        return reach(graph.succ, start, closed)
    found = [v for v in dict.fromkeys(start) if v not in closed]
    seen = set(found)
    missing: dict[int, int] = {}
    for v in found:
        for head in graph.succ[v]:
            if head in seen or head in closed:
                continue
            if head not in missing:
                missing[head] = len([u for u in graph.pred[head] if u not in closed])
            missing[head] -= 1
            if not missing[head]:
                seen.add(head)
                found.append(head)
    return found
