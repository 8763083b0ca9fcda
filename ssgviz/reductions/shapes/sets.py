"""Families of sets. A solution is some of the sets, by name."""

from __future__ import annotations

import random
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from itertools import combinations, combinations_with_replacement, pairwise
from typing import Any, ClassVar

from ssgviz.formats.parsing.limits import check_counts
from ssgviz.model.errors import InputError, quoted, require
from ssgviz.reductions.question import Example, Extra, Fields, Question, portions
from ssgviz.reductions.shapes.shape import TextShape, letters

_SMALL_ELEMENTS = 3
_ALL = "elements"  # the name of the line that lists them
_WORD = re.compile(r"[^\s,{}]+")
_STATEMENT = re.compile(r"\s*([^\s:=()]+)\s*(?:\(\s*([0-9]{1,1000})\s*\))?\s*[:=](.*)")


def _family(sets: Iterable[Iterable[int]], elements: int) -> Fields:
    members = [[str(i + 1) for i in numbers] for numbers in sets]
    names = [name.upper() for name in letters(len(members))]
    named = dict(zip(names, members, strict=True))
    return {"vertices": names, "sets": named, "elements": [str(i + 1) for i in range(elements)]}


def _spelled(name: str) -> str:
    """Return a name without the marks that the notation uses."""
    return re.sub(r"[\s,{}:;=()#]", "_", name)


class Sets(TextShape):
    name, noun, nouns, link = "sets", "set", "sets", "element"
    legend: ClassVar[Sequence[str]] = ("chosen set", "covered element, or in the image")
    notation = "A: 1 2 3; B: 3 4"
    suffixes: ClassVar[Sequence[str]] = (".txt",)
    small_limit = f" and {_SMALL_ELEMENTS} elements"
    examples: ClassVar[Mapping[str, Example]] = {
        "four-sets": Example("Four sets", _family([(0, 1, 2), (1, 3), (2, 3), (3, 4)], 5), 2)
    }

    def checked(self, question: Question) -> Fields:
        """Without `vertices` or `elements`, those that `sets` names are taken."""
        require(question.sets, Mapping, "sets", 'a dict, such as {"A": [1, 2]}')
        given = {str(name): tuple(dict.fromkeys(map(str, held))) for name, held in question.sets.items()}
        sets = dict.fromkeys(question.vertices, ()) | given
        held = (element for members in sets.values() for element in members)
        elements = tuple(dict.fromkeys([*map(str, question.elements), *held]))
        if both := sets.keys() & elements:
            raise InputError(f"{quoted(min(both))} names both a set and an element")
        return {"vertices": tuple(sets), "sets": sets, "elements": elements}

    def assembled(self, links: Sequence[tuple[str, str]], groups: Mapping[str, Sequence[Any]]) -> Fields:
        sets: dict[str, list[str]] = {}
        for element, holders in groups.items():
            for name in holders:
                sets.setdefault(name, []).append(element)
        return {"sets": sets, "elements": tuple(groups)}

    def described(self, question: Question) -> list[str]:
        return [self.typed(question)]

    def link_count(self, question: Question) -> int:
        return len(question.elements)

    def data(self, question: Question) -> Fields:
        return {"vertices": question.vertices, "sets": question.sets, "elements": question.elements}

    def parse(self, text: str) -> Fields:
        sets: dict[str, list[str]] = {}
        weights = {}
        for number, line in enumerate(text.split("\n"), 1):
            for statement in filter(str.strip, line.partition("#")[0].split(";")):
                found = _STATEMENT.fullmatch(statement)
                if not found or re.search("[:=]", found[3]):
                    raise InputError(
                        f"line {number}: {quoted(statement.strip())} is no set, such as A: 1 2 3"
                    )
                if found[1] in sets:
                    raise InputError(f"line {number}: {quoted(found[1])} is given twice")
                sets[found[1]], weights[found[1]] = _WORD.findall(found[3]), int(found[2] or 1)
                check_counts(nodes=len(sets))
        check_counts(arcs=sum(map(len, sets.values())))
        elements = sets.pop(_ALL, [])
        if not sets:
            raise InputError(f"there is no set; write them like {self.notation}")
        return {"vertices": list(sets), "sets": sets, "elements": elements, "weights": weights}

    def typed(self, question: Question) -> str:
        lines = []
        if set(question.elements).difference(*question.sets.values()):
            lines.append(f"{_ALL}: {' '.join(map(_spelled, question.elements))}")
        for name, members in question.sets.items():
            weight = f" ({question.weights[name]})" if question.definition.weighted else ""
            lines.append(f"{_spelled(name)}{weight}: {' '.join(map(_spelled, members))}".strip())
        return "; ".join(lines)

    def write(self, question: Question, suffix: str, title: str, description: str) -> bytes:
        comments = [f"# {' '.join(comment.split())}" for comment in (title, description) if comment]
        return "\n".join([*comments, *self.typed(question).split("; "), ""]).encode()

    def small_sizes(self, weighted: bool) -> range:
        return range(1, 3 if weighted else 5)

    def every(self, n: int) -> Iterable[Fields]:
        for m in range(1, _SMALL_ELEMENTS + 1):
            subsets = [subset for size in range(m + 1) for subset in combinations(range(m), size)]
            yield from (_family(sets, m) for sets in combinations_with_replacement(subsets, n))

    def lopsided(self, n: int) -> Iterable[Fields]:
        everything = range(n)
        families: list[Iterable[Iterable[int]]] = [
            [[i] for i in everything],
            [everything] * n,
            [everything, *([i] for i in everything[1:])],
            [range(i + 1) for i in everything],  # nested
            [(0, i) for i in everything],  # one element in every set
            pairwise([*everything, 0]),
        ]
        return (_family(sets, n) for sets in families)

    def at_random(self, n: int, rng: random.Random) -> Fields:
        """In most, every element is in some set."""
        m, density = rng.randint(max(1, n // 2), 2 * n), rng.choice([1 / n, 0.2, 0.4])
        sets = [{i for i in range(m) if rng.random() < density} for _ in range(n)]
        for i in range(m) if rng.random() < 0.9 else ():
            rng.choice(sets).add(i)
        return _family(map(sorted, sets), m)

    def without(self, question: Question, gone: Set[str]) -> Fields:
        sets = {name: members for name, members in question.sets.items() if name not in gone}
        return {"vertices": list(sets), "sets": sets}

    def thinned(self, question: Question) -> Iterator[Fields]:
        sets = question.sets
        for gone in portions(question.elements):
            if elements := [element for element in question.elements if element not in gone]:
                rests = {name: [e for e in members if e not in gone] for name, members in sets.items()}
                yield {"sets": rests, "elements": elements}
        for name, element in self.lines(question):
            yield {"sets": {**sets, name: [other for other in sets[name] if other != element]}}

    def extras(self, question: Question) -> dict[str, Extra]:
        return {element: Extra("element", element) for element in question.elements}

    def lines(self, question: Question) -> Sequence[tuple[str, str]]:
        return [(name, element) for name, members in question.sets.items() for element in members]

    def lit_by(self, question: Question, chosen: Set[str]) -> list[str]:
        return [element for name in chosen for element in question.sets[name]]
