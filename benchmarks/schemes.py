"""Guess and greedy on sparse DAGs with weights up to 10⁹ and a third of the total as the budget.

Every search is exhaustive, so an early hit cannot shorten it; its time is the median of several, with numpy
loaded. The peer is the same algorithm written plainly on networkx (benchmarks/_plain_schemes.py), and must
give the same set and the same weight for every guess. The runs on 100,000 nodes have weights up to 100, and
each is a whole process that reads the instance file, solves and checks; memory is its peak resident size.
The memory of a search is the peak that tracemalloc sees.
"""

from __future__ import annotations

import tempfile
import tracemalloc
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path

from benchmarks import _plain_schemes as plain
from benchmarks._instances import sparse_dag
from benchmarks._table import Row, in_process, timed
from ssgviz import Instance, Problem, formats
from ssgviz.algorithms.methods import choose
from ssgviz.algorithms.schemes.search import Search, search
from ssgviz.algorithms.task import NEVER, Task
from ssgviz.model import budget_units, numbered
from ssgviz.narrators import runs

STRONG = {Problem.SSG: "Algorithm 1", Problem.MAXIMAL_SSG: "Algorithm 2"}
NAMES = {**STRONG, Problem.SSGW: "SSGW heuristic", Problem.MAXIMAL_SSGW: "Maximal SSGW heuristic"}


def _search(instance: Instance, problem: Problem, k: int) -> Search:
    return search(Task(numbered(instance).graph, problem, budget_units(instance)), k, exhaustive=True)


def _beside_networkx(problem: Problem, n: int = 60) -> Row:
    instance = sparse_dag(n, 10**9)
    ours, found = timed(partial(_search, instance, problem, 2), 21)
    peer, (nodes, values) = timed(
        partial(plain.scheme, instance.to_networkx(), problem, budget_units(instance), 2)
    )
    same = nodes == {instance.nodes[v].id for v in found.outcome.nodes} and values == found.values
    note = "same answer" if same else "**different answer**"
    work = f"{NAMES[problem]}, {n} nodes, k = 2"
    return Row(work, ours, "s", peer, "networkx", "1,000 times faster", same and peer >= 1000 * ours, note)


def _alone(problem: Problem, n: int, k: int, limit: float | None = None, aim: str = "") -> Row:
    seconds, found = timed(partial(_search, sparse_dag(n, 10**9), problem, k), 3)
    row = Row(f"{NAMES[problem]}, {n:,} nodes, k = {k}", seconds, note=f"{found.tried:,} guesses")
    return replace(row, target=f"{limit} s{aim}", met=seconds <= limit) if limit else row


def _replay(problem: Problem) -> Row:
    story = runs.tell(sparse_dag(2000, 10**9), choose(problem, k=0))
    assert story.guesses
    seconds, _ = timed(partial(story.guesses.replay, 0), 3)
    return Row(f"{NAMES[problem]}, the frames of one guess on 2,000 nodes", seconds)


def _typed_rule(problem: Problem) -> Row:
    work = partial(runs.full_story, sparse_dag(30), choose(problem, k=2, rule="gain / count"), NEVER)
    exhaustive = partial(runs.tell, sparse_dag(30, 10**9), choose(problem, k=2, rule="gain / count"))
    seconds = max(timed(work, 3)[0], timed(exhaustive, 3)[0])
    what = f"{problem.short_name}, the story of the rule gain / count, 30 nodes, k = 2"
    return Row(what, seconds, target="1 s", met=seconds <= 1, note="the slower of small and large weights")


def _giants() -> Iterator[Row]:
    dag = sparse_dag(100_000)
    path = replace(dag, arcs=tuple(pairwise(node.id for node in dag.nodes)))
    shapes = [("sparse DAG", dag, NAMES), ("path", path, STRONG), ("no arcs", replace(dag, arcs=()), STRONG)]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "giant.json")
        for shape, instance, problems in shapes:
            file.write_bytes(formats.write(instance, ".json"))
            for problem in problems:
                program = (
                    f"import ssgviz; print(ssgviz.solve(ssgviz.read({str(file)!r}), '{problem}', k=0).weight)"
                )
                seconds, megabytes, output = in_process("-c", program)
                yield Row(
                    f"{NAMES[problem]}, 100,000 nodes ({shape}), k = 0, with reading",
                    seconds,
                    target="20 s and 1 GB (aim 3 s)",
                    met=output.strip().isdigit() and seconds <= 20 and megabytes <= 1000,
                    note=f"{megabytes:,.0f} MB",
                )


def _memory(problem: Problem) -> Row:
    instance, peaks, counts = sparse_dag(50, 10**9), [], []
    for k in (3, 5):
        tracemalloc.start()
        counts.append(_search(instance, problem, k).tried)
        peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
        tracemalloc.stop()
    work = f"{NAMES[problem]}, memory for {counts[1]:,} guesses"
    return Row(work, peaks[1], "MB", peaks[0], f"for {counts[0]:,}", "flat", peaks[1] <= 1.5 * peaks[0])


def measure() -> Iterator[Row]:
    yield from map(_beside_networkx, STRONG)
    yield _beside_networkx(Problem.MAXIMAL_SSG, 150)
    for n, k in ((200, 2), (60, 3), (1000, 1)):
        yield from (_alone(problem, n, k, 2, " (aim 0.3 s)") for problem in STRONG)
    yield from (_alone(problem, 30, 2) for problem in NAMES)
    yield from (_alone(problem, 120, 2) for problem in NAMES if problem not in STRONG)
    yield from map(_replay, NAMES)
    yield from map(_typed_rule, NAMES)
    yield from _giants()
    yield from map(_memory, STRONG)
