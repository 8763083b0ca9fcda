"""Uploaded files. A graph's record keeps them, so how they were read can be changed at any later time."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

from ssgviz import formats
from ssgviz.formats import Draft
from ssgviz.model import Instance
from ssgviz.model.errors import InputError
from ssgviz.session import documents
from ssgviz.session.controls import File


@dataclass(frozen=True)
class Choices:
    """How a file is read; the arguments of `Draft.instance`. "1" as the weight or value gives each node 1."""

    weight: str | None = None
    reverse: bool = False
    value: str | None = None
    default_weight: str | None = None
    without: tuple[str, ...] = ()

    def fitted_to(self, draft: Draft) -> Choices:
        """Return the choices for a changed file, less any column or kind of arc that it no longer has."""

        def kept(name: str | None) -> bool:
            return not name or name == "1" or bool(draft.find(name))

        return replace(
            self,
            weight=self.weight if kept(self.weight) else draft.likely_weight,
            value=self.value if kept(self.value) else None,
            without=tuple(kind for kind in self.without if kind in draft.arc_kinds),
        )


@dataclass(frozen=True)
class Files:
    """One file, or a table of nodes and a file of arcs."""

    files: tuple[File, ...]

    @property
    def name(self) -> str:
        return " and ".join(name for _, name in self.files)

    @cached_property
    def draft(self) -> Draft:
        if len(self.files) > 2:
            raise InputError("upload one file, or a table of nodes with a file of arcs")
        return formats.parse(*self.files[0], arcs=self.files[1] if self.files[1:] else None)

    def joined_to(self, earlier: Files) -> Files:
        """Return a single file together with one of the earlier files, if they make one graph."""
        for file in earlier.files if len(self.files) == 1 else ():
            other = earlier if len(earlier.files) == 1 else Files((file,))
            if file[1] != self.name and formats.goes_with(other.draft, self.draft):
                return Files((file, *self.files))
        return self

    def read(self, choices: Choices) -> Instance:
        return self.draft.instance(**asdict(choices))

    def document(self) -> list[list[str]]:
        return [[name, documents.pack_bytes(data)] for data, name in self.files]


def files_from(document: Iterable[list[str]]) -> Files:
    return Files(tuple((documents.unpack_bytes(packed), name) for name, packed in document))


def choices_document(choices: Choices) -> dict[str, Any]:
    return asdict(choices) | {"without": list(choices.without)}


def choices_from(document: Mapping[str, Any]) -> Choices:
    return replace(Choices(**document), without=tuple(document.get("without", ())))
