"""The most valuable set, for SSG and SSGW: the partially ordered knapsack, and its twin under the weak rule.

1. Minimum cuts give the bound of the linear relaxation, and a greedy fill a first set.
2. The same cuts settle most nodes: having one the other way would cost more than the gap between the two.
3. Branch and bound searches the rest, the *core*. If that is slow, it takes turns with a second method.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate

from ssgviz.algorithms import conflicts, solver
from ssgviz.algorithms.closure import forced
from ssgviz.algorithms.condensation import condense
from ssgviz.algorithms.exact.reasons import STOPPED
from ssgviz.algorithms.task import Outcome, Stop, Stopped, Task
from ssgviz.algorithms.values import branch
from ssgviz.algorithms.values.heuristics import fill, price_of, walk_near_budget
from ssgviz.algorithms.values.knapsack import Knapsack, MostValuable
from ssgviz.algorithms.values.relaxation import Relaxation, relax
from ssgviz.algorithms.values.swaps import swapped

# Effort is counted in nodes relaxed, and not in seconds, so that every machine finds the same set.
_FIRST_WORK, _WORK_TO_KEEP_CLOSE = 15_000, 2_500
_MOVES_FOR_WORK, _SOLVER_SECONDS_FOR_WORK = 8, 1e-4
_LARGE_BUNDLE = 150
_MEETS_BOUND = "The set meets the LP bound, the most that could be had if nodes could be taken in part."


def solve(task: Task, values: Sequence[int], stop: Stop) -> Outcome:
    """Return the most valuable set or, if stopped, the best one found and a proven bound.

    Raises `conflicts.Clash` if no set obeys the pins and bans.
    """
    choices = open_choices(task, values, stop)
    best, reason = choices.new_incumbent(stop), "Everything of value that a valid set can hold fits."
    choices.offer(fill(choices, (), stop), best)
    with suppress(Stopped):
        if not best.proven and not stop():
            reason = _MEETS_BOUND
            relaxed = _start(choices.merged(), best, stop)
            if not best.proven:
                reason = "A branch-and-bound search ruled out every better set up to the LP bound."
                _close_gap(relaxed, best, stop)
    nodes = _without_idle(task, values, best.best or ())
    if not best.proven:
        reason = _MEETS_BOUND
        best.tighten(bound_without_arcs(choices))
    if best.proven:
        return Outcome(nodes, best.score, reason, Fraction(1))
    return Outcome(nodes, best.bound, STOPPED, stopped=True)


def closest(
    task: Task,
    scores: Sequence[int],
    found: frozenset[int],
    last: Collection[int],
    stop: Stop,
    lean: bool = True,
) -> frozenset[int]:
    """Return a set that scores no less than `found`, and is as near to `last` as a short search can get.

    If `lean`, a node of `last` that scores nothing stays only where it is needed.
    """
    if found == last:
        return found
    scale = len(scores) + 1  # more than all the bonuses below can make up for
    worth_having = [score > 0 or (v in last and not lean) for v, score in enumerate(scores)]
    bonus = [int(worth_having[v]) if v in last else -1 for v in range(len(scores))]
    values = [score * scale + extra for score, extra in zip(scores, bonus, strict=True)]
    root = open_choices(task, values, stop).merged()
    best = root.new_incumbent(stop.silent())
    for nodes in (list(found), swapped(task, last, task.graph.weigh(found), stop)):
        if nodes is not None:
            best.keep(nodes, sum(values[v] for v in nodes))
    with suppress(Stopped):
        _advance(branch.narrow(_start(root, best, stop), best, stop), _WORK_TO_KEEP_CLOSE + len(root), stop)
    return _without_idle(task, worth_having, best.best or ())


def open_choices(task: Task, values: Sequence[int], stop: Stop) -> Knapsack:
    """Return what is left to choose once the pins and bans are obeyed, with weights as small as can be."""
    if task.pinned:
        conflicts.require_room(task, stop)
    whole = Knapsack.of(task.graph, values, task.budget, task.problem.strong)
    left = whole.decided(task.pinned, task.banned)
    assert left is not None
    if task.problem.strong and len(condense(task.graph).members) < len(task.graph):
        left = left.condensed()
    unit = math.gcd(*left.weights) or 1
    left.weights, left.budget = [weight // unit for weight in left.weights], left.budget // unit
    return left


def bound_without_arcs(knapsack: Knapsack) -> int:
    """Return a bound that needs no cut, as if there were no arcs. Any price gives one."""
    pairs = [pair for pair in zip(knapsack.values, knapsack.weights, strict=True) if pair[0] > 0]
    pairs.sort(key=lambda pair: price_of(*pair))
    totals = accumulate(weight for _, weight in pairs)
    split = (pair for pair, total in zip(pairs, totals, strict=True) if total > knapsack.budget)
    top, bottom = next(split, (0, 1))
    surplus = sum(max(0, value * bottom - weight * top) for value, weight in pairs)
    return knapsack.banked + (surplus + knapsack.budget * top) // bottom


def _start(root: Knapsack, best: MostValuable, stop: Stop) -> Relaxation:
    relaxed = relax(root, stop)
    root.offer(fill(root, relaxed.layered[0], stop), best)
    best.tighten(relaxed.bound)
    return relaxed


def _close_gap(relaxed: Relaxation, best: MostValuable, stop: Stop) -> None:
    """Let branch and bound take turns, each twice as long as the last, with a method that suits the instance.

    Where the budget splits a large bundle, the greedy fill is poor and annealing finds better sets.
    Otherwise it is the sums or the rules that are hard, and CP-SAT is better at those.
    """
    steps, work = branch.narrow(relaxed, best, stop), _FIRST_WORK
    while _advance(steps, work, stop) and not best.proven:
        if len(relaxed.split) > _LARGE_BUNDLE and relaxed.layered[1] is None and not relaxed.knapsack.rules:
            # Annealing proves nothing, so it can keep to the small core of the sets nearest the bound.
            if (core := relaxed.core(best.bound, stop)) is not None:
                walk_near_budget(relax(core, stop), work * _MOVES_FOR_WORK, best, stop)
        elif (core := relaxed.core(best.score + 1, stop)) is None:
            best.close()
        elif solver.available():
            _solve_core(core, work * _SOLVER_SECONDS_FOR_WORK, best, stop)
        work *= 2


def _solve_core(core: Knapsack, effort: float, best: MostValuable, stop: Stop) -> None:
    """Give CP-SAT `effort` of its machine-independent seconds on a knapsack that holds every better set."""
    solver.minimise(
        core.programme(stop),
        stop,
        lambda nodes: core.offer(nodes, best),
        lambda objective: best.tighten(core.banked - objective),
        {"max_deterministic_time": effort, "linearization_level": 2},
    )


def _advance(steps: Iterator[int], work: int, stop: Stop) -> bool:
    """Go on with a search for this much work, and return whether it has more to do."""
    for spent in steps:
        stop.check()
        if (work := work - spent) < 0:
            return True
    return False


def _without_idle(task: Task, values: Sequence[int], nodes: Collection[int]) -> frozenset[int]:
    """Return the least closed set with the pins and with those of the nodes that have a value."""
    wanted = [*task.pinned, *(v for v in nodes if values[v])]
    return frozenset(forced(task.graph, task.problem.strong, wanted))
