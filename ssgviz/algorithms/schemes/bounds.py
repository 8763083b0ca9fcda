"""What a guess-and-greedy search proves about the optimum.

Why the sharp ratios hold. Let O be an optimum. If its kernel has at most k nodes, one guess is that kernel
and the scheme is exact. Otherwise list the kernel's nodes so that each adds as much weight as possible to the
descendants of those before it; these amounts never rise. Follow the run whose guess is the first k of them,
and call the next amount a. The guess with its descendants weighs at least k·a, and w(O) ≥ (k+1)·a. Any other
node of O lies below a later node of the kernel, so it adds at most a.

Algorithm 1 reaches (k+1)/(k+2). No node of O is ruled out, since O holds nothing above its kernel. So a run
that drops no node of O ends with all of O. Otherwise let z be the first node of O that it drops, g ≤ a the
gain of z, and S the set at that moment.

1. The gain did not fit, and O does: w(S) + g > B ≥ w(O).
2. S is more than the closure of the guess, which with z and its descendants lies in O and would have fitted.
3. So the greedy rule had added something. At its first addition z was open, and so was a source or lay below
   one. That source's gain was at least g, and the rule took the largest gain.
4. Hence w(S) ≥ k·a + g ≥ (k+1)·g.
5. By 1 and 4, w(O) < w(S) + w(S)/(k+1), and the set only grows from there.

Algorithm 2 stays within (k+2)/(k+1). The run ends at a maximal set. If that lies within O, it is O. Otherwise
let z be the first node that it adds from outside O.

1. All successors of z are in O, and O is maximal. So z does not fit on top of O: B < w(O) + w(z).
2. So when z was added, the set was not yet all of O, and some sink u of the rest of O was on offer.
3. The rule took the lightest sink: w(z) ≤ w(u) ≤ a ≤ w(O)/(k+1).
4. The run's set weighs at most B. By 1 and 3, that is less than (k+2)/(k+1) · w(O).

tight.py shows that neither ratio can be improved.
"""

from __future__ import annotations

from bisect import bisect_right
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate
from math import gcd

from ssgviz.algorithms.condensation import Condensation, condense
from ssgviz.algorithms.schemes.rules import Rule
from ssgviz.algorithms.task import NEVER, Stop, Stopped, Task
from ssgviz.algorithms.threshold import threshold_bound
from ssgviz.model import Problem
from ssgviz.model.digraph import Digraph


class Bounds:
    """Limits on the optimum: from above for the heaviest set, from below for the lightest maximal one.

    `at_start` holds before any guess. The heaviest set is within the budget, and within the weight of the
    nodes that could fit at all. A maximal set leaves less slack than the lightest component that it could
    take next (see `threshold_bound`); a component whose successors are all in forces nothing under either
    rule. Every weight is a multiple of the gcd, so each bound is rounded to one.

    `exact_size` is a size of guess by which the search has met an optimum. Any closed set is the closure of
    some of its nodes, its kernel under the strong rule. They fit the budget together, and no two nodes of a
    kernel lie on one path, which limits their number. A rule that takes the largest gain first needs one
    node less, since its first choice adds at least as much as the last node would.

    A stop, on a large graph, leaves weaker bounds.
    """

    def __init__(self, task: Task, rule: Rule, stop: Stop = NEVER) -> None:
        condensation = condense(task.graph)
        problem, dag = task.problem, condensation.dag
        self._problem, self._ratio = problem, rule.sharp_guarantee
        weights = task.searched_graph.weights
        paths = len(weights)
        with suppress(Stopped):
            if problem.strong:
                paths = _paths_to_cover(dag, stop)
            if problem is Problem.SSG:
                costs = _heaviest_paths(condensation, stop)
                weights = tuple(w for w, cost in zip(weights, costs, strict=True) if cost <= task.budget)
        fitting = sorted([weight for weight in weights if weight <= task.budget])
        self._unit = gcd(*(weights if problem.maximal else fitting)) or 1
        if problem.maximal:
            self.at_start = self._rounded(threshold_bound(Task(dag, Problem.MAXIMAL_SSG, task.budget), stop))
        else:
            self.at_start = self._rounded(min(task.budget, sum(fitting)))
        most = min(paths, bisect_right(list(accumulate(fitting)), task.budget))
        self.exact_size = max(0, most - 1) if rule.takes_most_first else most

    def tightened(self, bound: int, size: int, best: int) -> int:
        """Return the bound once all guesses up to this size are done. It holds even if a stop follows."""
        if size >= self.exact_size:
            return best
        if ratio := self._ratio(size):
            return (max if self._problem.maximal else min)(bound, self._rounded(best / ratio))
        return bound

    def _rounded(self, bound: int | Fraction) -> int:
        return (-(-bound // self._unit) if self._problem.maximal else bound // self._unit) * self._unit


def _heaviest_paths(condensation: Condensation, stop: Stop) -> list[int]:
    """Return, for each component, the weight of the heaviest path from it: the least that it can cost."""
    dag = condensation.dag
    cost = list(dag.weights)
    for v in stop.watching(condensation.sinks_first):
        if heads := dag.succ[v]:
            cost[v] += max(map(cost.__getitem__, heads))
    return cost


def _paths_to_cover(dag: Digraph, stop: Stop) -> int:
    """Return a number of paths that hold every node between them. It is found greedily, not the least."""
    entered: set[int] = set()
    for heads in stop.watching(dag.succ):
        for head in heads:
            if head not in entered:
                entered.add(head)
                break
    return len(dag) - len(entered)
