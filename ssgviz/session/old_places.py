"""The places in links and scene lists of versions 1 and 2, whose steps were counted another way."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from ssgviz.story.place import Place
from ssgviz.story.story import Frame, Story

FIRST_AS_NOW = 3  # the first version that counts frames


def converted(place: Place, version: int, story: Story) -> Place:
    """Return the place that shows what `place` showed in that version. It takes the story to know."""
    if version >= FIRST_AS_NOW:
        return place
    # Version 1 played only the guesses that improve on all before them.
    best = {None, *(number for number, _, _ in story.guesses.best)} if story.guesses else None
    counts = [f.steps * (version > 1 or not best or f.guess in best) for f in story.frames]
    if place.guess is None and place.item is None:
        return replace(place, step=_frame(place.step, counts))
    replay: Sequence[Frame] = ()
    if place.guess is not None and story.guesses and place.guess < story.guesses.total:
        replay = story.guesses.replay(place.guess)
    step = _frame(place.step, [frame.steps for frame in replay])
    return replace(place, step=step, run_step=_frame(place.run_step, counts))


def _frame(step: int, counts: Sequence[int]) -> int:
    """Return the frame that holds an old step, given how many each holds."""
    return bisect_right(list(accumulate(counts)), step) + max(0, step - sum(counts))
