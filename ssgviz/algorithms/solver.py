"""CP-SAT, set up so that its proofs can be trusted, and run so that it can be stopped.

OR-Tools is imported only when it is needed: that takes longer than a small solve, and a browser has none.
"""

from __future__ import annotations

import math
import threading
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import islice
from typing import Any, Literal

from ssgviz.algorithms.programme import Programme, Terms, negated
from ssgviz.algorithms.task import Stop

LARGEST_SUM = 2**53  # CP-SAT reports bounds as doubles, which hold every whole number only up to here
_LEADING_DIGITS, _HUB = 9, 16
_SECONDS_PER_POLL = 0.02
_TRUSTED = {
    "catch_sigint_signal": False,
    # In OR-Tools 9.15 it calls wrong sets optimal once weights pass 32 bits, and these models gain little.
    "cp_model_presolve": False,
    "use_lns": False,  # it writes to standard error, and no parameter quietens it
    "absolute_gap_limit": 0,
    "num_workers": 1,
}


def available() -> bool:
    """Whether CP-SAT can run here. Without threads it could not be stopped."""
    try:
        import ortools.sat.python.cp_model  # noqa: F401

        trial = threading.Thread()
        trial.start()
        trial.join()
    except (ImportError, RuntimeError):
        return False
    return True


def minimise(
    programme: Programme,
    stop: Stop,
    on_set: Callable[[list[int]], object],
    on_bound: Callable[[int], object],
    parameters: Mapping[str, Any],
    order: Sequence[int] = (),
) -> Literal["solved", "infeasible", "unfinished"]:
    """Pass on each better set of nodes, and each lower bound on the objective, on the caller's thread.

    `parameters` are CP-SAT's. With an `order`, it decides the nodes in that order, first in and then out.
    Numbers too large for the solver are rounded in the objective, but never in a constraint. So a solved
    programme's last bound may fall short of its best set. May raise Stopped.
    """
    from concurrent.futures import ThreadPoolExecutor, wait

    from ortools.sat.python import cp_model

    class Findings(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            solution = islice(self.response_proto.solution, programme.nodes)
            sets.append([v for v, inside in enumerate(solution) if inside])

    def pass_on() -> None:
        while sets:
            on_set(sets.pop(0))
        if bounds:
            on_bound(math.floor(max(bounds)) * scale)

    sets: list[list[int]] = []  # the solver's threads leave their findings here
    bounds: list[float] = []
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    scale = _Writer(model.proto, programme, stop).scale
    for name, value in {**_TRUSTED, **parameters}.items():
        if isinstance(value, tuple):
            getattr(solver.parameters, name).extend(value)
        else:
            setattr(solver.parameters, name, value)
    if order:
        solver.parameters.search_branching = cp_model.FIXED_SEARCH
        variables = list(map(model.get_bool_var_from_proto_index, order))
        model.add_decision_strategy(variables, cp_model.CHOOSE_FIRST, cp_model.SELECT_MAX_VALUE)
    solver.best_bound_callback = bounds.append
    # The solver gets another thread, so that this one can notice the stop and Ctrl-C.
    with ThreadPoolExecutor(1, "cp-sat") as pool:
        running = pool.submit(solver.solve, model, Findings())
        try:
            while wait([running], _SECONDS_PER_POLL).not_done and not stop():
                pass_on()
        finally:
            # Asking once is not enough: a solver that has not quite started misses the request.
            while not running.done():
                solver.stop_search()
                wait([running], _SECONDS_PER_POLL / 4)
    status = running.result()
    if status == cp_model.MODEL_INVALID:
        raise AssertionError(f"the model is invalid, which is a bug: {model.validate()}")
    if status == cp_model.OPTIMAL:
        bounds.append(solver.objective_value)
    pass_on()
    return (
        "solved"
        if status == cp_model.OPTIMAL
        else "infeasible"
        if status == cp_model.INFEASIBLE
        else "unfinished"
    )


class _Writer:
    """Fills CP-SAT's model, whose literals are numbered as ours are. The objective is divided by `scale`."""

    def __init__(self, proto: Any, programme: Programme, stop: Stop) -> None:
        self._proto, self._most = proto, list[int]()
        for most in stop.watching(programme.most):
            self._variable(most)
        # One constraint for all arcs into a hub is quicker to write. On few arcs, clauses solve faster.
        arcs_into = Counter(clause[1] for clause in programme.clauses if len(clause) == 2)
        needs: dict[int, list[int]] = {}
        for clause in stop.watching(programme.clauses):
            if len(clause) == 2 and arcs_into[clause[1]] > _HUB:
                needs.setdefault(~clause[1], []).append(clause[0])
            else:
                proto.constraints.add().bool_or.literals.extend(clause)
        for premise, conclusions in stop.watching(needs.items()):
            constraint = proto.constraints.add()
            constraint.enforcement_literal.append(premise)
            constraint.bool_and.literals.extend(conclusions)
        for choice in stop.watching(programme.choices):
            proto.constraints.add().exactly_one.literals.extend(choice)
        for terms, low, high in stop.watching(programme.rows):
            if self._scale_of(terms) == 1:
                self._linear(terms, low, high)
                continue
            if high is not None:
                self._at_most(terms, high)
            if low is not None:
                self._at_most(negated(terms), -low)
        self.scale = self._scale_of(programme.objective)
        proto.objective.vars.extend(list(programme.objective))
        proto.objective.coeffs.extend([factor // self.scale for factor in programme.objective.values()])

    def _variable(self, most: int) -> int:
        self._proto.variables.add().domain.extend([0, most])
        self._most.append(most)
        return len(self._most) - 1

    def _size(self, terms: Terms) -> int:
        return sum([abs(factor) * self._most[variable] for variable, factor in terms.items()])

    def _scale_of(self, terms: Terms) -> int:
        """Return 1 if the solver can hold the sum, or else a power of ten that leaves its first digits."""
        size = self._size(terms)
        return 1 if size < LARGEST_SUM else int(10 ** (math.ceil(math.log10(size)) - _LEADING_DIGITS))

    def _linear(self, terms: Terms, low: int | None, high: int | None) -> None:
        linear = self._proto.constraints.add().linear
        linear.vars.extend(list(terms))
        linear.coeffs.extend(list(terms.values()))
        ends = (-LARGEST_SUM if low is None else low, LARGEST_SUM if high is None else high)
        linear.domain.extend([max(-LARGEST_SUM, min(end, LARGEST_SUM)) for end in ends])

    def _at_most(self, terms: Terms, limit: int) -> None:
        """Add an inequality in numbers of any size, as in long addition: the first digits, then the rest."""
        while (scale := self._scale_of(terms)) > 1:
            rest = {variable: factor % scale for variable, factor in terms.items() if factor % scale}
            carry = self._variable(self._size(rest) // scale + 1)
            leading = {variable: factor // scale for variable, factor in terms.items()}
            self._linear(leading | {carry: 1}, None, limit // scale)
            terms, limit = rest | {carry: -scale}, limit % scale
        self._linear(terms, None, limit)
