"""Colours and node styles, for the player and the figures alike.

Hues are Okabe and Ito's, which colour-blind readers can tell apart. No two states differ by colour alone.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ssgviz.story.story import State

PALETTES = {
    "light": {
        "page": "#ffffff", "panel": "#f3f5f8", "rule": "#d5dae2", "text": "#1a2230", "muted": "#566173",
        "arc": "#8d97a7", "blue": "#0068a5", "onBlue": "#ffffff", "paleBlue": "#dceefa",
        "amber": "#f2ae24", "onAmber": "#1a2230", "paleAmber": "#fdf0cf", "darkAmber": "#a86a00",
        "red": "#b8430a", "paleRed": "#fde7dc",
    },
    "dark": {
        "page": "#0e1117", "panel": "#1a1f2a", "rule": "#353d4d", "text": "#eef1f6", "muted": "#a3adbd",
        "arc": "#6b7688", "blue": "#56b4e9", "onBlue": "#0b1520", "paleBlue": "#16354a",
        "amber": "#f2ae24", "onAmber": "#14181f", "paleAmber": "#403113", "darkAmber": "#f7c85f",
        "red": "#ff8f5a", "paleRed": "#43200f",
    },
}  # fmt: skip


@dataclass(frozen=True)
class Style:
    """Colours are names in a palette. `ring` is a second outline; `struck` is a line through the name."""

    fill: str
    border: str
    text: str
    width: float = 1.5
    shape: Literal["pill", "box", "hexagon"] = "pill"
    dashed: bool = False
    ring: bool = False
    struck: bool = False


STYLES = {
    State.OPEN: Style("page", "muted", "text"),
    State.FOCUS: Style("paleBlue", "blue", "text", 3),
    State.KEY: Style("blue", "blue", "onBlue", shape="box", ring=True),
    State.IN: Style("blue", "blue", "onBlue", shape="box"),
    State.NEW: Style("blue", "amber", "onBlue", 4, "box"),
    State.CANDIDATE: Style("page", "darkAmber", "text", 2.5, "hexagon"),
    State.CHOSEN: Style("amber", "darkAmber", "onAmber", 2.5, "hexagon", ring=True),
    State.ALONG: Style("paleAmber", "darkAmber", "text", 2, dashed=True),
    State.RULED_OUT: Style("panel", "arc", "muted", 1, dashed=True, struck=True),
    State.DROPPED: Style("paleRed", "red", "red", 1.5, "hexagon", struck=True),
    State.OUT: Style("panel", "rule", "muted", 1),
    State.FAULT: Style("paleRed", "red", "red", 3, ring=True),
}

# A node is one line of text: its name in bold, a thin divider, then its weight. In layout units.
VALUE_SIGN = "★"  # before a value, which follows the weight
VALUE_KEY = f"{VALUE_SIGN} value"  # for the legend
NODE_HEIGHT = 30
FONT_SIZE = 16
NODE_PADDING = 11  # from either end to the text; the divider has half of it on each side


@dataclass(frozen=True)
class Sizes:
    """The measures of a drawing, in layout units unless stated. The browser gets them as SIZES."""

    corner: float = 5  # the radius of a box's corners
    hexagon: float = 0.28  # how far a hexagon's corners are cut, as a share of its height
    ring: float = 4  # from a node to its second outline
    glow: float = 7  # and to the edge of its glow
    line: float = 1.5  # the width of that outline, and of a heading's rule
    strike: float = 1.2  # the width of the line through a name
    divider: float = 0.6  # its length, as a share of the node's height
    dash: tuple[float, float] = (5, 3)  # on and off
    arrow: float = 9  # the length of an arrowhead, less the arc's width
    barb: float = 0.42  # half its width, as a share of its length
    gap: float = 2.5  # from its tip to the node
    arc: float = 1.3  # the widths of an arc: plain, within the set, and lit
    inside: float = 1.8
    lit: float = 3
    faded: float = 0.45  # the opacity of an arc at a node that is out
    many: int = 500  # past so many arcs, all fade and none changes with its ends
    haze: float = 0.3  # the least opacity to which they fade
    badge: float = 16  # a badge's height, its font size, and how far it sits off the node's corner
    small: float = 12
    offset: float = 4
    gauge: float = 6.5  # the radius of the pie that shows a node's share of the budget
    plain: float = 7  # the height in pixels below which a node is a plain block
    heading: float = 18  # from a heading down to its nodes


@dataclass(frozen=True)
class CloseUpSizes:
    """The measures of a close-up. Pairs are the least and the most."""

    readable: float = 12  # the least font size, in pixels, of a node that a caption names
    below: float = 10  # a picture with smaller text gets close-ups; in larger ones, the node is enlarged
    scales: tuple[float, ...] = (1.3, 1.0, 0.76)  # tried in turn; the last keeps text readable
    whole: int = 15  # a graph of so few nodes is always shown whole
    neighbours: int = 6  # of a node that would be shown alone
    margin: float = 28  # round the nodes, for badges and for arcs that pass them
    lane: float = 11  # from the end of a row to such an arc
    gaps: tuple[float, float] = (22, 56)  # between the nodes of a row
    drops: tuple[float, float] = (52, 84)  # from row to row


SIZES, CLOSE_UP = Sizes(), CloseUpSizes()
INSIDE = State.KEY + State.IN + State.NEW  # the states of a node that is in the set
OUTSIDE = State.RULED_OUT + State.DROPPED + State.OUT
