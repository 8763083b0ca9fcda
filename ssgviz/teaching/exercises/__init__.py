"""Exercises: each is made from a seed, answered on its graph, checked, and explained.

To add one, write a subclass of `Exercise` and give it a row of EXERCISES. Students' answer files name only
an exercise's id and the makings of its seed, so an exercise that has been released must go on making the
same instances (tests/saved/exercises-1.json holds it to that). To change one, give it a new id.
"""

from __future__ import annotations

from typing import Any

from ssgviz.model.errors import InputError, quoted
from ssgviz.teaching.exercises.bad_case import BadCase
from ssgviz.teaching.exercises.clique import CliqueAcross
from ssgviz.teaching.exercises.closure import StrongClosure, WeakClosure
from ssgviz.teaching.exercises.components import Components
from ssgviz.teaching.exercises.exercise import Exercise
from ssgviz.teaching.exercises.greedy import HeaviestSource, LightestSink
from ssgviz.teaching.exercises.kernel import Kernel
from ssgviz.teaching.exercises.maximal import IsItMaximal
from ssgviz.teaching.exercises.tree_row import TreeRow

EXERCISES: dict[str, type[Exercise[Any]]] = {
    "strong-closure": StrongClosure,
    "weak-closure": WeakClosure,
    "components": Components,
    "kernel": Kernel,
    "maximal": IsItMaximal,
    "algorithm-1": HeaviestSource,
    "algorithm-2": LightestSink,
    "tree-row": TreeRow,
    "clique": CliqueAcross,
    "bad-case": BadCase,
}
LAST_SEED = 999_999_999


class UnknownExercise(InputError):
    """A link or a file names an exercise that this release lacks."""


def kind_of(name: object) -> type[Exercise[Any]]:
    if not isinstance(name, str):
        raise InputError(f"there is no exercise {quoted(name)}")
    if name not in EXERCISES:
        raise UnknownExercise(f"there is no exercise {quoted(name)}; a newer ssgviz may have it")
    return EXERCISES[name]


def make(name: str, seed: int) -> Exercise[Any]:
    """Return the instance of an exercise that this seed gives, on any machine and in any release.

    >>> exercise = make("kernel", 1)
    >>> exercise.is_right(exercise.solution()), exercise.is_right("z")
    (True, False)
    """
    return kind_of(name)(f"{name} {seed}")
