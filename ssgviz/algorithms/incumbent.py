"""The best solution and the best bound so far, which the stages of a search improve in turn."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")


class Incumbent(Generic[T]):
    """Any solution that beats `best` scores from `low` to `high`. When they cross, the search is over.

    `reason` came with the bound, and says why a solution that meets it is optimal. `report` is told each new
    score and bound; the score is None until there is a solution.

    >>> incumbent = Incumbent(0, 10, minimising=False)
    >>> incumbent.keep({"a"}, 7), incumbent.keep({"b"}, 7), incumbent.proven
    (True, False, False)
    >>> incumbent.tighten(7, "Nothing scores more.")
    >>> incumbent.best, incumbent.proven
    ({'a'}, True)
    """

    def __init__(
        self, low: int, high: int, minimising: bool, report: Callable[[int | None, int], None] | None = None
    ) -> None:
        self.low, self.high, self.minimising, self.reason = low, high, minimising, ""
        self.best: T | None = None
        self._report = report

    @property
    def proven(self) -> bool:
        return self.low > self.high

    @property
    def score(self) -> int:
        """The score of `best`, if there is one."""
        return self.high + 1 if self.minimising else self.low - 1

    @property
    def bound(self) -> int:
        """The proven limit on the optimum."""
        return min(self.low, self.score) if self.minimising else max(self.high, self.score)

    def beaten_by(self, score: int) -> bool:
        return score <= self.high if self.minimising else score >= self.low

    def keep(self, solution: T, score: int) -> bool:
        """Take a solution if it is the best so far, and return whether it was."""
        if better := self.beaten_by(score):
            self.low, self.high = (self.low, score - 1) if self.minimising else (score + 1, self.high)
            self.best = solution
            self._changed()
        return better

    def tighten(self, bound: int, reason: str = "") -> None:
        """Record that no solution which beats the best is past `bound`."""
        if not self.proven and (bound > self.low if self.minimising else bound < self.high):
            self.low, self.high = (bound, self.high) if self.minimising else (self.low, bound)
            self.reason = reason
            self._changed()

    def close(self, reason: str = "") -> None:
        """Record that no solution beats the best."""
        self.tighten(self.score, reason)

    def _changed(self) -> None:
        if self._report:
            self._report(None if self.best is None else self.score, self.bound)
