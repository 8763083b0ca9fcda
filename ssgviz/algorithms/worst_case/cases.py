"""The small instances that the hunt works on, and how they are made from a user's instance."""

from __future__ import annotations

import random
from fractions import Fraction
from string import ascii_lowercase as NAMES
from typing import Any, NamedTuple

from ssgviz.algorithms import auto
from ssgviz.algorithms.own.running import networkx_graph
from ssgviz.algorithms.task import Stop, Task
from ssgviz.algorithms.worst_case.classes import GraphClass, Heads, arcs_of, heads_of
from ssgviz.model import Instance, Node
from ssgviz.model.digraph import Digraph

UNIT = 1000  # bad cases turn on near ties, so a weight is a multiple of this, its level, plus a small offset
_SECONDS_TO_PLANT = 0.5
_PLAIN_TOPS = (1, 3, 9, 9)  # the largest weights of plain cases


class Case(NamedTuple):
    """A digraph with positive weights and a planted answer. Sets are bit masks.

    The budget follows from the closure of the planted set: its weight, or for a maximal problem the most
    that keeps it maximal. So an algorithm is held against a valid set, with no need to find the optimum.
    A case that has a `budget` of its own can show only that an algorithm fails.
    """

    weights: tuple[int, ...]
    heads: Heads
    planted: int
    budget: int = 0

    def arcs(self) -> list[tuple[int, int]]:
        return arcs_of(self.heads)

    def instance(self, budget: int) -> Instance:
        nodes = tuple(map(Node, NAMES, self.weights))
        return Instance(nodes, tuple((NAMES[tail], NAMES[head]) for tail, head in self.arcs()), budget)

    def networkx(self) -> Any:
        nodes = {name: {"weight": weight} for name, weight in zip(NAMES, self.weights, strict=False)}
        return networkx_graph(nodes, [(NAMES[tail], NAMES[head]) for tail, head in self.arcs()])


def level(weight: int) -> int:
    return (weight + UNIT // 2) // UNIT


def random_weight(rng: random.Random) -> int:
    return max(1, rng.randint(0, 2) * UNIT + rng.randint(-3, 3))


def random_case(graphs: GraphClass, n: int, rng: random.Random, plain: bool = False) -> Case:
    """Return a member of the class. A `plain` one has small weights, and its nodes in no special order."""
    name, top = rng.sample(range(n), n) if plain else range(n), rng.choice(_PLAIN_TOPS)
    heads = heads_of(n, [(name[tail], name[head]) for tail, head in graphs.sample(n, rng)])
    weights = tuple(rng.randint(1, top) if plain else random_weight(rng) for _ in range(n))
    return Case(weights, heads, rng.getrandbits(n))


def case_from(task: Task, n: int, rng: random.Random, stop: Stop) -> Case:
    """Return up to n nodes of the task that lie close together, with their own optimum planted.

    Under the strong rule a cycle becomes one node.
    """
    graph = task.searched_graph
    part = _induced(graph, _part(graph, n, rng))
    budget = task.budget * sum(part.weights) // max(1, sum(graph.weights))
    planted = auto.solve(Task(part, task.problem, budget), stop.silent().within(_SECONDS_TO_PLANT))[1].nodes
    # The heaviest planted node comes to about one level. A whole factor keeps every tie as it is.
    heaviest = max(1, max((part.weights[v] for v in planted), default=max(part.weights)))
    scale = round(Fraction(UNIT, heaviest)) or Fraction(UNIT, heaviest)
    return Case(
        tuple(max(1, min(round(weight * scale), 100 * UNIT)) for weight in part.weights),
        heads_of(len(part), part.arcs()),
        sum(1 << v for v in planted),
    )


def _part(graph: Digraph, n: int, rng: random.Random) -> list[int]:
    """Return n nodes, or all there are, in their own order. Each is next to an earlier pick if any is."""
    picked: set[int] = set()
    near: list[int] = []
    while len(picked) < min(n, len(graph)):
        v = near.pop(rng.randrange(len(near))) if near else rng.randrange(len(graph))
        if v not in picked:
            picked.add(v)
            near += [*graph.succ[v], *graph.pred[v]]
    return sorted(picked)


def _induced(graph: Digraph, nodes: list[int]) -> Digraph:
    place = {v: i for i, v in enumerate(nodes)}
    arcs = ((place[v], place[u]) for v in nodes for u in graph.succ[v] if u in place)
    return Digraph.of([graph.weights[v] for v in nodes], arcs)
