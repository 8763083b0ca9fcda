"""The graph in one frame, in layout units. A test holds it to what browser/player/canvas.js draws."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from ssgviz.export.figure.marks import (
    AnyMark,
    ArcMark,
    BadgeMark,
    Curve,
    Ink,
    Mark,
    NodeMark,
    Polygon,
    Rect,
    Text,
    mixed,
)
from ssgviz.layout.labels import text_width
from ssgviz.layout.layout import Box, Layout
from ssgviz.layout.placing.geometry import HALF_HEIGHT, Link, Point, between
from ssgviz.layout.theme import FONT_SIZE, INSIDE, NODE_PADDING, OUTSIDE, SIZES, STYLES, Style
from ssgviz.story.story import Frame, Picture, State

Extent = tuple[float, float, float, float]  # left, top, right, bottom

PENS = {
    "plain": ("arc", SIZES.arc),
    "inside": ("blue", SIZES.inside),
    "faded": (mixed("arc", SIZES.faded), SIZES.arc),
    "lit": ("darkAmber", SIZES.lit),
    "indirect": ("muted", SIZES.arc),
}
_MERGED = 0.85  # how far through the glide a group takes its members' place


def _remembered(draw: Callable[..., Iterator[Mark]]) -> Callable[..., tuple[Mark, ...]]:
    """Most nodes and arcs look the same from one step of a film to the next."""
    return lru_cache(maxsize=16384)(lambda *arguments: tuple(draw(*arguments)))


def extent(picture: Picture, layout: Layout, frames: Sequence[Frame]) -> Extent:
    """Return the extent of all that these frames may draw."""
    spots = [(box.x, box.y, box.width / 2 + 6, HALF_HEIGHT + SIZES.gauge) for box in layout.boxes]
    spots += [(x, y, 2, 2) for bends in layout.bends.values() for x, y in bends]
    for v, text in dict.fromkeys(badge for frame in frames for badge in frame.badges.items()):
        spots.append((*_badge_centre(layout.boxes[v], text), _tag_width(text) / 2, SIZES.badge / 2))
    for h, _ in _headings(picture, layout):
        spots.append((h.x, h.y, text_width(h.text, h.size, True) / 2, h.size))
    edges = [(x - across, y - down, x + across, y + down) for x, y, across, down in spots or [(0, 0, 1, 1)]]
    lefts, tops, rights, bottoms = zip(*edges, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def graph_marks(
    picture: Picture,
    layout: Layout,
    frame: Frame,
    folds: Mapping[int, float],
    glowing: Collection[int] = (),
    scale: float = 1,
    indirect: Collection[Link] = (),
) -> Iterator[AnyMark]:
    """Yield the marks, for showing at `scale`.

    `folds` says how far, from 0 to 1, each group's members have glided into it. The arcs in `indirect`
    stand for paths, and are dashed.
    """
    boxes, shown_as = list(layout.boxes), list(range(len(layout.boxes)))
    group_of = {}
    for group, fold in folds.items():
        for v in picture.items[group].members:
            x, y = between(_centre(boxes[v]), _centre(boxes[group]), fold)
            boxes[v], shown_as[v] = replace(boxes[v], x=x, y=y), group if fold > _MERGED else v
            group_of[v] = group
    shown = [
        frame.states[v] != State.HIDDEN and (folds.get(v, 0) > _MERGED if item.members else shown_as[v] == v)
        for v, item in enumerate(picture.items)
    ]

    tiny = 2 * HALF_HEIGHT * scale < SIZES.plain

    def arc(link: Link, look: str) -> Iterator[Mark | ArcMark]:
        tail, head = link
        bends = layout.bends.get(link, ())
        if State.HIDDEN in (frame.states[tail], frame.states[head]):
            return
        if (group := group_of.get(tail)) is not None and group == group_of.get(head):
            if folds[group] > 0.5:
                return
            bends = tuple(between(bend, _centre(boxes[group]), folds[group]) for bend in bends)
        ends, pen = (shown_as[tail], shown_as[head]), _pen(look, len(directed))
        marks = _arc(boxes[ends[0]], bends, boxes[ends[1]], *pen, directed[link], look == "indirect")
        yield from marks if tiny else [ArcMark(marks, ends, bends, look, directed[link])]

    directed = dict.fromkeys(picture.edges, False) | dict.fromkeys(picture.arcs, True)
    for heading in _headings(picture, layout):
        yield from heading
    once: dict[Link, Link] = {}
    for tail, head in sorted(directed, key=lambda link: len(layout.bends.get(link, ()))):
        if State.HIDDEN not in (frame.states[tail], frame.states[head]):
            once.setdefault((shown_as[tail], shown_as[head]), (tail, head))
    for link in once.values():
        look = _look(frame.states[link[0]], frame.states[link[1]], len(directed))
        yield from arc(link, "indirect" if link in indirect else look)
    for link in frame.arcs:
        if link in directed or (link := link[::-1]) in directed:
            yield from arc(once.get((shown_as[link[0]], shown_as[link[1]]), link), "lit")
    for v, box in enumerate(boxes):
        if shown[v]:
            if v in glowing:
                yield _outline(box, "pill", max(SIZES.glow, 2 / scale), Ink("amber"))
            state, share = State(frame.states[v]), picture.items[v].share
            if tiny:
                yield _block(box, STYLES[state])
            else:
                marks = node_marks(box, STYLES[state]) + (() if share is None else _gauge(box, share))
                yield NodeMark(marks, v, box, state, share)
    for v, text in frame.badges.items():
        if shown[v] and not tiny:
            yield BadgeMark(tuple(_badge(boxes[v], text)), v, text)


@_remembered
def node_marks(box: Box, style: Style) -> Iterator[Mark]:
    if style.ring:
        yield _outline(box, style.shape, SIZES.ring, Ink("", style.border, SIZES.line))
    yield _outline(box, style.shape, 0, Ink(style.fill, style.border, style.width, style.dashed))
    left = box.x - box.width / 2
    start, end = left + NODE_PADDING, left + box.split - NODE_PADDING * (0.5 if box.weight else 1)
    if box.name:
        yield Text((start + end) / 2, box.y, box.name, FONT_SIZE, style.text, True, "middle")
    if style.struck:
        yield Curve(((start - 3, box.y), (end + 3, box.y)), Ink("", style.text, SIZES.strike))
    if box.weight:
        x, reach = left + box.split, HALF_HEIGHT * SIZES.divider
        yield Curve(((x, box.y - reach), (x, box.y + reach)), Ink("", mixed(style.text, 0.4, style.fill), 1))
        middle = (x + left + box.width - NODE_PADDING / 2) / 2
        yield Text(middle, box.y, box.weight, FONT_SIZE, style.text, anchor="middle")


@_remembered
def _gauge(box: Box, share: float) -> Iterator[Mark]:
    """Yield a pie on the node's top left corner, which is full if the node takes the whole budget."""
    x, y, radius = box.x - box.width / 2 + SIZES.offset, box.y - HALF_HEIGHT, SIZES.gauge
    fill = "red" if share > 1 else "text" if share == 1 else "page"
    yield Rect(x - radius, y - radius, 2 * radius, 2 * radius, radius, Ink(fill, "muted", 1))
    if 0 < share < 1:
        pieces = math.ceil(share * 20)
        angles = (math.tau * share * piece / pieces for piece in range(pieces + 1))
        rim = ((x + radius * math.sin(angle), y - radius * math.cos(angle)) for angle in angles)
        yield Polygon(((x, y), *rim), Ink("text"))


def _block(box: Box, style: Style) -> Rect:
    """Return a node that is too small for text, as a plain rectangle."""
    colour = style.border if style.fill in ("page", "panel") else style.fill
    ink = Ink("arc" if colour == "muted" else colour)
    return Rect(box.x - box.width / 2, box.y - HALF_HEIGHT, box.width, 2 * HALF_HEIGHT, 0, ink)


def _badge_centre(box: Box, text: str) -> tuple[float, float]:
    """A long badge grows to the left, within the margin."""
    x, y = _corner(box)
    return x - max(0, _tag_width(text) / 2 - SIZES.badge), y


def _badge(box: Box, text: str) -> Iterator[Mark]:
    (x, y), width = _badge_centre(box, text), _tag_width(text)
    yield Rect(
        x - width / 2, y - SIZES.badge / 2, width, SIZES.badge, min(SIZES.badge, width) / 2, Ink("amber")
    )
    yield Text(x, y, text, SIZES.small, "onAmber", True, "middle")


def _outline(box: Box, shape: str, margin: float, ink: Ink) -> Mark:
    across, down = box.width / 2 + margin, HALF_HEIGHT + margin
    if shape != "hexagon":
        radius = down if shape == "pill" else SIZES.corner + margin
        return Rect(box.x - across, box.y - down, 2 * across, 2 * down, radius, ink)
    flat = across - down * 2 * SIZES.hexagon
    corners = (-across, 0), (-flat, -down), (flat, -down), (across, 0), (flat, down), (-flat, down)
    return Polygon(tuple((box.x + dx, box.y + dy) for dx, dy in corners), ink)


def _look(tail: str, head: str, arcs: int) -> str:
    """Return how an arc looks, from its ends' states and the number of arcs in the picture."""
    if arcs > SIZES.many:
        return "faded"
    return (
        "inside" if tail in INSIDE and head in INSIDE else "faded" if {tail, head} & {*OUTSIDE} else "plain"
    )


def _pen(look: str, arcs: int) -> tuple[str, float]:
    """Return an arc's colour and width."""
    if look == "faded" and arcs > SIZES.many:
        return mixed("arc", max(SIZES.haze, SIZES.many / arcs)), SIZES.arc
    return PENS[look]


@_remembered
def _arc(
    tail: Box, bends: Sequence[Point], head: Box, colour: str, width: float, directed: bool, dashed: bool
) -> Iterator[Mark]:
    start = _rim(tail, bends[0] if bends else _centre(head), 0)
    x, y = _rim(head, bends[-1] if bends else _centre(tail), SIZES.gap)
    before = bends[-1] if bends else start
    angle, size = math.atan2(y - before[1], x - before[0]), (SIZES.arrow + width) * directed
    dx, dy = size * math.cos(angle), size * math.sin(angle)
    yield Curve((start, *bends, (x - 0.8 * dx, y - 0.8 * dy)), Ink("", colour, width, dashed))
    if directed:
        barbs = [(x - dx - dy * side, y - dy + dx * side) for side in (SIZES.barb, -SIZES.barb)]
        yield Polygon(((x, y), *barbs), Ink(colour))


def _rim(box: Box, towards: Point, gap: float) -> Point:
    """Return where the line from a pill's centre to a point is `gap` outside the pill."""
    angle = math.atan2(towards[1] - box.y, towards[0] - box.x)
    dx, dy = math.cos(angle), math.sin(angle)
    radius, straight = HALF_HEIGHT + gap, box.width / 2 - HALF_HEIGHT
    if radius * abs(dx) <= straight * abs(dy):
        reach = radius / abs(dy)
    else:
        reach = straight * abs(dx) + math.sqrt(max(0, radius**2 - (straight * dy) ** 2))
    return box.x + dx * reach, box.y + dy * reach


def _headings(picture: Picture, layout: Layout) -> Iterator[tuple[Text, Rect]]:
    """Yield each heading, level with those beside it, and a rule that shows how far its side reaches."""
    across = max((box.x for box in layout.boxes), default=0) - min((box.x for box in layout.boxes), default=0)
    size = max(17, min(across / 60, 34))  # a wide drawing is shown small, and its headings must still be read
    sides = [(h.text, around([layout.boxes[v] for v in h.items])) for h in picture.headings if h.items]
    for text, (left, top, right, bottom) in sides:
        y = min(side[1] for _, side in sides if side[1] <= bottom and top <= side[3]) - SIZES.heading
        words = Text((left + right) / 2, y - size / 2, text, size, "muted", True, "middle")
        yield words, Rect(left, y + 2, right - left, SIZES.line, 0, Ink("rule"))


def around(boxes: Sequence[Box], margin: float = 0) -> Extent:
    left, right = min(b.x - b.width / 2 for b in boxes), max(b.x + b.width / 2 for b in boxes)
    down = HALF_HEIGHT + margin
    return left - margin, min(b.y for b in boxes) - down, right + margin, max(b.y for b in boxes) + down


def _centre(box: Box) -> Point:
    return box.x, box.y


def _corner(box: Box) -> Point:
    return box.x + box.width / 2 - SIZES.offset, box.y - HALF_HEIGHT - SIZES.offset


def _tag_width(text: str) -> float:
    return text_width(text, SIZES.small, True) + SIZES.badge / 2
