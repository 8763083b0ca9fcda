"""What the ratio proofs share: an optimum, its kernel in order, and the run that guesses its start."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ssgviz.algorithms.closure import reach
from ssgviz.algorithms.schemes.rules import paper_rule
from ssgviz.algorithms.schemes.steps import Choice
from ssgviz.model import Instance, Problem, budget_units
from ssgviz.model.errors import InputError
from ssgviz.story.display import Display
from ssgviz.story.story import State, Story
from ssgviz.teaching.lessons.board import Board, Layer, optimum

_METHODS = {
    Problem.SSG: "For each guess of at most $k$ nodes, it takes the source of largest gain if that fits, "
    "and else drops it, until none is left. It keeps the heaviest set.",
    Problem.MAXIMAL_SSG: "For each guess of at most $k$ nodes, it adds the lightest sink for as long as "
    "that fits. It keeps the lightest set.",
}
_LEGEND = {
    State.KEY: "kernel",
    State.NEW: "just added",
    State.ALONG: "rest of the optimum",
    State.CHOSEN: "the next one",
    State.RULED_OUT: "ruled out",
    State.DROPPED: "too heavy",
    State.FAULT: "not in the optimum",
}


class KernelProof:
    """Follows the one run that guesses the best k nodes of an optimum's kernel."""

    def __init__(self, instance: Instance, problem: Problem, k: int, statement: str) -> None:
        self.display = display = Display.of(instance, problem)
        self.board = Board(display, statement, _LEGEND)
        self.board.folded = display.groups
        self.best, self._problem, self._k = optimum(display, problem), problem, k
        if not display.graph.weigh(self.best):
            raise InputError("this page needs an optimum above 0; raise your budget")
        self._adds = self._ranked_kernel()
        self.guess = list(self._adds)[:k]
        start, self.choices = paper_rule(problem).trace(
            display.graph, budget_units(instance), sorted(self.guess)
        )
        self.start, self.solution = list(start.closure), list(start.closure)
        self._aside: list[Layer] = [(start.ruled_out, State.RULED_OUT)]
        self.board.values |= {"k": k, "w(O)": self.board.weigh(self.best)}

    def _ranked_kernel(self) -> dict[int, list[int]]:
        """Return the kernel's nodes with what each adds to those before it, the heaviest addition first."""
        dag, inside = self.display.graph, set(self.best)
        waiting = [v for v in self.best if inside.isdisjoint(dag.pred[v])]
        adds: dict[int, list[int]] = {}
        while waiting:
            covered = reach(dag.succ, adds)
            added = max((reach(dag.succ, [v], covered) for v in waiting), key=dag.weigh)
            adds[added[0]] = added
            waiting.remove(added[0])
        return adds

    def show(self, caption: str, *layers: Layer, trying: Sequence[int] | None = None, **more: object) -> None:
        """Add a step of the run, with the rest of the optimum in view."""
        ground = [(set(self.best) - set(self.solution), State.ALONG), (self.guess, State.KEY), *self._aside]
        self.board.show(caption, self.solution, *ground, *layers, trying=trying, **more)  # type: ignore[arg-type]

    def open(self) -> bool:
        """Argue up to the guess. Return False if that is the whole kernel, which ends the proof."""
        board, display, best, k = self.board, self.display, self.best, self._k
        kernel = list(self._adds)
        board.write(_METHODS[self._problem])
        board.show(f"Here k = {k}. Every guess is tried, so it is enough to show that one of them ends well.")
        board.erase()
        board.act = "Optimum"
        board.marks = [(board.weigh(best), f"w(O) = {board.text(best)}")]
        board.write(
            "Take an optimum $O$. Order its kernel by what each node adds, the most first.", "w(O)", best
        )
        caption = (
            "The proof may look at an optimum, though the algorithm cannot. "
            f"Its kernel is {display.names(kernel, 5)}."
        )
        board.show(caption, best, (kernel, State.KEY))
        tags = {v: f"+{board.text(added)}" for v, added in self._adds.items()}
        parts = [
            (board.weigh(added), f"{display.name(v)}: {board.text(added)}") for v, added in self._adds.items()
        ]
        parts = parts if len(parts) <= 6 else []
        caption = (
            "Order the kernel: next comes the node that adds most to those before it. "
            "So the amounts never rise."
        )
        board.show(caption, best, (kernel, State.KEY), badges=tags, parts=parts)
        board.values["|K|"] = len(kernel)
        if len(kernel) <= k:
            board.write(
                "If the kernel $K$ is small, one guess is all of it, and the answer is exact.",
                "|K| ≤ k",
                kernel,
            )
            board.show(
                "Here the whole kernel can be guessed. "
                "The proof's other case needs a kernel of more than k nodes.",
                best,
                (kernel, State.KEY),
            )
            return False

        following = kernel[k]
        board.act = "Guess"
        board.values |= {"a": board.weigh(self._adds[following]), "w(G)": board.weigh(self.start)}
        words = (
            "Guess the first $k$ of them, and call what they bring $G$. "
            "The next would add $a$, and each of those added no less."
        )
        board.write(words, "a, w(G) ≥ k·a", [*self.start, following])
        guessed = f"Guess {display.names(self.guess)}" if k else "With k = 0 the guess is empty"
        caption = (
            f"{guessed}. The next kernel node, {display.name(following)}, "
            f"would add a = {board.text(self._adds[following])}."
        )
        self.show(
            caption, ([following], State.CHOSEN), badges=tags, parts=parts[:k], trying=self._adds[following]
        )
        rest = [v for v in best if v not in self.start]
        board.write(
            "Any other node of $O$ comes with a later kernel node, so it adds at most $a$.", nodes=rest
        )
        caption = "What the guess misses of the optimum comes in small pieces only."
        if self._problem is Problem.SSG and self._aside[0][0]:
            caption += " Nodes above the guess are ruled out, but none of those is in O."
        self.show(
            caption, badges={v: f"+{board.text(reach(display.graph.succ, [v], self.start))}" for v in rest}
        )
        return True

    def run_until(self, strays: Choice | None) -> None:
        """Play the greedy steps before this one, in one step of the page."""
        self.board.act, name = "Greedy", self.display.names
        before = self.choices[: self.choices.index(strays)] if strays else self.choices
        added = [v for choice in before if choice.fits for v in choice.brings]
        dropped = [choice.chosen for choice in before if not choice.fits and self._problem is Problem.SSG]
        self._aside.append((dropped, State.DROPPED))
        self.solution += added
        if added:
            drops = f", and drops {name(dropped)}" if dropped else ""
            self.show(
                f"The greedy rule goes on from the guess. It adds {name(added)}{drops}.", (added, State.NEW)
            )
        self.board.values["w(S)"] = self.board.weigh(self.solution)

    def never_strays(self, words: str) -> Story:
        self.board.write(words, "w(S) = w(O)", self.solution)
        self.show(
            "Here the greedy rule never strays from the optimum. The proof's other case is when it does."
        )
        return self.board.story()

    def conclude(self, ratio: Fraction, label: str) -> None:
        self.board.act = "Bound"
        self.board.marks = [*self.board.marks, (ratio * self.board.weigh(self.best), f"{label} · w(O)")]

    def close(self) -> Story:
        self.board.write("If the kernel has at most $k$ nodes, it is itself a guess, whose closure is $O$.")
        self.show("The algorithm keeps its best run, so its answer is at least as good as this one.")
        return self.board.story()
