"""Good sets with no proof: a greedy fill, and simulated annealing for the cases where that is far off."""

from __future__ import annotations

import heapq
import math
import random
from collections.abc import Collection

from ssgviz.algorithms.annealing import anneal
from ssgviz.algorithms.task import Stop
from ssgviz.algorithms.values.knapsack import Knapsack, MostValuable
from ssgviz.algorithms.values.relaxation import Relaxation

# A move takes or drops at most this many nodes, so that a long chain does not cost its square.
_LARGEST_MOVE = 60
_WORK_PER_POLL = 20_000  # nodes and arcs looked at; even a search with no time at all gets this much
_MOVES_PER_POLL = 64
# In units of a typical node's score.
_FIRST_HEAT, _LAST_HEAT, _STIFFNESS = 0.4, 0.06, 0.01
_FLATTEST = 10**100  # past this the scores are too small beside the weights to steer by, and floats overflow


def fill(knapsack: Knapsack, start: Collection[int], stop: Stop) -> set[int]:
    """Return a valid set that grows from `start`, by adding what gains most for its weight while it fits."""
    inside = knapsack.closure(start)
    if inside is None or knapsack.weigh(inside) > knapsack.budget:
        inside = set()
    greedy, offers, next_poll = _Greedy(knapsack, inside), list[tuple[float, int]](), _WORK_PER_POLL
    unpriced = [v for v, value in enumerate(knapsack.values) if value > 0]
    while unpriced or offers:
        if greedy.work > next_poll:
            next_poll = greedy.work + _WORK_PER_POLL
            if stop():
                greedy.finish()
                break
        old_price, v = (-math.inf, unpriced.pop()) if unpriced else heapq.heappop(offers)
        group = greedy.joining(v)
        if (value := knapsack.worth(group)) <= 0:
            continue
        if (price := price_of(value, knapsack.weigh(group))) > old_price:
            heapq.heappush(offers, (price, v))
        else:
            greedy.add(group)
            unpriced += {tail for u in group for tail in knapsack.pred[u]}
    return inside


def price_of(value: int, weight: int) -> float:
    """Return a number that grows with weight ÷ value, and that no size of these can overflow."""
    return math.inf if value <= 0 else math.log(weight) - math.log(value) if weight else -math.inf


class _Greedy:
    """A closed set that only grows. It counts what each node and rule lacks, so that a hub costs little."""

    def __init__(self, knapsack: Knapsack, inside: set[int]) -> None:
        self._knapsack, self._inside, self.work = knapsack, inside, 0
        self._room, self._needs = knapsack.budget, list(knapsack.succ)
        self._lacking = list(map(len, knapsack.succ))
        self._missing = [len(body) for body, _ in knapsack.rules]
        self.add(list(inside))

    def add(self, group: list[int]) -> None:
        knapsack = self._knapsack
        self._inside.update(group)
        self._room -= knapsack.weigh(group)
        for v in group:
            for tail in knapsack.pred[v]:
                self._lacking[tail] -= 1
            for rule in knapsack.rules_of.get(v, ()):
                self._missing[rule] -= 1

    def finish(self) -> None:
        """Fill up in one pass, with nodes that need no other. This is for a search that is out of time."""
        knapsack, lacking = self._knapsack, self._lacking
        offers = list[tuple[float, int]]()
        ready = [v for v, count in enumerate(lacking) if not count and v not in self._inside]
        while (ready or offers) and self._room:
            for v in ready:
                heapq.heappush(offers, (price_of(knapsack.values[v], knapsack.weights[v]), v))
            self.add(group := self.joining(heapq.heappop(offers)[1]))
            ready = [tail for v in group for tail in knapsack.pred[v] if not lacking[tail]]

    def joining(self, start: int) -> list[int]:
        """Return a node with all that it forces, or nothing if they cannot join."""
        knapsack, inside, needs, room = self._knapsack, self._inside, self._needs, self._room
        group, fed = [] if start in inside else [start], dict[int, int]()
        self.work += 1
        for v in group:
            room -= knapsack.weights[v]
            if room < 0 or len(group) > _LARGEST_MOVE or self._lacking[v] > _LARGEST_MOVE:
                return []
            if len(needs[v]) > self._lacking[v]:
                needs[v] = [head for head in needs[v] if head not in inside]
            self.work += 1 + len(needs[v])
            for head in needs[v]:
                if head not in group:
                    group.append(head)
            for rule in knapsack.rules_of.get(v, ()):
                self.work += 1
                fed[rule] = fed.get(rule, 0) + 1
                if fed[rule] == self._missing[rule]:
                    if (forced := knapsack.rules[rule][1]) is None or len(group) > _LARGEST_MOVE:
                        return []
                    if forced not in inside and forced not in group:
                        group.append(forced)
        return group


def walk_near_budget(relaxed: Relaxation, moves: int, best: MostValuable, stop: Stop) -> None:
    """Walk among the closed sets of a knapsack with no rules, and offer `best` those that fit.

    Weight is charged at the relaxation's price, and straying from the budget costs more on top.
    """
    knapsack, (value_step, weight_step) = relaxed.knapsack, relaxed.price
    if not relaxed.split:
        return
    pairs = zip(knapsack.values, knapsack.weights, strict=True)
    exact = [value * weight_step - weight * value_step for value, weight in pairs]
    typical = sum(map(abs, exact)) // len(exact) + 1
    if knapsack.budget * value_step > typical * _FLATTEST:
        return
    scores = [score / typical for score in exact]
    inside, rng = fill(knapsack, relaxed.inner, stop), random.Random(moves)
    over, value = knapsack.weigh(inside) - knapsack.budget, knapsack.banked + knapsack.worth(inside)
    straying = 0.0
    for tolerance in anneal(moves, _FIRST_HEAT, _LAST_HEAT, rng, stop, _MOVES_PER_POLL):
        start = int(rng.random() * len(scores))
        sign = -1 if start in inside else 1
        group = _move(knapsack, inside, start, scores)
        after = over + sign * knapsack.weigh(group)
        strays = _STIFFNESS * (after * value_step / typical) ** 2
        gain = sign * sum(map(scores.__getitem__, group)) + straying - strays
        if gain > -tolerance:
            inside.symmetric_difference_update(group)
            over, straying, value = after, strays, value + sign * knapsack.worth(group)
            if value > best.score and over <= 0:
                knapsack.offer(inside, best)


def _move(knapsack: Knapsack, inside: set[int], start: int, scores: list[float]) -> list[int]:
    """Return a node to take, with all that it needs, or to drop, with all that need it; none if too many.

    Neighbours that are then free to follow, and gain by it, come too.
    """
    taking = start not in inside
    along, against = (knapsack.succ, knapsack.pred) if taking else (knapsack.pred, knapsack.succ)
    group = [start]
    for v in group:
        for u in along[v]:
            if (u in inside) != taking and u not in group:
                group.append(u)
                if len(group) > _LARGEST_MOVE:
                    return []
    for v in group:
        for u in against[v]:
            if (scores[u] > 0) == taking and (u in inside) != taking and u not in group:
                for other in along[u]:
                    if (other in inside) != taking and other not in group:
                        break
                else:
                    group.append(u)
                    if len(group) > _LARGEST_MOVE:
                        return group
    return group
