"""A source with the targets that one or more reductions build from it, each solved on its own."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ssgviz.algorithms.task import NEVER, Stop
from ssgviz.model.checker import Verdict
from ssgviz.model.errors import InputError
from ssgviz.model.user_code import CodeError
from ssgviz.model.watchdog import Overrun
from ssgviz.reductions.faults import Counterexample, first_fault
from ssgviz.reductions.loading import load
from ssgviz.reductions.promises import Promise
from ssgviz.reductions.question import Answer, Question
from ssgviz.reductions.reduction import Construction, Reduction
from ssgviz.reductions.user_code import UnmetConditionError


class Carried(NamedTuple):
    """A set's image and verdict on each side that has one, and why the others have none."""

    images: dict[int, tuple[str, ...]]
    verdicts: dict[int, Verdict]
    obstacles: list[InputError]

    @property
    def error(self) -> str:
        """The first fault in a user's code, with its line."""
        return next((error.with_code for error in self.obstacles if isinstance(error, CodeError)), "")


class Chain:
    """`links[i]` leads from `sides[i]` to `sides[i + 1]`.

    It ends early at a side that fails the next reduction's conditions. `cut` then says so, and `unmet`
    is that condition.
    """

    def __init__(self, reductions: Sequence[Reduction], source: Question) -> None:
        self.links: list[Construction] = []
        self.sides = [source]
        self.cut = self.unmet = ""
        for step in (step for reduction in reductions for step in reduction.steps):
            try:
                self.links.append(step.apply(self.sides[-1]))
            except UnmetConditionError as unmet:
                if not self.links:
                    raise
                self.cut, self.unmet = f"The chain ends before {step.title}: {unmet}.", unmet.condition
                break
            self.sides.append(self.links[-1].target)

    @classmethod
    def example(cls, name: str, size: int | None = None) -> Chain:
        """Return a built-in reduction, or a chain "A+B", on its example, perhaps with another k, p or q."""
        reduction = load(name)
        source = reduction.start.example(example_for(reduction)[0])
        if size is not None and reduction.start.goal:
            source = replace(source, **{reduction.start.goal: size})  # type: ignore[arg-type]
        return cls([reduction], source)

    def decide(self, stop: Stop = NEVER) -> list[Answer]:
        """Solve each side on its own, with an even share of the time that is left."""
        waiting = range(len(self.sides), 0, -1)
        return [
            side.definition.decide(side, stop.within(stop.seconds_left / n))
            for side, n in zip(self.sides, waiting, strict=True)
        ]

    def fault(self, answers: Sequence[Answer]) -> tuple[int, Counterexample] | None:
        """Return the first link that is at fault, and how."""
        found = (first_fault(link, answers[i], answers[i + 1]) for i, link in enumerate(self.links))
        return next(((i, failure) for i, failure in enumerate(found) if failure), None)

    def promises(self, link: int) -> tuple[Promise, ...]:
        """Return a link's checked promises; none if checking them raises, which `fault` reports."""
        try:
            return self.links[link].promises
        except InputError:
            return ()

    def carry(self, side: int, chosen: Iterable[str]) -> tuple[dict[int, tuple[str, ...]], list[InputError]]:
        """Return a set's image on each side that the maps reach, and why they reach no further."""
        images, obstacles = {side: self.sides[side].ordered(chosen)}, []
        for step, end in ((1, len(self.links)), (-1, 0)):
            try:
                for at in range(side, end, step):
                    across = self.links[at].forward if step > 0 else self.links[at - 1].back
                    images[at + step] = across(images[at])
            except InputError as error:
                obstacles.append(error)
        return images, obstacles

    def judge(self, side: int, chosen: Iterable[str]) -> Carried:
        """Map a set to every side, and check it on each."""
        (images, obstacles), verdicts = self.carry(side, chosen), {}
        for at, nodes in images.items():
            try:
                verdicts[at] = self.sides[at].definition.check(self.sides[at], nodes)
            except InputError as error:
                obstacles.append(error)
        return Carried(images, verdicts, obstacles)


def example_for(reduction: Reduction) -> tuple[str, Construction | None]:
    """Return the name of the first example that a reduction accepts, and what it builds there."""
    names = reduction.start.examples
    for name in names:
        try:
            return name, reduction.apply(reduction.start.example(name))
        except InputError as error:
            if isinstance(error.__cause__, Overrun):  # the others would take as long
                break
    return names[0], None
