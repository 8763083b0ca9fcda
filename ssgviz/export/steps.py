"""Which steps of a story go into a file. People count steps from 1, and this code from 0."""

from __future__ import annotations

import re
from collections.abc import Sequence
from numbers import Integral

from ssgviz.model.errors import InputError, quoted
from ssgviz.story.story import Story

Span = tuple[int, int]  # the first step and the last, counted from 1

_FEWEST = 6  # steps that are kept however large the graph is


def parse(text: str) -> int | Span:
    """Return the step or the range of steps that a person wrote.

    >>> parse("7"), parse("3-9")
    (7, (3, 9))
    """
    found = re.fullmatch(r"\s*([+-]?\d{1,9})\s*(?:[-–]\s*(\d{1,9})\s*)?", text)
    if not found:
        raise InputError(f"{quoted(text)} is neither a step, such as 7, nor a range of steps, such as 3-9")
    return (int(found[1]), int(found[2])) if found[2] else int(found[1])


def checked(story: Story, wanted: int | Span) -> range:
    """Return a step or a range of steps, counted from 0, if the story has them."""
    first, last = wanted if isinstance(wanted, tuple) else (wanted, wanted)
    for step in (first, last):
        if not (isinstance(step, Integral) and 1 <= step <= len(story.frames)):
            raise InputError(f"there is no step {step!r}: this run has steps 1 to {len(story.frames)}")
    if first > last:
        raise InputError(f"the steps {first}-{last} run backwards; write {last}-{first}")
    return range(first - 1, last)


def size_of(story: Story) -> int:
    """Return the number of nodes and arcs, with which the cost of drawing a step grows."""
    return len(story.picture.items) + len(story.picture.arcs) + len(story.picture.edges)


def abridged(story: Story, steps: Sequence[int], most_steps: int, most_drawn: int) -> list[int]:
    """Return at most `most_steps` steps, and fewer if they would draw over `most_drawn` nodes and arcs.

    It keeps the opening, the close and the ends of acts, and spreads the rest evenly.
    """
    frames, most = story.frames, min(max(most_drawn // (size_of(story) + 1), _FEWEST), most_steps)
    if len(steps) <= most:
        return list(steps)
    ends = [step for step in steps[:-1] if frames[step].act != frames[step + 1].act]
    kept = {*steps[: most // 6], *steps[-min(3, most // 3) :], *_spread(ends, most // 3)}
    return sorted({*kept, *_spread([step for step in steps if step not in kept], most - len(kept))})


def _spread(steps: list[int], most: int) -> list[int]:
    if len(steps) <= most:
        return steps
    return [steps[(2 * i + 1) * len(steps) // (2 * most)] for i in range(most)]
