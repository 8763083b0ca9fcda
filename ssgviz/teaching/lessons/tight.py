"""The families on which the schemes do as badly as their sharp ratios allow. At k = 0 this is Remark 7."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ssgviz.algorithms.schemes.rules import paper_rule
from ssgviz.algorithms.schemes.tight import tight_instance
from ssgviz.model import Problem, budget_units
from ssgviz.model.text import counted
from ssgviz.story import wording
from ssgviz.story.display import Display
from ssgviz.story.story import State, Story
from ssgviz.teaching.lessons.board import Board

_M, _LARGE_M = 100, 1_000_000
_LEGEND = {
    State.KEY: "guessed",
    State.NEW: "added by the greedy rule",
    State.DROPPED: "too heavy",
    State.FOCUS: "heavy",
}


def _family(problem: Problem, k: int, statement: str) -> tuple[Board, list[int], list[int]]:
    """Return the board, the nodes of weight M, and those of weight M + 1."""
    board = Board(Display(tight_instance(problem, k, _M)), statement, _LEGEND)
    board.values |= {"k": k, "M": _M}
    weights = board.display.graph.weights
    light, heavy = ([v for v, weight in enumerate(weights) if weight == each] for each in (_M, _M + 1))
    return board, light, heavy


def _complete(board: Board, problem: Problem, guess: Sequence[int]) -> tuple[list[int], list[int]]:
    """Return the set that the real algorithm makes of a guess, and the first node that it refuses."""
    display = board.display
    _, choices = paper_rule(problem).trace(display.graph, budget_units(display.instance), sorted(guess))
    found = [*guess, *(choice.chosen for choice in choices if choice.fits)]
    board.values["w(S)"] = board.weigh(found)
    return found, [choice.chosen for choice in choices if not choice.fits][:1]


def _limit(board: Board, found: Sequence[int], best: Sequence[int], ratio: str, limit: Fraction) -> Story:
    board.act = "Ratio"
    board.write("The ratio is:", rf"\frac{{w(S)}}{{w(O)}} = {ratio}", found)
    board.marks = [
        *board.marks,
        (limit * board.weigh(best), f"{limit} of it" if limit < 1 else f"{limit} times it"),
    ]
    board.show(
        f"The ratio is {wording.ratio(board.weigh(found) / board.weigh(best))}, "
        f"close to the guarantee of {limit}.",
        found,
    )
    board.values["M"] = _LARGE_M
    bound = r"\frac{k+1}{k+2}" if limit < 1 else r"\frac{k+2}{k+1}"
    gap = f"{ratio} - {bound}" if limit < 1 else f"{bound} - {ratio}"
    board.write(
        "With a larger $M$, the gap to the guarantee is as small as you like.", rf"M, {gap} < \frac{{2}}{{M}}"
    )
    first = "1/2" if limit < 1 else "2"
    board.write(f"Remark 7 is the first case: with no guess, the ratio is exactly {first}.")
    board.show(f"So {limit} is tight for k = {board.values['k']}. The same trap works for every k.", found)
    return board.story()


def algorithm_1(k: int = 0) -> Story:
    statement = r"No ratio better than $\frac{k+1}{k+2}$ holds for Algorithm 1, for any $k$."
    board, light, heavy = _family(Problem.SSG, k, statement)
    board.write("No arcs: $k + 2$ nodes weigh $M$, and one weighs $M + 1$.", "k, M, B = (k+2)M", heavy)
    board.show(
        f"One node is a little heavier than the other {k + 2}. It is the bait.", (), (heavy, State.FOCUS)
    )
    board.act, board.values["w(O)"] = "Optimum", board.weigh(light)
    board.marks = [(board.weigh(light), f"w(O) = {board.text(light)}")]
    board.write("The optimum $O$ leaves the heavy node out.", "w(O) = (k+2)M", light)
    board.show(f"The {k + 2} light nodes fill the budget exactly.", light)

    board.act, guess = "Any guess", light[:k]
    found, refused = _complete(board, Problem.SSG, guess)
    board.write(
        "A guess holds the heavy node, or leaves room for it. Then the greedy rule takes it first.",
        "kM + (M+1) ≤ B",
        heavy,
    )
    caption = (
        f"Even the best guess, {counted(k, 'light node')}, leaves room for the bait"
        if k
        else "With no guess, there is room for the bait"
    )
    board.show(
        f"{caption}, which has the largest gain.", [*guess, *heavy], (guess, State.KEY), (heavy, State.NEW)
    )
    board.write(
        "Beside it only $k$ light nodes fit, so every run ends at the same weight.",
        "w(S) = (k+1)M + 1",
        found,
    )
    caption = f"Now {_M - 1} is left, one too little for another node. No guess can avoid this."
    board.show(caption, found, (guess, State.KEY), (refused, State.DROPPED), trying=refused)
    return _limit(board, found, light, r"\frac{(k+1)M + 1}{(k+2)M}", Fraction(k + 1, k + 2))


def algorithm_2(k: int = 0) -> Story:
    statement = r"No ratio better than $\frac{k+2}{k+1}$ holds for Algorithm 2, for any $k$."
    board, light, heavy = _family(Problem.MAXIMAL_SSG, k, statement)
    board.write("No arcs: $k + 2$ nodes weigh $M$, and $k + 1$ weigh $M + 1$.", "k, M, B = (k+2)M + k", heavy)
    board.show(
        "The heavy nodes are only a little heavier, and one too many to be guessed.", (), (heavy, State.FOCUS)
    )
    board.act, board.values["w(O)"] = "Optimum", board.weigh(heavy)
    board.marks = [(board.weigh(heavy), f"w(O) = {board.text(heavy)}")]
    board.write(
        "The optimum $O$ is all the heavy nodes: they leave too little for another.",
        "w(O) = (k+1)(M+1) > B - M",
        heavy,
    )
    board.show(
        f"With {counted(k + 1, 'heavy node')} in, {_M - 1} is left, so the set is maximal.",
        heavy,
        (light[:1], State.DROPPED),
        trying=light[:1],
    )

    board.act, guess = "Any guess", heavy[:k]
    found, _ = _complete(board, Problem.MAXIMAL_SSG, guess)
    board.write(
        "A guess has at most $k$ heavy nodes. Then light ones are added, and $k + 2$ nodes fit.",
        "k(M+1) + 2M ≤ B",
        found,
    )
    caption = f"Even after guessing {counted(k, 'heavy node')}," if k else "With no guess,"
    board.show(
        f"{caption} the greedy rule prefers a light node, and then a second one fits.",
        found,
        (found, State.NEW),
        (guess, State.KEY),
    )
    found, _ = _complete(board, Problem.MAXIMAL_SSG, ())
    board.write(
        "So every run ends with $k + 2$ nodes. The lightest has no heavy one.", "w(S) = (k+2)M", found
    )
    board.show(
        f"The best that any guess gives is {board.text(found)}: one node more than the optimum has.", found
    )
    return _limit(board, found, heavy, r"\frac{(k+2)M}{(k+1)(M+1)}", Fraction(k + 2, k + 1))
