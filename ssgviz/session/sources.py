"""The sources of reductions that a person has uploaded or typed. Each is a record."""

from __future__ import annotations

import itertools
import time
from collections.abc import Mapping

from ssgviz.model.user_code import FILE
from ssgviz.reductions.constructions import BUILT_IN
from ssgviz.reductions.experiment import Edit, Experiment, Source
from ssgviz.session import documents
from ssgviz.session.records import Records, new_id
from ssgviz.session.scenes import Scene


class Sources:
    """A record has the `source`, its `numbers`, whether it was `typed`, and when it was `removed`."""

    def __init__(self, records: Records) -> None:
        self._records = records

    def __contains__(self, record: str) -> bool:
        return record in self.ids()

    def ids(self, removed: bool = False) -> list[str]:
        """Return them with the latest first."""
        get = self._records.get
        ids = self._records.kept("source", removed)
        return sorted(ids, key=lambda record: (get(record, "made", 0), record), reverse=True)

    def names(self, shape: str, removed: bool = False) -> dict[str, str]:
        """Return the title of each source of this shape. Titles differ, even if the names do not."""
        titles: dict[str, str] = {}
        for record in reversed(self.ids(removed)):
            if (source := self.source(record)).shape == shape:
                wishes = itertools.chain([source.name], (f"{source.name} {i}" for i in itertools.count(2)))
                titles[record] = next(title for title in wishes if title not in titles.values())
        return dict(reversed(titles.items()))

    def source(self, record: str) -> Source:
        with documents.reading("a saved source"):
            return Source.from_document(self._records.get(record, "source"))

    def numbers(self, record: str) -> dict[str, str]:
        return dict(self._records.get(record, "numbers", {}))

    def set_numbers(self, record: str, numbers: Mapping[str, str]) -> None:
        self._records.set(record, numbers=dict(numbers))

    def is_typed(self, record: str) -> bool:
        return bool(self._records.get(record, "typed"))

    def add(self, source: Source, numbers: Mapping[str, str] | None = None, typed: bool = False) -> str:
        """Return the id of this source with these numbers, which is added unless it is there."""
        for record in self.ids():
            if self.source(record) == source and numbers in (None, self.numbers(record)):
                return record
        record = new_id("source")
        self._records.set(
            record, source=source.to_document(), numbers=dict(numbers or {}), typed=typed, made=time.time()
        )
        return record

    def change(self, record: str, source: Source) -> None:
        self._records.set(record, source=source.to_document())


def stored_edits(records: Records, record: str, reduction: str) -> list[Edit]:
    """A record of changes has a field for each reduction, which gives each knob's value and old default."""
    unclaimed = records.get(record, FILE, {}) if reduction.startswith(FILE) else {}  # version 1 kept no name
    stored = records.get(record, reduction, unclaimed)
    return [Edit(reduction, knob, *map(str, stored[knob])) for knob in sorted(stored)]


def reduction_scenes(records: Records) -> list[Scene]:
    """Return each source and each changed built-in reduction as a scene, for a backup."""
    sources, experiments = Sources(records), []
    for record in sources.ids():
        source, numbers = sources.source(record), sorted(sources.numbers(record).items())
        suited = (name for name, reduction in BUILT_IN.items() if reduction.start.shape.name == source.shape)
        experiments.append(Experiment((next(suited, FILE),), source, tuple((n, int(v)) for n, v in numbers)))
    for record, name in itertools.product(records.ids("changes"), BUILT_IN):
        if edits := stored_edits(records, record, name):
            experiments.append(Experiment((name,), edits=tuple(edits)))
    return [Scene("reductions", settings={"experiment": each.to_document()}) for each in experiments]
