"""What a figure is made of. Colours are palette names or blends; y grows down the page."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from ssgviz.layout.layout import Box
from ssgviz.layout.placing.geometry import Point
from ssgviz.layout.theme import PALETTES, SIZES
from ssgviz.story.story import State

DASH = SIZES.dash
BASELINE = 0.35  # from the middle of a line of text down to its baseline, in font sizes


class Ink(NamedTuple):
    """A mark's fill and outline. A colour that is empty is not painted."""

    fill: str = ""
    stroke: str = ""
    width: float = 0.0
    dashed: float = 0.0  # the scale of DASH, or 0 for a solid line


def mixed(front: str, share: float, back: str = "page") -> str:
    """Return the name of a blend, in the notation of LaTeX's xcolor."""
    return f"{front}!{round(share * 100)}!{back}"


class Palette(dict[str, str]):
    """The light theme's colours as #rrggbb. Blends are worked out when they are asked for."""

    def __init__(self) -> None:
        super().__init__(PALETTES["light"])
        self.names = tuple(self)

    def __missing__(self, blend: str) -> str:
        if "!" not in blend:  # a colour of no palette, as in a heat map
            return blend
        front, percent, back = blend.split("!")
        channels = zip(self.rgb(front), self.rgb(back), strict=True)
        self[blend] = "#" + bytes(round(b + (f - b) * int(percent) / 100) for f, b in channels).hex()
        return self[blend]

    def rgb(self, name: str) -> tuple[int, ...]:
        return tuple(bytes.fromhex(self[name][1:]))


@dataclass(frozen=True)
class Rect:
    left: float
    top: float
    width: float
    height: float
    radius: float
    ink: Ink


@dataclass(frozen=True)
class Polygon:
    points: tuple[Point, ...]
    ink: Ink


@dataclass(frozen=True)
class Curve:
    """A line from the first point to the last. Those between are control points, as in `Layout.bends`."""

    points: tuple[Point, ...]
    ink: Ink


@dataclass(frozen=True)
class Text:
    """One line, whose middle is at height `y`."""

    x: float
    y: float
    text: str
    size: float
    colour: str
    bold: bool = False
    anchor: Literal["start", "middle", "end"] = "start"


Mark = Rect | Polygon | Curve | Text


@dataclass(frozen=True)
class NodeMark:
    """A node as a whole, for TikZ, which draws it from its name. Other formats paint its `marks`.

    `key` is what arcs call it, or None in a legend. `share` is its share of the budget.
    """

    marks: tuple[Mark, ...]
    key: int | None
    box: Box
    state: State
    share: float | None = None


@dataclass(frozen=True)
class ArcMark:
    """An arc or an edge as a whole. `look` names its pen."""

    marks: tuple[Mark, ...]
    ends: tuple[int, int]
    bends: tuple[Point, ...]
    look: str
    directed: bool


@dataclass(frozen=True)
class BadgeMark:
    marks: tuple[Mark, ...]
    node: int
    text: str


AnyMark = Mark | NodeMark | ArcMark | BadgeMark


class Placed(NamedTuple):
    """Marks in their own units, scaled about their origin, which then goes to (x, y)."""

    marks: Sequence[AnyMark]
    x: float
    y: float
    scale: float = 1


@dataclass(frozen=True)
class Figure:
    """Parts in the order of painting, on a page of the palette's "page" colour."""

    width: float
    height: float
    parts: tuple[Placed, ...]

    @cached_property
    def marks(self) -> tuple[Mark, ...]:
        """Every plain mark, in its place on the page."""
        return tuple(
            transformed(mark, scale, x, y)
            for marks, x, y, scale in self.parts
            for whole in marks
            for mark in ([whole] if isinstance(whole, Mark) else whole.marks)
        )


@lru_cache(maxsize=65536)  # most marks recur from step to step
def transformed(mark: Mark, scale: float, dx: float, dy: float) -> Mark:
    """Return the mark scaled about the origin, then moved."""
    if isinstance(mark, Text):
        return replace(mark, x=mark.x * scale + dx, y=mark.y * scale + dy, size=mark.size * scale)
    ink = mark.ink._replace(width=mark.ink.width * scale, dashed=mark.ink.dashed * scale)
    if isinstance(mark, Rect):
        sizes = mark.width * scale, mark.height * scale, mark.radius * scale
        return Rect(mark.left * scale + dx, mark.top * scale + dy, *sizes, ink)
    return type(mark)(tuple((x * scale + dx, y * scale + dy) for x, y in mark.points), ink)


def number(value: float) -> str:
    """Return a length to two places, with no exponent and no needless zero."""
    return f"{value:.2f}".rstrip("0").rstrip(".")


def printable(text: str) -> str:
    """Return the text on one line, with U+FFFD for each character that no document may hold."""
    return "".join(" " if char.isspace() else "\ufffd" if _is_forbidden(ord(char)) else char for char in text)


def _is_forbidden(code: int) -> bool:
    return code < 32 or 127 <= code < 160 or 0xD800 <= code < 0xE000 or code in (0xFFFE, 0xFFFF)
