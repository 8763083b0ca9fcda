"""Is this set a valid answer, and if not, why? Shares no code with the solvers."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, partial
from itertools import islice

from ssgviz.model import Instance, Problem, budget_of, budget_units, numbered, require_instance
from ssgviz.model.amounts import Amount, subtract
from ssgviz.model.errors import quoted
from ssgviz.model.text import short_names
from ssgviz.model.units import written

_LONGEST_NAME = 60


@dataclass(frozen=True)
class Verdict:
    """Truthy when the set is valid. `fault` is "not closed", "over budget", "not maximal" or None.

    `nodes` and `arcs` are the ones that show the fault.
    """

    reason: str
    weight: Amount
    fault: str | None = None
    nodes: tuple[str, ...] = ()
    arcs: tuple[tuple[str, str], ...] = ()

    def __bool__(self) -> bool:
        return self.fault is None


def check(instance: Instance, problem: Problem | str, nodes: Iterable[object]) -> Verdict:
    """Return whether `nodes` is closed, fits the budget and, where the problem asks, is maximal.

    It does not judge whether the set is optimal.

    >>> from ssgviz import Node
    >>> instance = Instance((Node("a", 2), Node("b", 3)), (("a", "b"),), budget=4)
    >>> check(instance, "ssg", {"a"}).reason
    "Not closed: 'a' needs 'b', which is not in the set."
    """
    require_instance(instance)
    problem = Problem(problem)
    graph, capacity, budget = numbered(instance).graph, budget_units(instance), budget_of(instance)
    inside = set(numbered(instance).numbers(nodes))
    units = sum(map(graph.weights.__getitem__, inside))
    weight = numbered(instance).amount(units)

    def name(v: int) -> str:
        whole = instance.nodes[v].name
        if len(whole) <= _LONGEST_NAME:
            return quoted(whole)
        return quoted(
            short_names([node.name for node in instance.nodes], _LONGEST_NAME)[v], 2 * _LONGEST_NAME
        )

    text = partial(written, unit=instance.unit)

    def fail(fault: str, why: str, blamed: Iterable[int], arcs: Iterable[tuple[int, int]] = ()) -> Verdict:
        ids = [node.id for node in instance.nodes]
        shown = tuple((ids[tail], ids[head]) for tail, head in arcs)
        return Verdict(f"{fault.capitalize()}: {why}.", weight, fault, tuple(ids[v] for v in blamed), shown)

    for v in sorted(set().union(*(graph.succ[u] for u in inside)) - inside):
        feeders = graph.pred[v]
        present = [u for u in feeders if u in inside]
        if problem.strong:
            why = f"{name(present[0])} needs {name(v)}, which is not in the set"
            return fail("not closed", why, [v], [(present[0], v)])
        if len(present) == len(feeders):
            why = f"every node that points at {name(v)} is in the set, so it must be too"
            return fail("not closed", why, [v], [(u, v) for u in feeders])
    if units > capacity:
        over = text(subtract(weight, budget))
        why = f"the set weighs {text(weight)}, which is {over} more than the budget of {text(budget)}"
        return fail("over budget", why, [])
    if problem.maximal and (more := _extension(instance, problem, inside, capacity - units)):
        others = ", ".join(map(name, islice(more, 1, 4))) + (" and more" if len(more) > 4 else "")
        added = text(numbered(instance).amount(sum(graph.weights[v] for v in more)))
        why = f"{name(more[0])}{f' (with {others})' if others else ''} still fits"
        return fail(
            "not maximal", f"{why}, adding {added} of the {text(subtract(budget, weight))} left", more
        )
    kind = "closed, cannot be extended" if problem.maximal else "closed"
    return Verdict(f"Valid: the set is {kind} and weighs {text(weight)} of {text(budget)}.", weight)


def _extension(instance: Instance, problem: Problem, inside: set[int], slack: int) -> list[int]:
    """Return an outside node and all that it forces, if some such group fits in the slack."""
    graph = numbered(instance).graph
    absent = cache(lambda v: sum(u not in inside for u in graph.pred[v]))
    # A node that forces a hopeless one is hopeless. Trying successors first keeps long paths linear.
    hopeless: set[int] = set()
    light = [v for v, weight in enumerate(graph.weights) if weight <= slack and v not in inside]
    for start in _successors_first(graph.succ, light):
        if start in hopeless:
            continue
        group, members, fed, cost = [start], {start}, dict[int, int](), 0
        for v in group:
            cost += graph.weights[v]
            if cost > slack or v in hopeless:
                break
            for head in graph.succ[v]:
                fed[head] = fed.get(head, 0) + 1
                if (
                    head not in inside
                    and head not in members
                    and (problem.strong or fed[head] == absent(head))
                ):
                    members.add(head)
                    group.append(head)
        else:
            return group
        hopeless.add(start)
        doomed = [start]
        for v in doomed:
            if problem.strong or absent(v) == 1:
                forcing = [u for u in graph.pred[v] if u not in inside and u not in hopeless]
                hopeless.update(forcing)
                doomed += forcing
    return []


def _successors_first(succ: tuple[tuple[int, ...], ...], nodes: list[int]) -> list[int]:
    order, unseen = [], set(nodes)
    stack = [(-1, iter(nodes))]
    while stack:
        rest = stack[-1][1]
        head = next((u for u in rest if u in unseen), None)
        if head is None:
            order.append(stack.pop()[0])
        else:
            unseen.remove(head)
            stack.append((head, iter(succ[head])))
    return order[:-1]
