"""One step of a story as SVG."""

from __future__ import annotations

from collections.abc import Mapping
from html import escape

from ssgviz.export.figure.composition import figure
from ssgviz.export.figure.marks import (
    BASELINE,
    DASH,
    Curve,
    Figure,
    Ink,
    Mark,
    Palette,
    Rect,
    Text,
    number,
    printable,
)
from ssgviz.layout.placing.geometry import Point, pieces
from ssgviz.story.story import Story


def svg(story: Story, step: int, bare: bool = False) -> str:
    """Return a document with no script and no link, in which text stays text. Steps count from 0."""
    return element(figure(story, step, bare), story.title, story.frames[step].caption)


def element(drawn: Figure, title: str, description: str, scale: float = 1) -> str:
    """Return the figure as an <svg>, which may also stand in a page, at `scale` pixels to a unit."""
    colours, width, height = Palette(), number(drawn.width), number(drawn.height)
    size = f'width="{number(drawn.width * scale)}" height="{number(drawn.height * scale)}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} '
        f'viewBox="0 0 {width} {height}" role="img" '
        'font-family="Arial, Helvetica, Liberation Sans, sans-serif" stroke-linejoin="round">',
        f"<title>{_escaped(title)}</title>",
        f"<desc>{_escaped(description)}</desc>",
        f'<rect width="{width}" height="{height}" fill="{colours["page"]}"/>',
        *(_element(mark, colours) for mark in drawn.marks),
        "</svg>\n",
    ]
    return "\n".join(lines)


def _element(mark: Mark, colours: Mapping[str, str]) -> str:
    if isinstance(mark, Text):
        return (
            f'<text x="{number(mark.x)}" y="{number(mark.y + BASELINE * mark.size)}" '
            f'font-size="{number(mark.size)}" fill="{colours[mark.colour]}"'
            + ' font-weight="bold"' * mark.bold
            + f' text-anchor="{mark.anchor}"' * (mark.anchor != "start")
            + f">{_escaped(mark.text)}</text>"
        )
    paint = _paint(mark.ink, colours)
    if isinstance(mark, Rect):
        return (
            f'<rect x="{number(mark.left)}" y="{number(mark.top)}" width="{number(mark.width)}" '
            f'height="{number(mark.height)}" rx="{number(mark.radius)}" {paint}/>'
        )
    if isinstance(mark, Curve):
        start, *bends, end = mark.points
        curve = "".join(f"Q{_points(bend, to)}" for _, bend, to in pieces(start, bends, end))
        return f'<path d="M{_points(start)}{curve or "L" + _points(end)}" {paint}/>'
    return f'<polygon points="{_points(*mark.points)}" {paint}/>'


def _paint(ink: Ink, colours: Mapping[str, str]) -> str:
    paint = f'fill="{colours[ink.fill] if ink.fill else "none"}"'
    if ink.stroke:
        paint += f' stroke="{colours[ink.stroke]}" stroke-width="{number(ink.width)}"'
    if ink.dashed:
        paint += f' stroke-dasharray="{" ".join(number(length * ink.dashed) for length in DASH)}"'
    return paint


def _points(*points: Point) -> str:
    return " ".join(f"{number(x)},{number(y)}" for x, y in points)


def _escaped(text: str) -> str:
    return escape(printable(text), quote=False)
