"""The integer programme of all four problems, as plain data.

`solver.py` hands it to CP-SAT, and `programme_file.py` writes it for any other solver.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ssgviz.algorithms.closure import Implication, implications
from ssgviz.algorithms.condensation import condense
from ssgviz.algorithms.task import NEVER, Stop, Task

Terms: TypeAlias = dict[int, int]  # a factor for each variable


class Row(NamedTuple):
    """low ≤ the sum of the terms ≤ high."""

    terms: Terms
    low: int | None = None
    high: int | None = None


class Programme:
    """Minimise `objective` over the closed sets. Variable v is 1 if node v is in, and helpers follow.

    Variable i is a whole number from 0 to `most[i]`. A *literal* is a 0/1 variable i, or its negation ~i.
    Some literal of each of `clauses` is true, and exactly one of each of `choices`.

    >>> Programme(3, [((0,), 1), ((0, 1), 2), ((1, 2), None)]).clauses == [[~0, 1], [~0, ~1, 2], [~1, ~2]]
    True
    """

    def __init__(self, nodes: int, rules: Iterable[Implication], stop: Stop = NEVER) -> None:
        self.nodes, self.most = nodes, [1] * nodes
        self.roles: dict[int, str] = {}  # what each helper stands for, in a word
        self.clauses = [
            [~v for v in premises] + ([] if conclusion is None else [conclusion])
            for premises, conclusion in stop.watching(rules)
        ]
        self.choices: list[list[int]] = []
        self.rows: list[Row] = []
        self.objective: Terms = {}

    def helper(self, role: str, most: int = 1) -> int:
        self.roles[len(self.most)] = role
        self.most.append(most)
        return len(self.most) - 1


def negated(terms: Terms) -> Terms:
    return {variable: -factor for variable, factor in terms.items()}


class TaskProgramme(Programme):
    """The valid sets S of a task with low ≤ w(S) ≤ high. It minimises w(S) if they are maximal, else −w(S).

    Maximal means here that each node outside S is heavier than the slack B − w(S), or would force another.
    On a DAG that is all. With cycles it is a relaxation, which each of `groups` tightens, as a set that must
    not be able to join S. `exclude_cycle_extensions` makes it exact.

    With `relaxed`, lighter sets count too, as if they weighed `low`. With `by_count`, the weight is written
    by the number of nodes of each weight, on which a solver can then reason.
    """

    def __init__(
        self,
        task: Task,
        low: int,
        high: int,
        stop: Stop = NEVER,
        *,
        groups: Sequence[Sequence[int]] = (),
        relaxed: bool = False,
        by_count: bool = False,
    ) -> None:
        graph = task.graph
        super().__init__(len(graph), implications(graph, task.problem.strong), stop)
        self._task, self._stop = task, stop
        self._never_in = task.banned.union(v for v, weight in enumerate(graph.weights) if weight > high)
        self.clauses += [[v] for v in sorted(task.pinned)] + [[~v] for v in sorted(self._never_in)]
        weights = {v: weight for v, weight in enumerate(graph.weights) if 0 < weight <= high}
        self.weight = self._counts(weights) if by_count else weights
        self.rows.append(Row(self.weight, None if relaxed or not low else low, high))
        self.objective = self.weight if task.problem.maximal else negated(self.weight)
        if task.problem.maximal:
            self._too_heavy = self._slack_literals({*graph.weights, *map(graph.weigh, groups)}, low, high)
            forcing = (
                [[~head for head in heads] for heads in graph.succ] if task.problem.strong else self._weak()
            )
            for v, weight in stop.watching(enumerate(graph.weights)):
                if weight in self._too_heavy:
                    self.clauses.append([v, *self._too_heavy[weight], *forcing[v]])
            for group in groups:
                stop.check()
                self._exclude_extension(group)

    def _counts(self, weights: Terms) -> Terms:
        classes: dict[int, list[int]] = {}
        for v, weight in weights.items():
            classes.setdefault(weight, []).append(v)
        terms = {self.helper("count", len(members)): weight for weight, members in classes.items()}
        for count, weight in terms.items():
            self.rows.append(Row({**dict.fromkeys(classes[weight], 1), count: -1}, 0, 0))
        return terms

    def _slack_literals(self, weights: set[int], low: int, high: int) -> dict[int, list[int]]:
        """For each weight w that may fit in the slack: a literal for w > B − w(S), or none if it must fit."""
        budget = self._task.budget
        literals: dict[int, list[int]] = {w: [] for w in weights if w <= budget - high}
        steps = {w: self.helper("too_heavy") for w in sorted(weights) if budget - high < w <= budget - low}
        literals.update((w, [literal]) for w, literal in steps.items())
        if steps:
            self.clauses += [[~lighter, heavier] for lighter, heavier in pairwise(steps.values())]
            # Each literal raises the least w(S) from the next one's B − w + 1 to its own.
            floors = [budget - w + 1 for w in steps] + [low]
            rises = (upper - lower for upper, lower in pairwise(floors))
            self.rows.append(Row(self.weight | negated(dict(zip(steps.values(), rises, strict=True))), low))
        return literals

    def _weak(self) -> list[list[int]]:
        """For each node v outside S, a literal for each arc: its head is outside, and misses only v.

        A head's literals are tied by one choice, whose linear relaxation is far tighter than implications'.
        """
        graph = self._task.graph
        forcing: list[list[int]] = [[] for _ in graph.weights]
        for head, tails in enumerate(graph.pred):
            self._stop.check()
            light = [v for v in tails if graph.weights[v] in self._too_heavy]
            if len(tails) == 1 or (len(tails) == 2 and head in self._never_in):
                for v in light:
                    forcing[v].append(~head if len(tails) == 1 else tails[tails[0] == v])
            elif light:
                last = {v: self.helper("last_missing") for v in light}
                one_missing = self.helper("one_missing")
                self.choices.append([~one_missing, *last.values()])
                self.clauses.append([~one_missing, ~head])
                for v in tails:
                    if v in last:
                        forcing[v].append(last[v])
                        self.clauses.append([~last[v], ~v])
                        self.rows.append(Row({v: 1, last[v]: 1, one_missing: -1}, 0))
                    else:
                        self.clauses.append([~one_missing, v])
        return forcing

    def _exclude_extension(self, group: Sequence[int]) -> None:
        """The group is in S, or is too heavy for the slack, or would force a node beyond itself."""
        graph, members = self._task.graph, set(group)
        if graph.weigh(group) not in self._too_heavy:
            return
        ways_out = list(self._too_heavy[graph.weigh(group)])
        for head in sorted({head for v in group for head in graph.succ[v]} - members):
            ways_out.append(forces := self.helper("forces"))
            self.clauses += [[~forces, ~head], *([~forces, u] for u in graph.pred[head] if u not in members)]
        self.clauses += [[v, *ways_out] for v in group]

    def exclude_cycle_extensions(self) -> None:
        """Under the weak rule: no node v on a cycle can join S together with what it forces.

        Either v forces a node beyond its strongly connected component C, which cannot join by the same rule,
        or what it forces within C passes the slack. Helpers name the forced nodes, and give each a turn after
        those that force it. That takes |C| helpers for each node of C, so a search adds groups instead.
        """
        graph, budget = self._task.graph, self._task.budget
        for component in condense(graph).members:
            heads = sorted({head for u in component for head in graph.succ[u]})
            for v in component if len(component) > 1 else ():
                forced = {u: self.helper("forced") for u in heads if u != v}
                turn = {u: self.helper("turn", len(component)) for u in component if u != v}
                for u, is_forced in forced.items():
                    self.clauses.append([~is_forced, ~u])
                    for tail in graph.pred[u]:
                        if tail != v:
                            self.clauses.append([~is_forced, tail, *([forced[tail]] if tail in turn else [])])
                        if tail in turn and u in turn:  # if both are forced, turn[tail] < turn[u]
                            far = len(component) + 1
                            terms = {turn[tail]: 1, turn[u]: -1, forced[tail]: far, is_forced: far}
                            self.rows.append(Row(terms, None, 2 * far - 1))
                passes = self.helper("passes_slack")
                self.clauses.append([v, passes, *(literal for u, literal in forced.items() if u not in turn)])
                added = {forced[u]: graph.weights[u] for u in turn}
                self.rows.append(Row(self.weight | added | {passes: graph.weights[v] - budget - 1}, 0))
