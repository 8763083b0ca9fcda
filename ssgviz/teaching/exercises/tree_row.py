"""Fill a row of the tree programme for SSG, from the rows of the root's children."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import combinations
from typing import Any

from ssgviz.model.digraph import Digraph
from ssgviz.model.errors import InputError, quoted
from ssgviz.story.story import Bar, Cell, Frame, Row, State
from ssgviz.teaching.exercises.dice import Dice
from ssgviz.teaching.exercises.exercise import Exercise, Layer, toggled, words

Sets = dict[int, tuple[int, ...]]  # a row: each weight, with one set that has it

_ROOT = 0
_CHILDREN = {0: (1, 2), 1: (3, 4), 2: (5,)}
_PLACES = ((0, 0), (-110, 75), (110, 75), (-175, 150), (-45, 150), (110, 150))
_LEGEND = {State.FOCUS: "the root", State.IN: "in this set"}


class TreeRow(Exercise[set[int]]):
    title = "A row of the tree programme"
    placeholder = "Click weights, or type: 0, 3, 5"
    labels = "rabcde"
    places = _PLACES
    legend = _LEGEND

    def draw(self, dice: Dice) -> bool:
        """It is wrong to swap the arcs' directions, to ignore them, or not to cut the row at the budget."""
        down = dice.shuffled([True, False]) + [dice.choice([True, False]) for _ in range(3)]
        links = [(v, child) for v, children in _CHILDREN.items() for child in children]
        arcs = [link if forwards else (link[1], link[0]) for link, forwards in zip(links, down, strict=True)]
        self.graph = Digraph.of(dice.weights(len(_PLACES), 6), sorted(arcs))
        self.inside, self.budget = dice.choice([True, False]), dice.between(10, 16)
        uncut = self._row(_ROOT, self.inside, sum(self.graph.weights))
        self.row = {weight: nodes for weight, nodes in uncut.items() if weight <= self.budget}
        if not (4 <= len(self.row) <= 7 and len(self.row) < len(uncut)):
            return False
        # What comes of tying the wrong child to the root's side, or neither child.
        own, (first, second) = self.graph.weights[_ROOT] * self.inside, _CHILDREN[_ROOT]
        tied, free = (first, second) if down[0] == self.inside else (second, first)
        either = {
            v: {*self._row(v, True, self.budget), *self._row(v, False, self.budget)} for v in (tied, free)
        }
        wrong = (
            {own + x + y for x in either[tied] for y in others if own + x + y <= self.budget}
            for others in (self._row(free, self.inside, self.budget), either[free])
        )
        return set(self.row) not in wrong

    def _row(self, v: int, inside: bool, budget: int) -> Sets:
        """Return R⁺(v) or R⁻(v). The arc to a child ties it to v's side, or leaves it free."""
        row: Sets = {self.graph.weights[v]: (v,)} if inside else {0: ()}
        for child in _CHILDREN.get(v, ()):
            theirs = self._row(child, inside, budget)
            if (child in self.graph.succ[v]) != inside:
                theirs = self._row(child, not inside, budget) | theirs
            row = {
                x + y: ours + more for x, ours in row.items() for y, more in theirs.items() if x + y <= budget
            }
        return row

    def question(self) -> list[str]:
        return [
            f"Fill the row {_label('r', self.inside)}, with a budget of {self.budget}.",
            "R⁺(v) has the weights of the closed sets in v's subtree that hold v; R⁻(v), of the others.",
            "Strong rule: if a node is in the set, so is each node that it points at.",
            "Rows are cut at the budget. Those of r's children are given.",
        ]

    def read(self, text: str) -> set[int]:
        for word in words(text):
            if not (word.isascii() and word.isdigit() and len(word) < 10):
                raise InputError(f"{quoted(word)} is no weight; type whole numbers, as in '0, 3, 5'")
        return set(map(int, words(text)))

    def so_far(self, answer: set[int]) -> Frame:
        caption = (
            f"In the last row, click each weight of {_label('r', self.inside)}. Click again to put one back."
        )
        frame = self._frame(caption, answer, ([_ROOT], State.FOCUS))
        return replace(frame, rows=(*frame.rows[:-1], replace(frame.rows[-1], to_fill=True)))

    def click(self, text: str, item: int) -> str:
        weight = item - len(self.graph)
        return ", ".join(toggled(words(text), str(weight))) if weight >= 0 else text

    def mistake(self, answer: set[int]) -> Frame | None:
        if answer == set(self.row):
            return None
        weight, side = min(answer.symmetric_difference(self.row)), "with r" if self.inside else "without r"
        if weight in self.row:
            nodes = self.row[weight]
            which = f"the set {self.in_braces(nodes)}" if nodes else "the empty set"
            caption = f"{weight} is missing: {which} is closed, {side}, and weighs {weight}."
            return self._frame(caption, answer, (nodes, State.IN), bar=self.bar(nodes))
        if weight > self.budget:
            return self._frame(f"{weight} is over the budget of {self.budget}, where rows are cut.", answer)
        others = (rest for size in range(len(_PLACES)) for rest in combinations(range(1, len(_PLACES)), size))
        sets = [
            nodes for rest in others if self.graph.weigh(nodes := (_ROOT,) * self.inside + rest) == weight
        ]
        if not sets:
            return self._frame(f"No set {side} weighs {weight}, closed or not.", answer, lit=[weight])
        broken = [
            ((u, v), nodes) for nodes in sets for u in nodes for v in self.graph.succ[u] if v not in nodes
        ]
        (tail, head), nodes = min(broken, key=lambda fault: _ROOT not in fault[0])
        return self._frame(
            f"No closed set {side} weighs {weight}. The set {self.in_braces(nodes)} does, but it lacks "
            f"{self.labels[head]}, which {self.labels[tail]} points at.",
            answer,
            (nodes, State.IN),
            ([head], State.FAULT),
            lit=[weight],
            bar=self.bar(nodes),
            arcs=((tail, head),),
            legend={State.IN: "in this set", State.FAULT: "needed, but left out"},
        )

    def why_right(self, answer: set[int]) -> list[Frame]:
        terms = [f"r's weight, {self.graph.weights[_ROOT]},"] if self.inside else []
        for child in _CHILDREN[_ROOT]:
            name, tied = self.labels[child], (child in self.graph.succ[_ROOT]) == self.inside
            arc = f"r → {name}" if child in self.graph.succ[_ROOT] else f"{name} → r"
            terms.append(
                f"one of {_label(name, self.inside)} (as {arc})" if tied else f"one of either row of {name}"
            )
        label, weights = _label("r", self.inside), ", ".join(map(str, sorted(answer)))
        caption = f"{label} is {weights}: each is {' plus '.join(terms)}."
        frame = self._frame(caption, answer, ([_ROOT], State.FOCUS))
        return [replace(frame, rows=(*frame.rows[:-1], self._strip(label, self.row, self.row)))]

    def solution(self) -> str:
        return ", ".join(map(str, sorted(self.row)))

    def _frame(
        self, caption: str, answer: set[int], *layers: Layer, lit: Collection[int] = (), **more: Any
    ) -> Frame:
        given = [
            self._strip(
                _label(self.labels[child], inside), sets := self._row(child, inside, self.budget), sets
            )
            for child in _CHILDREN[_ROOT]
            for inside in (True, False)
        ]
        rows = (*given, self._strip(f"Your {_label('r', self.inside)}", answer, {}, lit))
        return self.frame(caption, *layers, rows=rows, **{"bar": Bar(f"0 of {self.budget}", 0), **more})

    def _strip(self, label: str, weights: Iterable[int], sets: Sets, lit: Collection[int] = ()) -> Row:
        shares = {weight: weight / self.budget for weight in sorted(weights) if weight <= self.budget}
        cells = (Cell(share, str(w), sets.get(w), w in lit, share) for w, share in shares.items())
        return Row(label, tuple(cells), self.budget + 1, "", str(self.budget))


def _label(name: str, inside: bool) -> str:
    return f"R{'⁺' if inside else '⁻'}({name})"
