"""What an instance is, and what is known about a problem on its class."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

from ssgviz.algorithms import easy
from ssgviz.algorithms.closure import reach
from ssgviz.algorithms.condensation import Condensation, condense
from ssgviz.model import Instance, Problem, numbered
from ssgviz.model.digraph import Digraph
from ssgviz.model.text import counted

Status: TypeAlias = Literal["polynomial", "pseudo-polynomial", "has a scheme", "hard to approximate"]


@dataclass(frozen=True)
class Facts:
    """`status` and `known` are about the class `kind`, not about this one instance, which may be easier.

    `source` names results by their numbers in the preprint of Gourvès, Monnot and Tlilane.
    """

    size: str
    kind: str
    components: str
    status: Status
    known: str
    source: str


def facts(instance: Instance, problem: Problem | str) -> Facts:
    """Return the facts for the instance's narrowest class on which something is known, for any budget."""
    graph, problem = numbered(instance).graph, Problem(problem)
    condensation, parts = condense(graph), _parts(graph)
    size = f"{counted(len(graph), 'node')}, {counted(len(instance.arcs), 'arc')}"
    kind, status, known, source = _known(graph, condensation.dag, parts, problem)
    return Facts(size, kind, _components(condensation, parts), status, known, source)


def _parts(graph: Digraph) -> int:
    neighbours = [heads + tails for heads, tails in zip(graph.succ, graph.pred, strict=True)]
    seen: set[int] = set()
    parts = 0
    for v in range(len(graph)):
        if v not in seen:
            seen.update(reach(neighbours, [v]))
            parts += 1
    return parts


def _components(condensation: Condensation, parts: int) -> str:
    sizes = [len(members) for members in condensation.members]
    if not sizes:
        return "empty"
    joined = "connected" if parts == 1 else f"{parts:,} separate parts"
    if max(sizes) == 1:
        return f"{joined}, no directed cycle"
    if len(sizes) == 1:
        return "strongly connected"
    return f"{joined}, {len(sizes):,} strong components, the largest of {max(sizes):,} nodes"


def _is_forest(graph: Digraph, parts: int) -> bool:
    return sum(map(len, graph.succ)) == len(graph) - parts


def _known(graph: Digraph, dag: Digraph, parts: int, problem: Problem) -> tuple[str, Status, str, str]:
    shape = "tree" if parts == 1 else "forest"
    if problem.strong or not any(graph.succ):
        if easy.is_eulerian(graph):
            known = "Each node needs every other, so the answer is everything or nothing."
            return "Eulerian graph", "polynomial", known, "Follows from the Euler circuit"
        if len(dag) == 1 < len(graph):
            known = "Every node reaches every other, so the answer is all nodes or none."
            return (
                "strongly connected digraph",
                "polynomial",
                known,
                "Follows from the condensation, which is one node",
            )
        if easy.is_tournament(graph):
            known = "The closed sets form a chain, so binary search finds the last one that fits."
            return "tournament", "polynomial", known, "Follows from the condensation, which is one path"
        if easy.is_uniform_dag(graph):
            kind = f"oriented {shape}" if any(graph.succ) and _is_forest(graph, parts) else "DAG"
            known = "All weights other than 0 are equal, so adding sinks while they fit is optimal."
            return (
                f"{kind} of uniform weight",
                "polynomial",
                known,
                "Follows from counting the nodes that fit",
            )
    if not any(graph.succ):
        name = "the Lazy Bureaucrat problem" if problem.maximal else "Subset Sum"
        known = f"With no arcs this is {name}: NP-hard, but fast when the budget is a small number."
        return "graph with no arcs", "pseudo-polynomial", known, "The problem that Proposition 1 starts from"
    if _is_forest(graph, parts):
        in_rooted = all(len(tails) <= 1 for tails in graph.pred)
        out_rooted = all(len(heads) <= 1 for heads in graph.succ)
        kind = f"{'in-rooted' if in_rooted else 'out-rooted' if out_rooted else 'oriented'} {shape}"
        return kind, "pseudo-polynomial", *_on_forests(problem, in_rooted, out_rooted)
    if problem.strong and _is_forest(dag, parts):
        return (
            f"digraph that condenses to a {shape}",
            "pseudo-polynomial",
            *_on_forests(problem, False, False),
        )
    kind = "DAG" if len(dag) == len(graph) else "digraph with cycles"
    if not problem.strong:
        known = (
            "Unless P = NP there is no approximation scheme, "
            "even on DAGs in which at most two arcs enter a node. "
            "The greedy method has no guarantee here."
        )
        return kind, "hard to approximate", known, "Theorem 3"
    number, ratio = (2, "at most (k+1)/k times") if problem.maximal else (1, "at least k/(k+1) of")
    known = (
        "NP-hard, even with small weights. "
        f"Guessing k ≥ 1 nodes gives {ratio} the optimum, in polynomial time for each k."
    )
    return kind, "has a scheme", known, f"Theorem {number} (hardness) and Algorithm {number}"


def _on_forests(problem: Problem, in_rooted: bool, out_rooted: bool) -> tuple[str, str]:
    known = (
        "NP-hard, but the tree programme is exact in time polynomial in the size and the budget. "
        "For huge weights, an FPTAS comes as close as is asked."
    )
    if problem.strong or in_rooted:
        programme = "Proposition 3, corrected" if problem.maximal else "Proposition 2"
        if not problem.strong:
            programme += ", as the two rules agree here"
    elif out_rooted and not problem.maximal:
        programme = "Proposition 4, corrected"
    else:
        return known, "Proposition 1 (hardness); the programme for this case is not from the paper"
    return known, f"Proposition 1 (hardness) and {programme}"
