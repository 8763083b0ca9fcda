"""The Board builds a page of Learn: `write` adds a line of the argument, and `show` adds a step."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TypeAlias

from ssgviz.algorithms.methods import solve
from ssgviz.model import Instance, Node, Problem, budget_of, numbered
from ssgviz.model.errors import InputError
from ssgviz.story.display import Display
from ssgviz.story.maths.claims import Number, worked
from ssgviz.story.maths.notation import prose
from ssgviz.story.story import Frame, Heading, Picture, ProofLine, State, Story

Layer: TypeAlias = tuple[Iterable[int], State]
Labelled: TypeAlias = Sequence[tuple[Number, str]]  # weights in the user's scale, each with its label

_SECONDS_FOR_OPTIMUM = 3


def instance_of(
    weights: Mapping[str, int], arcs: str, budget: int, places: Sequence[tuple[float, float]] = ()
) -> Instance:
    """Return an instance whose arcs are written "a>b b>c"."""
    spots: Sequence[tuple[float | None, float | None]] = places or [(None, None)] * len(weights)
    nodes = (Node(name, weight, None, *at) for (name, weight), at in zip(weights.items(), spots, strict=True))
    ends = (arc.split(">") for arc in arcs.split())
    return Instance(tuple(nodes), tuple((tail, head) for tail, head in ends), budget)


def optimum(display: Display, problem: Problem) -> list[int]:
    """Return the nodes of a proven optimum."""
    result = solve(display.instance, problem, time_limit=_SECONDS_FOR_OPTIMUM)
    if not result.optimal:
        raise InputError(
            f"this page needs your graph's optimum, which was not proven in {_SECONDS_FOR_OPTIMUM} seconds"
        )
    inside = set(numbered(display.instance).numbers(result.nodes))
    return [v for v, members in enumerate(display.members) if members[0] in inside]


class Board:
    """A page in the making. It opens with the result's statement as its first line.

    `values` has the numbers of the symbols that claims use. `act`, `legend`, `folded` and `marks` hold for
    each step until they are changed.
    """

    def __init__(self, display: Display, statement: str, legend: Mapping[State, str] | None = None) -> None:
        self.act = "Claim"
        self.legend = {State.IN: "in the set", **(legend or {})}
        self.values: dict[str, Number] = {}
        self._frames: list[Frame] = []
        self._first = display.picture
        self._lines = [(ProofLine(prose(statement), heading=True), display.picture)]
        self.turn_to(display)

    def turn_to(self, display: Display) -> None:
        """Go on with another graph, whose budget is now B."""
        self.display = display
        self.folded: tuple[int, ...] = ()
        self.marks: Labelled = ()
        if display.instance.budget is not None:
            self.values["B"] = display.instance.budget

    def weigh(self, nodes: Iterable[int]) -> Fraction:
        """Return the nodes' weight in the user's scale."""
        return Fraction(numbered(self.display.instance).amount(self.display.graph.weigh(nodes)))

    def text(self, nodes: Iterable[int]) -> str:
        """Return the nodes' weight for a caption."""
        return self.display.text(self.display.graph.weigh(nodes))

    def write(self, words: str, claim: str = "", nodes: Iterable[int] = (), heading: bool = False) -> None:
        """Add a line that lights these nodes. Formulas in `words` stand between dollar signs."""
        symbols, numbers = worked(claim, self.values) if claim else (None, None)
        display = self.display
        items = tuple(dict.fromkeys(i for v in nodes for i in (display.item_of[v], *display.members[v])))
        line = ProofLine(
            prose(words), symbols, numbers if numbers and numbers.parts else None, items, heading
        )
        self._lines.append((line, display.picture))

    def erase(self, keep: int = 1) -> None:
        """Make room: keep only the first so many lines."""
        del self._lines[keep:]

    def show(
        self,
        caption: str,
        inside: Collection[int] = (),
        *layers: Layer,
        trying: Iterable[int] | None = None,
        arcs: tuple[tuple[int, int], ...] = (),
        badges: Mapping[int, str] | None = None,
        parts: Labelled = (),
        outlines: Iterable[tuple[str, Iterable[int]]] = (),
        whole: bool = False,
    ) -> None:
        """Add a step with the set `inside` on the budget bar, and perhaps some nodes under test beside it."""
        display, bar = self.display, None
        if display.instance.budget is not None:
            bar = display.bar(
                display.graph.weigh(inside), None if trying is None else display.graph.weigh(trying)
            )
            if parts and not inside:
                bar = replace(bar, text=display.budget)
            bar = replace(bar, marks=self._shares(self.marks), parts=self._shares(parts))
        frame = Frame(
            self.act,
            caption,
            display.paint(display.blank(), (inside, State.IN), *layers),
            bar,
            folded=self.folded,
            arcs=arcs,
            badges={display.item_of[v]: text for v, text in (badges or {}).items()},
            legend=dict(self.legend),
            outlines=tuple(Heading(text, tuple(nodes)) for text, nodes in outlines),
            whole=whole,
        )
        self._add(frame, display.picture)

    def play(self, run: Story, act: str = "Run", start: int = 1) -> None:
        """Add the steps of a run, from `start` on, with the lines so far beside them."""
        for frame in run.frames[start:]:
            self._add(replace(frame, act=act, legend=frame.legend or run.legend), run.picture)

    def story(self, note: str = "") -> Story:
        return Story("", self._first, tuple(self._frames), note=note)

    def _add(self, frame: Frame, picture: Picture) -> None:
        # A line's items are those of the picture that it was written beside.
        proof = tuple(line if own == picture else replace(line, items=()) for line, own in self._lines)
        self._frames.append(replace(frame, proof=proof, picture=None if picture == self._first else picture))

    def _shares(self, weights: Labelled) -> tuple[tuple[float, str], ...]:
        budget = Fraction(budget_of(self.display.instance))
        return tuple((float(min(Fraction(weight) / budget, Fraction(2))), label) for weight, label in weights)
