"""The integer programme as an LP or MPS file, for any solver.

HiGHS writes it. The writer of OR-Tools, which is installed anyway, rounds every number to six digits.
"""

from __future__ import annotations

import re
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from pathlib import Path

from ssgviz.algorithms import methods
from ssgviz.algorithms.condensation import condense
from ssgviz.algorithms.options import Options
from ssgviz.algorithms.programme import Programme, Row, TaskProgramme
from ssgviz.algorithms.task import Task
from ssgviz.model import Instance, Problem
from ssgviz.model.digraph import Digraph
from ssgviz.model.errors import InputError

EXTENSIONS = (".lp", ".mps")
_DIGITS = 15  # what HiGHS writes, and what any solver's floating point holds exactly
_MOST_CYCLE_TERMS = 500_000
_LONGEST_NAME = 40


def write(instance: Instance, options: Options, extension: str) -> bytes:
    """Return the programme whose optimum is that of `solve` with these options, in the user's own scale.

    The variable `x3_paint` is 1 if the third node, whose id is "paint", is in the set.
    """
    import highspy

    if not instance.nodes:
        raise InputError("the graph has no nodes, so its programme would have no variables")

    task, objective = methods.task_of(instance, options), methods.objective_of(instance, options)
    programme, scores = _programme(task), objective.scores(instance, options.done)
    rows = [*programme.rows, *_as_rows(programme)]
    _require_exact([sum(scores), *(n for row in rows for n in (*row.terms.values(), row.low, row.high) if n)])
    names = [f"x{v + 1}_{_plain(node.id)}" for v, node in enumerate(instance.nodes)]
    names += [f"{role}_{number}" for number, role in enumerate(programme.roles.values(), 1)]

    model = highspy.HighsLp()
    model.num_col_, model.num_row_, model.col_names_ = len(names), len(rows), names
    model.sense_ = highspy.ObjSense.kMinimize if task.problem.maximal else highspy.ObjSense.kMaximize
    model.col_cost_ = [float(objective.amount(instance, score)) for score in scores] + [0] * len(
        programme.roles
    )
    model.col_lower_, model.col_upper_ = [0] * len(names), list(map(float, programme.most))
    model.integrality_ = [highspy.HighsVarType.kInteger] * len(names)
    model.row_lower_ = [-highspy.kHighsInf if row.low is None else row.low for row in rows]
    model.row_upper_ = [highspy.kHighsInf if row.high is None else row.high for row in rows]
    model.row_names_ = ["budget", *(f"r{number}" for number in range(1, len(rows)))]
    matrix = model.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_ = [0, *accumulate(len(row.terms) for row in rows)]
    matrix.index_ = [variable for row in rows for variable in row.terms]
    matrix.value_ = [factor for row in rows for factor in row.terms.values()]
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.silent()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / f"programme{extension}"
        if highspy.HighsStatus.kError in (highs.passModel(model), highs.writeModel(str(file))):
            raise AssertionError("HiGHS refuses the programme, which is a bug")
        return file.read_bytes()


def _programme(task: Task) -> Programme:
    """Return a programme that is exact on any digraph, with a variable for each of its nodes."""
    graph, components = task.graph, condense(task.graph)
    cycles = [members for members in components.members if len(members) > 1]
    task = replace(task, budget=min(task.budget, sum(graph.weights)))
    if task.problem is Problem.MAXIMAL_SSG and cycles:
        task = replace(task, graph=_with_leaders(task))
    programme = TaskProgramme(task, 0, task.budget)
    if task.problem is Problem.MAXIMAL_SSGW:
        arcs = (
            sum(len(graph.pred[head]) for head in {u for v in each for u in graph.succ[v]}) for each in cycles
        )
        if sum(len(each) * count for each, count in zip(cycles, arcs, strict=True)) > _MOST_CYCLE_TERMS:
            largest = max(map(len, cycles))
            raise InputError(
                f"the programme of Maximal SSGW grows with the square of a cycle: with {largest:,} nodes "
                f"on one it would pass the limit of {_MOST_CYCLE_TERMS:,} rows"
            )
        programme.exclude_cycle_extensions()
    return programme


def _with_leaders(task: Task) -> Digraph:
    """Return the condensation on the graph's own nodes.

    A component's first member has its weight and its arcs. Each other weighs nothing and needs only
    that one, so a maximal set holds it exactly when it holds the first.
    """
    components = condense(task.graph)
    leader, weights = [members[0] for members in components.members], [0] * len(task.graph)
    for v, weight in zip(leader, components.dag.weights, strict=True):
        weights[v] = weight
    arcs = [(leader[tail], leader[head]) for tail, head in components.dag.arcs()]
    return Digraph.of(
        weights, arcs + [(v, members[0]) for members in components.members for v in members[1:]]
    )


def _as_rows(programme: Programme) -> Iterator[Row]:
    """The literal ~i is 1 − i."""
    for literals, most in [*((c, None) for c in programme.clauses), *((c, 1) for c in programme.choices)]:
        terms: dict[int, int] = {}
        for literal in literals:
            variable, factor = (literal, 1) if literal >= 0 else (~literal, -1)
            terms[variable] = terms.get(variable, 0) + factor
        negations = sum(literal < 0 for literal in literals)
        yield Row(
            {v: factor for v, factor in terms.items() if factor}, 1 - negations, most and most - negations
        )


def _require_exact(numbers: list[int]) -> None:
    if max(map(abs, numbers)) >= 10**_DIGITS:
        raise InputError(
            f"the programme needs numbers of more than {_DIGITS} digits, counting decimal places, "
            "which an LP or MPS file does not hold exactly; round the weights and values"
        )


def _plain(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "_", name)[:_LONGEST_NAME]
