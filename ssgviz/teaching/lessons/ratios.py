"""Why guessing k nodes is enough: Theorems 4 and 5, and their sharp forms."""

from __future__ import annotations

from fractions import Fraction

from ssgviz.algorithms.schemes.steps import Choice
from ssgviz.model import Instance, Problem
from ssgviz.model.text import counted
from ssgviz.story.story import State, Story
from ssgviz.teaching.lessons.board import instance_of
from ssgviz.teaching.lessons.kernel import KernelProof

_NAMES = [f"v{i}" for i in range(1, 10)]
# Each has one optimum, and for k up to 2 the greedy rule strays from it after the proof's guess.
HEAVIEST_EXAMPLE = instance_of(
    dict(zip(_NAMES, (3, 7, 8, 4, 2, 10, 11, 8, 6), strict=True)),
    "v1>v8 v2>v3 v2>v6 v2>v9 v4>v9 v5>v7 v5>v8",
    48,
)
LIGHTEST_EXAMPLE = instance_of(
    dict(zip(_NAMES, (4, 4, 4, 11, 9, 12, 11, 12, 10), strict=True)),
    "v1>v5 v1>v9 v2>v6 v3>v9 v4>v6 v5>v6 v5>v7 v5>v8",
    52,
)


def _first_drop(proof: KernelProof) -> Choice | None:
    """Argue up to the first node of the optimum that Algorithm 1 drops, if it drops any."""
    board = proof.board
    drop = next((c for c in proof.choices if not c.fits and c.chosen in proof.best), None)
    proof.run_until(drop)
    if drop:
        board.values["g"] = board.weigh(drop.brings)
        words = (
            "If no node of $O$ is dropped, the set $S$ gets them all. "
            "Else let $z$ be the first, with gain $g$."
        )
        board.write(words, "g ≤ a", drop.brings)
        left = proof.display.little_left(proof.display.graph.weigh(proof.solution))
        caption = (
            f"Now it drops z = {proof.display.name(drop.chosen)}, a node of the optimum: "
            f"that would add {board.text(drop.brings)}, and {left} is left."
        )
        proof.show(caption, ([drop.chosen], State.DROPPED), trying=drop.brings)
        board.write(
            "It did not fit, though $O$ does. So $S$ is within $g$ of the optimum.",
            "w(S) + g > B ≥ w(O)",
            proof.solution,
        )
        proof.show(
            "Only a nearly full set has to refuse a small piece.",
            ([drop.chosen], State.DROPPED),
            trying=drop.brings,
        )
    return drop


def theorem_4(instance: Instance = HEAVIEST_EXAMPLE, k: int = 2) -> Story:
    proof = KernelProof(
        instance, Problem.SSG, k, r"Algorithm 1 reaches at least $\frac{k}{k+1}$ of the optimum of SSG."
    )
    board = proof.board
    if not proof.open():
        return board.story()
    if not (drop := _first_drop(proof)):
        return proof.never_strays("No node of $O$ is dropped, so the set $S$ gets them all.")
    proof.conclude(Fraction(k, k + 1), f"{k}/{k + 1}")
    board.write(
        "$O$ holds $k + 1$ pieces of at least $a$, so $g$ is small.", r"g ≤ a ≤ \frac{w(O)}{k+1}", drop.brings
    )
    proof.show(
        f"The guess and the next node make {k + 1} pieces of the optimum, and none is smaller than g.",
        ([drop.chosen], State.DROPPED),
    )
    board.write("Together:", r"w(S) > w(O) - g ≥ \frac{k}{k+1}·w(O)", proof.solution)
    proof.show(f"The set lacks less than 1/{k + 1} of the optimum, and it only grows from here.")
    return proof.close()


def sharp_1(instance: Instance = HEAVIEST_EXAMPLE, k: int = 1) -> Story:
    statement = (
        r"Algorithm 1 reaches even $\frac{k+1}{k+2}$ of the optimum: Theorem 4, with one node less to guess."
    )
    proof = KernelProof(instance, Problem.SSG, k, statement)
    board = proof.board
    if not proof.open():
        return board.story()
    if not (drop := _first_drop(proof)):
        return proof.never_strays("No node of $O$ is dropped, so the set $S$ gets them all.")
    first, refused = (
        next(choice.brings for choice in proof.choices if choice.fits),
        ([drop.chosen], State.DROPPED),
    )
    board.act, board.values["f"] = "Sharper", board.weigh(first)
    board.write(
        "$G$ and $z$ lie within $O$, and would fit. So something else was added first.", "w(G) + g ≤ B", first
    )
    proof.show(
        "Here is the new step. Something came in after the guess and before z: "
        f"first {proof.display.names(first)}.",
        refused,
        (first, State.NEW),
    )
    board.write(
        "Its gain $f$ was the largest on offer, and $z$ was a source or below one.",
        "f ≥ g",
        [*first, drop.chosen],
    )
    parts = [
        (board.weigh(proof.start), f"G: {board.text(proof.start)}"),
        (board.weigh(first), f"f: {board.text(first)}"),
    ]
    proof.show(
        "The greedy rule preferred it to z, so it acts as one more guessed node, for free.",
        refused,
        (first, State.NEW),
        parts=parts,
    )
    board.write(
        "So $S$ holds $k + 1$ pieces of at least $g$.", "w(S) ≥ w(G) + f ≥ (k+1)g", [*proof.start, *first]
    )
    proof.show(
        f"So what the set lacks, less than g, is at most 1/{k + 1} of what it has.", refused, parts=parts
    )
    proof.conclude(Fraction(k + 1, k + 2), f"{k + 1}/{k + 2}")
    board.write("Together:", r"w(O) < w(S) + g ≤ \frac{k+2}{k+1}·w(S)", proof.solution)
    proof.show(
        f"So the set weighs more than {k + 1}/{k + 2} of the optimum, "
        "and the algorithm's best run is no worse."
    )
    return board.story()


def _lightest(instance: Instance, k: int, sharp: bool, statement: str) -> Story:
    proof = KernelProof(instance, Problem.MAXIMAL_SSG, k, statement)
    board, display = proof.board, proof.display
    if not proof.open():
        return board.story()
    stray = next((c for c in proof.choices if c.fits and c.chosen not in proof.best), None)
    proof.run_until(stray)
    if not stray:
        return proof.never_strays("Every node added is in $O$, and the set $S$ is maximal, so it is $O$.")
    z, name = stray.chosen, display.name(stray.chosen)
    u = min((v for v in stray.gains if v in proof.best), key=stray.gains.__getitem__)
    board.values |= {"w(z)": board.weigh([z]), "w(u)": board.weigh([u])}
    wrong = ([z], State.FAULT)
    board.write(
        "If the rule adds only nodes of $O$, it ends at $O$. "
        "Else let $z$ be the first that it adds from outside $O$.",
        nodes=[z],
    )
    proof.show(
        f"The lightest sink is z = {name}, which is not in the optimum. How much harm can that do?",
        wrong,
        trying=[z],
    )
    board.write("The rest of $O$ has a sink $u$ too, and $z$ was no heavier.", "w(z) ≤ w(u) ≤ a", [z, u])
    caption = (
        "So far the set lies within O, so a node of O was on offer too: "
        f"u = {display.name(u)}. The rule chose z, so z is small."
    )
    proof.show(caption, wrong, ([u], State.CHOSEN), trying=[z])
    board.write(
        "All that $z$ needs is in $O$, yet $O$ is maximal. So $z$ does not fit beside it.",
        "B < w(O) + w(z)",
        [*proof.best, z],
    )
    caption = (
        f"Try {name} on the optimum: it cannot fit. So the optimum leaves less room than one small node."
    )
    board.show(caption, proof.best, ([z], State.DROPPED), trying=[z])

    pieces, symbol = (k + 1, "k+1") if sharp else (k, "k")
    words = "The guess and the next node bring $k + 1$ pieces" if sharp else "The guess brings $k$ pieces"
    board.write(f"{words} of $O$, each at least $a$.", rf"a ≤ \frac{{w(O)}}{{{symbol}}}", proof.best)
    caption = "Here is the new step: count the next kernel node too. " if sharp else "How small is z? "
    caption += f"The optimum holds {counted(pieces, 'piece')} at least as heavy as z."
    board.show(caption, proof.best, (proof.guess, State.KEY), ([z], State.DROPPED), trying=[z])
    proof.conclude(Fraction(pieces + 1, pieces), f"{pieces + 1}/{pieces}")
    proof.solution = [*proof.start, *(choice.chosen for choice in proof.choices if choice.fits)]
    board.values["w(S)"] = board.weigh(proof.solution)
    ratio = r"\frac{k+2}{k+1}" if sharp else r"\frac{k+1}{k}"
    board.write(
        "Whatever the rule adds next, its set $S$ fits the budget.",
        f"w(S) ≤ B < w(O) + a ≤ {ratio}·w(O)",
        proof.solution,
    )
    proof.show(
        f"The run ends at {board.text(proof.solution)}. "
        f"Even the whole budget is less than {pieces + 1}/{pieces} of the optimum."
    )
    return proof.close()


def theorem_5(instance: Instance = LIGHTEST_EXAMPLE, k: int = 2) -> Story:
    return _lightest(
        instance,
        k,
        False,
        r"Algorithm 2's maximal set weighs at most $\frac{k+1}{k}$ times the lightest one.",
    )


def sharp_2(instance: Instance = LIGHTEST_EXAMPLE, k: int = 1) -> Story:
    statement = r"Algorithm 2 stays even within $\frac{k+2}{k+1}$: Theorem 5, with one node less to guess."
    return _lightest(instance, k, True, statement)
