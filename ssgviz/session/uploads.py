"""Uploaded files. A graph's record keeps them, so how they were read can be changed at any later time."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from ssgviz import formats
from ssgviz.formats import Doubt, Draft, Reading
from ssgviz.formats.file_graph import column_named
from ssgviz.formats.reading import NONE, Grid
from ssgviz.model import Instance
from ssgviz.model.errors import InputError
from ssgviz.session import documents
from ssgviz.session.controls import File


@dataclass(frozen=True)
class Files:
    """One file, or a table of nodes and a file of arcs."""

    files: tuple[File, ...]

    @property
    def name(self) -> str:
        return " and ".join(name for _, name in self.files)

    def draft(self, reading: Reading | None = None) -> Draft:
        if len(self.files) > 2:
            raise InputError("upload one file, or a table of nodes with a file of arcs")
        return formats.parse(*self.files[0], self.files[1] if self.files[1:] else None, reading)

    def joined_to(self, earlier: Files) -> Files:
        """Return a single file together with one of the earlier files, if they make one graph."""
        for file in earlier.files if len(self.files) == 1 else ():
            with suppress(InputError):
                if file[1] != self.name and formats.goes_with(Files((file,)).draft(), self.draft()):
                    return Files((file, *self.files))
        return self

    def read(self, reading: Reading) -> Instance:
        return self.draft(reading).instance()

    def document(self) -> list[list[str]]:
        return [[name, documents.pack_bytes(data)] for data, name in self.files]


@dataclass(frozen=True)
class Attempt:
    """What comes of reading files in one way: an `instance`, or else the `error` that stands in its way."""

    files: Files
    reading: Reading
    draft: Draft | None
    instance: Instance | None
    error: InputError | None = None

    @property
    def grid(self) -> Grid | None:
        return self.draft.grid if self.draft else self.error.grid if isinstance(self.error, Doubt) else None

    @property
    def decimal_comma(self) -> bool | None:
        """The record's field of that name."""
        return (self.draft and self.draft.decimal_mark == ",") or None

    @property
    def stored(self) -> dict[str, Any]:
        """The reading for the graph's record. It names the weight, so that a newer file is weighed alike."""
        weight = self.reading.weight or (self.draft and self.draft.likely_weight)
        return replace(self.reading, weight=weight or None).document()


def attempt(files: Files, reading: Reading) -> Attempt:
    draft = None
    try:
        draft = files.draft(reading)
        return Attempt(files, reading, draft, draft.instance())
    except InputError as error:
        return Attempt(files, reading, draft, None, error)


def carried_over(earlier: Files, reading: Reading, newer: Files) -> Reading:
    """Return the reading for a newer file: less what that no longer has, and with its rows found again."""
    bare = attempt(newer, Reading(sheet=reading.sheet))
    if not (bare.draft or bare.grid):
        bare = attempt(newer, Reading())
    names = [*(bare.grid.names if bare.grid else ()), *(bare.draft.attributes if bare.draft else ())]

    def kept(name: str | None) -> bool:
        return (
            name in (None, "", "1", NONE, "position", "offset", "row")
            or column_named(name or "", names) is not None
        )

    rows = {"skip_rows": frozenset[int](), "keep_rows": frozenset[int]()}
    if (reading.skip_rows or reading.keep_rows) and bare.grid and (old := attempt(earlier, reading).grid):
        was, now = _row_names(old), _row_names(bare.grid)
        for field in rows:
            meant = {was[row] for row in getattr(reading, field) if row in was}
            rows[field] = frozenset(row for row, name in now.items() if name in meant)
    gone: dict[str, Any] = {
        part: None for part in ("id", "weight", "value") if not kept(getattr(reading, part))
    }
    carried = replace(
        reading,
        **gone,
        sheet=bare.reading.sheet,
        needs=tuple(filter(kept, reading.needs)),
        needed_by=tuple(filter(kept, reading.needed_by)),
        skip_rows=rows["skip_rows"] - rows["keep_rows"],
        keep_rows=rows["keep_rows"],
        without_arcs=tuple(
            kind
            for kind in reading.without_arcs
            if kind == NONE or (bare.draft and kind in bare.draft.arc_kinds)
        ),
    )
    if reading.default_weight is not None and not _weightless(newer, carried) <= _weightless(
        earlier, reading
    ):
        return replace(carried, default_weight=None)  # it was the answer for other nodes, so ask again
    return carried


def _weightless(files: Files, reading: Reading) -> set[object]:
    """Return the names of the nodes that have no weight but the reading's default."""
    read = attempt(files, replace(reading, default_weight=None))
    if not (read.draft and isinstance(read.error, Doubt)):
        return set()
    places = zip(read.draft.ids, read.draft.node_places, strict=True)
    return {read.draft.name_of(node) for node, place in places if place in read.error.rows}


def _row_names(grid: Grid) -> dict[int, tuple[str, int]]:
    """Return what tells each row from the others wherever it stands: its name, and a count of that name."""
    naming = [column for column, role in grid.roles.items() if role == "label"]
    naming += [column for column, role in grid.roles.items() if role == "id"]
    names, counts = {}, dict[str, int]()
    for row, cells in grid.rows:
        name = next(filter(None, [*(cells[column] for column in naming), *cells]))
        counts[name] = counts.get(name, 0) + 1
        names[row] = name, counts[name]
    return names


def files_from(document: Iterable[list[str]]) -> Files:
    return Files(tuple((documents.unpack_bytes(packed), name) for name, packed in document))


def reading_from(document: Mapping[str, Any]) -> Reading:
    """Return the reading in a record. Version 2 asked nothing about edges or kinds of arcs."""
    fields = dict(document)
    if "without" in fields:
        fields |= {"without_arcs": fields.pop("without") or NONE, "undirected": "as-written"}
    with documents.reading("how the file was read"):
        return Reading(**fields)
