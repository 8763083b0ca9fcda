"""A reduction, and what it builds from one source."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from ssgviz.model import Instance, Node
from ssgviz.model.errors import InputError, quoted, require
from ssgviz.reductions import user_code
from ssgviz.reductions.problems.problem import DecisionProblem
from ssgviz.reductions.promises import Promise
from ssgviz.reductions.question import Question
from ssgviz.reductions.registry import look_up
from ssgviz.reductions.target import SETTINGS, Origin, Record, Target
from ssgviz.reductions.wording import asked, changed


@dataclass(frozen=True)
class Reduction:
    """A reduction from the problem `source` to the problem `target`: each a name, or a DecisionProblem.

    `build(source, target)` fills in a Target. `forward(source, vertices)` turns a solution of the
    source into the keys of a solution of the target, and `back(source, keys)` does the reverse.
    """

    source: str | DecisionProblem
    target: str | DecisionProblem
    build: Callable[[Question, Target], object]
    _: KW_ONLY
    forward: Callable[[Question, frozenset[str]], Iterable[Hashable]] | None = None
    back: Callable[[Question, frozenset[Any]], Iterable[object]] | None = None
    name: str = ""
    # The fields and members without a mention in the manual are the package's own.
    note: str = field(default="", repr=False)  # what tells a built-in one from others, such as its theorem
    edits: Mapping[str, str] = field(default_factory=dict, repr=False)  # the app's, by the name of a knob
    watched: bool = field(default=False, repr=False)  # set by the hunt and the app, to stop an endless loop

    def __post_init__(self) -> None:
        usual_name = f"{self.start.name}-to-{self.end.name}"
        object.__setattr__(self, "name", self.name or usual_name)

    def apply(self, source: Question) -> Construction:
        """Return what this builds from `source`. An InputError names any condition that the source fails."""
        require(source, Question, "the source", "a Question")
        if source.problem != self.start.name:
            raise InputError(
                f"{self.name} starts from {self.start.name}, but the source is of {source.problem}"
            )
        record = Record()
        with self.running(self.build, source):
            self.build(source, Target(source, self.end, self.edits, record))
            if missing := [name for name in self.end.symbols if name not in record.asked]:
                raise InputError(f"the target has no {missing[0]}; call target.ask")
            return Construction(self, source, record)

    @property
    def start(self) -> DecisionProblem:
        return look_up(self.source, DecisionProblem)

    @property
    def end(self) -> DecisionProblem:
        return look_up(self.target, DecisionProblem)

    @property
    def title(self) -> str:
        return f"{self.start.title} → {self.end.title}"

    @property
    def steps(self) -> tuple[Reduction, ...]:
        """The single reductions that this one is made of."""
        return (self,)

    def running(self, function: object, source: Question) -> AbstractContextManager[None]:
        return user_code.running(function, user_code.patience_for(source) if self.watched else None)

    @property
    def changes(self) -> list[str]:
        """What was changed without code, such as "edge weight = 2n" or "k ≥ 2 dropped"."""
        edits = (edit for step in self.steps for edit in step.edits.items())
        return [f"{knob} {value}" if value in SETTINGS else f"{knob} = {value}" for knob, value in edits]


class Construction:
    """A source, the target built from it, and the links between them. `Reduction.apply` makes one."""

    def __init__(self, reduction: Reduction, source: Question, record: Record) -> None:
        self.reduction, self.source, self.record = reduction, source, record
        nodes, problem = record.nodes.values(), reduction.end
        self.target = problem.question(
            {
                "vertices": [node.id for node in nodes],
                "weights": {node.id: node.weight for node in nodes},
                "drawing": {node.id: Node(node.id, 0, node.label) for node in nodes if node.label},
                **problem.shape.assembled(tuple(record.links), record.groups),
                **{name: value for name, (value, _) in record.asked.items()},
            }
        )

    @cached_property
    def instance(self) -> Instance:
        """The target as an ordinary instance. Its description holds the question."""
        if self.target.shape.rigid:
            raise InputError(f"a target of {self.target.definition.title} is no graph; use .target")
        return replace(self.target.instance, title=self.title, description=self.description)

    @property
    def origins(self) -> dict[str, Origin]:
        """For each node of the target, the part or pair of parts of the source that it came from, or None."""
        return {node.id: node.origin for node in self.record.nodes.values()}

    def forward(self, vertices: Iterable[object]) -> tuple[str, ...]:
        """Return the ids of the target's nodes that these vertices of the source map to."""
        chosen, reduction = frozenset(_ids(self.source, vertices)), self.reduction
        if not reduction.forward:
            raise InputError(f"{reduction.name} gives no map forward")
        with reduction.running(reduction.forward, self.source):
            return self.target.ordered(
                self.record.ids(reduction.forward(self.source, chosen), "the map forward")
            )

    def back(self, nodes: Iterable[object]) -> tuple[str, ...]:
        """Return the vertices of the source that these ids of the target map to."""
        keys, reduction = frozenset(self.record.keys[v] for v in _ids(self.target, nodes)), self.reduction
        if not reduction.back:
            raise InputError(f"{reduction.name} gives no map back")
        with reduction.running(reduction.back, self.source):
            return _ids(self.source, reduction.back(self.source, keys), "the map back gives")

    @property
    def links(self) -> Sequence[Construction]:
        """What each of the reduction's steps has built."""
        return (self,)

    @property
    def title(self) -> str:
        return f"Target of {self.reduction.name}" + changed(self.reduction.changes)

    @property
    def description(self) -> str:
        return f"{self.target.definition.title}: {asked(self.target)}"

    @cached_property
    def promises(self) -> tuple[Promise, ...]:
        with self.reduction.running(self.reduction.build, self.source):
            found = [(text, breakers(self.target)) for text, breakers in self.record.promises]
        return tuple(Promise(text, self.target.ordered(breakers)) for text, breakers in found)


def chained(reductions: Sequence[Reduction]) -> Reduction:
    """Return the reduction that applies these one after another."""
    steps = tuple(step for reduction in reductions for step in reduction.steps)
    for before, after in pairwise(steps):
        if (before.end.name, before.end.shape) != (after.start.name, after.start.shape):
            raise InputError(
                f"{after.name} cannot follow {before.name}: it starts from {after.start.title}, "
                f"and not from {before.end.title}"
            )
    if len(steps) == 1:
        return steps[0]
    name = "+".join(step.name for step in steps)
    return _Chained(steps[0].source, steps[-1].target, steps[0].build, name=name, parts=steps)


@dataclass(frozen=True)
class _Chained(Reduction):
    parts: tuple[Reduction, ...] = field(default=(), kw_only=True)

    @property
    def steps(self) -> tuple[Reduction, ...]:
        return tuple(replace(step, watched=self.watched) for step in self.parts)

    def apply(self, source: Question) -> Construction:
        links: list[Construction] = []
        for step in self.steps:
            try:
                links.append(step.apply(links[-1].target if links else source))
            except user_code.UnmetConditionError as unmet:
                raise user_code.UnmetConditionError(f"the chain ends before {step.name}: {unmet}") from None
        return _ChainedConstruction(self, links)


class _ChainedConstruction(Construction):
    def __init__(self, reduction: Reduction, links: Sequence[Construction]) -> None:
        self.reduction, self.source, self._links = reduction, links[0].source, links
        self.target, self.record = links[-1].target, links[-1].record

    @property
    def links(self) -> Sequence[Construction]:
        return self._links

    @property
    def origins(self) -> dict[str, Origin]:
        """An origin is None if it is more than a pair in the first source."""
        traced: dict[str, list[str]] = {v: [v] for v in (*self.source.vertices, *self.source.extras)}
        for link in self._links:
            parents = {v: ends_of(part.origin) for v, part in link.record.parts.items()}
            traced = {v: [u for end in ends for u in traced.get(end, ())] for v, ends in parents.items()}
        found = {v: tuple(dict.fromkeys(traced[v])) for v in self.target.vertices}
        return {v: u[0] if len(u) == 1 else (u[0], u[1]) if len(u) == 2 else None for v, u in found.items()}

    def forward(self, vertices: Iterable[object]) -> tuple[str, ...]:
        for link in self._links:
            vertices = image = link.forward(vertices)
        return image

    def back(self, nodes: Iterable[object]) -> tuple[str, ...]:
        for link in reversed(self._links):
            nodes = image = link.back(nodes)
        return image


def ends_of(origin: Origin) -> tuple[str, ...]:
    """Return the parts that an origin names: none, one or two."""
    return (origin,) if isinstance(origin, str) else origin or ()


def _ids(question: Question, chosen: Iterable[object], giver: str = "the set holds") -> tuple[str, ...]:
    if not isinstance(chosen, Iterable):
        raise InputError(f"{giver} {chosen!r}, not a collection of {question.shape.nouns}")
    ids = sorted(map(str, chosen))
    for v in ids:
        if v not in question.weights:
            raise InputError(f"{giver} {quoted(v)}, which is no {question.shape.noun}")
    return question.ordered(ids)
