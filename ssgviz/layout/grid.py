"""Several answers to one instance, side by side on the same layout."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ssgviz.layout.layout import lay_out
from ssgviz.model import Instance, Result, numbered
from ssgviz.model.amounts import plain
from ssgviz.model.text import shortened
from ssgviz.story import wording
from ssgviz.story.display import Display
from ssgviz.story.story import Frame, Heading, Item, Picture, State, Story

MAX_NODES = 500
_GAP_ACROSS, _GAP_DOWN = 70, 110
_NARROWEST = 330  # room for a heading
_SCREEN_ASPECT = 1.9


def side_by_side(instance: Instance, results: Sequence[Result]) -> Story:
    """Return one frame with a copy of the graph for each of the four problems' results."""
    display = Display(instance)
    boxes, count = lay_out(display.picture).boxes, len(instance.nodes)
    left, right = (
        pick((b.x + side * b.width / 2 for b in boxes), default=0) for pick, side in ((min, -1), (max, 1))
    )
    width = max(_NARROWEST, right - left) + _GAP_ACROSS
    height = max((b.y for b in boxes), default=0) - min((b.y for b in boxes), default=0) + _GAP_DOWN
    columns = min((2, 4), key=lambda across: max(across * width / _SCREEN_ASPECT, 4 // across * height))

    items: list[Item] = []
    headings, states = [], ""
    for place, result in enumerate(results):
        row, column = divmod(place, columns)
        for v, (item, box) in enumerate(zip(display.picture.items, boxes, strict=True)):
            twins = tuple(v + other * count for other in range(len(results)) if other != place)
            items.append(replace(item, x=box.x + column * width, y=box.y + row * height, related=twins))
        weight = shortened(plain(result.weight), 16) + ("" if result.optimal else ", not proven")
        copy = tuple(range(place * count, (place + 1) * count))
        headings.append(Heading(f"{wording.nickname(result.problem)}: {weight}", copy))
        states += display.paint(
            display.blank(State.OUT), (numbered(instance).numbers(result.nodes), State.IN)
        )
    arcs = tuple(
        (u + place * count, v + place * count)
        for place in range(len(results))
        for u, v in display.picture.arcs
    )
    each = ", ".join(f"{result.problem.short_name} {plain(result.weight)}" for result in results)
    known = "optima" if all(result.optimal for result in results) else "best weights found"
    frame = Frame("Four", f"With a budget of {display.budget}, the {known} are: {each}.", states)
    picture = Picture(tuple(items), arcs, headings=tuple(headings) if count else ())
    return Story(
        "The four problems on one graph",
        picture,
        (frame,),
        {State.IN: "in the answer", State.OUT: "left out"},
    )
