"""Lists of positive numbers, and how one is read."""

from __future__ import annotations

import random
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations_with_replacement, islice
from typing import ClassVar

from ssgviz.formats.parsing.limits import MAX_NODES, check_counts
from ssgviz.model.errors import InputError, quoted
from ssgviz.reductions.arithmetic import whole
from ssgviz.reductions.question import Example, Fields, Question, Shape
from ssgviz.reductions.shapes.shape import letters

_ITEM = re.compile(r'[^\s,;"\[\]]+')
_NUMBER = re.compile(r"[-+]?[0-9][-+0-9.eE]*")
_SAMPLE = 2000  # characters

# A comma or a space may divide two numbers, or stand inside one. For each: a pattern for a run of items
# joined by it, the mark itself, and a pattern for a single number that holds it.
_DOUBTS = (
    (rf"{_ITEM.pattern}(?:,{_ITEM.pattern})*", ",", r"[0-9]+,[0-9]+|[0-9]{1,3}(?:,[0-9]{3})+"),
    (rf"{_ITEM.pattern}(?:[ \xa0\u202f]{_ITEM.pattern})*", r"\s", r"[0-9]{1,3}(?:\s[0-9]{3})+"),
)


def _items(sizes: Sequence[int]) -> Fields:
    ids = letters(len(sizes))
    return {"vertices": ids, "weights": dict(zip(ids, sizes, strict=True))}


class Numbers(Shape):
    name, noun, nouns = "numbers", "item", "items"
    always_weighted, least_weight = True, 1
    notation = "3, 5, 8"
    small_weights = range(1, 6)
    examples: ClassVar[Mapping[str, Example]] = {
        "five-numbers": Example("Five numbers", _items([3, 5, 6, 8, 11]) | {"budget": 17}, 15),
        "six-numbers": Example("Six numbers", _items([2, 3, 4, 6, 7, 10]) | {"budget": 16}, 13),
    }

    def parse(self, text: str) -> Fields | None:
        sizes = parse_numbers(text)
        return None if sizes is None else _items(sizes)

    def typed(self, question: Question) -> str:
        return ", ".join(map(str, question.weights.values()))

    def small_sizes(self, weighted: bool) -> range:
        return range(1, 5)

    def every(self, n: int) -> Iterable[Fields]:
        return [{"vertices": letters(n)}]

    def every_weighting(self, n: int) -> Iterable[Sequence[int]]:
        return combinations_with_replacement(self.small_weights, n)

    def lopsided(self, n: int) -> Iterable[Fields]:
        return self.every(n)

    def at_random(self, n: int, rng: random.Random) -> Fields:
        return {"vertices": letters(n)}


def parse_numbers(text: str) -> list[int] | None:
    """Return None if the text is no list of numbers.

    >>> parse_numbers("3, 5 8")
    [3, 5, 8]
    """
    if not _is_meant_as_list(text[:_SAMPLE].strip()):
        return None
    sizes = [item[0] for item in islice(_ITEM.finditer(text), MAX_NODES + 1)]
    check_counts(nodes=len(sizes))
    _refuse_doubtful_marks(text)
    return [whole(size, f"number {place} of the list", 1) for place, size in enumerate(sizes, 1)]


def _is_meant_as_list(start: str) -> bool:
    """A list with a slip counts, so that the slip is named. A header or an arc makes it a graph's file."""
    numeric = [bool(_NUMBER.fullmatch(item)) for item in _ITEM.findall(start)]
    if 2 * sum(numeric) <= len(numeric) or "->" in start or "{" in start:
        return False
    return numeric[0] or "\n" not in start or start.startswith("[")


def _refuse_doubtful_marks(text: str) -> None:
    """Where something else parts the numbers, a comma or a space between digits may belong to one."""
    for piece, mark, one_number in _DOUBTS:
        pieces = re.findall(piece, text)
        marked = [piece for piece in pieces if re.search(mark, piece)]
        if len(pieces) > 1 and marked and all(re.fullmatch(one_number, piece) for piece in marked):
            raise InputError(
                f"item {pieces.index(marked[0]) + 1} of the list, {quoted(marked[0])}, could be one number "
                "or several: write numbers with digits alone, and a comma and a space between them"
            )
