"""Find the strongly connected components."""

from __future__ import annotations

import re
from itertools import combinations, pairwise, permutations

from ssgviz.algorithms.closure import reach
from ssgviz.algorithms.condensation import condense
from ssgviz.model.digraph import Digraph
from ssgviz.model.errors import InputError
from ssgviz.story.story import Frame, State
from ssgviz.teaching.exercises.dice import Arc, Dice
from ssgviz.teaching.exercises.exercise import Exercise, toggled, words
from ssgviz.teaching.exercises.own_graph import OwnGraph

Groups = list[list[int]]

_NODES = 10
_SIZES = ((5, 3, 1, 1), (5, 2, 1, 1, 1), (4, 3, 1, 1, 1), (4, 3, 2, 1), (4, 2, 2, 1, 1))
_LEGEND = {State.IN: "in this component", State.FOCUS: "in an earlier one"}


def _parts(text: str) -> list[str]:
    """Return the text of each group: between bars if there are any, and else as in {a, b}, {c, d}."""
    return text.split("|") if "|" in text else list(filter(words, re.split(r"[{}()\[\];]", text))) or [""]


def _begin_another(text: str) -> str:
    parts = _parts(text)
    return " | ".join(part.strip(" ,") for part in parts) + " |" if words(parts[-1]) else text


_BUTTONS = {"Next component": _begin_another}


class Components(Exercise[Groups]):
    """An answer has its groups in braces or between bars. A node left out is a component by itself."""

    title = "Strong components"
    placeholder = "Click nodes, or type: {a, c}, {b, d, e}"
    buttons = _BUTTONS
    legend = _LEGEND
    takes_own_graph = True

    def draw(self, dice: Dice) -> bool:
        """It is wrong to take each cycle for a component, or to overlook which way arcs point."""
        order = dice.shuffled(range(_NODES))
        groups = [[order.pop() for _ in range(size)] for size in dice.shuffled(dice.choice(_SIZES))]
        arcs = [arc for group in groups for arc in _strongly_connected(group)]
        links = dice.dag(range(len(groups)), 2)
        arcs += [(dice.choice(groups[tail]), dice.choice(groups[head])) for tail, head in links]
        self.graph = Digraph.of([1] * _NODES, sorted(arcs))
        self.groups = sorted(sorted(group) for group in groups if len(group) > 1)
        return True

    def pose(self, dice: Dice, own: OwnGraph) -> None:
        self.groups = sorted(sorted(group) for group in condense(self.graph).members if len(group) > 1)
        if not self.groups:
            raise InputError("it needs a graph with a cycle")

    def question(self) -> list[str]:
        return [
            "Find the strongly connected components.",
            "Two nodes are in one component if each can reach the other along the arcs.",
            "A node that you leave out counts as a component by itself.",
        ]

    def read(self, text: str) -> Groups:
        groups = [self.nodes(part) for part in _parts(text)]
        named = [v for group in groups for v in group]
        if twice := [v for v in named if named.count(v) > 1]:
            raise InputError(f"node {self.labels[twice[0]]} is in two components, but it can be in only one")
        return groups

    def click(self, text: str, item: int) -> str:
        """A node of an earlier group moves to the last."""
        *earlier, last = map(self.named, _parts(text))
        rests = ([name for name in group if name != self.labels[item]] for group in earlier)
        return " | ".join(map(", ".join, [*filter(None, rests), toggled(last, self.labels[item])])).strip()

    def so_far(self, answer: Groups) -> Frame:
        caption = "Click the nodes of one component, then Next component, and so on."
        earlier = (v for group in answer[:-1] for v in group)
        return self.frame(caption, (earlier, State.FOCUS), (answer[-1], State.IN), badges=_numbers(answer))

    def mistake(self, answer: Groups) -> Frame | None:
        if sorted(sorted(group) for group in answer if len(group) > 1) == self.groups:
            return None
        for u, v in (pair for group in answer for pair in permutations(group, 2)):
            if v not in (reached := reach(self.graph.succ, [u])):
                tail, head = self.labels[u], self.labels[v]
                return self.frame(
                    f"{tail} and {head} are not in one component: {tail} reaches {self.names(reached[1:])}, "
                    f"and so no path leads to {head}.",
                    (reached, State.ALONG),
                    ([u, v], State.FAULT),
                    arcs=tuple((x, y) for x in reached for y in self.graph.succ[x]),
                    badges=_numbers(answer),
                    legend={State.FAULT: "the mistake", State.ALONG: f"reached from {tail}"},
                )
        pairs = (pair for group in self.groups for pair in combinations(group, 2))
        u, v = next(pair for pair in pairs if not any(set(pair) <= set(group) for group in answer))
        (there, out), (back, home) = self.path([u], v), self.path([v], u)
        return self.frame(
            f"{self.names([u, v])} are in one component, since there are paths {there} and {back}.",
            ([u, v], State.FAULT),
            arcs=tuple(dict.fromkeys(out + home)),
            badges=_numbers(answer),
            legend={State.FAULT: "the mistake"},
        )

    def why_right(self, answer: Groups) -> list[Frame]:
        groups = [group for group in answer if len(group) > 1]
        sets = ", ".join(map(self.in_braces, groups))
        return [
            self.frame(
                f"The components are {sets}, and each other node by itself.",
                ((v for group in groups for v in group), State.IN),
                arcs=tuple(arc for arc in self.graph.arcs() if any(set(arc) <= set(g) for g in groups)),
                badges=_numbers(groups),
                legend={State.IN: "on a cycle"},
            )
        ]

    def solution(self) -> str:
        return " | ".join(map(self.written, self.groups))


def _strongly_connected(group: list[int]) -> list[Arc]:
    """Return one cycle through up to three nodes. More get two cycles, and none that passes them all."""
    if len(group) <= 3:
        return list(pairwise([*group, group[0]])) if group[1:] else []
    return [*pairwise([*group[1:], group[1]]), (group[1], group[0]), (group[0], group[3])]


def _numbers(groups: Groups) -> dict[int, str]:
    return {v: str(number) for number, group in enumerate(filter(None, groups), 1) for v in group}
