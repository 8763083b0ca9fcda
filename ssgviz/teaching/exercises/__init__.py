"""Exercises: each is made from a seed, answered on its graph, checked, and explained.

To add one, write a subclass of `Exercise` and give it a row of EXERCISES. Students' answer files name only
an exercise's id and the makings of its seed, so an exercise that has been released must go on making the
same instances (tests/saved/exercises-*.json hold it to that). To change one, give it a new id, and retire
the old one.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from ssgviz.model.errors import InputError, quoted
from ssgviz.teaching.exercises import retired
from ssgviz.teaching.exercises.bad_case import BadCase
from ssgviz.teaching.exercises.beat_rule import BeatTheRule
from ssgviz.teaching.exercises.clique import CliqueAcross
from ssgviz.teaching.exercises.closure import StrongClosure, WeakClosure
from ssgviz.teaching.exercises.components import Components
from ssgviz.teaching.exercises.exercise import Exercise
from ssgviz.teaching.exercises.greedy import HeaviestSource, LightestSink
from ssgviz.teaching.exercises.kernel import Kernel
from ssgviz.teaching.exercises.maximal import CanStillJoin
from ssgviz.teaching.exercises.own_graph import OwnGraph
from ssgviz.teaching.exercises.repair import Repair
from ssgviz.teaching.exercises.tree_row import TreeRow

EXERCISES: dict[str, type[Exercise[Any]]] = {
    "strong-closure": StrongClosure,
    "weak-closure": WeakClosure,
    "components": Components,
    "kernel": Kernel,
    "maximal-2": CanStillJoin,
    "algorithm-1": HeaviestSource,
    "algorithm-2": LightestSink,
    "tree-row": TreeRow,
    "clique-2": CliqueAcross,
    "bad-case-2": BadCase,
    "beat-rule": BeatTheRule,
    "repair": Repair,
}
RETIRED: dict[str, type[Exercise[Any]]] = {
    "maximal": retired.IsItMaximal,
    "clique": retired.CliqueOnSixLetters,
    "bad-case": retired.AnyBadCase,
}
OWN = "own-"  # before an id: that exercise, on a lecturer's graph
ON_OWN_GRAPH = {OWN + name: kind for name, kind in EXERCISES.items() if kind.takes_own_graph}
_KNOWN = EXERCISES | RETIRED | ON_OWN_GRAPH
LAST_SEED = 999_999_999


class UnknownExercise(InputError):
    """A link or a file names an exercise that this release lacks."""


def kind_of(name: object) -> type[Exercise[Any]]:
    if not isinstance(name, str):
        raise InputError(f"there is no exercise {quoted(name)}")
    if name not in _KNOWN:
        raise UnknownExercise(f"there is no exercise {quoted(name)}; a newer ssgviz may have it")
    return _KNOWN[name]


def make(name: str, seed: int, own: OwnGraph | None = None) -> Exercise[Any]:
    """Return the instance of an exercise that this seed gives, on any machine and in any release.

    >>> exercise = make("kernel", 1)
    >>> exercise.is_right(exercise.solution()), exercise.is_right("z")
    (True, False)
    """
    kind = kind_of(name)
    if name not in ON_OWN_GRAPH:
        return kind(f"{name} {seed}")
    try:
        if own is None:
            raise InputError("the graph is missing")
        return kind(f"{name} {seed}", own)
    except InputError as error:
        raise InputError(f"“{kind.title}” cannot be set on this graph: {error}") from None


def title_of(name: str) -> str:
    return kind_of(name).title + ", on the lecturer’s graph" * (name in ON_OWN_GRAPH)


def suited_to(own: OwnGraph) -> list[str]:
    """Return the exercises that can be set on this graph."""
    suited = []
    for name in ON_OWN_GRAPH:
        with suppress(InputError):
            make(name, 1, own)
            suited.append(name)
    return suited
