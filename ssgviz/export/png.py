"""One step of a story as PNG."""

from __future__ import annotations

import io

from ssgviz.export.figure.composition import figure
from ssgviz.export.figure.raster import Painter
from ssgviz.story.story import Story

_SCALE = 2.5  # pixels to a unit: over 300 to the inch at the width of a page
_DPI = 320


def png(story: Story, step: int, bare: bool = False) -> bytes:
    drawn, file = figure(story, step, bare), io.BytesIO()
    ((_, pixels),) = Painter(drawn.width, drawn.height, _SCALE).paint(drawn)  # at first, all is one area
    pixels.save(file, "PNG", dpi=(_DPI, _DPI))
    return file.getvalue()
