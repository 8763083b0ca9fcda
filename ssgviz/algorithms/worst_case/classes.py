"""The classes of graphs that a hunt keeps to. A graph is `heads`: for each node, a bit mask of its arcs."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import combinations, permutations
from typing import NamedTuple, TypeAlias

Heads: TypeAlias = tuple[int, ...]
Arcs: TypeAlias = Iterable[tuple[int, int]]
_SPARSEST, _DENSEST = 0.05, 0.35  # the share of pairs that have an arc


def heads_of(n: int, arcs: Arcs) -> Heads:
    heads = [0] * n
    for tail, head in arcs:
        heads[tail] |= (tail != head) << head
    return tuple(heads)


def arcs_of(heads: Heads) -> list[tuple[int, int]]:
    return [(v, u) for v, mask in enumerate(heads) for u in range(mask.bit_length()) if mask >> u & 1]


@lru_cache(maxsize=256)
def tails_of(heads: Heads) -> Heads:
    return heads_of(len(heads), (arc[::-1] for arc in arcs_of(heads)))


@lru_cache(maxsize=256)
def reached(heads: Heads) -> Heads:
    """Return, for each node, the nodes at the ends of its paths of one arc or more (Warshall's algorithm)."""
    masks = list(heads)
    for v in range(len(masks)):
        if via := masks[v]:
            masks = [mask | via if mask >> v & 1 else mask for mask in masks]
    return tuple(masks)


def acyclic(heads: Heads) -> bool:
    return not any(mask >> v & 1 for v, mask in enumerate(reached(heads)))


def _neighbours(heads: Heads) -> Heads:
    return tuple(map(int.__or__, heads, tails_of(heads)))


def _connected(heads: Heads) -> bool:
    return (reached(_neighbours(heads))[0] | 1).bit_count() == len(heads)


def _tree(heads: Heads) -> bool:
    return sum(map(int.bit_count, heads)) == len(heads) - 1 and _connected(heads)


def _at_most(most: int, masks: Heads) -> bool:
    return max(map(int.bit_count, masks)) <= most


def _tournament(heads: Heads) -> bool:
    one_way = not any(map(int.__and__, heads, tails_of(heads)))
    return one_way and 2 * sum(map(int.bit_count, heads)) == len(heads) * (len(heads) - 1)


def _some(pairs: Arcs, rng: random.Random) -> Arcs:
    density = rng.uniform(_SPARSEST, _DENSEST)
    return [pair for pair in pairs if rng.random() < density]


def _either_way(pairs: Arcs, rng: random.Random) -> Arcs:
    kept = rng.choice((0, 0.5, 0.5, 1))  # arcs that all point one way leave many nodes free of each other
    return [(u, v) if rng.random() < kept else (v, u) for u, v in pairs]


def _to_parents(n: int, rng: random.Random) -> Arcs:
    """Return a tree whose arcs point at its root. The fewer nodes can be parents, the more it is a star."""
    parents = rng.choice((1, 1, 2, n))
    return [(v, rng.randrange(min(v, parents))) for v in range(1, n)]


def _dag(n: int, rng: random.Random) -> Arcs:
    return _some(combinations(reversed(range(n)), 2), rng)


class GraphClass(NamedTuple):
    """`holds` says whether a graph is a member, and `sample` gives the arcs of a random one on n nodes."""

    plural: str
    holds: Callable[[Heads], bool]
    sample: Callable[[int, random.Random], Arcs]


CLASSES = {
    "dag": GraphClass("DAGs", acyclic, _dag),
    "digraph": GraphClass(
        "all digraphs", lambda _: True, lambda n, rng: _some(permutations(range(n), 2), rng)
    ),
    "connected": GraphClass(
        "connected DAGs",
        lambda heads: acyclic(heads) and _connected(heads),
        lambda n, rng: [*_to_parents(n, rng), *_dag(n, rng)],
    ),
    "tree": GraphClass("oriented trees", _tree, lambda n, rng: _either_way(_to_parents(n, rng), rng)),
    "in-rooted": GraphClass(
        "in-rooted trees",
        lambda heads: _tree(heads) and _at_most(1, tails_of(heads)),
        lambda n, rng: [(parent, v) for v, parent in _to_parents(n, rng)],
    ),
    "out-rooted": GraphClass(
        "out-rooted trees", lambda heads: _at_most(1, heads) and _tree(heads), _to_parents
    ),
    "path": GraphClass(
        "oriented paths",
        lambda heads: _tree(heads) and _at_most(2, _neighbours(heads)),
        lambda n, rng: _either_way([(v, v - 1) for v in range(1, n)], rng),
    ),
    "tournament": GraphClass(
        "tournaments", _tournament, lambda n, rng: _either_way(combinations(range(n), 2), rng)
    ),
}
