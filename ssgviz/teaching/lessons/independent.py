"""Theorem 3 and Corollary 3: under the weak rule, the sets that fit can be the independent sets."""

from __future__ import annotations

from ssgviz.algorithms.closure import forced
from ssgviz.model import Instance, Problem
from ssgviz.model.text import counted
from ssgviz.story.story import State, Story
from ssgviz.teaching.lessons.board import Board, instance_of, optimum
from ssgviz.teaching.lessons.constructing import Built, excerpt, undirected

_EXAMPLE = instance_of(
    dict.fromkeys("abcde", 1),
    "a>b b>c c>d b>e c>e",
    1,
    [(-260, -110), (-110, -10), (110, -10), (260, -110), (0, 170)],
)
_LEGEND = {State.DROPPED: "forced, too heavy", State.FOCUS: "not forced", State.CHOSEN: "one more"}


def theorem_3(instance: Instance = _EXAMPLE) -> Story:
    source = undirected(instance)
    built = Built("independent-set-to-ssgw", source, size=1)
    target, n = built.drawn_on_source(), len(source.graph)
    # The target's first n nodes are the source's vertices.
    largest, smallest = optimum(target, Problem.SSGW), optimum(target, Problem.MAXIMAL_SSGW)
    board = Board(source, "SSGW and Maximal SSGW are hard even to approximate, on DAGs.", _LEGEND)
    board.show("The plan: make the sets that fit exactly the independent sets of any given graph.")
    board.values |= {"n": n, "N": len(target.graph), "m": len(target.graph) - n}
    board.write("Finding the most of $n$ vertices with no edge among them is NP-hard.", "n", largest)
    board.show(f"Here a largest independent set is {source.names(largest)}.", largest)

    board.act, edge = "Gadgets", source.picture.edges[0]
    board.turn_to(excerpt(target, {edge[0]: (-90, 0), edge[1]: (90, 0), built.of(edge)[0]: (0, 110)}))
    outline = [("one edge", range(3))]
    board.write("A vertex weighs 1. Both ends of an edge point at a node of weight $n + 1$.", nodes=range(3))
    board.show(
        "With one end in, the weak rule forces nothing: the edge's node waits for the other.",
        [0],
        ([2], State.FOCUS),
        outlines=outline,
    )
    board.show(
        "With both ends in, it is forced.",
        [0, 1],
        ([2], State.DROPPED),
        arcs=((0, 2), (1, 2)),
        outlines=outline,
    )
    board.turn_to(target)
    board.write(
        "The budget has room for all vertices, but not for one edge's node.",
        "B = n < n + 1",
        range(n, len(target.graph)),
    )
    board.show(f"Now all the rest at once, with a budget of {n}.")

    board.act = "Both ways"
    board.values |= {"w(S)": board.weigh(largest), "|S|": len(largest)}
    board.write("⇒ An independent set $S$ forces nothing, and weighs its size.", "w(S) = |S| ≤ B", largest)
    waiting = {head for v in largest for head in target.graph.succ[v]}
    parts = [(len(largest), counted(len(largest), "vertex", "vertices"))]
    board.show(
        "No edge has both ends in, so the set is closed, and it fits.",
        largest,
        (waiting, State.FOCUS),
        parts=parts,
    )
    extra = next(v for v in range(n) if v not in largest)
    heavy = forced(target.graph, False, [extra], largest)[1:]
    board.values |= {"|S|": len(largest) + 1, "j": len(heavy)}
    board.write(
        "⇐ A set with both ends of $j$ edges forces their nodes, and is over.",
        "|S| + j(n+1) > B",
        [extra, *heavy],
    )
    caption = (
        f"Ask for {len(largest) + 1} vertices, and the answer is no: "
        f"add {target.name(extra)}, and {target.names(heavy)} must come too."
    )
    layers = ([extra], State.CHOSEN), (heavy, State.DROPPED)
    board.show(caption, [*largest, extra], *layers, trying=heavy, arcs=target.arcs([*largest, extra], heavy))
    board.write(
        "So the closed sets that fit are the independent sets, and the optima are equal.", nodes=largest
    )
    board.show(f"SSGW's optimum, {len(largest)}, is the size of a largest independent set.", largest)
    board.values["w(S)"] = board.weigh(smallest)
    board.write(
        "The maximal ones match too, and finding the smallest of those is NP-hard as well.", "w(S)", smallest
    )
    caption = (
        f"Maximal SSGW's optimum, {len(smallest)}, "
        "is a smallest independent set to which no vertex can be added."
    )
    board.show(caption, smallest)

    board.act = "Corollary 3"
    board.erase()
    board.write(
        "The optima are equal, so a ratio for the weak problems is one for the vertex problems.",
        nodes=largest,
    )
    board.write("Corollary 3. Those are APX-hard, even at degree 3. So the weak problems are too.")
    board.show(
        "So the weak rule has no approximation scheme like Algorithms 1 and 2, unless P = NP.", largest
    )
    board.write(
        "With $m$ edges, the target has at most $n^2$ nodes.", "N = n + m ≤ n^2", range(len(target.graph))
    )
    board.write(
        "Unless P = NP, the vertex problems have no ratio $n^{1-ε}$. So these have no ratio $N^{1/2-ε}$."
    )
    board.show(
        "In general it is far worse: "
        "unless P = NP, no fast method is sure to come within about √N times the optimum.",
        largest,
    )
    return board.story()
