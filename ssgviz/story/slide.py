r"""A slide of text with formulas, as a story with no graph.

>>> story = slide("The ratio", "Algorithm 1 reaches\n$$\\frac{k+1}{k+2}$$\n---\nof the optimum, for any $k$.")
>>> [len(frame.proof) for frame in story.frames]
[2, 3]
"""

from __future__ import annotations

import re

from ssgviz.model.errors import InputError
from ssgviz.story.maths.notation import parse, prose
from ssgviz.story.story import Frame, Picture, ProofLine, Story

MOST_CHARACTERS, MOST_LINES = 4000, 40


def slide(title: str, text: str) -> Story:
    """Return the slide. Each line of `text` is a line on it.

    A formula stands between dollar signs, in a subset of LaTeX, or alone on its line between double ones.
    A line that starts with "# " is a heading, one with "- " a bullet, and "---" waits for the next step.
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
    ends = dict.fromkeys(filter(None, [*pauses, len(lines)]))
    return Story(title, Picture(()), tuple(Frame("", "", "", proof=tuple(lines[:end])) for end in ends))


def is_slide(story: Story) -> bool:
    return not story.picture.items and any(frame.proof for frame in story.frames)


def _line(written: str) -> ProofLine:
    if alone := re.fullmatch(r"\$\$([^$]+)\$\$", written):
        return ProofLine((), parse(alone[1]))
    if written.startswith("# "):
        return ProofLine(prose(written[2:]), heading=True)
    return ProofLine(prose(re.sub(r"^[-*] ", "• ", written).replace("$$", "$")))
