"""A graph as a file gives it: ids, arcs and attributes, each with its place in the file."""

from __future__ import annotations

import re
from array import array
from collections import Counter
from collections.abc import Iterable, Sequence, Set
from functools import cached_property
from itertools import chain, compress
from typing import Any

from ssgviz.formats.attributes import VALUE_WORD, may_weigh, numeric_attributes, says_weight
from ssgviz.formats.parsing.limits import MAX_ARCS, MAX_NODES, check_attributes, check_counts
from ssgviz.formats.parsing.names import no_node
from ssgviz.formats.parsing.numerals import looks_numeric
from ssgviz.formats.reading import Doubt, Grid, Reading
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.text import counted

PLAIN = "plain"  # the kind of an arc that has none, beside arcs that have one


class FileGraph:
    """Readers fill it with `add_node`, `add_arc` and `skip`, and then `finish` checks it.

    A node's attributes are keyed by name. Those named label (or name), x and y, in any letter case, become
    its label and position. One may be chosen as its weight and one as its value. The rest are its columns.
    """

    def __init__(self, name: str = "", reading: Reading | None = None) -> None:
        self.name, self.reading = name, reading or Reading()
        self.format = ""
        self.ids: list[str] = []
        self.arcs: list[tuple[str, str]] = []
        self.edges: set[tuple[str, str]] = set()  # the arcs that the file gives no direction
        self.doubts: list[Doubt] = []  # each is a question that the reading does not answer
        self.grid: Grid | None = None  # of a table
        self.notices: list[str] = []
        self.budget: Any = None
        self.unit = ""
        self.title = ""
        self.description = ""

        # The rest is for readers.
        self.index: dict[str, int] = {}
        self.rows: list[dict[str, Any]] = []  # each node's attributes
        self.defaults: dict[str, Any] = {}
        self.node_places, self.arc_places = array("L"), array("L")
        self.node_unit = self.arc_unit = "line"  # what the places count
        self.weight_by_format = "weight"  # the attribute that is the weight unless the user picks another
        self.value_by_format: str | None = None  # likewise; for the files that ssgviz writes
        self.styling: set[str] = set()  # attributes that only say how to draw a node, and are no columns
        self.budget_place = ""
        self.usual_mark = "."  # the decimal mark of such a file, or "" if that could be either
        self.decimal_mark = ""  # the one that the weights show, once they are read
        self.own = False  # written by ssgviz, so that no attribute is links
        self.hidden: set[str] = set()  # attributes whose column is hidden
        self.merged: dict[str, set[int]] = {}  # by attribute: the rows that share the cell above them
        self.arcs_only = False  # a table of arcs, whose nodes are implied
        self.lacks_links = False  # a table with no column for arcs
        self.summaries: set[int] = set()  # positions of nodes whose numbers only add up those of others
        self.other_places: dict[int, str] = {}  # by position, for nodes that came from a second file
        self._kinds: dict[int, str] = {}  # by an arc's position in `arcs`
        self._skipped: dict[tuple[str, str, str], list[Any]] = {}

    def add_node(self, node: str, place: int, values: dict[str, Any]) -> None:
        if not node:
            raise InputError(f"{self.node_unit} {place}: a node has no id")
        if node in self.index:
            first = self.node_places[self.index[node]]
            raise InputError(
                f"{self.node_unit} {place}: the id {quoted(node)} is repeated from {self.node_unit} {first}"
            )
        if len(self.ids) == MAX_NODES:
            check_counts(nodes=MAX_NODES + 1)
        self.index[node] = len(self.ids)
        self.ids.append(node)
        self.rows.append(values)
        self.node_places.append(place)

    def add_arc(self, tail: str, head: str, place: int, kind: str = "") -> None:
        """`kind` is a short name for what sets some arcs apart, such as a colour or a link's type."""
        if len(self.arcs) == MAX_ARCS:
            check_counts(arcs=MAX_ARCS + 1)
        if kind and kind != PLAIN:
            self._kinds[len(self.arcs)] = kind
        self.arcs.append((tail, head))
        self.arc_places.append(place)

    def skip(self, thing: str, place: str = "", why: str = "", plural: str = "") -> None:
        """Record something that could be a node, an arc or a weight, and is not used.

        Call it for each one. `finish` makes one notice for each `thing`, such as
        "Left out 3 hyperedges, the first in line 12: an arc has two ends."
        """
        self._skipped.setdefault((thing, plural, why), [0, place])[0] += 1

    def imply_nodes(self) -> None:
        """Add the nodes that only arcs name."""
        for arc, place in zip(self.arcs, self.arc_places, strict=True):
            for end in arc:
                if end not in self.index:
                    self.add_node(end, place, {})

    def describe(self, values: dict[str, Any]) -> None:
        """Take the budget, the title and so on from a graph's own attributes."""
        given = {key.strip().lower(): value for key, value in values.items() if value not in (None, "")}
        self.budget = given.get("budget", self.budget)
        self.unit = attribute_text(given.get("unit"))[:20] or self.unit
        self.title = attribute_text(given.get("title")) or self.title
        self.description = attribute_text(given.get("description")) or self.description
        if given.get("objective") == "value":
            self.value_by_format = "value"

    def shown(self, error: InputError) -> InputError:
        """Return a table's fault as a doubt with its grid, on which a person may be able to mend it."""
        if self.grid and not isinstance(error, Doubt):
            rows = re.findall(rf"^{re.escape(self.node_unit)} (\d+)", error.message)
            error = Doubt(error.message, rows=map(int, rows), hint=error.hint)
        if isinstance(error, Doubt):
            error.grid = self.grid
        return error

    def finish(self) -> None:
        """Check what can be checked only once the whole file is read."""
        self.check_arcs()
        check_attributes(len(self.attributes))
        for (thing, plural, why), (count, place) in self._skipped.items():
            where = place and (f", the first in {place}" if count > 1 else f" in {place}")
            self.notices.append(f"Left out {counted(count, thing, plural)}{where}{why and ': ' + why}.")
        self._skipped.clear()

    def check_arcs(self) -> None:
        if self.index.keys() >= set(chain.from_iterable(self.arcs)):
            return
        for (tail, head), place in zip(self.arcs, self.arc_places, strict=True):
            for end in (tail, head):
                if end not in self.index:
                    fault = f"names {no_node(end, self.ids)}" if end else "lacks an end"
                    raise InputError(
                        f"{self.arc_unit} {place}: the arc {quoted(tail)} → {quoted(head)} {fault}"
                    )

    def name_by_labels(self) -> None:
        """Make the labels the ids if they tell the nodes apart: some formats merely number their nodes."""
        labels = [attribute_text(values.get("label")) for values in self.rows]
        if all(labels) and len(set(labels)) == len(labels):
            self.rename(labels)

    def rename(self, ids: list[str]) -> None:
        self.check_arcs()
        new = dict(zip(self.ids, ids, strict=True))
        self.ids, self.index = ids, {node: place for place, node in enumerate(ids)}
        self.arcs = [(new[tail], new[head]) for tail, head in self.arcs]
        self.edges = {(new[tail], new[head]) for tail, head in self.edges if tail in new and head in new}

    def drop_frames(self, groups: set[str]) -> None:
        """A group that no arc touches and that has no number of its own is only a frame in yEd's drawing."""
        if not groups:
            return
        frames = {node for node in groups - set(chain.from_iterable(self.arcs)) if not self.has_number(node)}
        if frames:
            self.notices.append(
                f"Left out {len(frames):,} of yEd's groups, such as {quoted(min(frames))}, "
                "but not their members."
            )
            self.drop_nodes(frames)

    def drop_repeated_arcs(self) -> None:
        first: dict[tuple[tuple[str, str], str], int] = {}
        self.keep_arcs(
            [first.setdefault((arc, self.kind_of(at)), at) == at for at, arc in enumerate(self.arcs)]
        )

    def keep_arcs(self, keep: Sequence[bool]) -> None:
        """Keep the arcs that are marked, with their places and kinds."""
        if self._kinds:
            kept = compress(range(len(self.arcs)), keep)
            self._kinds = {new: self._kinds[old] for new, old in enumerate(kept) if old in self._kinds}
        self.arcs = list(compress(self.arcs, keep))
        self.arc_places = array("L", compress(self.arc_places, keep))

    def drop_nodes(self, dropped: Set[str]) -> None:
        """Leave out these nodes, and the arcs that touch them."""
        self.keep_arcs(list(map(dropped.isdisjoint, self.arcs)))
        ids = [node for node in self.ids if node not in dropped]
        kept = [self.index[node] for node in ids]
        self.rows = [self.rows[place] for place in kept]
        self.node_places = array("L", (self.node_places[place] for place in kept))
        self.ids, self.index = ids, {node: place for place, node in enumerate(ids)}

    def has_number(self, node: str) -> bool:
        values = self.rows[self.index[node]]
        return any(may_weigh(name) and looks_numeric(values[name]) for name in values)

    def name_of(self, node: str) -> str:
        """Return the label of the node with this id, or else the id."""
        label = self.find("label") or self.find("name")
        return attribute_text(self.rows[self.index[node]].get(label or "")) or node

    def place_of(self, node: int) -> str:
        """Return where the node at this position is in the file, such as "line 7"."""
        return self.other_places.get(node) or f"{self.node_unit} {self.node_places[node]}"

    def set_kinds(self, kinds: Iterable[str]) -> None:
        """Give each arc its kind afterwards, for a reader that must see all arcs to know what differs."""
        self._kinds = {at: kind for at, kind in enumerate(kinds) if kind}

    def kind_of(self, arc: int) -> str:
        return self._kinds.get(arc, PLAIN)

    @property
    def arc_kinds(self) -> dict[str, int]:
        """How many arcs there are of each kind, commonest first. It is empty if all arcs are plain."""
        counts = Counter(self._kinds.values())
        counts[PLAIN] += len(self.arcs) - len(self._kinds)
        return dict((+counts).most_common()) if self._kinds else {}

    @cached_property
    def weight_names(self) -> list[str]:
        """The node attributes that can be the weight."""
        return numeric_attributes(self.attributes, (*self.rows, self.defaults))

    @cached_property
    def likely_weight(self) -> str | None:
        """The attribute called weight, or else the only numeric one whose name says cost or time."""
        if named := self.find(self.weight_by_format):
            return named
        likely = list(filter(says_weight, self.weight_names))
        return likely[0] if len(likely) == 1 else None

    @cached_property
    def value_names(self) -> list[str]:
        """The node attributes that can be the value, likeliest first."""
        return sorted(
            (name for name in self.weight_names if name not in self.styling),
            key=lambda name: (
                attribute_key(name) != "value",
                not VALUE_WORD.search(name),
                name == self.likely_weight,
            ),
        )

    @cached_property
    def likely_value(self) -> str | None:
        """The attribute to offer as the value: one whose name says value, profit or the like."""
        likely = (name for name in self.value_names if VALUE_WORD.search(name))
        return self.value_by_format or next((name for name in likely if name != self.likely_weight), None)

    def forget_attributes(self) -> None:
        """Call this after adding attributes to a finished draft."""
        for name in ("attributes", "weight_names", "likely_weight", "value_names", "likely_value"):
            vars(self).pop(name, None)

    @cached_property
    def attributes(self) -> list[str]:
        return list(dict.fromkeys(chain(chain.from_iterable(self.rows), self.defaults)))

    def find(self, name: str) -> str | None:
        at = column_named(name, self.attributes, loosely=name not in ("label", "name", "value", "x", "y"))
        return None if at is None else self.attributes[at]

    def column(self, name: str | None) -> list[Any]:
        if name is None:
            return [None] * len(self.ids)
        default = self.defaults.get(name)
        return [values.get(name, default) for values in self.rows]


def column_named(name: str, names: Sequence[str], loosely: bool = True) -> int | None:
    """Return the place of a name: in any letter case and, `loosely`, as either part of "Cost (€)"."""
    if name in names:
        return names.index(name)
    key, keys = attribute_key(name), list(map(attribute_key, names))
    if key in keys:
        return keys.index(key)
    parts = [at for at, each in enumerate(keys) if loosely and key in map(str.strip, re.split("[()]", each))]
    return parts[0] if key and len(parts) == 1 else None


def attribute_key(name: str) -> str:
    return " ".join(name.casefold().split())


def attribute_text(value: object) -> str:
    return value if isinstance(value, str) else str(value) if looks_numeric(value) else ""
