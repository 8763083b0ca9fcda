"""A whole figure: the title, the graph and the panels, one under the other."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from math import ceil

from ssgviz.export.figure import panels, proof
from ssgviz.export.figure.chart import Chart
from ssgviz.export.figure.drawing import NARROWEST, Drawing
from ssgviz.export.figure.marks import AnyMark, Figure, Mark, Placed, Text
from ssgviz.export.figure.panels import CAPTION_SIZE, LINE, SIZE
from ssgviz.layout.labels import text_width
from ssgviz.layout.theme import VALUE_KEY
from ssgviz.model.errors import InputError
from ssgviz.story.story import Frame, Picture, State, Story, View

_MARGIN = 20
_CAPTION_LINES = 6
_PROOF_WIDTH, _SLIDE_SIZE = 440, 22
_WIDE, _BESIDE_PROOF, _LOWEST_GRAPH = 960, 660, 300
_WIDE_SHAPE = 0.46  # its height, as a share of its width
_WIDE_PROOF_SIZES = 19, 17, SIZE
_BARE_MARGIN = 6


class Composition:
    """The layout of a figure, with room for any of `steps`, so that nothing moves between them.

    A proof's lines stand in a column beside all the rest, or on a slide in the graph's place.
    A `wide` page has the shape of a 16:9 slide under its title, and so no title of its own.
    """

    def __init__(self, story: Story, steps: Sequence[int], footnote: str = "", wide: bool = False) -> None:
        self.story, self._top = story, 0 if wide else LINE + 10
        frames = [story.frames[step] for step in steps]
        self._drawings = _drawings(story, frames, story.view)
        self.scale = min(drawing.scale for drawing in self._drawings.values())
        column = (_MARGIN + _PROOF_WIDTH) * bool(story.picture.items and any(f.proof for f in frames))
        self.inner = max(NARROWEST, *(drawing.width for drawing in self._drawings.values()))
        if wide:
            self.inner = _BESIDE_PROOF if column else max(self.inner, _WIDE)
        key = f"{VALUE_KEY}. " * any(item.value for item in story.picture.items)
        self.footnote = panels.wrapped(key + footnote, self.inner, SIZE - 2, 3)
        bars = [bar for frame in frames for bar in (frame.bar, frame.other_bar) if bar]
        self.bar_text = max((text_width(bar.text, SIZE, True) for bar in bars), default=0)
        self._bar_label = max((text_width(bar.label, SIZE) for bar in bars), default=0)
        legends = [panels.legend_places(*self._legend(frame), self.inner) for frame in frames]
        lines = {
            "rows": max(len(frame.rows) for frame in frames),
            "legend": max((places[-1][3] + 1 for places in legends if places), default=0),
            "caption": max(len(self._caption(frame)) for frame in frames),
            "bounds": 0.5 * any(frame.bar and frame.bar.marks for frame in frames),
            "bar": any(frame.bar for frame in frames),
            "other bar": any(frame.other_bar for frame in frames),
            "parts": 0.5 * any(frame.bar and frame.bar.parts for frame in frames),
            "footnote": len(self.footnote) * 0.7,
        }
        self._graph_height = max(drawing.height for drawing in self._drawings.values())
        if wide:
            left = (self.inner + column) * _WIDE_SHAPE - LINE * sum(lines.values())
            self._graph_height = max(left, min(self._graph_height, _LOWEST_GRAPH))
        self.tops, y = {}, self._top + 10 + self._graph_height
        for panel, count in lines.items():
            self.tops[panel] = y
            y += count * LINE + 6 * bool(count)
        for size in _WIDE_PROOF_SIZES if wide else [SIZE]:  # the largest that fits
            self._proof_size = size
            if (end := max(self._top + self._proof(step)[1] for step in steps)) <= y:
                break
        y = max(y, end)
        self.width, self.height = round(self.inner) + column + 2 * _MARGIN, round(y + 1.3 * _MARGIN)

    def figure(self, step: int, folds: Mapping[int, float] | None = None) -> Figure:
        """Return a step's figure. While groups glide together, `folds` says how far each has got."""
        frame = self.story.frames[step]
        parts: list[Placed] = []

        def put(drawn: Iterable[AnyMark], x: float, y: float, scale: float = 1) -> None:
            parts.append(Placed(tuple(drawn), x + _MARGIN, y + _MARGIN * 0.7, scale))

        folds = dict.fromkeys(frame.folded, 1.0) if folds is None else folds
        if self._top:
            put((text for text in self._header(step) if text.text), 0, LINE / 2)
        for drawn, x, y, scale in self._drawings[frame.picture].parts(
            frame, folds, self.inner, self._graph_height
        ):
            put(drawn, x, y + self._top, scale)
        put(self._proof(step)[0], (self.inner + _MARGIN) * bool(self.story.picture.items), self._top)
        put(panels.row_marks(frame.rows, self.inner), 0, self.tops["rows"])
        for drawn, x, y, scale in panels.legend_parts(*self._legend(frame), self.inner):
            put(drawn, x, y + self.tops["legend"], scale)
        for i, line in enumerate(self._caption(frame)):
            put([Text(0, (i + 0.5) * LINE, line, CAPTION_SIZE, "text")], 0, self.tops["caption"])
        for panel, bar in (("bar", frame.bar), ("other bar", frame.other_bar)):
            if bar:
                put(panels.bar_marks(bar, self.inner, self.bar_text, self._bar_label), 0, self.tops[panel])
        for i, line in enumerate(self.footnote):
            put([Text(0, (i + 0.5) * LINE * 0.7, line, SIZE - 2, "muted")], 0, self.tops["footnote"])
        return Figure(self.width, self.height, tuple(parts))

    def _header(self, step: int) -> list[Text]:
        count = f"{step + 1:,} / {len(self.story.frames):,}" * (len(self.story.frames) > 1)
        place = " · ".join(filter(None, [panels.fitted(self.story.frames[step].act, 150, SIZE - 1), count]))
        return [
            Text(0, 0, panels.fitted(self.story.title, self.inner - 200, 17, True), 17, "text", True),
            Text(self.inner, 0, place, SIZE - 1, "muted", anchor="end"),
        ]

    def _proof(self, step: int) -> tuple[list[Mark], float]:
        lines = self.story.frames[step].proof
        if not self.story.picture.items:
            return proof.proof_marks(lines, self.inner, _SLIDE_SIZE)
        before = {(line.words, line.claim) for line in self.story.frames[step - 1].proof} if step else set()
        new = sum((line.words, line.claim) not in before for line in lines)
        return proof.proof_marks(lines, _PROOF_WIDTH, self._proof_size, new)

    def _legend(self, frame: Frame) -> tuple[Mapping[State, str], str]:
        """Return the legend, and the states that are drawn."""
        frame = self._drawings[frame.picture].legend_frame(frame)
        return frame.legend or self.story.legend, frame.states

    def _caption(self, frame: Frame) -> list[str]:
        sides = frame.caption.split("\n")
        return [
            line for side in sides for line in panels.wrapped(side, self.inner, CAPTION_SIZE, _CAPTION_LINES)
        ]


class BareComposition:
    """Like a Composition, but with only the graph: all of it, unless the screen showed a close-up."""

    def __init__(self, story: Story, steps: Sequence[int]) -> None:
        self.story = story
        view = story.view if story.view.close_up else replace(story.view, whole=True)
        self._drawings = _drawings(story, [story.frames[step] for step in steps], view)
        self.scale = min(drawing.scale for drawing in self._drawings.values())
        self.width = ceil(max(drawing.width for drawing in self._drawings.values())) + 2 * _BARE_MARGIN
        self.height = ceil(max(drawing.height for drawing in self._drawings.values())) + 2 * _BARE_MARGIN

    def figure(self, step: int, folds: Mapping[int, float] | None = None) -> Figure:
        frame = self.story.frames[step]
        folds = dict.fromkeys(frame.folded, 1.0) if folds is None else folds
        parts = self._drawings[frame.picture].parts(frame, folds, self.width, self.height)
        return Figure(self.width, self.height, tuple(Placed(*part) for part in parts))


def _drawings(story: Story, frames: Sequence[Frame], view: View) -> dict[Picture | None, Drawing | Chart]:
    """Return a drawing for each picture that the frames show. None stands for the story's own."""
    if story.chart:
        return {None: Chart(story.chart)}
    return {
        own: Drawing(own or story.picture, [frame for frame in frames if frame.picture == own], view)
        for own in {frame.picture for frame in frames}
    }


def figure(story: Story, step: int, bare: bool = False) -> Figure:
    """Return the figure of one step, counted from 0."""
    if not 0 <= step < len(story.frames):
        raise InputError(f"there is no step {step + 1}: this run has steps 1 to {len(story.frames)}")
    return (BareComposition if bare else Composition)(story, [step]).figure(step)
