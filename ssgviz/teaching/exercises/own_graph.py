"""A lecturer's own graph, on which some exercises can be set. It holds only what students are shown."""

from __future__ import annotations

import hashlib
import json
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ssgviz.algorithms.condensation import condense
from ssgviz.model import Instance, numbered
from ssgviz.model.digraph import Digraph
from ssgviz.model.errors import InputError
from ssgviz.model.text import short_names

FEWEST, MOST = 3, 26  # nodes
_LONGEST_NAME = 30
_HEAVIEST = 10**9
SEPARATORS = r"\s,;{}()\[\]"  # between the names of an answer


@dataclass(frozen=True)
class OwnGraph:
    """`budget` is 0 if there is none, or if the weights are not whole. `places` may be empty."""

    names: tuple[str, ...]
    weights: tuple[int, ...]
    arcs: tuple[tuple[int, int], ...]
    budget: int
    places: tuple[tuple[float, float], ...] = ()

    @classmethod
    def of(cls, instance: Instance) -> OwnGraph:
        nodes = instance.nodes
        if not FEWEST <= len(nodes) <= MOST:
            raise InputError(f"an exercise needs a graph of {FEWEST} to {MOST} nodes, not {len(nodes):,}")
        whole = all(type(node.weight) is int and node.weight <= _HEAVIEST for node in nodes)
        budget = min(int(instance.budget or 0), MOST * _HEAVIEST) if whole else 0
        places = [(node.x, node.y) for node in nodes if node.x is not None and node.y is not None]
        return cls(
            _typable(short_names([node.name for node in nodes], _LONGEST_NAME)),
            tuple(int(node.weight) if budget else 1 for node in nodes),
            tuple(sorted(numbered(instance).graph.arcs())),
            budget,
            tuple(places) if len(places) == len(nodes) else (),
        )

    @classmethod
    def from_document(cls, document: object) -> OwnGraph:
        match document:
            case {
                "names": [*names],
                "weights": [*weights],
                "arcs": [*arcs],
                "budget": budget,
                "places": [*at],
            }:
                n = len(names)
                if (
                    FEWEST <= n == len(weights) <= MOST
                    and all(isinstance(name, str) and len(name) <= 2 * _LONGEST_NAME for name in names)
                    and all(type(w) is int and 0 <= w <= MOST * _HEAVIEST for w in (*weights, budget))
                    and all(
                        _is_pair(arc, int) and arc[0] != arc[1] and set(arc) <= {*range(n)} for arc in arcs
                    )
                    and len(at) in (0, n)
                    and all(_is_pair(place, int, float) for place in at)
                ):
                    pairs = tuple(sorted({(tail, head) for tail, head in arcs}))
                    return cls(_typable(names), tuple(weights), pairs, budget, tuple((x, y) for x, y in at))
        raise InputError("the exercise's graph is damaged")

    def to_document(self) -> dict[str, Any]:
        return {
            "names": list(self.names),
            "weights": list(self.weights),
            "arcs": list(map(list, self.arcs)),
            "budget": self.budget,
            "places": list(map(list, self.places)),
        }

    @property
    def id(self) -> str:
        """Seeds depend on this, so it must never change. Moving a node changes no question."""
        content = json.dumps([self.names, self.weights, self.arcs, self.budget])
        return hashlib.sha256(content.encode()).hexdigest()[:12]

    @cached_property
    def graph(self) -> Digraph:
        return Digraph.of(self.weights, self.arcs)

    def require_dag(self) -> None:
        if len(condense(self.graph).dag) < len(self.names):
            raise InputError("it needs a graph with no cycle")

    def require_budget(self) -> None:
        if not self.budget:
            raise InputError("it needs a budget, and whole weights")


def _is_pair(value: object, *kinds: type) -> bool:
    if not isinstance(value, list) or len(value) != 2:
        return False
    return all(type(part) in kinds and abs(part) < 1e300 for part in value)


def _typable(names: list[str]) -> tuple[str, ...]:
    """Return names that an answer can list: free of separators, and distinct in any case."""
    taken: dict[str, str] = {}
    for name in names:
        base = label = re.sub(f"[|{SEPARATORS}]+", " ", name).strip() or "node"
        count = 1
        while label.lower() in taken:
            label = f"{base} {(count := count + 1)}"
        taken[label.lower()] = label
    return tuple(taken.values())
