"""One step of a story as a LaTeX document with one TikZ picture."""

from __future__ import annotations

from ssgviz.export.figure.latex import latex
from ssgviz.export.figure.marks import BASELINE, DASH, Curve, Figure, Ink, Mark, Rect, Text, number
from ssgviz.export.figure.proof import Typeset
from ssgviz.export.figure.sheet import figure
from ssgviz.layout.placing.geometry import Point, between, pieces
from ssgviz.layout.theme import PALETTES
from ssgviz.story.story import Story

_UNIT = 0.45  # points to a unit of the figure, which makes it about 15 cm wide
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}
_COLOURS = "\n".join(
    rf"\definecolor{{ssg-{name}}}{{HTML}}{{{code[1:].upper()}}}" for name, code in PALETTES["light"].items()
)
_OPENING = r"""% Compile with pdflatex, or paste the tikzpicture into a document that loads tikz.
% It is set in Helvetica, which on Debian is in texlive-fonts-recommended.
% To change its size there, wrap it in \resizebox{\linewidth}{!}{...}.
% A character that pdflatex has no letter for is drawn as a box with its Unicode number.
\documentclass{standalone}
\usepackage{tikz}
\begin{document}"""


def tikz(story: Story, step: int, bare: bool = False) -> str:
    """Return a standalone document, all in ASCII, whose picture needs only TikZ. Steps count from 0."""
    return "\n".join([_OPENING, picture(figure(story, step, bare)), "\\end{document}\n"])


def picture(drawn: Figure) -> str:
    """Return a tikzpicture that defines its own colours, so that it can be pasted anywhere."""
    lines = [
        rf"\begin{{tikzpicture}}[x={_UNIT}pt, y=-{_UNIT}pt, line join=round, inner sep=0pt, outer sep=0pt,",
        r"  font=\fontsize{10}{12}\usefont{T1}{phv}{m}{n}]",
        _COLOURS,
        rf"\useasboundingbox (0,0) rectangle {_at((drawn.width, drawn.height))};",
        *map(_command, drawn.marks),
        r"\end{tikzpicture}",
    ]
    return "\n".join(lines)


def _command(mark: Mark) -> str:
    if isinstance(mark, Text):
        # Scaled, since the mathematical fonts come in a few sizes only.
        options = (
            f"anchor={_ANCHORS[mark.anchor]}, scale={mark.size * _UNIT / 10:.4f}, text={_colour(mark.colour)}"
        )
        text = mark.latex if isinstance(mark, Typeset) else latex(mark.text)
        text = rf"\textbf{{{text}}}" if mark.bold else text
        return rf"\node[{options}] at {_at((mark.x, mark.y + BASELINE * mark.size))} {{{text}}};"
    options = _paint(mark.ink)
    if isinstance(mark, Rect):
        options += f", rounded corners={number(mark.radius * _UNIT)}pt" * (mark.radius > 0)
        path = (
            f"{_at((mark.left, mark.top))} rectangle {_at((mark.left + mark.width, mark.top + mark.height))}"
        )
    elif isinstance(mark, Curve) and len(mark.points) > 2:
        start, *bends, end = mark.points
        path = _at(start) + "".join(
            f"\n  .. controls {_at(between(a, bend, 2 / 3))} and {_at(between(b, bend, 2 / 3))} .. {_at(b)}"
            for a, bend, b in pieces(start, bends, end)
        )
    else:
        path = " -- ".join(map(_at, mark.points)) + " -- cycle" * (not isinstance(mark, Curve))
    return rf"\path[{options}] {path};"


def _paint(ink: Ink) -> str:
    options = [f"fill={_colour(ink.fill)}"] if ink.fill else []
    if ink.stroke:
        options += [f"draw={_colour(ink.stroke)}", f"line width={ink.width * _UNIT:.3f}pt"]
    if ink.dashed:
        on, off = (length * ink.dashed * _UNIT for length in DASH)
        options.append(f"dash pattern=on {on:.3f}pt off {off:.3f}pt")
    return ", ".join(options)


def _colour(name: str) -> str:
    if name.startswith("#"):
        return "{{rgb,255:red,{};green,{};blue,{}}}".format(*bytes.fromhex(name[1:]))
    return "!".join(part if part.isdigit() else f"ssg-{part}" for part in name.split("!"))


def _at(point: Point) -> str:
    return f"({number(point[0])},{number(point[1])})"
