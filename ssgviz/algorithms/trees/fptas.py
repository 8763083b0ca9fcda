"""The tree programme with thinned rows: within 1 ± ε on a forest, however large the weights.

A row holds about 2/ε weights, and each one that was dropped lies between two kept ones a *gap* apart.

For the heaviest set the gap is ε times the budget. Either the optimum is kept, or its upper neighbour is
past the budget, and then its lower one is within a gap of the budget.

For the lightest maximal set, a threshold asks for the least weight from some floor up, and the gap is ε times
that floor. The optimum's upper neighbour is heavy enough to be maximal and at most a gap heavier. If it is
past the budget, the optimum is within a gap of the budget, and any maximal set will do.

Of three weights within a gap of each other, the middle one goes. Sums and unions keep each lost weight
between two kept ones, so the error does not build up.
"""

from __future__ import annotations

import math
from fractions import Fraction

from ssgviz.algorithms.task import Outcome, Stop, Task
from ssgviz.algorithms.trees import optimum
from ssgviz.algorithms.trees.optimum import MAX_TABLE_BYTES, Emit, on_forest
from ssgviz.algorithms.trees.rows import ThinRows
from ssgviz.model.errors import InputError


def solve(task: Task, epsilon: Fraction, stop: Stop, emit: Emit = None) -> Outcome:
    """Return a set of at least 1 − ε times the optimum or, for a maximal problem, at most 1 + ε times it."""
    if table_bytes(task, epsilon) > MAX_TABLE_BYTES:
        raise InputError(
            f"with so small an epsilon the table would pass its limit of {MAX_TABLE_BYTES >> 20} MB; "
            "raise epsilon, or use the method exact"
        )

    def rows_for(forest: Task, floor: int) -> ThinRows:
        if forest.problem.maximal:
            return ThinRows(floor - 1, math.floor(epsilon * floor), True, stop)
        return ThinRows(forest.budget, math.floor(epsilon * forest.budget), False, stop)

    guarantee = 1 + epsilon if task.problem.maximal else max(1 - epsilon, Fraction(0))
    reason = "The tree programme ran on thinned rows, which keep a close neighbour of every weight."
    return optimum.find(task, rows_for, guarantee, reason, stop, emit)


def table_bytes(task: Task, epsilon: Fraction) -> int:
    """Return an estimate, from above, of the memory that the rows take. The task must have no obstacle."""
    longest = 2 * math.ceil(1 / epsilon) + 3
    each = 40 + task.budget.bit_length() // 7

    def row_bytes(count: int, weight: int) -> int:
        return 100 + each * min(longest, weight + 2, 1 << min(count, 64))

    return optimum.table_bytes(on_forest(task), row_bytes)
