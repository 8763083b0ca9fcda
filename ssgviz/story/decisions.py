"""Names for the steps of a run that stay the same when its weights, its budget or its k change."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ssgviz.story.story import Frame


class Decision(NamedTuple):
    """A step within its guess: "the second addition" is Decision(1, "Greedy add", 0).

    `added` counts the additions before it, and `repeat` the earlier steps that are alike in all else.
    """

    added: int
    kind: str
    repeat: int


def decisions(frames: Sequence[Frame]) -> list[Decision]:
    added, seen, found = Counter[int | None](), Counter[object](), []
    for frame in frames:
        # A guess has one verdict, however many additions led to it.
        within = frame.guess is not None and frame.line != "verdict"
        step = (added[frame.guess] if within else -1, f"{frame.act} {frame.line}".strip())
        found.append(Decision(*step, seen[frame.guess, step]))
        seen[frame.guess, step] += 1
        added[frame.guess] += frame.line == "add"
    return found
