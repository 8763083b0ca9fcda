"""Two classes of graphs on which the strong problems are easy."""

from __future__ import annotations

import math
from itertools import pairwise

from ssgviz import gallery
from ssgviz.algorithms import easy
from ssgviz.algorithms.condensation import condense
from ssgviz.algorithms.methods import choose
from ssgviz.model import Instance, Problem, budget_units, numbered
from ssgviz.model.errors import InputError
from ssgviz.narrators import runs
from ssgviz.story.display import Display
from ssgviz.story.story import State, Story
from ssgviz.teaching.lessons.board import Board, instance_of, optimum

_TWO_IN_TWO_OUT = instance_of(
    {"v1": 4, "v2": 2, "v3": 5, "v4": 1, "v5": 3},
    "v1>v2 v2>v3 v3>v4 v4>v5 v5>v1 v1>v3 v3>v5 v5>v2 v2>v4 v4>v1",
    12,
    [(round(190 * math.sin(i * math.tau / 5)), round(-150 * math.cos(i * math.tau / 5))) for i in range(5)],
)


def lemma_1(instance: Instance = _TWO_IN_TWO_OUT) -> Story:
    display = Display(instance)
    graph, everything = display.graph, range(len(display.graph))
    if not easy.is_eulerian(graph):
        uneven = next((v for v in everything if len(graph.pred[v]) != len(graph.succ[v])), None)
        found = "yours is in several pieces"
        if uneven is not None:
            found = (
                f"{display.name(uneven)} has {len(graph.pred[uneven])} in and {len(graph.succ[uneven])} out"
            )
        raise InputError(
            f"this page needs a connected graph with as many arcs in as out at each node, but {found}"
        )
    board = Board(
        display,
        "If a connected graph has two arcs in and two out at every node, SSG is easy: take all, or nothing.",
        {State.FOCUS: "this node"},
    )
    board.show("One more arc at each node than in Theorem 1, evenly shared, and the hardness is gone.")
    board.values |= {r"\text{arcs in}": len(graph.pred[0]), r"\text{arcs out}": len(graph.succ[0])}
    board.write("A walk that enters a node can always leave it.", r"\text{arcs in} = \text{arcs out}", [0])
    caption = (
        f"Look at {display.name(0)}: for each arc that comes in, one goes out. That is all the proof uses."
    )
    board.show(
        caption, (), ([0], State.FOCUS), arcs=display.arcs(everything, [0]) + display.arcs([0], everything)
    )
    board.write("So there is an Euler circuit, along which each node forces the next.", nodes=everything)
    board.play(runs.tell(instance, choose(method="easy")))
    fits = graph.weigh(everything) <= budget_units(instance)
    board.act, board.values["w(V)"] = "Answer", board.weigh(everything)
    board.write(
        "The only closed sets are $∅$ and all nodes, $V$.", f"w(V) {'≤' if fits else '>'} B", everything
    )
    board.show(
        "One sum and one comparison solve SSG here, and Maximal SSG too.", optimum(display, Problem.SSG)
    )
    return board.story()


def lemma_4(instance: Instance | None = None) -> Story:
    instance = instance or gallery.load("tournament")
    graph = numbered(instance).graph
    if not easy.is_tournament(graph):
        names = Display(instance).names
        pairs = ((u, v) for v in range(len(graph)) for u in range(v))
        pair = next((u, v) for u, v in pairs if (v in graph.succ[u]) == (u in graph.succ[v]))
        found = "two" if pair[1] in graph.succ[pair[0]] else "none"
        raise InputError(
            f"this page needs exactly one arc between every two nodes, but {names(pair)} have {found}"
        )
    display, path = Display.of(instance, Problem.SSG), condense(graph).sinks_first
    board = Board(display, "In a tournament, SSG and Maximal SSG are easy.")
    board.show("In a tournament every two nodes are joined by exactly one arc, as if all had played all.")
    board.folded = display.groups
    spine = tuple(display.arcs([upper], [lower])[0] for lower, upper in pairwise(path))
    board.write("Condense it. Of any two components one needs the other, so they form one path.", nodes=path)
    board.show(
        "With no cycle left, the components rank from top to bottom, and each needs all below it.", arcs=spine
    )
    lower = path[: (len(path) + 1) // 2]
    board.values["c"] = len(path)
    board.write(
        "A closed set is a lower end of that path. With $c$ components there are few.", "c + 1", lower
    )
    sums = {v: board.text(path[: i + 1]) for i, v in enumerate(path)}
    board.show(
        "Its highest node fixes a closed set. The tags give each such set's weight.", lower, badges=sums
    )
    board.write("The weights rise along the path, so binary search finds the longest end that fits.")
    board.play(runs.tell(instance, choose(method="easy")))
    board.act, best = "Answer", optimum(display, Problem.MAXIMAL_SSG)
    board.values["w(S)"] = board.weigh(best)
    board.write("Every shorter end can be extended, so it is the only maximal set too.", "w(S) ≤ B", best)
    board.show("The same set answers both strong problems.", best)
    return board.story()
