"""Run a method, and hand what it did to its narrator."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, cast

from ssgviz.algorithms import easy, methods
from ssgviz.algorithms.condensation import condense
from ssgviz.algorithms.methods import Options
from ssgviz.algorithms.own.running import Failure, name_of
from ssgviz.algorithms.own.tracing import Trace
from ssgviz.algorithms.schemes.guesses import count_guesses
from ssgviz.algorithms.schemes.own_rule import rule_for
from ssgviz.algorithms.schemes.rules import paper_rule
from ssgviz.algorithms.schemes.search import Search, estimate_seconds
from ssgviz.algorithms.task import NEVER, Stop, Stopped
from ssgviz.algorithms.trees import forest
from ssgviz.model import Instance, Problem, Result, numbered
from ssgviz.narrators import easy as easy_story
from ssgviz.narrators import own
from ssgviz.narrators.comparison import beside_optimum, beside_paper
from ssgviz.narrators.schemes import scheme
from ssgviz.narrators.trees import forest as forest_story
from ssgviz.planning import frontier
from ssgviz.planning.plan import Plan
from ssgviz.story import acts, wording
from ssgviz.story.display import Display
from ssgviz.story.excerpt import drawable, excerpt
from ssgviz.story.story import Frame, State, Story

_SECONDS_FOR_OPTIMUM = _SECONDS_FOR_FRONTIER = _SECONDS_FOR_PAPER = 3
# Past these a tree programme is slow to tell, and `auto` may well have a faster proof.
_TOLD_TABLE_BYTES, _TOLD_FOREST_NODES = 5_000_000, 300


class Run(NamedTuple):
    """What a narrator is given. `trace` is whatever the method left for it."""

    instance: Instance
    options: Options
    stop: Stop
    result: Result
    trace: object


def _if_watchable(narrate: Callable[[Run], Story]) -> Callable[[Run], Story]:
    """For a narrator that runs its method again, and so needs a finished run on a graph that is drawn."""
    return lambda run: narrate(run) if drawable(run.instance) and not run.result.stopped else _briefly(run)


def _briefly(run: Run) -> Story:
    return acts.tell(run.instance, run.result)


def _exact(run: Run) -> Story:
    """With values and the strong rule, the frontier shows where the bound comes from."""
    plan = Plan(run.instance, run.options, run.result)
    if plan.by_value and plan.strong:
        with suppress(Stopped):
            return frontier.tell(plan, Stop(_SECONDS_FOR_FRONTIER))
    return _briefly(run)


def _scheme(run: Run) -> Story:
    """A rule of one's own ends beside the paper's rule."""
    search = cast(Search, run.trace)
    story = scheme.tell(run.instance, run.result, search, run.options.k)
    if search.rule is paper_rule(run.options.problem):
        return story
    papers = methods.run(run.instance, replace(run.options, rule=None), run.stop.silent())
    return beside_paper(story, run.instance, papers)


def _own(run: Run) -> Story:
    """An algorithm of one's own ends beside the paper's."""
    assert run.options.algorithm
    story = own.tell(run.instance, name_of(run.options.algorithm), run.result, cast(Trace | None, run.trace))
    scheme = Options(run.options.problem, "scheme", run.options.k)
    papers = methods.run(run.instance, scheme, run.stop.silent().within(_SECONDS_FOR_PAPER))
    title = paper_rule(scheme.problem).title
    return beside_paper(story, run.instance, papers, f"With k = {scheme.k}, the paper's {title}")


def failed(instance: Instance, options: Options, failure: Failure) -> Story:
    """Return the story of an algorithm of one's own that gave no valid set."""
    assert options.algorithm
    objective = methods.objective_of(instance, options).name
    story = own.tell_failure(instance, name_of(options.algorithm), options.problem, objective, failure)
    return story if drawable(instance) else excerpt(story, instance)


def without_code(instance: Instance, problem: Problem) -> Story:
    story = opening(instance, problem)
    caption = "There is no algorithm to play yet. Code comes from your file or the Run button, never a link."
    return replace(story, frames=(replace(story.frames[0], caption=caption),))


# Each tells how its method reached a result. A method with no row plays as its reason and its answer.
NARRATORS: dict[str, Callable[[Run], Story]] = {
    "auto": _exact,
    "exact": _exact,
    "scheme": _scheme,
    "own": _own,
    "easy": _if_watchable(lambda run: easy_story.tell(run.instance, run.result)),
    "forest": _if_watchable(lambda run: forest_story.tell(run.instance, run.result, stop=run.stop)),
    "fptas": _if_watchable(
        lambda run: forest_story.tell(run.instance, run.result, run.options.epsilon, stop=run.stop)
    ),
}


def is_approximate(options: Options) -> bool:
    return methods.METHODS[options.method].approximate


def guess_count(instance: Instance, options: Options) -> int:
    graph = numbered(instance).graph
    return count_guesses(len(condense(graph).dag if options.problem.strong else graph), options.k)


def forecast(instance: Instance, options: Options) -> float:
    """Return roughly how many seconds it would take to try every guess."""
    task = methods.task_of(instance, options)
    return estimate_seconds(task, options.k, rule_for(task.problem, options.rule))


def opening(instance: Instance, problem: Problem, objective: str = "weight") -> Story:
    """Return as much of a run as can be told before it is solved."""
    whole = drawable(instance)
    display = Display.of(instance, problem)
    frames = acts.opening(display, problem, objective)
    story = Story(wording.title(problem, objective), display.picture, tuple(frames if whole else frames[:1]))
    return story if whole else excerpt(story, instance)


def no_forest(instance: Instance, problem: Problem) -> Story | None:
    """Return the picture of the cycle that keeps the tree programme from this graph, if there is one."""
    cycle = forest.obstacle(methods.task_of(instance, Options(problem)))
    if cycle is None:
        return None
    display = Display(instance)
    caption = (
        f"This method needs a forest, but {display.names(cycle)} lie on a cycle, "
        "taking arcs either way. Choose another method."
    )
    frame = Frame(
        "Start",
        caption,
        display.paint(display.blank(), (cycle, State.FAULT)),
        arcs=display.arcs(cycle, cycle),
    )
    story = Story(wording.title(problem), display.picture, (frame,), {State.FAULT: "on the cycle"})
    return story if drawable(instance) else excerpt(story, instance)


def waiting(instance: Instance, problem: Problem) -> Story:
    """Return the graph with its own nodes and the problem in words, to show until there is an answer."""
    display = Display(instance)
    return Story(wording.title(problem), display.picture, (acts.opening(display, problem)[0],))


def tell(instance: Instance, options: Options, stop: Stop = NEVER) -> Story:
    """Return the story of solving `instance`, with its checked result."""
    return narrate(solve(instance, options, stop))


def solve(instance: Instance, options: Options, stop: Stop) -> Run:
    options = _watchable(instance, options) if drawable(instance) else options
    return Run(
        instance,
        options,
        stop,
        *methods.run_traced(instance, replace(options, watched=drawable(instance)), stop),
    )


def narrate(run: Run) -> Story:
    story = NARRATORS.get(run.options.method, _briefly)(run)
    if done := numbered(run.instance).numbers(run.options.done):
        story = replace(story, picture=replace(story.picture, done=tuple(done)))
    return story if drawable(run.instance) else excerpt(story, run.instance)


def placed(story: Story, instance: Instance) -> Story:
    """Return a run's story with the nodes where `instance` has them. Moving a node solves nothing."""
    items = story.picture.items
    pairs = list(zip(items, instance.nodes, strict=False))
    if not drawable(instance) or all((item.x, item.y) == (node.x, node.y) for item, node in pairs):
        return story
    moved = tuple(replace(item, x=node.x, y=node.y) for item, node in pairs)
    return replace(story, picture=replace(story.picture, items=moved + items[len(moved) :]))


def full_story(instance: Instance, options: Options, stop: Stop) -> Story:
    """Return the run's story.

    An approximate run ends beside the optimum, or a bound if that takes too long.
    """

    story = tell(instance, options, stop)
    if not is_approximate(options):
        return story
    best = methods.run(instance, methods.exactly(options), stop.within(_SECONDS_FOR_OPTIMUM))
    return beside_optimum(story, instance, best)


def _watchable(instance: Instance, options: Options) -> Options:
    """Of the methods that prove an optimum, `auto` is played by one that can be watched, if that is quick."""
    if options.method != "auto" or options.marked or methods.objective_of(instance, options).solve:
        return options
    task = methods.task_of(instance, options)
    if easy.recognise(task):
        return replace(options, method="easy")
    if len(task.graph) > _TOLD_FOREST_NODES or forest.obstacle(task):
        return options
    return replace(options, method="forest") if forest.table_bytes(task) <= _TOLD_TABLE_BYTES else options
