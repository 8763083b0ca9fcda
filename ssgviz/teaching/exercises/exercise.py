"""What every exercise has: an instance, a question, a way to read an answer, and a checker that explains."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from string import ascii_lowercase
from typing import Any, ClassVar, Generic, TypeAlias, TypeVar

from ssgviz.algorithms.closure import reach
from ssgviz.model.digraph import Digraph
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.text import capitalised, listed
from ssgviz.story.story import Bar, Frame, Item, Picture, ProofLine, State, Story
from ssgviz.teaching.exercises.dice import Arc, Dice
from ssgviz.teaching.exercises.own_graph import SEPARATORS, OwnGraph

Answer = TypeVar("Answer")
Layer: TypeAlias = tuple[Iterable[int], State]

LONGEST_ANSWER = 2_000


class Exercise(ABC, Generic[Answer]):
    """An answer is a short text, such as "a, c, d". Clicks on the graph edit it, and it can be typed.

    `placeholder` shows its form. Each of `buttons` edits it too. `start` is the text to begin with.
    `draw` sets `graph`, and `budget` if weights matter. An answer of several `lines` has a `heading`.
    An exercise that `takes_own_graph` can also be posed on a lecturer's graph.
    """

    title: ClassVar[str]
    placeholder = "Click nodes, or type: a, c, d"
    buttons: ClassVar[Mapping[str, Callable[[str], str]]] = {}
    legend: ClassVar[Mapping[State, str]] = {}
    clickable: ClassVar[bool] = True
    takes_own_graph: ClassVar[bool] = False
    lines: ClassVar[int] = 1
    heading: ClassVar[str] = "Your answer"
    start = ""
    places: Sequence[tuple[float, float]] = ()
    graph = Digraph.of([], [])
    budget = 0  # none, and then weights are not drawn
    labels: Sequence[str] = ascii_lowercase

    def __init__(self, seed: str, own: OwnGraph | None = None) -> None:
        dice = Dice(seed)
        if own:
            self.graph, self.labels, self.places = own.graph, own.names, own.places
            self.placeholder = "Click nodes, or type their names"
            self.pose(dice, own)
        while not own and not self.draw(dice):
            pass

    def pose(self, dice: Dice, own: OwnGraph) -> None:
        """Choose a question about `graph`. If there is none, raise InputError, whatever the dice say."""
        raise NotImplementedError

    @abstractmethod
    def draw(self, dice: Dice) -> bool:
        """Make an instance, and return whether to keep it: the obvious wrong method must fail on it."""

    @abstractmethod
    def question(self) -> list[str]:
        """Return the task in one sentence, and then the rules that it needs."""

    @abstractmethod
    def read(self, text: str) -> Answer:
        """Raises InputError if the text is no answer at all, right or wrong."""

    @abstractmethod
    def so_far(self, answer: Answer) -> Frame:
        """Show an answer that is not yet checked, and give nothing away."""

    @abstractmethod
    def mistake(self, answer: Answer) -> Frame | None:
        """Show the first thing that is wrong with the answer, or return None if it is right."""

    @abstractmethod
    def why_right(self, answer: Answer) -> list[Frame]:
        """Show why a right answer is right."""

    @abstractmethod
    def solution(self) -> str:
        """Return one right answer."""

    def printed_solution(self) -> str:
        """Return it as a sheet of solutions states it, with whatever a student may leave out."""
        return self.solution()

    def click(self, text: str, item: int) -> str:
        """Return the answer after a click on an item. By default that picks it, or puts it back."""
        return ", ".join(toggled(self.named(text), self.labels[item]))

    def check(self, text: str) -> bool:
        """Return whether the answer is right. Raises InputError if it cannot be read or is unfinished."""
        return self.mistake(self.read(text)) is None

    def is_right(self, text: str) -> bool:
        try:
            return self.check(text)
        except InputError:
            return False

    def story(self, text: str, checked: bool = False) -> Story:
        """Return the question with an answer on it, or once that is checked, the verdict and its reasons."""
        try:
            answer = self.read(text)
            frames = self._verdict(answer) if checked else [self.so_far(answer)]
        except InputError as error:
            frames = [replace(self.so_far(self.read(self.start)), caption=f"{capitalised(error.message)}.")]
        lines = tuple(ProofLine((line,), heading=not i) for i, line in enumerate(self.question()))
        first = frames[0].picture or self.picture
        shown = (replace(f, proof=lines, picture=None if f.picture == first else f.picture) for f in frames)
        return Story(self.title, first, tuple(shown), self.legend)

    def _verdict(self, answer: Answer) -> list[Frame]:
        if wrong := self.mistake(answer):
            right = self.why_right(self.read(self.solution()))
            return [
                replace(wrong, act="Your answer", caption=f"Not right. {wrong.caption}"),
                *(replace(frame, act="A right answer") for frame in right),
            ]
        steps = [replace(frame, act="Step by step") for frame in self.why_right(answer)]
        verdict = replace(steps[-1], act="Your answer", caption=f"Right. {steps[-1].caption}")
        return [verdict, *steps] if len(steps) > 1 else [verdict]

    @cached_property
    def picture(self) -> Picture:
        items = [
            Item(self.labels[v], str(w) if self.budget else "") for v, w in enumerate(self.graph.weights)
        ]
        for v, (x, y) in enumerate(self.places):
            items[v] = replace(items[v], x=x, y=y)
        return Picture(tuple(items), tuple(self.graph.arcs()))

    def frame(self, caption: str, *layers: Layer, **more: Any) -> Frame:
        """Return a frame with these nodes in these states. Later layers win."""
        states = [State.OPEN.value] * len(self.picture.items)
        for nodes, state in layers:
            for v in nodes:
                states[v] = state.value
        return Frame("Your answer", caption, "".join(states), **more)

    def bar(self, inside: Iterable[int], trying: Iterable[int] = ()) -> Bar:
        used, more = self.graph.weigh(inside), self.graph.weigh(trying)
        amount = f"{used} + {more}" if more else used
        return Bar(f"{amount} of {self.budget}", used / self.budget, more / self.budget)

    def named(self, text: str) -> list[str]:
        """Return the words of a text, with each node's name, which may hold spaces, as it is drawn."""
        known = {label.lower(): label for label in self.labels}
        spaced = sorted((name for name in known if " " in name), key=len, reverse=True)
        word = "|".join([*map(re.escape, spaced), f"[^{SEPARATORS}]+"])
        found = re.findall(f"(?:{word})(?![^{SEPARATORS}])", " ".join(text.lower().split()))
        return [known.get(name, name) for name in found]

    def nodes(self, text: str) -> list[int]:
        """Return the nodes that the text names, each once, in its order."""
        known, names = {label: v for v, label in enumerate(self.labels[: len(self.graph)])}, self.named(text)
        for name in names:
            if name not in known:
                raise InputError(
                    f"there is no node {quoted(name)}; write names as in '{self.written([0, 2])}'"
                )
        return [known[name] for name in dict.fromkeys(names)]

    def written(self, nodes: Iterable[int]) -> str:
        return ", ".join(self.labels[v] for v in nodes)

    def in_braces(self, nodes: Iterable[int]) -> str:
        return f"{{{self.written(sorted(nodes))}}}"

    def names(self, nodes: Iterable[int]) -> str:
        return listed([self.labels[v] for v in sorted(nodes)], len(self.graph)) or "nothing"

    def path(self, starts: Iterable[int], end: int) -> tuple[str, tuple[Arc, ...]]:
        """Return a shortest path from one of `starts` to `end`, as "a → b → c" and as arcs."""
        paths = [[v] for v in sorted(starts)]
        seen = {path[0] for path in paths}
        for path in paths:
            if path[-1] == end:
                return " → ".join(self.labels[v] for v in path), tuple(pairwise(path))
            heads = [head for head in self.graph.succ[path[-1]] if head not in seen]
            seen.update(heads)
            paths += [[*path, head] for head in heads]
        raise ValueError("there is no such path")


def words(text: str) -> list[str]:
    """Return the names or numbers in a text, however they are set apart: "{a, B}" has a and b."""
    return re.findall(f"[^{SEPARATORS}]+", text.lower())


def toggled(names: list[str], name: str) -> list[str]:
    return [other for other in names if other != name] if name in names else [*names, name]


def optimum(graph: Digraph, budget: int) -> list[int]:
    """Try every closed set that fits: each is a union of some nodes' descendants."""
    fitting = {frozenset[int]()}
    for v in range(len(graph)):
        brings = reach(graph.succ, [v])
        fitting |= {larger for nodes in fitting if graph.weigh(larger := nodes.union(brings)) <= budget}
    return max(sorted(map(sorted, fitting)), key=graph.weigh)
