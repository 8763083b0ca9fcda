"""A file that has been read, before the user has chosen its weight, value, arcs and direction."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import repeat

from ssgviz.formats import weights
from ssgviz.formats.arc_kinds import arcs_without
from ssgviz.formats.file_graph import FileGraph, attribute_key, attribute_text
from ssgviz.formats.parsing.numerals import coordinate
from ssgviz.model import Instance, Node
from ssgviz.model.columns import NO_COLUMNS, Columns
from ssgviz.model.errors import InputError, Notice

_NO_LINKS = Notice(
    "No column is called 'depends on', 'predecessors', 'requires' or the like, so there are no arcs. "
    "Rename one, or add a file of arcs.",
    hint="--arcs FILE names it.",
)


class Draft(FileGraph):
    """What every reader returns. `instance` applies the user's choices to it."""

    def unweighted(self, weight: str | int | None = None) -> list[str]:
        """Return the ids of the nodes whose cell is empty, if this attribute is the weight."""
        name = self.likely_weight if weight is None else self.find(str(weight))
        return [self.ids[node] for node in weights.filled_and_empty(self, name)[1]] if name else []

    def instance(
        self,
        weight: str | int | None = None,
        reverse: bool = False,
        *,
        value: str | int | None = None,
        default_weight: object = None,
        without: Collection[str] = (),
    ) -> Instance:
        """Return the instance with these attributes as the weight and the value; 1 gives each node 1.

        With no `value`, only an instance file has values; "" leaves even those aside. `default_weight` fills
        empty weights, and `without` names kinds of arcs to leave out.
        """
        with naming(self.name):
            notices = [*self.notices, *([_NO_LINKS] if self.lacks_links and not self.arcs else [])]
            weight_name = weights.weight_attribute(self, weight, default_weight)
            value_name = weights.value_attribute(self, value)
            valued = value_name is not None or value in (1, "1")
            notices += weights.unused_numbers(self, weight_name, weight is None, valued or value == "")
            amounts, unit = (
                ([1] * len(self.ids), "")
                if weight in (1, "1")
                else weights.read_weights(self, weight_name, default_weight, notices)
            )
            values = (
                weights.read_values(self, value_name, notices)
                if value_name
                else (int(node not in self.summaries) if valued else None for node in range(len(self.ids)))
            )
            label, x, y = self.find("label") or self.find("name"), self.find("x"), self.find("y")
            labels = map(_label, self.ids, self.column(label))
            xs, ys = (map(coordinate, self.column(axis)) for axis in (x, y))
            columns = self._columns({weight_name, value_name, label, x, y, "id"}, valued)
            nodes = tuple(map(Node, self.ids, amounts, labels, xs, ys, values, columns))
            arcs = arcs_without(self, without, notices)
            if reverse:
                arcs = [(head, tail) for tail, head in arcs]
            with naming(self.budget_place):
                budget = weights.read_budget(self, unit, notices)
            instance = Instance(
                nodes, tuple(arcs), None, self.title, self.description, tuple(notices), self.unit
            )
            with naming(self.budget_place):
                return instance.with_budget(budget)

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


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Put `place`, if there is one, before the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error.message}" if place else error.message, error.hint) from None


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
