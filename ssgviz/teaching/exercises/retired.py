"""Exercises that are no longer set, since a fixed or copied answer too often earned their point.

Homework that names them must still open and be marked as it was set.
"""

from __future__ import annotations

from dataclasses import replace

from ssgviz.algorithms.closure import reach
from ssgviz.model.digraph import Digraph
from ssgviz.model.errors import InputError
from ssgviz.story.story import Frame, State
from ssgviz.teaching.exercises.bad_case import BadCase
from ssgviz.teaching.exercises.clique import CliqueAcross
from ssgviz.teaching.exercises.dice import Dice
from ssgviz.teaching.exercises.exercise import words
from ssgviz.teaching.exercises.maximal import Joining
from ssgviz.teaching.exercises.own_graph import OwnGraph

_NODES = 9
_YES = "maximal"
_BUTTONS = {"It is maximal": lambda _: _YES}


class CliqueOnSixLetters(CliqueAcross):
    def letters(self, dice: Dice) -> list[str]:
        return list("abcdef")


class AnyBadCase(BadCase):
    halves = 15, 95

    def greedy_weight(self, dice: Dice) -> None:
        return None


class IsItMaximal(Joining[list[int] | None]):
    """An answer is "maximal" (read as None), or else nodes that can each still join."""

    title = "Is it maximal?"
    placeholder = "Click a node, or type: maximal"
    buttons = _BUTTONS

    def __init__(self, seed: str, own: OwnGraph | None = None) -> None:
        self.maximal = Dice(f"{seed} verdict").between(1, 3) == 1
        super().__init__(seed)

    def draw(self, dice: Dice) -> bool:
        """It is wrong to go by a node's own weight, or to try only nodes that can join alone."""
        order = dice.shuffled(range(_NODES))
        arcs = dice.dag(order, 1)
        tail, head = dice.back_arc(arcs)
        graph = Digraph.of([1] * _NODES, sorted([*arcs, (tail, head)]))
        cycle = set(reach(graph.succ, [head])).intersection(reach(graph.pred, [head]))
        below = [u for v in sorted(cycle) for u in graph.succ[v] if u not in cycle]
        self.given = sorted(reach(graph.succ, [*below, *dice.sample(order[4:], 2)]))
        if head in self.given or not 3 <= len(self.given) <= 4:
            return False
        # The cycle is light, and what could join alone is heavy.
        free = {v for v in range(_NODES) if set(self.given).issuperset(graph.succ[v])}.difference(self.given)
        ranges = ((2, 4) if v in cycle else (6, 9) if v in free else (1, 7) for v in range(_NODES))
        self.graph = graph = replace(graph, weights=tuple(dice.between(*ends) for ends in ranges))
        outside = [v for v in range(_NODES) if v not in self.given]
        self.costs = {v: graph.weigh(self.brings(v)) for v in outside}
        self.left = min(self.costs.values()) - self.maximal
        self.budget = graph.weigh(self.given) + self.left
        tempting = [v for v in outside if graph.weights[v] <= self.left < self.costs[v]]
        alone = [v for v in outside if graph.weights[v] == self.costs[v] <= self.left]
        lightest = min(graph.weights[v] for v in outside)
        return not alone and all(v in tempting for v in outside if graph.weights[v] == lightest)

    def question(self) -> list[str]:
        return [
            f"Is S = {self.in_braces(self.given)} maximal, with a budget of {self.budget}?",
            "Strong rule: if a node is in the set, so is each node that it points at.",
            "S is maximal if no larger set that holds it obeys the rule and fits the budget.",
            "If it is not, show that by a node that can still join, together with all that it needs.",
        ]

    def read(self, text: str) -> list[int] | None:
        return None if words(text) in ([_YES], ["yes"]) else self.nodes(text)

    def click(self, text: str, item: int) -> str:
        if item in self.given:
            return text
        return "" if words(text) == [self.labels[item]] else self.labels[item]

    def so_far(self, answer: list[int] | None) -> Frame:
        caption = "Click a node that can still join with all that it needs, or press It is maximal."
        if answer != []:
            caption = f"You say that {f'{self.names(answer)} can still join' if answer else 'S is maximal'}."
        return self.frame(
            caption, (self.given, State.IN), (answer or (), State.CHOSEN), bar=self.bar(self.given)
        )

    def mistake(self, answer: list[int] | None) -> Frame | None:
        if answer is None:
            return None if self.maximal else self.joining(self._cheapest, "S is not maximal: ")
        if not answer or set(answer) & set(self.given):
            raise InputError("name a node outside S, or say that S is maximal")
        return next((self.joining(v) for v in answer if self.costs[v] > self.left), None)

    def why_right(self, answer: list[int] | None) -> list[Frame]:
        if answer:
            return [self.joining(answer[0], "S is not maximal: ")]
        caption = (
            f"S is maximal: with all that it needs, each other node adds at least {self.left + 1}, "
            f"and only {self.left} is left."
        )
        badges = {v: f"+{cost}" for v, cost in self.costs.items()}
        return [self.frame(caption, (self.given, State.IN), bar=self.bar(self.given), badges=badges)]

    def solution(self) -> str:
        return _YES if self.maximal else self.labels[self._cheapest]

    @property
    def _cheapest(self) -> int:
        return min(self.costs, key=self.costs.__getitem__)
