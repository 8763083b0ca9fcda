"""The notes above the plan table: what changed, whether many plans tie, and what a cycle does."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection

from ssgviz.model import Instance, column_names, numbered
from ssgviz.planning.plan import Plan

_MANY_TIES = 3


def moved(plan: Plan, before: Collection[str]) -> tuple[list[int], list[int]]:
    """Return the nodes that came in, and those that went out, since the plan with the ids `before`."""
    number_of = numbered(plan.instance).number_of
    earlier = {number_of[node] for node in before if node in number_of}
    return sorted(plan.inside - earlier - plan.done), sorted(earlier - plan.inside)


def change(plan: Plan, before: Collection[str]) -> str:
    came, went = moved(plan, before)
    parts = [
        f"{plan.names(nodes)} {verb}" for nodes, verb in ((came, "came in"), (went, "went out")) if nodes
    ]
    return f"{'; '.join(parts)}." if parts else "Nothing came in or went out."


def ties(plan: Plan) -> str:
    """Return a warning if the set is known to be one of many that are as heavy, and else nothing.

    It counts only the sets that are one swap away, which takes one pass over the arcs.
    """
    if plan.by_value or plan.result.problem.maximal:
        return ""
    graph, inside = plan.graph, plan.inside
    if plan.strong:
        leaving = {v for v in inside if inside.isdisjoint(graph.pred[v])}
    else:
        leaving = {v for v in inside if not (graph.pred[v] and inside.issuperset(graph.pred[v]))}
    leaving -= plan.task.pinned
    absent = [] if plan.strong else [sum(u not in inside for u in tails) for tails in graph.pred]
    by_weight, swaps = Counter(graph.weights[v] for v in leaving), 0
    for v, weight in enumerate(graph.weights):
        if v in inside or v in plan.banned or not weight:
            continue
        if all(head in inside or (not plan.strong and absent[head] > 1) for head in graph.succ[v]):
            swaps += by_weight[weight] - sum(
                u in leaving and graph.weights[u] == weight for u in graph.succ[v]
            )
    if swaps < _MANY_TIES:
        return ""
    return f"This is one of many equally good plans: at least {swaps:,} others weigh the same."


def top_level(plan: Plan) -> list[int]:
    """Return the nodes that no other needs. Of such a cycle, the first node stands for all."""
    components = plan.components
    return sorted(members[0] for c, members in enumerate(components.members) if not components.dag.pred[c])


def largest_cycle(plan: Plan) -> str:
    """Return a sentence on the largest cycle that is left out, if there is one."""
    cycles = (group for group in plan.components.members if len(group) > 1 and group[0] not in plan.inside)
    if not (plan.strong and (cycle := max(cycles, key=len, default=()))):
        return ""
    return (
        f"{len(cycle):,} of the {len(plan.graph):,} nodes form a cycle ({plan.display.names(cycle, 3)}), "
        f"which weighs {plan.display.text(plan.graph.weigh(cycle))} and is left out whole."
    )


_FINISHED = {"done", "closed", "resolved", "complete", "completed", "finished", "shipped", "released"}


def finished(instance: Instance) -> tuple[str, list[str]]:
    """Return the first column, such as Status, that says that some nodes are done, and their ids."""
    for column in column_names(instance):
        if ids := [
            node.id for node in instance.nodes if node.columns.get(column, "").casefold() in _FINISHED
        ]:
            return column, ids
    return "", []
