"""This tab's copy of what the browser keeps. Its other half is browser/store/store.js.

Each thing that a person makes is a record: an id such as "graph:3f9c", and named fields that hold JSON.
Fields are written one by one, so a pin set in one tab and a budget typed in another both stay. A write
names the revision that it replaces. If another tab wrote that field meanwhile, the browser keeps the
other tab's version as a copy of the record.

A large field stays in the browser until it is needed. Reading it raises NotLoaded, and the session tries
again once the browser has sent it.
"""

from __future__ import annotations

import json
import time
import uuid
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

# Written into every record, so that a later release can tell what it must migrate.
VERSION = 3
# These are not worth a copy.
_LAST_WRITE_WINS = {"version", "made", "position", "removed", "copied", "history", "text", "options", "picks"}


class NotLoaded(Exception):
    """The field is on its way from the browser."""


@dataclass
class _Away:
    """Stands for a field that the browser has not sent. `text` is the start of its JSON."""

    size: int
    wanted: bool = False
    text: str = ""


class Records:
    def __init__(self) -> None:
        self._values: dict[str, dict[str, Any]] = {}
        self._revisions: dict[tuple[str, str], str] = {}
        self._writer, self._serial = uuid.uuid4().hex[:8], 0
        self._action, self._made = 0, set[str]()
        self.writes: list[dict[str, Any]] = []  # those that the browser has not yet confirmed

    def __contains__(self, record: str) -> bool:
        return record in self._values

    def ids(self, kind: str) -> Iterator[str]:
        """Yield the records of one kind, but for any that a later release wrote."""
        for record, values in self._values.items():
            if record.startswith(f"{kind}:") and values.get("version", VERSION) <= VERSION:
                yield record

    def kept(self, kind: str, removed: bool = False) -> list[str]:
        """Return the records of one kind that are not removed, or those that are."""
        return [record for record in self.ids(kind) if self.has(record, "removed") == removed]

    def remove(self, record: str) -> None:
        """Take a record off its list. It can be brought back until it is deleted."""
        self.set(record, removed=time.time())

    def bring_back(self, record: str, **fields: Any) -> None:
        if record in self:
            self.set(record, removed=None, **fields)

    def has(self, record: str, field: str) -> bool:
        return self._values.get(record, {}).get(field) is not None

    def get(self, record: str, field: str, default: Any = None) -> Any:
        value = self._values.get(record, {}).get(field)
        if isinstance(value, _Away):
            value.wanted = True
            if not record.startswith(("graph:", "example:")):  # lists of other things read them all
                self.want_all(record.partition(":")[0])
            raise NotLoaded
        return default if value is None else value

    def may_equal(self, record: str, field: str, text: str) -> bool:
        """Whether the field can be this text, which is told without loading it."""
        value = self._values.get(record, {}).get(field)
        return value.size == len(text) if isinstance(value, _Away) else value == text

    def is_loaded(self, record: str, field: str) -> bool:
        return not isinstance(self._values.get(record, {}).get(field), _Away)

    @property
    def complete(self) -> bool:
        """Whether all fields are loaded, but for those of removed records."""
        return all(self.has(record, "removed") for record, _, _ in self._away())

    def want_all(self, kind: str = "") -> None:
        for record, _, away in self._away():
            away.wanted |= record.startswith(kind) and not self.has(record, "removed")

    def everything(self) -> dict[str, dict[str, Any]]:
        """Return the fields of each record that is not removed."""
        if not self.complete:
            self.want_all()
            raise NotLoaded
        return {
            record: {field: value for field, value in values.items() if value is not None}
            for record, values in self._values.items()
            if not self.has(record, "removed")
        }

    @property
    def wishes(self) -> list[tuple[str, str, int]]:
        """The fields that are needed, each with how much of it has come."""
        return [(record, field, len(away.text)) for record, field, away in self._away() if away.wanted]

    def take_part(self, part: Mapping[str, Any]) -> None:
        record, field = part["record"], part["field"]
        away = self._values.get(record, {}).get(field)
        if not isinstance(away, _Away) or part["start"] != len(away.text):
            return
        if part["revision"] != self.revision(record, field):  # it has changed meanwhile
            self._revisions[record, field] = part["revision"]
            if away.text:
                away.text = ""
                return
        away.text += part["text"]
        if part["last"]:
            self._values[record][field] = json.loads(away.text)

    def _away(self) -> Iterator[tuple[str, str, _Away]]:
        for record, values in self._values.items():
            yield from ((record, field, value) for field, value in values.items() if isinstance(value, _Away))

    def revision(self, record: str, field: str) -> str:
        """Return what changes whenever this field does."""
        return self._revisions.get((record, field), "")

    def set(self, record: str, step: str = "", /, **fields: Any) -> None:
        """Change some fields of a record, which is made if it is new. A `step` is one that can be undone."""
        if record not in self and not step:
            fields = {"version": VERSION, **fields}
            self._made.add(record)
        values = self._values.setdefault(record, {})
        changed = {field: value for field, value in fields.items() if values.get(field) != value}
        if not changed:
            return
        self._serial += 1
        revision = f"{self._writer}-{self._serial}"
        guarded = changed.keys() - _LAST_WRITE_WINS
        bases = {field: self.revision(record, field) for field in guarded}
        values |= changed
        self._revisions |= {(record, field): revision for field in changed}
        write = {"revision": revision, "values": changed, "bases": bases}
        undoable = {"step": step, "action": f"{self._writer}-{self._action}"}
        self._send(record, write | undoable if step and record not in self._made else write)

    def begin_action(self) -> None:
        """All that is written until the next call is one step of undo. Making a record is none."""
        self._action += 1
        self._made.clear()

    def delete(self, record: str) -> None:
        """Delete a record for good."""
        self._serial += 1
        self._values.pop(record, None)
        self._send(record, {"values": None})

    def confirm(self, serial: int) -> None:
        """Note that the browser has made the writes up to this one."""
        self.writes = [write for write in self.writes if write["serial"] > serial]

    def take(self, record: str, fields: Mapping[str, Mapping[str, Any]] | None) -> None:
        """Take changes from the editor or another tab. A write of ours that is on its way comes later."""
        ours = [write["values"] for write in self.writes if write["id"] == record]
        if None in ours:
            return
        if fields is None:
            self._values.pop(record, None)
            return
        for field, stored in fields.items():
            known = "size" in stored and stored["revision"] == self.revision(record, field)
            if not known and not any(field in values for values in ours):
                value = _Away(stored["size"]) if "size" in stored else stored.get("value")
                self._values.setdefault(record, {})[field] = value
                self._revisions[record, field] = stored["revision"]

    def _send(self, record: str, write: dict[str, Any]) -> None:
        self.writes.append({"serial": self._serial, "id": record, **write})


def new_id(kind: str) -> str:
    return f"{kind}:{uuid.uuid4().hex[:12]}"
