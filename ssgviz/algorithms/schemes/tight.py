"""Instances on which the schemes come as close as one likes to their sharp ratios. They have no arcs.

Algorithm 1 gets one node of M+1, k+2 of M, and the budget (k+2)·M. It takes the heavy node whatever it has
guessed, and then the last M does not fit. Algorithm 2 gets k+2 nodes of M, k+1 of M+1, and k more budget. It
ends with k+2 nodes whatever it has guessed, while the heavier ones leave a slack of M − 1 and are maximal.
"""

from __future__ import annotations

from fractions import Fraction

from ssgviz.model import Instance, Node, Problem
from ssgviz.model.errors import InputError


def tight_instance(problem: Problem | str, k: int, M: int = 100) -> Instance:
    """Return the instance for guesses of k nodes. Its ratio tends to the sharp one as M grows.

    Algorithm 1 takes the one node of M + 1, and then the last M does not fit. Algorithm 2 takes nodes
    of M, and so leaves room for one node more than the optimum, which has only those of M + 1.

    >>> [node.weight for node in tight_instance("ssg", 1).nodes]
    [101, 100, 100, 100]
    """
    weights, budget, reached, optimum = _family(Problem(problem), k, M)
    letters = len(weights) <= 26
    return Instance(
        tuple(Node(chr(ord("a") + v) if letters else f"n{v + 1}", w) for v, w in enumerate(weights)),
        budget=budget,
        title=f"A tight case for {Problem(problem).short_name} with k = {k}",
        description=f"Guess and greedy ends at {reached} and the optimum is {optimum}, "
        f"a ratio of {float(Fraction(reached, optimum)):.3f}.",
    )


def _family(problem: Problem, k: int, M: int) -> tuple[list[int], int, int, int]:
    """Return the weights, the budget, the weight that the scheme reaches, and the optimum."""
    if not problem.strong:
        raise InputError("under the weak rule there is no ratio, so there is no tight case")
    if k < 0 or k + 2 > M:
        raise InputError(f"a tight case needs k ≥ 0 and M ≥ k + 2, but k is {k} and M is {M}")
    if problem.maximal:
        return [M] * (k + 2) + [M + 1] * (k + 1), (k + 2) * M + k, (k + 2) * M, (k + 1) * (M + 1)
    return [M + 1] + [M] * (k + 2), (k + 2) * M, (k + 1) * M + 1, (k + 2) * M
