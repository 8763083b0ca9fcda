"""What a hunt found, what it tried and what became of the claim, in words for the shell and the app."""

from __future__ import annotations

from ssgviz.algorithms.worst_case.classes import CLASSES
from ssgviz.algorithms.worst_case.worst import Conjecture, Worst
from ssgviz.model.amounts import plain
from ssgviz.model.text import counted
from ssgviz.story import wording


def finding(worst: Worst) -> str:
    size = counted(len(worst.instance.nodes), "node")
    if worst.found is None:
        return f"no valid answer on {size}. {worst.failure.rstrip('.')}"
    weights = f"{plain(worst.found.weight)} against {plain(worst.optimum.weight)}"
    return f"{wording.ratio(worst.ratio)} of the optimum ({weights}, on {size})"


def effort(conjecture: Conjecture, worst: Worst, nodes: int) -> str:
    options = conjecture.options
    if options.method == "scheme" and options.k >= nodes - 1:
        return f"nothing: on up to {nodes} nodes, k = {options.k} always finds the optimum"
    graphs = CLASSES[conjecture.graph_class].plural.removeprefix("all ")
    narrowed = " that pass where(G)" * bool(conjecture.where)
    return f"{counted(worst.tried, 'instance')}: {graphs} of up to {nodes} nodes{narrowed}"


def verdict(conjecture: Conjecture, worst: Worst) -> str:
    """Return nothing if there is no claim."""
    if conjecture.claim is None:
        return ""
    claim = f"within {conjecture.claim}"
    return f"{claim} is refuted" if worst.refuted else f"{claim} stands so far, which is no proof"
