"""The frames that every run opens and closes with: the problem, the condensation and the answer."""

from __future__ import annotations

from ssgviz.model import Instance, Problem, Result, numbered
from ssgviz.model.text import counted, listed
from ssgviz.model.units import written
from ssgviz.story import introduction, wording
from ssgviz.story.display import Display
from ssgviz.story.story import Frame, State, Story

_COMPONENTS_ONE_BY_ONE = 6


def opening(display: Display, problem: Problem, objective: str = "weight") -> list[Frame]:
    """Return the problem in words, then the condensation or the reason why there is none."""
    blank, bar = display.blank(), display.bar(0)
    task = (
        f"Find the {wording.goal(problem, objective)} {'within' if problem.maximal else 'in'} "
        f"a budget of {display.budget}"
    )
    introduced = introduction.problem_frames(display, problem) if objective == "weight" else []
    frames = introduced or [Frame("Start", f"{task}, where {wording.rule(problem)}.", blank, bar)]
    if not display.groups:
        why = (
            "There is no cycle, so each node is a component of its own and nothing needs condensing."
            if problem.strong
            else "Nothing is condensed: under the weak rule, one node of a cycle need not force the others."
        )
        return [*frames, Frame("Condense", why, blank, bar, "condense")]

    cycles = [v for v, members in enumerate(display.members) if len(members) > 1]
    batches = [[v] for v in cycles[:_COMPONENTS_ONE_BY_ONE]] + [cycles[_COMPONENTS_ONE_BY_ONE:]]
    folded: tuple[int, ...] = ()
    for batch in filter(None, batches):
        found, merged = _component_captions(display, batch)
        states = display.paint(blank, (batch, State.FOCUS))
        inner = tuple(arc for v in batch for arc in display.arcs([v], [v]))
        frames.append(Frame("Condense", found, states, bar, "condense", folded, inner))
        folded += tuple(display.item_of[v] for v in batch)
        frames.append(Frame("Condense", merged, states, bar, "condense", folded))
    return frames


def _component_captions(display: Display, batch: list[int]) -> tuple[str, str]:
    if len(batch) > 1:
        return (
            f"In {len(batch):,} more components, too, the members all reach one another.",
            "Each becomes one node with the summed weight, which "
            f"leaves {counted(len(display.graph), 'node')}.",
        )
    members = [display.instance.nodes[member] for member in display.members[batch[0]]]
    total = display.text(display.graph.weights[batch[0]])
    terms = " + ".join(written(node.weight, display.instance.unit) for node in members)
    return (
        f"{listed([display.picture.names[v] for v in display.members[batch[0]]])} reach one another: "
        "taking one means taking all.",
        f"So these {len(members)} become one node, "
        f"of weight {f'{terms} = ' if len(terms) < 50 else ''}{total}.",
    )


def closing(display: Display, result: Result) -> list[Frame]:
    """Return the answer, and then its expansion to the user's nodes if any were condensed."""
    inside = set(numbered(display.instance).numbers(result.nodes))
    taken = [v for v, members in enumerate(display.members) if members[0] in inside]
    states = display.paint(display.blank(State.OUT), (taken, State.IN))
    bar = display.segmented_bar([[v] for v in taken])
    if display.graph.weigh(taken) != (units := numbered(display.instance).units(result.weight)):
        bar = display.bar(units)  # done nodes are in the set, but use none of the budget
    worth = f"{wording.totals(result)}: {wording.standing(result)}"
    if not taken:
        caption = f"The answer is the empty set, which {worth}."
    elif display.groups:
        caption = f"Expanded again, the answer has {counted(len(inside), 'node')} and {worth}."
    else:
        named = display.names(taken, 6)
        caption = f"The answer, {named if len(named) < 50 else counted(len(taken), 'node')}, {worth}."
    last = Frame("Answer", caption, states, bar, "answer")
    if not (display.groups and taken):
        return [last]
    weight = written(result.weight, result.unit)
    best = f"The best set found has {counted(len(taken), 'component')} and weighs {weight}."
    return [Frame("Answer", best, states, bar, "answer", display.groups), last]


def tell(instance: Instance, result: Result) -> Story:
    """Return the story of a method whose steps are not drawn: the problem, the method and the answer."""
    display = Display(instance)
    how = Frame("Solve", result.reason, display.blank(), display.bar(0))
    frames = (opening(display, result.problem, result.objective)[0], how, *closing(display, result))
    legend = {State.IN: "in the answer", State.OUT: "left out"}
    return Story(
        wording.title(result.problem, result.objective), display.picture, frames, legend, result=result
    )
