"""Simulated annealing over cases."""

from __future__ import annotations

import math
import random

from ssgviz.algorithms.annealing import anneal
from ssgviz.algorithms.schemes.rules import Rule
from ssgviz.algorithms.task import Stop, Task
from ssgviz.algorithms.worst_case.cases import UNIT, Case, case_from, level, random_case, random_weight
from ssgviz.algorithms.worst_case.judge import REJECTED, Judge, Score
from ssgviz.model import Problem

STEPS, STEPS_WITH_BLOCKERS = 1500, 250
FIRST_STEPS = 100  # for a rule that is slow to judge; each round is then half as long again, up to STEPS
HOT, COLD = 0.01, 0.002


class Annealer:
    """Each round starts from a random case, or from a part of `start`, and makes small changes to it.

    At k = 2 and above almost every instance is solved exactly, which leaves no slope to follow. So most
    rounds climb a ladder: find a bad case for a lower k on fewer nodes, copy one of its planted nodes,
    and go on from there with k one higher.

    Under the weak rule a node that is too heavy forbids the set that points at it, and it takes several
    such *blockers* before the scheme does any worse. Chance would not place them. So for SSGW, most rounds
    keep some nodes spare, and judge each case with those spent on blockers.
    """

    def __init__(self, rule: Rule, k: int, nodes: int, seed: int, stop: Stop, start: Task | None) -> None:
        self._k, self._nodes, self._start = k, nodes, start
        self._rng, self._stop = random.Random(seed), stop
        self._blocks = rule.problem is Problem.SSGW and nodes > k + 4
        self._steps = STEPS if rule.fast_versions else FIRST_STEPS
        self.judge = Judge(rule)
        self.tried = 0

    def round(self) -> tuple[Score, Case]:
        """Return the worst case of one fresh start. After a stop it may be REJECTED."""
        rng, nodes, steps, spare = self._rng, self._nodes, self._steps, 0
        self._steps = min(STEPS, steps * 3 // 2)
        if self._start and not self.tried:
            return self._anneal(self._fresh(nodes), self._k, steps)
        if steps < STEPS:  # small cases first
            nodes = min(nodes, self._k + 3 + steps // FIRST_STEPS)
        elif self._blocks and rng.random() < 0.9:
            nodes = rng.randint(self._k + 3, min(nodes - 1, self._k + 5))
            steps, spare = STEPS_WITH_BLOCKERS, self._nodes - nodes
        most = max(0, min(self._k, nodes - 3))
        rungs = most if rng.random() < 0.6 else rng.randint(0, most)
        case = self._fresh(nodes - rungs)
        for k in range(self._k - rungs, self._k):
            case = _grown(self._anneal(case, k, steps)[1])
        return self._anneal(case, self._k, steps, spare)

    def _fresh(self, n: int) -> Case:
        return case_from(self._start, n, self._rng, self._stop) if self._start else random_case(n, self._rng)

    def _anneal(self, case: Case, k: int, steps: int, spare: int = 0) -> tuple[Score, Case]:
        energy, worst = math.inf, (REJECTED, case)
        for step, tolerance in enumerate(anneal(steps, HOT, COLD, self._rng, self._stop)):
            self.tried += 1
            trial = self._changed(case) if step else case
            limit = energy + tolerance
            score, judged = self._blocked(trial, k, spare) if spare else (self.judge(trial, k, limit), trial)
            if score.energy < limit:
                case, energy = trial, score.energy
                if score.share < worst[0].share:
                    worst = score, judged
        return worst

    def _blocked(self, case: Case, k: int, spare: int) -> tuple[Score, Case]:
        """Forbid what the best guess picks, again and again. Return the worst case on the way."""
        score = self.judge(case, k)
        worst = score, case
        while spare and score.picked & ~case.planted:
            case, spare = _with_blocker(case, score.picked, score.budget), spare - 1
            if (score := self.judge(case, k)).energy < worst[0].energy:
                worst = score, case
        return worst

    def _changed(self, case: Case) -> Case:
        """Return the case after one small change, or a few."""
        rng, n = self._rng, len(case.weights)
        weights, heads, planted = list(case.weights), list(case.heads), case.planted
        while True:
            v, u, kind = int(rng.random() * n), int(rng.random() * n), rng.random()
            if kind < 0.25:
                heads[max(u, v)] ^= (u != v) << min(u, v)
            elif kind < 0.35:
                planted ^= 1 << v
            elif kind < 0.55:
                weights[v] += rng.choice((-2, -1, 1, 2))
            elif kind < 0.7:
                weights[v] += rng.choice((-UNIT, UNIT))
            elif kind < 0.8:
                weights[v] = weights[u] + rng.choice((-1, 0, 1))
            elif kind < 0.9:
                weights[v] = random_weight(rng)
            else:
                step, moved = rng.choice((-UNIT, UNIT)), level(weights[v])
                weights = [weight + step if level(weight) == moved else weight for weight in weights]
            if rng.random() < 0.6:
                return Case(tuple([max(1, weight) for weight in weights]), tuple(heads), planted)


def _grown(case: Case) -> Case:
    """Return the case with a copy of its heaviest planted node."""
    weights, heads, planted = case
    v = max(range(len(weights)), key=lambda v: (planted >> v & 1) * weights[v])
    return Case((*weights, weights[v]), (*heads, heads[v]), planted | 1 << len(weights))


def _with_blocker(case: Case, nodes: int, budget: int) -> Case:
    """Return the case with a new node 0 that is over the budget, and that these nodes point at."""
    heads = (mask << 1 | nodes >> v & 1 for v, mask in enumerate(case.heads))
    return Case(((level(budget) + 1) * UNIT, *case.weights), (0, *heads), case.planted << 1)
