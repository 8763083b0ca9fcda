"""How long a user's reduction or problem may run, and which of its failures are its own fault."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path

from ssgviz.model.errors import InputError
from ssgviz.model.user_code import blaming, file_of
from ssgviz.model.watchdog import Overrun
from ssgviz.reductions.arithmetic import LimitError
from ssgviz.reductions.question import Question

_PACKAGE = f"{Path(__file__).parent}{os.sep}"
PATIENCE = 3  # seconds, for one call on a small question
_PARTS_PER_SECOND = 1_000  # the vertices and edges of a question that earn a call one second more
SMALL = 12  # vertices; code that is slow on more may be merely exponential, and is not blamed for it


class UnmetConditionError(InputError):
    """The source is not one that the reduction is meant for."""

    condition = ""


def is_built_in(function: object) -> bool:
    return file_of(function).startswith(_PACKAGE)


def patience_for(question: Question) -> float:
    return PATIENCE + (len(question.vertices) + len(question.edges)) // _PARTS_PER_SECOND


def out_of_reach(error: InputError, question: Question) -> bool:
    """Return whether the error says only that the question is too large."""
    return len(question.vertices) > SMALL and any(
        isinstance(cause, Overrun | LimitError) for cause in (error, error.__cause__)
    )


def running(
    function: object, seconds: float | None, stop: Callable[[], bool] | None = None
) -> AbstractContextManager[None]:
    """Blame a failure on its line. A built-in reduction fails only by an edit, so its lines are not named."""
    if is_built_in(function):
        return blaming(file_of(function), passing=(InputError,))
    return blaming(file_of(function), seconds, stop, passing=(UnmetConditionError,))
