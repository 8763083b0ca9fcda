"""A proof in a figure: its lines, the outlines round nodes, and the labels on the budget bar.

It is the twin of proof.js, outlines.js and barmarks.js in browser/player/.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from ssgviz.export.figure.graph import around
from ssgviz.export.figure.latex import prose_latex
from ssgviz.export.figure.marks import Curve, Ink, Mark, Rect, Text
from ssgviz.layout.labels import text_width
from ssgviz.layout.layout import Layout
from ssgviz.story.maths.notation import Math, Prose, plain_text
from ssgviz.story.story import Bar, Heading, ProofLine

OUTLINE_ROOM = 20  # that an outline and its label need beyond a node's own
_OUTLINE_MARGIN, _LABEL_SIZE = 12, 14
_SHADES = "blue", "darkAmber", "arc"


@dataclass(frozen=True)
class Typeset(Text):
    """A line with formulas: `text` is its Unicode, and `latex` the same for TeX to set."""

    latex: str = ""


def _wrapped(words: Prose, width: float, size: float, bold: bool) -> list[Prose]:
    """Break words into lines at spaces. A formula is never broken."""
    unbroken: list[list[str | Math]] = [[]]
    for piece in words:
        for part in re.split(r"(?<= )", piece) if isinstance(piece, str) else [piece]:
            unbroken[-1].append(part)
            if isinstance(part, str) and part.endswith(" "):
                unbroken.append([])
    lines: list[Prose] = []
    for word in filter(None, unbroken):
        if lines and text_width(plain_text(*lines[-1], *word).rstrip(), size, bold) <= width:
            lines[-1] += tuple(word)
        else:
            lines.append(tuple(word))
    return lines


def proof_marks(
    lines: Sequence[ProofLine], width: float, size: float, new: int = 0
) -> tuple[list[Mark], float]:
    """Return the lines' marks from the origin down, and their height. The last `new` lines are lit."""
    marks: list[Mark] = []
    y, pad = 0.0, 0.6 * size

    def typeset(words: Prose, x: float, colour: str, bold: bool = False, at_end: bool = False) -> Typeset:
        text, tex = plain_text(*words), prose_latex(words)
        return Typeset(x, y + 0.9 * size, text, size, colour, bold, "end" if at_end else "start", tex)

    for number, line in enumerate(lines):
        top, first = y, len(marks)
        for words in _wrapped(line.words, width - 3 * pad, size, line.heading):
            marks.append(typeset(words, pad, "text", line.heading))
            y += 1.35 * size
        if line.claim:
            marks.append(typeset((line.claim,), 3 * pad, "text"))
            if line.numbers:
                # TeX sets formulas wider than their plain text.
                together = 1.2 * text_width(plain_text(line.claim, "   ", line.numbers), size)
                y += 1.35 * size * (together > width - 4 * pad)
                marks.append(typeset((line.numbers,), width - pad, "blue", at_end=True))
            y += 1.35 * size
        y += 0.45 * size
        if number >= len(lines) - new:
            marks.insert(first, Rect(0, top, width, y - top, 0, Ink("paleAmber")))
    return marks, y


def outline_marks(outlines: Sequence[Heading], layout: Layout, scale: float) -> Iterator[Mark]:
    """Yield the outlines in layout units, for showing at `scale`."""
    size = max(_LABEL_SIZE, 12 / scale)
    for outline in outlines:
        left, top, right, bottom = around([layout.boxes[item] for item in outline.items], _OUTLINE_MARGIN)
        yield Rect(left, top, right - left, bottom - top, _OUTLINE_MARGIN, Ink("", "darkAmber", 1.5, 1))
        if outline.text:
            x, y, width = (left + right) / 2, bottom + size * 0.15, text_width(outline.text, size, True) + 8
            yield Rect(x - width / 2, y - size / 2, width, size, 0, Ink("page"))
            yield Text(x, y, outline.text, size, "darkAmber", True, "middle")


def part_marks(bar: Bar, x_of: Callable[[float], float], y: float) -> Iterator[Mark]:
    """Yield the bar's parts and their labels. `x_of` places a share, and `y` is the middle of the track."""
    ends = [x_of(end) for end in accumulate((share for share, _ in bar.parts), initial=0.0)]
    middles = [(ends[i] + ends[i + 1]) / 2 for i in range(len(bar.parts))]
    lefts = _spread(middles, [text_width(label, _LABEL_SIZE) + 14 for _, label in bar.parts], x_of)
    for i, (share, label) in enumerate(bar.parts):
        shade = _SHADES[i % len(_SHADES)]
        if share:
            yield Rect(ends[i], y - 8, max(ends[i + 1] - ends[i], 3), 16, 0, Ink(shade))
        yield Rect(lefts[i], y + 17, 10, 10, 0, Ink(shade))
        yield Text(lefts[i] + 14, y + 22, label, _LABEL_SIZE, "text")


def bound_marks(bar: Bar, x_of: Callable[[float], float], y: float) -> Iterator[Mark]:
    """Yield the bar's bounds and their labels. One past the end of the track is only pointed to."""
    end = x_of(float("inf"))
    bounds = [(x_of(share), label + " →" * (x_of(share) == end)) for share, label in sorted(bar.marks)]
    lefts = _spread([x for x, _ in bounds], [text_width(label, _LABEL_SIZE) for _, label in bounds], x_of)
    for (x, label), left in zip(bounds, lefts, strict=True):
        if x < end:
            yield Curve(((x, y - 13), (x, y + 9)), Ink("", "text", 2))
        yield Text(left, y - 22, label, _LABEL_SIZE, "text")


def _spread(middles: Sequence[float], widths: Sequence[float], x_of: Callable[[float], float]) -> list[float]:
    """Return the left ends of labels: centred on their places, then moved apart within the track."""
    lefts, free = [], x_of(0)
    for middle, width in zip(middles, widths, strict=True):
        lefts.append(max(middle - width / 2, free))
        free = lefts[-1] + width + 10
    free = x_of(float("inf"))
    for i in reversed(range(len(lefts))):
        lefts[i] = min(lefts[i], free - widths[i])
        free = lefts[i] - 10
    return lefts
