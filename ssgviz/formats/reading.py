"""How a file is read, as a value; and the doubt that stops a reader when the file does not settle it."""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, fields, replace
from itertools import groupby
from typing import Any

from ssgviz.formats.parsing.limits import MAX_ARCS
from ssgviz.model.errors import InputError, quoted, require

Answers = dict[str, Mapping[str, Any]]

NONE = "none"  # as a column of links or a kind of arc: there is none
UNDIRECTED = ("as-written", "both")


@dataclass(frozen=True)
class Reading:
    """What a person has said about a file. The reader works out all else from the file itself.

    Each field is an option of the command line, and a keyword of `read`. "1" as the weight or the value
    gives each node 1, and "" as the value leaves aside the values that a file of ours has.
    """

    sheet: str | None = None
    id: str | None = None
    needs: tuple[str, ...] = ()
    needed_by: tuple[str, ...] = ()
    skip_rows: frozenset[int] = frozenset()
    keep_rows: frozenset[int] = frozenset()
    weight: str | None = None
    value: str | None = None
    default_weight: Any = None
    undirected: str | None = None
    without_arcs: tuple[str, ...] = ()
    reverse: bool = False

    def __post_init__(self) -> None:
        for name in ("sheet", "id", "weight", "value"):
            require(given := getattr(self, name), str | int | None, name, "a name")
            object.__setattr__(self, name, None if given is None else str(given))
        for name in ("needs", "needed_by", "without_arcs"):
            require(given := getattr(self, name) or (), Iterable, name, "a name or a list of names")
            object.__setattr__(self, name, (given,) if isinstance(given, str) else tuple(map(str, given)))
        for name in ("skip_rows", "keep_rows"):
            object.__setattr__(self, name, _row_numbers(getattr(self, name), name))
        if both := self.skip_rows & self.keep_rows:
            raise InputError(f"row {min(both)} cannot be both skipped and kept")
        if self.undirected not in (None, *UNDIRECTED):
            raise InputError(f"undirected is {quoted(self.undirected)}, but must be as-written or both")

    def answered(self, changes: Mapping[str, Any]) -> Reading:
        """Return this reading with an answer. Rows, columns and kinds are added to the earlier ones."""
        new = Reading(**changes)
        merged = {name: getattr(new, name) for name in changes}
        for name in merged.keys() & {"needs", "needed_by", "without_arcs"}:
            merged[name] = tuple(dict.fromkeys(getattr(self, name) + merged[name]))
        merged["skip_rows"] = self.skip_rows - new.keep_rows | new.skip_rows
        merged["keep_rows"] = self.keep_rows - new.skip_rows | new.keep_rows
        return replace(self, **merged)

    def document(self) -> dict[str, Any]:
        """Return what was said, as JSON. `Reading(**document)` reads it."""
        said = {
            each.name: value for each in fields(self) if (value := getattr(self, each.name)) != each.default
        }
        return {
            name: spans(value) if type(value) is frozenset else list(value) if type(value) is tuple else value
            for name, value in said.items()
        }


@dataclass
class Grid:
    """A table as its reader took it, for a person to look at and correct."""

    names: list[str]
    roles: dict[int, str]  # by column: "id", "label", "needs" or "needed_by"
    rows: list[tuple[int, list[str]]]  # those below the header
    left_out: dict[int, str] = field(default_factory=dict)  # by row: what it was taken for
    sheets: list[str] = field(default_factory=list)  # if there is a choice; the first is this one


class Doubt(InputError):
    """The file has several readings that give different graphs. The message says where they part.

    `answers` maps words such as "leave it out" to the changes of the reading that settle it. The command
    line prints them as options, and the app as buttons. `rows` and `columns` are those in doubt.
    """

    def __init__(
        self,
        message: str,
        answers: Mapping[str, Mapping[str, Any]] | None = None,
        rows: Iterable[int] = (),
        columns: Iterable[str] = (),
        hint: str = "",
    ) -> None:
        self.answers, self.rows, self.columns = dict(answers or {}), sorted(rows), list(columns)
        self.grid: Grid | None = None
        ways = [f"{_options(changes)} to {words}" for words, changes in self.answers.items()]
        super().__init__(message, hint or ("pass " + ", or ".join(ways) if ways else ""))


def about_rows(message: str, rows: Iterable[int], keep: str = "") -> Doubt:
    """Return the doubt whether some rows belong to the graph."""
    numbers = frozenset(rows)
    them = "them" if len(numbers) > 1 else "it"
    answers = {f"leave {them} out": {"skip_rows": numbers}, keep or f"keep {them}": {"keep_rows": numbers}}
    return Doubt(message, answers, numbers)


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Put `place`, if there is one, before the message of any InputError."""
    try:
        yield
    except InputError as error:
        if place:
            InputError.__init__(error, f"{place}: {error.message}", error.hint)
        raise


def spans(rows: Iterable[int]) -> str:
    """Return row numbers as the options take them.

    >>> spans({7, 2, 5, 6})
    '2,5-7'
    """
    runs = ([row for _, row in run] for _, run in groupby(enumerate(sorted(rows)), lambda at: at[1] - at[0]))
    return ",".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _row_numbers(given: Any, name: str) -> frozenset[int]:
    if type(given) is frozenset:
        return given
    parts = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    rows: set[int] = set()
    for part in filter(str.strip, ",".join(map(str, parts if given is not None else ())).split(",")):
        span = re.fullmatch(r"\s*([0-9]{1,9})\s*(?:[-–]\s*([0-9]{1,9})\s*)?", part)
        if not span or not 0 < int(span[1]) <= int(span[2] or span[1]) <= 2 * MAX_ARCS:
            what = name.replace("_", "-")
            raise InputError(f"{what} has {quoted(part)}, but takes rows from 1 up, such as 2,5-7")
        rows.update(range(int(span[1]), int(span[2] or span[1]) + 1))
    return frozenset(rows)


def _options(changes: Mapping[str, Any]) -> str:
    said = Reading(**changes).document()
    return " ".join(
        f"--{name.replace('_', '-')} {shlex.quote(str(each))}"
        for name, value in said.items()
        for each in (value if isinstance(value, list) else [value])
    )
