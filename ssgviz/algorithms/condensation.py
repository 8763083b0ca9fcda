"""Each strongly connected component becomes one node with the summed weight.

This is for the strong rule only. With a ↔ b, c → b, unit weights and B = 1, the set {c} is weakly closed,
because b still lacks a. Once a and b are merged, c would force the pair.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain
from typing import cast

from ssgviz.model.collector import without_collecting
from ssgviz.model.digraph import Digraph


@dataclass(frozen=True)
class Condensation:
    """Components are numbered by their first member, so that ties fall as they do in the input."""

    dag: Digraph
    members: tuple[tuple[int, ...], ...]
    component_of: tuple[int, ...]
    sinks_first: tuple[int, ...]

    def expand(self, components: Iterable[int]) -> frozenset[int]:
        return frozenset(self.nodes_in(components))

    def nodes_in(self, components: Iterable[int]) -> list[int]:
        """Return the members of these components, in their order."""
        if len(self.members) == len(self.component_of):
            return list(components)
        return [v for component in components for v in self.members[component]]


def condense(graph: Digraph) -> Condensation:
    """Return the condensation. Closed sets correspond one to one under the strong rule, but not the weak.

    It is computed once for each graph, so callers need not pass it around.

    >>> condense(Digraph.of([1, 2, 4], [(0, 1), (1, 0), (1, 2)])).dag.weights
    (3, 4)
    """
    cache = vars(graph)  # kept with the graph, as a cached_property would be
    if "condensation" not in cache:
        with without_collecting():
            cache["condensation"] = _condensed(graph)
    return cast(Condensation, cache["condensation"])


def _condensed(graph: Digraph) -> Condensation:
    found = _components(graph)
    if len(found) == len(graph):
        numbers = tuple(range(len(graph)))
        return Condensation(graph, tuple(zip(numbers)), numbers, tuple(chain.from_iterable(found)))
    members = sorted(found)
    component_of = [0] * len(graph)
    for component, group in enumerate(members):
        for v in group:
            component_of[v] = component
    arcs = dict.fromkeys((component_of[tail], component_of[head]) for tail, head in graph.arcs())
    dag = Digraph.of([graph.weigh(group) for group in members], (arc for arc in arcs if arc[0] != arc[1]))
    return Condensation(dag, tuple(members), tuple(component_of), tuple(component_of[g[0]] for g in found))


def _components(graph: Digraph) -> list[tuple[int, ...]]:
    """Tarjan's algorithm, sinks first. networkx has it too, but takes longer to import than a small solve."""
    done = len(graph) + 1
    low = [0] * len(graph)  # 0 until a node is seen, `done` once its component is out
    waiting: list[int] = []
    components: list[tuple[int, ...]] = []
    for root in range(len(graph)):
        if low[root]:
            continue
        for head in graph.succ[root]:
            if not low[head]:
                break
        else:  # nothing to explore, as in a file whose arcs all point at earlier lines
            low[root] = done
            components.append((root,))
            continue
        waiting.append(root)
        low[root] = 1
        path = [(root, 1, iter(graph.succ[root]))]
        while path:
            v, depth, heads = path[-1]
            for head in heads:
                if not low[head]:
                    waiting.append(head)
                    low[head] = len(waiting)
                    path.append((head, len(waiting), iter(graph.succ[head])))
                    break
                if low[head] < low[v]:
                    low[v] = low[head]
            else:
                path.pop()
                if low[v] == depth == len(waiting):  # on no cycle, as most nodes are
                    low[waiting.pop()] = done
                    components.append((v,))
                elif low[v] == depth:
                    group = waiting[depth - 1 :]
                    del waiting[depth - 1 :]
                    for member in group:
                        low[member] = done
                    components.append(tuple(sorted(group)))
                else:
                    parent = path[-1][0]
                    low[parent] = min(low[parent], low[v])
    return components
