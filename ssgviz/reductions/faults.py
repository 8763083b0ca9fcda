"""What can be wrong with one construction: its answer, its maps, its promises or its code."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from ssgviz.model.errors import InputError
from ssgviz.model.text import shortened
from ssgviz.model.user_code import CodeError
from ssgviz.reductions.question import Answer, Question
from ssgviz.reductions.reduction import Construction
from ssgviz.reductions.user_code import out_of_reach
from ssgviz.reductions.wording import braced

Fault = Literal["false yes", "false no", "map forward", "map back", "promise", "error"]

# A map may be right on the solver's solution only by luck, so sides this small have others tried too.
_ENUMERATED_VERTICES = 6
_ENUMERATED_SOLUTIONS = 8


@dataclass(frozen=True)
class Counterexample:
    """A source on which a reduction fails.

    `fault` is "false yes" (the target says yes and the source no), "false no", "map forward",
    "map back", "promise" or "error". `vertices` of the source and `nodes` of the target show it.
    """

    source: Question
    fault: Fault
    reason: str
    vertices: tuple[str, ...] = ()
    nodes: tuple[str, ...] = ()

    @property
    def is_wrong_answer(self) -> bool:
        return self.fault in ("false yes", "false no")


def first_fault(construction: Construction, ours: Answer, theirs: Answer) -> Counterexample | None:
    """Return the gravest thing that is wrong with a construction whose sides have these answers."""
    try:
        return next(_faults(construction, ours, theirs), None)
    except InputError as error:
        return failure_of(construction.source, error)


def failure_of(source: Question, error: InputError) -> Counterexample | None:
    """Return an error as a counterexample, unless it says only that the source is too large."""
    if out_of_reach(error, source):
        return None
    text = error.with_code if isinstance(error, CodeError) else str(error)
    return Counterexample(source, "error", f"The reduction fails: {text}.")


def _faults(construction: Construction, ours: Answer, theirs: Answer) -> Iterator[Counterexample]:
    source, target, reduction = construction.source, construction.target, construction.reduction
    if ours.error:
        yield Counterexample(source, "error", f"{source.definition.title} fails on the source: {ours.error}.")
    if theirs.error:
        where = f"the target ({shortened(str(target), 300)})"
        yield Counterexample(source, "error", f"{target.definition.title} fails on {where}: {theirs.error}.")
    if (ours.says, theirs.says) == ("no", "yes"):
        nodes = theirs.solution
        _confirm_no(source, construction.back, nodes)
        why = f"The source has no {source.sought}, yet the target's {_told(target, nodes)}."
        yield Counterexample(source, "false yes", why, nodes=nodes)
    if (ours.says, theirs.says) == ("yes", "no"):
        _confirm_no(target, construction.forward, ours.solution)
        why = f"The source's {_told(source, ours.solution)}, yet the target has no {target.sought}."
        yield Counterexample(source, "false no", why, ours.solution)
    images = []
    for vertices in _solutions(source, ours) if reduction.forward else ():
        images.append(nodes := construction.forward(vertices))
        if not target.definition.check(target, nodes):
            why = (
                f"The map forward is wrong: {_told(source, vertices)}, but its image {_told(target, nodes)}."
            )
            yield Counterexample(source, "map forward", why, vertices, nodes)
    for nodes in dict.fromkeys([*_solutions(target, theirs), *images]) if reduction.back else ():
        if not source.definition.check(source, vertices := construction.back(nodes)):
            why = f"The map back is wrong: {_told(target, nodes)}, but its image {_told(source, vertices)}."
            yield Counterexample(source, "map back", why, vertices, nodes)
    for promise in construction.promises:
        if promise.breakers:
            why = f"The promise “{promise.text}” is broken by {braced(target, promise.breakers)}."
            yield Counterexample(source, "promise", why, nodes=promise.breakers)


def _confirm_no(
    side: Question, across: Callable[[tuple[str, ...]], tuple[str, ...]], solution: tuple[str, ...]
) -> None:
    """If the other side's solution maps to one here, this side's solver is wrong, and not the reduction."""
    try:
        image = across(solution)
    except InputError:  # there is no map, or it fails; the wrong answer says more
        return
    side.definition.confirm_no(side, image)


def _solutions(question: Question, answer: Answer) -> list[tuple[str, ...]]:
    if answer.says != "yes":
        return []
    if len(question.vertices) > _ENUMERATED_VERTICES:
        return [answer.solution]
    return list(islice(question.definition.solutions(question), _ENUMERATED_SOLUTIONS))


def _told(question: Question, chosen: tuple[str, ...]) -> str:
    return f"{braced(question, chosen)} {question.definition.check(question, chosen).reason}"
