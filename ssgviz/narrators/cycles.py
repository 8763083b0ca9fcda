"""The sentence that tells someone who has just opened a file about its cycles."""

from __future__ import annotations

from collections import deque

from ssgviz.algorithms.condensation import condense
from ssgviz.model import Instance, numbered
from ssgviz.model.digraph import Digraph
from ssgviz.model.text import counted, short_names
from ssgviz.model.units import written

_LONGEST_SHOWN = 6


def largest_cycle(instance: Instance) -> tuple[int, ...]:
    """Return the largest group of nodes that all need each other; it is one node if there is no cycle."""
    return max(condense(numbered(instance).graph).members, key=len, default=())


def cycle_sentence(instance: Instance) -> str:
    """Return a sentence on the largest group of nodes that all need each other, or "" if there is none."""
    view = numbered(instance)
    groups = [members for members in condense(view.graph).members if len(members) > 1]
    if not groups:
        return ""
    largest = largest_cycle(instance)
    cycle = _shortest_cycle(view.graph, largest[0])
    names = short_names([instance.nodes[v].name for v in cycle[:_LONGEST_SHOWN]], 32)
    path = " → ".join([*names, *(["…"] if len(cycle) > len(names) else []), names[0]])
    through = f"a cycle ({path})" if len(cycle) == len(largest) else f"cycles (such as {path})"
    others = f" The same holds for {counted(len(groups) - 1, 'other group')}." if groups[1:] else ""
    return (
        f"{len(largest):,} of the {len(instance.nodes):,} nodes need each other through {through}, so they "
        f"go in together, at weight {written(view.amount(view.graph.weigh(largest)), instance.unit)}, "
        f"or not at all.{others}"
    )


def _shortest_cycle(graph: Digraph, start: int) -> list[int]:
    """Search breadth first from a node that lies on a cycle."""
    came_from = {start: start}
    queue = deque([start])
    while start not in graph.succ[last := queue.popleft()]:
        for head in graph.succ[last]:
            if head not in came_from:
                came_from[head] = last
                queue.append(head)
    cycle = [last]
    while cycle[-1] != start:
        cycle.append(came_from[cycle[-1]])
    return cycle[::-1]
