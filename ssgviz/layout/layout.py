"""Where the items of a picture go."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby
from types import MappingProxyType

from ssgviz.layout.labels import pill_size, shown_weight
from ssgviz.layout.placing.automatic import connected_components, draw_graph
from ssgviz.layout.placing.geometry import HALF_HEIGHT, Link, Obstacles, Point, zoom
from ssgviz.layout.placing.given import fit_given, place_the_rest
from ssgviz.layout.placing.parts import Part, side_by_side
from ssgviz.layout.placing.routes import Router
from ssgviz.layout.theme import CLOSE_UP, FONT_SIZE, VALUE_SIGN
from ssgviz.model import Instance
from ssgviz.model.text import short_names
from ssgviz.story.display import Display
from ssgviz.story.story import Item, Picture

_LONGEST_NAME = 20
_LONGER_NAMES = 80, 48, 30  # tried in turn on a picture of few nodes, while its text stays large
_MOST_NARROWED, _NARROW, _NARROW_GAPS = 20, 420, (22, 92.0)  # _NARROW is from centre to centre
_FEW, _LARGE_TEXT = 40, 0.8
_SHORTER_NAMES = 16, 12  # tried in turn on a picture that gets no close-ups, until its text can be read
_READABLE, _WORTH_CUTTING = CLOSE_UP.readable / FONT_SIZE, 1.05


@dataclass(frozen=True)
class Box:
    """An item's centre and width (all have theme.NODE_HEIGHT), and its texts as drawn, cut to fit.

    `split` is the distance from the left end to the divider, or the whole width if there is no weight.
    """

    x: float
    y: float
    width: float
    split: float
    name: str
    weight: str


@dataclass(frozen=True)
class Layout:
    """One box for each item, groups included; y grows down the page.

    `bends` has the control points of each arc or edge that is not straight. The curve starts at
    the tail's border, is quadratic from midpoint to midpoint of successive control points, and ends
    at the head's border. Each end lies on the line from its node's centre to the nearest control point.
    """

    boxes: tuple[Box, ...]
    bends: Mapping[tuple[int, int], tuple[tuple[float, float], ...]]


def lay_out(picture: Picture) -> Layout:
    """Return the layout: the items' own positions where they have them, else layers with arcs pointing down.

    No two boxes overlap, but for a group and its members, or a group that has its own position.
    Groups move no other item. A chain too deep to be read in one column goes on in the next.
    """
    count = picture.node_count
    plain = _without_groups(replace(picture, items=picture.items[:count]))
    if count == len(picture.items):
        return plain
    return Layout(_with_groups(picture, plain.boxes), plain.bends)


def stage_scale(layout: Layout) -> float:
    """Return the scale at which the whole layout fills the smallest stage."""
    xs = [box.x + side * box.width / 2 for box in layout.boxes for side in (-1, 1)] or [0]
    ys = [box.y + side * HALF_HEIGHT for box in layout.boxes for side in (-1, 1)] or [0]
    return zoom(max(xs) - min(xs), max(ys) - min(ys))


def spelled_out(picture: Picture, item: int, box: Box) -> Box:
    """Return an item's box with as much of its name as captions have, for where there is room."""
    name = picture.names[item]
    if "…" not in box.name or len(name) <= len(box.name):
        return box
    return Box(box.x, box.y, *pill_size(name, box.weight), name, box.weight)


def narrowed(picture: Picture) -> Picture:
    """Return a small picture with its wide layers wrapped, so that it can be read in half of the stage."""
    if len(picture.items) > _MOST_NARROWED or any(
        item.members or item.x is not None for item in picture.items
    ):
        return picture
    boxes = lay_out(picture).boxes
    if not boxes or max(box.x for box in boxes) - min(box.x for box in boxes) < _NARROW:
        return picture
    pitch = max(box.width for box in boxes) + _NARROW_GAPS[0]
    across, top, items = max(2, round(_NARROW / pitch) + 1), 0, list(picture.items)
    in_order = sorted(range(len(boxes)), key=lambda v: (boxes[v].y, boxes[v].x))
    for _, members in groupby(in_order, lambda v: boxes[v].y):
        layer = list(members)
        rows = -(-len(layer) // across)
        for at, v in enumerate(layer):  # like bricks, so that arcs can pass between those of the next row
            x, y = (at - (len(layer) - 1) / 2) * pitch / rows, (top + at % rows) * _NARROW_GAPS[1]
            items[v] = replace(items[v], x=x, y=y)
        top += rows
    taller_than_wide = top * _NARROW_GAPS[1] > max(box.x for box in boxes) - min(box.x for box in boxes)
    return picture if taller_than_wide else replace(picture, items=tuple(items))


def arranged(instance: Instance, afresh: bool = False) -> Instance:
    """Return the instance with each node's place as its x and y. `afresh` ignores the places it has."""
    picture = Display(instance).picture
    if afresh:
        picture = replace(picture, items=tuple(replace(item, x=None, y=None) for item in picture.items))
    boxes = lay_out(picture).boxes
    nodes = tuple(replace(node, x=box.x, y=box.y) for node, box in zip(instance.nodes, boxes, strict=True))
    return replace(instance, nodes=nodes)


@lru_cache(maxsize=32)
def _without_groups(picture: Picture) -> Layout:
    """Return the layout with the longest names that there is room for, which move no node from its place."""
    items = picture.items
    if not items:
        return Layout((), {})
    longest, given = max(len(item.name) for item in items), _positions(dict(enumerate(items)))
    if len(items) <= _FEW and longest > _LONGEST_NAME:
        for most in dict.fromkeys(min(most, longest) for most in _LONGER_NAMES):
            layout = _with_names_cut(picture, most)
            unmoved = all((layout.boxes[v].x, layout.boxes[v].y) == place for v, place in given.items())
            if unmoved and stage_scale(layout) >= _LARGE_TEXT:
                return layout
    layout = _with_names_cut(picture, _LONGEST_NAME)
    for most in _SHORTER_NAMES if len(items) <= CLOSE_UP.whole else ():
        if most < longest and stage_scale(layout) < _READABLE:
            shorter = _with_names_cut(picture, most)
            layout = shorter if stage_scale(shorter) > _WORTH_CUTTING * stage_scale(layout) else layout
    return layout


def _with_names_cut(picture: Picture, most: int) -> Layout:
    items = picture.items
    names = short_names([item.name for item in items], most)
    weights = [_numbers(item, picture.unit) for item in items]
    sizes = [pill_size(*texts) for texts in zip(names, weights, strict=True)]
    # The places depend on the widths alone, so most changes of a weight or of the budget find them here.
    outline = replace(picture, items=tuple(Item("", x=item.x, y=item.y) for item in items))
    at, bends = _placed(outline, tuple(width for width, _ in sizes))
    return Layout(tuple(Box(*at[v], *sizes[v], names[v], weights[v]) for v in range(len(items))), bends)


@lru_cache(maxsize=32)
def _placed(
    picture: Picture, sizes: tuple[float, ...]
) -> tuple[dict[int, Point], Mapping[Link, tuple[Point, ...]]]:
    widths = list(sizes)
    links = [link for link in dict.fromkeys(picture.arcs + picture.edges) if link[0] != link[1]]
    given = _positions(dict(enumerate(picture.items)))
    at = fit_given(given, widths) if given else None
    if at is None:
        part = _from_scratch(picture, links, widths)
        part.at = {v: _rounded(centre) for v, centre in part.at.items()}
    else:
        part = place_the_rest(at, links, widths)
    bends = Router(part.at, widths).bends(links, part.waypoints)
    return part.at, MappingProxyType(
        {link: tuple(map(_rounded, bends[link])) for link in links if bends[link]}
    )


def _numbers(item: Item, unit: str | None) -> str:
    value = shown_weight(item.value, None if unit is None else "")
    return shown_weight(item.weight, unit) + (f" {VALUE_SIGN}{value}" if value else "")


def _rounded(point: Point) -> Point:
    return round(point[0] * 2) / 2, round(point[1] * 2) / 2


def _from_scratch(picture: Picture, links: list[Link], widths: list[float]) -> Part:
    """Draw what is under each heading apart from the rest, from left to right."""
    nodes, arcs = range(len(widths)), set(picture.arcs)
    titled = [[v for v in heading.items if v in nodes] for heading in picture.headings]
    ties = [(items[0], v) for items in titled for v in items]
    place = {v: i for i, items in enumerate(titled) for v in items}
    sections: dict[int, list[int]] = {}
    for members, _ in connected_components(nodes, links + ties) if ties else [(list(nodes), links)]:
        sections.setdefault(min(place.get(v, len(titled)) for v in members), []).extend(members)
    parts = []
    for _, members in sorted(sections.items()):
        inside = set(members)
        own = [link for link in links if link[0] in inside]
        parts.append(
            draw_graph(members, [a for a in own if a in arcs], [e for e in own if e not in arcs], widths)
        )
    return side_by_side(parts, 90)


def _with_groups(picture: Picture, boxes: tuple[Box, ...]) -> tuple[Box, ...]:
    """Add each group at its own place, or else at its members' centre, or as near to that as is free."""
    items = picture.items
    groups = dict(enumerate(items[len(boxes) :], len(boxes)))
    names = short_names([group.name for group in groups.values()], _LONGEST_NAME)
    # A group's own place means nothing in a drawing that was scaled or made anew.
    unmoved = sum((box.x, box.y) == (item.x, item.y) for box, item in zip(boxes, items, strict=False))
    own = _positions(groups) if 2 * unmoved >= sum(item.x is not None for item in items[: len(boxes)]) else {}
    obstacles = Obstacles.of({v: (b.x, b.y) for v, b in enumerate(boxes)}, [box.width for box in boxes])
    placed = dict(enumerate(boxes))
    for v, name in sorted(zip(groups, names, strict=True), key=lambda named: named[0] not in own):
        members, weight = [boxes[member] for member in groups[v].members], _numbers(groups[v], picture.unit)
        left, right = min(b.x - b.width / 2 for b in members), max(b.x + b.width / 2 for b in members)
        middle = _rounded(((left + right) / 2, (min(b.y for b in members) + max(b.y for b in members)) / 2))
        width, split = pill_size(name, weight)
        centre = own[v] if v in own else obstacles.free_spot(middle, width, 6, set(groups[v].members))
        obstacles.add(v, centre, width)
        placed[v] = Box(*centre, width, split, name, weight)
    return tuple(placed[v] for v in range(len(items)))


def _positions(items: Mapping[int, Item]) -> dict[int, Point]:
    return {v: (item.x, item.y) for v, item in items.items() if item.x is not None and item.y is not None}
