"""Improving the best set and its bound with CP-SAT, in rounds of growing effort."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from itertools import count, islice
from typing import Any, Literal, NamedTuple

from ssgviz.algorithms import solver
from ssgviz.algorithms.exact import drop_and_fill, reasons
from ssgviz.algorithms.exact.best_set import BestSet
from ssgviz.algorithms.exact.random_greedy import aim
from ssgviz.algorithms.growth import extensions
from ssgviz.algorithms.programme import TaskProgramme
from ssgviz.algorithms.task import Stop, Task
from ssgviz.model import Problem

_MOST_NEW_GROUPS = 200
_FIRST_EFFORT, _NODES_PER_EFFORT, _EFFORT_GROWTH = 0.5, 5000, 6
_DENSE = 30  # arcs for each node, past which the whole linear relaxation is too slow to solve
_SUBSOLVERS = ("max_lp", "no_lp", "core", "quick_restart_no_lp", "default_lp", "quick_restart")


class _Round(NamedTuple):
    """How to search, and the effort for each programme, in CP-SAT's machine-independent seconds."""

    style: Literal["clauses", "linear", "local", "portfolio"]
    effort: float


def _rounds(incumbent: BestSet) -> Iterator[_Round]:
    """The first round is on one thread, so that an easy instance always gives the same set."""
    effort = max(_FIRST_EFFORT, len(incumbent.order) / _NODES_PER_EFFORT)
    if drop_and_fill.applies_to(incumbent):
        yield _Round("clauses", effort)  # with no linear relaxation, which is of little use on cliques
    elif incumbent.few_weights:
        yield _Round("linear", effort / 20)  # enough for most, which local search could only delay
        yield _Round("local", effort)
    yield _Round("linear", effort)
    for turn in count(1):
        yield _Round("portfolio", effort * _EFFORT_GROWTH**turn)


class SolverRounds:
    """Remembers from one round to the next the groups of nodes that a set of the solver's had room for."""

    def __init__(self, incumbent: BestSet, stop: Stop) -> None:
        self._incumbent, self._task, self._stop = incumbent, incumbent.task, stop
        self._annealing_seeds = count()
        self._groups: list[list[int]] = []
        self._rounds = _rounds(incumbent)
        self._round: _Round
        self._feasible_from = incumbent.high + 1  # from this weight up, the relaxation is known to have a set

    def run_round(self, alone: bool) -> None:
        """Run the next round. If no other search waits for its turn, the last round has no limit."""
        incumbent = self._incumbent
        self._round = next(self._rounds)
        one_range = not incumbent.maximal or len(incumbent.range_ends()) == 1
        if alone and one_range and self._round.style == "portfolio":
            self._round = _Round("portfolio", math.inf)
        if self._round.style == "local":
            self._solve(incumbent.high)
        elif incumbent.maximal:
            self._by_thresholds()
        else:
            self._window(incumbent.high)

    def _by_thresholds(self) -> None:
        """The fewer thresholds a programme spans, the tighter it is: start with the lowest, and double."""
        incumbent, span = self._incumbent, 1
        if not self._task.problem.strong:  # under the strong rule, the threshold bound has done the same
            self._bisect()
        while not incumbent.proven and self._window(incumbent.range_ends()[:span][-1]):
            span *= 2
        if not incumbent.proven and len(incumbent.range_ends()) > span:
            self._window(incumbent.high)

    def _bisect(self) -> None:
        """Raise the bound. If w(S) ≤ T, every node of weight ≤ B − T is in S or forces another node.

        With no least weight, that is a relaxation which CP-SAT settles fast. Its sets are good starts.
        """
        incumbent, unsettled = self._incumbent, self._feasible_from
        while not incumbent.proven and (
            tops := [top for top in incumbent.range_ends()[:-1] if top < unsettled]
        ):
            top = tops[len(tops) // 2]
            nodes, _ = self._solve(top, relaxed=True)
            if incumbent.low <= top:
                unsettled = top
            if nodes is not None:
                self._feasible_from = top
                start = max([incumbent.low, *(lower + 1 for lower in tops if lower < top)])
                aim(incumbent, max(start, self._task.graph.weigh(nodes)), self._stop, nodes)

    def _window(self, top: int) -> bool:
        """Search the weights from `incumbent.low` to `top`, and return whether that settled them."""
        incumbent = self._incumbent
        while incumbent.low <= (top := min(top, incumbent.high)):
            nodes, finished = self._solve(top)
            if nodes is not None and incumbent.maximal:
                groups = list(islice(extensions(self._task, nodes, incumbent.order), _MOST_NEW_GROUPS))
                self._groups += groups
                if groups:
                    aim(incumbent, self._task.graph.weigh(nodes), self._stop, nodes)
            if not finished:
                if drop_and_fill.applies_to(incumbent):
                    drop_and_fill.improve(incumbent, self._stop, next(self._annealing_seeds))
                return False
        return True

    def _solve(self, top: int, relaxed: bool = False) -> tuple[list[int] | None, bool]:
        """Search the sets up to `top`. Return the last one found, and whether the solver finished."""
        incumbent, found = self._incumbent, list[list[int]]()
        self._stop.check()
        programme = TaskProgramme(
            self._task,
            top if relaxed else incumbent.low,
            top,
            self._stop,
            groups=self._groups,
            relaxed=relaxed,
            by_count=incumbent.few_weights and self._round.style != "local",
        )

        def on_set(nodes: list[int]) -> None:
            found[:] = [nodes]
            incumbent.keep_closed(nodes)

        def on_bound(objective: int) -> None:
            incumbent.tighten(min(objective, top + 1) if incumbent.maximal else -objective, reasons.SOLVER)

        parameters = _parameters(self._round, self._task) | {"stop_after_first_solution": relaxed}
        order = incumbent.order if self._round.style == "clauses" else ()
        status = solver.minimise(programme, self._stop, on_set, on_bound, parameters, order)
        if status == "infeasible":
            incumbent.tighten(top + 1 if incumbent.maximal else incumbent.low - 1, reasons.SOLVER)
        return found[0] if found else None, status != "unfinished"


def _parameters(how: _Round, task: Task) -> dict[str, Any]:
    parameters: dict[str, Any] = {"max_deterministic_time": how.effort}
    if task.problem is Problem.MAXIMAL_SSGW:
        # Its linear relaxation is nearly tight, so solve all of that first, and spend nothing before it.
        dense = sum(map(len, task.graph.succ)) > _DENSE * len(task.graph)
        parameters |= {"root_lp_iterations": 10**6, "add_lp_constraints_lazily": dense}
        parameters |= {"cp_model_probing_level": 0, "symmetry_level": 0, "cut_level": 0}
    subsolvers = _SUBSOLVERS[: max(2, os.cpu_count() or 1)]
    workers = len(subsolvers)
    if how.style == "local":  # each worker has its own kind of move
        return parameters | {"use_ls_only": True, "num_workers": workers}
    if how.style == "portfolio":
        return parameters | {"subsolvers": subsolvers, "num_workers": workers, "num_full_subsolvers": workers}
    return parameters | {"linearization_level": 2 if how.style == "linear" else 0}
