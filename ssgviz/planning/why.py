"""The plan on the graph, and why a node is in or out of it: the trade that it would take to change that."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from ssgviz.algorithms import methods
from ssgviz.algorithms.closure import forced
from ssgviz.algorithms.methods import Options
from ssgviz.algorithms.task import Stop
from ssgviz.algorithms.trades import Trade, trade
from ssgviz.model import Instance, Result, numbered
from ssgviz.model.result import written_score
from ssgviz.model.text import counted, listed
from ssgviz.model.units import written
from ssgviz.planning.plan import Plan
from ssgviz.story import wording
from ssgviz.story.display import Display
from ssgviz.story.story import Bar, Frame, State, Story

_MOST_NEEDS_NAMED = 3
_MARKED = {State.KEY: "pinned or done", State.RULED_OUT: "banned"}


def tell(instance: Instance, options: Options, answer: Result) -> Story:
    """Return the answer with its marks, in one frame."""
    plan = Plan(instance, options, answer)
    display, title = plan.display, wording.title(answer.problem, answer.objective)
    size = counted(len(plan.inside), "node")
    caption = f"The plan, of {size}, {wording.totals(answer)}: {wording.standing(answer)}."
    marks = (plan.task.pinned, State.KEY), (plan.banned, State.RULED_OUT)
    states = display.paint(display.blank(), (plan.inside, State.IN), *marks)
    frame = Frame(
        "Answer", caption, states, _bar(plan, plan.inside), about=tuple(plan.best_first(plan.inside))
    )
    picture = replace(display.picture, done=tuple(sorted(plan.done)))
    return Story(title, picture, (frame,), {State.IN: "in the plan", **_MARKED}, result=answer)


def tell_conflict(instance: Instance, options: Options, message: str, blamed: tuple[str, ...]) -> Story:
    display, task = Display(instance), methods.task_of(instance, options)
    nodes = numbered(instance).numbers(blamed)
    brought = forced(task.graph, options.problem.strong, [v for v in nodes if v in task.pinned])
    marks = (task.pinned, State.KEY), (task.banned, State.RULED_OUT)
    states = display.paint(display.blank(), (brought, State.ALONG), *marks, (nodes, State.FAULT))
    legend = {State.FAULT: "in conflict", State.ALONG: "forced", **_MARKED}
    bar, arcs = display.bar(0, task.graph.weigh(brought)), display.arcs(brought, brought)
    frame = Frame("Conflict", f"No answer: {message}.", states, bar, arcs=arcs, about=(*nodes, *brought))
    title = wording.title(options.problem, methods.objective_of(instance, options).name)
    return Story(title, display.picture, (frame,), legend)


def aside(
    instance: Instance, story: Story, item: int, stop: Stop, options: Options | None = None
) -> tuple[Frame, ...]:
    """Return `explain`'s frames for an item of a run's story, to be drawn on that story's picture.

    `options` are those of the run, if it followed pins, bans or done nodes.
    """
    assert story.result
    options = options or Options(story.result.problem, by_weight=story.result.objective == "weight")
    node = (*story.picture.items[item].members, item)[0]
    frames = explain(Plan(instance, options, story.result), node, stop)
    return tuple(
        replace(frame, states=frame.states.ljust(len(story.picture.items), State.OPEN)) for frame in frames
    )


def explain(plan: Plan, v: int, stop: Stop) -> tuple[Frame, ...]:
    """Return the node with all that it needs and the trade in words, then the plan that has it the other way.

    For a pinned or banned node, the trade is what lifting that mark would allow.
    """
    if not methods.METHODS[plan.options.method].plans:  # such a method could not keep the node in or out
        plan = Plan(plan.instance, methods.by_weight(plan.result.problem), plan.result)
    node = plan.instance.nodes[v].id
    found = trade(plan.instance, plan.options.unmarked(node), plan.result, node, stop)
    display, inside = plan.display, plan.inside
    closure = forced(plan.graph, plan.strong, [v])
    removed = numbered(plan.instance).numbers(found.removed)
    forcers = plan.forcers(v) if found.inside else []
    states = display.paint(
        display.blank(),
        (inside, State.IN),
        (numbered(plan.instance).numbers(found.added), State.CANDIDATE),
        ([u for u in closure if u not in inside], State.ALONG),
        (removed, State.DROPPED),
        ([v], State.KEY if found.inside else State.CHOSEN),
    )
    legend = {
        State.KEY: "the node you asked about",
        State.CHOSEN: "the node you asked about",
        State.IN: "in the plan",
        State.ALONG: "would come with it",
        State.CANDIDATE: "would then fit",
        State.DROPPED: "would have to go",
    }
    bar = _bar(plan, inside, None if found.inside else numbered(plan.instance).units(found.extra))
    arcs = display.arcs(closure, closure) + display.arcs(forcers, closure if plan.strong else [v])
    badges, about = plan.badges(closure), (*closure, *plan.best_first(removed), *forcers)
    why = Frame(
        "Why", in_words(plan, v, found), states, bar, arcs=arcs, badges=badges, legend=legend, about=about
    )
    return (why, _other_way(plan, v, found._other)) if isinstance(found._other, Result) else (why,)


def in_words(plan: Plan, v: int, found: Trade) -> str:
    """Return why the node is where it is, and what it would take to change that."""
    display, name = plan.display, plan.display.name(v)
    if v in plan.done:
        return f"{name} is already done, so it is in every plan and costs nothing."
    sentences = []
    if v in plan.pinned or v in plan.banned:
        sentences.append(f"You {'pinned' if found.inside else 'banned'} {name}.")
    elif found.inside and (forcers := plan.forcers(v)):
        names = display.names(forcers, 3)
        because = (
            f"{names} need{'s' * (len(forcers) == 1)} it"
            if plan.strong
            else f"all that point at it are: {names}"
        )
        sentences.append(f"{name} is in because {because}.")
    elif plan.by_value and not found.inside and found.loss is not None and not _joining_value(plan, v):
        sentences.append(f"{name} has no value, and nothing in the plan needs it.")
    if len(cycle := plan.cycle(v)) > 1:
        others = display.names((u for u in cycle if u != v), 3)
        sentences.append(f"{'It' if sentences else name} lies on a cycle with {others}: all or none.")
    subject = "it" if sentences else name
    sentences.append(
        _obstacle(plan, v, found, subject) if found.loss is None else _trade(plan, v, found, subject)
    )
    return " ".join(sentences)


def _joining(plan: Plan, v: int) -> list[int]:
    return forced(plan.graph, plan.strong, [v], plan.inside)


def _joining_value(plan: Plan, v: int) -> int:
    return sum(plan.values[u] for u in _joining(plan, v))


def _heaviest(plan: Plan, nodes: Collection[int]) -> str:
    """Name the heaviest of some nodes with their weights, since those are what keeps a node out."""
    weights, display = plan.graph.weights, plan.display
    first = sorted(nodes, key=lambda v: (-weights[v], v))[:_MOST_NEEDS_NAMED]
    named = [f"{display.name(v)} ({display.text(weights[v])})" for v in first]
    rest = len(nodes) - len(first)
    return listed([*named, *[f"{rest:,} more"] * bool(rest)])


def _trade(plan: Plan, v: int, found: Trade, subject: str) -> str:
    assert found.loss is not None
    numbers, joining = numbered(plan.instance).numbers, _joining(plan, v)
    came = [u for u in numbers(found.added) if u not in joining]
    went = [u for u in numbers(found.removed) if u != v]
    if found.inside:
        lead, effects = f"Leaving {subject} out", [f"takes {plan.names(went)} out too"] * bool(went)
    else:
        bringing = f"brings {_heaviest(plan, joining[1:])}"
        lead, effects = f"Adding {subject}", [bringing] * bool(joining[1:])
        effects += [
            f"costs {written(found.extra, plan.instance.unit)} more",
            *[f"displaces {plan.names(went)}"] * bool(went),
        ]
    effects += [f"lets in {plan.names(came)}"] * bool(came)
    amount = written_score(plan.result, found.loss).lstrip("-")
    if not found.loss:
        effects.append("loses nothing: it is a tie")
    elif plan.result.problem.maximal:
        effects.append(f"makes the set {amount} {'heavier' if found.loss > 0 else 'lighter'}")
    else:
        effects.append(f"{'loses' if found.loss > 0 else 'wins'} {amount}")
    assert isinstance(found._other, Result)
    doubt = "" if found._other.optimal else ", in the best set found in the time"
    said = ", and ".join(filter(None, [", ".join(effects[:-1]), effects[-1]]))
    return f"{lead} {said}{doubt}."


def _obstacle(plan: Plan, v: int, found: Trade, subject: str) -> str:
    display, lead = plan.display, "It" if subject == "it" else subject
    if not isinstance(found._other, methods.Conflict):
        return f"Whether {subject} has to be {'in' if found.inside else 'out'} is not known: {found._other}."
    if found.inside:
        return f"{lead} has to stay: without it, {found._other}."
    closure, verb = forced(plan.graph, plan.strong, [v]), "needs" if plan.strong else "forces"
    why_not = str(found._other)
    if banned := [u for u in closure[1:] if u in plan.banned]:
        why_not = f"it {verb} {display.names(banned, 3)}, which you banned"
    elif (cost := plan.graph.weigh(closure)) > plan.task.budget:
        along = f"with all that it {verb}, " * (len(closure) > 1)
        why_not = f"{along}it weighs {display.text(cost)}, but the budget is {display.budget}"
        why_not += f"; it {verb} {_heaviest(plan, closure[1:])}" * (len(closure) > len(plan.cycle(v)))
    return f"{lead} cannot come in: {why_not}."


def _bar(plan: Plan, nodes: Collection[int], trying: int | None = None) -> Bar:
    bar = plan.display.bar(plan.graph.weigh(nodes), trying)
    if not plan.by_value or trying is not None:
        return bar
    return replace(bar, text=f"{bar.text}, worth {plan.value_text(sum(plan.values[v] for v in nodes))}")


def _other_way(plan: Plan, v: int, other: Result) -> Frame:
    display, inside = plan.display, plan.inside
    chosen = set(numbered(plan.instance).numbers(other.nodes))
    came, went = sorted(chosen - inside), sorted(inside - chosen)
    layers = (chosen, State.IN), (came, State.NEW), (went, State.DROPPED)
    states = display.paint(display.blank(), *layers, ([v], State.RULED_OUT if v in inside else State.KEY))
    way = "Without" if v in inside else "With"
    caption = (
        f"{way} {display.name(v)}, the plan {wording.totals(other)}: "
        f"{wording.standing(other)}{' on that condition' * other.optimal}."
    )
    legend = {
        State.KEY: "put in",
        State.RULED_OUT: "taken out",
        State.IN: "stays",
        State.NEW: "comes in",
        State.DROPPED: "goes",
    }
    about = (v, *plan.best_first([*came, *went]))
    return Frame(f"{way} it", caption, states, _bar(plan, chosen), legend=legend, about=about)
