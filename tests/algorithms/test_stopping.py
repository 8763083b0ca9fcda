"""Every method looks at its stop often, and ends soon after it, on the shapes that make work quadratic.

Work is counted in lines of Python, so that the test is the same on every machine.
"""

import math
import random
import sys
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy  # noqa: F401 (its import is no work of a search)
import pytest

from ssgviz import InputError, Instance, Node, Problem
from ssgviz.algorithms import methods, solver
from ssgviz.algorithms.task import NEVER, Stop
from ssgviz.model import numbered
from ssgviz.planning.additions import additions
from ssgviz.planning.plan import Plan
from ssgviz.planning.table import rows
from tests.brute import random_instance, valid_sets

N = 400
LINES_PER_NODE = 400  # a few passes over the graph; a loop over all pairs of nodes takes several times more
SHAPES = {
    "hub": [(N - 1, v) for v in range(N - 1)],
    "star": [(v, N - 1) for v in range(N - 1)],
    "bow tie": [(v, N // 2) if v < N // 2 else (N // 2, v) for v in range(N) if v != N // 2],
    "chain": [(v, v + 1) for v in range(N - 1)],
    "chain, reversed": [(v + 1, v) for v in range(N - 1)],
    "cycle": [(v, (v + 1) % N) for v in range(N)],
}
RUNS = {
    "auto": {},
    "exact": {"method": "exact"},
    "values": {"method": "exact"},
    "near": {"method": "exact"},
    "scheme": {"k": 1},
    "rule": {"k": 1, "rule": "gain / count"},
    "forest": {"method": "forest"},
    "fptas": {"method": "fptas"},
}


def instance_of(shape, valued):
    nodes = [
        Node(str(v), 2 * (1 + v * v % 97), value=(1 + v % 7) * (N if v == N - 1 else 1) if valued else None)
        for v in range(N)
    ]
    total = sum(node.weight for node in nodes)
    return Instance(nodes, [(str(u), str(v)) for u, v in SHAPES[shape]], total * 9 // 10 | 1)


def longest_stretch(work, lines_in_all):
    """Return the most lines that `work(stop)` runs without a poll. The stop comes after `lines_in_all`."""
    lines = last_poll = longest = 0

    def count(frame, event, argument):
        nonlocal lines
        lines += 1
        return count

    def poll():
        nonlocal last_poll, longest
        longest = max(longest, lines - last_poll)
        last_poll = lines if last_poll <= lines_in_all else last_poll  # all after the stop is one stretch
        return lines > lines_in_all

    before = sys.gettrace()
    sys.settrace(count)
    try:
        work(Stop(cancelled=poll))
    finally:
        sys.settrace(before)
    return max(longest, lines - last_poll)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("run", RUNS)
def test_the_work_between_two_polls_is_linear(shape, run, monkeypatch):
    monkeypatch.setattr(solver, "available", lambda: False)
    monkeypatch.setattr("ssgviz.algorithms.schemes.search.ALWAYS_FINISHED", 0)
    instance = instance_of(shape, valued=run == "values")
    lines_in_all = (400 if run == "values" else 100) * N
    for problem in (Problem.SSG, Problem.SSGW) if run in ("values", "near") else Problem:
        options = methods.choose(problem, **RUNS[run])
        options = replace(options, near=("0", "5")) if run == "near" else options
        with suppress(InputError):  # a cycle is no forest
            work = longest_stretch(partial(methods.run, instance, options), lines_in_all)
            assert work < LINES_PER_NODE * N, problem


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("problem", ["ssg", "ssgw"])
def test_writing_a_plan_is_linear(shape, problem):
    instance = instance_of(shape, valued=True).with_budget(300)
    options = methods.choose(problem, ban=[str(N // 3)])
    plan = Plan(instance, options, methods.run(instance, options, NEVER))
    assert longest_stretch(lambda stop: rows(plan), math.inf) < LINES_PER_NODE * N


def test_what_a_node_adds_under_the_weak_rule_is_its_closure():
    for seed in range(300):
        instance = random_instance(seed, most=8)
        ids, weights = [node.id for node in instance.nodes], [node.weight for node in instance.nodes]
        closed = valid_sets(instance.with_budget(instance.total + 1), "ssgw")
        start = random.Random(seed).choice(list(closed)[:4])
        found = additions(numbered(instance).graph, False, set(map(ids.index, start)), [weights])
        assert {ids[v]: total for v, (total,) in found.items()} == {
            v: min(weight for nodes, weight in closed.items() if start | {v} <= nodes) - closed[start]
            for v in set(ids) - start
        }
