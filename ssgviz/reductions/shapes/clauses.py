"""Formulas in conjunctive normal form. A solution is the set of the variables that are true."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from itertools import combinations, pairwise, product
from typing import Any, ClassVar

from ssgviz.model.errors import InputError, quoted
from ssgviz.reductions.question import Example, Extra, Fields, Question, portions
from ssgviz.reductions.shapes import cnf
from ssgviz.reductions.shapes.cnf import Literal
from ssgviz.reductions.shapes.shape import TextShape

_SMALL_CLAUSES = 3


def occurrence(clause: str, literal: Literal) -> str:
    """Return the id of a literal as it is drawn in one clause."""
    return f"{clause}:{literal}"


def _formula(n: int, clauses: Iterable[Iterable[int]]) -> Fields:
    """Return a formula on n variables. As in DIMACS, 2 is the second variable and −2 its negation."""
    names = list("xyz"[:n]) if n <= 3 else [f"x{i + 1}" for i in range(n)]
    return {"vertices": names, "clauses": [[Literal(names[abs(i) - 1], i > 0) for i in c] for c in clauses]}


def _all_signs(variables: Iterable[int]) -> list[tuple[int, ...]]:
    return list(product(*((i, -i) for i in variables)))


class Clauses(TextShape):
    name, noun, nouns, link = "clauses", "variable", "variables", "clause"
    solution = "an assignment"
    legend: ClassVar[Sequence[str]] = ("true variable", "true literal, or in the image")
    notation = "(x | !y | z) & (!x | y) & (y | !z)"
    suffixes: ClassVar[Sequence[str]] = (".cnf",)
    small_limit = f" and {_SMALL_CLAUSES} clauses"
    examples: ClassVar[Mapping[str, Example]] = {
        "three-clauses": Example("Three clauses", _formula(3, [(1, 2), (-1, 3), (-2, -3)]), 2),
        "four-clauses": Example(
            "Four clauses", _formula(3, [(1, 2, 3), (-1, -2, 3), (1, -2, -3), (-1, 2, -3)]), 2
        ),
        "unsatisfiable": Example("Unsatisfiable", _formula(2, _all_signs([1, 2])), 1),
    }

    def __init__(self, longest: float = math.inf) -> None:
        self.longest = longest

    def checked(self, question: Question) -> Fields:
        """Clauses in a plain list are named C1, C2 and so on. Without `vertices`, those in use are taken."""
        given: Any = question.clauses
        if isinstance(given, str) or not isinstance(given, Iterable):
            raise InputError(f'clauses must be lists of literals, such as [["x", "-y"]], not {quoted(given)}')
        named = (
            given.items() if isinstance(given, Mapping) else ((f"C{i}", c) for i, c in enumerate(given, 1))
        )
        clauses = {str(name): tuple(dict.fromkeys(map(cnf.literal_of, clause))) for name, clause in named}
        used = dict.fromkeys(variable for clause in clauses.values() for variable, _ in clause)
        variables = question.vertices or tuple(used)
        if unknown := used.keys() - variables:
            raise InputError(f"a clause holds {quoted(min(unknown))}, which is no variable")
        if both := clauses.keys() & variables:
            raise InputError(f"{quoted(min(both))} names both a variable and a clause; rename the variable")
        for name, clause in clauses.items():
            cnf.check_length(clause, self.longest, f"clause {name}")
        return {"vertices": variables, "clauses": clauses}

    def assembled(self, links: Sequence[tuple[str, str]], groups: Mapping[str, Sequence[Any]]) -> Fields:
        return {"clauses": groups}

    def described(self, question: Question) -> list[str]:
        return [*super().described(question), self.typed(question) or "no clauses"]

    def spelled(self, question: Question, chosen: Sequence[str], name: Callable[[str], str]) -> list[str]:
        """An assignment is written as the literals that it makes true."""
        true = set(chosen)
        return [str(Literal(name(v), v in true)) for v in question.variables]

    def link_count(self, question: Question) -> int:
        return len(question.clauses)

    def data(self, question: Question) -> Fields:
        return {"vertices": question.vertices, "clauses": question.clauses}

    def parse(self, text: str) -> Fields:
        variables, clauses = cnf.parse(text, self.longest)
        return {"vertices": variables, "clauses": clauses}

    def typed(self, question: Question) -> str:
        return " ∧ ".join(f"({' ∨ '.join(map(str, clause))})" for clause in question.clauses.values())

    def write(self, question: Question, suffix: str, title: str, description: str) -> bytes:
        return cnf.dimacs(question.vertices, list(question.clauses.values()), [title, description]).encode()

    def small_sizes(self, weighted: bool) -> range:
        return range(1, 3 if weighted else 4)

    def every(self, n: int) -> Iterable[Fields]:
        subsets = (subset for size in range(1, n + 1) for subset in combinations(range(1, n + 1), size))
        possible = [clause for subset in subsets for clause in _all_signs(subset)]
        counts = range(1, _SMALL_CLAUSES + 1)
        return (_formula(n, clauses) for count in counts for clauses in combinations(possible, count))

    def lopsided(self, n: int) -> Iterable[Fields]:
        variables = range(1, n + 1)
        implications = [(1,), *((-i, j) for i, j in pairwise(variables))]
        full = _all_signs(variables[:3])
        families: list[Iterable[Iterable[int]]] = [
            [(i,) for i in variables],
            implications,
            [*implications, (-n,)],
            [(1, -i, j) for i, j in pairwise(variables)],  # one variable in every clause
            full,
            full[1:],
            [*full[1:], *((i, -i) for i in variables[3:])],
        ]
        return (_formula(n, clauses) for clauses in families)

    def at_random(self, n: int, rng: random.Random) -> Fields:
        """Short clauses make some unsatisfiable without making them long."""
        lengths = rng.choice([[3], [2, 3], [1, 2, 3], [1, 2, 2, int(min(self.longest, 5))]])
        clauses = [
            [rng.choice([i, -i]) for i in rng.sample(range(1, n + 1), min(n, rng.choice(lengths)))]
            for _ in range(rng.randint(max(1, n // 2), 3 * n))
        ]
        return _formula(n, clauses)

    def without(self, question: Question, gone: Set[str]) -> Fields:
        """A clause that has lost all its literals goes too."""
        rests = ([lit for lit in clause if lit.variable not in gone] for clause in question.clauses.values())
        return super().without(question, gone) | {"clauses": list(filter(None, rests))}

    def thinned(self, question: Question) -> Iterator[Fields]:
        clauses = question.clauses
        for gone in portions(list(clauses)):
            if len(gone) < len(clauses):
                yield {"clauses": [clause for name, clause in clauses.items() if name not in gone]}
        for name, clause in clauses.items():
            for rest in combinations(clause, len(clause) - 1) if len(clause) > 1 else ():
                yield {"clauses": {**clauses, name: rest}}

    def extras(self, question: Question) -> dict[str, Extra]:
        parts = {}
        for name, clause in question.clauses.items():
            parts[name] = Extra("clause", name)
            for literal in clause:
                label = "¬" * (not literal.positive) + question.label(literal.variable)
                parts[occurrence(name, literal)] = Extra("literal", label, name, literal.variable)
        return parts

    def lines(self, question: Question) -> Sequence[tuple[str, str]]:
        rows = ([name, *(occurrence(name, lit) for lit in c)] for name, c in question.clauses.items())
        return [pair for row in rows for pair in pairwise(row)]

    def lit_by(self, question: Question, chosen: Set[str]) -> list[str]:
        clauses = question.clauses.items()
        return [occurrence(name, lit) for name, clause in clauses for lit in clause if lit.holds(chosen)]

    def part_named(self, origin: Any) -> Any:
        match origin:
            case Literal():
                return origin.variable
            case (str() as clause, Literal() as literal):
                return occurrence(clause, literal)
        return origin
