"""What narrators of an instance share: its picture, its names and numbers in words, and its budget bar."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from ssgviz.algorithms.condensation import Condensation, condense
from ssgviz.model import Instance, Node, Problem, budget_of, budget_units, numbered
from ssgviz.model.amounts import plain, subtract
from ssgviz.model.text import listed
from ssgviz.model.units import written
from ssgviz.story.names import Names
from ssgviz.story.story import Bar, Item, Picture, State

_MOST_SEGMENTS = 40  # past so many, the earliest additions share one
_FULLEST_BAR = 10**6  # keeps a share finite, however far past the budget a weight is


class Display:
    """The nodes that an algorithm works on, as items of a picture.

    With a condensation, "node" means a node of its DAG, and each component of several members is
    a group. Without one, nodes and items are the instance's own nodes.
    """

    def __init__(self, instance: Instance, condensation: Condensation | None = None) -> None:
        self.instance = instance
        self.graph = condensation.dag if condensation else numbered(instance).graph
        self.members = condensation.members if condensation else tuple((v,) for v in range(len(self.graph)))
        weights = numbered(instance).graph.weights
        items = [
            _item(node, self._size(weight)) for node, weight in zip(instance.nodes, weights, strict=True)
        ]
        values = numbered(instance).values
        own_names = Names([item.name for item in items])
        self.item_of = [group[0] for group in self.members]
        for v, group in enumerate(self.members):
            if len(group) > 1:
                names = [own_names.cut(member, 32) for member in group]
                name = (
                    "+".join(names) if sum(map(len, names)) <= 18 else f"{names[0]} & {len(names) - 1} more"
                )
                self.item_of[v] = len(items)
                value = (
                    plain(numbered(instance).value_amount(sum(values[u] for u in group))) if values else ""
                )
                weight = self.graph.weights[v]
                items.append(
                    Item(
                        name,
                        plain(numbered(instance).amount(weight)),
                        members=group,
                        value=value,
                        share=self._size(weight),
                    )
                )
        self.picture = Picture(tuple(items), tuple(numbered(instance).graph.arcs()), unit=instance.unit)
        self.groups = tuple(range(len(instance.nodes), len(items)))

    @classmethod
    def of(cls, instance: Instance, problem: Problem) -> Display:
        """Return the nodes that are guessed: components under the strong rule, else the instance's."""
        return cls(instance, condense(numbered(instance).graph) if problem.strong else None)

    def name(self, v: int) -> str:
        return self.picture.names[self.item_of[v]]

    def short_name(self, v: int, most: int) -> str:
        """Return the name in about so many characters, for a label. It still differs from the others."""
        return self.picture.names.cut(self.item_of[v], most)

    def names(self, nodes: Iterable[int], most: int = 4) -> str:
        return listed([self.name(v) for v in nodes], most)

    def text(self, units: int) -> str:
        """Return a weight in the user's own scale and unit."""
        return written(numbered(self.instance).amount(units), self.instance.unit)

    def digits(self, units: int) -> str:
        """Return a weight with no unit and no commas, for the cells of a table and for lists of numbers."""
        return plain(numbered(self.instance).amount(units))

    @cached_property
    def budget(self) -> str:
        return written(budget_of(self.instance), self.instance.unit)

    def left(self, units: int) -> str:
        """Return what is left of the budget after this weight."""
        return written(
            subtract(budget_of(self.instance), numbered(self.instance).amount(units)), self.instance.unit
        )

    def little_left(self, units: int) -> str:
        """Return `left` as "only 3" or "nothing", for a caption on something that does not fit."""
        left = self.left(units)
        return "nothing" if left == self.text(0) else f"only {left}"

    def share(self, units: int) -> float:
        """Return a weight as a share of the budget."""
        top, bottom = self._unit_share
        return min(units * top, _FULLEST_BAR * bottom) / bottom

    def _size(self, units: int) -> float | None:
        return None if self.instance.budget is None else self.share(units)

    @cached_property
    def _unit_share(self) -> tuple[int, int]:
        share = Fraction(numbered(self.instance).amount(1)) / Fraction(budget_of(self.instance))
        return share.as_integer_ratio()

    def bar(self, used: int, trying: int | None = None) -> Bar:
        """Return the bar for a weight in the set and, perhaps, a weight under test."""
        text = f"{self.text(used)} of {self.budget}"
        if trying is not None:
            fits = "fits" if used + trying <= budget_units(self.instance) else "does not fit"
            text += f" used; +{self.text(trying)} {fits}"
        return Bar(text, self.share(used), self.share(trying or 0))

    def segmented_bar(self, additions: Sequence[Sequence[int]], candidate: Sequence[int] = ()) -> Bar:
        """Return the bar of the set that these additions made, and perhaps of some nodes under test."""
        if len(additions) > _MOST_SEGMENTS:
            early, late = additions[: 1 - _MOST_SEGMENTS], additions[1 - _MOST_SEGMENTS :]
            additions = [[v for nodes in early for v in nodes], *late]
        weights = [self.graph.weigh(nodes) for nodes in additions]
        segments = tuple(zip(map(self.share, weights), map(self.items, additions), strict=True))
        return self.with_candidate(
            replace(self.bar(sum(weights)), segments=segments), sum(weights), candidate
        )

    def with_candidate(self, bar: Bar, used: int, candidate: Sequence[int]) -> Bar:
        """Return the bar of a set that weighs `used`, with some nodes under test."""
        if not candidate:
            return bar
        tested = self.bar(used, self.graph.weigh(candidate))
        return Bar(
            tested.text, tested.used, tested.trying, segments=bar.segments, tried=self.items(candidate)
        )

    def items(self, nodes: Iterable[int]) -> tuple[int, ...]:
        """Return the items of the instance's own nodes that these stand for."""
        return tuple(member for v in nodes for member in self.members[v])

    def blank(self, state: State = State.OPEN) -> str:
        """Return a frame's `states` with every item in one state."""
        return state.value * len(self.picture.items)

    def paint(self, states: str, *layers: tuple[Iterable[int], State]) -> str:
        """Return `states` with these nodes, and their members, in these states. Later layers win."""
        painted = list(states)
        for nodes, state in layers:
            letter = state.value
            for v in nodes:
                for item in (self.item_of[v], *self.members[v]):
                    painted[item] = letter
        return "".join(painted)

    def arcs(self, tails: Iterable[int], heads: Iterable[int]) -> tuple[tuple[int, int], ...]:
        """Return the picture's arcs that lead from some of these nodes to some of those."""
        targets = {member for v in heads for member in self.members[v]}
        succ = numbered(self.instance).graph.succ
        return tuple((u, w) for v in tails for u in self.members[v] for w in succ[u] if w in targets)


def _item(node: Node, share: float | None) -> Item:
    value = "" if node.value is None else plain(node.value)
    return Item(node.name, plain(node.weight), node.x, node.y, value=value, columns=node.columns, share=share)
