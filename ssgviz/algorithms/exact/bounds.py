"""Bounds that need no search. `../threshold.py` has one more, which the schemes use too."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence

from ssgviz.algorithms.exact import reasons
from ssgviz.algorithms.exact.best_set import BestSet
from ssgviz.algorithms.growth import FREE, Growth
from ssgviz.algorithms.task import Stop

_PROBE_WORK_PER_NODE = 20
_MOST_BIT_WORK = 1 << 30
_MOST_BITS = 1 << 25
_MOST_SUMS = 1 << 13


def rule_out_nodes(incumbent: BestSet, greedy: Collection[int], stop: Stop) -> None:
    """Bound the optimum by the nodes that fit on their own, with all that they force.

    `greedy` is a set to which nothing can be added, so its nodes fit. If no other node does, every valid
    set lies within it, and it is the answer to all four problems. That settles a chain in one pass.
    """
    task, growth = incumbent.task, Growth.pinned(incumbent.task)
    fitting, fitting_weight = set(greedy), task.graph.weigh(greedy)
    for v in stop.watching(incumbent.order):
        if growth.state[v] != FREE or v in fitting:
            continue
        mark = len(growth.trail)
        if growth.add(v, task.budget):
            new = set(growth.trail[mark:]) - fitting
            fitting |= new
            fitting_weight += task.graph.weigh(new)
            if incumbent.maximal or fitting_weight >= task.budget:
                return
            growth.undo(mark)
        else:
            growth.exclude(v)
        if growth.work > _PROBE_WORK_PER_NODE * (len(task.graph) + 100) or stop():
            return
    if incumbent.maximal:
        incumbent.close(reasons.USABLE)
    else:
        incumbent.tighten(fitting_weight, reasons.USABLE)


def largest_subset_sum(weights: Sequence[int], budget: int, stop: Stop) -> int:
    """Return the largest sum of some weights that fits, or the budget if that is too much work to find.

    >>> largest_subset_sum([5, 10, 10, 1], 23, Stop())
    21
    """
    terms = []
    for weight, count in Counter(weight for weight in weights if 0 < weight <= budget).items():
        bundle = 1
        while count:  # bundles of 1, 2, 4, … equal weights can make up any number of them
            terms.append(weight * min(bundle, count))
            count, bundle = max(0, count - bundle), 2 * bundle
    terms = [term for term in terms if term <= budget]
    if budget <= _MOST_BITS and budget * len(terms) <= _MOST_BIT_WORK:
        bits, mask = 1, (2 << budget) - 1
        for term in terms:
            bits |= bits << term & mask
        return bits.bit_length() - 1
    sums = {0}
    for term in terms:
        sums.update([total + term for total in sums if total + term <= budget])
        if len(sums) > _MOST_SUMS or stop():
            return budget
    return max(sums)
