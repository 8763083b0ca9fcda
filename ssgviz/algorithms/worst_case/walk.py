"""The hunt's walk among the cases of a class: random starts, and simulated annealing from each."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator

from ssgviz.algorithms.annealing import anneal
from ssgviz.algorithms.task import Stop, Task
from ssgviz.algorithms.worst_case.cases import UNIT, Case, case_from, level, random_case, random_weight
from ssgviz.algorithms.worst_case.classes import GraphClass, Heads, arcs_of, heads_of, tails_of
from ssgviz.algorithms.worst_case.judge import FAILS, REJECTED, Judge, Score
from ssgviz.model import Problem

_STEPS, _STEPS_WITH_BLOCKERS = 1500, 250
_FIRST_STEPS = 100  # for a judge that is slow; each round is then half as long again, up to _STEPS
_SMALL, _SHORT_STEPS = 4, 200
_HOT, _COLD = 0.01, 0.002
_TRIES_FOR_A_MEMBER, _TRIES_FOR_AN_ARC, _PROBES = 200, 12, 6
# The chances that a round has blockers, that it climbs every rung, and that a change is a move's last.
_BLOCKERS, _WHOLE_LADDER, _LAST_CHANGE = 0.9, 0.6, 0.6
_CHANGES = {
    "arc": 5,
    "plant": 2,
    "nudge": 4,
    "level": 3,
    "tie": 2,
    "redraw": 2,
    "shift": 2,
    "swap": 1,
}  # odds


class Walk:
    """Each round starts from a random case, or from a part of `start`, and makes small changes to it.

    At k = 2 and above almost every instance is solved exactly, which leaves no slope to follow. So most
    rounds climb a ladder: find a bad case for a lower k on fewer nodes, copy one of its planted nodes,
    and go on from there with k one higher.

    Under the weak rule a node that is too heavy forbids the set that points at it, and it takes several
    such *blockers* before the scheme does any worse. Chance would not place them. So for SSGW, most rounds
    keep some nodes spare, and judge each case with those spent on blockers.

    Only members of the class are judged: graphs of `graphs`, for which `where` holds if it is given.
    """

    def __init__(
        self,
        judge: Judge,
        graphs: GraphClass,
        where: Callable[[Case], bool] | None,
        k: int,
        nodes: int,
        seed: int,
        stop: Stop,
        start: Task | None = None,
    ) -> None:
        self._judge, self._graphs, self._where, self._start = judge, graphs, where, start
        self._k, self._nodes, self._rng, self._stop = k, nodes, random.Random(seed), stop
        self._steps = _STEPS if judge.quick else _FIRST_STEPS
        # Blockers have several predecessors each, which a class such as the trees has no room for.
        dense = graphs.holds(heads_of(4, [(0, 2), (0, 3), (1, 2), (1, 3)]))
        self._blocks = judge.problem is Problem.SSGW and judge.quick and dense and nodes > k + 4
        # On a path, a copy of a node needs another node to join it on.
        self._nodes_per_rung = (1,) if graphs.holds(heads_of(4, [(1, 0), (2, 0), (3, 0)])) else (1, 1, 2)
        self._changes = [name for name, odds in _CHANGES.items() for _ in range(odds)]
        self.tried = 0

    def is_member(self, case: Case) -> bool:
        return self._graphs.holds(case.heads) and (self._where is None or self._where(case))

    def plain_member(self, n: int) -> Case | None:
        """Return a random member with small weights and any budget, if one is met soon."""
        case = random_case(self._graphs, n, self._rng, plain=True)
        return (
            case._replace(budget=self._rng.randint(1, sum(case.weights) + 1))
            if self.is_member(case)
            else None
        )

    def probe(self) -> Case | None:
        """Look for a failure among a few plain cases, whose budgets may also hold nothing, or everything."""
        for n in range(1, self._nodes + 1):
            for _ in range(_PROBES if 2 <= n <= _SMALL else 1):
                if self._stop():
                    return None
                if case := self.plain_member(n):
                    self.tried += 1
                    if self._judge(case, self._k).share == FAILS:
                        return case
        return None

    def round(self) -> tuple[Score, Case | None]:
        """Return the worst case of one fresh start, if a member was met before the stop."""
        rng, nodes, steps, spare = self._rng, self._nodes, self._steps, 0
        self._steps = min(_STEPS, steps * 3 // 2)
        if self._start and not self.tried:
            return self._anneal(self._fresh(nodes), self._k, steps)
        if self._judge.flat:  # small cases are quick to judge, and most likely to be hit by chance
            nodes = min(nodes, _SMALL + int(rng.expovariate(_STEPS / steps / 3)))
            steps = min(steps, _SHORT_STEPS)
        elif steps < _STEPS:  # small cases first
            nodes = min(nodes, self._k + 3 + steps // _FIRST_STEPS)
        elif self._blocks and rng.random() < _BLOCKERS:
            nodes = rng.randint(self._k + 3, min(nodes - 1, self._k + 5))
            steps, spare = _STEPS_WITH_BLOCKERS, self._nodes - nodes
        most = max(0, min(self._k, nodes - 3))
        rungs = most if rng.random() < _WHOLE_LADDER else rng.randint(0, most)
        case = self._fresh(
            nodes - rungs * rng.choice(self._nodes_per_rung) if nodes >= 2 * rungs + 3 else nodes - rungs
        )
        for k in range(self._k - rungs, self._k):
            case = self._anneal(case, k, steps)[1]
            grown = (other for other in _grown(case) if len(other.weights) <= nodes) if case else iter(())
            case = next(filter(self.is_member, grown), case)
        return self._anneal(case, self._k, steps, spare)

    def _fresh(self, n: int) -> Case | None:
        """Return a member on n nodes or, if `where` turns those down, on any number, perhaps a plain one."""
        rng = self._rng
        for attempt in range(_TRIES_FOR_A_MEMBER):
            if self._stop():
                break
            if self._start and not attempt:
                case = case_from(self._start, n, rng, self._stop)
            elif attempt < _TRIES_FOR_A_MEMBER // 4:
                case = random_case(self._graphs, n, rng)
            else:
                case = random_case(self._graphs, rng.randint(2, self._nodes), rng, plain=bool(attempt % 2))
            if self.is_member(case):
                return case
        return None

    def _anneal(self, case: Case | None, k: int, steps: int, spare: int = 0) -> tuple[Score, Case | None]:
        energy, worst = math.inf, (REJECTED, case)
        for step, tolerance in enumerate(anneal(steps, _HOT, _COLD, self._rng, self._stop)):
            if case is None or energy == FAILS:
                break
            trial, limit = self._changed(case) if step else case, energy + tolerance
            if self._judge.flat and 1 <= energy < math.inf and not self._start:
                trial = random_case(self._graphs, len(case.weights), self._rng)
                if step % 2:  # a simple algorithm is often misled about one or two nodes
                    one, other = self._rng.choices(range(len(case.weights)), k=2)
                    trial = trial._replace(planted=1 << one | 1 << other)
            if self._where and not self._where(trial):
                continue
            self.tried += 1
            score, judged = self._blocked(trial, k, spare) if spare else (self._judge(trial, k, limit), trial)
            if score.energy < limit:
                case, energy = trial, score.energy
                if score.share < worst[0].share:
                    worst = score, judged
        return worst

    def _blocked(self, case: Case, k: int, spare: int) -> tuple[Score, Case]:
        """Forbid what the best guess picks, again and again. Return the worst case on the way."""
        score = self._judge(case, k)
        worst = score, case
        while spare and score.picked & ~case.planted:
            case, spare = _with_blocker(case, score.picked, score.budget), spare - 1
            if (score := self._judge(case, k)).energy < worst[0].energy and self.is_member(case):
                worst = score, case
        return worst

    def _changed(self, case: Case) -> Case:
        """Return the case after one small change, or a few. Its graph stays in the class."""
        rng, n = self._rng, len(case.weights)
        weights, heads, planted = list(case.weights), case.heads, case.planted
        unit = rng.choice((UNIT, 2)) if self._where else UNIT  # `where` may want small weights
        while True:
            v, u = int(rng.random() * n), int(rng.random() * n)
            match self._changes[int(rng.random() * len(self._changes))]:
                case "arc":
                    heads = self._rewired(heads)
                case "plant":
                    planted ^= 1 << v
                case "nudge":
                    weights[v] += rng.choice((-2, -1, 1, 2))
                case "level":
                    weights[v] += rng.choice((-unit, unit))
                case "tie":
                    weights[v] = weights[u] + rng.choice((-1, 0, 1))
                case "redraw":
                    weights[v] = random_weight(rng) if unit == UNIT else rng.randint(1, 9)
                case "shift":  # all nodes of one level
                    step, moved = rng.choice((-UNIT, UNIT)), level(weights[v])
                    weights = [weight + step if level(weight) == moved else weight for weight in weights]
                case "swap":
                    weights[v], weights[u] = weights[u], weights[v]
                    planted ^= ((planted >> v ^ planted >> u) & 1) * (1 << v | 1 << u)
            if rng.random() < _LAST_CHANGE:
                return Case(tuple([max(1, weight) for weight in weights]), heads, planted)

    def _rewired(self, heads: Heads) -> Heads:
        """Add or remove an arc, turn one round, or move one elsewhere: whatever first stays in the class."""
        rng, n = self._rng, len(heads)
        for attempt in range(_TRIES_FOR_AN_ARC):
            v, u = int(rng.random() * n), int(rng.random() * n)
            changed = list(heads)
            if heads[u] >> v & 1:  # or arcs would be added twice as often as they are removed
                v, u = u, v
            if attempt and (arcs := arcs_of(heads)):
                tail, head = rng.choice(arcs)
                changed[tail] ^= 1 << head
                v, u = rng.choice(((head, tail), (head, tail), (tail, u), (v, head), (v, u)))
            changed[v] ^= (u != v) << u
            if self._graphs.holds(tuple(changed)):
                return tuple(changed)
        return heads


def _grown(case: Case) -> Iterator[Case]:
    """Yield the case with a copy of its heaviest planted node, joined on in one way after another."""
    weights, heads, planted, _ = case
    n, arcs = len(weights), case.arcs()
    v = max(range(n), key=lambda v: (planted >> v & 1) * weights[v])
    out_of = [(n, u) for u in range(n) if heads[v] >> u & 1]
    into = [(u, n) for u in range(n) if tails_of(heads)[v] >> u & 1]
    for new in (out_of, into, out_of + into, [*out_of, *into, (n, v)]):
        yield Case((*weights, weights[v]), heads_of(n + 1, arcs + new), planted | 1 << n)
    for u in range(n):  # by way of a light node that needs both, or that both need
        for new in ([(n + 1, n), (n + 1, u)], [(n, n + 1), (u, n + 1)]):
            yield Case((*weights, weights[v], 1), heads_of(n + 2, arcs + new), planted | 1 << n)


def _with_blocker(case: Case, nodes: int, budget: int) -> Case:
    """Return the case with a new node 0 that is over the budget, and that these nodes point at."""
    heads = (mask << 1 | nodes >> v & 1 for v, mask in enumerate(case.heads))
    return Case(((level(budget) + 1) * UNIT, *case.weights), (0, *heads), case.planted << 1)
