"""Branch and bound in Python's own integers, with the relaxation's bound at every step."""

from __future__ import annotations

from collections.abc import Iterator

from ssgviz.algorithms.task import Stop
from ssgviz.algorithms.values.heuristics import fill
from ssgviz.algorithms.values.knapsack import Knapsack, MostValuable
from ssgviz.algorithms.values.relaxation import Relaxation, relax

_WORK_OF_A_STEP = 10


def narrow(root: Relaxation, best: MostValuable, stop: Stop) -> Iterator[int]:
    """Search until `best` is proven. Yield the work of each step, so that the caller can pause the search.

    Each round asks only for sets worth a target just under the bound. The higher the target, the more nodes
    the relaxation settles, and the less is left to search. A round that finds none lowers the bound.
    """
    step, last_work = (best.bound - best.score) // 200, 0
    while not best.proven:
        last_round = best.bound - 2 * step <= best.score
        target, work = best.score + 1 if last_round else best.bound - step, 0
        if (core := root.core(target, stop)) is not None:
            for spent in _search(core, target, best, stop):
                work += spent
                yield spent
        best.tighten(target - 1)
        # A target far below the optimum is costly, so the steps grow only while the rounds stay cheap.
        step, last_work = 3 * step + 2 if work <= 2 * last_work else step + 1, work


def _search(core: Knapsack, target: int, best: MostValuable, stop: Stop) -> Iterator[int]:
    """Offer `best` the most valuable set, if that is worth `target` or more."""
    pending = [(core, best.bound, list[int](), list[int]())]
    while pending and not best.proven:
        base, bound, taken, left = pending.pop()
        if bound < max(target, best.score + 1) or (knapsack := base.decided(taken, left)) is None:
            continue
        yield len(knapsack) + _WORK_OF_A_STEP
        relaxed = relax(knapsack, stop)
        if relaxed.bound <= best.score:
            continue
        knapsack.offer(fill(knapsack, relaxed.layered[0], stop), best)
        if relaxed.bound < (wanted := max(target, best.score + 1)):
            continue
        take, leave = relaxed.settled(wanted, stop)
        v = _pivot(relaxed)
        for more, fewer in (([*take, v], leave), (take, [*leave, v])):
            # A copy of the knapsack at every depth would take memory by the square of its size.
            if 4 * len(knapsack) < 3 * len(base):
                pending.append((knapsack, relaxed.bound, more, fewer))
            else:
                more, fewer = ([knapsack.members[u][0] for u in nodes] for nodes in (more, fewer))
                pending.append((base, relaxed.bound, taken + more, left + fewer))


def _pivot(relaxed: Relaxation) -> int:
    """Return the node to branch on: the best connected one of the split bundle, or else of a broken rule."""
    if (crossing := relaxed.layered[1]) is not None:
        return crossing
    knapsack, inner = relaxed.knapsack, set(relaxed.inner)
    broken = (list(body) for body, head in knapsack.rules if head not in inner and inner.issuperset(body))
    return max(
        relaxed.split or next(broken),
        key=lambda v: (len(knapsack.pred[v]) + len(knapsack.succ[v]), knapsack.weights[v]),
    )
