"""The items that one step is about, which a close-up shows if the whole picture is too large to read."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ssgviz.story.story import Frame, Picture, State

_MOST_ITEMS = 60
_WITH_CONTEXT = 16  # lit items are added up to so many in all
_ACTIVE = re.compile(f"[{State.NEW}{State.CHOSEN}{State.ALONG}{State.FAULT}]")


@dataclass(frozen=True)
class Subject:
    """What a step is about, most important first. The first `named` must show; `total` counts all."""

    items: tuple[int, ...]
    named: int
    total: int


def subject_of(picture: Picture, frame: Frame) -> Subject:
    """Return the items that the caption names, then the others that the frame lists, outlines or lights.

    With none of those, it is about the items that have badges.
    """
    if frame.whole:
        return Subject((), 0, 0)
    named = dict.fromkeys((*frame.about[:1], *picture.names.found_in(frame.caption)))
    listed = named | dict.fromkeys((*frame.about, *(v for outline in frame.outlines for v in outline.items)))
    active = (found.start() for found in _ACTIVE.finditer(frame.states))
    lit = listed | dict.fromkeys((*(v for arc in frame.arcs for v in arc), *active))
    items = [v for v in lit or frame.badges if frame.states[v] != State.HIDDEN]
    most = min(max(len(listed), _WITH_CONTEXT), _MOST_ITEMS)
    return Subject(tuple(items[:most]), sum(v in named for v in items[:most]), len(items))
