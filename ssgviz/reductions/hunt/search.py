"""The order in which a hunt tries sources: all small ones, then growing sizes, then more of both."""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, zip_longest

from ssgviz.algorithms.options import seconds_of
from ssgviz.algorithms.task import Stop
from ssgviz.model.errors import require
from ssgviz.reductions.arithmetic import whole
from ssgviz.reductions.faults import Counterexample
from ssgviz.reductions.hunt import larger
from ssgviz.reductions.hunt.report import Ending, Report, SizeCounts
from ssgviz.reductions.hunt.trial import shrink, try_on
from ssgviz.reductions.question import Question
from ssgviz.reductions.reduction import Reduction

SECONDS = 25
LARGEST = 1_000  # vertices, unless the caller sets another limit
# Shares of the time, each counted from the start. What is left after the search is for shrinking.
_SMALL_SHARE, _CLIMB_SHARE, _SEARCH_SHARE = 0.3, 0.75, 0.9
_RANDOM_AT_EACH_SIZE = 8
_MOST_UNKNOWN = 2  # at one size, before the climb ends
_RANDOM_AFTERWARDS = 300
# A wrong answer shows more than a wrong map or a broken promise, so the hunt goes on this far for one.
_FURTHER_EFFORT = 2_000  # in skipped sources
_EFFORT_OF_TRIAL = 5


def hunt(
    reduction: Reduction, *, seed: int = 0, time_limit: float = SECONDS, up_to: int | None = None
) -> Report:
    """Solve both sides of small sources, then of ever larger ones; shrink the first on which they differ.

    `up_to` is the most vertices, items, variables or sets that a source may have.
    """
    require(reduction, Reduction, "the reduction", "a Reduction, such as load(name) gives")
    largest = LARGEST if up_to is None else whole(up_to, "the largest size to try", 1)
    return Hunt(reduction, seed, Stop(seconds_of(time_limit)), up_to=largest).run()


class Hunt:
    """One hunt. After each source, `progress` is called with the number tried and the largest size so far.

    `small_up_to` and `afterwards` shorten the first and the last stage.
    """

    def __init__(
        self,
        reduction: Reduction,
        seed: int,
        stop: Stop,
        progress: Callable[[int, int], object] | None = None,
        up_to: int = LARGEST,
        small_up_to: int = LARGEST,
        afterwards: int = _RANDOM_AFTERWARDS,
    ) -> None:
        self._reduction, self._problem = replace(reduction, watched=True), reduction.start
        self._seed, self._rng, self._progress = seed, random.Random(seed), progress
        self._end, self._up_to, self._afterwards = stop, up_to, afterwards
        self._small_end, self._climb_end, self._search_end = (
            stop.within(stop.seconds_left * share) for share in (_SMALL_SHARE, _CLIMB_SHARE, _SEARCH_SHARE)
        )
        self._small_up_to = min(self._problem.small_sizes[-1], up_to, small_up_to)
        self._counts: dict[int, Counter[str]] = defaultdict(Counter)
        self._unmet = Counter[str]()
        self._tried = self._larger = self._complete_to = 0
        self._ending: Ending = "time"

    def run(self) -> Report:
        failure, minimal = self._search(), False
        if failure:
            failure, minimal = shrink(self._reduction, failure, self._end)
        sizes = tuple(SizeCounts(n, **counts) for n, counts in sorted(self._counts.items()) if counts)
        totals = sum(self._counts.values(), Counter[str]())
        return Report(
            self._reduction.name,
            self._problem.name,
            self._seed,
            totals["yes"],
            totals["no"],
            totals["unknown"],
            totals["skipped"],
            self._complete_to,
            self._larger,
            failure,
            minimal,
            sizes,
            "counterexample" if failure else self._ending,
            dict(self._unmet.most_common()),
            self._problem,
        )

    def _search(self) -> Counterexample | None:
        lesser, effort_left = None, _FURTHER_EFFORT
        for source in self._sources():
            if self._search_end() or effort_left <= 0:
                break
            trial, n = try_on(self._reduction, source, self._search_end), len(source.vertices)
            if trial.says == "unknown" and not trial.failure and self._search_end():
                break  # cut short by the end of the hunt, and so not tried
            self._counts[n][trial.says] += 1
            if trial.says == "skipped":
                self._unmet[trial.unmet] += 1
            else:
                self._tried += 1
                self._larger += n > self._small_up_to
                if self._progress:
                    self._progress(self._tried, max(self._counts))
            failure = trial.failure
            # An edited formula may give a budget of 0 on one vertex; an exception in code matters more.
            edited = any(step.edits for step in self._reduction.steps)
            if failure and (failure.is_wrong_answer or (failure.fault == "error" and not edited)):
                return failure
            if lesser := lesser or failure:
                effort_left -= 1 if trial.says == "skipped" else _EFFORT_OF_TRIAL
        return lesser

    def _sources(self) -> Iterator[Question]:
        small = self._small()
        for source in small:
            yield source
            if self._small_end():
                break
        yield from self._climb()
        yield from filter(None, chain.from_iterable(zip_longest(small, self._more_at_random())))

    def _small(self) -> Iterator[Question]:
        for n in range(1, self._small_up_to + 1):
            yield from self._problem.every(n)
            self._complete_to = n

    def _climb(self) -> Iterator[Question]:
        for n in larger.growing_sizes(self._complete_to, self._up_to):
            for source in self._of_size(n):
                if self._climb_end():
                    return
                yield source
                if self._counts[n]["unknown"] >= _MOST_UNKNOWN:
                    self._ending = "undecided"
                    return
        self._ending = "limit"

    def _of_size(self, n: int) -> Iterator[Question]:
        """Random sources that fail the conditions are drawn again, within reason."""
        yield from larger.lopsided(self._problem, n, self._rng, self._climb_end)
        counts = self._counts[n]
        wanted = counts["yes"] + counts["no"] + _RANDOM_AT_EACH_SIZE
        for _ in range(4 * _RANDOM_AT_EACH_SIZE):
            if counts["yes"] + counts["no"] < wanted:
                yield from larger.at_random(self._problem, n, self._rng, self._climb_end)

    def _more_at_random(self) -> Iterator[Question]:
        """These are just past the small sizes, where a source costs little."""
        sizes = range(self._small_up_to + 1, min(self._small_up_to + 4, self._up_to) + 1)
        wanted = self._larger + self._afterwards
        for _ in range(20 * self._afterwards if sizes else 0):
            if self._larger < wanted:
                yield from larger.at_random(
                    self._problem, self._rng.choice(sizes), self._rng, self._search_end
                )
