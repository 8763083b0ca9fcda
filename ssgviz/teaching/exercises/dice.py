"""Random choices that are the same for a seed on every Python, on 32 or 64 bits, and in every release.

The `random` module promises that for `random()` alone, so these come from SHA-256. Changing anything here
changes students' instances, and their answer files would then be marked wrong.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, count
from typing import TypeVar

T = TypeVar("T")
Arc = tuple[int, int]


class Dice:
    """
    >>> dice = Dice("example")
    >>> dice.between(1, 6), dice.shuffled("abc")
    (1, ['c', 'a', 'b'])
    """

    def __init__(self, seed: str) -> None:
        self._bytes = _stream(seed.encode(errors="replace"))

    def between(self, least: int, most: int) -> int:
        """Return one of at most 256 numbers. They need not be exactly equally likely."""
        return least + next(self._bytes) % (most - least + 1)

    def choice(self, things: Sequence[T]) -> T:
        return things[next(self._bytes) % len(things)]

    def any_of(self, things: Sequence[T]) -> T:
        """As `choice`, among more than 256 things."""
        return things[(256 * next(self._bytes) + next(self._bytes)) % len(things)]

    def sample(self, things: Iterable[T], size: int) -> list[T]:
        rest = list(things)
        return [rest.pop(next(self._bytes) % len(rest)) for _ in range(size)]

    def shuffled(self, things: Sequence[T]) -> list[T]:
        return self.sample(things, len(things))

    def weights(self, size: int, most: int = 9) -> list[int]:
        return [self.between(1, most) for _ in range(size)]

    def dag(self, order: Sequence[int], more: int) -> list[Arc]:
        """Return the arcs of a connected DAG that point along `order`: a tree's, and `more` others.

        No arc skips more than three nodes of the order, which keeps the drawing clear.
        """
        tree = [(self.between(max(0, head - 4), head - 1), head) for head in range(1, len(order))]
        near = [arc for arc in combinations(range(len(order)), 2) if arc[1] - arc[0] <= 4 and arc not in tree]
        return [(order[tail], order[head]) for tail, head in tree + self.sample(near, more)]

    def back_arc(self, arcs: Sequence[Arc]) -> Arc:
        """Return an arc that closes a short cycle in this DAG."""
        tail, head = self.choice(arcs)
        return self.choice([end for start, end in arcs if start == head] or [head]), tail


def _stream(seed: bytes) -> Iterator[int]:
    for block in count():
        yield from hashlib.sha256(b"%d %b" % (block, seed)).digest()
