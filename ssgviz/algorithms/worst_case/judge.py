"""Judging a case: how far an algorithm ends from its planted answer, thousands of times a second."""

from __future__ import annotations

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from string import ascii_lowercase
from typing import NamedTuple, TypeAlias

from ssgviz.algorithms.condensation import condense
from ssgviz.algorithms.own.running import Solve, call
from ssgviz.algorithms.schemes.guesses import all_guesses
from ssgviz.algorithms.schemes.rules import Rule, paper_rule
from ssgviz.algorithms.worst_case.cases import Case
from ssgviz.algorithms.worst_case.classes import Heads, acyclic, reached, tails_of
from ssgviz.model import Problem
from ssgviz.model.digraph import Digraph
from ssgviz.model.errors import InputError
from ssgviz.model.user_code import CodeError
from ssgviz.model.watchdog import Overrun

PENALTY_WEIGHT, PENALTY_POWER = 0.6, 30
_LEAST_PATIENCE, _PATIENCE_FACTOR = 0.25, 30  # seconds, and times the slowest call that did end
_CACHED_GRAPHS = 32
_MOST_TABLED = 8  # nodes; with more, a table of every subset's weight costs more than it saves


class Score(NamedTuple):
    """How badly an algorithm does on a case. Lower is worse for it, and is what the hunt seeks.

    `share` is its weight over the planted one, or the inverse for a maximal problem. `energy` adds a
    penalty for each guess that comes close to the planted set: most instances are solved exactly, and of
    those, the ones that few guesses solve are nearer to a bad case. `picked` has the nodes that the best
    guess guessed or chose, without those that they brought.
    """

    energy: float
    share: float
    budget: int
    picked: int = 0


REJECTED = Score(math.inf, math.inf, 0)
FAILS = -1  # the share of a case on which the algorithm gives no valid set
_Completions: TypeAlias = Iterator[tuple[int, int, int]]  # each a guess, its weight, and the nodes picked


class Judge(ABC):
    """`quick` says that it takes microseconds, and `flat` that all cases solved exactly score alike.

    `error` keeps the message of a rule that failed on a case.
    """

    quick = flat = False
    patience = _LEAST_PATIENCE
    error: InputError | None = None

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._closures: dict[Heads, _Closures] = {}

    def __call__(self, case: Case, k: int, limit: float = math.inf) -> Score:
        """Return the score, or REJECTED as soon as the energy is known to reach `limit`."""
        closures, weigh = self._closures_of(case.heads), _subset_weights(case.weights)
        if case.budget:
            return self._score(case, k, limit, closures, weigh, case.budget, 0)
        planted = closures.close(case.planted)
        if not planted or not closures[planted]:
            return REJECTED
        larger = closures[planted]
        budget = min(map(weigh.__getitem__, larger)) - 1 if self.problem.maximal else weigh[planted]
        return self._score(case, k, limit, closures, weigh, budget, weigh[planted])

    @abstractmethod
    def _score(
        self, case: Case, k: int, limit: float, closures: _Closures, weigh: _Table, budget: int, planted: int
    ) -> Score:
        """`planted` is the weight of the planted set."""

    def _closures_of(self, heads: Heads) -> _Closures:
        if heads not in self._closures:
            if len(self._closures) >= _CACHED_GRAPHS:
                self._closures.clear()
            self._closures[heads] = _Closures(heads, self.problem)
        return self._closures[heads]


class SchemeJudge(Judge):
    """Runs guess and greedy: the paper's rule on bit masks, and any other by the paper's code.

    A case on which the rule fails, as by a division by zero, is rejected.
    """

    def __init__(self, rule: Rule) -> None:
        super().__init__(rule.problem)
        self._rule, self.quick = rule, rule is paper_rule(rule.problem)
        self._guesses: dict[tuple[int, int], list[int]] = {}

    def _score(
        self, case: Case, k: int, limit: float, closures: _Closures, weigh: _Table, budget: int, planted: int
    ) -> Score:
        guesses, top, penalty, best = self._guesses_on(len(case.weights), k), 0.0, 0.0, 0
        lightest = self.problem.maximal
        if self.quick:
            completions = _by_masks(closures, weigh, budget, guesses, lightest)
        else:
            completions = _by_rule(self._rule, case, budget, guesses)
        try:
            for guess, weight, picked in completions:
                share = planted / weight if lightest else weight / planted
                if share > top:
                    top, best = share, picked
                penalty += share**PENALTY_POWER * PENALTY_WEIGHT / len(guesses) if share < 2 else 1
                if top + penalty >= limit:
                    guesses.remove(guess)
                    guesses.insert(0, guess)  # it is likely to solve the next case too
                    return REJECTED
        except InputError as error:
            self.error = error
            return REJECTED
        return Score(top + penalty, top, budget, best)

    def _guesses_on(self, n: int, k: int) -> list[int]:
        if (n, k) not in self._guesses:
            self._guesses[n, k] = [sum(1 << v for v in guess) for guess in all_guesses(n, k)]
        return self._guesses[n, k]


class FunctionJudge(Judge):
    """Calls a user's `solve(G, budget)`. A call far longer than any before it is taken as endless."""

    flat = True

    def __init__(self, problem: Problem, function: Solve, stop: Callable[[], bool]) -> None:
        super().__init__(problem)
        self._function, self._stop = function, stop

    def _score(
        self, case: Case, k: int, limit: float, closures: _Closures, weigh: _Table, budget: int, planted: int
    ) -> Score:
        graph, fails = case.networkx(), Score(FAILS, FAILS, budget)
        number_of, started = dict(zip(ascii_lowercase, range(len(graph)), strict=False)), time.monotonic()
        try:
            chosen = call(self._function, graph, budget, number_of, self.patience, self._stop)
        except CodeError as error:
            return REJECTED if isinstance(error.__cause__, Overrun) and self._stop() else fails
        self.patience = max(self.patience, _PATIENCE_FACTOR * (time.monotonic() - started))
        nodes = sum(1 << v for v in chosen)
        if closures.close(nodes) != nodes or weigh[nodes] > budget:
            return fails
        if self.problem.maximal and any(weigh[larger] <= budget for larger in closures[nodes]):
            return fails
        if not planted:
            return REJECTED
        share = planted / weigh[nodes] if self.problem.maximal else weigh[nodes] / planted
        return Score(share, share, budget)


def _by_masks(
    closures: _Closures, weigh: _Table, budget: int, guesses: list[int], lightest: bool
) -> _Completions:
    """Yield each guess that fits, the weight that it reaches, and the nodes that it picks.

    With positive weights, every step of the paper's rules takes the heaviest or the lightest closure of
    one more node that fits. The hunt confirms what it finds with the real scheme.
    """
    for guess in guesses:
        chosen, ruled_out = closures.start(guess)
        if weigh[chosen] > budget:
            continue
        solution, picked = chosen, guess
        while True:
            best = budget + 1 if lightest else 0
            for larger in closures[solution]:
                weight = weigh[larger]
                if weight < best if lightest else best < weight <= budget and not larger & ruled_out:
                    chosen, best = larger, weight
            if chosen == solution:
                break
            picked |= closures.cause.get((solution, chosen), 0)
            solution = chosen
        yield guess, weigh[solution], picked


def _by_rule(rule: Rule, case: Case, budget: int, guesses: list[int]) -> _Completions:
    """Like `_by_masks`, for any rule."""
    graph, node_of = Digraph.of(case.weights, case.arcs()), tuple(range(len(case.weights)))
    if rule.problem.strong and not acyclic(case.heads):
        graph, node_of = condense(graph).dag, condense(graph).component_of
    for guess in guesses:
        start, choices = rule.trace(
            graph, budget, sorted({u for v, u in enumerate(node_of) if guess >> v & 1})
        )
        if (weight := graph.weigh(start.closure)) <= budget:
            taken = [choice for choice in choices if choice.fits]
            weight += sum(choice.gains[choice.chosen] for choice in taken)
            yield guess, weight, guess | sum(1 << choice.chosen for choice in taken)


def _subset_weights(weights: tuple[int, ...]) -> _Table:
    if len(weights) > _MOST_TABLED:
        return _Weights(weights)
    table = [0]
    for weight in weights:
        table += [total + weight for total in table]
    return table


class _Weights(dict[int, int]):
    """The weight of each subset that is asked for."""

    def __init__(self, weights: tuple[int, ...]) -> None:
        self[0], self._weights = 0, weights

    def __missing__(self, nodes: int) -> int:
        self[nodes] = total = self[nodes & nodes - 1] + self._weights[(nodes & -nodes).bit_length() - 1]
        return total


_Table: TypeAlias = list[int] | _Weights


class _Closures(dict[int, list[int]]):
    """For each closed set that is asked for, its closures with one more node, in the order of those nodes.

    Under the weak rule, `cause` has that node for each pair of such sets.
    """

    def __init__(self, heads: Heads, problem: Problem) -> None:
        self._strong, self._rules_out = problem.strong, problem is Problem.SSG
        self._below = [mask | 1 << v for v, mask in enumerate(reached(heads))]
        fed = [] if self._strong else [(v, tails) for v, tails in enumerate(tails_of(heads)) if tails]
        # In this order a node comes after its predecessors, so that on a DAG one pass closes a set.
        self._fed = [
            (1 << v, tails) for v, tails in sorted(fed, key=lambda pair: -self._below[pair[0]].bit_count())
        ]
        self._component = dict.fromkeys(self._below, 0)
        for v, below in enumerate(self._below):
            self._component[below] |= 1 << v
        self._one_pass = acyclic(heads)
        self._starts: dict[int, tuple[int, int]] = {}
        self.cause: dict[tuple[int, int], int] = {}

    def __missing__(self, closed: int) -> list[int]:
        if self._strong:
            self[closed] = [closed | below for below in self._below if below & ~closed]
        else:
            outside = [1 << v for v in range(len(self._below)) if ~closed >> v & 1]
            self[closed] = [self.close(closed | bit) for bit in outside]
            self.cause.update(zip([(closed, larger) for larger in self[closed]], outside, strict=True))
        return self[closed]

    def close(self, nodes: int) -> int:
        before = nodes
        if self._strong:
            for v, below in enumerate(self._below):
                if nodes >> v & 1:
                    nodes |= below
            return nodes
        for bit, tails in self._fed:
            if tails & nodes == tails:
                nodes |= bit
        return nodes if self._one_pass or nodes == before else self.close(nodes)

    def start(self, guess: int) -> tuple[int, int]:
        """Return a guess's closure, and the nodes that it rules out."""
        if guess not in self._starts:
            closure, above = self.close(guess), 0
            if self._rules_out:
                guessed = [below for v, below in enumerate(self._below) if guess >> v & 1]
                kernel = guess
                for below in guessed:  # what a node reaches is no kernel node, unless they share a cycle
                    kernel &= ~below | self._component[below]
                above = sum(1 << v for v, below in enumerate(self._below) if below & kernel)
            self._starts[guess] = closure, above & ~closure
        return self._starts[guess]
