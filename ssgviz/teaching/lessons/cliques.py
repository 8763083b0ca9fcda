"""Clique as a subset sum problem: Theorem 1 with its gadgets, and the same on a DAG (Corollary 2)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from ssgviz.algorithms.closure import reach
from ssgviz.algorithms.orders import lightest_sinks_first
from ssgviz.model import Instance
from ssgviz.model.errors import InputError
from ssgviz.model.text import counted
from ssgviz.story.display import Display
from ssgviz.story.story import State, Story
from ssgviz.teaching.lessons import gadgets
from ssgviz.teaching.lessons.board import Board, Labelled, instance_of
from ssgviz.teaching.lessons.constructing import Built, edges_within, excerpt, undirected

_HOUSE = instance_of(
    dict.fromkeys("abcde", 1),
    "a>b a>c b>c b>d c>e d>e",
    1,
    [(0, -170), (-150, -30), (150, -30), (-150, 150), (150, 150)],
)
_LEGEND = {State.KEY: "taken", State.NEW: "forced in", State.FAULT: "one too many"}


class _Form(NamedTuple):
    """What stands for an edge and for a vertex, and the weight of each in symbols."""

    edge: str
    vertex: str
    edge_weight: str
    vertex_weight: str


_GADGETS, _NODES = _Form("gadget", "circuit", "6Δn", "Δ"), _Form("edge node", "vertex node", "6n", "")


def _densest(source: Display, size: int) -> tuple[int, ...]:
    return max(combinations(range(len(source.graph)), size), key=lambda some: len(edges_within(source, some)))


def _largest_clique(source: Display) -> tuple[int, ...]:
    found = (_densest(source, size) for size in range(len(source.graph), 1, -1))
    return next(some for some in found if len(edges_within(source, some)) == math.comb(len(some), 2))


def _ask(board: Board, clique: Sequence[int], symbols: str) -> None:
    source, k = board.display, len(clique)
    board.values |= {"n": len(source.graph), "k": k}
    board.write(
        "Clique is NP-hard: of $n$ vertices, are some $k$ all joined to one another?", symbols, clique
    )
    board.show(
        "Start from a question known to be hard. "
        f"Has this graph a clique of {k}? Yes: {source.names(clique)}.",
        clique,
        arcs=edges_within(source, clique),
    )


def theorem_1(instance: Instance = gadgets.PRISM) -> Story:
    source = undirected(instance)
    degrees = [len(heads + tails) for heads, tails in zip(source.graph.succ, source.graph.pred, strict=True)]
    if min(degrees) < max(2, *degrees):
        odd = " and ".join(
            f"{source.name(degrees.index(d))} has {d}" for d in sorted({min(degrees), max(degrees)})
        )
        raise InputError(
            f"this page needs the same number of edges, two or more, at every vertex, but {odd}; "
            "the page of Corollary 2 takes any graph"
        )
    clique = _largest_clique(source)
    built = Built("clique-to-ssg", source, size=len(clique))
    board = Board(source, "SSG is strongly NP-hard, even if only three arcs meet at each node.", _LEGEND)
    board.values["Δ"] = degrees[0]
    board.show("The plan: turn any clique question into an SSG instance that has the same answer.")
    _ask(board, clique, "")
    board.write("It stays hard if every vertex has the same degree $Δ$.", "n, Δ, k")
    board.show(f"Here each of the {len(degrees)} vertices has {degrees[0]} edges.", clique)
    gadgets.show_one(board, built, edges_within(source, clique)[0])
    gadgets.show_all(board, built)

    board.erase()
    board.turn_to(gadgets.condensed(built))
    _argue(board, _GADGETS, Built("clique-to-cardinality", source, size=len(clique)), clique)
    if len(clique) < len(degrees):
        _fail(
            board,
            _GADGETS,
            source,
            gadgets.condensed(Built("clique-to-ssg", source, size=len(clique) + 1)),
            len(clique) + 1,
        )

    board.erase()
    board.turn_to(built.drawn(gadgets.prism_places(built)))
    board.act, inside = "Moral", built.forward(clique)
    board.values |= {"k": len(clique), "p": len(inside)}
    board.write("A closed set weighs exactly $B$ if and only if the graph has a clique of $k$.", nodes=inside)
    board.write("All numbers are small, so the hardness is strong.", "B ≤ 4n^4")
    board.show("So a fast method for SSG, even a pseudo-polynomial one, would answer Clique fast.", inside)
    words = "Corollary 1. That set's size $p$ is fixed too, so Cardinality SSG is hard with just two weights."
    board.write(words, "p = 3k(k-1) + Δk", inside)
    board.show(
        f"A set of weight {board.display.budget} always has {len(inside)} nodes, "
        "so asking for that size is no easier.",
        inside,
    )
    return board.story()


def _parts(board: Board, form: _Form, nodes: Sequence[int]) -> Labelled:
    """Return the weight of a set's edges, and that of its vertices."""
    succ = board.display.graph.succ
    kinds = (form.edge, [v for v in nodes if succ[v]]), (form.vertex, [v for v in nodes if not succ[v]])
    return [(board.weigh(some), f"{counted(len(some), noun)}: {board.text(some)}") for noun, some in kinds]


def _argue(board: Board, form: _Form, dag: Built, clique: Sequence[int]) -> None:
    """Both directions, on the DAG that is on the board."""
    display, k = board.display, len(clique)
    edge, vertex, heavy, light = form
    inside = dag.forward(clique)
    taken, vertices = (
        [v for v in inside if display.graph.succ[v]],
        dag.of(*([v] for v in range(len(dag.source.graph)))),
    )
    parts = _parts(board, form, inside)
    board.act = "Budget"
    board.values |= {"K": len(taken), "s": len(taken), "t": k, "w(S)": board.weigh(inside)}
    board.write(
        f"Each {edge} weighs ${heavy}$, and needs its two {vertex}s of weight ${light or 1}$.", nodes=inside
    )
    caption = "Since each comes whole, draw every gadget and every circuit as one node with its total weight."
    board.show(
        caption if form is _GADGETS else "Now all the rest at once: one node for each vertex and each edge."
    )
    board.write("A clique of $k$ has $K$ edges.", r"K = \frac{k(k-1)}{2}", taken)
    board.write(f"The budget pays for $K$ {edge}s and $k$ {vertex}s.", f"B = {heavy}·K + {light}k")
    board.show(
        f"Set the budget to {display.budget}, and ask: "
        "does some closed set weigh exactly that? SSG's optimum would tell.",
        parts=parts,
    )

    board.act = "Clique ⇒ set"
    board.write("⇒ A clique's vertices and edges make a closed set $S$.", "w(S) = B", inside)
    caption = (
        f"Take the clique {dag.source.names(clique)}, and its {counted(len(taken), 'edge')}. "
        "Each edge has both ends, and the budget is met."
    )
    board.show(caption, inside, parts=parts, arcs=display.arcs(inside, inside))

    board.act = "Set ⇒ clique"
    words = f"⇐ Let a closed set of weight $B$ have $s$ {edge}s and $t$ {vertex}s."
    board.write(words, f"{heavy}·s + {light}t = B", inside)
    board.show(
        f"Now the other way: suppose only that some closed set weighs {display.budget}. What is in it?",
        inside,
        parts=parts,
    )
    board.write(f"All {vertex}s together weigh less than one {edge}.", f"{light}n < {heavy}", vertices)
    caption = (
        f"All {len(vertices)} {vertex}s weigh just {board.text(vertices)}: "
        f"they can never make up for one {edge} of {board.text(taken[:1])}."
    )
    board.show(caption, vertices, parts=_parts(board, form, vertices)[1:])
    board.write("So the sum can come out in one way only.", "s = K, t = k", inside)
    caption = (
        f"With fewer than {counted(len(taken), edge)} the set falls short, and with more it is over. "
        f"That leaves {board.text(set(inside) - set(taken))} for {k} {vertex}s."
    )
    board.show(caption, inside, parts=parts)
    board.write(
        "The $K$ edges force their ends, so they lie among $k$ vertices: every pair is joined.", nodes=inside
    )
    caption = (
        f"{k} vertices make only {counted(len(taken), 'pair')}, and the set has an edge for each of them. "
        "So they are a clique."
    )
    board.show(caption, inside, (taken, State.KEY), parts=parts, arcs=display.arcs(taken, inside))


def _fail(board: Board, form: _Form, source: Display, target: Display, k: int) -> None:
    """The same graph with a k that is too large."""
    dag, pairs = Built("clique-to-cardinality", source, size=k), math.comb(k, 2)
    board.erase(keep=2)
    board.turn_to(target)
    board.act, few = "No case", dag.forward(_densest(source, k))
    board.values |= {"k": k, "K": pairs, "s": len(few) - k, "w(S)": board.weigh(few)}
    board.write(
        f"Now ask for a clique of {k}, which would have $K$ edges. This graph has none.",
        f"B = {form.edge_weight}·K + {form.vertex_weight}k",
    )
    board.write("Any $k$ vertices have too few edges, $s$, so the set falls short.", "s < K, w(S) < B", few)
    caption = (
        f"With k = {k} the budget pays for {pairs} edges. "
        f"The best {k} vertices have only {len(few) - k} among them."
    )
    board.show(caption, few, parts=_parts(board, form, few))
    wider = (_densest(source, size) for size in range(k + 1, len(source.graph) + 1))
    if enough := next((edges for some in wider if len(edges := edges_within(source, some)) >= pairs), None):
        many = reach(target.graph.succ, dag.of(*enough[:pairs]))
        board.values |= {"t": len(many) - pairs, "w(S)": board.weigh(many)}
        board.write(
            "Any $K$ edges force too many vertices, $t$, so the set is over.", "t > k, w(S) > B", many
        )
        caption = (
            f"To get {pairs} edges we must take {len(many) - pairs} vertices, which passes the budget. "
            f"So no closed set weighs {target.budget}."
        )
        board.show(caption, many, (many[pairs + k :], State.FAULT), parts=_parts(board, form, many))


def corollary_2(instance: Instance = _HOUSE) -> Story:
    source = undirected(instance)
    clique = _largest_clique(source)
    k, built = len(clique), Built("clique-to-cardinality", source, size=len(clique))
    board = Board(source, "Cardinality SSG is strongly NP-hard on DAGs, even with only two weights.", _LEGEND)
    board.show(
        "Condense Theorem 1's gadgets, and a DAG is left. The degrees no longer matter, so any graph will do."
    )
    _ask(board, clique, "n, k")
    target, edge = built.drawn_on_source(), edges_within(source, clique)[0]
    u, v, both = *built.of(edge[:1]), *built.of(edge[1:]), *built.of(edge)
    board.turn_to(excerpt(target, {both: (0, 0), u: (-90, 110), v: (90, 110)}))
    board.act = "Gadgets"
    board.write("A vertex becomes a node of weight 1, and an edge a node of weight $6n$.", "6n", range(3))
    caption = "An edge's node points at its two ends, so it forces them in."
    board.show(caption, range(3), ([0], State.KEY), ([1, 2], State.NEW), outlines=[("one edge", range(3))])
    board.erase()
    board.turn_to(target)
    _argue(board, _NODES, built, clique)
    inside = built.forward(clique)
    board.values["p"] = built.target.size
    board.write("That set's size $p$ is fixed too.", "p = K + k", inside)
    board.show(f"So asking for {len(inside)} nodes of weight {target.budget} is asking for a clique.", inside)
    if k < len(source.graph):
        _fail(
            board, _NODES, source, Built("clique-to-cardinality", source, size=k + 1).drawn_on_source(), k + 1
        )
    _remark_1(board, source, clique)
    return board.story()


def _remark_1(board: Board, source: Display, clique: Sequence[int]) -> None:
    k, built = len(clique), Built("clique-to-zero-cardinality", source, size=len(clique))
    target, inside = built.drawn_on_source(), built.forward(clique)
    board.erase()
    board.act = "Remark 1"
    board.write(
        "Remark 1. One weight is easy. Weights 0 and 1 are easy for SSG, but not with a size.", heading=True
    )
    nodes = tuple(replace(node, weight=1) for node in target.instance.nodes)
    board.turn_to(uniform := Display(Instance(nodes, target.instance.arcs, len(inside))))
    sinks = lightest_sinks_first(uniform.graph)[: len(inside)]
    board.values |= {"p": len(inside), "a": 1, "k": k, "K": len(inside) - k}
    board.write(
        "If all weigh $a$, add a sink $p$ times: the answer is yes just when this holds.", "B = p·a", sinks
    )
    board.show("With one weight only the count matters, and a DAG always has another sink to add.", sinks)
    board.turn_to(target)
    best = built.of(*([v] for v in range(len(source.graph))))[-k:]
    board.values["w(S)"] = board.weigh(best)
    board.write(
        "With weights 0 and 1, SSG adds sinks while they fit: each step adds at most 1.", "w(S) = B", best
    )
    board.show(f"Let the edges weigh 0, with a budget of {k}. SSG is easy: any {k} vertices fill it.", best)
    board.write(
        "But then the weight counts the vertices, and the size counts their $K$ edges too.",
        "B = k, p = k + K",
        inside,
    )
    board.show(
        f"Ask for {len(inside)} nodes as well, "
        f"and the {k} vertices must carry {counted(len(inside) - k, 'edge')}: a clique again.",
        inside,
    )
