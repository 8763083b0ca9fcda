"""Why a node is in or out of the best set: what it would take to have it the other way."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from ssgviz.algorithms import methods
from ssgviz.algorithms.closure import forced
from ssgviz.algorithms.conflicts import Conflict, TimedOut
from ssgviz.algorithms.methods import Options
from ssgviz.algorithms.task import Stop
from ssgviz.model import Instance, Problem, Result, numbered, require_instance
from ssgviz.model.amounts import Amount, subtract
from ssgviz.model.result import score
from ssgviz.model.selecting import with_plan_marks


@dataclass(frozen=True)
class Trade:
    """A node, the best set, and the best set that has the node the other way.

    `extra` is the weight that the node, with all that it forces, would add to the best set. `loss` is how
    much worse the other set is, in the objective, or None if there is no such set. The other set is the
    best one with the ids in `added` and without those in `removed`. `optimal` says that both are proven.
    """

    inside: bool
    extra: Amount
    loss: Amount | None
    added: tuple[str, ...]
    removed: tuple[str, ...]
    optimal: bool
    # For narrators: the two results, or what stands in the way of the second.
    _best: Result = field(repr=False, compare=False)
    _other: Result | Conflict | TimedOut = field(repr=False, compare=False)


def why(
    instance: Instance,
    problem: Problem | str,
    node: object,
    *,
    time_limit: float | None = None,
    pin: Iterable[object] = (),
    ban: Iterable[object] = (),
    done: Iterable[object] = (),
) -> Trade:
    """Return what it would take to have a node the other way than in the set that `solve` finds.

    >>> from ssgviz import Node
    >>> nodes = Node("a", 2, value=9), Node("b", 3, value=0), Node("c", 4, value=7)
    >>> why(Instance(nodes, (("a", "b"),), budget=6), "ssg", "c")
    Trade(inside=False, extra=4, loss=2, added=('c',), removed=('b', 'a'), optimal=True)
    """
    require_instance(instance)
    marks = with_plan_marks(instance, {"pin": pin, "ban": ban, "done": done})
    options = methods.choose(problem, time_limit=time_limit, **marks)
    return solve_both_ways(instance, options, str(node), Stop(options.time_limit))


def solve_both_ways(instance: Instance, options: Options, node: str, stop: Stop) -> Trade:
    """Give each of the two searches half of the time."""
    numbered(instance).numbers([node])  # refuses an unknown node before any work
    best = methods.run(instance, options, stop.within(stop.seconds_left / 2))
    found = trade(instance, options, best, node, stop)
    if isinstance(found._other, Result) and found.loss is not None and found.loss < 0:
        # The first search was stopped early, and the second did better.
        return _between(instance, options, replace(found._other, optimal=False), best, node)
    return found


def trade(instance: Instance, options: Options, best: Result, node: str, stop: Stop) -> Trade:
    """Return the trade for a node, given the best set. If that set is not proven, the loss may be below 0."""
    if node in best.nodes:
        flipped = replace(options, ban=(*options.ban, node), near=best.nodes)
    else:
        flipped = replace(options, pin=(*options.pin, node), near=best.nodes)
    other: Result | Conflict | TimedOut
    try:
        other = methods.run(instance, flipped, stop.silent())
    except (Conflict, TimedOut) as obstacle:
        other = obstacle
    return _between(instance, options, best, other, node)


def _between(
    instance: Instance, options: Options, best: Result, other: Result | Conflict | TimedOut, node: str
) -> Trade:
    view, inside = numbered(instance), set(best.nodes)
    joining = forced(view.graph, options.problem.strong, view.numbers([node]), set(view.numbers(inside)))
    extra = view.amount(view.graph.weigh(joining))
    if not isinstance(other, Result):
        return Trade(
            node in inside, extra, None, (), (), best.optimal and isinstance(other, Conflict), best, other
        )
    higher, lower = (other, best) if options.problem.maximal else (best, other)
    kept = inside.intersection(other.nodes)
    added, removed = (tuple(v for v in result.nodes if v not in kept) for result in (other, best))
    loss = subtract(score(higher), score(lower))
    return Trade(node in inside, extra, loss, added, removed, best.optimal and other.optimal, best, other)
