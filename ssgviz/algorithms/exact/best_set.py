"""The exact method's incumbent, whose solutions are sets of nodes and whose scores are their weights."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import cached_property

from ssgviz.algorithms.growth import extensions
from ssgviz.algorithms.incumbent import Incumbent
from ssgviz.algorithms.task import Task

_FEW_WEIGHTS, _LARGE_WEIGHT = 6, 4096


class BestSet(Incumbent[frozenset[int]]):
    """`order` lists the nodes sinks first. `best` stays None if no maximal set avoids the bans."""

    def __init__(
        self, task: Task, order: Sequence[int], report: Callable[[int | None, int], None] | None = None
    ) -> None:
        super().__init__(0, min(task.budget, sum(task.graph.weights)), task.problem.maximal, report)
        self.task, self.order, self.maximal = task, order, task.problem.maximal

    @cached_property
    def few_weights(self) -> bool:
        """Whether the difficulty lies in the arcs and not in the sums, as in the targets of reductions."""
        return len(set(self.task.graph.weights)) <= _FEW_WEIGHTS

    @cached_property
    def large_weights(self) -> bool:
        """Whether the weights are so large and varied that no set will meet the bound by chance."""
        task = self.task
        return not self.few_weights and any(_LARGE_WEIGHT <= w <= task.budget for w in task.graph.weights)

    def range_ends(self) -> list[int]:
        """Cut `low` to `high` into ranges of w(S) in which the same nodes fit in the slack B − w(S).

        Return the ranges' upper ends.
        """
        low, high, budget = self.low, self.high, self.task.budget
        return [*sorted({budget - w for w in self.task.graph.weights if low <= budget - w < high}), high]

    def keep_valid(self, nodes: Collection[int]) -> None:
        self.keep(frozenset(nodes), self.task.graph.weigh(nodes))

    def keep_closed(self, nodes: Collection[int]) -> None:
        """Take a closed set that fits and obeys the pins and bans, unless it should be maximal and is not."""
        if not (self.maximal and any(extensions(self.task, nodes, self.order))):
            self.keep_valid(nodes)

    def keep_completed(self, nodes: Collection[int]) -> None:
        """Take a set that obeys the pins and bans, and to which nothing but a banned node could be added."""
        (self.keep_closed if self.task.banned else self.keep_valid)(nodes)
