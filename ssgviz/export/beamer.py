"""A range of steps, or a deck, as a Beamer presentation with one overlay for each step."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from ssgviz.export.deck import Deck
from ssgviz.export.figure.composition import BareComposition, Composition
from ssgviz.export.figure.latex import latex, math_latex, prose_latex
from ssgviz.export.figure.panels import fitted
from ssgviz.export.report import SILENT, Report
from ssgviz.export.steps import abridged
from ssgviz.export.tikz import NO_FORMULAS, Formulas, picture
from ssgviz.layout.theme import PALETTES
from ssgviz.story.maths.notation import plain_text
from ssgviz.story.place import on_screen
from ssgviz.story.slide import is_slide
from ssgviz.story.story import ProofLine, Story

MOST_STEPS, MOST_DRAWN = 300, 60_000  # for one scene; the second counts nodes and arcs, over all steps
# Beamer holds a frame's text many times over, and pdflatex has a fixed memory. So long frames are split.
_FRAME_CHARACTERS, _PICTURE_CHARACTERS = 250_000, 450_000
_BOXED = r"""\ifdefined\ssgpicture\else\newsavebox{\ssgpicture}\fi
\begin{lrbox}{\ssgpicture}
%s
\end{lrbox}
"""
_TOO_LARGE = "This picture is too large for Beamer. SVG and HTML can show it."
_WIDTH, _HEIGHT, _HEIGHT_UNTITLED = 15.2, 7.6, 8.4  # centimetres of a 16 × 9 page that a picture may take
_LONGEST_PARAGRAPH = 1000  # characters that fit a frame before it has to shrink
_OPENING = rf"""% Compile with pdflatex. A frame can be pasted into any 16:9 presentation that loads tikz.
% A character that pdflatex has no letter for is drawn as a box with its Unicode number.
\documentclass[aspectratio=169]{{beamer}}
\usepackage[T1]{{fontenc}}
\usepackage{{helvet}}
\usepackage{{tikz}}
\usefonttheme[onlymath]{{serif}}
\definecolor{{ssg-blue}}{{HTML}}{{{PALETTES["light"]["blue"][1:].upper()}}}
\setbeamercolor{{structure}}{{fg=ssg-blue}}
\setbeamerfont{{frametitle}}{{size=\normalsize, series=\bfseries}}
\setbeamertemplate{{navigation symbols}}{{}}
\begin{{document}}"""


def overlays(
    story: Story,
    steps: Sequence[int],
    bare: bool = False,
    report: Report = SILENT,
    formulas: Formulas = NO_FORMULAS,
) -> str:
    """Return a presentation of some steps, which count from 0. It is all in ASCII."""
    return _document(list(_frames("" if bare else story.title, story, steps, bare, report, formulas)))


def deck_slides(deck: Deck, report: Report = SILENT) -> str:
    """Return a presentation with a frame for each scene."""
    frames: list[str] = []
    for number, scene in enumerate(deck.scenes, 1):
        story, first = on_screen(scene.story), scene.story.step
        steps = range(first, len(story.frames) if deck.stepping or is_slide(story) else first + 1)
        frames += _frames(scene.title, story, steps, False, report.about(f"scene {number}"))
    return _document(frames)


def _document(frames: Sequence[str]) -> str:
    return "\n\n".join([_OPENING, *frames, "\\end{document}\n"])


def _frames(
    title: str,
    story: Story,
    steps: Sequence[int],
    bare: bool,
    report: Report,
    formulas: Formulas = NO_FORMULAS,
) -> Iterator[str]:
    if is_slide(story):
        # A screen's steps all begin with the same line, which is one object.
        for _, screen in groupby(steps, lambda step: id(story.frames[step].proof[0])):
            yield _text_frame(title, story, list(screen))
        return
    shown, footnote = abridged(story, steps, MOST_STEPS, MOST_DRAWN), ""
    if len(shown) < len(steps):
        footnote = (
            f"These slides show {len(shown)} of the {len(steps):,} steps; the HTML export has them all."
        )
    page = BareComposition(story, shown) if bare else Composition(story, shown, footnote, wide=True)
    pictures = []
    for count, step in enumerate(shown, 1):
        report.progress(f"drawing overlay {count} of {len(shown)}")
        pictures.append(picture(page.figure(step), formulas))
        if len(pictures[-1]) > _PICTURE_CHARACTERS:
            report.warn(_TOO_LARGE)
            yield _frame(title, rf"{latex(story.frames[steps[0]].caption)}\par\bigskip\alert{{{_TOO_LARGE}}}")
            return
    if footnote:
        report.warn(footnote)
    width = min(_WIDTH, (_HEIGHT if title else _HEIGHT_UNTITLED) * page.width / page.height)
    yield from _picture_frames(title, pictures, width)


def _picture_frames(title: str, pictures: Sequence[str], width: float) -> Iterator[str]:
    """Yield frames that show the pictures in turn, `width` centimetres wide, margins included."""

    def sized(drawn: str) -> str:
        return f"\\makebox[\\linewidth]{{\\resizebox{{{width:.2f}cm}}{{!}}{{%\n{drawn}}}}}"

    together = _FRAME_CHARACTERS // max(map(len, pictures))
    if together < 2:  # each is set before its frame, so that Beamer never holds its text
        for drawn in pictures:
            # \usebox would copy the box, which takes several times the memory.
            yield _BOXED % drawn + _frame(title, sized(r"\box\ssgpicture"))
        return
    for start in range(0, len(pictures), together):
        each = enumerate(pictures[start : start + together], 1)
        yield _frame(title, "%\n".join(rf"\only<{number}>{{{sized(drawn)}}}" for number, drawn in each))


def _text_frame(title: str, story: Story, steps: Sequence[int]) -> str:
    """Return a slide as ordinary LaTeX, which is easier to edit than a picture of it."""
    lines = story.frames[steps[-1]].proof
    overlay_of = [
        1 + sum(len(story.frames[step].proof) <= number for step in steps) for number in range(len(lines))
    ]
    body = [
        rf"\uncover<{overlay}->{{" + "\n".join(_line(line) for _, line in together) + "}"
        for overlay, together in groupby(zip(overlay_of, lines, strict=True), lambda pair: pair[0])
    ]
    long = len(lines) == 1 and len(plain_text(*lines[0].words)) > _LONGEST_PARAGRAPH
    return _frame(title, "\n".join(body), "[shrink]" * long)


def _line(line: ProofLine) -> str:
    if line.claim:
        return rf"\centerline{{$\displaystyle {math_latex(line.claim)}$}}\medskip"
    words = prose_latex(line.words)
    return (rf"\structure{{\textbf{{{words}}}}}" if line.heading else words) + r"\par\medskip"


def _frame(title: str, body: str, options: str = "") -> str:
    # One line, since a second would push the picture off the page.
    heading = f"\\frametitle{{{latex(fitted(title, 400, 11, True))}}}\n" if title.strip() else "\\relax\n"
    return f"\\begin{{frame}}{options}\n{heading}{body}\n\\end{{frame}}"
