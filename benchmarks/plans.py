"""The most valuable set, on the next release instances of Xuan, Jiang, Ren and Luo (2012), at 30% and 50%.

The peers solve the plain 0/1 model on one thread: HiGHS through MathOpt, and CP-SAT with
`linearization_level = 2`. Building their models is not timed; our time is all of `solve`, checker included.
Each gets 10 s. The files are looked for in ../shared/data/plans, or in the folder that SSGVIZ_PLANS names;
without them only the generated rows are measured. `--full` adds the third hard instance, and gives our search
three minutes to prove each hard one.
"""

from __future__ import annotations

import os
import random
import statistics
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import NamedTuple

import ssgviz
from benchmarks._instances import sparse_dag
from benchmarks._table import Row, in_process, timed
from ssgviz import Instance
from ssgviz.algorithms import methods
from ssgviz.algorithms.task import NEVER
from ssgviz.model import numbered
from ssgviz.planning import why
from ssgviz.planning.frontier import corners
from ssgviz.planning.plan import Plan
from ssgviz.planning.table import rows

_FOLDER = Path(os.environ.get("SSGVIZ_PLANS", Path(__file__).resolve().parents[2] / "shared/data/plans"))
_NAMES = ("nrp1", "nrp2", "nrp3", "nrp4", "nrp5", "nrp-e1", "nrp-g1", "nrp-m1")
_HARD = (("nrp2", "30%"), ("nrp4", "50%"), ("nrp2", "50%"))
_SECONDS, _SECONDS_TO_PROVE = 10, 180
_CLICK_AND_WAIT = """async (button, [place, text]) => {
  const start = performance.now();
  button.click();
  while (![...document.querySelectorAll(place)].some((part) => part.textContent.includes(text)))
    await new Promise(requestAnimationFrame);
  return performance.now() - start;
}"""


class Run(NamedTuple):
    seconds: float
    value: int
    bound: int


def ours(instance: Instance, limit: float = _SECONDS) -> Run:
    seconds, result = timed(partial(ssgviz.solve, instance, time_limit=limit))
    return Run(seconds, int(result.value), int(result.bound))


def highs(instance: Instance) -> Run:
    from ortools.math_opt.python import mathopt

    view, model = numbered(instance), mathopt.Model()
    x = [model.add_binary_variable() for _ in instance.nodes]
    for tail, head in view.graph.arcs():
        model.add_linear_constraint(x[tail] <= x[head])
    weight, value = (
        mathopt.fast_sum(chosen * amount for chosen, amount in zip(x, amounts, strict=True))
        for amounts in (view.graph.weights, view.values)
    )
    model.add_linear_constraint(weight <= view.units(instance.budget))
    model.maximize(value)
    limits = mathopt.SolveParameters(time_limit=timedelta(seconds=_SECONDS), relative_gap_tolerance=0)
    seconds, result = timed(partial(mathopt.solve, model, mathopt.SolverType.HIGHS, params=limits))
    found = round(result.objective_value()) if result.has_primal_feasible_solution() else 0
    return Run(seconds, found, int(min(result.best_objective_bound(), sum(view.values)) + 1e-6))


def cp_sat(instance: Instance) -> Run:
    from ortools.sat.python import cp_model

    view, model, solver = numbered(instance), cp_model.CpModel(), cp_model.CpSolver()
    x = [model.new_bool_var("") for _ in instance.nodes]
    for tail, head in view.graph.arcs():
        model.add_implication(x[tail], x[head])
    model.add(cp_model.LinearExpr.weighted_sum(x, view.graph.weights) <= view.units(instance.budget))
    model.maximize(cp_model.LinearExpr.weighted_sum(x, view.values))
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    solver.parameters.max_time_in_seconds = _SECONDS
    seconds, status = timed(partial(solver.solve, model))
    if status == cp_model.UNKNOWN:
        return Run(seconds, 0, sum(view.values))
    return Run(seconds, round(solver.objective_value), round(solver.best_objective_bound))


_PEERS: dict[str, Callable[[Instance], Run]] = {"HiGHS": highs, "tuned CP-SAT": cp_sat}


def measure(full: bool = False) -> Iterator[Row]:
    rng, plain = random.Random(0), sparse_dag(5000)
    valued = replace(plain, nodes=[replace(node, value=rng.randint(0, 100)) for node in plain.nodes])
    yield _frontier("a sparse DAG of 5,000 nodes", valued)
    if not (_FOLDER / "backlog.csv").is_file():
        return
    yield _frontier("nrp-m1, 4,828 nodes", _read("nrp-m1", "30%"))
    yield from _backlog()
    yield from _backlog_in_the_app()
    yield from _thirteen()
    for name, share in _HARD if full else _HARD[:2]:
        yield from _hard(f"{name} at {share}", _read(name, share), full)
    arguments = "--weight", "cost", "--value", "profit", "--budget", "30%"
    _, peak, _ = in_process("-m", "ssgviz", "solve", str(_FOLDER / "nrp4.csv"), *arguments)
    yield Row("peak memory of ssgviz solve on nrp4", peak, "MB", target="1 GB", met=peak < 1000)


def _read(name: str, budget: str) -> Instance:
    return ssgviz.read(_FOLDER / f"{name}.csv", weight="cost", value="profit", budget=budget)


def _frontier(name: str, instance: Instance) -> Row:
    seconds, found = timed(partial(corners, instance, methods.choose(), NEVER))
    return Row(
        f"the frontier of {name}", seconds, target="2 s", met=seconds < 2, note=f"{len(found) - 1:,} bundles"
    )


def _backlog() -> Iterator[Row]:
    instance = ssgviz.read(_FOLDER / "backlog.csv", weight="Story Points", value="Business Value", budget=250)
    options, peer = methods.choose(), highs(instance).seconds
    plan = Plan(instance, options, methods.run(instance, options, NEVER))

    def pin(v: int) -> None:
        pinned = replace(options, pin=(instance.nodes[v].id,), near=plan.result.nodes)
        rows(Plan(instance, pinned, methods.run(instance, pinned, NEVER)))

    for work, act in (("pin, with the new table", pin), ("why", lambda v: why.explain(plan, v, NEVER))):
        seconds = max(timed(partial(act, v))[0] for v in range(len(instance.nodes)))
        yield Row(
            f"the backlog's slowest {work}", seconds, "s", peer, "one HiGHS solve", "0.5 s", seconds < 0.5
        )


def _backlog_in_the_app() -> Iterator[Row]:
    """From the click until the page has the answer, in Chromium; the median of five tasks."""
    from playwright.sync_api import sync_playwright

    from tests.browser.driver import Server, Tab, launch_browser

    columns = "--weight", "Story Points", "--value", "Business Value", "--budget", "250"
    names = "GDPR erasure", "Passkeys", "Offline mode", "Gift cards", "Cohort report"
    with sync_playwright() as playwright, Server(str(_FOLDER / "backlog.csv"), *columns) as server:
        tab = Tab(launch_browser(playwright)).open(server.url).view("Plan")
        for work, verb, place in (
            ("why", "", ".ssg-caption"),
            ("pin", "Pin ", ".ssg-plan-rows [data-state=in]"),
        ):
            times = []
            for name in names:
                button = tab.settle().page.get_by_role("button", name=verb + name, exact=True)
                times.append(button.evaluate(_CLICK_AND_WAIT, [place, name]) / 1000)
            seconds = statistics.median(times)
            yield Row(f"a {work} on the backlog, in the app", seconds, target="0.5 s", met=seconds < 0.5)


def _thirteen() -> Iterator[Row]:
    cases = [(name, share) for name in _NAMES for share in ("30%", "50%") if (name, share) not in _HARD]
    solvers = {"ssgviz": ours, **_PEERS}
    runs = {solver: [solve(_read(*case)) for case in cases] for solver, solve in solvers.items()}
    total = {solver: sum(run.seconds for run in done) for solver, done in runs.items()}
    proven = {solver: sum(run.value == run.bound for run in done) for solver, done in runs.items()}
    for peer in _PEERS:
        assert all(
            theirs.value <= mine.bound and mine.value <= theirs.bound
            for mine, theirs in zip(runs["ssgviz"], runs[peer], strict=True)
        )
        met = proven["ssgviz"] == len(cases) and 3 * total["ssgviz"] <= total[peer]
        note = f"proven: {proven['ssgviz']}, and {proven[peer]} by the peer"
        work = f"the {len(cases)} that the peers prove, in all"
        yield Row(work, total["ssgviz"], "s", total[peer], peer, "3 times faster", met, note)


def _hard(name: str, instance: Instance, full: bool) -> Iterator[Row]:
    mine, theirs = ours(instance), {peer: solve(instance) for peer, solve in _PEERS.items()}
    peer, best = max(theirs.items(), key=lambda entry: entry[1].value)
    proof = f"proven in {mine.seconds:.1f} s" if mine.value == mine.bound else f"bound {mine.bound:,}"
    note = f"{proof}; the peers' best bound is {min(run.bound for run in theirs.values()):,}"
    yield Row(
        f"value in 10 s on {name}",
        mine.value,
        "",
        best.value,
        peer,
        "as good",
        mine.value >= best.value,
        note,
    )
    if full and mine.value < mine.bound:
        long = ours(instance, _SECONDS_TO_PROVE)
        note = f"value {long.value:,}, bound {long.bound:,}"
        yield Row(f"proving {name}", long.seconds, target="a proof", met=long.value == long.bound, note=note)
