"""A story's chart as marks. plotly needs a browser to make a picture, so we draw its figures ourselves.

Only what our charts use is drawn: lines, markers, bars and a heat map, on one x axis and up to two y axes.
"""

from __future__ import annotations

import html
import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import count, pairwise, takewhile
from typing import Any

from ssgviz.export.figure.marks import Curve, Ink, Mark, Palette, Placed, Polygon, Rect, Text
from ssgviz.export.figure.panels import fitted
from ssgviz.layout.labels import text_width
from ssgviz.story.story import Frame

Trace = Mapping[str, Any]

_SIZE, _LINE = 15, 24
_LEFT, _BOTTOM = 80, 48  # room for the ticks' labels
_CIVIDIS = "#00224e", "#35456c", "#666970", "#948e77", "#c8b866", "#fee838"
_DASHES = {"dash": 1.6, "dot": 0.6}


class Chart:
    """Has the interface of `Drawing`, and takes its place in the figure of a chart."""

    width, height, scale = 900.0, 460.0, 1.0

    def __init__(self, figure: Mapping[str, Any]) -> None:
        self._layout = figure["layout"]
        self._traces = [trace for trace in figure["data"] if trace.get("z") or trace.get("y")]

    def legend_frame(self, frame: Frame) -> Frame:
        return frame

    def parts(
        self, frame: Frame, folds: Mapping[int, float], width: float, height: float
    ) -> Iterator[Placed]:
        if self._traces:
            first = self._traces[0]
            draw = (
                _table if "texttemplate" in first and "z" in first else _heat_map if "z" in first else _plots
            )
            yield Placed(list(draw(self._traces, self._layout, width, height)), 0, 0)


class _Axis:
    """Places the values of some traces between two coordinates."""

    def __init__(self, axis: Trace, traces: Sequence[Trace], key: str, start: float, end: float) -> None:
        self._logarithmic, self._start, self._end = axis.get("type") == "log", start, end
        values = [self._linear(v) for trace in traces for v in trace[key] if v is not None] or [0]
        bars = max((trace.get("width", 0) for trace in traces), default=0)
        if axis.get("rangemode") == "tozero" or (bars and key == "y"):
            values.append(0)
        low, high = min(values), max(values)
        margin = max(0.06 * (high - low) or 0.1 * abs(high) or 1, bars * (key == "x"))
        self._low, self._high = low - margin, high + margin
        rough = (self._high - self._low) / max(2, abs(end - start) / (110 if key == "x" else 45))
        unit = 10.0 ** math.floor(math.log10(rough))
        gap = axis.get("dtick") or next(unit * times for times in (1, 2, 5, 10) if unit * times >= rough)
        ticks = (gap * number for number in count(math.ceil(self._low / gap)))
        labelled = axis.get("showticklabels", True)
        self.ticks = list(takewhile(lambda tick: tick <= self._high, ticks)) if labelled else []
        self.title = _plain(axis.get("title", {}).get("text", ""))

    def __call__(self, value: float) -> float:
        share = (self._linear(value) - self._low) / (self._high - self._low)
        return self._start + share * (self._end - self._start)

    def _linear(self, value: float) -> float:
        return math.log10(max(value, 1)) if self._logarithmic else value


def _plots(traces: Sequence[Trace], layout: Trace, width: float, height: float) -> Iterator[Mark]:
    keyed = [trace for trace in traces if layout["showlegend"] and trace.get("showlegend", "name" in trace)]
    left, top = 0.0, _LINE / 2
    for trace in keyed:
        name = fitted(_plain(trace["name"]), width - 50, _SIZE)
        if left and left + 40 + text_width(name, _SIZE) > width:
            left, top = 0, top + _LINE
        yield from _key(trace, left, top)
        yield Text(left + 38, top, name, _SIZE, "text")
        left += 60 + text_width(name, _SIZE)
    top, bottom = top + _LINE * (1.5 if keyed else 0.5), height - _BOTTOM
    x = _Axis(layout["xaxis"], traces, "x", _LEFT, width)
    for tick in x.ticks:
        yield Text(x(tick), bottom + 12, _number(tick), _SIZE - 1, "muted", anchor="middle")
    yield Text((_LEFT + width) / 2, bottom + 34, x.title, _SIZE, "text", anchor="middle")
    for name in sorted({trace.get("yaxis", "y") for trace in traces}):
        axis, own = layout[f"yaxis{name[1:]}"], [trace for trace in traces if trace.get("yaxis", "y") == name]
        floor, ceiling = (bottom - share * (bottom - top) for share in axis.get("domain", (0, 1)))
        y = _Axis(axis, own, "y", floor, ceiling)
        yield Text(0, ceiling - 11, y.title, _SIZE, "text")
        for tick in y.ticks:
            yield Curve(((_LEFT, y(tick)), (width, y(tick))), Ink("", "rule", 1))
            yield Text(_LEFT - 6, y(tick), _number(tick), _SIZE - 1, "muted", anchor="end")
        for trace in own:
            yield from _bars(trace, x, y, floor) if trace["type"] == "bar" else _series(trace, x, y, width)


def _series(trace: Trace, x: _Axis, y: _Axis, width: float) -> Iterator[Mark]:
    points = [(x(a), y(b)) if b is not None else None for a, b in zip(trace["x"], trace["y"], strict=False)]
    for start, end in pairwise(points):
        if start and end and "lines" in trace["mode"]:
            yield Curve((start, end), _line_ink(trace))
    yield from (_marker(trace, *point) for point in points if point)
    for point, label in zip(points, trace["text"] if "text" in trace["mode"] else (), strict=False):
        if point and label:
            left = min(point[0] + 5, width - text_width(_plain(label), _SIZE - 2))
            yield Text(left, point[1] + 12, _plain(label), _SIZE - 2, "text")


def _bars(trace: Trace, x: _Axis, y: _Axis, floor: float) -> Iterator[Mark]:
    for at, value, label in zip(trace["x"], trace["y"], trace["text"], strict=True):
        left, right = x(at - trace["width"] / 2), x(at + trace["width"] / 2)
        yield Rect(left, y(value), right - left, floor - y(value), 0, _bar_ink(trace))
        middle = y(value) + (12 if floor - y(value) > _LINE else -10)
        yield Text(x(at), middle, _plain(label), _SIZE - 1, "text", anchor="middle")


def _key(trace: Trace, left: float, y: float) -> Iterator[Mark]:
    if trace["type"] == "bar":
        yield Rect(left + 8, y - 7, 14, 14, 0, _bar_ink(trace))
        return
    if "lines" in trace["mode"]:
        yield Curve(((left, y), (left + 30, y)), _line_ink(trace))
    yield _marker(trace, left + 15, y)


def _line_ink(trace: Trace) -> Ink:
    return Ink("", trace["line"]["color"], 2, _DASHES.get(trace["line"].get("dash"), 0))


def _bar_ink(trace: Trace) -> Ink:
    return Ink(trace["marker"]["color"], trace["marker"]["line"]["color"], 1)


def _marker(trace: Trace, x: float, y: float) -> Mark:
    marker = trace["marker"]
    colour = marker.get("color") or trace["line"]["color"]
    symbol, r = marker.get("symbol", ""), marker["size"] / 2
    ink = Ink("", colour, 1.5) if symbol.endswith("-open") else Ink(colour)
    if symbol.startswith("line"):
        return Curve(((x - r, y), (x + r, y)), ink)
    if symbol.startswith("diamond"):
        r *= 1.3
        return Polygon(((x - r, y), (x, y - r), (x + r, y), (x, y + r)), ink)
    return Rect(x - r, y - r, 2 * r, 2 * r, r, ink)


def _heat_map(traces: Sequence[Trace], layout: Trace, width: float, height: float) -> Iterator[Mark]:
    """Both axes list the same names. The columns are numbered, since names there would have to be turned."""
    heat, side, colours = traces[0], height - _LINE, Palette()
    rows, left = heat["z"], (width - side) / 2 - 60
    values = [value for row in rows for value in row if value is not None] or [0]
    low, high = heat.get("zmin", min(values)), heat.get("zmax", max(values))

    def colour(value: float) -> str:
        share = min(max((value - low) / (high - low), 0), 1) if high > low else 0.5
        place = (1 - share if heat["reversescale"] else share) * (len(_CIVIDIS) - 1)
        below = min(int(place), len(_CIVIDIS) - 2)
        return colours[f"{_CIVIDIS[below + 1]}!{round(100 * (place - below))}!{_CIVIDIS[below]}"]

    cell = side / len(rows)
    yield Rect(left, 0, side, side, 0, Ink("panel"))
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            if value is not None:
                yield Rect(
                    left + j * cell, i * cell, cell - heat["xgap"], cell - heat["ygap"], 0, Ink(colour(value))
                )
    ticks = list(zip(layout["yaxis"]["tickvals"], layout["yaxis"]["ticktext"], strict=True))
    size = min(_SIZE - 1, 0.72 * side / len(ticks))
    for i, name in ticks:
        yield Text(left - 6, (i + 0.5) * cell, f"{_plain(name)} ({i + 1})", size, "text", anchor="end")
        yield Text(left + (i + 0.5) * cell, side + 10, str(i + 1), size, "text", anchor="middle")
    left, shades = left + side + 20, 40
    for shade in range(shades):
        ink = Ink(colour(high - (high - low) * shade / (shades - 1)))
        yield Rect(left, 2 * _LINE + shade * 6, 18, 6.5, 0, ink)
    for i, words in enumerate(_plain(heat["colorbar"]["title"]["text"]).replace(" (", "\n(").split("\n")):
        yield Text(left, (i + 0.5) * (_LINE - 4), words, _SIZE - 1, "text")
    for value, y in ((high, 2 * _LINE + 6), (low, 2 * _LINE + shades * 6 - 6)):
        yield Text(left + 24, y, f"{value:.4g}", _SIZE - 1, "muted")


def _table(traces: Sequence[Trace], layout: Trace, width: float, height: float) -> Iterator[Mark]:
    """A heat map whose cells show their text."""
    heat, names = traces[0], layout["yaxis"]["ticktext"]
    left, top = max(text_width(name, _SIZE - 1) for name in names) + 10, 3 * _LINE
    across, down = (width - left) / len(heat["z"][0]), (height - top) / len(names)
    for j, heading in enumerate(layout["xaxis"]["ticktext"]):
        for up, words in enumerate(reversed(heading.split("<br>"))):
            yield Text(
                left + (j + 0.5) * across, top - (up + 0.5) * _LINE, words, _SIZE - 2, "text", anchor="middle"
            )
    for i, (name, row) in enumerate(zip(names, heat["text"], strict=True)):
        yield Text(left - 8, top + (i + 0.5) * down, name, _SIZE - 1, "text", anchor="end")
        for j, words in enumerate(row):
            if words:
                x, y = left + j * across, top + i * down
                yield Rect(x + 1, y + 1, across - 2, down - 2, 0, Ink("panel"))
                yield Text(x + across / 2, y + down / 2, words, _SIZE - 2, "text", anchor="middle")


def _number(value: float) -> str:
    return f"{value:,.10g}" if len(f"{value:,.10g}") <= 10 else f"{value:.4g}"


def _plain(text: str) -> str:
    """Undo `plotting.as_text`."""
    return html.unescape(text).strip()
