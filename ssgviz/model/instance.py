"""Instance and Node: frozen values with exact weights."""

from __future__ import annotations

import copy
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any

from ssgviz.model.amounts import Amount, plain, to_amount
from ssgviz.model.collector import without_collecting
from ssgviz.model.columns import NO_COLUMNS, Columns, merged_names, only
from ssgviz.model.digraph import neighbours
from ssgviz.model.errors import InputError, quoted, require
from ssgviz.model.numbering import Numbered
from ssgviz.model.pictured import Pictured
from ssgviz.model.text import counted, listed
from ssgviz.model.units import in_unit

if TYPE_CHECKING:
    import networkx


_FARTHEST = 1e300


@dataclass(frozen=True, slots=True)
class Node:
    """A node. The weight and the value may be given as any number or as text, and are kept exactly.

    `value` is None in an instance without values. `columns` holds what else its file said, as text.
    It plays no part in equality, so a node that was read equals one that was made by hand.
    """

    id: str
    weight: Amount
    label: str | None = None
    x: float | None = None
    y: float | None = None
    value: Amount | None = None
    columns: Mapping[str, str] = field(default=NO_COLUMNS, compare=False, repr=False)

    def __post_init__(self) -> None:
        if not isinstance(self.id, str) or not self.id:
            raise InputError(f"a node's id must be text that is not empty, but one is {quoted(self.id)}")
        if type(self.weight) is not int or not 0 <= self.weight < 1 << 64:
            self._make_exact("weight")
        if self.value is not None and (type(self.value) is not int or not 0 <= self.value < 1 << 64):
            self._make_exact("value")
        if type(self.columns) is not Columns:
            object.__setattr__(self, "columns", Columns(self.columns))
        if self.label is not None and not isinstance(self.label, str):
            object.__setattr__(self, "label", str(self.label))
        for axis, place in (("x", self.x), ("y", self.y)):
            if place is None or (type(place) in (int, float) and abs(place) < _FARTHEST):
                continue
            if _coordinate(place) is None:
                raise InputError(f"the position of node {quoted(self.id)} is not a finite number")
            object.__setattr__(self, axis, _coordinate(place))

    @property
    def name(self) -> str:
        """What people see: the label, or else the id."""
        return self.label or self.id

    def _make_exact(self, name: str) -> None:
        what = f"the {name} of node {quoted(self.id)}"
        amount = to_amount(getattr(self, name), what)
        if amount < 0:
            raise InputError(f"{what} is {plain(amount)}, but {name}s cannot be negative")
        object.__setattr__(self, name, amount)


@dataclass(frozen=True)
class Instance(Pictured):
    """A node-weighted digraph and, once it is known, a budget. Node order breaks every tie.

    Loops and repeated arcs are dropped, and `notices` says so. Either every node has a value, or none.
    `unit` is that of the weights and the budget, such as "h" or "MB".

    >>> instance = Instance((Node("a", 2), Node("b", 3)), (("a", "b"),)).with_budget("50%")
    >>> instance.total, instance.budget
    (5, Decimal('2.5'))
    """

    nodes: tuple[Node, ...]
    arcs: tuple[tuple[str, str], ...] = ()
    budget: Amount | None = None
    title: str = ""
    description: str = ""
    notices: tuple[str, ...] = field(default=(), compare=False)
    unit: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        require(self.nodes, Iterable, "nodes", "a list of ssgviz.Node")
        require(self.arcs, Iterable, "arcs", "a list of pairs of ids")
        require(self.title, str, "the title", "text")
        require(self.description, str, "the description", "text")
        require(self.unit, str, "the unit", "text")
        require(self.notices, tuple | list, "notices", "a list of sentences")
        object.__setattr__(self, "nodes", tuple(self.nodes))
        for node in self.nodes:
            if type(node) is not Node:
                require(node, Node, "each node", "an ssgviz.Node(id, weight)")
        number_of = _node_numbers(self.nodes)
        with without_collecting():
            arcs, ends, dropped = _simple_arcs(self.arcs, number_of)
            succ, pred = neighbours(len(number_of), ends)
        weights = [node.weight for node in self.nodes]
        object.__setattr__(self, "_numbered", Numbered(number_of, weights, succ, pred, _values(self.nodes)))
        object.__setattr__(self, "arcs", arcs)
        object.__setattr__(self, "notices", (*self.notices, *dropped))
        object.__setattr__(self, "budget", budget_amount(self, self.budget))

    def __repr__(self) -> str:
        return (
            f"<Instance {self.title!r}: {len(self.nodes)} nodes, {len(self.arcs)} arcs, budget {self.budget}>"
        )

    @classmethod
    def from_networkx(
        cls,
        graph: networkx.Graph,
        weight: str | int = "weight",
        budget: object = None,
        value: str | int | None = None,
    ) -> Instance:
        """Return the instance of a networkx graph, which is left as it is.

        `weight` names the node attribute; 1 gives each node weight 1. `value` does the same for the
        values, and a node without that attribute is worth 0. Ids become text.
        """
        import networkx

        require(graph, networkx.Graph, "the graph", "a networkx graph")
        require(weight, str | int, "weight", "the name of a node attribute, or 1")
        require(value, str | int | None, "value", "the name of a node attribute, or 1")
        unit = weight in (1, "1")
        values, notices = _networkx_values(graph, value)
        if not graph.is_directed():
            notices.append("The graph is undirected: each edge is one arc, as listed.")
        nodes = []
        for (key, data), worth in zip(graph.nodes(data=True), values, strict=True):
            if not unit and weight not in data:
                raise InputError(
                    f"node {quoted(key)} has no {quoted(weight)}; name an attribute, or weight=1"
                )
            label = data.get("label")
            x, y = (_coordinate(data.get(axis)) for axis in "xy")
            columns = {
                name: str(cell)
                for name, cell in data.items()
                if isinstance(name, str)
                and isinstance(cell, str | Real | Decimal)
                and name not in (weight, value, "label", "x", "y", "")
            }
            amount = 1 if unit else data[weight]
            nodes.append(Node(str(key), amount, label and str(label), x, y, worth, columns))
        instance = cls(
            tuple(nodes),
            tuple((str(tail), str(head)) for tail, head in graph.edges()),
            title=str(graph.graph.get("title", "")),
            description=str(graph.graph.get("description", "")),
            unit=str(graph.graph.get("unit", "")),
            notices=tuple(notices),
        )
        return instance.with_budget(graph.graph.get("budget") if budget is None else budget)

    def to_networkx(self) -> networkx.DiGraph:
        """Return a DiGraph with `weight`, `value` and the columns on its nodes, and `budget` on itself."""
        import networkx

        def given(**values: object) -> dict[str, Any]:
            return {key: value for key, value in values.items() if value not in (None, "")}

        about = given(budget=self.budget, unit=self.unit, title=self.title, description=self.description)
        graph = networkx.DiGraph(**about)
        graph.add_nodes_from(
            (n.id, {**n.columns, **given(weight=n.weight, value=n.value, label=n.label, x=n.x, y=n.y)})
            for n in self.nodes
        )
        graph.add_edges_from(self.arcs)
        return graph

    def with_budget(self, budget: object) -> Instance:
        """Return this instance with another budget: a number, "14 h", or a share of the total, "40%"."""
        other = copy.copy(self)  # shares the checked graph, which is slow to build at scale
        object.__setattr__(other, "budget", budget_amount(self, budget))
        return other

    @cached_property
    def total(self) -> Amount:
        """The weight of all nodes."""
        view = numbered(self)
        return view.amount(sum(view.units(node.weight) for node in self.nodes))


def budget_amount(instance: Instance, budget: object, mark: str = ".") -> Amount | None:
    """Return what a budget comes to in the unit of the weights. `mark` is the decimal mark of their file."""
    if budget is None:
        return None
    if share := isinstance(budget, str) and budget.strip().endswith("%"):
        amount = in_unit(str(budget).strip()[:-1], "", "the budget")
    else:  # rounded down below the weights' last digit, a budget holds the same sets
        places = numbered(instance).decimals + 4 if isinstance(budget, str) else None
        amount = in_unit(budget, instance.unit, "the budget", mark, places)
    if amount <= 0:
        raise InputError(f"the budget is {plain(amount)}{'%' if share else ''}, but it must be above 0")
    if not share:
        return amount
    if not instance.total:
        raise InputError("the budget is a share of a total weight of 0; give it as a number above 0")
    return to_amount(Fraction(instance.total) * Fraction(amount) / 100, "the budget")


def numbered(instance: Instance) -> Numbered:
    """Return the instance as the algorithms see it. This view is the package's own, and not public."""
    view: Numbered = vars(instance)["_numbered"]
    return view


def budget_of(instance: Instance) -> Amount:
    """Return the budget, or say that there is none."""
    if instance.budget is None:
        raise InputError(
            "the instance has no budget", hint="pass --budget (in Python, budget=), such as 40 or 40%"
        )
    return instance.budget


def budget_units(instance: Instance) -> int:
    """Return the budget in whole units, rounded down: the same sets fit. It may be 0."""
    return numbered(instance).units(budget_of(instance))


def has_values(instance: Instance) -> bool:
    return bool(instance.nodes) and instance.nodes[0].value is not None


def column_names(instance: Instance) -> tuple[str, ...]:
    """Return the names of the nodes' other columns, in the file's order."""
    return merged_names(node.columns for node in instance.nodes if node.columns)


def with_columns(instance: Instance, names: Collection[str]) -> Instance:
    """Return the instance with none of its other columns but these, as it is shared."""
    if set(column_names(instance)) <= set(names):
        return instance
    return replace(instance, nodes=tuple(replace(n, columns=only(n.columns, names)) for n in instance.nodes))


def require_instance(instance: object) -> None:
    require(instance, Instance, "the instance", "an Instance, from ssgviz.read or Instance.from_networkx")


def _coordinate(value: object) -> float | None:
    if isinstance(value, Decimal) and value.is_finite():
        value = float(value)
    return float(value) if isinstance(value, Real) and abs(value) < _FARTHEST else None  # type: ignore[operator]


def _values(nodes: tuple[Node, ...]) -> list[Amount] | None:
    values = [node.value for node in nodes if node.value is not None]
    if 0 < len(values) < len(nodes):
        lacking = next(node for node in nodes if node.value is None)
        raise InputError(f"node {quoted(lacking.id)} has no value, but others have; give it one, such as 0")
    return values or None


def _networkx_values(graph: networkx.Graph, name: str | int | None) -> tuple[list[Any], list[str]]:
    """Return each node's value, and a notice if some have none."""
    if name is None or name in (1, "1"):
        return [name] * len(graph), []
    values = {key: data.get(name) for key, data in graph.nodes(data=True)}
    lacking = [quoted(key) for key, value in values.items() if value is None]
    if lacking and len(lacking) == len(values):
        raise InputError(f"no node has {quoted(name)}; name an attribute, or value=1")
    notices = [f"Gave value 0 to {counted(len(lacking), 'node')} with none: {listed(lacking, 6)}."]
    return [0 if value is None else value for value in values.values()], notices if lacking else []


def _node_numbers(nodes: Iterable[Node]) -> dict[str, int]:
    number_of: dict[str, int] = {}
    for number, node in enumerate(nodes):
        if (first := number_of.setdefault(node.id, number)) != number:
            raise InputError(f"nodes {first + 1} and {number + 1} both have the id {quoted(node.id)}")
    return number_of


def _simple_arcs(
    arcs: Iterable[tuple[str, str]], index: dict[str, int]
) -> tuple[tuple[tuple[str, str], ...], Iterable[tuple[int, int]], list[str]]:
    """Return the arcs that are kept, the numbers of their ends, and notices of those that are not."""
    pairs = [
        arc if type(arc) is tuple and len(arc) == 2 and type(arc[0]) is type(arc[1]) is str else _pair(arc)
        for arc in arcs
    ]
    try:
        tails, heads = [index[tail] for tail, _ in pairs], [index[head] for _, head in pairs]
    except KeyError:
        tail, head = next(arc for arc in pairs if not index.keys() >= set(arc))
        unknown = head if tail in index else tail
        raise InputError(
            f"the arc {quoted(tail)} → {quoted(head)} names {quoted(unknown)}, which is no node"
        ) from None
    n = len(index)
    if len({t * n + h for t, h in zip(tails, heads, strict=True) if t != h}) == len(pairs):
        return tuple(pairs), zip(tails, heads, strict=True), []
    kept: dict[tuple[int, int], tuple[str, str]] = {}
    loops, repeats = [], []
    for arc, ends in zip(pairs, zip(tails, heads, strict=True), strict=True):
        if ends[0] == ends[1]:
            loops.append(arc)
        elif ends in kept:
            repeats.append(arc)
        else:
            kept[ends] = arc
    notices = [
        f"Dropped {len(found):,} {kind}{'s, the first' if len(found) > 1 else ''}: "
        f"{quoted(found[0][0])} → {quoted(found[0][1])}."
        for kind, found in (("self-loop", loops), ("repeated arc", repeats))
        if found
    ]
    return tuple(kept.values()), kept, notices


def _pair(arc: object) -> tuple[str, str]:
    match arc:
        case (str() as tail, str() as head):
            return tail, head
    raise InputError(f"each arc must be a pair of ids, which are text, not {quoted(arc)}")
