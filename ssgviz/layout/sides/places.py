"""Where the sides of a reduction go. Each is laid out after the drawing of the one before it.

A vertex's gadget stands where the vertex does, an edge's gadget on the edge, and what has no origin
to the right. The stage grows until no two gadgets meet, and no further, since its size sets that of the text.
The ordinary layout knows nothing of origins, and draws Theorems 1 and 2 in a chain at under half the size.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, product

from ssgviz.layout.placing.geometry import Point
from ssgviz.layout.sides.gadgets import GAP, Gadget, in_columns, padded, unfolded
from ssgviz.reductions.target import Origin

_ASPECT = 2.25  # of the player's graph on a laptop
_TRIM = 80  # the height that headings and margins take
_LEAST_HEIGHT = 260
_CRAMPED = 480  # the height past which the text is small, and every saving counts
_SIDE_GAP = 56
_HEADING_LETTER = (8.6, 11)  # its width on a small stage, and on a large one, where headings are enlarged
_SHAPES = (0.36, 1.4)  # the narrowest and the widest that a side is stretched, against its height
_AIRIEST = 9  # the stage's area against its gadgets', past which a grid reads better
_ON_GRID = 2.2  # cells for each gadget
_ALONG_EDGE = (0.5, 0.45, 0.55, 0.4, 0.6, 0.34, 0.66, 0.27, 0.73)
_MOST_FITTED = 120  # gadgets; more are not fitted but put on a grid


@dataclass(frozen=True)
class Side:
    """A side to be placed. If it has its own `drawing`, each node is a gadget whose origin is itself."""

    heading: str
    links: Sequence[tuple[str, str]]
    gadgets: Sequence[Gadget]
    drawing: Mapping[str, Point] | None = None


def place(sides: Sequence[Side]) -> list[dict[str, Point]]:
    """Return the centre of each node of each side."""
    height, plans = _least_stage(sides)
    spare = _stage_width(height, sides) - sum(plan.room for plan in plans)
    stretchy = sum(plan.width for plan in plans)
    placed: list[dict[str, Point]] = []
    left = 0.0
    for plan in plans:
        wider = min(plan.width * (1 + spare / (stretchy or 1)), _SHAPES[1] * height)
        stretched = replace(plan, width=max(plan.width, wider))
        at, (start, end) = stretched.nodes, stretched.ends
        x0 = left + (stretched.room - start - end) / 2
        placed.append({v: (round(x0 + x), round(y)) for v, (x, y) in at.items()})
        left += stretched.room + _side_gap(height)
    return placed


@dataclass(frozen=True)
class _Plan:
    """A side whose gadgets have their centres at `spots`, as shares of `width` and `height`."""

    side: Side
    gadgets: Sequence[Gadget]
    spots: Mapping[Gadget, Point]
    width: float
    height: float

    @cached_property
    def nodes(self) -> dict[str, Point]:
        centres = {g: (x * self.width, y * self.height) for g, (x, y) in self.spots.items()}
        at = {v: centre for gadget, centre in centres.items() for v in gadget.nodes}
        near: dict[str, list[Point]] = {}
        for ends in self.side.links:
            if all(v in at for v in ends) and at[ends[0]] != at[ends[1]]:
                for v, other in (ends, ends[::-1]):
                    near.setdefault(v, []).append(at[other])
        for gadget, centre in centres.items():
            at |= unfolded(gadget, centre, near)
        right = max((x + g.size[0] / 2 for g, (x, _) in centres.items()), default=0)
        rest = in_columns([g for g in self.gadgets if g.origin is None], right, self.height)
        upside_down = {v: (x, self.height - y) for v, (x, y) in rest.items()}
        return min(at | rest, at | upside_down, key=self._length_of_links) if rest else at

    def _length_of_links(self, at: Mapping[str, Point]) -> int:
        return round(sum(math.dist(at[u], at[v]) for u, v in self.side.links))

    @cached_property
    def ends(self) -> Point:
        """The left and the right end of the nodes."""
        xs = [
            self.nodes[v][0] + way * g.node_width / 2
            for g in self.gadgets
            for v in g.nodes
            for way in (-1, 1)
        ]
        return min(xs, default=0), max(xs, default=0)

    @property
    def room(self) -> float:
        heading = _HEADING_LETTER[self.height > _CRAMPED] * len(self.side.heading)
        return max(self.ends[1] - self.ends[0], heading - _SIDE_GAP / 2)


def _side_gap(height: float) -> float:
    return max(_SIDE_GAP, height / 9)


def _stage_width(height: float, sides: Sequence[Side]) -> float:
    """Return the width that the sides share, on a stage of this height."""
    tallest = max((g.size[1] for side in sides for g in side.gadgets if g.origin is not None), default=0)
    return _ASPECT * (height + tallest + _TRIM) - _TRIM / 2 - _side_gap(height) * (len(sides) - 1)


def _least_stage(sides: Sequence[Side]) -> tuple[float, list[_Plan]]:
    """Return the least height at which all the sides fit beside each other, and how they do."""
    gadgets = [side.gadgets for side in sides]
    area = sum(math.prod(padded(g.size)) for own in gadgets for g in own)

    def planned(height: float, or_on_grid: bool) -> list[_Plan]:
        plans: list[_Plan] = []
        left = _stage_width(height, sides)
        for side, (own, anew) in zip(sides, _traced_back(sides), strict=True):
            if anew:
                unit = _normalised(plans[-1].nodes if side.drawing is None else side.drawing)
            anchored = sorted(
                (g for g in own if g.origin is not None), key=lambda g: isinstance(g.origin, tuple)
            )
            found = _narrowest(anchored, unit, height, _SHAPES[1] * height if or_on_grid else left)
            if found is None and not or_on_grid:
                return []
            centres = _on_grid(anchored, unit, height) if found is None else found
            plans.append(_plan(side, own, centres, height))
            left -= plans[-1].room
            if left < 0 and not or_on_grid:
                return []
        return plans

    height = max(_LEAST_HEIGHT, math.sqrt(area / _ASPECT))
    few = all(len(own) <= _MOST_FITTED for own in gadgets)
    while few and (_ASPECT * height**2 < _AIRIEST * area or height < 2 * _LEAST_HEIGHT):
        if plans := planned(height, or_on_grid=False):
            return height, plans
        height *= 1.04
    cells = sum(len(own) * math.prod(_cell(own)) for own in gadgets)
    height = max(_LEAST_HEIGHT, math.sqrt(1.25 * _ON_GRID * cells / _ASPECT))
    return height, planned(height, or_on_grid=True)


def _traced_back(sides: Sequence[Side]) -> Iterator[tuple[Sequence[Gadget], bool]]:
    """Yield each side's gadgets, and whether their origins are in the side just before.

    Where a side copies that one node for node, they are traced further back, so that an edge's gadget
    can still slide along its edge to make room.
    """
    before: Sequence[Gadget] = ()
    for side in sides:
        own = side.gadgets
        origins: dict[Origin, Origin] = {g.nodes[0]: g.origin for g in before}
        single = all(len(g.nodes) == 1 and g.origin is not None for g in before)
        copies = side.drawing is None and single and all(g.origin is None or g.origin in origins for g in own)
        before = [replace(g, origin=origins.get(g.origin)) for g in own] if copies else own
        yield before, not copies


def _plan(side: Side, gadgets: Sequence[Gadget], centres: Mapping[Gadget, Point], height: float) -> _Plan:
    left = min((x for x, _ in centres.values()), default=0)
    width = max((x for x, _ in centres.values()), default=0) - left
    spots = {g: ((x - left) / (width or 1), y / height) for g, (x, y) in centres.items()}
    return _Plan(side, gadgets, spots, width, height)


def _normalised(at: Mapping[str, Point]) -> dict[str, Point]:
    """Return the points stretched to fill the unit square. Those in a level or upright line halve it."""
    axes = []
    for values in zip(*at.values(), strict=True):
        least, span = min(values), max(values) - min(values)
        axes.append([(value - least) / span if span else 0.5 for value in values])
    return dict(zip(at, zip(*axes, strict=True), strict=True))


def _wishes(gadget: Gadget, unit: Mapping[str, Point], width: float, height: float) -> Iterator[Point]:
    origin = gadget.origin
    ends = (origin, origin) if isinstance(origin, str) else origin or ()
    (x0, y0), (x1, y1) = (unit[v] for v in ends)
    for t in _ALONG_EDGE[: 1 if isinstance(origin, str) else None]:
        yield (x0 + (x1 - x0) * t) * width, (y0 + (y1 - y0) * t) * height
    if height > _CRAMPED and not isinstance(origin, str):  # a short edge's gadget may stand beside it
        step, middle = padded(gadget.size)[1] + 1, (y0 + y1) / 2 * height
        for y in sorted((middle - step, middle + step), key=lambda y: -abs(y - height / 2)):
            if 0 <= y <= height:
                yield (x0 + x1) / 2 * width, y


def _narrowest(
    gadgets: Sequence[Gadget], unit: Mapping[str, Point], height: float, widest: float
) -> dict[Gadget, Point] | None:
    """Return centres at the least width at which each gadget has a free spot, if that is within `widest`."""
    if len(gadgets) > _MOST_FITTED:
        return None
    # While the text is large anyway, longer arcs are worth more than larger text.
    gaps = max(1, 2.2 - (height - _LEAST_HEIGHT) / 150)
    sizes = {g: padded(g.size, gaps) for g in gadgets}
    width = _SHAPES[0] * min(height, _CRAMPED)
    if _fitted(sizes, unit, widest, height) is None:
        return None
    while (centres := _fitted(sizes, unit, min(width, widest), height)) is None:
        width *= 1.04
    return centres


def _fitted(
    sizes: Mapping[Gadget, Point], unit: Mapping[str, Point], width: float, height: float
) -> dict[Gadget, Point] | None:
    taken: list[tuple[float, ...]] = []
    for gadget, (w, h) in sizes.items():
        for x, y in _wishes(gadget, unit, width, height):
            if all(2 * abs(x - u) >= w + p or 2 * abs(y - v) >= h + q for u, v, p, q in taken):
                taken.append((x, y, w, h))
                break
        else:
            return None
    return {gadget: (x, y) for gadget, (x, y, _, _) in zip(sizes, taken, strict=True)}


def _cell(gadgets: Sequence[Gadget]) -> Point:
    sizes = [padded(g.size) for g in gadgets if g.origin is not None] or [GAP]
    return max(width for width, _ in sizes), max(height for _, height in sizes)


def _on_grid(gadgets: Sequence[Gadget], unit: Mapping[str, Point], height: float) -> dict[Gadget, Point]:
    """Give each gadget the free cell nearest to where it belongs."""
    across, down = _cell(gadgets)
    rows = int(height / down)
    columns = max(_ON_GRID * len(gadgets) / (rows + 1), _SHAPES[0] * height / across)
    taken: dict[tuple[int, int], Gadget] = {}
    for gadget in gadgets:
        x, y = map(round, next(_wishes(gadget, unit, columns, rows)))
        for far in count():
            along = range(-far, far + 1)
            ring = [*product(along, (-far, far)), *product((-far, far), along)]
            if free := [(dx, dy) for dx, dy in ring if (x + dx, y + dy) not in taken and 0 <= y + dy <= rows]:
                dx, dy = min(free, key=lambda step: math.hypot(step[0] * across, step[1] * down))
                taken[x + dx, y + dy] = gadget
                break
    return {gadget: (x * across, y * height / (rows or 1)) for (x, y), gadget in taken.items()}
