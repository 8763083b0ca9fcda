"""`auto` beside HiGHS and plain CP-SAT, which solve the programme that `ssgviz convert` writes.

`dag 200 1e9` is a family of `_families.py`, its size and its largest weight (100 if not given); `sparse` is
the DAG of the other benchmarks. Each solver gets 2 s, every core and its defaults. The peer is the one with
the better set, and else with a proof or the shorter time. A peer's set counts only if the checker passes it,
and its proof only if our set is no better. A row gives the slowest seed. Times are wall times with the
libraries already loaded; ours includes building the programme and checking, and a peer's is the solve alone.
A gap is the distance from our set to our bound. Memory is the peak of a process of its own.
"""

from __future__ import annotations

import random
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

import highspy
from ortools.linear_solver.python import model_builder
from ortools.sat.python import cp_model

import ssgviz
from benchmarks import _families
from benchmarks._instances import sparse_dag
from benchmarks._table import Row, in_process, timed
from ssgviz import Instance, Problem, Result
from ssgviz.algorithms import methods, programme_file, solver
from ssgviz.algorithms.task import Stop

SECONDS = 2
SSG, MAXIMAL_SSG, SSGW, MAXIMAL_SSGW = Problem
PROJECT = Path(__file__).resolve().parents[2] / "shared" / "data" / "psplib" / "RG300_1.rcp"
FAMILIES = (
    *("dag 60 1e6", "dag 60 1e12", "dag 100 1e9", "dag 200", "dag 200 1e9", "tree 60 1e9", "fives 200"),
    *("chain 2000", "dense 300", "pit 40", "clique 40 9", "independent 100 10"),
)


class Peer(NamedTuple):
    """A solver's run. `weight` is None if it found no valid set."""

    name: str
    seconds: float
    weight: int | None
    proven: bool


def _highs(file: str) -> tuple[float, list[float], bool]:
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(file)
    highs.setOptionValue("time_limit", float(SECONDS))
    highs.setOptionValue("mip_rel_gap", 0.0)
    seconds, _ = timed(highs.run)
    solution = highs.getSolution()
    values = list(solution.col_value) if solution.value_valid else []
    return seconds, values, highs.getModelStatus() == highspy.HighsModelStatus.kOptimal


def _cp_sat(file: str) -> tuple[float, list[float], bool]:
    """The file is copied into a model in whole numbers: read as an MPS, it would get a tolerance."""
    given, model, plain = model_builder.Model(), cp_model.CpModel(), cp_model.CpSolver()
    given.import_from_mps_file(file)
    x = [model.new_int_var(0, int(each.upper_bound), "") for each in given.get_variables()]
    for i, row in enumerate(given.get_linear_constraints()):
        factors = list(map(int, given.helper.constraint_coefficients(i)))
        total = cp_model.LinearExpr.weighted_sum(
            [x[v] for v in given.helper.constraint_var_indices(i)], factors
        )
        model.add_linear_constraint(
            total, int(max(row.lower_bound, -(2**53))), int(min(row.upper_bound, 2**53))
        )
    costs = [int(each.objective_coefficient) for each in given.get_variables()]
    (model.maximize if given.helper.maximize() else model.minimize)(
        cp_model.LinearExpr.weighted_sum(x, costs)
    )
    plain.parameters.max_time_in_seconds = SECONDS
    seconds, status = timed(lambda: plain.solve(model))
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return seconds, list(map(plain.value, x)) if found else [], status == cp_model.OPTIMAL


def _maker(name: str) -> Callable[[int], Instance]:
    family, *numbers = name.split()
    if family == PROJECT.name:
        return lambda _: ssgviz.read(PROJECT, budget="40%")
    size, *parameter = (int(float(number)) for number in numbers)
    if family == "sparse":
        return lambda seed: sparse_dag(size, seed=seed)
    return lambda seed: _families.make(family, size, *parameter, seed=seed)


def _ours(instance: Instance, problem: Problem, seconds: float) -> tuple[float, Result]:
    return timed(lambda: ssgviz.solve(instance, problem, time_limit=seconds))


def _peers(instance: Instance, problem: Problem, ours: Result) -> Iterator[Peer]:
    sign = -1 if problem.maximal else 1
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "programme.mps"
        file.write_bytes(programme_file.write(instance, methods.choose(problem), ".mps"))
        for name, solve in (("HiGHS", _highs), ("CP-SAT", _cp_sat)):
            seconds, values, proven = solve(str(file))
            chosen = [node.id for node, value in zip(instance.nodes, values, strict=False) if value > 0.5]
            if not values or not (verdict := ssgviz.check(instance, problem, chosen)):
                yield Peer(name, seconds, None, False)
                continue
            assert sign * verdict.weight <= sign * ours.bound, f"{name} beat our bound"
            yield Peer(name, seconds, verdict.weight, proven and sign * verdict.weight >= sign * ours.weight)


def _lead(result: Result, peer: Peer) -> float:
    """By how much our set is better."""
    if peer.weight is None:
        return float("inf")
    return float(peer.weight - result.weight if result.problem.maximal else result.weight - peer.weight)


def _standing(result: Result, peer: Peer | None = None) -> str:
    if peer is None:
        return f"gap {abs(result.weight - result.bound):,}" if result.stopped else "proven"
    lead = _lead(result, peer)
    standing = f"{abs(lead):,.0f} {'worse' if lead > 0 else 'better'}" if lead else "as good"
    return f"{peer.name}: " + ("no set" if peer.weight is None else standing + ", proven" * peer.proven)


def compared(name: str, problem: Problem, seeds: int = 1) -> Row:
    """The target is a set as good as either peer's, and a proof wherever either has one."""
    times, best, notes, met = [], [], [], True
    for instance in map(_maker(name), range(seeds)):
        took, result = _ours(instance, problem, SECONDS)
        peers = list(_peers(instance, problem, result))
        times.append(took)
        best.append(min(peers, key=lambda peer: (_lead(result, peer), not peer.proven, peer.seconds)))
        notes.append("; ".join([_standing(result), *(_standing(result, peer) for peer in peers)]))
        met &= all(_lead(result, peer) >= 0 and (result.optimal or not peer.proven) for peer in peers)
    slowest = max(best, key=lambda peer: peer.seconds)
    work, note = f"{problem.short_name}, {name}", ". ".join(dict.fromkeys(notes))
    return Row(work, max(times), "s", slowest.seconds, slowest.name, "never behind", met, note)


def _alone(name: str, problem: Problem, seeds: int, seconds: float) -> Row:
    runs = [_ours(instance, problem, SECONDS) for instance in map(_maker(name), range(3 * seeds))]
    slowest, notes = max(took for took, _ in runs), (_standing(result) for _, result in runs)
    met = slowest <= seconds and all(result.optimal for _, result in runs)
    work, note = f"{problem.short_name}, {name}", "; ".join(dict.fromkeys(notes))
    return Row(work, slowest, target=f"proven in {seconds} s", met=met, note=note)


def _long_decimal(seeds: int) -> Row:
    runs = [
        [_ours(_families.with_one_weight(w, seed), MAXIMAL_SSGW, 3) for w in ("3.3333333333333335", "3.33")]
        for seed in range(3 * seeds)
    ]
    ours, rounded = (max(pair[side][0] for pair in runs) for side in (0, 1))
    met = all(round(long.weight, 2) <= short.weight for (_, long), (_, short) in runs)
    work = "Maximal SSGW, dag 100 with one weight of 3.3333333333333335"
    note = "; ".join(dict.fromkeys(_standing(pair[0][1]) for pair in runs))
    return Row(work, ours, "s", rounded, "ours with 3.33", "as good a set in 3 s", met, note)


def _tiny(problem: Problem) -> Row:
    times = [_ours(sparse_dag(20, seed=seed), problem, SECONDS)[0] for seed in range(9)]
    return Row(f"{problem.short_name}, sparse 20, median of 9", 1000 * statistics.median(times), "ms")


def _cancelling() -> Row:
    instance, rng, delays = sparse_dag(2000), random.Random(0), []
    for _ in range(5):
        at = time.monotonic() + rng.uniform(0.1, 1)
        stop = Stop(cancelled=lambda at=at: time.monotonic() > at)
        if methods.run(instance, methods.choose(MAXIMAL_SSGW), stop).stopped:
            delays.append(1000 * (time.monotonic() - at))
    work = f"from cancelling to a checked result, Maximal SSGW, sparse 2000, median of {len(delays)}"
    median = statistics.median(delays)
    return Row(work, median, "ms", target="100 ms", met=median <= 100, note=f"longest {max(delays):.0f} ms")


def _time_limits() -> Iterator[Row]:
    """Each solve is an instance's first, so it includes condensing, which cannot be stopped."""
    ordered = sparse_dag(200_000)
    shuffled = replace(ordered, nodes=tuple(random.Random(0).sample(ordered.nodes, len(ordered.nodes))))
    for name, instance in (("as made", ordered), ("nodes shuffled", shuffled)):
        for limit in (0.01, 2):
            late = max(
                timed(partial(ssgviz.solve, replace(instance), problem, k=k, time_limit=limit))[0] - limit
                for problem in Problem
                for k in (None, 2)
            )
            work = f"time past a limit of {limit} s, sparse 200000, {name}"
            note = "the slowest of the four problems, exact or with k = 2"
            yield Row(work, max(0, late), target="0.5 s", met=late <= 0.5, note=note)


def _largest() -> Iterator[Row]:
    code = f"""
import ssgviz
from benchmarks._instances import sparse_dag
results = [ssgviz.solve(sparse_dag(10_000), problem, time_limit={10 * SECONDS}) for problem in ssgviz.Problem]
print(max(abs(result.weight - result.bound) for result in results))
"""
    seconds, megabytes, output = in_process("-c", code)
    work, gap = "all four problems, sparse 10000, as a whole process", int(output)
    yield Row(work, seconds, target="all proven", met=not gap, note=f"gap {gap}" if gap else "")
    yield Row(work, megabytes, "MB", target="under 1 GB", met=megabytes < 1000)


def measure(seeds: int = 1) -> Iterator[Row]:
    solver.available()
    yield from map(_tiny, Problem)
    for name, problem in product(FAMILIES, Problem):
        yield compared(name, problem, seeds)
    yield compared("sparse 1000", MAXIMAL_SSGW, seeds)
    if PROJECT.exists():
        yield compared(PROJECT.name, MAXIMAL_SSGW)
    yield _alone("dag 200 1e12", SSG, seeds, 1)
    for problem in Problem:
        yield _alone("chain 20000", problem, seeds, 2)
    yield _long_decimal(seeds)
    yield _cancelling()
    yield from _time_limits()
    yield from _largest()
