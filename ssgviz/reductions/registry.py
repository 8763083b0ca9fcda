"""The built-in decision problems, by name. Importing `problems` fills the table."""

from __future__ import annotations

from typing import TypeVar

from ssgviz.model.errors import InputError, quoted

P = TypeVar("P")

_BUILT_IN: dict[str, object] = {}


def register(name: str, problem: object) -> None:
    _BUILT_IN[name] = problem


def look_up(problem: object, kind: type[P]) -> P:
    """Return a built-in problem by its name, or a user's problem as it is."""
    found = _BUILT_IN.get(problem) if isinstance(problem, str) else problem
    if not isinstance(found, kind):
        raise InputError(
            f"there is no problem {quoted(problem)}; choose from {', '.join(_BUILT_IN)}, "
            "or pass a DecisionProblem of your own"
        )
    if _BUILT_IN.get(name := vars(found)["name"], found) is not found:
        raise InputError(f"{quoted(name)} is a built-in problem; give yours another name")
    return found
