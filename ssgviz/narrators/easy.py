"""The easy classes as stories: binary search in a tournament, an Euler circuit, and sinks of equal weight."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from ssgviz.algorithms import easy
from ssgviz.algorithms.condensation import condense
from ssgviz.algorithms.task import Task
from ssgviz.model import Instance, Result, budget_units, numbered
from ssgviz.model.digraph import Digraph
from ssgviz.model.text import counted
from ssgviz.story import acts, wording
from ssgviz.story.display import Display
from ssgviz.story.story import Frame, Line, Prediction, State, Story

_STEPS_ONE_BY_ONE = 24


def tell(instance: Instance, result: Result) -> Story:
    """Return the story of an instance that `easy.recognise` names."""
    task = Task(numbered(instance).graph, result.problem, budget_units(instance))
    kind = easy.recognise(task)
    if kind is None:
        return acts.tell(instance, result)
    story = {easy.TOURNAMENT: _tournament, easy.EULERIAN: _eulerian, easy.UNIFORM: _uniform}[kind]
    return replace(
        story(instance, task, result), title=f"{wording.title(result.problem)} · {kind}", result=result
    )


def _tournament(instance: Instance, task: Task, result: Result) -> Story:
    condensation = condense(task.graph)
    display, path = Display(instance, condensation), condensation.sinks_first
    noun = "component" if display.groups else "node"
    spine = tuple(display.arcs([upper], [lower])[0] for lower, upper in pairwise(path))
    badges: dict[int, str] = {}
    frames = acts.opening(display, task.problem)[: None if display.groups else 1]

    def show(caption: str, line: str, states: str, used: int = 0, trying: int | None = None) -> None:
        bar = display.bar(used, trying)
        frames.append(Frame("Search", caption, states, bar, line, display.groups, spine, dict(badges)))

    def decided(low: int, high: int) -> str:
        return display.paint(display.blank(), (path[:low], State.IN), (path[high:], State.RULED_OUT))

    def on_step(probe: easy.Probe | easy.Sink) -> None:
        assert isinstance(probe, easy.Probe)
        low, high, middle, weight, fits = probe
        v, name, used = path[middle - 1], display.name(path[middle - 1]), display.graph.weigh(path[:low])
        if high - low > 1:
            middles = {(low + high - 1) // 2, (low + high) // 2} if (high - low) % 2 == 0 else {middle - 1}
            why = f"{name} halves the {high - low} that are undecided."
            right = tuple(display.item_of[path[place]] for place in sorted(middles))
            frames[-1] = replace(
                frames[-1], question=Prediction(f"Which {noun} is weighed next?", right, why)
            )
        badges[display.item_of[v]] = display.text(weight)
        which = (
            f"Of {high - low:,} undecided, {name} is in the middle"
            if high - low > 1
            else f"Only {name} is left"
        )
        states = display.paint(decided(low, high), (path[low:middle], State.ALONG), ([v], State.CHOSEN))
        show(
            f"{which}: with all that it needs, it weighs {display.text(weight)}.",
            "weigh",
            states,
            used,
            weight - used,
        )
        if fits:
            caption = f"{display.text(weight)} fits in {display.budget}, so {name} is in, with all below it."
            show(caption, "fits", decided(middle, high), weight)
        else:
            caption = (
                f"{display.text(weight)} is more than {display.budget}, so {name} is out, with all above it."
            )
            show(caption, "over", decided(low, middle - 1), used)

    caption = (
        f"Any two nodes share an arc, so the {len(path):,} {noun}s lie on one path, "
        "and a closed set is a lower end of it."
    )
    show(
        caption if path[1:] else "One component is left, so the answer is all or nothing.",
        "path",
        display.blank(),
    )
    easy.solve(task, on_step)
    legend = {
        State.FOCUS: "component",
        State.CHOSEN: "middle",
        State.ALONG: "would come too",
        State.IN: "in the set",
        State.RULED_OUT: "ruled out",
        State.OUT: "left out",
    }
    pseudocode = (
        Line("condense", "condense the graph"),
        Line("path", "it is one path: search along it"),
        Line("loop", "while some are undecided:"),
        Line("weigh", "weigh the middle and all below", 1),
        Line("fits", "fits: they are in", 1),
        Line("over", "else it and all above are out", 1),
        Line("answer", "return those that are in"),
    )
    return Story("", display.picture, (*frames, *acts.closing(display, result)), legend, pseudocode)


def _euler_circuit(graph: Digraph) -> list[tuple[int, int]]:
    """Return the arcs of an Euler circuit from node 0, by Hierholzer's method."""
    unused, path, walk = [iter(heads) for heads in graph.succ], [0], []
    while path:
        if (head := next(unused[path[-1]], None)) is None:
            walk.append(path.pop())
        else:
            path.append(head)
    return list(pairwise(reversed(walk)))


def _eulerian(instance: Instance, task: Task, result: Result) -> Story:
    display, graph = Display(instance), task.graph
    circuit = _euler_circuit(graph)
    frames = acts.opening(display, task.problem)[:1]
    degrees = {len(heads) for heads in graph.succ}
    balance = (
        f"{counted(min(degrees), 'arc')} in and {min(degrees)} out"
        if len(degrees) == 1
        else "as many arcs in as out"
    )
    caption = f"The graph is connected and each node has {balance}, so one closed walk takes every arc."
    frames.append(Frame("Circuit", caption, display.blank(), display.bar(0), "circuit"))
    caption = f"Suppose that {display.name(0)} is in the set, and follow the walk from there."
    first = display.paint(display.blank(), ([0], State.CHOSEN))
    frames.append(Frame("Circuit", caption, first, display.bar(0, graph.weights[0]), "follow"))
    met = {0}
    for step, (tail, head) in enumerate(circuit):
        if head in met or len(met) > _STEPS_ONE_BY_ONE:
            continue
        met.add(head)
        caption = (
            f"The walk comes to {display.name(head)} from {display.name(tail)}, "
            f"which needs it: {display.text(graph.weigh(met))} so far."
        )
        states = display.paint(display.blank(), (met, State.ALONG), ([0], State.CHOSEN))
        walked = tuple(circuit[: step + 1][-4 * _STEPS_ONE_BY_ONE :])
        frames.append(
            Frame("Circuit", caption, states, display.bar(0, graph.weigh(met)), "follow", arcs=walked)
        )
    total = sum(graph.weights)
    states = display.paint(display.blank(State.ALONG), ([0], State.CHOSEN))
    caption = (
        f"The walk is back at {display.name(0)} after {counted(len(circuit), 'arc')}: "
        f"any one node brings all {len(graph):,}."
    )
    frames.append(Frame("Circuit", caption, states, display.bar(0, total), "follow", arcs=tuple(circuit)))
    verdict = (
        f"fits in {display.budget}: take all"
        if total <= task.budget
        else f"is more than {display.budget}: take none"
    )
    caption = f"Together they weigh {display.text(total)}, which {verdict}."
    frames.append(Frame("Weigh", caption, states, display.bar(0, total), "weigh"))
    legend = {
        State.CHOSEN: "supposed in",
        State.ALONG: "would come too",
        State.IN: "in the set",
        State.OUT: "left out",
    }
    pseudocode = (
        Line("circuit", "an Euler circuit meets every node"),
        Line("follow", "so any node brings all the others"),
        Line("weigh", "S ← all if they fit, else none"),
        Line("answer", "return S"),
    )
    note = f"The walk is followed to its first {len(met)} nodes only." if len(met) < len(graph) else ""
    return Story("", display.picture, (*frames, *acts.closing(display, result)), legend, pseudocode, note)


def _uniform(instance: Instance, task: Task, result: Result) -> Story:
    display, weights = Display(instance), task.graph.weights
    frames = acts.opening(display, task.problem)[:1]
    if each := max(weights, default=0):
        caption = (
            f"Each node weighs {display.text(each)}{' or nothing' if 0 in weights else ''}, "
            "so only the count matters: "
            f"the budget has room for {task.budget // each:,} of that weight."
        )
        frames.append(Frame("Sinks", caption, display.blank(), display.bar(0), "loop"))
    taken: list[int] = []

    def on_step(sink: easy.Probe | easy.Sink) -> None:
        assert isinstance(sink, easy.Sink)
        if len(taken) < _STEPS_ONE_BY_ONE:
            frames.extend(_sink_frames(display, sink, taken))
        elif not sink.fits:
            frames.extend([_the_rest(display, taken)] if taken[_STEPS_ONE_BY_ONE:] else [])
            frames.extend(_sink_frames(display, sink, taken))
        if sink.fits:
            taken.append(sink.chosen)

    easy.solve(task, on_step)
    if len(taken) == len(weights) > _STEPS_ONE_BY_ONE:
        frames.append(_the_rest(display, taken))
    legend = {
        State.CANDIDATE: "sink",
        State.NEW: "just added",
        State.IN: "in the set",
        State.DROPPED: "too heavy",
        State.OUT: "left out",
    }
    pseudocode = (
        Line("loop", "while a node is outside S:"),
        Line("sinks", "look at the sinks of the rest", 1),
        Line("add", "add one that fits, free ones first", 1),
        Line("stop", "stop if none fits", 1),
        Line("answer", "return S"),
    )
    note = (
        f"Only the first {_STEPS_ONE_BY_ONE} sinks are added one by one."
        if len(taken) > _STEPS_ONE_BY_ONE
        else ""
    )
    return Story("", display.picture, (*frames, *acts.closing(display, result)), legend, pseudocode, note)


def _sink_frames(display: Display, sink: easy.Sink, taken: list[int]) -> list[Frame]:
    weights, used, name = display.graph.weights, display.graph.weigh(taken), display.name(sink.chosen)
    weight, sinks = weights[sink.chosen], sorted(sink.sinks)
    states = display.paint(display.blank(), (taken, State.IN), (sinks, State.CANDIDATE))
    if not sink.fits:
        caption = f"Any sink would add {display.text(weight)}, but {display.little_left(used)} is left: stop."
        return [
            Frame(
                "Sinks",
                caption,
                display.paint(states, (sinks, State.DROPPED)),
                display.bar(used, weight),
                "stop",
            )
        ]
    frames = []
    tied = tuple(v for v in sinks if weights[v] == weight)
    if not taken or len(tied) < len(sinks):
        why = (
            "A free sink costs nothing, and may uncover others."
            if len(tied) < len(sinks)
            else "Any sink will do."
        )
        caption = (
            f"A sink needs nothing outside the set, so it can join alone: here, {display.names(sinks, 3)}."
        )
        question = Prediction("Which sink is added next?", tied, why) if len(tied) < len(sinks) else None
        frames.append(Frame("Sinks", caption, states, display.bar(used), "sinks", question=question))
    caption = f"Sink {name} is free: add it."
    if weight:
        caption = f"Sink {name} adds {display.text(weight)}, which leaves {display.left(used + weight)}."
    added = display.paint(states, ([sink.chosen], State.NEW))
    return [*frames, Frame("Sinks", caption, added, display.bar(used + weight), "add")]


def _the_rest(display: Display, taken: list[int]) -> Frame:
    rest, used = taken[_STEPS_ONE_BY_ONE:], display.graph.weigh(taken)
    states = display.paint(display.blank(), (taken, State.IN), (rest, State.NEW))
    caption = (
        f"Going on in the same way adds {counted(len(rest), 'more sink')}, which leaves {display.left(used)}."
    )
    return Frame("Sinks", caption, states, display.bar(used), "add")
