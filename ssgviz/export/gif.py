"""A story, or a range of its steps, as a looping GIF."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise

from PIL import GifImagePlugin, Image, ImageChops

from ssgviz.export.figure.composition import BareComposition, Composition
from ssgviz.export.figure.marks import Figure, Palette, mixed
from ssgviz.export.figure.raster import Area, Painter
from ssgviz.export.report import SILENT, Report
from ssgviz.export.steps import abridged, size_of
from ssgviz.layout.theme import STYLES
from ssgviz.story.story import Story

MOST_STEPS, MOST_DRAWN = 120, 25_000  # the second counts nodes and arcs, over all steps
_GLIDE = 0.06, 0.22, 0.45, 0.68, 0.82  # how far the members have come in each in-between frame
_GLIDE_MILLISECONDS, _LAST_MILLISECONDS = 70, 2000
_MOST_GLIDES = 8
_UNCHANGED = 255  # the palette's transparent entry, through which the frame before shows


def gif(story: Story, steps: Sequence[int] = (), bare: bool = False, report: Report = SILENT) -> bytes:
    """Return the GIF of `steps`, or else of all. Of too many it shows a spread, and says so."""
    steps = steps or range(len(story.frames))
    shown, footnote = abridged(story, steps, MOST_STEPS, MOST_DRAWN), ""
    if len(shown) < len(steps):
        footnote = f"This GIF shows {len(shown)} of the {len(steps):,} steps; the HTML export has them all."
        report.warn(footnote)
    report.progress("laying out the graph")
    page = BareComposition(story, shown) if bare else Composition(story, shown, f"{footnote} {story.note}")
    painter = Painter(page.width, page.height, 1 if page.scale > 0.75 else 1.3)
    screen = _shades().resize(painter.size)
    screen.paste(_UNCHANGED, (0, 0, *screen.size))
    blocks = GifImagePlugin.getheader(screen.copy(), info={"loop": 0, "optimize": False})[0]
    for figure, milliseconds in _film(page, shown, report):
        blocks += _encoded(screen, painter.paint(figure), milliseconds)
    return b"".join([*blocks, b";"])


def _encoded(
    screen: Image.Image, patches: Sequence[tuple[Area, Image.Image]], milliseconds: int
) -> list[bytes]:
    """Put patches on the screen, and return a frame of the pixels that this changes.

    Painting whole frames and leaving this to `Image.save` takes up to 1.6 times as long, makes a larger
    file, and holds every frame in memory.
    """
    lefts, tops, rights, bottoms = zip(*([area for area, _ in patches] or [(0, 0, 1, 1)]), strict=True)
    left, top = min(lefts), min(tops)
    frame = Image.new("P", (max(rights) - left, max(bottoms) - top), _UNCHANGED)
    first = screen.getpixel((0, 0)) == _UNCHANGED
    for area, pixels in patches:
        patch = pixels.quantize(palette=_shades(), dither=Image.Dither.NONE)
        difference = ImageChops.subtract_modulo(patch, screen.crop(area))
        differs = Image.frombytes("1", patch.size, difference.tobytes(), "raw", "1;8")  # wherever it is not 0
        frame.paste(patch, (area[0] - left, area[1] - top), differs)
        screen.paste(patch, area)
    shows_through = {} if first else {"transparency": _UNCHANGED}
    return GifImagePlugin.getdata(frame, (left, top), duration=milliseconds, disposal=1, **shows_through)


def _film(
    page: Composition | BareComposition, steps: list[int], report: Report
) -> Iterator[tuple[Figure, int]]:
    """Yield each figure with its milliseconds: long enough to read the caption."""
    frames = page.story.frames
    glides = min(_MOST_GLIDES, MOST_DRAWN // (size_of(page.story) + 1) // 10)
    for count, (before, step) in enumerate(pairwise([steps[0], *steps]), 1):
        report.progress(f"drawing step {count} of {len(steps)}")
        was, now = frames[before].folded, frames[step].folded
        if set(was) != set(now) and glides and frames[before].picture == frames[step].picture:
            glides -= 1
            for share in _GLIDE:
                folds = {
                    group: (group in was) * (1 - share) + (group in now) * share for group in (*was, *now)
                }
                yield page.figure(step, folds), _GLIDE_MILLISECONDS
        reading = min(900 + 20 * len(frames[step].caption), 4000)
        yield page.figure(step), reading + _LAST_MILLISECONDS * (step == steps[-1])


@cache
def _shades() -> Image.Image:
    """Return one palette for all frames: the theme's colours, and the blends that soft edges need."""
    colours = Palette()
    pairs = [("text", "page"), ("arc", "page"), ("amber", "page"), ("onAmber", "amber"), ("muted", "page")]
    for style in STYLES.values():
        pairs += [(style.text, style.fill), (style.border, style.fill), (style.border, "page")]
    blends = [
        mixed(front, i / 8, back) for i in (4, 2, 6, 1, 3, 5, 7) for front, back in dict.fromkeys(pairs)
    ]
    shades = list(dict.fromkeys(colours.rgb(name) for name in colours.names))
    for shade in map(colours.rgb, blends):
        # Pillow matches colours coarsely, so a blend close to a flat colour would take its place.
        if len(shades) < _UNCHANGED and all(math.dist(shade, other) > 9 for other in shades):
            shades.append(shade)
    shades += [(255, 0, 255)] * (256 - len(shades))  # far from all that is drawn, so never matched
    image = Image.new("P", (1, 1))
    image.putpalette([channel for shade in shades for channel in shade])
    return image
