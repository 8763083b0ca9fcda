"""A checked answer, with what is proven about it."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from ssgviz.model.amounts import Amount
from ssgviz.model.pictured import Pictured
from ssgviz.model.problem import Problem
from ssgviz.model.units import written


@dataclass(frozen=True)
class Result(Pictured):
    """An answer that has passed the checker.

    `nodes` lists what a node points at before the node, under either rule. `bound` is a proven limit on
    the optimum: from above for SSG and SSGW, from below for the maximal problems. `guarantee` is the
    proven ratio to the optimum, or None for a heuristic or a stopped run. `reason` says how the answer
    was reached. `value` is the set's total value, or None if the nodes have none. `objective` says which
    of the two totals `optimal` and `bound` speak of. Nodes that were already done count towards neither.
    For the paper's schemes, `guarantee` is the paper's figure and `sharp_guarantee` the best that holds;
    otherwise the two are equal. `unit` is the instance's.
    """

    problem: Problem
    method: str
    budget: Amount
    weight: Amount
    nodes: tuple[str, ...]
    optimal: bool
    bound: Amount
    guarantee: Fraction | None
    reason: str
    stopped: bool = False
    value: Amount | None = None
    objective: Literal["weight", "value"] = "weight"
    sharp_guarantee: Fraction | None = None
    unit: str = field(default="", compare=False, repr=False)

    def __post_init__(self) -> None:
        if self.sharp_guarantee is None:
            object.__setattr__(self, "sharp_guarantee", self.guarantee)


def with_instance(result: Result, instance: object) -> Result:
    """Let a notebook draw the result on its instance, which is no field: it is not saved or compared."""
    vars(result)["_instance"] = instance
    return result


def score(result: Result) -> Amount:
    """Return the total that was optimised, and that `result.bound` limits."""
    total: Amount = getattr(result, result.objective)
    return total


def written_score(result: Result, amount: Amount | None = None, exact: bool = False) -> str:
    """Return the score, or an amount of its kind such as the bound, for people. Values have no unit."""
    return written(
        score(result) if amount is None else amount, result.unit * (result.objective == "weight"), exact
    )
