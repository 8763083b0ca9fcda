"""From a scene of the Reductions view to its sides, their answers and their story."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from ssgviz.model.errors import InputError
from ssgviz.model.user_code import Code
from ssgviz.narrators.reductions import reduction
from ssgviz.narrators.reductions.side_by_side import SideBySide
from ssgviz.reductions.chain import Chain
from ssgviz.reductions.experiment import Experiment
from ssgviz.reductions.faults import Counterexample
from ssgviz.reductions.loading import ReductionFile
from ssgviz.reductions.question import Answer, Question
from ssgviz.session import documents
from ssgviz.session.jobs import Job, Jobs
from ssgviz.session.scenes import Scene
from ssgviz.session.wording import sentence
from ssgviz.story.story import LAST_STEP, Place, Story

_SECONDS_TO_SOLVE = 90


@dataclass(frozen=True, eq=False)
class Built:
    """`trouble` says why the chain has no link, or why `sides` could not be drawn."""

    key: str
    chain: Chain
    sides: SideBySide | None
    trouble: str


@dataclass(frozen=True, eq=False)
class Solved:
    answers: Sequence[Answer]
    fault: tuple[int, Counterexample] | None


@lru_cache(maxsize=8)
def file_at(source: Path | Code | None) -> ReductionFile | None:
    return ReductionFile(source) if source else None


def experiment_of(scene: Scene) -> Experiment:
    return Experiment.from_document(scene.settings.get("experiment"))


def tell(scene: Scene, jobs: Jobs) -> Story:
    """The story opens finished, so that a change or a counterexample shows at once."""
    built, experiment = built_for(scene, jobs), experiment_of(scene)
    sides = built.sides
    if sides is None:
        raise InputError(built.trouble)
    if experiment.picked is not None and sides.chain.links:
        return picked_for(experiment, built, jobs)[0]
    solved = solved_for(scene, built, jobs) if sides.chain.links else None
    answers = solved.answers if solved else ()

    def story() -> Story:
        told = reduction.tell(sides, answers)
        return replace(told, note=built.trouble or sides.chain.cut or told.note)

    found = {"answers": list(map(_saved, sides.chain.sides, answers))} if solved else {}
    return replace(jobs.remembered("reduction", (built, solved), story), found=found, place=Place(LAST_STEP))


def picked_for(experiment: Experiment, built: Built, jobs: Jobs) -> tuple[Story, SideBySide]:
    """Return the story of the picked set, and the sides as it draws them."""
    assert built.sides
    picked = experiment.picked_in(built.chain)
    return jobs.remembered("pick", (built, picked), partial(reduction.picked, built.sides, *picked))


def built_for(scene: Scene, jobs: Jobs) -> Built:
    """A source that the reduction refuses or fails on is drawn alone."""
    experiment, file = replace(experiment_of(scene), picked=None), file_at(scene.code)
    key = documents.digest(experiment.to_document(), file.version if file and experiment.uses_file else None)

    def build() -> Built:
        reductions, source, trouble = [experiment.reduction(file)], experiment.question(file), ""
        try:
            chain = Chain(reductions, source)
        except InputError as error:
            chain, trouble = Chain([], source), sentence(error)
        try:
            return Built(key, chain, SideBySide(chain), trouble)
        except InputError as error:
            return Built(key, chain, None, trouble or sentence(error))

    return jobs.remembered("built", key, build)


def solved_for(scene: Scene, built: Built, jobs: Jobs) -> Solved | None:
    """Return each side's answer, or None while they are worked out."""
    chain, saved = built.chain, scene.found.get("answers")

    def work(job: Job[Solved]) -> Solved:
        kept = (
            saved if isinstance(saved, list) and len(saved) == len(chain.sides) else [None] * len(chain.sides)
        )
        job.stopped = job.stopped or "unknown" in kept  # which offers to run it again
        answers = list(_answers(chain, kept, job))
        return Solved(answers, chain.fault(answers))

    key = (built.key, documents.digest(saved))
    return jobs.run(
        "sides", key, work, "Solving each side", seconds=_SECONDS_TO_SOLVE, patience=1, lasting=True
    ).value


def _answers(chain: Chain, saved: list[Any], job: Job[Solved]) -> Iterator[Answer]:
    for number, (side, kept) in enumerate(zip(chain.sides, saved, strict=True)):
        stop = job.stop.silent().within(job.stop.seconds_left / (len(saved) - number))
        yield (
            Answer("unknown")
            if kept == "unknown"
            else _with_saved(side, side.definition.decide(side, stop), kept)
        )


def _saved(side: Question, answer: Answer) -> object:
    """A solver may find another solution next time, so a scene carries the one that was on screen."""
    if answer.says != "yes":
        return "no" if answer.error else answer.says
    members = set(answer.solution)
    return [number for number, v in enumerate(side.vertices) if v in members]


def _with_saved(side: Question, answer: Answer, saved: object) -> Answer:
    """A link can be forged, so its solution is shown only if it passes the verifier."""
    if not isinstance(saved, list) or answer.says != "yes":
        return answer
    numbers = {number for number in saved if isinstance(number, int)}
    solution = tuple(v for number, v in enumerate(side.vertices) if number in numbers)
    return replace(answer, solution=solution) if side.definition.check(side, solution) else answer
