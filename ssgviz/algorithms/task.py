"""What every method is given, and what it returns."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice
from typing import NamedTuple, TypeVar

from ssgviz.algorithms.condensation import condense
from ssgviz.model import Instance, Problem
from ssgviz.model.amounts import Amount
from ssgviz.model.digraph import Digraph

T = TypeVar("T")
_SHORT_PASS = 5000


@dataclass(frozen=True)
class Task:
    """One problem on one digraph. The budget is in the graph's units, and may be 0."""

    graph: Digraph
    problem: Problem
    budget: int
    pinned: frozenset[int] = frozenset()
    banned: frozenset[int] = frozenset()
    unit: Fraction = Fraction(1)  # a weight of 1 in the graph, in the user's own scale
    spare: Fraction = Fraction(0)  # what the user's budget has beyond its whole units
    instance: Instance | None = field(default=None, compare=False)  # for a method that sees the user's ids

    @property
    def searched_graph(self) -> Digraph:
        """The condensation under the strong rule, where a cycle is all in or all out; else the graph."""
        return condense(self.graph).dag if self.problem.strong else self.graph

    def expand(self, searched: Iterable[int]) -> frozenset[int]:
        """Return the nodes that these nodes of `searched_graph` stand for."""
        return condense(self.graph).expand(searched) if self.problem.strong else frozenset(searched)


@dataclass(frozen=True)
class Outcome:
    """A valid set and a proven bound on the optimum. The set is optimal when it weighs the bound."""

    nodes: frozenset[int]
    bound: int
    reason: str
    guarantee: Fraction | None = None
    stopped: bool = False
    trace: object = None  # what the method's narrator needs, beside the result
    sharp_guarantee: Fraction | None = None  # if it is better than `guarantee`


class Progress(NamedTuple):
    """A running search, in the user's amounts. `best` is None until the search has a valid set.

    A scheme also counts its `guesses`: those tried, and all.
    """

    best: Amount | None
    bound: Amount
    guesses: tuple[int, int] | None = None
    unit: str = ""


class Stop:
    """A search's link to its caller: it tells the search when to give up, and the caller how far it is.

    A search calls `stop()` often, and gives up after `seconds` or once `cancelled()` is true. It calls
    `report` with its best set and bound, and `on_progress` is called, on the same thread, if any is new.

    >>> stop = Stop(on_progress=print).reporting(lambda units: units * 5, maximal=False)
    >>> stop.report(3, 9)
    Progress(best=15, bound=45, guesses=None, unit='')
    >>> stop.report(2, 9)
    """

    def __init__(
        self,
        seconds: float | None = None,
        cancelled: Callable[[], bool] | None = None,
        on_progress: Callable[[Progress], object] | None = None,
    ) -> None:
        self._deadline = math.inf if seconds is None else time.monotonic() + seconds
        self._cancelled, self._on_progress = cancelled, on_progress
        self._reporter: _Reporter | None = None

    def __call__(self) -> bool:
        return time.monotonic() >= self._deadline or bool(self._cancelled and self._cancelled())

    def check(self) -> None:
        """Raise Stopped if it is time."""
        if self():
            raise Stopped

    def watching(self, items: Iterable[T]) -> Iterator[T]:
        """Yield the items of a long pass, but raise Stopped when it is time. A short pass always ends."""
        rest = iter(items)
        yield from islice(rest, _SHORT_PASS)
        for item in rest:
            self.check()
            yield item
            yield from islice(rest, _SHORT_PASS)

    @property
    def can_come(self) -> bool:
        return self._deadline < math.inf or self._cancelled is not None

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    def within(self, seconds: float) -> Stop:
        """Return a stop that comes after `seconds`, or with this one if that is sooner."""
        sooner = copy(self)
        sooner._deadline = min(self._deadline, time.monotonic() + seconds)
        return sooner

    def after(self, seconds: float) -> Stop:
        """Return a stop that comes after `seconds`, or when this one is cancelled."""
        return Stop(seconds, self._cancelled)

    def reporting(self, amount: Callable[[int], Amount], maximal: bool, unit: str = "") -> Stop:
        """Return this stop, ready to report on one task. `amount` turns the task's units into the user's."""
        ready = copy(self)
        ready._reporter = self._on_progress and _Reporter(self._on_progress, amount, maximal, unit)
        return ready

    def silent(self) -> Stop:
        """Return this stop for a side search, whose sets and bounds say nothing about the task."""
        return self.after(self.seconds_left)

    def report(self, best: int | None, bound: int, guesses: tuple[int, int] | None = None) -> None:
        """Pass on a valid set's total and a proven bound, in the task's units. Needs `reporting` first."""
        if self._reporter:
            self._reporter.report(best, bound, guesses)


class _Reporter:
    """Remembers the best that any stage has reported, so that what the user sees never moves backwards."""

    def __init__(
        self,
        on_progress: Callable[[Progress], object],
        amount: Callable[[int], Amount],
        maximal: bool,
        unit: str,
    ) -> None:
        self._on_progress, self._amount, self._unit = on_progress, amount, unit
        self._better, self._tighter = (min, max) if maximal else (max, min)
        self._last: tuple[int | None, int] | None = None

    def report(self, best: int | None, bound: int, guesses: tuple[int, int] | None) -> None:
        if self._last:
            best = self._better((total for total in (best, self._last[0]) if total is not None), default=None)
            bound = self._tighter(bound, self._last[1])
        if (best, bound) != self._last or guesses:
            self._last = best, bound
            found = None if best is None else self._amount(best)
            self._on_progress(Progress(found, self._amount(bound), guesses, self._unit))


class Stopped(Exception):
    """Raised inside a search to abandon unfinished work once its `Stop` says so."""


NEVER = Stop()
