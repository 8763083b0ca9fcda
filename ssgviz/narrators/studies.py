"""Many runs on one instance: across budgets, k and guesses."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from ssgviz.algorithms import methods
from ssgviz.algorithms.methods import Options
from ssgviz.algorithms.schemes.guesses import all_guesses, count_guesses
from ssgviz.algorithms.schemes.rules import paper_rule
from ssgviz.algorithms.schemes.search import estimate_seconds, search
from ssgviz.algorithms.schemes.tally import KEPT_VALUES
from ssgviz.algorithms.task import Stop
from ssgviz.model import Instance, Problem, Result, budget_of, numbered
from ssgviz.model.amounts import Amount
from ssgviz.model.errors import InputError
from ssgviz.narrators import comparison
from ssgviz.story.display import Display

_BUDGETS = 32
_SECONDS_A_RUN = 2
_SECONDS_FOR_A_K, _SECONDS_PAST_PAIRS, _LARGEST_K = 10, 0.5, 6


@dataclass(frozen=True)
class Pair:
    """The scheme's result for some k, beside the exact method's on the same instance."""

    k: int
    guesses: int
    scheme: Result
    best: Result

    @property
    def ratio(self) -> Fraction | None:
        return comparison.ratio(self.scheme, self.best)


def _budgets(instance: Instance) -> list[Amount]:
    """Return budgets up to the total weight: the instance's own, then coarse before fine."""
    total = sum(numbered(instance).graph.weights)
    steps = sorted(range(1, _BUDGETS + 1), key=lambda step: -(step & -step))
    units = range(1, total + 1) if total <= 2 * _BUDGETS else [total * step // _BUDGETS for step in steps]
    return list(dict.fromkeys([budget_of(instance), *map(numbered(instance).amount, units)]))


def plans_across_budgets(instance: Instance, options: Options, stop: Stop) -> Iterator[Result]:
    """Yield the best plan for each budget at which there is one. If there is none at any, say why."""
    obstacles = []
    for budget in _budgets(instance):
        try:
            result = methods.run(instance.with_budget(budget), options, stop.within(_SECONDS_A_RUN))
        except (methods.Conflict, methods.TimedOut) as obstacle:
            obstacles.append(obstacle)
            continue
        if stop():
            return
        yield result
    if len(obstacles) == len(_budgets(instance)):
        raise obstacles[0]


def across_budgets(instance: Instance, problem: Problem, k: int, stop: Stop) -> Iterator[Pair]:
    """Yield the scheme's run and the optimum for each budget."""
    guesses = count_guesses(len(Display.of(instance, problem).graph), k)
    for budget in _budgets(instance):
        other = instance.with_budget(budget)
        scheme, best = (
            methods.run(other, options, stop.within(_SECONDS_A_RUN))
            for options in (methods.choose(problem, k=k), methods.by_weight(problem))
        )
        if stop():
            return
        yield Pair(k, guesses, scheme, best)


def across_k(instance: Instance, problem: Problem, stop: Stop) -> Iterator[Pair]:
    """Yield runs for k = 0, 1, … for as long as a search is quick."""
    best = methods.run(instance, methods.by_weight(problem), stop.within(_SECONDS_FOR_A_K))
    task, nodes = methods.task_of(instance, methods.choose(problem)), len(Display.of(instance, problem).graph)
    scheme = None
    for k in range(min(nodes, _LARGEST_K) + 1):
        if scheme and best.optimal and scheme.weight == best.weight:
            # A larger k tries these guesses first, and nothing later can beat the optimum.
            rule = paper_rule(problem)
            scheme = replace(scheme, guarantee=rule.guarantee(k), sharp_guarantee=rule.sharp_guarantee(k))
        elif k and estimate_seconds(task, k) > (_SECONDS_FOR_A_K if k <= 2 else _SECONDS_PAST_PAIRS):
            return
        else:
            scheme = methods.run(instance, methods.choose(problem, k=k), stop.within(_SECONDS_FOR_A_K))
        if scheme.stopped:
            return
        yield Pair(k, count_guesses(nodes, k), scheme, best)


@dataclass(frozen=True)
class GuessMap:
    """Each guess of up to `k` nodes, in order, with the weight it reaches, or None if it is too heavy."""

    display: Display
    k: int
    values: list[tuple[tuple[int, ...], int | None]]
    whole: bool  # False if it was stopped before the last guess


def across_guesses(instance: Instance, problem: Problem, stop: Stop) -> GuessMap:
    """Return all guesses of one or two nodes; of one alone, if the pairs are too many."""
    display = Display.of(instance, problem)
    if not instance.nodes:
        raise InputError("the graph has no nodes, so there is nothing to guess")
    if len(display.graph) >= KEPT_VALUES:
        raise InputError(
            f"a map has room for {KEPT_VALUES:,} guesses, and this graph has more nodes than that"
        )
    k = 2 if count_guesses(len(display.graph), 2) <= KEPT_VALUES else 1
    found = search(methods.task_of(instance, methods.choose(problem)), k, stop, exhaustive=True)
    return GuessMap(
        display,
        k,
        list(zip(all_guesses(len(display.graph), k), found.values, strict=False)),
        not found.outcome.stopped,
    )
