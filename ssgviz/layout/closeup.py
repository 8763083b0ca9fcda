"""The part of a large picture that one step is about, laid out afresh so that it can be read.

browser/player/closeup.js does the same, since a pane has any size and a viewer can open groups in a page
that has no Python. A test holds the two to each other.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ssgviz.algorithms.closure import reach
from ssgviz.layout.layout import Box, Layout, lay_out, spelled_out
from ssgviz.layout.placing.geometry import HALF_HEIGHT, Link, Point
from ssgviz.layout.theme import CLOSE_UP
from ssgviz.story.story import Frame, Item, Picture, State

_MOST_ITEMS = 60
_WITH_CONTEXT = 16  # lit items are added up to so many in all
_ACTIVE = re.compile(f"[{State.NEW}{State.CHOSEN}{State.ALONG}{State.FAULT}]")


@dataclass(frozen=True)
class Subject:
    """What a step is about, most important first. The first `named` must show; `total` counts all."""

    items: tuple[int, ...]
    named: int
    total: int


@dataclass(frozen=True)
class CloseUp:
    """A picture of its own, with its layout and frame. `items` says which of the whole picture's it shows.

    The arcs in `indirect` stand for paths through nodes that are left out.
    """

    items: tuple[int, ...]
    picture: Picture
    layout: Layout
    frame: Frame
    title: str
    indirect: tuple[Link, ...]


def subject_of(picture: Picture, frame: Frame) -> Subject:
    """Return the items that the caption names, then the others that the frame lists, outlines or lights.

    With none of those, it is about the items that have badges.
    """
    if frame.whole:
        return Subject((), 0, 0)
    named = dict.fromkeys((*frame.about[:1], *picture.names.found_in(frame.caption)))
    listed = named | dict.fromkeys((*frame.about, *(v for outline in frame.outlines for v in outline.items)))
    active = (found.start() for found in _ACTIVE.finditer(frame.states))
    lit = listed | dict.fromkeys((*(v for arc in frame.arcs for v in arc), *active))
    items = [v for v in lit or frame.badges if frame.states[v] != State.HIDDEN]
    most = min(max(len(listed), _WITH_CONTEXT), _MOST_ITEMS)
    return Subject(tuple(items[:most]), sum(v in named for v in items[:most]), len(items))


def close_up(picture: Picture, frame: Frame, width: float, height: float) -> CloseUp | None:
    """Return as much of the frame's subject as can be read in so many pixels, or None if it has none."""
    subject, whole = subject_of(picture, frame), lay_out(picture)
    shown_as = {member: group for group in frame.folded for member in picture.items[group].members}

    def shown(items: Sequence[int]) -> list[int]:
        drawn = (u for v in items for u in (v not in frame.folded and picture.items[v].members) or [v])
        return list(dict.fromkeys(shown_as.get(v, v) for v in drawn))

    items, named = shown(subject.items), len(shown(subject.items[: subject.named]))
    if not items:
        return None
    wanted = len(items)
    if wanted == 1:  # a node alone says little, so its neighbours come too
        pairs = ([shown_as.get(v, v) for v in link] for link in picture.arcs + picture.edges)
        near = (v for pair in pairs if items[0] in pair for v in pair if frame.states[v] != State.HIDDEN)
        items = list(dict.fromkeys([*items, *near]))[: 1 + CLOSE_UP.neighbours]
    room = width / CLOSE_UP.scales[-1] - 2 * CLOSE_UP.margin
    boxes = [spelled_out(picture, v, whole.boxes[v]) for v in items]
    boxes = [box if box.width <= room else whole.boxes[v] for v, box in zip(items, boxes, strict=True)]
    number = {v: i for i, v in enumerate(items)}

    def links(pairs: Sequence[Link], count: int) -> list[Link]:
        ends = (
            (number.get(shown_as.get(u, u), count), number.get(shown_as.get(v, v), count)) for u, v in pairs
        )
        return list(dict.fromkeys((u, v) for u, v in ends if u != v and max(u, v) < count))

    heads: dict[int, list[int]] = {}
    for u, v in picture.arcs:
        if State.HIDDEN not in (frame.states[u], frame.states[v]):
            heads.setdefault(shown_as.get(u, u), []).append(shown_as.get(v, v))
    direct = links(picture.arcs + picture.edges, len(items))
    boxes, rows = _fitted(boxes, direct + _indirect(items, heads), named, width, height)
    count = len(boxes)
    indirect = _indirect(items[:count], heads)
    arcs, edges = links(picture.arcs, count) + indirect, links(picture.edges, count)
    own = replace(
        frame,
        states="".join(frame.states[v] for v in items[:count]),
        arcs=tuple(links(frame.arcs, count)),
        badges={i: frame.badges[v] for i, v in enumerate(items[:count]) if v in frame.badges},
        folded=(),
    )
    left_out = max(0, wanted - count) + subject.total - len(subject.items)
    return CloseUp(
        tuple(items[:count]),
        Picture(
            tuple(Item(box.name, share=picture.items[v].share) for v, box in zip(items, boxes, strict=False)),
            tuple(arcs),
            tuple(edges),
        ),
        Layout(tuple(boxes), {link: _bends(link, boxes, rows) for link in arcs + edges}),
        own,
        (f"This step: {count} of {count + left_out:,} nodes" if left_out else "This step")
        + " (dashed: via others)" * bool(indirect),
        tuple(indirect),
    )


def _indirect(items: Sequence[int], heads: Mapping[int, Sequence[int]]) -> list[Link]:
    """Return the pairs of items, by their places, that only paths through other nodes join."""
    number = {v: i for i, v in enumerate(items)}
    drawn = [[number[head] for head in heads.get(v, ()) if head in number] for v in items]
    found = []
    for i, v in enumerate(items):
        beyond = [v]
        seen = {v}
        for tail in beyond:
            for head in heads.get(tail, ()):
                if head not in seen:
                    seen.add(head)
                    if head not in number:
                        beyond.append(head)
                    elif number[head] not in reach(drawn, [i]):
                        drawn[i].append(number[head])
                        found.append((i, number[head]))
    return found


def _fitted(
    boxes: list[Box], links: list[Link], named: int, width: float, height: float
) -> tuple[list[Box], list[list[int]]]:
    """Return the first boxes in their places, and the rows. Text shrinks first, then the last boxes go."""
    least = CLOSE_UP.scales[-1]
    fewest = len(_in_rows(boxes, links, width / least - 2 * CLOSE_UP.margin)[1])
    tries = [(len(boxes), scale, True) for scale in CLOSE_UP.scales]
    tries += [(count, least, True) for count in range(len(boxes) - 1, max(named, 1) - 1, -1)]
    # At last, the named nodes fill the rows whichever way their arcs point.
    for count, scale, layered in [*tries, (max(named, 1), least, False)]:
        across, down = width / scale - 2 * CLOSE_UP.margin, height / scale - 2 * CLOSE_UP.margin
        own = [link for link in links if layered and max(link) < count]
        placed, rows = _in_rows(boxes[:count], own, across)
        drop = min(CLOSE_UP.drops[1], (down - 2 * HALF_HEIGHT) / max(1, len(rows) - 1))
        tangled = scale > least and len(rows) > fewest  # larger text is not worth arcs round wrapped rows
        if drop >= CLOSE_UP.drops[0] and max(box.width for box in placed) <= across and not (own and tangled):
            break
    return [replace(box, y=box.y * max(drop, CLOSE_UP.drops[0])) for box in placed], rows


def _in_rows(boxes: list[Box], links: list[Link], across: float) -> tuple[list[Box], list[list[int]]]:
    """Put each box below those that point at it, and wrap wide rows. A box's y is its row's number."""
    above = [[u for u, v in links if v == head] for head in range(len(boxes))]
    depths: dict[int, int] = {}

    def depth(v: int) -> int:
        if v not in depths:
            depths[v] = -1  # ends the search round a cycle
            depths[v] = 1 + max(map(depth, above[v]), default=-1)
        return depths[v]

    placed: dict[int, Box] = {}
    rows: list[list[int]] = []

    def pull(v: int) -> float:
        xs = [placed[u].x for u in above[v] if u in placed]
        return sum(xs) / len(xs) if xs else boxes[v].x

    # Nodes with no arc come last, out of the arcs' way.
    last = 1 + max(map(depth, range(len(boxes))))
    depths |= dict.fromkeys(depths.keys() - {v for link in links for v in link}, last)
    for level in range(last + 1):
        first, used = len(rows), across
        for v in sorted((v for v in range(len(boxes)) if depths[v] == level), key=pull):
            used += CLOSE_UP.gaps[0] + boxes[v].width
            if used > across:
                rows.append([])
                used = boxes[v].width
            rows[-1].append(v)
        for r, row in enumerate(rows[first:], first):
            filled = sum(boxes[v].width for v in row)
            gap = min(CLOSE_UP.gaps[1], (across - filled) / max(1, len(row) - 1))
            span = filled + gap * (len(row) - 1)
            wanted = sum(map(pull, row)) / len(row) if 0 < level < last else 0
            left = max(-across / 2, min(wanted - span / 2, across / 2 - span))
            for v in row:
                placed[v] = replace(boxes[v], x=left + boxes[v].width / 2, y=r)
                left += boxes[v].width + gap
    return [placed[v] for v in range(len(boxes))], rows


def _bends(link: Link, boxes: list[Box], rows: list[list[int]]) -> tuple[Point, ...]:
    """Return the control points that take an arc through the gaps of the rows between its ends."""
    tail, head = (boxes[v] for v in link)
    start, end = (next(r for r, row in enumerate(rows) if v in row) for v in link)
    if start == end:
        return ((tail.x, tail.y - 2 * HALF_HEIGHT), (head.x, head.y - 2 * HALF_HEIGHT))
    way = 1 if start < end else -1
    points: list[Point] = []
    blocked = False
    for r in range(start + way, end, way):
        row = [boxes[v] for v in rows[r]]
        slope = (head.x - tail.x) / (head.y - tail.y)
        x, reach = tail.x + slope * (row[0].y - tail.y), abs(slope) * HALF_HEIGHT + 4
        lanes = [
            row[0].x - row[0].width / 2 - CLOSE_UP.lane,
            *((a.x + a.width / 2 + b.x - b.width / 2) / 2 for a, b in pairwise(row)),
            row[-1].x + row[-1].width / 2 + CLOSE_UP.lane,
        ]
        if any(abs(x - box.x) < box.width / 2 + reach for box in row):
            blocked, x = True, min((abs(lane - x), lane) for lane in lanes)[1]
        points += [(x, row[0].y - way * (HALF_HEIGHT + 10)), (x, row[0].y + way * (HALF_HEIGHT + 10))]
    return tuple(points) if blocked else ()
