"""What else a file says about a node, such as its team or status. No algorithm reads it."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NoReturn

from ssgviz.model.errors import InputError, quoted, require


class Columns(dict[str, str]):
    """An immutable, hashable mapping from a column's name to its text, in the file's order.

    An empty cell is left out, so `columns.get(name, "")` gives any cell. It is a dict so that
    `json.dumps(dataclasses.asdict(node))` works.

    >>> Columns({"Team": "Infra", "Epic": ""})
    {'Team': 'Infra'}
    """

    __slots__ = ()

    def __init__(self, cells: Mapping[str, str] | Iterator[tuple[str, str]] | None = None) -> None:
        if type(cells) is not dict:  # the full check is slow, and a file may have 200,000 nodes
            require(cells, Mapping | Iterator | None, "a node's columns", "a dict of names and texts")
            cells = dict(cells or {})
        super().__init__({name: text for name, text in cells.items() if text != ""})
        for name, text in self.items():
            if not (isinstance(name, str) and name and isinstance(text, str)):
                raise InputError(f"a column needs a name and a text, not {quoted(name)} and {quoted(text)}")

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("a node's columns cannot be changed")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[type[Columns], tuple[dict[str, str]]]:
        return Columns, (dict(self),)


NO_COLUMNS = Columns()


def only(cells: Mapping[str, str], names: Collection[str]) -> Columns:
    return Columns({name: text for name, text in cells.items() if name in names})


def merged_names(rows: Iterable[Iterable[str]]) -> tuple[str, ...]:
    """Return each name once. One that earlier rows lack goes before the name that follows it in its row.

    >>> merged_names([["Epic", "Status"], ["Epic", "Team", "Status"], ["Owner"]])
    ('Epic', 'Team', 'Status', 'Owner')
    """
    merged: list[str] = []
    seen: set[str] = set()
    for names in map(tuple, rows):
        if not seen.issuperset(names):
            place = len(merged)
            for name in reversed(names):
                if name in seen:
                    place = merged.index(name)
                else:
                    merged.insert(place, name)
            seen.update(names)
    return tuple(merged)
