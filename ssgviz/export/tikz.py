"""One step of a story as a TikZ picture that an author can go on editing.

Nodes have names, arcs join those names, and the styles stand at the top. It needs no library of TikZ's,
which is why a hexagon on screen is a square box here.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Mapping
from types import MappingProxyType

from ssgviz.export.figure.composition import figure
from ssgviz.export.figure.graph import PENS
from ssgviz.export.figure.marks import (
    BASELINE,
    DASH,
    ArcMark,
    BadgeMark,
    Curve,
    Figure,
    Ink,
    Mark,
    NodeMark,
    Placed,
    Rect,
    Text,
    transformed,
)
from ssgviz.export.figure.proof import Typeset
from ssgviz.export.math_labels import spelled
from ssgviz.layout.placing.geometry import Point, between, pieces
from ssgviz.layout.theme import FONT_SIZE, NODE_HEIGHT, NODE_PADDING, PALETTES, SIZES, STYLES
from ssgviz.story.story import State, Story

Formulas = Mapping[str, str]  # the TeX of labels that are set as mathematics

NO_FORMULAS: Formulas = MappingProxyType({})
_POINTS = 0.45  # to a unit of the figure, which makes it about 15 cm wide
_CENTIMETRES = _POINTS * 2.54 / 72.27
_FONT = 10  # points; every text is scaled from this, since the mathematical fonts come in a few sizes only
_BOLD = 0.88  # TeX's own bold is wider than the Helvetica in which figures are measured
_CORNERS = {"pill": NODE_HEIGHT / 2 - 0.5, "box": SIZES.corner, "hexagon": 0}
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}
_OPENING = r"""% Compile with pdflatex, or paste the tikzpicture into a document that loads tikz.
% It takes that document's font. To change its size there, wrap it in \resizebox{\linewidth}{!}{...}.
% A character that pdflatex has no letter for is drawn as a box with its Unicode number.
\documentclass[border=2pt]{standalone}
\usepackage{amssymb}
\usepackage{tikz}
\begin{document}"""


def tikz(story: Story, step: int, bare: bool = False, formulas: Formulas = NO_FORMULAS) -> str:
    """Return a standalone document, all in ASCII, whose picture needs only TikZ. Steps count from 0."""
    drawn = picture(figure(story, step, bare), formulas, fixed=not bare)
    return "\n".join([_OPENING, drawn, "\\end{document}\n"])


def picture(drawn: Figure, formulas: Formulas = NO_FORMULAS, fixed: bool = True) -> str:
    """Return a tikzpicture that defines all it uses. Unless it is `fixed`, its size follows its content."""
    nodes = [(m, part) for part in drawn.parts for m in part.marks if isinstance(m, NodeMark)]
    writer = _Writer(formulas, max((part.scale for mark, part in nodes if mark.key is not None), default=1))
    body = [line for part in drawn.parts for line in writer.part(part)]
    styles = [f"  {name}/.style={{{options}}}," for name, options in writer.styles.items()]
    used = set(re.findall(r"ssg-(\w+)", "\n".join([*styles, *body])))
    lines = [
        rf"\begin{{tikzpicture}}[font=\fontsize{{{_FONT}}}{{12}}\selectfont, line join=round, >=latex,",
        *styles,
        "]",
        *(
            rf"\definecolor{{ssg-{name}}}{{HTML}}{{{code[1:].upper()}}}"
            for name, code in PALETTES["light"].items()
            if name in used
        ),
        r"\def\divider{\hspace{.35em}\vrule height .8em depth .2em\hspace{.35em}}" * bool(nodes),
        r"\providecommand{\mathbb}{\mathbf}" * any(r"\mathbb" in line for line in body),
        rf"\useasboundingbox (0,0) rectangle {_at((drawn.width, drawn.height))};" * fixed,
        *body,
        r"\end{tikzpicture}",
    ]
    return "\n".join(filter(None, lines))


class _Writer:
    """Writes one picture's commands, and gathers the styles that they use. `scale` is that of its graph."""

    def __init__(self, formulas: Formulas, scale: float) -> None:
        self._formulas, self._scale = formulas, scale
        self.styles: dict[str, str] = {}
        self._taken: set[str] = set()

    def part(self, part: Placed) -> Iterator[str]:
        """Arcs come after the nodes, since they need their names."""
        names: dict[int | None, str] = {None: ""}
        nodes = [mark for mark in part.marks if isinstance(mark, NodeMark)]
        if part.scale < self._scale and any(node.key is not None for node in nodes):
            # An overview beside a close-up, whose lines would bury it in the styles' widths.
            yield from map(self._plain, Figure(0, 0, (part,)).marks)
            return
        for mark in part.marks:
            if isinstance(mark, Mark):
                yield self._plain(transformed(mark, part.scale, part.x, part.y))
        for node in nodes:
            name = names.setdefault(
                node.key, self._unused_name(node.box.name) if node.key is not None else ""
            )
            yield self._node(node, name, part)
        for mark in part.marks:
            if isinstance(mark, ArcMark):
                yield self._arc(mark, [names[end] for end in mark.ends], part)
        if shares := [(names[node.key], node.share) for node in nodes if node.share is not None]:
            yield "% Each pie is a node's share of the budget."
            yield from (self._pie(name, share, part.scale) for name, share in shares)
        for mark in part.marks:
            if isinstance(mark, BadgeMark):
                style = self._badge_style()
                text = spelled(mark.text, self._formulas)
                right, up = (_length(length * part.scale) for length in (0.75 * SIZES.badge, SIZES.offset))
                corner = f"[xshift={right}, yshift={up}]{names[mark.node]}.north east"
                yield rf"\node[{style}] at ({corner}) {{{text}}};"

    def _unused_name(self, label: str) -> str:
        letters = unicodedata.normalize("NFKD", label).encode("ascii", "ignore").decode()
        name = base = re.sub(r"[^A-Za-z0-9]+", "-", letters).strip("-") or "node"
        count = 1
        while name in self._taken:
            name = f"{base}-{(count := count + 1)}"
        self._taken.add(name)
        return name

    def _node(self, node: NodeMark, name: str, part: Placed) -> str:
        box, options = node.box, self._node_style(node.state) + self._rescaled(part)
        if part.scale != self._scale and (corner := _CORNERS[STYLES[node.state].shape]):
            options += f", rounded corners={_length(corner * part.scale)}"  # TikZ does not scale them
        text = r"\divider ".join(spelled(text, self._formulas) for text in (box.name, box.weight) if text)
        place = _at((part.x + box.x * part.scale, part.y + box.y * part.scale))
        if not name:
            return rf"\node[{options}, minimum width={_em(box.width)}] at {place} {{}};"
        return rf"\node[{options}] ({name}) at {place} {{{text}}};"

    def _rescaled(self, part: Placed) -> str:
        return f", scale={part.scale / self._scale:.3f}" * (part.scale != self._scale)

    def _node_style(self, state: State) -> str:
        self.styles.setdefault(
            "vertex",
            f"scale={FONT_SIZE * self._scale * _POINTS / _FONT:.3f}, minimum size={_em(NODE_HEIGHT)}, "
            f"inner xsep={_em(NODE_PADDING - 1)}, inner ysep=0pt, text height=.72em, text depth=.18em",
        )
        style, name = STYLES[state], f"{state.name.lower().replace('_', ' ')} vertex"
        corner = _CORNERS[style.shape]
        ink = Ink(style.fill, style.border, style.width * self._scale, style.dashed * self._scale)
        options = ["vertex", _paint(ink), f"text={_colour(style.text)}"]
        options += [f"rounded corners={_length(corner * self._scale)}"] * bool(corner)
        options += ["double"] * style.ring
        options += [r"path picture={\draw (path picture bounding box.west) -- ++(30em,0);}"] * style.struck
        self.styles.setdefault(name, ", ".join(options))
        return name

    def _badge_style(self) -> str:
        size = f"scale={SIZES.small * self._scale * _POINTS / _FONT:.3f}"
        self.styles.setdefault(
            "badge",
            f"{size}, anchor=east, fill=ssg-amber, text=ssg-onAmber, rounded corners=3pt, inner sep=2pt",
        )
        return "badge"

    def _arc(self, arc: ArcMark, names: list[str], part: Placed) -> str:
        (colour, width), style = PENS[arc.look], f"{arc.look} {'arc' if arc.directed else 'edge'}"
        ink = Ink("", colour, width * self._scale, self._scale * (arc.look == "indirect"))
        self.styles.setdefault(style, "->, " * arc.directed + _paint(ink))
        if not arc.bends:
            return rf"\draw[{style}] ({names[0]}) -- ({names[1]});"
        # A curve leaves and enters a node in the direction of the nearest bend, as on screen.
        bends = [(part.x + x * part.scale, part.y + y * part.scale) for x, y in arc.bends]
        line = arc.marks[0]
        assert isinstance(line, Curve)
        start, end = (
            (part.x + x * part.scale, part.y + y * part.scale) for x, y in (line.points[0], line.points[-1])
        )
        curve = _curve(start, bends, end).rpartition(" .. ")[0]
        return rf"\draw[{style}] ({names[0]}){curve} .. ({names[1]});"

    def _pie(self, name: str, share: float, scale: float) -> str:
        self.styles.setdefault("pie", "fill=ssg-page, draw=ssg-muted, very thin")
        self.styles.setdefault("slice", "fill=ssg-text")
        centre, radius = (
            f"([xshift={_length(SIZES.offset * scale)}]{name}.north west)",
            _length(SIZES.gauge * scale),
        )
        if share >= 1:
            return rf"\path[pie, {'slice' if share == 1 else 'fill=ssg-red'}] {centre} circle ({radius});"
        slice_ = rf"{centre} -- ++(90:{radius}) arc (90:{90 - 360 * share:.0f}:{radius}) -- cycle"
        return rf"\path[pie] {centre} circle ({radius}); \path[slice] {slice_};"

    def _plain(self, mark: Mark) -> str:
        if isinstance(mark, Text):
            self.styles.setdefault("words", "inner sep=0pt, outer sep=0pt")
            size = f"scale={mark.size * (_BOLD if mark.bold else 1) * _POINTS / _FONT:.3f}"
            options = f"words, anchor={_ANCHORS[mark.anchor]}, {size}, text={_colour(mark.colour)}"
            text = mark.latex if isinstance(mark, Typeset) else spelled(mark.text, self._formulas)
            text = rf"\textbf{{{text}}}" if mark.bold else text
            return rf"\node[{options}] at {_at((mark.x, mark.y + BASELINE * mark.size))} {{{text}}};"
        options = _paint(mark.ink)
        if isinstance(mark, Rect):
            options += f", rounded corners={_length(mark.radius)}" * (mark.radius > 0)
            far = mark.left + mark.width, mark.top + mark.height
            path = f"{_at((mark.left, mark.top))} rectangle {_at(far)}"
        elif isinstance(mark, Curve) and len(mark.points) > 2:
            start, *bends, end = mark.points
            path = _at(start) + _curve(start, bends, end)
        else:
            path = " -- ".join(map(_at, mark.points)) + " -- cycle" * (not isinstance(mark, Curve))
        return rf"\path[{options}] {path};"


def _curve(start: Point, bends: list[Point], end: Point) -> str:
    """Return what follows a curve's start: its quadratic pieces as cubic ones."""
    return "".join(
        f"\n  .. controls {_at(between(a, bend, 2 / 3))} and {_at(between(b, bend, 2 / 3))} .. {_at(b)}"
        for a, bend, b in pieces(start, bends, end)
    )


def _paint(ink: Ink) -> str:
    options = [f"fill={_colour(ink.fill)}"] if ink.fill else []
    if ink.stroke:
        options += [f"draw={_colour(ink.stroke)}", f"line width={_length(ink.width)}"]
    if ink.dashed:
        on, off = (_length(length * ink.dashed) for length in DASH)
        options.append(f"dash pattern=on {on} off {off}")
    return ", ".join(options)


def _colour(name: str) -> str:
    if name.startswith("#"):
        return "{{rgb,255:red,{};green,{};blue,{}}}".format(*bytes.fromhex(name[1:]))
    return "!".join(part if part.isdigit() else f"ssg-{part}" for part in name.split("!"))


def _length(units: float) -> str:
    return f"{units * _POINTS:.2f}pt"


def _em(units: float) -> str:
    """Return a length within a node, which is then scaled with its text."""
    return f"{units / FONT_SIZE * _FONT:.1f}pt"


def _at(point: Point) -> str:
    return f"({point[0] * _CENTIMETRES:.2f},{0 - point[1] * _CENTIMETRES:.2f})"
