"""Classes on which both strong problems take linear time, or nearly: one set answers both.

A tournament's components lie on one path, of which binary search finds the longest end that fits. An Eulerian
graph is all or nothing. In a DAG whose weights are 0 or a, only the count matters: add sinks while they fit.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from ssgviz.algorithms.closure import reach
from ssgviz.algorithms.condensation import condense
from ssgviz.algorithms.orders import lightest_sinks_first
from ssgviz.algorithms.task import Outcome, Task
from ssgviz.model.digraph import Digraph

TOURNAMENT, EULERIAN, UNIFORM = "tournament", "Eulerian graph", "uniform DAG"


class Probe(NamedTuple):
    """The `low` lowest components fit, and no more than `high` do. The `middle` lowest are weighed."""

    low: int
    high: int
    middle: int
    weight: int
    fits: bool


class Sink(NamedTuple):
    """The lightest sink of what remains is tried."""

    chosen: int
    sinks: Sequence[int]
    fits: bool


Emit: TypeAlias = Callable[[Probe | Sink], None] | None


def is_tournament(graph: Digraph) -> bool:
    """Whether there are several nodes, and exactly one arc between any two."""
    others = len(graph) - 1
    return others > 0 and all(
        len(heads) + len(tails) == others == len({*heads, *tails})
        for heads, tails in zip(graph.succ, graph.pred, strict=True)
    )


def is_eulerian(graph: Digraph) -> bool:
    """Whether there are several nodes, and a closed walk that takes each arc once and meets them all."""
    balanced = all(len(heads) == len(tails) for heads, tails in zip(graph.succ, graph.pred, strict=True))
    return len(graph) > 1 and balanced and len(reach(graph.succ, [0])) == len(graph)


def is_uniform_dag(graph: Digraph) -> bool:
    """Whether there is no cycle, and all weights other than 0 are equal."""
    return len(set(graph.weights) - {0}) <= 1 and len(condense(graph).members) == len(graph)


def recognise(task: Task) -> str | None:
    """Return the easy class that the task is in, as a noun: TOURNAMENT, EULERIAN or UNIFORM. Or None."""
    if not task.problem.strong:
        return None
    tests = ((EULERIAN, is_eulerian), (TOURNAMENT, is_tournament), (UNIFORM, is_uniform_dag))
    return next((name for name, test in tests if test(task.graph)), None)


def solve(task: Task, emit: Emit = None) -> Outcome:
    """Return an optimal set for a task that `recognise` names."""
    kind, graph = recognise(task), task.graph
    if kind == TOURNAMENT:
        nodes = _longest_suffix(graph, task.budget, emit)
        reason = "The closed sets of a tournament form a chain, and binary search found the last that fits."
    elif kind == EULERIAN:
        nodes = frozenset(range(len(graph)) if sum(graph.weights) <= task.budget else ())
        reason = "In an Eulerian graph each node needs every other, so the answer is all or nothing."
    else:
        nodes = _sinks_while_they_fit(graph, task.budget, emit)
        reason = "In a DAG whose nodes weigh the same or nothing, adding sinks while they fit is optimal."
    return Outcome(nodes, graph.weigh(nodes), reason, Fraction(1))


def _longest_suffix(tournament: Digraph, budget: int, emit: Emit) -> frozenset[int]:
    condensation = condense(tournament)
    path = condensation.sinks_first
    weights = [0, *accumulate(condensation.dag.weights[v] for v in path)]
    low, high = 0, len(path)
    while low < high:
        middle = (low + high + 1) // 2
        fits = weights[middle] <= budget
        if emit:
            emit(Probe(low, high, middle, weights[middle], fits))
        low, high = (middle, high) if fits else (low, middle - 1)
    return condensation.expand(path[:low])


def _sinks_while_they_fit(dag: Digraph, budget: int, emit: Emit) -> frozenset[int]:
    """Algorithm 2 with no guess."""
    taken: set[int] = set()
    sinks = [v for v, heads in enumerate(dag.succ) if not heads]
    for z in lightest_sinks_first(dag):
        budget -= dag.weights[z]
        if emit:
            emit(Sink(z, sinks, budget >= 0))
        if budget < 0:
            break
        taken.add(z)
        if emit:
            sinks = [v for v in sinks if v != z] + [v for v in dag.pred[z] if taken.issuperset(dag.succ[v])]
    return frozenset(taken)
