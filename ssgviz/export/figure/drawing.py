"""The graph's part of a figure, arranged as browser/player/graph.js does on screen.

It has the whole picture or a folding of it. If that is too large to read, a close-up stands beside it.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ssgviz.export.figure import proof
from ssgviz.export.figure.closeup import close_up
from ssgviz.export.figure.graph import Extent, extent, graph_marks
from ssgviz.export.figure.marks import Ink, Mark, Placed, Rect, Text
from ssgviz.layout.layout import lay_out, stage_scale
from ssgviz.layout.theme import CLOSE_UP, FONT_SIZE
from ssgviz.story.folding import foldings
from ssgviz.story.story import Frame, Picture, View
from ssgviz.story.subject import subject_of

NARROWEST, _WIDEST, _TALLEST = 760, 1100, 720
_CLOSEST = 1.3
_OVERVIEW = 1 / 2.6  # its share of the width
_WITH_CLOSE_UP = 1040, 520
_TITLE = 24


class Drawing:
    """Draws some frames of one picture, in an area of `width` by `height` that suits them all."""

    def __init__(self, picture: Picture, frames: Sequence[Frame], view: View) -> None:
        self._whole = picture
        self._folding = foldings(picture).get(view.fold) if view.fold else None
        self._picture = self._folding.picture if self._folding else picture
        self._layout = lay_out(self._picture)
        many = picture.node_count > CLOSE_UP.whole
        small = many and FONT_SIZE * stage_scale(self._layout) < CLOSE_UP.below
        self._close_ups = bool(small or self._folding) and not view.whole
        if view.close_up is not None:
            self._close_ups = view.close_up
        left, top, right, bottom = extent(self._picture, self._layout, [self._own(f) for f in frames])
        room = proof.OUTLINE_ROOM * any(frame.outlines for frame in frames)
        self._extent = left - room, top - room, right + room, bottom + room
        across, down = right - left + 2 * room, bottom - top + 2 * room
        # Nodes keep their natural size for as long as a larger page allows.
        self.scale = max(
            min(_CLOSEST, NARROWEST / across, 440 / down), min(1, _WIDEST / across, _TALLEST / down)
        )
        self.width, self.height = across * self.scale, down * self.scale
        if any(map(self._is_close, frames)):
            self.width, self.height = _WITH_CLOSE_UP

    def legend_frame(self, frame: Frame) -> Frame:
        """Return the frame that the legend should explain."""
        return frame if self._is_close(frame) else self._own(frame)

    def parts(
        self, frame: Frame, folds: Mapping[int, float], width: float, height: float
    ) -> Iterator[Placed]:
        """Yield what is drawn in this much room. `folds` says how far each group has come together."""
        split = width * _OVERVIEW
        near = self._close_ups and close_up(self._whole, frame, width - split, height - _TITLE)
        marked = set(near.items if near else ())
        if self._folding:
            subject = subject_of(self._whole, frame)
            items = marked or subject.items[: subject.named]
            marked = {v for item in items for v in self._whole.items[item].members or [item]}
            marked = {g for g, group in enumerate(self._folding.groups) if marked.intersection(group)}
            folds = {}
        own = self._own(frame)
        x, y, scale = _centred(self._extent, split - 8 if near else width, height, self.scale)
        outlines = proof.outline_marks(own.outlines, self._layout, scale)
        # Only an overview loses its names: a whole SVG can be zoomed.
        marks = graph_marks(self._picture, self._layout, own, folds, marked, scale if near else 1)
        yield Placed([*marks, *outlines], x, y, scale)
        if near:
            heading: list[Mark] = [
                Rect(0, 0, 1, height, 0, Ink("rule")),
                Text(10, _TITLE / 2, near.title, 13, "muted"),
            ]
            yield Placed(heading, split, 0)
            area = extent(near.picture, near.layout, [near.frame])
            x, y, scale = _centred(area, width - split, height - _TITLE, CLOSE_UP.scales[0])
            marks = graph_marks(near.picture, near.layout, near.frame, {}, indirect=near.indirect)
            yield Placed(list(marks), split + x, _TITLE + y, scale)

    def _own(self, frame: Frame) -> Frame:
        return self._folding.frame(frame) if self._folding else frame

    def _is_close(self, frame: Frame) -> bool:
        return self._close_ups and bool(subject_of(self._whole, frame).items)


def _centred(area: Extent, width: float, height: float, closest: float) -> tuple[float, float, float]:
    """Return the origin and the scale at which an area lies in the middle of this much room."""
    left, top, right, bottom = area
    scale = min(closest, width / (right - left), height / (bottom - top))
    return (width - (left + right) * scale) / 2, (height - (top + bottom) * scale) / 2, scale
