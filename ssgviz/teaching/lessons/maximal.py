"""Theorem 2: Cardinality SSG as a question about the lightest maximal set."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count

from ssgviz.algorithms.closure import reach
from ssgviz.model import Instance, Problem, budget_units
from ssgviz.model.errors import InputError
from ssgviz.model.text import counted
from ssgviz.story.display import Display
from ssgviz.story.story import State, Story
from ssgviz.teaching.lessons.board import Board, Labelled, instance_of, optimum
from ssgviz.teaching.lessons.closed_sets import closed_sets
from ssgviz.teaching.lessons.constructing import Built, Place, is_placed, require_whole_weights

_EXAMPLE = instance_of(
    {"v1": 7, "v2": 7, "v3": 3, "v4": 3},
    "v1>v3 v2>v3 v2>v4",
    10,
    [(0, 0), (150, 0), (0, 100), (150, 100)],
)
_LEGEND = {State.CANDIDATE: "on offer", State.DROPPED: "too heavy", State.FOCUS: "new"}


def _yes_set(source: Display) -> tuple[int, ...]:
    """Return a closed set whose size and weight make a question that the construction accepts."""
    graph, wanted = source.graph, budget_units(source.instance)
    if Display.of(source.instance, Problem.SSG).groups:
        raise InputError("this page needs a DAG, and your graph has a cycle")
    suitable = [
        s for s in closed_sets(graph) if len(s) >= 2 and max(graph.weights) <= graph.weigh(s) - len(s)
    ]
    if not suitable:
        raise InputError(
            "this page needs a closed set of p ≥ 2 nodes whose weight, less p, is at least that of the "
            "heaviest node, and your graph has none; make the weights larger or more even"
        )
    return min(suitable, key=lambda s: abs(graph.weigh(s) - wanted))


class _Target:
    """The construction for a size p and a weight B, on the board."""

    def __init__(self, board: Board, source: Display, p: int, budget: int) -> None:
        built = Built("cardinality-to-maximal-ssg", source, size=p, budget=budget)
        self.old, self.chain = list(range(len(source.graph))), built.of(())
        places: dict[int, Place] = {}
        if source.instance.nodes == _EXAMPLE.nodes:
            places = {v: built.middle([v], 1) for v in self.old}
            places |= {v: (75 + 130 * i, 215) for i, v in enumerate(self.chain)}
        board.turn_to(built.drawn(places))
        self._board, self._source, self._p, self._budget = board, source, p, budget
        self.q, self.block = built.target.threshold, board.display.graph.weights[self.chain[0]]
        board.values |= {"B": budget, "B'": built.target.budget, "p": p, "q": self.q, "U": self.block}

    def parts(self, nodes: Sequence[int]) -> Labelled:
        """Return a set's weight in the three sizes that it is made of."""
        old, middle = [v for v in nodes if v in self.old], self._p * self._budget
        small = self._source.graph.weigh(old)
        return [
            (len(nodes) * self.block, f"{len(nodes)} × U: {len(nodes) * self.block}"),
            (len(old) * middle, f"{len(old)} × pB: {len(old) * middle}"),
            (small, f"old weights: {small}"),
        ][: 3 if old else 1]

    def show(
        self, caption: str, nodes: Sequence[int], offered: Sequence[int] = (), fits: bool = False
    ) -> None:
        board = self._board
        state = State.CANDIDATE if fits else State.DROPPED
        board.show(caption, nodes, (offered, state), trying=offered or None, parts=self.parts(nodes))


def theorem_2(instance: Instance = _EXAMPLE) -> Story:
    require_whole_weights(instance)
    chosen = _yes_set(Display(instance))
    p, budget = len(chosen), Display(instance).graph.weigh(chosen)
    source = Display(instance.with_budget(budget))
    board = Board(
        source, "Maximal SSG is strongly NP-hard, even on a DAG with one sink and three weights.", _LEGEND
    )
    board.show("The plan: turn a question that Corollary 2 showed to be hard into one about maximal sets.")
    board.values |= {"p": p, "w": max(source.graph.weights)}
    words = (
        "Cardinality SSG: is there a closed set $J$ of $p$ nodes and "
        "weight $B$? Let $w$ be the largest weight."
    )
    board.write(words, "p, B, w ≤ B - p", chosen)
    board.show(
        f"Is there a closed set of exactly {p} nodes that weighs exactly {budget}? Yes: "
        f"{source.names(chosen)}.",
        chosen,
    )

    target = _Target(board, source, p, budget)
    solution = [*chosen, target.chain[0]]
    _construct(board, target, solution)
    board.act = "Yes ⇒ light"
    board.values |= {"w(S)": board.weigh(solution), "w(J)": budget}
    board.write("⇒ $J$ and the first chain node weigh exactly $q$.", "p(U + pB) + B + U = q", solution)
    target.show(
        f"Take {source.names(chosen)}, and the chain node that they need. That weighs {target.q}.", solution
    )
    board.write(
        "No node weighs less than $U$, so none fits: the set is maximal.", "B' - q < U", target.chain[1:2]
    )
    caption = (
        f"Only {target.block - 1} is left, and the lightest node weighs {target.block}. "
        "So a yes gives a maximal set within q."
    )
    target.show(caption, solution, target.chain[1:2])
    _exactly_q(board, target, solution)
    _read_off(board, target, source, solution)
    _fail(board, source, p, budget)
    return board.story()


def _construct(board: Board, target: _Target, solution: Sequence[int]) -> None:
    old, chain, display = target.old, target.chain, board.display
    outlines = [("old nodes", old), ("the chain", chain)] if is_placed(display) else []
    board.act = "Build"
    board.write("Take a large unit $U$. Make each old node $U + pB$ heavier.", "U = p^2B, pB", old)
    heaviest = max(old, key=display.graph.weights.__getitem__)
    caption = (
        "Every node grows by the same large amount, so that weight will count nodes too: "
        f"{display.name(heaviest)} now weighs {board.text([heaviest])}."
    )
    board.show(
        caption,
        [heaviest],
        (chain, State.HIDDEN),
        parts=target.parts([heaviest]),
        outlines=outlines[:1],
    )
    board.write(
        "Add a chain of $p + 1$ nodes of weight $U$. Every old sink points at the first.", nodes=chain
    )
    caption = (
        f"The gadget is one chain of {len(chain)} nodes. "
        f"It can only be taken in order, from {display.name(chain[0])}, the one sink."
    )
    board.show(caption, (), (chain, State.FOCUS), outlines=outlines)
    board.marks = [(target.q, f"q = {target.q}")]
    board.write(
        "Ask for a maximal set of weight at most $q$, under a new budget $B'$.",
        "q = (p+2)U + B, B' = q + U - 1",
    )
    caption = (
        f"The budget is {display.budget}. The new question: "
        f"does some maximal set weigh at most q = {target.q}?"
    )
    board.show(caption)


def _exactly_q(board: Board, target: _Target, solution: Sequence[int]) -> None:
    """A maximal set within q weighs exactly q."""
    graph, chain = board.display.graph, target.chain
    sink = next(v for v in target.old if graph.succ[v] == (chain[0],))
    board.erase(keep=5)
    board.act = "Light ⇒ q"
    board.values["w(v)"] = graph.weights[sink]
    words = (
        "⇐ Let $S$ be maximal and within $q$. "
        "It lacks some of the chain: with all of it, an old sink $v$ still fits, and then $S$ is past $q$."
    )
    board.write(words, "q < (p+1)U + w(v) ≤ B'", [*chain, sink])
    caption = (
        f"Now the other way. The chain alone is not maximal, as {board.display.name(sink)} still fits; "
        "and with any old node it is past q."
    )
    target.show(caption, chain, [sink], fits=True)
    board.write("As $S$ is maximal, the next chain node does not fit.", "w(S) + U > B'", chain[1:2])
    target.show(
        f"So some chain node is missing. The first of those needs nothing more, and weighs {target.block}.",
        solution,
        chain[1:2],
    )
    board.write("Then $S$ weighs at least $q$, and so exactly $q$.", "w(S) ≥ B' - U + 1 = q", solution)
    target.show(
        f"A set under {target.q} has room for that node. So a maximal set within q weighs exactly q.",
        solution,
    )


def _read_off(board: Board, target: _Target, source: Display, solution: Sequence[int]) -> None:
    """A set of weight q is p old nodes of weight B, and one chain node."""
    p, first, old = len(solution) - 1, solution[-1], solution[:-1]
    board.erase(keep=5)
    board.act = "q ⇒ yes"
    board.write(
        "⇐ $S$ weighs exactly $q$: some whole units $U$, and a remainder of $B$.",
        "w(S) = (p+2)U + B",
        solution,
    )
    target.show(
        "What can weigh exactly q? Read the weight in its three sizes, as one reads digits.", solution
    )
    board.write("More than $p$ old nodes are too heavy.", "(p+1)(U + pB) + U > q", target.old)
    more = next((s for s in closed_sets(source.graph) if len(s) == p + 1), None)
    if more:
        target.show(f"With {p + 1} old nodes, the set is already past q.", [*more, first])
    board.write(
        "With fewer than $p$, the remainder is 0 or lies between $B$ and $U$: it is never $B$.",
        "B < pB, (p-1)(pB + w) < U",
    )
    fewer = next(s for s in closed_sets(source.graph) if len(s) == p - 1)
    nodes = reach(board.display.graph.succ, [*fewer, target.chain[1]])
    caption = (
        f"With {counted(p - 1, 'old node')}, "
        f"the remainder is {board.display.graph.weigh(nodes) % target.block}, "
        f"not {source.budget}. Chain nodes cannot mend that: they add only whole units."
    )
    target.show(caption, nodes)
    board.write(
        "So it has $p$ old nodes $J$. Their $pB$ make one unit, and their old weights the remainder.",
        "p·pB = U, pw < U, w(J) = B",
        old,
    )
    target.show(
        f"So the set has exactly {p} old nodes, whose old weights add up to {source.budget}. "
        "They answer the first question.",
        solution,
    )


def _fail(board: Board, source: Display, p: int, budget: int) -> None:
    weights = {source.graph.weigh(s) for s in closed_sets(source.graph) if len(s) == p}
    missed = next(other for other in count(budget + 1) if other not in weights)
    board.erase()
    board.act = "No case"
    target = _Target(board, source, p, missed)
    board.marks = [(target.q, f"q = {target.q}")]
    best = optimum(board.display, Problem.MAXIMAL_SSG)
    board.values["w(O)"] = board.weigh(best)
    board.write("Now ask for a weight that no closed set of $p$ nodes has.", "p, B")
    near = [
        *min(
            (s for s in closed_sets(source.graph) if len(s) == p),
            key=lambda s: (source.graph.weigh(s) > missed, -source.graph.weigh(s)),
        ),
        target.chain[0],
    ]
    board.values["w(S)"] = board.weigh(near)
    board.write("A set that stays under $q$ has room for the next chain node.", "w(S) + U ≤ B'", near)
    caption = (
        f"With B = {missed} the answer is no. This set is {target.q - board.display.graph.weigh(near)} "
        "short of q, so one more chain node fits: it is not maximal."
    )
    target.show(caption, near, target.chain[1:2], fits=True)
    board.write("So even the lightest maximal set $O$ is past $q$.", "w(O) > q", best)
    target.show(f"The lightest maximal set weighs {board.text(best)}: the new answer is no as well.", best)
    board.write(
        "So the two answers always agree. There are three weights, all small: Corollary 2's two, and $U$."
    )
    target.show("So a fast method for Maximal SSG would answer Cardinality SSG, and with it Clique.", best)
