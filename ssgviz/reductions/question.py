"""An instance of a decision problem, and the two interfaces through which it is understood.

A reduction's source and its target are both a `Question`. `shapes/` implements `Shape`, and `problems/`
implements `Definition`, so this module needs neither.
"""

from __future__ import annotations

import random
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Any, ClassVar, Literal, TypeAlias, cast

from ssgviz import formats
from ssgviz.algorithms.task import NEVER, Stop
from ssgviz.model import Instance, Node
from ssgviz.model.checker import Verdict
from ssgviz.model.errors import InputError, quoted, require
from ssgviz.reductions.arithmetic import whole
from ssgviz.reductions.registry import look_up

Fields: TypeAlias = dict[str, Any]  # keyword arguments of a Question


@dataclass(frozen=True)
class Question:
    """An instance of a decision problem, in whole numbers.

    `vertices` are the ids of the things that a solution is a set of: vertices, nodes, items, variables or
    sets. One that `weights` leaves out weighs 1. `budget` is B, `size` is k or p, and `threshold` is q;
    each problem needs the ones that it asks about. A graph has `edges`, a formula `clauses`, and a family
    `sets` over `elements`.

    >>> print(Question("clique", "abc", ["ab", "bc", "cb"], size=3))
    vertices a b c; edges a–b b–c; k = 3
    """

    problem: str | Definition  # its name, once the question is made
    vertices: Sequence[str] = ()
    edges: Sequence[tuple[str, str]] = ()
    weights: Mapping[str, int] = field(default_factory=dict, hash=False)
    budget: int = 0
    size: int = 0
    threshold: int = 0
    _: KW_ONLY
    clauses: Mapping[str, Sequence[Any]] = field(default_factory=dict, hash=False)
    sets: Mapping[str, Sequence[str]] = field(default_factory=dict, hash=False)
    elements: Sequence[str] = ()
    # The fields and members without a mention in the manual are the package's own.
    drawing: Mapping[str, Node] = field(default_factory=dict, compare=False, repr=False)  # labels and places
    definition: Definition = field(default=cast(Any, None), compare=False, repr=False)

    def __post_init__(self) -> None:
        copied = self.definition and self.definition.name == self.problem
        problem = self.definition if copied else look_up(self.problem, Definition)
        require(self.vertices, Iterable, "vertices", "a list of ids")
        tidy = vars(self)
        tidy.update(problem=problem.name, definition=problem, vertices=tuple(map(str, self.vertices)))
        tidy.update({"edges": (), "clauses": {}, "sets": {}, "elements": ()} | problem.shape.checked(self))
        tidy["weights"] = self._checked_weights()
        if len(self.weights) < len(self.vertices) or "" in self.weights:
            raise InputError(f"each {problem.shape.noun} needs an id of its own that is not empty")
        for name in problem.symbols:
            tidy[name] = problem.checked_number(name, getattr(self, name))

    def _checked_weights(self) -> dict[str, int]:
        given, shape = {str(v): weight for v, weight in self.weights.items()}, self.shape
        return {
            v: weight
            if type(weight := given.get(v, 1)) is int and weight >= shape.least_weight
            else whole(weight, f"the weight of {shape.noun} {quoted(v)}", shape.least_weight)
            for v in self.vertices
        }

    def __str__(self) -> str:
        numbers = (f"{symbol} = {value}" for symbol, value in self.numbers.items())
        return "; ".join([*self.shape.described(self), *numbers])

    @property
    def variables(self) -> Sequence[str]:
        """The variables of a formula: another name for `vertices`."""
        return self.vertices

    def neighbours(self, vertex: str) -> tuple[str, ...]:
        """Return the vertices joined to this one; in a digraph, those that it points at."""
        return self._neighbours[vertex]

    @property
    def connected(self) -> bool:
        """Whether it is in one piece, whichever way any arcs point."""
        import networkx

        pieces = networkx.is_weakly_connected if self.shape.directed else networkx.is_connected
        return bool(self.vertices and pieces(self.graph))

    @property
    def acyclic(self) -> bool:
        """Whether it is a DAG or, if undirected, a forest."""
        import networkx

        test = networkx.is_directed_acyclic_graph if self.shape.directed else networkx.is_forest
        return not self.vertices or bool(test(self.graph))

    def to_networkx(self) -> Any:
        """Return a new Graph or DiGraph, with `weight` on each node."""
        import networkx  # late, since the site fetches it at its first import

        graph = networkx.DiGraph() if self.shape.directed else networkx.Graph()
        graph.add_nodes_from((v, {"weight": weight}) for v, weight in self.weights.items())
        graph.add_edges_from(self.edges)
        return graph

    @cached_property
    def graph(self) -> Any:
        """One networkx graph for all who only read it."""
        return self.to_networkx()

    @property
    def shape(self) -> Shape:
        return self.definition.shape

    @property
    def numbers(self) -> dict[str, int]:
        """The values of B, and of k, p or q, where the problem has them."""
        return {symbol: getattr(self, name) for name, symbol in self.definition.symbols.items()}

    @property
    def sought(self) -> str:
        """What a solution is, such as "clique of size 3"."""
        sought = self.definition.sought.format(**self.numbers)
        return sought.replace(f"from {self.budget} to {self.budget}", f"exactly {self.budget}")

    @cached_property
    def extras(self) -> Mapping[str, Extra]:
        """What is drawn besides the vertices: clauses, literals or elements."""
        return self.shape.extras(self)

    @cached_property
    def instance(self) -> Instance:
        nodes = (
            Node(v, weight, drawn.label, drawn.x, drawn.y)
            if (drawn := self.drawing.get(v))
            else Node(v, weight)
            for v, weight in self.weights.items()
        )
        return Instance(tuple(nodes), tuple(self.edges), self.budget or None)

    def label(self, part: str) -> str:
        """Return what is written on a vertex or an extra part."""
        if part in self.drawing:
            return self.drawing[part].name
        return part if part in self.weights else self.extras[part].label

    def noun(self, part: str) -> str:
        return self.shape.noun if part in self.weights else self.extras[part].noun

    def ordered(self, chosen: Iterable[str]) -> tuple[str, ...]:
        """Return those of the ids that are vertices, in the question's order."""
        return tuple(filter(set(chosen).__contains__, self.vertices))

    @cached_property
    def _neighbours(self) -> dict[str, tuple[str, ...]]:
        found: dict[str, list[str]] = {v: [] for v in self.vertices}
        directed = self.shape.directed
        for u, v in self.edges:
            found[u].append(v)
            if not directed:
                found[v].append(u)
        return {v: tuple(others) for v, others in found.items()}


@dataclass(frozen=True)
class Answer:
    """A "yes" comes with a checked solution, and a "no" is proven. `optimum` is given where it is known.

    `error` says how a user's problem failed; the answer is then unknown.
    """

    says: Literal["yes", "no", "unknown"]
    solution: tuple[str, ...] = ()
    optimum: int | None = None
    error: str = ""


class Definition:
    """What a question knows of its problem. `symbols` has the letter of each field that holds a number."""

    name: str
    title: str
    shape: Shape
    symbols: Mapping[str, str]
    least: Mapping[str, int]
    goal: str | None  # the field of k, p or q
    weighted: bool
    sought: str

    def checked_number(self, field: str, value: object) -> int:
        what = "the budget" if field == "budget" else f"the {field} {self.symbols[field]}"
        return whole(value, what, self.least[field])

    def check(self, question: Question, chosen: Iterable[str]) -> Verdict:
        raise NotImplementedError

    def decide(self, question: Question, stop: Stop = NEVER) -> Answer:
        raise NotImplementedError

    def solutions(self, question: Question, stop: Stop = NEVER) -> Iterator[tuple[str, ...]]:
        raise NotImplementedError

    def confirm_no(self, question: Question, candidate: tuple[str, ...]) -> None:
        raise NotImplementedError


@dataclass(frozen=True)
class Example:
    """A built-in source. `goal` is its k, p or q."""

    title: str
    fields: Fields
    goal: int = 0


@dataclass(frozen=True)
class Extra:
    """A drawn part that is no vertex. `owner` is the part that holds it, and a click toggles `vertex`."""

    noun: str
    label: str
    owner: str = ""
    vertex: str = ""


class Shape:
    """One kind of instance, less its weights and numbers. The defaults are those of plain vertices."""

    name: str
    noun: str  # of what a solution is a set of
    nouns: str
    link = ""  # the noun for what joins them, and the method of `Target` that adds one
    solution = "a set"
    directed = False
    always_weighted = False
    least_weight = 0
    examples: ClassVar[Mapping[str, Example]]

    def checked(self, question: Question) -> Fields:
        """Return this shape's fields of a new question in their normal form, or raise InputError."""
        return {}

    def assembled(self, links: Sequence[tuple[str, str]], groups: Mapping[str, Sequence[Any]]) -> Fields:
        """Return the fields of a target, from its edges or arcs, or from its clauses or elements."""
        return {"edges": links}

    def described(self, question: Question) -> list[str]:
        """Return the question in a few short phrases."""
        weighted = question.definition.weighted
        vertices = " ".join(f"{v}:{w}" if weighted else v for v, w in question.weights.items())
        return [f"{self.nouns} {vertices}" if vertices else f"no {self.nouns}"]

    def spelled(self, question: Question, chosen: Sequence[str], name: Callable[[str], str]) -> list[str]:
        """Return the words that stand for a set between braces."""
        return list(map(name, chosen))

    def link_count(self, question: Question) -> int:
        return len(question.edges)

    def quantities(self, question: Question) -> dict[str, int]:
        """Return the names that formulas may use, besides the weights and the problem's numbers."""
        return {"n": len(question.vertices), "m": self.link_count(question)}

    more_quantities: ClassVar[Mapping[str, str]] = {}  # those besides n and m, in words

    def data(self, question: Question) -> Fields:
        """Return the structure as JSON data, from which the question can be made again."""
        return {"vertices": question.vertices, "edges": question.edges}

    # Reading and writing

    notation = ""  # a sample of the text that `parse` reads, if it reads any
    suffixes: ClassVar[Sequence[str]] = tuple(formats.WRITABLE)

    def parse(self, text: str) -> Fields | None:
        """Read the shape's own notation. None leaves the text to the readers of graph files."""
        return None

    def typed(self, question: Question) -> str:
        """Return the structure in the notation that `parse` reads."""
        return ""

    def from_instance(self, instance: Instance, weighted: bool) -> Fields:
        nodes = instance.nodes
        fields = {
            "vertices": [v.id for v in nodes],
            "edges": instance.arcs,
            "drawing": {v.id: v for v in nodes},
        }
        if not weighted:
            return fields
        weights = {v.id: whole(v.weight, f"the weight of {v.name!r}") for v in nodes}
        return fields | {"weights": weights} | ({"budget": instance.budget} if instance.budget else {})

    def concerns(self, notice: str) -> bool:
        """Return whether a reader's notice matters here: only a digraph minds which way an edge was read."""
        return self.directed or not re.search("were read so that|repeated arc", notice)

    def write(self, question: Question, suffix: str, title: str, description: str) -> bytes:
        """Return a file that is read back as this question, less its k, p or q."""
        return formats.write(replace(question.instance, title=title, description=description), suffix)

    # Enumerating and shrinking

    def small_sizes(self, weighted: bool) -> range:
        """Return the sizes at which a hunt tries every instance."""
        raise NotImplementedError

    small_weights = range(1, 4)
    small_limit = ""  # what else bounds those instances, in words

    def every(self, n: int) -> Iterable[Fields]:
        """Return the small structures on n vertices."""
        raise NotImplementedError

    def every_weighting(self, n: int) -> Iterable[Sequence[int]]:
        return product(self.small_weights, repeat=n)

    def lopsided(self, n: int) -> Iterable[Fields]:
        """Return the extreme structures on n vertices, which random ones seldom come near."""
        raise NotImplementedError

    def at_random(self, n: int, rng: random.Random) -> Fields:
        raise NotImplementedError

    def without(self, question: Question, gone: Set[str]) -> Fields:
        """Return the fields that change when these vertices are removed."""
        edges = [edge for edge in question.edges if gone.isdisjoint(edge)]
        return {"vertices": [v for v in question.vertices if v not in gone], "edges": edges}

    def thinned(self, question: Question) -> Iterator[Fields]:
        """Yield the changes that remove links and keep the vertices, the largest first."""
        for gone in portions(question.edges):
            yield {"edges": [edge for edge in question.edges if edge not in gone]}

    # Drawing

    rigid = False  # whether it reads only in its own layout, and so cannot follow that of another side

    legend: ClassVar[
        Sequence[str]
    ] = ()  # if a set lights extras: the words for its members, and for the rest

    def extras(self, question: Question) -> dict[str, Extra]:
        return {}

    def lines(self, question: Question) -> Sequence[tuple[str, str]]:
        """Return the pairs of drawn parts that are joined."""
        return question.edges

    def lit_by(self, question: Question, chosen: Set[str]) -> list[str]:
        """Return the extra parts that this set makes true or covers."""
        return []

    def part_named(self, origin: Any) -> Any:
        """Return the id of the drawn part that a reduction means by an origin."""
        return origin


def portions(items: Sequence[Any]) -> Iterator[set[Any]]:
    """Yield each half of the items, then each quarter and so on, and at last each one alone."""
    length = len(items)
    while length > 1:
        length //= 2
        if length > 1:
            yield from (set(items[start : start + length]) for start in range(0, len(items), length))
    yield from ({item} for item in items)
