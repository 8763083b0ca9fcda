"""A file that has been read, and the instance that it gives once its weight, value and arcs are chosen."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import repeat
from typing import Any

from ssgviz.formats import weights
from ssgviz.formats.file_graph import FileGraph, attribute_key, attribute_text
from ssgviz.formats.parsing.names import casefolded
from ssgviz.formats.parsing.numerals import Column, coordinate, number_in, read_column
from ssgviz.formats.reading import NONE, Doubt, Reading, naming
from ssgviz.model import Instance, Node
from ssgviz.model.amounts import plain
from ssgviz.model.columns import NO_COLUMNS, Columns
from ssgviz.model.errors import InputError, Notice, quoted
from ssgviz.model.instance import budget_amount
from ssgviz.model.text import listed

_NO_LINKS = Notice(
    "No column names other rows, so there are no arcs.", hint="--arcs FILE adds a file of them."
)
# Kinds that say an arc is no need. Mermaid's --x is a cross, and apt-cache draws conflicts in springgreen.
NO_NEED = re.compile(
    r"conflict|exclu|incompatib|breaks|replaces|relate|duplicat|clon(?:e|ing)|see also|suggest|optional"
    r"|\bcross\b|springgreen|invis",
    re.IGNORECASE,
)
# In a file that has both, "a blocks b" and "a depends on b" point opposite ways.
_THIS_WAY = re.compile("depends|needs|requires|follows|(?:is )?blocked", re.IGNORECASE)
_OTHER_WAY = re.compile(
    "precedes|(?:required|needed)[ _]by|(?:is )?prerequisite (?:of|for)|blocks", re.IGNORECASE
)


class Draft(FileGraph):
    """What every reader returns."""

    def instance(self, weight: str | int | None = None, budget: object = None, **more: Any) -> Instance:
        """Return the instance, or raise the first `Doubt`. The arguments add to the draft's reading."""
        more |= {} if weight is None else {"weight": weight}
        reading = replace(self.reading, **more)
        with naming(self.name):
            try:
                instance, read = self._instance(reading)
            except InputError as error:
                raise self.shown(error) from None
            self.decimal_mark = read.mark
            if budget is None:
                with naming(self.budget_place):
                    return instance.with_budget(self._own_budget(instance, read))
        return instance.with_budget(budget_amount(instance, budget, read.mark or "."))

    def _instance(self, reading: Reading) -> tuple[Instance, Column]:
        """Return the instance with no budget, and its weights as they were read."""
        for doubt in self.doubts:  # a copy, since the file's name is about to be put before its message
            raise Doubt(doubt.message, doubt.answers, doubt.rows, doubt.columns, doubt.hint)
        notices = [*self.notices, *([_NO_LINKS] if self.lacks_links and not self.arcs else [])]
        weight = weights.weight_attribute(self, reading, notices)
        arcs = self._chosen_arcs(reading, notices)
        value = weights.value_attribute(self, reading.value, weight, notices)
        valued = value is not None or reading.value == weights.EACH_ONE
        read = weights.read_weights(self, weight, reading, notices)
        values = (
            weights.read_values(self, value, reading, notices)
            if value
            else (int(node not in self.summaries) if valued else None for node in range(len(self.ids)))
        )
        label, x, y = self.find("label") or self.find("name"), self.find("x"), self.find("y")
        labels = map(_label, self.ids, self.column(label))
        xs, ys = (map(coordinate, self.column(axis)) for axis in (x, y))
        columns = self._columns({weight, value, label, x, y, "id"}, valued)
        nodes = tuple(map(Node, self.ids, read.amounts, labels, xs, ys, values, columns))
        # An instance file is the model itself, in which an arc has only one meaning.
        if (self.format not in ("", "instance file") or reading.reverse) and (
            example := next((arc for arc in arcs if arc[0] != arc[1]), None)
        ):
            tail, head = (quoted(nodes[self.index[end]].name, 40) for end in example)
            sentence = f"The arcs were read so that taking {tail} requires {head}."
            notices.append(Notice(sentence, "" if reading.reverse else "--reverse turns them round."))
        # Beside weights in percent, 40% is still a share of their total, so they count as plain numbers.
        about = self.title, self.description, tuple(notices), read.unit.strip("%")
        return Instance(nodes, tuple(arcs), None, *about), read

    def _own_budget(self, instance: Instance, read: Column) -> object:
        if not (number := number_in(self.budget)):
            return self.budget
        mark = read.mark or read_column([self.budget], lambda _: "the budget", self.usual_mark).mark or "."
        # Within one file, a budget is in the unit of weights that have none, or that are in percent.
        unit = "" if not instance.unit and number.unit != ("" if read.unit else "%") else number.unit
        return budget_amount(instance, f"{plain(number.amount(mark, 'the budget'))} {unit}")

    def _chosen_arcs(self, reading: Reading, notices: list[str]) -> list[tuple[str, str]]:
        """Return the arcs of the kinds that count, in the direction that the reading gives them."""
        kinds, arcs = self.arc_kinds, self.arcs
        left_out = {_kind(asked, kinds) for asked in reading.without_arcs if asked != NONE or asked in kinds}
        kept = [kind for kind in kinds if kind not in left_out]

        def counts(names: Collection[str]) -> str:
            return listed([f"{quoted(kind)} ({kinds[kind]:,})" for kind in kinds if kind in names], 6)

        if not reading.without_arcs and (doubtful := list(filter(NO_NEED.search, kept))):
            first = next(at for at in range(len(arcs)) if self.kind_of(at) in doubtful)
            raise Doubt(
                f"{self.arc_unit} {self.arc_places[first]}: arcs of the kind {counts(doubtful)} "
                "may not be needs",
                {"leave them out": {"without_arcs": doubtful}, "read them as needs": {"without_arcs": NONE}},
            )
        if len(kept) > 1:
            sentence = f"Arcs of {len(kept):,} kinds were all read alike: {counts(kept)}."
            notices.append(Notice(sentence, hint="--without-arcs KIND leaves a kind out."))
        if left_out:
            notices.append(f"Left out the arcs of the kind{'s' * (len(left_out) > 1)} {counts(left_out)}.")
            arcs = [arc for at, arc in enumerate(arcs) if self.kind_of(at) not in left_out]
        if any(map(_THIS_WAY.match, kept)) and (turned := list(filter(_OTHER_WAY.fullmatch, kept))):
            notices.append(
                f"The arcs of the kind {counts(turned)} were turned round, to say what needs what."
            )
            pairs = ((arc, self.kind_of(at)) for at, arc in enumerate(self.arcs))
            arcs = [arc[::-1] if kind in turned else arc for arc, kind in pairs if kind not in left_out]
        present = set(arcs) if self.edges else set()
        if back := [arc[::-1] for arc in arcs if arc in self.edges and arc[::-1] not in present]:
            if reading.undirected is None:
                head, tail = (quoted(self.name_of(end), 40) for end in back[0])
                raise Doubt(
                    f"the edge between {tail} and {head} is undirected, and does not say which needs which",
                    {
                        "make the first end of each edge need the second": {"undirected": "as-written"},
                        "make the ends need each other": {"undirected": "both"},
                    },
                )
            if reading.undirected == "both":
                arcs = [*arcs, *dict.fromkeys(back)]
        return [(head, tail) for tail, head in arcs] if reading.reverse else arcs

    def _columns(self, used: set[str | None], valued: bool) -> Iterator[Columns]:
        """Yield each node's attributes but the used ones."""
        names = {
            name: spare_name(name, valued)
            for name in self.attributes
            if name and name not in used and name not in self.styling
        }
        if not names:
            return repeat(NO_COLUMNS)
        defaults = {name: cell for name, cell in self.defaults.items() if cell is not None}
        return (
            Columns(
                {
                    names[name]: cell if type(cell) is str else _cell(cell)
                    for name, cell in (defaults | own if defaults else own).items()
                    if name in names
                }
            )
            for own in self.rows
        )


def _kind(asked: str, kinds: Collection[str]) -> str:
    for kind in (*({asked} & set(kinds)), *kinds):
        if casefolded(kind) == casefolded(asked):
            return kind
    there = f"the kinds are {listed(list(map(quoted, kinds)), 8)}" if kinds else "all arcs are alike"
    raise InputError(f"cannot leave out arcs of the kind {quoted(asked)}: {there}")


def spare_name(column: str, valued: bool) -> str:
    """Return the name under which a column can stand beside a node's own id, weight, value and so on."""
    taken = attribute_key(column) in ("id", "label", "weight", "x", "y") or (
        valued and attribute_key(column) == "value"
    )
    return f"{column} (other)" if taken else column


def _cell(value: object) -> str:
    """Return an attribute as a column's text. A list or an object has none."""
    if isinstance(value, bool):
        return "true" if value else "false"
    return "" if value is None or isinstance(value, list | dict) else str(value)


def _label(node: str, value: object) -> str | None:
    return None if value is None or (label := attribute_text(value)) == node else label or None
