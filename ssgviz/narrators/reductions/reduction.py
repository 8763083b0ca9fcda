"""The story of a reduction: its source, each target as it is built, the verdicts, and a set mapped across."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ssgviz.model.checker import Verdict
from ssgviz.model.text import capitalised, listed
from ssgviz.narrators.reductions import building
from ssgviz.narrators.reductions.side_by_side import SideBySide
from ssgviz.reductions.chain import Chain
from ssgviz.reductions.faults import Counterexample
from ssgviz.reductions.question import Answer, Question
from ssgviz.reductions.wording import asked, changed
from ssgviz.story.story import Bar, Frame, State, Story

_CROWD = 200  # items; among more, a set is lost unless its own arcs are lit
_BUILDING = {State.FOCUS: "origin", State.NEW: "its gadget"}
_CARRYING = {State.KEY: "the set", State.IN: "its image", State.FAULT: "where it breaks"}


def tell(subject: str | Chain | SideBySide, answers: Sequence[Answer] | None = None) -> Story:
    """Return the story of a chain, or of a built-in reduction on its example. A fault is the last frame.

    Without `answers`, each side is solved here. With an empty list, the story ends before the verdicts.

    >>> tell("subset-sum-to-star").frames[2].caption
    'Item a becomes a node of weight w = 3, with an arc to root.'
    """
    chain = Chain.example(subject) if isinstance(subject, str) else subject
    sides = chain if isinstance(chain, SideBySide) else SideBySide(chain)
    source = sides.chain.sides[0]
    opening = f"{source.definition.title} asks: {asked(source)}"
    first = sides.small_sides() if sides.crowded else sides
    frames = [Frame("Source", opening, first.paint(1), legend={State.OPEN: source.shape.noun})]
    frames += (frame for side in range(1, len(first.item)) for frame in building.frames(first, side))
    frames = [_drawn_on(first, sides, frame) for frame in frames]
    frames += (f for side in range(len(first.item), len(sides.item)) for f in building.frames(sides, side))
    if answers := sides.chain.decide() if answers is None else answers:
        frames += _verdict_frames(sides, answers)
    return _story(sides, frames)


def picked(sides: SideBySide, side: int, chosen: Sequence[str]) -> tuple[Story, SideBySide]:
    """Return a story of one frame: a set on one side, mapped to the others and checked on each.

    With it come the sides as its picture shows them.
    """
    question = sides.chain.sides[side]
    if chosen or question.shape.lit_by(question, set()):  # with no true variable, some literals are true
        frame, shown = _carried_on(sides, "Pick", side, tuple(chosen), "", _CARRYING)
        return _story(shown, [frame]), shown
    shown = sides.small_sides() if sides.crowded else sides
    states, bar = shown.paint(len(sides.chain.sides)), _bar(sides, {len(sides.chain.links): ()})
    caption = "Nothing is picked yet. A set on any side is mapped across, and checked on each."
    frame = Frame("Pick", caption, states, bar, folded=shown.folded(states), legend=_CARRYING)
    return _story(shown, [frame]), shown


def closing_set(
    answers: Sequence[Answer], fault: tuple[int, Counterexample] | None
) -> tuple[int, tuple[str, ...]]:
    """Return the side and the set that a story ends on."""
    return _witness(*fault) if fault else (0, answers[0].solution)


def _witness(link: int, failure: Counterexample) -> tuple[int, tuple[str, ...]]:
    in_target = failure.fault in ("false yes", "map back")
    return (link + 1, failure.nodes) if in_target else (link, failure.vertices)


def _story(sides: SideBySide, frames: list[Frame]) -> Story:
    title = " → ".join(side.definition.title for side in sides.chain.sides)
    title += changed([change for link in sides.chain.links for change in link.reduction.changes])
    return Story(title, sides.picture, tuple(frames), _BUILDING, foldable=True, tip=sides.tip)


def _verdict_frames(sides: SideBySide, answers: Sequence[Answer]) -> Iterator[Frame]:
    chain, last = sides.chain, len(sides.chain.links)
    said = [
        f"{side.definition.title} {_says(answer)}" for side, answer in zip(chain.sides, answers, strict=True)
    ]
    kinds = {answer.says for answer in answers}
    undecided = "a problem's code failed" if any(answer.error for answer in answers) else "time ran out"
    ending = "they disagree" if {"yes", "no"} <= kinds else undecided if "unknown" in kinds else "they agree"
    found = {side: answer.solution for side, answer in enumerate(answers) if answer.says == "yes"}
    shown = (
        sides.excerpt({side: found.get(side) or sides.sample(side) for side in range(last + 1)})
        if sides.crowded
        else sides
    )
    states = shown.paint(
        last + 1, *(layer for side in found for layer in shown.layers(side, found[side], State.IN))
    )
    caption = f"Solved independently, {listed(said, len(said))}: {ending}."
    legend = {State.IN: "a solution, found on that side alone"}
    bar, folded = _bar(sides, found), shown.folded(states)
    yield _drawn_on(
        shown, sides, Frame("Verdicts", caption, states, bar, folded=folded, legend=legend, whole=True)
    )
    if fault := chain.fault(answers):
        yield _fault_frame(sides, *fault)
    elif kinds == {"yes"} and last:
        if chain.links[-1].reduction.back:
            yield _carried(sides, "Maps", last, found[last], "Mapped back: ")
        if chain.links[0].reduction.forward:
            yield _carried(sides, "Maps", 0, found[0], "Mapped forward: ")


def _says(answer: Answer) -> str:
    if answer.says == "unknown":
        return "is unknown"
    return f"says {answer.says}" + ("" if answer.optimum is None else f" (optimum {answer.optimum})")


def _fault_frame(sides: SideBySide, link: int, failure: Counterexample) -> Frame:
    act, questions = "Counterexample", sides.chain.sides
    if failure.fault in ("promise", "error"):
        states = sides.paint(len(questions), (link + 1, failure.nodes, State.FAULT))
        broken = (building.broken(questions[link + 1], p) for p in sides.chain.promises(link) if p.breakers)
        caption = next(broken) if failure.fault == "promise" else failure.reason
        return Frame(act, caption, states, legend={State.FAULT: "at fault"})
    side, chosen = _witness(link, failure)
    source, target = (side.definition.title for side in questions[link : link + 2])
    if len(questions) == 2:
        source, target = "the source", "the target"
    lead = {
        "false yes": f"{source} has no {questions[link].sought}, yet in {target}, ",
        "false no": f"{target} has no {questions[link + 1].sought}, yet in {source}, ",
    }.get(failure.fault, f"The {failure.fault} is wrong: ")
    what = "the cheating solution" if failure.fault == "false yes" else "a solution"
    return _carried(sides, act, side, chosen, lead, {**_CARRYING, State.KEY: what})


def _carried(
    sides: SideBySide,
    act: str,
    side: int,
    chosen: tuple[str, ...],
    lead: str = "",
    legend: Mapping[State, str] = _CARRYING,
) -> Frame:
    frame, shown = _carried_on(sides, act, side, chosen, lead, legend)
    return _drawn_on(shown, sides, frame)


def _drawn_on(shown: SideBySide, whole: SideBySide, frame: Frame) -> Frame:
    return frame if shown is whole or frame.picture else replace(frame, picture=shown.picture)


def _carried_on(
    sides: SideBySide, act: str, side: int, chosen: tuple[str, ...], lead: str, legend: Mapping[State, str]
) -> tuple[Frame, SideBySide]:
    """Return the frame of a set with its images, and the sides it is drawn on: an excerpt, if need be."""
    questions = sides.chain.sides
    images, verdicts, obstacles = carried = sides.chain.judge(side, chosen)
    if sides.crowded:
        sides = sides.excerpt({at: (*verdict.nodes, *images[at]) for at, verdict in verdicts.items()})
    layers = [
        layer
        for at in images
        for layer in sides.layers(at, images[at], State.KEY if at == side else State.IN)
    ]
    layers += ((at, verdict.nodes, State.FAULT) for at, verdict in verdicts.items())
    arcs: tuple[tuple[int, int], ...] = ()
    for at, verdict in verdicts.items():
        inside = set(images[at] if len(sides.picture.items) > _CROWD else ())
        arcs += sides.links(at, verdict.arcs or filter(inside.issuperset, questions[at].edges))
    legend = {**legend, **dict(zip((State.KEY, State.IN), questions[side].shape.legend, strict=False))}
    findings = [*_findings(questions, side, chosen, verdicts), *map(str, obstacles)]
    caption = (
        f"The code fails: {carried.error}." if carried.error else capitalised(lead + "; ".join(findings))
    )
    states = sides.paint(len(questions), *layers)
    frame = Frame(act, caption, states, _bar(sides, images), "", sides.folded(states), arcs, legend=legend)
    if len(sides.picture.items) <= _CROWD:
        return replace(frame, whole=True), sides
    return replace(frame, about=tuple(sides.item[side][v] for v in chosen)), sides


def _findings(
    questions: Sequence[Question], side: int, chosen: tuple[str, ...], verdicts: Mapping[int, Verdict]
) -> Iterator[str]:
    """Yield what is true of a set and of each image. In a long chain, only two get their arithmetic."""
    others = [at for at in verdicts if at != side]
    telling = next((at for at in others if not verdicts[at]), others[-1]) if others else side
    told = [at for at in verdicts if len(questions) <= 3 or at in (side, telling)]
    for at in told:
        image = "its image" + (f" in {questions[at].definition.title}" if len(questions) > 2 else "")
        subject = building.named(questions[at], chosen) if at == side else image
        yield f"{subject} {verdicts[at].reason} {'✓' if verdicts[at] else '✗'}"
    for passes, words in ((True, "it solves {} ✓"), (False, "it fails {} ✗")):
        if titles := [
            questions[at].definition.title for at in others if at not in told and bool(verdicts[at]) == passes
        ]:
            yield words.format(listed(titles, len(titles)))


def _bar(sides: SideBySide, sets: Mapping[int, tuple[str, ...]]) -> Bar | None:
    """Return the budget bar of the last target, if it has a budget and a set."""
    last, target = len(sides.chain.links), sides.chain.sides[-1]
    if last not in sets or "B" not in target.numbers:
        return None
    weight = sum(target.weights[v] for v in sets[last])
    return Bar(f"{weight} of {target.budget}", min(weight, 1000 * target.budget) / target.budget)
