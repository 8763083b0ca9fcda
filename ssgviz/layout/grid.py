"""Several pictures of one graph, side by side on the same layout."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from ssgviz.layout.layout import lay_out
from ssgviz.layout.placing.geometry import zoom
from ssgviz.model.columns import NO_COLUMNS
from ssgviz.story.story import Heading, Item, Picture

_GAP_ACROSS, _GAP_DOWN = 90, 110
_NARROWEST = 330  # room for a heading
_STRIDE = 50  # distances are rounded up to it, so that a longer weight seldom moves a copy
_IN_ONE_ROW = 1.3  # how much larger another arrangement must be, to be preferred


def tiled(pictures: Sequence[Picture], headings: Sequence[str]) -> tuple[Picture, list[list[int]]]:
    """Return one picture with all of these, and for each of them the new numbers of its items.

    The last keeps its layout and the numbers of its nodes, so that it can be edited in place. The others
    stand before it, each node where the last has the node of that name.
    """
    layouts = [lay_out(picture).boxes for picture in pictures]
    lead = {item.name: box for item, box in zip(pictures[-1].items, layouts[-1], strict=True)}
    if len(lead) == len(layouts[-1]):
        layouts = [
            tuple(lead.get(item.name, box) for item, box in zip(picture.items, boxes, strict=True))
            for picture, boxes in zip(pictures, layouts, strict=True)
        ]
    every = [box for boxes in layouts for box in boxes]
    xs = [box.x + side * box.width / 2 for box in every for side in (-1, 1)] or [0]
    ys = [box.y for box in every] or [0]
    width = _STRIDE * math.ceil((max(_NARROWEST, max(xs) - min(xs)) + _GAP_ACROSS) / _STRIDE)
    # A heading keeps its size on screen, so a large drawing must leave it more room.
    height, count = max(ys) - min(ys) + max(_GAP_DOWN, width / 5), len(pictures)
    columns = max(
        (across for across in range(1, count + 1) if count % across == 0),
        key=lambda across: zoom(across * width, count // across * height) * _IN_ONE_ROW ** (across == count),
    )

    order = [
        (side, v)
        for groups in (False, True)
        for side in reversed(range(count))
        for v, item in enumerate(pictures[side].items)
        if bool(item.members) == groups
    ]
    numbers = [[0] * len(picture.items) for picture in pictures]
    namesakes: dict[str, list[int]] = {}
    for number, (side, v) in enumerate(order):
        numbers[side][v] = number
        namesakes.setdefault(pictures[side].items[v].name, []).append(number)

    def moved(side: int, v: int) -> Item:
        item, box, (up, left) = pictures[side].items[v], layouts[side][v], divmod(count - 1 - side, columns)
        twins = namesakes[item.name] if len(namesakes[item.name]) <= count else []
        return replace(
            item,
            x=box.x - left * width,
            y=box.y - up * height,
            members=tuple(numbers[side][member] for member in item.members),
            related=tuple(twin for twin in twins if twin != numbers[side][v]),
            columns=NO_COLUMNS,  # folding by a column would join the copies
        )

    arcs = [(own[u], own[v]) for picture, own in zip(pictures, numbers, strict=True) for u, v in picture.arcs]
    titles = [Heading(text, tuple(own)) for text, own in zip(headings, numbers, strict=True) if own]
    items = tuple(moved(*place) for place in order)
    return Picture(items, tuple(arcs), headings=tuple(titles), unit=pictures[0].unit), numbers
