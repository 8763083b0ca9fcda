"""The exact method: its stages, from the cheapest to the dearest, and when each has its turn."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import count

from ssgviz.algorithms import conflicts, solver
from ssgviz.algorithms.condensation import condense
from ssgviz.algorithms.exact import bounds, drop_and_fill, heavy_nodes, random_greedy, reasons
from ssgviz.algorithms.exact.best_set import BestSet
from ssgviz.algorithms.exact.branch import BranchAndBound
from ssgviz.algorithms.exact.cpsat import SolverRounds
from ssgviz.algorithms.growth import Growth
from ssgviz.algorithms.orders import lightest_sinks_first
from ssgviz.algorithms.task import Outcome, Stop, Stopped, Task
from ssgviz.algorithms.threshold import threshold_bound
from ssgviz.model import Problem
from ssgviz.model.digraph import Digraph

# Up to this many nodes, branch and bound usually ends sooner than the solver can be loaded.
_SMALL = 64
_SMALL_STEPS = 40_000
_MOST_BY_PARTS = 1000  # nodes; branching by parts looks at all of them in every step
_LARGEST_MODEL = 400_000  # nodes and arcs; past this, the solver needs over 1 GB
# The work of each search in the first round. Work is counted, not timed, so every machine does the same.
_SUMS = 1_500_000
_BRANCH_STEPS = 300_000


def solve(task: Task, stop: Stop) -> Outcome:
    """Return an optimum or, if stopped, the best set found and a proven bound.

    Raises `conflicts.Clash` or `conflicts.TimedOut` if it has no set that obeys the pins and bans.
    """
    proof = Proof(task, stop)
    proof.search(stop)
    return proof.outcome(stop)


class Proof:
    """One run. Making it tries a greedy set against the quick bounds, and `search` does the rest.

    It works on the condensation under the strong rule, and with weights divided by their common factor.
    """

    def __init__(self, task: Task, stop: Stop) -> None:
        if task.pinned:
            conflicts.require_room(task, stop)
        self._task, self._condensation, self._why_no_solver = task, condense(task.graph), ""
        reduced, unit = _reduced(task)
        self._unit = unit
        self._incumbent = incumbent = BestSet(
            reduced, self._order(stop), lambda best, bound: stop.report(best and best * unit, bound * unit)
        )
        if incumbent.maximal:
            incumbent.reason = reasons.THRESHOLD
        elif incumbent.high < reduced.budget:
            incumbent.reason = reasons.USABLE
        else:
            incumbent.reason = reasons.FACTOR if task.budget % unit else reasons.BUDGET
        with suppress(Stopped):
            self._quick_bounds(stop)
            if not self.done and len(reduced.graph) > _SMALL and not stop():
                random_greedy.aim(incumbent, incumbent.bound, stop)

    def _order(self, stop: Stop) -> Sequence[int]:
        """Return the reduced task's nodes sinks first and, if there is time, light ones early."""
        condensation = self._condensation
        order: Sequence[int] = condensation.sinks_first
        with suppress(Stopped):
            order = lightest_sinks_first(condensation.dag, stop)
        return order if self._task.problem.strong else condensation.nodes_in(order)

    def _quick_bounds(self, stop: Stop) -> None:
        incumbent, task = self._incumbent, self._incumbent.task
        greedy = Growth.pinned(task)
        greedy.complete(incumbent.order, task.budget)
        incumbent.keep_completed(greedy.nodes())
        if incumbent.maximal:
            incumbent.tighten(threshold_bound(task, stop), reasons.THRESHOLD)
        if not self.done:
            bounds.rule_out_nodes(incumbent, greedy.nodes(), stop)

    @property
    def done(self) -> bool:
        return self._incumbent.proven

    def search(self, stop: Stop) -> None:
        """Run the stages until there is a proof or `stop` says so."""
        with suppress(Stopped):
            for stage in (self._branch_if_small, self._improve_bound, self._aim_again, self._take_turns):
                if not self.done and not stop():
                    stage(stop)

    @property
    def _hard_sums(self) -> bool:
        """Whether the work is to find or rule out an exact sum of large numbers, at which CP-SAT is poor."""
        return self._incumbent.large_weights and not self._incumbent.maximal

    @cached_property
    def _tree(self) -> BranchAndBound:
        by_parts = not self._incumbent.maximal and len(self._incumbent.order) <= _MOST_BY_PARTS
        return BranchAndBound(self._incumbent, by_parts=by_parts)

    def _branch_if_small(self, stop: Stop) -> None:
        incumbent = self._incumbent
        if len(incumbent.order) > _SMALL:
            return
        BranchAndBound(incumbent).run(stop, _SMALL_STEPS // 40 if self._hard_sums else _SMALL_STEPS)
        if self._hard_sums and not self.done:
            random_greedy.aim(incumbent, incumbent.bound, stop)
            self._tree.run(stop, _BRANCH_STEPS)

    def _improve_bound(self, stop: Stop) -> None:
        incumbent, task = self._incumbent, self._incumbent.task
        if task.problem is Problem.MAXIMAL_SSG:
            heavy_nodes.search(incumbent, stop)
        elif not incumbent.maximal:
            reason = reasons.SUMS if len(task.graph) == len(self._task.graph) else reasons.SUMS_OF_CYCLES
            incumbent.tighten(bounds.largest_subset_sum(task.graph.weights, task.budget, stop), reason)

    def _aim_again(self, stop: Stop) -> None:
        incumbent = self._incumbent
        if incumbent.large_weights or not incumbent.maximal:
            start = _odd_nodes(incumbent.task.graph.weights, incumbent.bound)
            random_greedy.aim(
                incumbent, incumbent.bound, stop, start, _SUMS // (20 if incumbent.maximal else 1), seed=1
            )
        if drop_and_fill.applies_to(incumbent):
            drop_and_fill.improve(incumbent, stop, -1, drop_and_fill.FIRST_WORK)
        elif incumbent.maximal:
            random_greedy.bisect_targets(incumbent, stop)

    def _take_turns(self, stop: Stop) -> None:
        """Run the solver in ever longer rounds. Where it is poor or missing, our own searches take turns."""
        incumbent, rounds = self._incumbent, self._solver(stop)
        for turn in count():
            if rounds:
                rounds.run_round(alone=not self._hard_sums)
            elif drop_and_fill.applies_to(incumbent):
                drop_and_fill.improve(incumbent, stop, turn)
            if self._hard_sums or not rounds:
                self._tree.run(stop, _BRANCH_STEPS * 3 ** (turn + 1))
            if self.done or stop():
                return
            if self._hard_sums:
                random_greedy.aim(incumbent, incumbent.bound, stop, (), _SUMS * 3**turn, seed=turn + 2)
            if self.done:
                return

    def _solver(self, stop: Stop) -> SolverRounds | None:
        task = self._incumbent.task
        size = len(task.graph) + sum(map(len, task.graph.succ))
        if size * (3 if task.problem is Problem.MAXIMAL_SSGW else 1) > _LARGEST_MODEL:
            self._why_no_solver = reasons.TOO_LARGE
            return None
        if not solver.available():
            self._why_no_solver = reasons.NO_SOLVER
            return None
        return SolverRounds(self._incumbent, stop)

    def outcome(self, stop: Stop) -> Outcome:
        incumbent = self._incumbent
        best, bound = incumbent.best, incumbent.bound * self._unit
        if best is None and self.done:
            soon = stop.within(conflicts.BLAME_SECONDS).silent()
            raise conflicts.blame(self._task, lambda task: _impossible(task, soon), soon)
        if best is None:
            raise conflicts.TimedOut
        nodes = self._task.expand(best)
        if self.done:
            everything = len(nodes) == len(self._task.graph)
            return Outcome(nodes, bound, reasons.EVERYTHING if everything else incumbent.reason, Fraction(1))
        sentences = [reasons.STOPPED]
        total = sum(w for w in incumbent.task.graph.weights if w <= incumbent.task.budget)
        if total >= solver.LARGEST_SUM:
            sentences.append(reasons.MANY_DIGITS.format(int(math.log10(total)) + 1))
        if self._why_no_solver:
            sentences.append(self._why_no_solver)
        return Outcome(nodes, bound, " ".join(sentences), stopped=True)


def _odd_nodes(weights: Sequence[int], target: int) -> list[int]:
    """If half of the weights share a factor that the target lacks, return the nodes that lack it too."""
    factor = max(math.gcd(*weights[::2]), math.gcd(*weights[1::2]), 1)
    return [v for v, weight in enumerate(weights) if weight % factor] if target % factor else []


def _impossible(task: Task, stop: Stop) -> bool:
    """Whether it is proven in time that no maximal set obeys these pins and bans."""
    proof = Proof(task, stop)
    if proof._incumbent.best is None:
        proof.search(stop)
    return proof.done and proof._incumbent.best is None


def _reduced(task: Task) -> tuple[Task, int]:
    """Return a task with the same valid sets and numbers as small as can be, and the size of its unit."""
    graph, pinned, banned = task.graph, task.pinned, task.banned
    if task.problem.strong:
        condensation = condense(graph)
        graph = condensation.dag
        pinned, banned = (
            frozenset(condensation.component_of[v] for v in group) for group in (pinned, banned)
        )
    most = task.budget
    fitting = [weight for weight in graph.weights if weight <= most]
    unit = math.gcd(*fitting) or 1
    if unit > 1 or len(fitting) < len(graph):
        weights = tuple(weight // unit if weight <= most else most // unit + 1 for weight in graph.weights)
        graph = Digraph(weights, graph.succ, graph.pred)
    return Task(graph, task.problem, most // unit, pinned, banned), unit
