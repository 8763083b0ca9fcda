r"""A slide of text with formulas, as a story with no graph.

>>> story = slide("The ratio", "Algorithm 1 reaches\n$$\\frac{k+1}{k+2}$$\n---\nof the optimum, for any $k$.")
>>> [len(frame.proof) for frame in story.frames]
[2, 3]
"""

from __future__ import annotations

import re

from ssgviz.model.errors import InputError
from ssgviz.story.maths.notation import Math, parse, plain_text, prose
from ssgviz.story.story import Frame, Picture, ProofLine, Story

MOST_CHARACTERS, MOST_LINES = 4000, 40
_SCREEN, _LINE_CHARACTERS = (
    12,
    75,
)  # the lines of text that a projector and a Beamer frame hold, and their length


def slide(title: str, text: str) -> Story:
    """Return the slide. Each line of `text` is a line on it.

    A formula stands between dollar signs, in LaTeX, or alone on its line between double ones.
    A line that starts with "# " is a heading, one with "- " a bullet, and "---" waits for the next step.
    What does not fit one screen goes on to another.
    """
    if len(text) > MOST_CHARACTERS or len(text.splitlines()) > MOST_LINES:
        raise InputError(f"a slide holds at most {MOST_LINES} lines and {MOST_CHARACTERS:,} characters")
    lines: list[ProofLine] = []
    pauses = []
    for number, written in enumerate(map(str.strip, text.splitlines()), 1):
        try:
            if written == "---":
                pauses.append(len(lines))
            elif written:
                lines.append(_line(written))
        except InputError as error:
            raise InputError(f"line {number} of the slide: {error}") from None
    lines = lines or [ProofLine((title,), heading=True)]
    starts = _screens(lines)
    ends = sorted({*pauses, *starts, len(lines)} - {0})
    shown = (lines[max(start for start in starts if start < end) : end] for end in ends)
    return Story(title, Picture(()), tuple(Frame("", "", "", proof=tuple(some)) for some in shown))


def _screens(lines: list[ProofLine]) -> list[int]:
    """Return the line at which each screen starts. A heading stays with what follows it."""
    starts, heights = [0], list(map(_height, lines))
    for number in range(1, len(lines)):
        if sum(heights[starts[-1] : number + 1]) > _SCREEN:
            starts.append(number - (lines[number - 1].heading and number - 1 > starts[-1]))
    return starts


def _height(line: ProofLine) -> float:
    if line.claim:
        return 1.2 + max([1, *(len(table.parts) for table in _tables(line.claim))])
    return 1.3 + len(plain_text(*line.words)) // _LINE_CHARACTERS


def _tables(math: Math) -> list[Math]:
    return [math] if math.kind == "mtable" else [table for part in math.parts for table in _tables(part)]


def is_slide(story: Story) -> bool:
    return not story.picture.items and any(frame.proof for frame in story.frames)


def _line(written: str) -> ProofLine:
    if alone := re.fullmatch(r"\$\$([^$]+)\$\$", written):
        return ProofLine((), parse(alone[1]))
    if written.startswith("# "):
        return ProofLine(prose(written[2:]), heading=True)
    return ProofLine(prose(re.sub(r"^[-*] ", "• ", written).replace("$$", "$")))
