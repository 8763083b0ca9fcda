"""The approximation schemes of Gourvès, Monnot and Tlilane, written to be read beside the paper.

G is the digraph, with nodes 0 … n − 1; B is the budget; S is a guess, which grows into `solution`.
A completion returns None if the guess alone is over the budget, and tells `emit` each step: this is the code
that is animated. `score` is the greedy rule. `best` returns the addition with the highest score, and a tie
goes to the earliest node. The proofs are in bounds.py.

With weights 101, 100 and 100 and a budget of 200, the greedy rule is misled, and one guessed node mends it:

>>> G = Digraph.of([101, 100, 100], arcs=[])
>>> scheme(G, 200, 0, algorithm_1, max), scheme(G, 200, 1, algorithm_1, max)
({0}, {1, 2})
>>> scheme(G, 200, 0, algorithm_2, min), scheme(G, 200, 1, algorithm_2, min)
({1, 2}, {0})
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from itertools import combinations

from ssgviz.algorithms.closure import forced, reach
from ssgviz.algorithms.schemes.steps import Emit, Score, Start, best, best_that_fits, ignore
from ssgviz.model.digraph import Digraph

Nodes = set[int]


def scheme(
    G: Digraph, B: int, k: int, complete: Callable[..., Nodes | None], keep: Callable[..., Nodes]
) -> Nodes:
    """The outer loop of both algorithms: complete each guess of at most k nodes, and keep the best."""
    guesses = (S for size in range(k + 1) for S in combinations(range(len(G)), size))
    solutions = (complete(G, B, S) for S in guesses)
    return keep((solution for solution in solutions if solution is not None), key=G.weigh)


def algorithm_1(
    G: Digraph, B: int, S: Sequence[int], score: Score = lambda z: z.gain, emit: Emit = ignore
) -> Nodes | None:
    """Algorithm 1, for SSG on a DAG: take the source with the largest gain if it fits, and else drop it.

    The heaviest completion weighs at least k/(k+1) of the optimum (Theorem 4), and in fact (k+1)/(k+2).
    """
    V, w = set(range(len(G))), G.weigh
    solution = set(desc(G, S))
    kernel = [v for v in S if solution.isdisjoint(G.pred[v])]
    emit(Start(desc(G, S), kernel, asc(G, kernel)))
    if w(solution) > B:
        return None
    open_nodes = V - solution - set(asc(G, kernel))
    while open_nodes:
        sources, others = [v for v in sorted(open_nodes) if open_nodes.isdisjoint(G.pred[v])], V - open_nodes
        z, *below = best(G, (desc(G, [v], without=others) for v in sources), B - w(solution), score, emit)
        if w(solution) + w([z, *below]) <= B:
            solution |= {z, *below}
            open_nodes -= {z, *below}
        else:
            open_nodes -= {z}
    return solution


def algorithm_2(
    G: Digraph, B: int, S: Sequence[int], score: Score = lambda z: -z.w, emit: Emit = ignore
) -> Nodes | None:
    """Algorithm 2, for Maximal SSG on a DAG: add the lightest sink of what remains, while it fits.

    The lightest completion weighs at most (k+1)/k of the optimum (Theorem 5), and in fact (k+2)/(k+1).
    """
    V, w = range(len(G)), G.weigh
    solution = set(desc(G, S))
    emit(Start(desc(G, S)))
    if w(solution) > B:
        return None
    while sinks := [v for v in V if v not in solution and solution.issuperset(G.succ[v])]:
        (z,) = best_that_fits(G, ([v] for v in sinks), B - w(solution), score, emit)
        if w(solution) + w([z]) > B:
            break
        solution.add(z)
    return solution


def weak_heuristic(G: Digraph, B: int, S: Sequence[int], score: Score, emit: Emit = ignore) -> Nodes | None:
    """The same method under the weak rule, on any digraph: add the best closure that fits, while one does.

    It has no guarantee: these problems have no scheme unless P = NP (Corollary 3). The score is the gain
    for SSGW, and minus the gain for Maximal SSGW.
    """
    V, w = range(len(G)), G.weigh
    solution = set(weak_closure(G, S))
    emit(Start(weak_closure(G, S)))
    if w(solution) > B:
        return None
    while outside := [v for v in V if v not in solution]:
        closures = (weak_closure(G, [v], solution) for v in outside)
        closure = best_that_fits(G, closures, B - w(solution), score, emit)
        if w(solution) + w(closure) > B:
            break
        solution.update(closure)
    return solution


def desc(G: Digraph, S: Sequence[int], without: Collection[int] = ()) -> list[int]:
    """Return S and all that it reaches, in G less the nodes `without`."""
    return reach(G.succ, S, without)


def asc(G: Digraph, S: Sequence[int]) -> list[int]:
    """Return the other nodes that reach S."""
    return reach(G.pred, S)[len(S) :]


def weak_closure(G: Digraph, S: Sequence[int], solution: Collection[int] = ()) -> list[int]:
    """Return S and all that the weak rule forces when S joins the solution."""
    return forced(G, False, S, solution)
