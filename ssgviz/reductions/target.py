"""The target under construction: all that a reduction's `build` writes to."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any, Literal, TypeAlias

from ssgviz.model.errors import InputError, quoted
from ssgviz.model.formula import NAME
from ssgviz.reductions import promises
from ssgviz.reductions.arithmetic import LimitError, evaluate, whole, worked
from ssgviz.reductions.problems.problem import DecisionProblem
from ssgviz.reductions.question import Question
from ssgviz.reductions.shapes import cnf
from ssgviz.reductions.user_code import UnmetConditionError

MAX_NODES = 200_000
MAX_EDITED_NODES = 20_000  # a formula typed in a browser can ask for any number
MAX_ARCS = 1_000_000

Origin: TypeAlias = str | tuple[str, str] | None


@dataclass(frozen=True)
class Knob:
    """A part of a reduction that can be changed without code: a formula, some links or a condition."""

    kind: Literal["formula", "links", "condition"]
    default: str
    choices: tuple[str, ...] = ()


_CONDITION = Knob("condition", "required", ("required", "dropped"))
_ARCS = Knob("links", "as built", ("as built", "reversed", "both ways", "removed"))
_EDGES = Knob("links", "as built", ("as built", "removed"))
SETTINGS = {*_CONDITION.choices, *_ARCS.choices}  # the values of knobs that are no formulas


@dataclass(frozen=True)
class Part:
    """A vertex, clause or element of the target. `working` shows how its weight came about."""

    id: str
    label: str | None
    weight: int
    working: str
    origin: Origin
    role: str


@dataclass
class Record:
    """What `build` has said so far. Everything but `nodes` and `keys` uses ids, not the user's keys."""

    nodes: dict[Hashable, Part] = field(default_factory=dict)
    keys: dict[str, Hashable] = field(default_factory=dict)
    parts: dict[str, Part] = field(default_factory=dict)
    links: dict[tuple[str, str], None] = field(default_factory=dict)
    groups: dict[str, list[Any]] = field(default_factory=dict)  # each clause's literals, or element's sets
    asked: dict[str, tuple[int, str]] = field(default_factory=dict)  # each number, with its working
    promises: list[tuple[str, Callable[[Question], Iterable[str]]]] = field(default_factory=list)
    knobs: dict[str, Knob] = field(default_factory=dict)

    def ids(self, keys: Iterable[Hashable], giver: str) -> list[str]:
        if not isinstance(keys, Iterable):
            raise InputError(f"{giver} gives {keys!r}, not a collection of nodes")
        ids = []
        for key in keys:
            if key not in self.nodes:
                raise InputError(f"{giver} gives {key!r}, which is no node of the target")
            ids.append(self.nodes[key].id)
        return ids


class Target:
    """Takes the nodes, links, numbers and promises of a target.

    A number may be given as a formula, such as "3n + k". Captions then show it filled in, and the
    app lets people change it. Formulas know n (vertices), m (edges, clauses or elements), Δ (the largest
    degree of a graph), W (the total weight), the source's own k, p, q and B, and whatever `let` has named.
    """

    def __init__(
        self, source: Question, problem: DecisionProblem, edits: Mapping[str, str], record: Record
    ) -> None:
        self._source, self._problem, self._edits, self._record = source, problem, edits, record
        self._edges = {edge: edge for edge in source.edges}
        self._edges |= {} if source.shape.directed else {(v, u): (u, v) for u, v in source.edges}
        self._pairs: dict[frozenset[str], tuple[str, str]] = {}
        self._quantities = source.shape.quantities(source) | source.numbers
        self._quantities |= {"W": sum(source.weights.values())} if source.definition.weighted else {}
        self._link_count = 0

    def require(self, holds: object, condition: str, found: str = "") -> None:
        """State a condition on the source, such as "a connected graph". The hunt skips sources that fail it.

        `found` may say what this source has instead.
        """
        if self._setting(condition, _CONDITION) == "required" and not holds:
            unmet = UnmetConditionError(f"the reduction needs {condition}{f', but {found}' if found else ''}")
            unmet.condition = condition
            raise unmet

    def let(self, name: str, value: int | str) -> int:
        """Name a quantity for later formulas, and return its value."""
        if not NAME.fullmatch(name) or name in self._quantities or name == "w":
            raise InputError(f"{quoted(name)} is taken, or is no name for a quantity")
        self._quantities[name] = self._number(name, value, None)[0]
        return self._quantities[name]

    def node(
        self,
        key: Hashable,
        weight: int | str = 1,
        origin: Any = None,
        *,
        role: str = "",
        label: str | None = None,
    ) -> None:
        """Add a node, vertex, item, variable or set. `key` is what links and maps call it.

        `origin` is the part of the source that it stands for; nodes with one origin form a gadget. In a
        weight's formula, w is the weight of that part. Nodes with one `role` share a formula; by default
        the role is the kind of origin.
        """
        record, source = self._record, self._source
        if key in record.nodes:
            raise InputError(f"the node {key!r} is added twice")
        if weight not in (1, "1") and not self._problem.weighted:
            raise InputError(f"{self._problem.title} has no weights; write target.node(key, origin=…)")
        named_for_origin = key == origin
        origin, role = self._origin(origin, role)
        own = source.weights.get(origin) if isinstance(origin, str) and source.definition.weighted else None
        value, working = self._number(f"{role} weight", weight, self._problem.shape.least_weight, own)
        name = self._unused_id(key)
        if label is None and origin is not None and named_for_origin and not source.extras:
            label = "-".join(map(source.label, [origin] if isinstance(origin, str) else origin))
        label = None if label in (None, name) else str(label)
        record.keys[name] = key
        record.nodes[key] = record.parts[name] = Part(name, label, value, working, origin, role)

    def arc(self, tail: Hashable, head: Hashable, *, role: str = "") -> None:
        """Add an arc of a digraph. Arcs with one `role` are changed together in the app."""
        first, second = self._ends("arc", [tail, head])
        choice = self._setting(role or f"{first.role} → {second.role}", _ARCS)
        if first is not second and choice in ("as built", "both ways"):
            self._record.links[first.id, second.id] = None
        if first is not second and choice in ("reversed", "both ways"):
            self._record.links[second.id, first.id] = None

    def edge(self, one: Hashable, other: Hashable, *, role: str = "") -> None:
        """Add an edge of a graph. Edges with one `role` are changed together in the app."""
        first, second = self._ends("edge", [one, other])
        if self._setting(role or " – ".join(sorted([first.role, second.role])), _EDGES) == "as built":
            self._record.links[first.id, second.id] = None

    def clause(
        self, literals: Iterable[tuple[Hashable, bool]], origin: Any = None, *, role: str = ""
    ) -> None:
        """Add a clause of a formula. A literal is (key, True), or (key, False) for a negated variable."""
        literals = list(literals)
        for literal in literals:
            if not (isinstance(literal, tuple) and len(literal) == 2 and isinstance(literal[1], bool)):
                raise InputError(
                    f"{literal!r} is no literal; write (key, True), or (key, False) for its negation"
                )
        variables = self._ends("clause", [key for key, _ in literals])
        members = [cnf.Literal(v.id, positive) for v, (_, positive) in zip(variables, literals, strict=True)]
        self._group(f"C{len(self._record.groups) + 1}", members, origin, role)

    def element(self, key: Hashable, sets: Iterable[Hashable], origin: Any = None, *, role: str = "") -> None:
        """Add an element of a family of sets, and put it in the sets with these keys."""
        self._group(key, [part.id for part in self._ends("element", list(sets))], origin, role)

    def ask(
        self,
        *,
        budget: int | str | None = None,
        size: int | str | None = None,
        threshold: int | str | None = None,
    ) -> None:
        """Set the numbers that the target's problem has."""
        problem = self._problem
        for name, value in (("budget", budget), ("size", size), ("threshold", threshold)):
            if (value is None) == (name in problem.symbols):
                raise InputError(f"{problem.title} {'needs a' if value is None else 'takes no'} {name}")
            if value is not None:
                self._record.asked[name] = self._number(name, value, problem.least[name])

    def promise(
        self,
        *,
        connected: bool = False,
        acyclic: bool = False,
        positive: bool = False,
        distinct_weights: int | None = None,
        sinks: int | None = None,
        degree: int | None = None,
        in_degree: int | None = None,
        out_degree: int | None = None,
    ) -> None:
        """Promise these of the finished target. Each number is an upper limit."""
        for promised, text, breakers in (
            (connected, "connected", promises.cut_off),
            (acyclic, "acyclic", promises.on_cycles),
            (positive, "all weights positive", promises.weightless),
        ):
            if promised:
                self.promise_by(text, breakers)
        for most, text, test in (
            (distinct_weights, "at most {} distinct weight{}", promises.odd_weights),
            (sinks, "at most {} sink{}", promises.too_many_sinks),
            (degree, "degree at most {}", promises.high_degree),
            (in_degree, "in-degree at most {}", promises.high_in_degree),
            (out_degree, "out-degree at most {}", promises.high_out_degree),
        ):
            if most is not None:
                self.promise_by(text.format(most, "" if most == 1 else "s"), partial(test, most=most))

    def promise_that(self, text: str, breakers: Callable[[Any], Iterable[Hashable]]) -> None:
        """Promise anything else. `breakers` gets a networkx graph on the keys, and returns those at fault."""

        def on_graph(question: Question) -> list[str]:
            import networkx

            graph = networkx.freeze(networkx.relabel_nodes(question.graph, self._record.keys))
            return self._record.ids(breakers(graph), f"the promise {quoted(text)}")

        self.promise_by(text, on_graph)

    def promise_by(self, text: str, breakers: Callable[[Question], Iterable[str]]) -> None:
        """As `promise_that`, but `breakers` gets the target itself, and returns ids."""
        self._record.promises.append((str(text), breakers))

    def _origin(self, given: Any, role: str) -> tuple[Origin, str]:
        """Return an origin in its normal form, and the role or else the kind of origin."""
        source = self._source
        origin = source.shape.part_named(given)

        def is_drawn(part: object) -> bool:
            return part in source.weights or part in source.extras

        if origin is None:
            return None, role or "extra"
        if origin in self._edges:
            return self._edges[origin], role or source.shape.link
        if is_drawn(origin):
            return origin, role or source.noun(origin)
        if isinstance(origin, tuple) and len(origin) == len(set(origin)) == 2 and all(map(is_drawn, origin)):
            return self._pairs.setdefault(frozenset(origin), origin), role or "pair"  # in either order
        kinds = " or ".join(
            dict.fromkeys([source.shape.noun, *(extra.noun for extra in source.extras.values())])
        )
        raise InputError(f"the origin {given!r} is no {kinds} of the source, nor a pair of them")

    def _unused_id(self, key: Hashable) -> str:
        most = MAX_EDITED_NODES if self._edits else MAX_NODES
        if len(self._record.parts) >= most:
            raise LimitError(f"the target passes the limit of {most:,} nodes")
        name = _spelled(key) or "node"
        while name in self._record.parts:  # a vertex "1-2" beside an edge from 1 to 2
            name += "′"
        return name

    def _ends(self, link: str, keys: list[Hashable]) -> list[Part]:
        nodes, own_link = self._record.nodes, self._problem.shape.link
        if link != own_link:
            raise InputError(
                f"{self._problem.title} has no {link}s" + f"; use target.{own_link}" * bool(own_link)
            )
        for key in keys:
            if key not in nodes:
                raise InputError(
                    f"{'a' if link == 'clause' else 'an'} {link} names {key!r}, which is no node yet"
                )
        self._link_count += max(1, len(keys) - 1)
        if self._link_count > MAX_ARCS:
            raise LimitError(f"the target passes the limit of {MAX_ARCS:,} arcs")
        return [nodes[key] for key in keys]

    def _group(self, key: Hashable, members: list[Any], origin: Any, role: str) -> None:
        name = self._unused_id(key)
        self._record.parts[name] = Part(name, None, 0, "", *self._origin(origin, role))
        self._record.groups[name] = members

    def _setting(self, name: str, knob: Knob) -> str:
        """Return the user's edit, or else the default.

        If one name is used with two different formulas, only the first can be edited.
        """
        editable = self._record.knobs.setdefault(name, knob) == knob
        return self._edits.get(name, knob.default) if editable else knob.default

    def _number(
        self, name: str, given: int | str, least: int | None, own: int | None = None
    ) -> tuple[int, str]:
        if not isinstance(given, str):
            value = whole(given, f"the {name}", least)
            return value, str(value)
        formula = self._setting(name, Knob("formula", given))
        quantities = self._quantities if own is None else self._quantities | {"w": own}
        value, working = _worked_out(formula, tuple(quantities.items()))
        return whole(value, f"the {name}", least), working


def _spelled(key: Any) -> str:
    joined = isinstance(key, tuple) and not isinstance(key, cnf.Literal)
    return "-".join(map(str, key)) if joined else str(key)


@lru_cache(maxsize=2048)  # nodes of one role, and sources of one size, ask the same again and again
def _worked_out(formula: str, quantities: tuple[tuple[str, int], ...]) -> tuple[int, str]:
    return evaluate(formula, dict(quantities)), worked(formula, dict(quantities))
