"""The tree programmes: why rows of reachable weights are enough, and then a real run."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from ssgviz import gallery
from ssgviz.algorithms.closure import reach
from ssgviz.algorithms.methods import choose, task_of
from ssgviz.algorithms.orders import lightest_sinks_first
from ssgviz.algorithms.trees import forest
from ssgviz.model import Instance, Problem, budget_units, numbered
from ssgviz.model.errors import InputError
from ssgviz.narrators import runs
from ssgviz.narrators.trees import printed
from ssgviz.story.display import Display
from ssgviz.story.story import State, Story
from ssgviz.teaching.lessons.board import Board, instance_of, optimum

_LONGEST_ROW = 10_000
_EPSILON = Fraction(1, 4)
_LARGE_WEIGHTS = instance_of(
    {"v1": 1310, "v2": 2470, "v3": 1130, "v4": 1790, "v5": 3220, "v6": 1560, "v7": 2050},
    "v1>v2 v1>v3 v2>v4 v2>v5 v3>v6 v3>v7",
    9500,
)
_BOTH_WAYS = instance_of(
    {"v1": 2, "v2": 5, "v3": 3, "v4": 1, "v5": 2, "v6": 4, "v7": 1},
    "v1>v2 v2>v4 v5>v2 v3>v1 v3>v6 v7>v3",
    9,
)


def _on_forest(instance: Instance, statement: str, legend: dict[State, str], thinned: bool = False) -> Board:
    display = Display(instance)
    cycle = forest.obstacle(task_of(instance, choose(Problem.SSGW)))
    if cycle or Display.of(instance, Problem.SSG).groups:
        found = f"{display.names(cycle)} lie on a cycle" if cycle else "yours has a cycle"
        raise InputError(f"this page needs a forest, but {found}, taking arcs either way")
    if not instance.arcs:
        raise InputError("this page needs a forest with at least one arc")
    if display.graph.weigh(range(len(display.graph))) <= budget_units(instance):
        raise InputError("all of your graph fits the budget, so no row is needed; lower the budget")
    if budget_units(instance) > _LONGEST_ROW and not thinned:
        raise InputError(
            f"your budget would make rows of over {_LONGEST_ROW:,} cells; the page on the FPTAS takes it"
        )
    board = Board(display, statement, legend)
    # A row has a cell for each whole unit, and the unit is the weights' last decimal place.
    board.values |= {"n": len(display.graph), "c": budget_units(instance) + 1}
    return board


def _subtree(display: Display) -> tuple[int, int, list[int]]:
    """Return an arc's two ends, and the side of the second: the most even cut of a tree at one arc."""
    graph = display.graph
    near = [heads + tails for heads, tails in zip(graph.succ, graph.pred, strict=True)]
    cuts = ((v, child, reach(near, [child], [v])) for v, child in graph.arcs())
    return min(cuts, key=lambda cut: abs(2 * len(cut[2]) - len(graph)))


def _finish(board: Board, problem: Problem, words: str, caption: str) -> None:
    board.play(runs.tell(board.display.instance, choose(problem, method="forest")))
    board.act, best = "Answer", optimum(board.display, problem)
    board.write(words, "n, c")
    board.show(caption, best)


def proposition_2(instance: Instance | None = None) -> Story:
    statement = "On a forest, SSG is pseudo-polynomial: it is fast while the budget is a small number."
    board = _on_forest(instance or gallery.load("paper-tree"), statement, {State.FOCUS: "subtree"})
    v, child, side = _subtree(board.display)
    name = board.display.name
    board.show("Trees are NP-hard only because of large numbers. With small ones, we can list every weight.")
    board.write(
        "A subtree meets the rest at one arc. The rest cares only whether its top is in, and what it weighs.",
        nodes=side,
    )
    caption = f"Only the arc {name(v)} → {name(child)} ties this subtree to the other nodes."
    board.show(caption, (), (side, State.FOCUS), arcs=((v, child),))
    board.write(
        "So keep two rows for it: the weights $R^+$ of its closed sets with the top, and $R^-$ without.",
        nodes=[child],
    )
    board.show(
        "Two closed sets that agree in those two things are equally good, so one cell stands for both.",
        (),
        (side, State.FOCUS),
    )
    board.write(
        "To join a child, add each of its weights to each of the parent's, "
        "except where the arc's tail is in and its head is out.",
        nodes=[v, child],
    )
    caption = (
        f"With {name(v)} in, only the row with {name(child)} may be added. "
        f"With {name(v)} out, either row may."
    )
    board.show(caption, [v], (side, State.FOCUS), arcs=((v, child),))
    board.write("The arcs may point either way, and the trees of a forest are added up in turn.")
    words = "There are fewer than $n$ joins of rows with at most $c$ cells, each in about $c^2$ steps."
    _finish(
        board,
        Problem.SSG,
        words,
        "A row has a cell for each weight up to the budget: the time grows with its value, not its digits.",
    )
    return board.story(
        "The preprint's table for a single child swaps the two directions of the arc; "
        "its recurrence is right."
    )


def proposition_3(instance: Instance | None = None) -> Story:
    legend = {State.RULED_OUT: "out", State.FOCUS: "the forest left", State.DROPPED: "too heavy"}
    board = _on_forest(
        instance or gallery.load("paper-tree"), "On a forest, Maximal SSG is pseudo-polynomial too.", legend
    )
    display, graph = board.display, board.display.graph
    best = optimum(display, Problem.MAXIMAL_SSG)
    sinks = [v for v in range(len(graph)) if v not in best and set(graph.succ[v]) <= set(best)]
    lightest = min(sinks, key=graph.weights.__getitem__)
    board.show("Rows tell which weights closed sets reach. But which of those sets are maximal?")
    board.values |= {"w(S)": board.weigh(best), "θ": board.weigh([lightest])}
    board.write(
        "A set $S$ is maximal if the lightest node that could join it, of weight $θ$, does not fit.",
        "B - θ < w(S) ≤ B",
        [lightest],
    )
    caption = (
        f"For this set that node is {display.name(lightest)}, so θ = {board.text([lightest])} (Lemma 3)."
    )
    board.show(caption, best, ([lightest], State.DROPPED), trying=[lightest])

    order = lightest_sinks_first(graph)
    place = min(3, len(order) - 1)
    out = reach(graph.pred, [order[place]])
    rest = [v for v in order[place:] if v not in out]
    board.write(
        "The paper orders the nodes by lightest sink, tries each as the first one left out, "
        "and fills rows for the forest $T_i$ that remains.",
        nodes=rest,
    )
    caption = (
        f"Round {place + 1} takes {display.names(order[:place])}, "
        f"and leaves out {display.name(order[place])} with its "
        f"ascendants. The forest left is {display.names(rest) or 'empty'}."
    )
    board.show(caption, order[:place], (out, State.RULED_OUT), (rest, State.FOCUS))
    board.write(
        "As printed, that misses a case (next page). Corrected: "
        "try each weight as $θ$, and let the rows record that every lighter node is in, or blocked."
    )
    words = "So at most $n$ tables are filled, each with rows of at most $c$ cells."
    _finish(board, Problem.MAXIMAL_SSG, words, "The lightest set that any threshold accepts is the optimum.")
    return board.story()


def proposition_4(instance: Instance = _BOTH_WAYS) -> Story:
    statement = "On a rooted tree, SSGW is pseudo-polynomial. The paper asks: on any oriented tree too? Yes."
    board = _on_forest(
        instance, statement, {State.FOCUS: "may stay out", State.NEW: "forced", State.OUT: "missing"}
    )
    display, graph = board.display, board.display.graph
    v = max(range(len(graph)), key=lambda v: len(graph.pred[v]))
    inputs, name = graph.pred[v], display.name(v)
    board.show(
        "Proposition 4 covers trees whose arcs all lead to the root, or all away. "
        "In an oriented tree they point either way."
    )
    board.write(
        "The weak rule is not about one arc: a node may stay out only if some input is missing.",
        nodes=[v, *inputs],
    )
    board.show(
        f"With all its inputs in, {name} is forced.",
        [*inputs, v],
        ([v], State.NEW),
        arcs=display.arcs(inputs, [v]),
    )
    board.write("So split a node's row for “out” in two, by whether an input is missing so far.", nodes=[v])
    caption = (
        f"With {display.name(inputs[-1])} missing, {name} may stay out. "
        "Which input it is, or how many, does not matter."
    )
    board.show(caption, inputs[:-1], ([v], State.FOCUS), (inputs[-1:], State.OUT))
    board.write(
        "Each join updates that one fact, whichever way the arc points. "
        "After a node's last arc, drop the row that breaks the rule."
    )
    words = (
        "This answers the paper's open problem: "
        "SSGW is pseudo-polynomial on every forest, by fewer than $n$ joins of rows with $c$ cells."
    )
    _finish(
        board,
        Problem.SSGW,
        words,
        "The tree programme answers the open problem that the paper states after Proposition 4.",
    )
    return board.story(
        "No novelty is claimed: the journal version and the later literature were not searched in full."
    )


def fptas(instance: Instance = _LARGE_WEIGHTS) -> Story:
    statement = (
        "Each tree programme gives an FPTAS: within a share $ε$ of the optimum, however large the weights."
    )
    board = _on_forest(instance, statement, {}, thinned=True)
    display, run = board.display, runs.tell(instance, choose(epsilon=_EPSILON))
    assert run.result
    found, best = numbered(instance).numbers(run.result.nodes), optimum(display, Problem.SSG)
    board.values |= {"ε": _EPSILON, "w(S)": board.weigh(found), "w(O)": board.weigh(best)}
    board.write("With large weights a row can have very many cells, $c$.", "c")
    board.show(
        f"With a budget of {display.budget}, full rows are long. But close weights are almost equally good."
    )
    board.write("Thin each row: drop a weight if its kept neighbours are at most $εB$ apart.", "ε, εB")
    board.write("Then $ε$ alone limits a row's length:", r"\frac{2}{ε} + 3")
    board.show("Sums keep this up: each dropped weight still lies between two kept ones that are that close.")
    board.play(run)
    board.act = "Answer"
    board.marks = [((1 - _EPSILON) * board.weigh(best), "(1 − ε)·w(O)"), (board.weigh(best), "w(O)")]
    words = (
        "If the optimum $O$ was dropped, its upper neighbour is past $B$. "
        "So the lower one is within $εB$ of $B$."
    )
    board.write(words, "w(S) ≥ (1 - ε)·w(O)", found)
    caption = f"The thinned rows give {board.text(found)}, and the optimum is {board.text(best)}."
    board.show(caption, found)
    board.write("For a maximal problem take the upper neighbour: it is still heavy enough to be maximal.")
    board.show(
        "The paper only remarks that an FPTAS follows. This way of thinning serves all four problems.", found
    )
    return board.story()


def _as_printed(told: Story, idea: str, moral: str) -> Story:
    first, last = replace(told.frames[0], act="Claim", caption=idea), replace(told.frames[-1], caption=moral)
    return replace(told, frames=(first, *told.frames, last))


def printed_3() -> Story:
    return _as_printed(
        printed.tell_maximal(),
        "The preprint's programme for Proposition 3 misses a case. "
        "We have not checked the journal version of 2018.",
        "The proposition stands: with this repair, "
        "Maximal SSG is pseudo-polynomial on trees, as the paper says.",
    )


def printed_4() -> Story:
    return _as_printed(
        printed.tell_weak(),
        "The preprint's recurrence for Proposition 4 misses a case. "
        "We have not checked the journal version of 2018.",
        "The proposition stands: with this repair, "
        "SSGW is pseudo-polynomial on rooted trees, as the paper says.",
    )
