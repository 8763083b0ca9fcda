"""Calling a user's `solve(G, budget)`, and holding what it returns to the checker."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from ssgviz.algorithms.own.tracing import Trace, Tracer
from ssgviz.algorithms.task import Stop
from ssgviz.model import Instance, Problem, budget_of, numbered
from ssgviz.model.amounts import Amount
from ssgviz.model.checker import Verdict, check
from ssgviz.model.errors import InputError, quoted, require
from ssgviz.model.user_code import SECONDS_TO_LOAD, Code, CodeError, blamed, blaming, file_of
from ssgviz.model.watchdog import Listener

Solve: TypeAlias = Callable[[Any, Any], Iterable[Any]]
Algorithm: TypeAlias = Solve | Code


class Failure(InputError):
    """The algorithm raised, ran too long, or returned no valid set.

    If it did return a set, `nodes` has it and `verdict` says what is wrong. A watched run has a `trace`.
    """

    def __init__(self, error: CodeError, nodes: Iterable[int] = (), verdict: Verdict | None = None) -> None:
        super().__init__(str(error))
        self.line, self.nodes, self.verdict = error.line, frozenset(nodes), verdict
        self.trace: Trace | None = None


def checked(algorithm: Algorithm) -> Algorithm:
    if not callable(algorithm):
        require(algorithm, Code, "the algorithm", "a function solve(G, budget)")
    return algorithm


def function_of(algorithm: Algorithm) -> Solve:
    if not isinstance(algorithm, Code):
        return algorithm
    return algorithm.function("solve(G, budget)", SECONDS_TO_LOAD)


def name_of(algorithm: Algorithm) -> str:
    if isinstance(algorithm, Code):
        return algorithm.name
    name: str = getattr(algorithm, "__name__", "")
    return name if name.isidentifier() and not name.startswith("_") else "your algorithm"


def networkx_graph(nodes: Mapping[str, Mapping[str, object]], arcs: Iterable[tuple[str, str]]) -> Any:
    import networkx

    graph = networkx.DiGraph()
    graph.add_nodes_from(nodes.items())
    graph.add_edges_from(arcs)
    return graph


def graph_of(instance: Instance) -> Any:
    """Return the graph that a user's function is given."""
    nodes = {
        node.id: {"weight": _exact(node.weight)}
        | ({} if node.value is None else {"value": _exact(node.value)})
        for node in instance.nodes
    }
    return networkx_graph(nodes, instance.arcs)


def _exact(amount: Amount) -> int | Fraction:
    return int(amount) if amount == int(amount) else Fraction(amount)


def call(
    function: Solve,
    graph: Any,
    budget: int | Fraction,
    number_of: Mapping[str, int],
    seconds: float | None,
    stop: Callable[[], bool],
    listener: Listener | None = None,
) -> set[int]:
    """Return the numbers of the nodes that the function returns. Raises CodeError."""
    with blaming(file_of(function), seconds, stop, listener):
        answer: object = function(graph, budget)
        if isinstance(answer, str) or not isinstance(answer, Iterable):
            raise blamed(function, f"it returns {quoted(answer)}, where a set of G's nodes is needed")
        chosen: Sequence[object] = list(answer)  # a generator does its work here
    for node in chosen:
        if not isinstance(node, str) or node not in number_of:
            raise blamed(function, f"it returns {quoted(node)}, which is no node of G")
    return {number_of[str(node)] for node in chosen}


def run(
    algorithm: Algorithm, instance: Instance, problem: Problem, stop: Stop, watched: bool
) -> tuple[frozenset[int], Trace | None]:
    """Return the algorithm's set, which is valid, and its steps if it is watched. Raises Failure."""
    allowed = stop.seconds_left  # for the user's code alone: in a browser, networkx takes seconds to load
    graph, number_of, tracer = graph_of(instance), numbered(instance).number_of, None
    try:
        function = function_of(algorithm)
        tracer = Tracer(file_of(function), graph, number_of) if watched else None
        seconds = math.inf if tracer or stop.can_come else None
        nodes = call(
            function, graph, _exact(budget_of(instance)), number_of, seconds, stop.after(allowed), tracer
        )
    except CodeError as error:
        failure, cause = Failure(error), error.__cause__
    else:
        if verdict := check(instance, problem, [instance.nodes[v].id for v in nodes]):
            return frozenset(nodes), tracer.trace(nodes) if tracer else None
        failure = Failure(blamed(function, f"its set is not valid. {verdict.reason}"), nodes, verdict)
        cause = None
    if tracer:
        failure.trace = tracer.trace(None if failure.verdict is None else failure.nodes)
    raise failure from cause
