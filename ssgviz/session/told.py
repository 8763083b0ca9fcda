"""What a view makes of a scene: its story, and what the searches behind it found."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ssgviz.story.place import Moment, Place
from ssgviz.story.story import Frame, Story


@dataclass(frozen=True)
class Told:
    """A scene's story, as far as it is known: while a search runs, that may be only its opening.

    `found` is what the searches found, as JSON, for `Scene.found`; `stopped` says that one was cut short, so
    that the tab keeps `found` through a reload. `explain(item)` returns the aside that a click on an item
    opens. `start` is where the story opens on a first visit. Keep `story` the same object while nothing
    changes (see `Jobs.remembered`), or it is laid out and sent again.
    """

    story: Story
    found: Mapping[str, Any] = field(default_factory=dict)
    stopped: bool = False
    explain: Callable[[int], Sequence[Frame]] | None = None
    start: Place = field(default_factory=Place)

    def at(self, place: Place) -> Moment:
        return Moment.of(self.story, place, self.explain)
