"""Theorem 1: Exact SSG is hard even with two weights and three arcs at each node."""

from collections.abc import Hashable

from ssgviz.reductions.question import Question
from ssgviz.reductions.reduction import Reduction
from ssgviz.reductions.target import Target

_GADGET_ARCS = ("x2", "23", "34", "45", "5x", "52", "3y", "y4")


def build(source: Question, target: Target) -> None:
    degrees = sorted(len(source.neighbours(v)) for v in source.vertices) or [0]
    target.require(source.size >= 2, "k ≥ 2", f"k = {source.size}")
    target.require(
        degrees[0] == degrees[-1], "a regular graph", f"degrees run from {degrees[0]} to {degrees[-1]}"
    )
    # A circuit of one node would be a loop, which breaks the promise about degrees.
    target.require(degrees[0] >= 2, "degree Δ ≥ 2", f"a vertex has degree {degrees[0]}")
    target.require(source.connected, "a connected graph")
    for i in source.vertices:
        circuit = [("v", i, j) for j in source.neighbours(i)]
        for node in circuit:
            target.node(node, "1", origin=i, label=f"{i},{node[2]}")
        for tail, head in zip(circuit, circuit[1:] + circuit[:1], strict=True):
            target.arc(tail, head, role="round a vertex's circuit")
    for i, j in source.edges:
        for part in "x23y45":
            target.node(("e", i, j, part), "Δ*n", origin=(i, j), label=part)
        for first, second in ((arc[0], arc[1]) for arc in _GADGET_ARCS):
            target.arc(("e", i, j, first), ("e", i, j, second), role=f"{first} → {second}")
        target.arc(("e", i, j, "x"), ("v", i, j), role="x → first end")
        target.arc(("e", i, j, "y"), ("v", j, i), role="y → second end")
    target.ask(budget="3*Δ*n*k*(k-1) + Δ*k")
    target.promise(connected=True, distinct_weights=2)
    target.promise_by("in- and out-degree 1 and 2, or 2 and 1", _other_degrees)


def _other_degrees(target: Question) -> list[str]:
    graph = target.graph
    return [v for v in graph if {graph.in_degree(v), graph.out_degree(v)} != {1, 2}]


def forward(source: Question, clique: frozenset[str]) -> list[Hashable]:
    circuits = [("v", i, j) for i in clique for j in source.neighbours(i)]
    gadgets = [("e", *edge, part) for edge in source.edges if clique.issuperset(edge) for part in "x23y45"]
    return [*circuits, *gadgets]


def back(source: Question, nodes: frozenset[tuple[str, ...]]) -> set[str]:
    return {node[1] for node in nodes if node[0] == "v"}


reduction = Reduction(
    "clique", "exact-ssg", build, forward=forward, back=back, name="clique-to-ssg", note="Theorem 1"
)
