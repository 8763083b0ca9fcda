"""Trace the greedy rule of Algorithm 1 or Algorithm 2, from the empty guess. Any node of a tie will do."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import Any, ClassVar, NamedTuple

from ssgviz.algorithms.closure import reach
from ssgviz.model.digraph import Digraph
from ssgviz.model.errors import InputError
from ssgviz.story.story import Frame, State
from ssgviz.teaching.exercises.dice import Dice
from ssgviz.teaching.exercises.exercise import Exercise, Layer
from ssgviz.teaching.exercises.own_graph import OwnGraph

_NODES = 8
_LEGEND = {
    State.IN: "added",
    State.DROPPED: "dropped",
    State.CANDIDATE: "on offer",
    State.CHOSEN: "the rule's choice",
    State.FAULT: "the mistake",
}


class Run(NamedTuple):
    """Where a trace has got to."""

    added: frozenset[int] = frozenset()
    dropped: frozenset[int] = frozenset()

    @property
    def closed(self) -> frozenset[int]:
        return self.added | self.dropped


class _Trace(Exercise[list[int]]):
    """An answer has the nodes in the order of their turns. It may end once nothing more can be added."""

    placeholder = "Click nodes in order, or type: c, a, d"
    legend = _LEGEND
    takes_own_graph = True
    prompt: ClassVar[str]
    best: ClassVar[Callable[..., Any]]  # min or max: which offer the rule takes

    @abstractmethod
    def offers(self, run: Run) -> dict[int, int]:
        """Return the nodes that the rule chooses among, each with the weight that it would add."""

    @abstractmethod
    def after(self, run: Run, v: int) -> Run:
        """Return the run after v's turn, whether or not the rule would have chosen v."""

    @abstractmethod
    def why_not_offered(self, run: Run, v: int) -> tuple[str, tuple[int, int]]:
        """Return why an open node is not on offer, and the arc that shows it."""

    @abstractmethod
    def why_chosen(self, v: int, weight: int) -> str:
        """Return why the rule chooses v, which would add this weight."""

    def pose(self, dice: Dice, own: OwnGraph) -> None:
        own.require_dag()
        own.require_budget()
        self.budget = own.budget
        if not self.can_grow(Run()):
            raise InputError("nothing fits its budget")

    def left(self, run: Run) -> int:
        return self.budget - self.graph.weigh(run.added)

    def can_grow(self, run: Run) -> bool:
        """Whether some open node still fits with all that it needs."""
        closed, left, graph = run.closed, self.left(run), self.graph
        return any(
            graph.weigh(reach(graph.succ, [v], closed)) <= left for v in range(len(graph)) if v not in closed
        )

    def choice(self, run: Run) -> int:
        offers = self.offers(run)
        chosen: int = type(self).best(offers, key=offers.__getitem__)
        return chosen

    def trace(self, choose: Callable[[Run], int]) -> list[int]:
        run, turns = Run(), list[int]()
        while self.can_grow(run):
            turns.append(choose(run))
            run = self.after(run, turns[-1])
        return turns

    def runs(self, turns: Sequence[int]) -> Iterator[Run]:
        """Yield the run before each turn, and after the last."""
        yield (run := Run())
        for v in turns:
            yield (run := run if v in run.closed else self.after(run, v))

    def read(self, text: str) -> list[int]:
        return self.nodes(text)

    def click(self, text: str, item: int) -> str:
        """A click on a node that is added or dropped takes back that turn, and all later ones."""
        labels = list(self.labels[: len(self.graph)])
        turns = [labels.index(name) for name in self.named(text) if name in labels]
        kept = sum(item not in run.closed for run in self.runs(turns)) - 1
        return self.written(turns[:kept] if kept < len(turns) else [*turns, item])

    def so_far(self, answer: list[int]) -> Frame:
        *_, run = self.runs(answer)
        return self._frame(f"{self.prompt} Click one again to go back.", run, badges=_turns(answer))

    def mistake(self, answer: list[int]) -> Frame | None:
        *before, last = self.runs(answer)
        for turn, (run, v) in enumerate(zip(before, answer, strict=True), 1):
            offers, name, arcs = self.offers(run), self.labels[v], []
            if v in run.closed:
                why = f"{name} is in the set already"
            elif v not in offers:
                why, arc = self.why_not_offered(run, v)
                arcs.append(arc)
            elif offers[v] != offers[z := self.choice(run)]:
                why = f"{self.why_chosen(z, offers[z])}, while {name} would add {offers[v]}"
            elif self.left(self.after(run, v)) < 0:
                why = f"{name} weighs {offers[v]} and only {self.left(run)} is left, so the rule has stopped"
            else:
                continue
            return self._choosing(f"At turn {turn}, {why}.", run, ([v], State.FAULT), arcs=tuple(arcs))
        if not self.can_grow(last):
            return None
        z = self.choice(last)
        why = self.why_chosen(z, self.offers(last)[z])
        caption = f"The rule goes on, since something still fits in the {self.left(last)} left: {why}."
        return self._choosing(caption, last, ([z], State.CHOSEN))

    def why_right(self, answer: list[int]) -> list[Frame]:
        *before, last = self.runs(answer)
        frames = []
        for turn, (run, v) in enumerate(zip(before, answer, strict=True), 1):
            weight, left = self.offers(run)[v], self.left(run)
            fate = f"That fits in {left}" if weight <= left else f"Only {left} is left, so it is dropped"
            frames.append(
                self._choosing(
                    f"Turn {turn}: {self.why_chosen(v, weight)}. {fate}.", run, ([v], State.CHOSEN)
                )
            )
        caption = (
            f"The turns go to {self.written(answer)}. The set weighs "
            f"{self.graph.weigh(last.added)} of {self.budget}, and nothing more can join."
        )
        return [*frames, self._frame(caption, last, badges=_turns(answer))]

    def solution(self) -> str:
        return self.written(self.trace(self.choice))

    def _frame(self, caption: str, run: Run, *layers: Layer, **more: Any) -> Frame:
        states = (run.added, State.IN), (run.dropped, State.DROPPED), *layers
        return self.frame(caption, *states, bar=self.bar(run.added), **more)

    def _choosing(self, caption: str, run: Run, *layers: Layer, **more: Any) -> Frame:
        offers = self.offers(run)
        badges = {v: f"+{weight}" for v, weight in offers.items()}
        return self._frame(caption, run, (offers, State.CANDIDATE), *layers, badges=badges, **more)


class HeaviestSource(_Trace):
    title = "Trace Algorithm 1"
    prompt = "Click the source whose turn it is; it is then added or dropped."
    best = max

    def draw(self, dice: Dice) -> bool:
        """It is wrong to rank sources by their own weight, or to stop at the first that does not fit."""
        turned = [(head, tail) for tail, head in dice.dag(dice.shuffled(range(_NODES)), 1)]  # many sources
        self.graph = graph = Digraph.of(dice.weights(_NODES), sorted(turned))
        self.budget = sum(graph.weights) * dice.between(55, 75) // 100
        turns = self.trace(self.choice)
        runs = list(self.runs(turns))
        if not (4 <= len(turns) <= 6 and runs[1].added and runs[-1].dropped):
            return False
        by_own_weight = self.trace(lambda run: max(self.offers(run), key=graph.weights.__getitem__))
        return self.mistake(by_own_weight) is not None

    def question(self) -> list[str]:
        return [
            f"Trace Algorithm 1 from the empty guess, with a budget of {self.budget}.",
            "A node is open until it is added or dropped. "
            "A source is an open node that no open node points at.",
            "Its gain is its weight and that of all the open nodes that it reaches.",
            "Each turn goes to the source with the largest gain; any of a tie will do. If the gain fits, all "
            "those nodes are added. If not, the source alone is dropped.",
            "Give the sources in the order of their turns. You may stop once nothing more can be added.",
        ]

    def offers(self, run: Run) -> dict[int, int]:
        closed, graph = run.closed, self.graph
        sources = (v for v in range(len(graph)) if v not in closed and closed.issuperset(graph.pred[v]))
        return {v: graph.weigh(reach(graph.succ, [v], closed)) for v in sources}

    def after(self, run: Run, v: int) -> Run:
        brings = reach(self.graph.succ, [v], run.closed)
        if self.graph.weigh(brings) <= self.left(run):
            return Run(run.added.union(brings), run.dropped)
        return Run(run.added, run.dropped | {v})

    def why_not_offered(self, run: Run, v: int) -> tuple[str, tuple[int, int]]:
        tail = next(tail for tail in self.graph.pred[v] if tail not in run.closed)
        return f"{self.labels[v]} is no source: {self.labels[tail]} is open and points at it", (tail, v)

    def why_chosen(self, v: int, weight: int) -> str:
        return f"source {self.labels[v]} has the largest gain, {weight}"


class LightestSink(_Trace):
    title = "Trace Algorithm 2"
    prompt = "Click the sink that is added next."
    best = min

    def draw(self, dice: Dice) -> bool:
        """It is wrong to take the lightest node whatever it needs, or to overlook the sinks that turn up."""
        self.graph = graph = Digraph.of(
            dice.weights(_NODES), sorted(dice.dag(dice.shuffled(range(_NODES)), 1))
        )
        self.budget = sum(graph.weights) * dice.between(50, 70) // 100
        turns = self.trace(self.choice)
        by_weight = sorted(range(_NODES), key=graph.weights.__getitem__)
        first_sinks = [v for v in by_weight if not graph.succ[v]]
        while graph.weigh(first_sinks) > self.budget:
            first_sinks.pop()
        return 4 <= len(turns) <= 6 and bool(graph.succ[by_weight[0]] and self.mistake(first_sinks))

    def question(self) -> list[str]:
        return [
            f"Trace Algorithm 2 from the empty guess, with a budget of {self.budget}.",
            "A sink is a node outside the set that points at no other node outside it.",
            "Each turn adds the lightest sink; any of a tie will do.",
            "The rule stops when the lightest sink does not fit. Give the nodes that are added, in order.",
        ]

    def offers(self, run: Run) -> dict[int, int]:
        graph = self.graph
        sinks = (v for v in range(len(graph)) if v not in run.added and run.added.issuperset(graph.succ[v]))
        return {v: graph.weights[v] for v in sinks}

    def after(self, run: Run, v: int) -> Run:
        return Run(run.added | {v})

    def why_not_offered(self, run: Run, v: int) -> tuple[str, tuple[int, int]]:
        head = next(head for head in self.graph.succ[v] if head not in run.added)
        return f"{self.labels[v]} is no sink: it points at {self.labels[head]}, which is not yet in", (
            v,
            head,
        )

    def why_chosen(self, v: int, weight: int) -> str:
        return f"sink {self.labels[v]} is the lightest, at {weight}"


def _turns(answer: list[int]) -> dict[int, str]:
    return {v: f"turn {turn}" for turn, v in enumerate(answer, 1)}
