"""The person's list of scenes. Each scene is a record, so two tabs can add to the list at once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from ssgviz.model.errors import InputError
from ssgviz.session import documents, scenes
from ssgviz.session.records import Records, new_id
from ssgviz.session.scenes import MAX_SCENES, Scene


class Lecture:
    """A record has the packed `scene`, its `note`, its `position` in the list, and when it was `removed`."""

    def __init__(self, records: Records, with_code: Callable[[Scene], Scene] = lambda scene: scene) -> None:
        self._records, self._with_code = records, with_code
        self._unpacked: dict[str, Scene] = {}  # by their packed text

    def ids(self, removed: bool = False) -> list[str]:
        get = self._records.get
        return sorted(
            self._records.kept("scene", removed), key=lambda record: (get(record, "position", 0), record)
        )

    def scene(self, record: str) -> Scene:
        """Return the scene, less its note."""
        packed = str(self._records.get(record, "scene", ""))
        known = self._unpacked.get(packed)
        if not known or (known.options.method == "own" and not known.options.algorithm):  # it may come later
            document = documents.unpack(packed)
            self._unpacked[packed] = scenes.from_document(document, document.get("version", 2))
        return self._with_code(self._unpacked[packed])

    def note(self, record: str) -> str:
        return str(self._records.get(record, "note", ""))

    def scenes(self) -> list[Scene]:
        return [replace(self.scene(record), note=self.note(record)) for record in self.ids()]

    def add(self, more: Sequence[Scene]) -> list[str]:
        """Put scenes at the end of the list, and return their ids."""
        self._check_room(len(more))
        last = max(
            (self._records.get(record, "position", 0) for record in self._records.ids("scene")), default=0
        )
        records = [new_id("scene") for _ in more]
        for position, (record, scene) in enumerate(zip(records, more, strict=True), int(last) + 1):
            self._records.set(record, position=position, **fields_of(scene))
        return records

    def merge(self, more: Sequence[Scene]) -> str:
        """Add those of a file's scenes that the list lacks, and return the id of the file's first."""
        present = dict(zip(self.ids(), self.scenes(), strict=True))
        added = self.add([scene for scene in more if scene not in present.values()])
        return next((record for record, scene in present.items() if scene == more[0]), None) or added[0]

    def replace_by(self, more: Sequence[Scene], old: Sequence[str]) -> list[str]:
        """Put scenes at the start of the list in place of some others, which can be brought back."""
        self._check_room(len(more) - len(old))
        for record in old:
            self._records.remove(record)
        rest, records = self.ids(), self.add(more)
        self._arrange([*records, *rest])
        return records

    def take_built_in(self, more: Sequence[Scene]) -> str:
        """Take a site's own lecture in place of any earlier edition, and return its first scene's id."""
        get = self._records.get  # version 2 did not note where a scene came from
        old = [record for record in self.ids() if get(record, "built_in") or get(record, "version") == 2]
        if [replace(self.scene(record), note=self.note(record)) for record in old] == list(more):
            return old[0]
        records = self.replace_by(more, old)
        for record in records:
            self._records.set(record, built_in=True)
        return records[0]

    def change(self, record: str, scene: Scene) -> None:
        self._records.set(record, **fields_of(scene))

    def set_note(self, record: str, note: str) -> None:
        self._records.set(record, note=note.strip())

    def move(self, record: str, direction: int) -> None:
        """Swap a scene with the one before it (-1) or after it (1)."""
        ids = self.ids()
        if record in ids and 0 <= (other := ids.index(record) + direction) < len(ids):
            ids.insert(other, ids.pop(ids.index(record)))
            self._arrange(ids)

    def _arrange(self, ids: Sequence[str]) -> None:
        for position, record in enumerate(ids, 1):
            self._records.set(record, position=position)

    def bring_back(self, record: str, last: bool = False) -> None:
        if record in self.ids(removed=True):
            self._check_room(1)
            others = self.ids()
            self._records.bring_back(record)
            if last:
                self._arrange([*others, record])

    def _check_room(self, more: int) -> None:
        if len(self.ids()) + more > MAX_SCENES:
            raise InputError(f"a list holds at most {MAX_SCENES} scenes; remove some first")


def fields_of(scene: Scene) -> dict[str, str]:
    document = scenes.to_document(replace(scene, note="")) | {"version": scenes.VERSION}
    return {"scene": documents.pack(document), "note": scene.note}
