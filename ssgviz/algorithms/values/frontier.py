"""The frontier under the strong rule: the nested best sets that appear as the price of weight falls.

The weak rule has none, since a union of weakly closed sets need not be closed.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ssgviz.algorithms.closure import reach
from ssgviz.algorithms.task import Stop, Task
from ssgviz.algorithms.values.knapsack import Knapsack
from ssgviz.algorithms.values.relaxation import cut_at


@dataclass(frozen=True)
class Bundle:
    """Nodes that join together. With all earlier bundles, they are a best set for their total weight."""

    nodes: tuple[int, ...]
    weight: int
    value: int


def frontier(task: Task, values: Sequence[int], stop: Stop) -> list[Bundle]:
    """Return the bundles, those of most value for their weight first. The task's budget plays no part.

    The first bundle, which may be empty, is there at any price: the pins with what they need, and all
    that weighs nothing. Nodes that never add value are in no bundle. The pins must need no banned node.
    Raises `Stopped` if the stop comes first.

    >>> from ssgviz.algorithms.task import NEVER
    >>> from ssgviz.model.digraph import Digraph
    >>> task = Task(Digraph.of([3, 1, 2], [(1, 0)]), "ssg", budget=4)
    >>> [(bundle.nodes, bundle.weight, bundle.value) for bundle in frontier(task, [0, 12, 2], NEVER)]
    [((), 0, 0), ((0, 1), 4, 12), ((2,), 2, 2)]
    """
    graph = task.graph
    whole = Knapsack.of(graph, values, task.budget, strong=True)

    def bundle(nodes: Sequence[int]) -> Bundle:
        return Bundle(tuple(sorted(nodes)), whole.weigh(nodes), whole.worth(nodes))

    given, barred = set(reach(graph.succ, task.pinned)), set(reach(graph.pred, task.banned))
    costly = set(reach(graph.pred, (v for v, w in enumerate(graph.weights) if w and v not in given)))
    valued = [v for v, value in enumerate(values) if value and v not in barred]
    given.update(reach(graph.succ, (v for v in valued if v not in costly)))
    bundles = [bundle(list(given))]
    # Each group is cut at its own average price. The part that beats the average comes before the rest.
    groups = [rest] if (rest := reach(graph.succ, valued, given)) else []
    while groups:
        group = groups.pop()
        if better := cut_at(whole, group, whole.worth(group), whole.weigh(group), stop).best_set():
            chosen = set(better)
            groups += [[v for v in group if v not in chosen], better]
        else:
            bundles += map(bundle, _separate(whole, group))
    return bundles


def _separate(whole: Knapsack, group: list[int]) -> list[list[int]]:
    """Return the parts that no arc joins. They tie on price, so each is a bundle of its own."""
    waiting, parts = set(group), []
    for start in sorted(group):
        if start in waiting:
            waiting.remove(start)
            parts.append(part := [start])
            for v in part:
                joined = waiting.intersection((*whole.succ[v], *whole.pred[v]))
                waiting -= joined
                part += joined
    return parts
