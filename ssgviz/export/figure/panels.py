"""What is under the graph: rows, legend, caption and budget bar. Each starts at the origin."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from ssgviz.export.figure.graph import node_marks
from ssgviz.export.figure.marks import Curve, Ink, Mark, NodeMark, Placed, Rect, Text
from ssgviz.export.figure.proof import bound_marks, part_marks
from ssgviz.layout.labels import text_width
from ssgviz.layout.layout import Box
from ssgviz.layout.theme import STYLES
from ssgviz.story.story import Bar, Row, State

SIZE = 15
LINE = 26  # the height of a row, and of a line of the legend or the caption
CAPTION_SIZE = 19
_BUDGET_AT = 0.86  # of the track, so that a gain can be seen to overshoot


def fitted(text: str, width: float, size: float, bold: bool = False) -> str:
    """Return the text on one line, with its end cut off if it is too wide."""
    text = " ".join(text.split())
    return text if text_width(text, size, bold) <= width else _start(text, width - size, size, bold) + "…"


def _start(text: str, width: float, size: float, bold: bool = False) -> str:
    if text_width(text, size, bold) <= width:
        return text
    for count, char in enumerate(text):
        if (width := width - text_width(char, size, bold)) < 0:
            return text[: max(count, 1)]
    return text


def wrapped(text: str, width: float, size: float, most: int) -> list[str]:
    """Return at most `most` lines, broken at a space where there is one."""
    lines: list[str] = []
    rest = " ".join(text.split())
    while len(lines) < most - 1 and (line := _start(rest, width, size)) != rest:
        line = rest[: len(line) + 1].rpartition(" ")[0] or line
        lines.append(line)
        rest = rest[len(line) :].lstrip()
    return [*lines, fitted(rest, width, size)] if rest else lines


def legend_places(
    legend: Mapping[State, str], states: str, width: float
) -> list[tuple[State, str, float, int]]:
    """Return each state that is in use, with its words, its x and its line."""
    places, x, line = [], 0.0, 0
    for state, words in legend.items():
        if state in states and state in STYLES:
            words = fitted(words, width - 50, SIZE - 1)
            length = 36 + text_width(words, SIZE - 1)
            if x + length > width:
                x, line = 0, line + 1
            places.append((state, words, x, line))
            x += length + 16
    return places


def legend_parts(legend: Mapping[State, str], states: str, width: float) -> Iterator[Placed]:
    sample = Box(0, 0, 48, 48, "", "")
    for state, words, x, line in legend_places(legend, states, width):
        y = (line + 0.5) * LINE
        yield Placed([NodeMark(node_marks(sample, STYLES[state]), None, sample, state)], x + 15, y, 0.52)
        yield Placed([Text(0, 0, words, SIZE - 1, "muted")], x + 36, y)


def row_marks(rows: Sequence[Row], width: float) -> Iterator[Mark]:
    labels = [fitted(row.label, 210, SIZE, True) for row in rows]
    notes = [fitted(row.note, 260, SIZE - 2) for row in rows]
    left = max([68, *(text_width(label, SIZE, True) for label in labels)]) + 9
    length = width - left - max([0, *(text_width(note, SIZE - 2) + 9 for note in notes if note)])
    for i, (row, label, note) in enumerate(zip(rows, labels, notes, strict=True)):
        y, slot = (i + 0.5) * LINE, length / max(1, min(row.slots, 120))
        yield Text(0, y, label, SIZE, "text", True)
        yield Rect(left, y - 11, length, 22, 3, Ink("panel"))
        for cell in sorted(row.cells, key=lambda cell: cell.lit):
            x = left + cell.at * (length - slot)
            ink = Ink("amber", "text", 1) if cell.lit else Ink("blue", "page", 1)
            yield Rect(x, y - 11, slot, 22, min(3, slot / 2), ink)
            if text_width(cell.text, SIZE - 2) + 3 <= slot:
                colour = "onAmber" if cell.lit else "onBlue"
                yield Text(x + slot / 2, y, cell.text, SIZE - 2, colour, cell.lit, "middle")
        if note:
            yield Text(width, y, note, SIZE - 2, "muted", anchor="end")


def bar_marks(bar: Bar, width: float, widest_text: float, widest_label: float) -> Iterator[Mark]:
    room = min(max(widest_text, 110), width * 0.45)
    left, y = widest_label + 11, LINE / 2
    track = width - left - room - 11
    limit = left + track * _BUDGET_AT

    def x_of(share: float) -> float:
        return left + track * min(share * _BUDGET_AT, 1)

    used, total = x_of(bar.used), x_of(bar.used + bar.trying)
    yield Text(0, y, bar.label, SIZE, "muted")
    yield Rect(left, y - 8, limit - left, 16, 0, Ink("panel", "rule", 1))
    for start, end, colour in ((left, min(used, limit), "blue"), (used, min(total, limit), "amber")):
        if end > start:
            yield Rect(start, y - 8, end - start, 16, 0, Ink(colour))
    for end in accumulate(share for share, _ in bar.segments[:-1]):
        yield Curve(((x_of(end), y - 8), (x_of(end), y + 8)), Ink("", "page", 1.5))
    yield from part_marks(bar, x_of, y)
    # Shares are rounded, and a set that meets the budget exactly must not seem to pass it.
    if bar.used + bar.trying > 1 + 1e-12:
        over = max(total - limit, 4)
        yield Rect(limit, y - 8, over, 16, 0, Ink("red"))
        for stripe in range(int(over - 4) // 11):
            x = limit + 3 + 11 * stripe
            yield Curve(((x, y + 8), (x + 10, y - 8)), Ink("", "paleRed", 2))
    yield from bound_marks(bar, x_of, y)
    yield Curve(((limit, y - 12), (limit, y + 12)), Ink("", "text", 2))
    yield Text(width, y, fitted(bar.text, room + 1, SIZE, True), SIZE, "text", True, "end")
