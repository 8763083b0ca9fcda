"""Show that a set is not maximal, under the strong rule."""

from __future__ import annotations

from dataclasses import replace

from ssgviz.algorithms.closure import reach
from ssgviz.model.digraph import Digraph
from ssgviz.model.errors import InputError
from ssgviz.story.story import Frame, State
from ssgviz.teaching.exercises.dice import Dice
from ssgviz.teaching.exercises.exercise import Answer, Exercise
from ssgviz.teaching.exercises.own_graph import OwnGraph

_NODES = 11
_LEGEND = {State.IN: "in S", State.CHOSEN: "to join", State.ALONG: "comes with it"}


class Joining(Exercise[Answer]):
    """A question about a closed set S. `costs` has what each other node would add, and `left` what fits."""

    legend = _LEGEND
    given: list[int]
    costs: dict[int, int]
    left: int

    def brings(self, v: int) -> list[int]:
        return reach(self.graph.succ, [v], self.given)

    def joining(self, v: int, lead: str = "") -> Frame:
        brought, weight = self.brings(v), self.costs[v]
        what = self.labels[v] + (f", with {self.names(brought[1:])}," if brought[1:] else "")
        room = f"and {self.left} is" if weight <= self.left else f"but only {self.left} is"
        return self.frame(
            f"{lead}{what} would add {weight}, {room} left.",
            (self.given, State.IN),
            (brought, State.ALONG),
            ([v], State.CHOSEN),
            bar=self.bar(self.given, brought),
            arcs=tuple((u, head) for u in brought for head in self.graph.succ[u] if head in brought),
        )


class CanStillJoin(Joining[set[int]]):
    """It asks for all the nodes that can join, since a yes or no, or a single node, could be guessed."""

    title = "Why is it not maximal?"
    takes_own_graph = True

    def draw(self, dice: Dice) -> bool:
        """It is wrong to go by a node's own weight, or to try only nodes that can join alone."""
        order = dice.shuffled(range(_NODES))
        arcs = dice.dag(order, 1)
        self.graph = graph = Digraph.of(dice.weights(_NODES), sorted([*arcs, dice.back_arc(arcs)]))
        given = reach(graph.succ, dice.sample(order[5:], 2))
        self.budget = graph.weigh(given) + dice.between(6, 14)
        self.ask(given)
        tempting = [v for v, cost in self.costs.items() if graph.weights[v] <= self.left < cost]
        with_others = [v for v in self.joiners if self.costs[v] > graph.weights[v]]
        return 3 <= len(given) <= 4 and 3 <= len(self.joiners) <= 4 and bool(tempting and with_others)

    def pose(self, dice: Dice, own: OwnGraph) -> None:
        own.require_budget()
        self.budget, nodes, telling = own.budget, range(len(self.graph)), []
        for given in sorted({tuple(sorted(reach(self.graph.succ, {u, v}))) for u in nodes for v in nodes}):
            self.ask(list(given))
            telling += [given] * (0 < len(self.joiners) < len(self.costs))
        if not telling:
            raise InputError("its budget is too small or too large to keep only some nodes out")
        self.ask(list(dice.any_of(telling)))

    def ask(self, given: list[int]) -> None:
        """Make this closed set S, and work out what each other node would add."""
        self.given, self.left = sorted(given), self.budget - self.graph.weigh(given)
        outside = (v for v in range(len(self.graph)) if v not in given)
        self.costs = {v: self.graph.weigh(self.brings(v)) for v in outside}
        self.joiners = {v for v, cost in self.costs.items() if cost <= self.left}

    def question(self) -> list[str]:
        return [
            f"With a budget of {self.budget}, S = {self.in_braces(self.given)} is not maximal. "
            "Find every node that can still join it.",
            "Strong rule: if a node is in the set, so is each node that it points at.",
            "A node can join if it fits the budget together with S and with all that it needs.",
        ]

    def read(self, text: str) -> set[int]:
        return set(self.nodes(text)).difference(self.given)

    def click(self, text: str, item: int) -> str:
        return text if item in self.given else super().click(text, item)

    def so_far(self, answer: set[int]) -> Frame:
        caption = "Click each node that could join S, taken by itself. Click again to put one back."
        return self.frame(caption, (self.given, State.IN), (answer, State.CHOSEN), bar=self.bar(self.given))

    def mistake(self, answer: set[int]) -> Frame | None:
        if extra := answer - self.joiners:
            return self.joining(min(extra))
        missing = self.joiners - answer
        return self.joining(min(missing), "One is missing: ") if missing else None

    def why_right(self, answer: set[int]) -> list[Frame]:
        caption = f"{self.left} is left, and only {self.names(answer)} would add no more than that."
        badges = {v: f"+{cost}" for v, cost in self.costs.items()}
        return [replace(self.so_far(answer), caption=caption, badges=badges)]

    def solution(self) -> str:
        return self.written(sorted(self.joiners))
