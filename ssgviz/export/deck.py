"""A deck is a list of scenes whose stories have been told. page.py and beamer.py write one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ssgviz.story.story import Story


@dataclass(frozen=True)
class DeckScene:
    title: str
    story: Story


@dataclass(frozen=True)
class Deck:
    """With `stepping`, a clicker goes through a scene's later steps before it leaves the scene.

    Through the pauses of a slide of text it goes in any case.
    """

    scenes: Sequence[DeckScene]
    stepping: bool = False
