"""All the sides of a chain of reductions as one picture, and sets painted on it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace
from functools import cached_property
from itertools import islice, takewhile

from ssgviz.layout.sides.drawings import drawing_of
from ssgviz.layout.sides.gadgets import Gadget, width_of
from ssgviz.layout.sides.places import Side, place
from ssgviz.model import Instance
from ssgviz.model.errors import InputError
from ssgviz.model.text import short_names, shortened
from ssgviz.reductions.chain import Chain
from ssgviz.reductions.question import Question
from ssgviz.reductions.reduction import ends_of
from ssgviz.reductions.target import Origin, Part
from ssgviz.story.story import Heading, Item, Picture, State

MAX_ITEMS = 2_500
MAX_LINKS = 8_000
_MOST_UNFOLDED = 80  # nodes; among so few, a gadget's inside can be read, and may be where the fault is

_READABLE_HEIGHT = 800  # past this, a laptop shows the text at under 9 pixels
_LONGEST_LABEL = 32
_SMALL_SIDE, _SMALL_SOURCE = 40, 80  # drawn parts
_MOST_WHOLE, _MOST_SAMPLED = 16, 12  # a side's parts in an excerpt; more would shrink the source's names too

Layer = tuple[int, Iterable[str], State]  # a side, some of its parts, and how they look


class SideBySide:
    """`item[side][id]` is a drawn part's number in the picture. `gadgets[side]` is in building order."""

    def __init__(self, chain: Chain, drawn: Sequence[Set[str]] | None = None) -> None:
        """`drawn` makes it an excerpt: only so many sides, and only these parts of each."""
        drawn = [_parts_of(side) for side in chain.sides] if drawn is None else drawn
        sides = chain.sides[: len(drawn)]
        self.lines = [
            [line for line in side.shape.lines(side) if line[0] in parts and line[1] in parts]
            for side, parts in zip(sides, drawn, strict=True)
        ]
        self._owner = [(i, v) for i, side in enumerate(sides) for v in _parts_of(side) if v in drawn[i]]
        nodes, links = len(self._owner), sum(map(len, self.lines))
        if nodes > MAX_ITEMS or links > MAX_LINKS:
            raise InputError(
                f"the sides have {nodes:,} nodes and {links:,} links, "
                f"and at most {MAX_ITEMS:,} and {MAX_LINKS:,} can be drawn"
            )
        self.chain = chain
        self.item: list[dict[str, int]] = [{} for _ in sides]
        for item, (side, v) in enumerate(self._owner):
            self.item[side][v] = item
        self._weights = [{v: str(w) for v, w in s.weights.items() if s.definition.weighted} for s in sides]
        self._unlabelled: dict[str, None] = {}
        self._own_layout = list(map(self._has_own_layout, range(len(sides))))
        self.gadgets = [self._gadgets(side) if side else [] for side in range(len(sides))]
        self._headings = list(map(_heading, sides, map(len, self.item)))
        self._places = place([self._side_to_place(side) for side in range(len(sides))])
        self._groups = [
            (side, gadget)
            for side, own in enumerate(self.gadgets)
            for gadget in own
            if len(gadget.nodes) > 1 and not self._own_layout[side]
        ]
        self.picture = self._picture()
        # What has no origin, such as a chain, is not interchangeable with one node, and stays open.
        self.foldable = tuple(nodes + i for i, (_, g) in enumerate(self._groups) if g.origin is not None)

    @property
    def tip(self) -> str:
        if not self.foldable:
            return ""
        weights = f" Unfolded, {' and '.join(self._unlabelled)}." if 0 < len(self._unlabelled) < 4 else ""
        return f"Double-click a gadget to fold or unfold it.{weights}"

    @property
    def crowded(self) -> bool:
        """Whether a small source has grown, along a chain, into more than can be read at once."""
        height = max((y for at in self._places for _, y in at.values()), default=0)
        return len(self.item) > 2 and len(self.item[0]) <= _SMALL_SOURCE and height > _READABLE_HEIGHT

    def small_sides(self) -> SideBySide:
        """Return the excerpt that ends before the first large side."""
        small = [self.item[0], *takewhile(_is_small, self.item[1:])]
        return SideBySide(self.chain, [parts.keys() for parts in small])

    def excerpt(self, wanted: Mapping[int, Iterable[str]], last: int | None = None) -> SideBySide:
        """Return the small sides whole, and of the others the first few wanted and what they come from."""
        drawn = [
            set(
                parts
                if not side or len(parts) <= _MOST_WHOLE
                else islice(wanted.get(side, ()), _MOST_SAMPLED)
            )
            for side, parts in enumerate(self.item[: None if last is None else last + 1])
        ]
        for side in reversed(range(1, len(drawn))):
            drawn[side - 1].update(u for v in drawn[side] for u in ends_of(self._part(side, v).origin))
        return SideBySide(self.chain, drawn)

    def sample(self, side: int) -> list[str]:
        """Return a side's parts, the ends of its first links first."""
        return list(dict.fromkeys([*(v for line in self.lines[side] for v in line), *self.item[side]]))

    def origin_name(self, side: int, origin: Origin) -> str:
        return "-".join(self.short_labels[side - 1][v] for v in ends_of(origin))

    @cached_property
    def short_labels(self) -> list[dict[str, str]]:
        """Each side's labels by part, cut for captions in a way that keeps them apart."""
        parts = [list(_parts_of(side)) for side in self.chain.sides]
        labels = (list(map(side.label, own)) for side, own in zip(self.chain.sides, parts, strict=True))
        return [
            dict(zip(own, short_names(whole, _LONGEST_LABEL), strict=True))
            for own, whole in zip(parts, labels, strict=True)
        ]

    def nodes_at(self, item: int) -> tuple[int, tuple[str, ...]]:
        """Return the side that an item is on, and the vertices that a click on it toggles."""
        members = self.picture.items[item].members or (item,)
        side = self._owner[members[0]][0]
        extras, parts = self.chain.sides[side].extras, (self._owner[member][1] for member in members)
        return side, tuple(filter(None, (extras[v].vertex if v in extras else v for v in parts)))

    def instance(self, side: int) -> Instance:
        """Return a target as an ordinary instance, with its nodes where they are here if they fit there."""
        instance, at = self.chain.links[side - 1].instance, self._places[side]
        if len(self._weights[side]) < len(at):
            return instance
        return replace(
            instance, nodes=tuple(replace(v, x=at[v.id][0], y=at[v.id][1]) for v in instance.nodes)
        )

    def links(self, side: int, pairs: Iterable[tuple[str, str]]) -> tuple[tuple[int, int], ...]:
        """Return the picture's arcs or edges. An edge may be named from either end."""
        item, known = self.item[side], set(self.lines[side])
        drawn = ((u, v) for u, v in pairs if u in item and v in item)
        return tuple((item[u], item[v]) if (u, v) in known else (item[v], item[u]) for u, v in drawn)

    def paint(self, shown: int, *layers: Layer) -> str:
        """Return states in which the first `shown` sides are drawn. Later layers cover earlier ones."""
        states = [State.OPEN if side < shown else State.HIDDEN for side, _ in self._owner]
        for side, nodes, state in layers:
            for v in self.item[side].keys() & nodes:
                states[self.item[side][v]] = state
        for group in self.picture.items[len(self._owner) :]:
            states.append(states[group.members[0]])
        return "".join(states)

    def layers(self, side: int, chosen: Iterable[str], state: State) -> Iterator[Layer]:
        """Yield the layers that show a set, with the literals it makes true or the elements it covers."""
        question, members = self.chain.sides[side], set(chosen)
        yield side, members, state
        yield side, question.shape.lit_by(question, members), State.IN

    def folded(self, states: str) -> tuple[int, ...]:
        """Return the gadgets that hide nothing by being folded: their nodes all look alike."""
        if len(self._owner) <= _MOST_UNFOLDED:
            return ()
        items = self.picture.items
        alike = (g for g in self.foldable if len({states[member] for member in items[g].members}) == 1)
        return tuple(g for g in alike if states[g] not in (State.HIDDEN, State.FAULT))

    def _part(self, side: int, v: str) -> Part:
        """Return what `build` said of a drawn part. A literal shares its clause's record."""
        parts = self.chain.links[side - 1].record.parts
        return parts[v] if v in parts else parts[self.chain.sides[side].extras[v].owner]

    def _width(self, side: int, v: str) -> float:
        return width_of(self.chain.sides[side].label(v), self._weights[side].get(v, ""))

    def _has_own_layout(self, side: int) -> bool:
        """A formula is a table whatever it came from, and what comes from one is no table."""
        neighbours = self.chain.sides[side - 1 : side + 1]
        return not side or bool(self._left_out(side)) or any(other.shape.rigid for other in neighbours)

    def _left_out(self, side: int) -> set[str]:
        return self.chain.sides[side].weights.keys() - self.item[side].keys()

    def _side_to_place(self, side: int) -> Side:
        question, heading = self.chain.sides[side], self._headings[side]
        if not self._own_layout[side]:
            return Side(heading, self.lines[side], self.gadgets[side])
        singles = [Gadget(v, (v,), self._width(side, v)) for v in self.item[side]]
        if not (left_out := self._left_out(side)) or question.shape.rigid:
            return Side(heading, self.lines[side], singles, drawing_of(question, in_order=side > 0))
        # The layers of an excerpt stand side by side, since its nodes are wide and its room is narrow.
        layers = drawing_of(replace(question, **question.shape.without(question, left_out)))
        return Side(heading, self.lines[side], singles, {v: (y, x) for v, (x, y) in layers.items()})

    def _gadgets(self, side: int) -> list[Gadget]:
        question, weights = self.chain.sides[side], self._weights[side]
        parts = {v: self._part(side, v) for v in self.item[side]}
        members: dict[tuple[Origin, str, bool], list[str]] = {}
        by_role: dict[str, set[int]] = {}
        for v, part in parts.items():
            # A clause or an element comes after all the variables or sets, since it names them.
            members.setdefault(
                (part.origin, "" if part.origin else part.role, v in question.extras), []
            ).append(v)
            by_role.setdefault(part.role, set()).add(part.weight)
        gadgets = []
        for (origin, _, _), nodes in members.items():
            role = parts[nodes[0]].role
            # In a large picture, a weight that every such node shares is said once, to keep gadgets small.
            shared = len(parts) > 40 and len(by_role) < 4 and len(by_role[role]) == 1 and nodes[0] in weights
            foldable = origin and len(nodes) > 1 and not self._own_layout[side]
            if shared and foldable and all(parts[v].role == role for v in nodes):
                self._unlabelled[f"each {role} node weighs {weights[nodes[0]]}"] = None
                for v in nodes:
                    del weights[v]
            widest = max(self._width(side, v) for v in nodes)
            folded = (
                width_of(self.origin_name(side, origin), self._total(side, nodes)) if len(nodes) > 1 else 0
            )
            gadgets.append(Gadget(origin, tuple(nodes), widest, folded))
        return gadgets

    def _total(self, side: int, nodes: Iterable[str]) -> str:
        question = self.chain.sides[side]
        return str(sum(question.weights.get(v, 0) for v in nodes)) if question.definition.weighted else ""

    def _picture(self) -> Picture:
        sides, related = self.chain.sides, self._related()
        items = [
            Item(
                sides[side].label(v),
                self._weights[side].get(v, ""),
                *self._places[side][v],
                related=related[i],
            )
            for i, (side, v) in enumerate(self._owner)
        ]
        for side, gadget in self._groups:
            members = tuple(self.item[side][v] for v in gadget.nodes)
            name = self.origin_name(side, gadget.origin) or self._part(side, gadget.nodes[0]).role
            items.append(
                Item(name, self._total(side, gadget.nodes), members=members, related=related[len(items)])
            )
        links: dict[bool, tuple[tuple[int, int], ...]] = {True: (), False: ()}
        for side, question in enumerate(sides[: len(self.item)]):
            links[question.shape.directed] += self.links(side, self.lines[side])
        titled = zip(self._headings, self.item, strict=True)
        headings = tuple(Heading(text, tuple(items.values())) for text, items in titled if items)
        return Picture(tuple(items), links[True], links[False], headings)

    def _related(self) -> list[tuple[int, ...]]:
        """A node is related to all that it comes from, and to all that stands for it alone further on."""
        earlier: list[list[int]] = []
        stands_for: list[list[int]] = []
        related: list[dict[int, None]] = [{} for _ in range(len(self._owner) + len(self._groups))]
        for item, (side, v) in enumerate(self._owner):
            parents = [self.item[side - 1][u] for u in ends_of(self._part(side, v).origin)] if side else []
            if not side and (extra := self.chain.sides[0].extras.get(v)) and extra.vertex:
                parents = [self.item[0][extra.vertex]]
            earlier.append([other for parent in parents for other in (parent, *earlier[parent])])
            stands_for.append([parents[0], *stands_for[parents[0]]] if len(parents) == 1 else [])
            related[item].update(dict.fromkeys(earlier[item]))
            for other in stands_for[item]:
                related[other][item] = None
        for group, (side, gadget) in enumerate(self._groups, len(self._owner)):
            for member in (self.item[side][v] for v in gadget.nodes):
                related[group] |= related[member]
                for other in stands_for[member]:
                    related[other][group] = None
        return [tuple(others) for others in related]


def _parts_of(side: Question) -> Set[str]:
    return dict.fromkeys((*side.vertices, *side.extras)).keys()


def _is_small(parts: Mapping[str, int]) -> bool:
    return len(parts) <= _SMALL_SIDE


def _heading(side: Question, drawn: int) -> str:
    if drawn < len(side.vertices):
        return f"{side.definition.title}: {drawn} of {len(side.vertices):,} {side.shape.nouns}"
    numbers = ", ".join(f"{name} = {shortened(str(value), 14)}" for name, value in side.numbers.items())
    return side.definition.title + (f": {numbers}" if numbers else "")
