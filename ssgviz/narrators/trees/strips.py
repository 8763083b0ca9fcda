"""Show a table's rows of reachable weights: as strips of cells under the graph, and as text."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from itertools import groupby, islice
from typing import Any, NamedTuple

from ssgviz.algorithms.trees.states import NodeState
from ssgviz.algorithms.trees.table import Table
from ssgviz.model import numbered
from ssgviz.model.text import counted
from ssgviz.story.display import Display
from ssgviz.story.story import Cell, Row

MOST_CELLS = 64
_LABELLED_CELLS = 32  # narrower cells have no room for a number
_LONGEST_LIST = 22


class Strip(NamedTuple):
    """Names R⁺(v) if `inside`, else R⁻(v), as it is after a merge (-1 for before the first)."""

    v: int
    merge: int
    inside: bool


class Strips:
    """Draws strips of at most `most` cells. With `sets`, each cell carries a set that reaches it."""

    def __init__(
        self, display: Display, table: Table[Any], most: int = MOST_CELLS, sets: bool = True
    ) -> None:
        self._display, self._table, self._sets = display, table, sets
        self._budget = table.task.budget
        self._slots = min(self._budget + 1, most)
        self._reaching: dict[tuple[Strip, int], tuple[int, ...]] = {}
        self.sampled = False

    @property
    def whole(self) -> Strip:
        return Strip(len(self._display.graph), len(self._table.merges) - 1, False)

    def label(self, strip: Strip) -> str:
        if strip.v == len(self._display.graph):
            return "All"
        return f"R{'⁺' if strip.inside else '⁻'}({self._display.short_name(strip.v, 12)})"

    def parts(self, strip: Strip) -> dict[NodeState, Any]:
        rows = self._table.rows_of(strip.v, strip.merge)
        return {state: row for state, row in rows.items() if state.inside == strip.inside}

    def count(self, strip: Strip) -> int:
        return self._table.rows.count(self.parts(strip).values(), self._budget)

    def least(self, strip: Strip, floor: int) -> int | None:
        return self._least(self.parts(strip).values(), floor)

    def _least(self, rows: Iterable[Any], floor: int) -> int | None:
        found = (self._table.rows.least(row, floor) for row in rows)
        return min((w for w in found if w is not None and w <= self._budget), default=None)

    def weights(self, *strips: Strip) -> Iterator[int]:
        """Yield the weights that are in any of these strips, in order."""
        rows = [row for strip in strips for row in self.parts(strip).values()]
        weight = self._least(rows, 0)
        while weight is not None:
            yield weight
            weight = self._least(rows, weight + 1)

    def listed(self, *strips: Strip) -> str | None:
        """Return the weights as a set in braces, if that is short."""
        weights = list(islice(self.weights(*strips), MOST_CELLS + 1))
        terms: list[str] = []
        for _, group in groupby(enumerate(weights), lambda pair: pair[1] - pair[0]):
            run = [self._display.digits(weight) for _, weight in group]
            terms += (
                [f"{run[0]}…{run[-1]}"]
                if len(run) > 4 and not numbered(self._display.instance).decimals
                else run
            )
        text = ", ".join(terms)
        if len(weights) > MOST_CELLS or len(text) > _LONGEST_LIST:
            return None
        return f"{{{text}}}" if text else "∅"

    def described(self, strip: Strip) -> str:
        listed = self.listed(strip)
        return self.label(strip) + (
            f" is {listed}" if listed else f" has {counted(self.count(strip), 'weight')}"
        )

    def row(self, strip: Strip, lit: Collection[int] = (), since: Strip | None = None) -> Row:
        """Return the strip with some weights lit: those given, and those that `since` did not have."""
        parts = self.parts(strip)
        shown: dict[int, int] = {}
        floor = 0
        while (weight := self._least(parts.values(), floor)) is not None:
            shown[slot := self._slot(weight)] = weight
            floor = -(-(slot + 1) * (self._budget + 1) // self._slots)
        shown.update((self._slot(weight), weight) for weight in lit)
        cells = tuple(
            Cell(
                round(slot / max(1, self._slots - 1), 4),
                self._display.digits(weight),
                self._items(strip, parts, weight) if self._sets else None,
                weight in lit or (since is not None and self.least(since, weight) != weight),
                round(self._display.share(weight), 4),
            )
            for slot, weight in shown.items()
        )
        return Row(
            self.label(strip), cells, self._slots, self._note(strip, parts, len(cells)), self._display.budget
        )

    def _slot(self, weight: int) -> int:
        return weight * self._slots // (self._budget + 1)

    def _items(self, strip: Strip, parts: dict[NodeState, Any], weight: int) -> tuple[int, ...]:
        if (strip, weight) not in self._reaching:
            having = [state for state, row in parts.items() if self._table.rows.least(row, weight) == weight]
            nodes = self._table.reaching(strip.v, strip.merge, max(having, key=lambda s: s.valid), weight)
            items = {item for v in nodes for item in (self._display.item_of[v], *self._display.members[v])}
            self._reaching[strip, weight] = tuple(sorted(items))
        return self._reaching[strip, weight]

    def _note(self, strip: Strip, parts: dict[NodeState, Any], shown: int) -> str:
        count = self.count(strip)
        if not count:
            return "none within the budget"
        settled = self._table.rows.count((row for state, row in parts.items() if state.valid), self._budget)
        notes = []
        if shown < count:
            self.sampled = True
            notes.append(f"{shown} of {count:,} drawn")
        elif self._budget >= _LABELLED_CELLS and settled == count:
            notes.append((self.listed(strip) or counted(count, "weight")).strip("{}"))
        if 0 < settled == count - 1 and count <= MOST_CELLS:
            valid = [row for state, row in parts.items() if state.valid]
            pending = next(weight for weight in self.weights(strip) if self._least(valid, weight) != weight)
            notes.append(f"{self._display.text(pending)} is pending")
        elif settled < count:
            notes.append(f"{count - settled:,} of them pending" if settled else "pending")
        return ", ".join(notes)
