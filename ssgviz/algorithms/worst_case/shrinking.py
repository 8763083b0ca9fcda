"""Making a bad case easier to read: fewer nodes, fewer arcs and smaller weights."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import islice, permutations

from ssgviz.algorithms.task import Stop
from ssgviz.algorithms.worst_case.cases import UNIT, Case, level
from ssgviz.algorithms.worst_case.classes import heads_of
from ssgviz.algorithms.worst_case.judge import FAILS, Judge

HOPELESS = 1 / 50  # a share that needs no improving
_ROUNDING_LOSS = 0.0075  # of the share, which may be given up for weights near 100
_TOP_WEIGHTS = (100, 200, 300, 1000)


def shrunk(
    case: Case, judge: Judge, k: int, is_member: Callable[[Case], bool], claim: float, stop: Stop
) -> Case:
    """Return a member that is easier to read and nearly as bad. A share below `claim` stays below."""
    share, budget = judge(case, k)[1:3]
    ceiling = math.nextafter(claim, 0) if share < claim else math.inf

    def within(loss: float) -> Callable[[Case], bool]:
        limit = min(max(share + loss, HOPELESS) if share >= 0 else share, ceiling)
        # No energy is twice its share, so that limit only saves time.
        return lambda other: is_member(other) and judge(other, k, 2 * limit).share <= limit

    if share == FAILS:
        return _reduced(case._replace(budget=budget), within(0), stop)
    case = _reduced(case, within(_ROUNDING_LOSS / 10), stop)
    rescaled = (_rescaled(case, top, anchored) for top in _TOP_WEIGHTS for anchored in (True, False))
    return _reduced(next(filter(within(_ROUNDING_LOSS), rescaled), case), within(_ROUNDING_LOSS), stop)


def _reduced(case: Case, will_do: Callable[[Case], bool], stop: Stop) -> Case:
    while True:
        for other in _simpler(case):
            if stop():
                return case
            if will_do(other):
                case = other
                break
        else:
            return case


def _simpler(case: Case) -> Iterator[Case]:
    """Yield the case with a node less, an arc less, or lower numbers."""
    weights, heads, _, budget = case
    for v in range(len(weights)) if len(weights) > 1 else ():
        for smaller in _without(case, v):
            yield smaller
            if budget > weights[v]:
                yield smaller._replace(budget=budget - weights[v])
    for u, v in permutations(range(len(weights)), 2):  # u takes v's weight
        merged = case._replace(weights=tuple(w + weights[v] * (each == u) for each, w in enumerate(weights)))
        yield from islice(_without(merged, v), 2)
    for v, u in case.arcs():
        yield case._replace(heads=(*heads[:v], heads[v] ^ 1 << u, *heads[v + 1 :]))
    if budget > 1:
        yield case._replace(weights=tuple((weight + 1) // 2 for weight in weights), budget=budget // 2)
        yield from (case._replace(budget=lower) for lower in (1, budget // 2, budget - 1))
    for weight in sorted(set(weights)):
        # A weight is lowered to another, or to just above it.
        lower = sorted(
            {1, *(other + more for other in weights for more in (0, 1) if other < weight)} - {weight}
        )
        alike = [v for v, other in enumerate(weights) if other == weight]
        for group in [alike, *([v] for v in alike if len(alike) > 1)]:
            for new in lower:
                yield case._replace(weights=tuple(new if v in group else w for v, w in enumerate(weights)))


def _without(case: Case, v: int) -> Iterator[Case]:
    """Yield the case less a node, whose arcs go too, or pass by it, or go to one of its neighbours."""
    weights, _, planted, budget = case
    others = [arc for arc in case.arcs() if v not in arc]
    tails, heads = [u for u, head in case.arcs() if head == v], [u for tail, u in case.arcs() if tail == v]
    bridges = [[], [(tail, head) for tail in tails for head in heads]]
    bridges += [[*((tail, u) for tail in tails), *((u, head) for head in heads)] for u in tails + heads]
    renumbered = ([(t - (t > v), h - (h > v)) for t, h in others + bridge] for bridge in bridges)
    for graph in dict.fromkeys(heads_of(len(weights) - 1, arcs) for arcs in renumbered):
        yield Case(
            weights[:v] + weights[v + 1 :], graph, planted & (1 << v) - 1 | planted >> v + 1 << v, budget
        )


def _rescaled(case: Case, top: int, anchored: bool) -> Case:
    """Make the highest level `top`. Offsets stay, or if `anchored` count from the lightest of each level."""
    highest, weights = max(1, level(max(case.weights))), []
    for weight in case.weights:
        rung = level(weight)
        anchor = min(w for w in case.weights if level(w) == rung) if anchored and rung else rung * UNIT
        weights.append(max(1, rung * top // highest + weight - anchor))
    return case._replace(weights=tuple(weights))
