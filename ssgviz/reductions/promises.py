"""What a reduction can promise about its target. Each test returns the vertices that break the promise."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from ssgviz.reductions.question import Question


@dataclass(frozen=True)
class Promise:
    """A checked promise, with the ids of the vertices that break it."""

    text: str
    breakers: tuple[str, ...]


def on_cycles(question: Question) -> list[str]:
    """In an undirected graph, this includes the paths between cycles."""
    import networkx

    if not question.shape.directed:
        return list(networkx.k_core(question.graph, 2))
    if question.acyclic:  # quicker than finding the components
        return []
    return [
        v for part in networkx.strongly_connected_components(question.graph) if len(part) > 1 for v in part
    ]


def cut_off(question: Question) -> list[str]:
    """Return all that lies outside the largest piece."""
    import networkx

    pieces = (
        networkx.weakly_connected_components if question.shape.directed else networkx.connected_components
    )
    return [v for piece in sorted(pieces(question.graph), key=len, reverse=True)[1:] for v in piece]


def weightless(question: Question) -> list[str]:
    return [v for v, weight in question.weights.items() if not weight]


def odd_weights(question: Question, most: int) -> list[str]:
    """Return the vertices whose weight is not among the `most` commonest."""
    common = dict(Counter(question.weights.values()).most_common(most))
    return [v for v, weight in question.weights.items() if weight not in common]


def too_many_sinks(question: Question, most: int) -> list[str]:
    sinks = [v for v in question.vertices if not question.neighbours(v)]
    return sinks if len(sinks) > most else []


def high_in_degree(question: Question, most: int) -> list[str]:
    graph = question.graph
    return [v for v, degree in (graph.in_degree if graph.is_directed() else graph.degree) if degree > most]


def high_out_degree(question: Question, most: int) -> list[str]:
    return [v for v in question.vertices if len(question.neighbours(v)) > most]


def high_degree(question: Question, most: int) -> list[str]:
    return [v for v, degree in question.graph.degree if degree > most]
