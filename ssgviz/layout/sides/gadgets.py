"""The size of a gadget, and where its nodes go within it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ssgviz.layout.labels import pill_size, short_weight
from ssgviz.layout.placing.geometry import Point
from ssgviz.layout.theme import NODE_HEIGHT
from ssgviz.reductions.target import Origin

GAP = (22, 18)  # between gadgets, at the least
_INNER_GAP = (21, 19)


@dataclass(frozen=True)
class Gadget:
    """Nodes with one origin, and the width of the widest."""

    origin: Origin
    nodes: tuple[str, ...]
    node_width: float
    folded_width: float = 0

    @property
    def columns(self) -> int:
        return -(-len(self.nodes) // 2) if 2 < len(self.nodes) <= 8 else math.ceil(math.sqrt(len(self.nodes)))

    @property
    def step(self) -> Point:
        """From node to node. Two columns stand further apart, so that an arc can reach the far corner."""
        return self.node_width + _INNER_GAP[0] * (2 if self.columns == 2 else 1), NODE_HEIGHT + _INNER_GAP[1]

    @property
    def size(self) -> Point:
        width = (self.columns - 1) * self.step[0] + self.node_width
        rows = -(-len(self.nodes) // self.columns)
        return max(width, self.folded_width), (rows - 1) * self.step[1] + NODE_HEIGHT


def width_of(name: str, weight: str) -> float:
    """Return about the width of a node with these texts."""
    return pill_size(name[:24], short_weight(weight))[0]


def padded(size: Point, gaps: float = 1) -> Point:
    return size[0] + gaps * GAP[0], size[1] + gaps * GAP[1]


def unfolded(gadget: Gadget, centre: Point, near: Mapping[str, list[Point]]) -> dict[str, Point]:
    """Nodes follow one another to and fro. A ring of two rows is turned so that its outer arcs are short."""
    n, columns, step = len(gadget.nodes), gadget.columns, gadget.step
    slots = []
    for row, column in (divmod(i, columns) for i in range(n)):
        across = (column - (columns - 1) / 2) * (-1 if row % 2 else 1)
        slots.append((centre[0] + across * step[0], centre[1] + (row - (n - 1) // columns / 2) * step[1]))
    turns = [ring[i:] + ring[:i] for ring in (slots, slots[::-1]) for i in range(n)] if n <= 8 else [slots]

    def detours(at: Mapping[str, Point]) -> float:
        # A short arc has the least room to bend round other nodes, so it counts most.
        ends = ((at[v], other) for v in at for other in near.get(v, ()))
        return round(sum(math.dist(own, other) / math.dist(centre, other) for own, other in ends), 3)

    return min((dict(zip(gadget.nodes, turn, strict=True)) for turn in turns), key=detours)


def in_columns(gadgets: Sequence[Gadget], left: float, height: float) -> dict[str, Point]:
    """Put what has no origin to the right, in columns that run up and down by turns."""
    at, x = {}, left + 2.5 * GAP[0]
    for gadget in gadgets:
        n = len(gadget.nodes)
        columns = -(-n // (1 + int(height / (NODE_HEIGHT + _INNER_GAP[1]))))
        rows, step = -(-n // columns), gadget.node_width + GAP[0]
        pitch = min(height / max(1, rows - 1), 3 * NODE_HEIGHT)
        for i, v in enumerate(gadget.nodes):
            column, row = divmod(i, rows)
            down = (row - (rows - 1) / 2) * (1 if column % 2 else -1)
            at[v] = x + column * step + gadget.node_width / 2, height / 2 + down * pitch
        x += columns * step
    return at
