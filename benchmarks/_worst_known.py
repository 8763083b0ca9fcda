"""python -m benchmarks._worst_known [SECONDS [SEED]] hunts in each cell of Learn's table of worst ratios.

It keeps the worst of all instances, old and new, that belong to a cell's class.
"""

from __future__ import annotations

import json
import sys
import time
from fractions import Fraction
from itertools import product

import ssgviz
from ssgviz import Instance, Problem
from ssgviz.algorithms import methods
from ssgviz.algorithms.task import Stop
from ssgviz.algorithms.worst_case.classes import CLASSES, heads_of
from ssgviz.algorithms.worst_case.worst import Conjecture, hunt
from ssgviz.model import numbered
from ssgviz.teaching.lessons import worst_known
from ssgviz.teaching.lessons.worst_known import KS, ROWS

_NODES = (8, 10, 12)  # for each k


def _entries(instances: list[Instance], problem: Problem, k: int) -> dict[str, dict[str, object]]:
    solved = [
        (each, ssgviz.solve(each, problem, k=k).weight, ssgviz.solve(each, problem).weight)
        for each in instances
    ]
    solved = [case for case in solved if case[2]]
    # The worst comes first and, of those that are as bad, the smallest.
    solved.sort(key=lambda case: (Fraction(min(case[1:]), max(case[1:])), len(case[0].nodes), case[0].total))
    entries = {}
    for row in ROWS:
        instance, found, optimum = next(
            case
            for case in solved
            if CLASSES[row].holds(heads_of(len(case[0].nodes), numbered(case[0]).graph.arcs()))
        )
        entries[f"{problem} {row} {k}"] = {
            "weights": [node.weight for node in instance.nodes],
            "arcs": " ".join(map(">".join, instance.arcs)),
            "budget": instance.budget,
            "found": found,
            "optimum": optimum,
        }
    return entries


def main(seconds: float = 2, seed: float = 0) -> None:
    known, entries = worst_known.cells(), {}
    instances = [cell.instance for cell in known.values()]
    for problem, row, k in product(Problem, ROWS, KS):
        if (cell := known.get(f"{problem} {row} {k}")) and (
            cell.meets_bound or cell.share <= Fraction(1, 50)
        ):
            continue
        end = time.process_time() + seconds
        conjecture = Conjecture(methods.choose(problem, k=k), row)
        stop = Stop(cancelled=lambda end=end: time.process_time() > end)
        instances.append(
            hunt(conjecture, 12 if problem is Problem.SSGW else _NODES[k], int(seed), stop).instance
        )
    distinct = list({(each.nodes, each.arcs, each.budget): each for each in instances}.values())
    for problem, k in product(Problem, KS):
        entries |= _entries(distinct, problem, k)
    lines = (f" {json.dumps(name)}: {json.dumps(entry)}" for name, entry in entries.items())
    worst_known.FILE.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
