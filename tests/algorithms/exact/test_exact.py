"""The exact method and auto, and each of their stages alone, against brute force and worked values."""

import itertools
import random
import runpy
import signal
import subprocess
import sys
import threading
from decimal import Decimal
from fractions import Fraction

import pytest

import ssgviz
from benchmarks import _families
from ssgviz import Problem
from ssgviz.algorithms import auto, methods
from ssgviz.algorithms.condensation import condense
from ssgviz.algorithms.exact import (
    bounds,
    branch,
    cpsat,
    drop_and_fill,
    heavy_nodes,
    random_greedy,
    reasons,
    sums,
)
from ssgviz.algorithms.exact import proof as exact
from ssgviz.algorithms.exact.best_set import BestSet
from ssgviz.algorithms.task import NEVER, Stop
from ssgviz.algorithms.threshold import threshold_bound
from ssgviz.algorithms.trees import forest
from tests.brute import PROBLEMS, SHARED, make, needs_shared, optimum, random_instance, valid_sets


def task(instance, problem, **more):
    return methods.task_of(instance, methods.choose(problem, **more))


def seeded(n, seed, heaviest=100, tree=False):
    rng = random.Random(seed)
    arcs = [(f"v{v}", f"v{u}") for v in range(n) for u in rng.sample(range(v), min(v, 1 if tree else 2))]
    weights = {f"v{v}": rng.randint(1, heaviest) for v in range(n)}
    arcs = [arc[::-1] if tree and rng.random() < 0.5 else arc for arc in arcs]
    return make(weights, arcs, max(1, sum(weights.values()) // 3))


def after(polls):
    """A stop that comes at the same point of a search on every machine."""
    count = itertools.count()
    return Stop(cancelled=lambda: next(count) >= polls)


def assert_true_to(result, best):
    assert min(result.weight, result.bound) <= best <= max(result.weight, result.bound)
    assert result.optimal != result.stopped
    assert result.guarantee == (1 if result.optimal else None)


@pytest.fixture
def solver_only(monkeypatch):
    """Send even tiny instances to CP-SAT, with nothing but one greedy pass before it."""
    for stage in ("_branch_if_small", "_improve_bound", "_aim_again"):
        monkeypatch.setattr(exact.Proof, stage, lambda *_: None)
    monkeypatch.setattr(bounds, "rule_out_nodes", lambda *_: None)
    monkeypatch.setattr(branch.BranchAndBound, "run", lambda *_: None)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_agrees_with_brute_force(problem):
    for seed in range(1500):
        instance = random_instance(seed)
        best = optimum(instance, problem)
        for method in ("auto", "exact"):
            result = ssgviz.solve(instance, problem, method=method)
            assert (result.weight, result.bound, result.optimal, result.guarantee) == (best, best, True, 1), (
                seed
            )


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_solver_agrees_with_brute_force(problem, solver_only):
    for seed in range(500):
        instance, rng = random_instance(seed, most=8), random.Random(seed)
        ban = {node.id for node in instance.nodes if rng.random() < seed % 2 * 0.15}
        weights = [weight for nodes, weight in valid_sets(instance, problem).items() if not nodes & ban]
        if weights:
            result = ssgviz.solve(instance, problem, method="exact", ban=ban)
            assert (result.weight, result.optimal) == (
                (min if "maximal" in problem else max)(weights),
                True,
            ), seed
        else:
            with pytest.raises(methods.Conflict):
                ssgviz.solve(instance, problem, method="exact", ban=ban)


@pytest.mark.parametrize("work", [0.3, 1, 10_000])
def test_the_search_over_heavy_nodes_agrees_with_brute_force(work, monkeypatch):
    monkeypatch.setattr(heavy_nodes, "_WORK_PER_NODE", work)
    for seed in range(600):
        instance, rng = random_instance(seed, most=8, acyclic=True), random.Random(seed)
        valid = valid_sets(instance, "maximal-ssg")
        pin = {v for v in sorted(rng.choice(list(valid))) if rng.random() < seed % 2 * 0.3}
        ban = {node.id for node in instance.nodes if rng.random() < seed % 3 * 0.1}
        allowed = {nodes: weight for nodes, weight in valid.items() if pin <= nodes and not ban & nodes}
        given = task(instance, "maximal-ssg", pin=pin, ban=ban)
        incumbent = BestSet(given, condense(given.graph).sinks_first)
        heavy_nodes.search(incumbent, NEVER)
        assert incumbent.proven or work < 10_000, seed
        assert all(incumbent.bound <= weight for weight in allowed.values()), seed
        assert incumbent.best is None or frozenset(f"v{v}" for v in incumbent.best) in allowed, seed


def heavy(seed, bits):
    """Weights that are near to each other, and a budget that is near to a sum of them."""
    rng = random.Random(seed)
    n, mode, base = rng.randint(4, 13), rng.random(), [rng.getrandbits(bits) for _ in range(3)]

    def weight():
        if mode < 0.4:
            return rng.getrandbits(bits)
        if mode < 0.7:
            return rng.choice(base) + rng.randint(0, 3)
        return rng.randint(0, 3) * 2 ** (bits - 2) + rng.randint(0, 5)

    weights = {f"v{v}": weight() for v in range(n)}
    arcs = [tuple(rng.sample(list(weights), 2)) for _ in range(rng.randint(0, n + 3))]
    return make(
        weights, arcs, max(1, sum(w for w in weights.values() if rng.random() < 0.5) + rng.randint(-2, 2))
    )


@pytest.mark.parametrize(
    ("seed", "bits", "problem"), [(233, 34, "maximal-ssg"), (448, 34, "ssgw"), (233, 48, "maximal-ssg")]
)
def test_weights_on_which_the_solvers_presolve_is_wrong(seed, bits, problem, solver_only):
    instance = heavy(seed, bits)
    assert ssgviz.solve(instance, problem, method="exact").weight == optimum(instance, problem)


@pytest.mark.parametrize("bits", [54, 64, 300])
def test_weights_past_the_solvers_range_are_not_rounded(bits, solver_only):
    for seed, problem in itertools.product(range(16), PROBLEMS):
        instance = heavy(seed, bits + 2)
        if len(instance.nodes) <= 9:
            result = ssgviz.solve(instance, problem, method="exact")
            assert (result.weight, result.optimal) == (optimum(instance, problem), True)


def test_a_common_factor_and_an_oversize_node_cost_nothing():
    small = seeded(120, 1)
    weights = {node.id: node.weight * 10**40 for node in small.nodes} | {"whale": 10**70 + 1}
    large = make(weights, small.arcs, small.budget * 10**40 + 7)
    for problem in PROBLEMS:
        result = ssgviz.solve(large, problem)
        assert (result.weight, result.optimal) == (ssgviz.solve(small, problem).weight * 10**40, True)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_agrees_with_the_tree_programme_past_brute_force(problem):
    for seed in range(12):
        instance = seeded(30 + 10 * seed, seed, [3, 100, 3000][seed % 3], tree=True)
        results = [ssgviz.solve(instance, problem, method=method) for method in ("exact", "forest")]
        assert (results[0].weight, results[0].optimal) == (results[1].weight, True), seed


@pytest.mark.parametrize("problem", ["maximal-ssg", "maximal-ssgw"])
def test_the_threshold_bound_is_a_bound_and_is_often_met(problem):
    instances = [random_instance(seed, acyclic=problem == "maximal-ssg" or None) for seed in range(600)]
    gaps = [optimum(instance, problem) - threshold_bound(task(instance, problem)) for instance in instances]
    assert min(gaps) == 0
    assert gaps.count(0) > 200


def marked(seed, problem):
    """A small task with pins and bans that some closed set obeys, and the valid sets that do."""
    rng = random.Random(seed)
    instance = random_instance(seed, most=8, acyclic=Problem(problem).strong or None)
    weights = {node.id: node.weight * 2 ** (seed % 3 * 35) + rng.randint(0, 1) for node in instance.nodes}
    instance = make(weights, instance.arcs, rng.randint(1, sum(weights.values()) + 1))
    valid = valid_sets(instance, problem)
    witness = rng.choice(list(valid))
    marks = {v for v in weights if rng.random() < seed % 2 * 0.2}
    pin, ban = marks & witness, marks - witness
    allowed = {frozenset(int(v[1:]) for v in s): w for s, w in valid.items() if pin <= s and not ban & s}
    given = task(instance, problem, pin=pin, ban=ban)
    condensation = condense(given.graph)
    return BestSet(given, [v for c in condensation.sinks_first for v in condensation.members[c]]), allowed


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_random_greedy_and_annealing_keep_only_valid_sets(problem, monkeypatch):
    monkeypatch.setattr(random_greedy, "_WORK_PER_NODE", 0)
    monkeypatch.setattr(random_greedy, "_FEWEST_BITS", 2)
    monkeypatch.setattr(BestSet, "large_weights", True)
    for seed in range(200):
        incumbent, allowed = marked(seed, problem)
        kept = []
        incumbent.keep_valid = lambda nodes, kept=kept: kept.append(frozenset(nodes))
        for target in sorted(set(allowed.values()))[:3]:
            random_greedy.aim(incumbent, target, NEVER)
        if incumbent.task.problem.strong:
            incumbent.best = next(iter(allowed))
            drop_and_fill.improve(incumbent, after(20), seed)
        assert allowed.keys() >= set(kept), seed


@pytest.mark.parametrize("problem", ["ssg", "ssgw"])
@pytest.mark.parametrize(("small_part", "list_size"), [(1, 2), (3, 8), (10, 1000)])
def test_branching_by_parts_agrees_with_brute_force(problem, small_part, list_size, monkeypatch):
    monkeypatch.setattr(branch, "_SMALL_PART", small_part)
    monkeypatch.setattr(branch, "_LIST_SIZE", list_size)
    for seed in range(200):
        incumbent, allowed = marked(seed, problem)
        search = branch.BranchAndBound(incumbent, by_parts=True)
        while not incumbent.proven:
            search.run(NEVER, steps=1)
        assert allowed[incumbent.best] == incumbent.bound == max(allowed.values()), seed


@pytest.mark.parametrize("scale", [1, 10**20])
def test_the_largest_subset_sum_agrees_with_brute_force(scale):
    for seed in range(300):
        rng = random.Random(seed)
        weights = [rng.choice([0, 5, 5, 5, 10, 35, 36]) * scale for _ in range(rng.randint(0, 8))]
        budget = rng.randint(0, sum(weights) + 1)
        totals = map(sum, itertools.product(*((0, weight) for weight in weights)))
        assert bounds.largest_subset_sum(weights, budget, NEVER) == max(t for t in totals if t <= budget)


def test_meeting_in_the_middle_is_exact_in_halves_and_valid_in_smaller_pieces():
    for seed in range(300):
        rng = random.Random(seed)
        lists = [[rng.randint(-50, 50) for _ in range(rng.randint(1, 4))] for _ in range(rng.randint(0, 6))]
        limit, size = rng.randint(-60, 60), rng.choice([4, 16, 100])
        fitting = [total for total in map(sum, itertools.product(*lists)) if total <= limit]
        total = sums.largest_total(lists, limit, size, NEVER).total
        assert total in [*fitting, None]
        assert total == max(fitting, default=None) or not sums.fits_in_halves(lists, size)


def test_a_long_chain_and_a_long_ring_need_no_search(monkeypatch):
    monkeypatch.setattr(exact.Proof, "search", lambda *_: None)
    weights = {f"v{v}": 2 + v % 2 for v in range(3000)}
    chain = [(f"v{v}", f"v{v - 1}") for v in range(1, 3000)]
    for problem in PROBLEMS:
        assert ssgviz.solve(make(weights, chain, 2504), problem, method="exact").bound == 2502
    assert ssgviz.solve(make(weights, [*chain, ("v0", "v2999")], 2504), "ssgw").bound == 0


@pytest.mark.parametrize(
    ("family", "problem", "left", "reason"),
    [
        (("dag", 200, 10**9), "ssg", 0, reasons.BUDGET),
        (("dag", 60, 10**12), "ssg", 44439, reasons.BRANCHED),  # as the plain CP-SAT model proves
        (("fives", 200, 100), "ssgw", 2, reasons.SUMS),
    ],
)
def test_hard_sums_need_no_solver(family, problem, left, reason, monkeypatch):
    monkeypatch.setattr(exact.Proof, "_take_turns", lambda *_: None)
    result = ssgviz.solve(_families.make(*family), problem, method="exact")
    assert (result.budget - result.weight, result.reason) == (left, reason)


def test_one_weight_with_many_digits_keeps_the_solver():
    rounded, endless = (_families.with_one_weight(weight) for weight in ("3.33", "3.3333333333333335"))
    result = ssgviz.solve(endless, "maximal-ssgw", method="exact")
    assert (result.optimal, result.reason) == (True, reasons.SOLVER)
    assert round(result.weight, 2) == ssgviz.solve(rounded, "maximal-ssgw", method="exact").weight
    assert "need 19 digits" in methods.run(endless, methods.choose("maximal-ssgw"), after(0)).reason


@needs_shared
def test_the_benchmarks_families_are_those_of_the_specification():
    specified = runpy.run_path(str(SHARED.parent / "families.py"))["make"]
    for family, seed in itertools.product(_families.FAMILIES, range(3)):
        instance, (weights, arcs, budget) = (
            _families.make(family, 14, 9, seed),
            specified(family, 14, 9, seed),
        )
        assert ([node.weight for node in instance.nodes], instance.budget) == (weights, budget)
        assert list(instance.arcs) == [(f"v{tail}", f"v{head}") for tail, head in arcs]


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_run_stopped_at_any_point_tells_the_truth(problem):
    stopped = 0
    for seed in range(3):
        instance = seeded(70, seed, 3000, tree=True)
        best = ssgviz.solve(instance, problem, method="forest").weight
        for method, polls in itertools.product(("auto", "exact"), (0, 1, 3, 10, 30, 100, 300)):
            result = methods.run(instance, methods.choose(problem, method=method), after(polls))
            assert_true_to(result, best)
            stopped += result.stopped
        for limit in (1e-6, 0.002, 0.01):
            assert_true_to(ssgviz.solve(instance, problem, method="exact", time_limit=limit), best)
    assert stopped


@pytest.mark.parametrize("style", ["clauses", "linear", "local", "portfolio"])
def test_the_bounds_of_a_solver_cut_short_are_true(style, solver_only, monkeypatch):
    real, rng = cpsat._parameters, random.Random(0)
    monkeypatch.setattr(
        cpsat,
        "_parameters",
        lambda _, task: real(cpsat._Round(style, rng.choice([0, 1e-4, 1e-3, 1e-2])), task),
    )
    for seed, problem in itertools.product(range(4), PROBLEMS):
        instance = seeded(50, seed, 3000, tree=True)
        result = methods.run(instance, methods.choose(problem, method="exact"), after(12))
        assert_true_to(result, ssgviz.solve(instance, problem, method="forest").weight)


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("method", ["auto", "exact"])
def test_progress_narrows_down_to_the_result(problem, method):
    weights = {node.id: Decimal(node.weight) / 4 for node in seeded(70, 1, 3000).nodes}
    instance, seen = make(weights, seeded(70, 1, 3000).arcs, "33%"), []
    result = methods.run(instance, methods.choose(problem, method=method), Stop(on_progress=seen.append))
    ranges = [sorted((step.best, step.bound)) for step in seen]
    assert len(ranges) > 1
    assert all(a <= c and d <= b and (a, b) != (c, d) for (a, b), (c, d) in itertools.pairwise(ranges))
    assert ranges[-1] == [result.weight, result.weight]


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_huge_graph_that_is_out_of_time_still_gets_a_true_answer(problem, monkeypatch):
    monkeypatch.setattr("ssgviz.algorithms.task._SHORT_PASS", 1)
    for seed in range(600):
        instance = random_instance(seed)
        result = methods.run(instance, methods.choose(problem, method="exact"), after(seed % 13))
        assert_true_to(result, optimum(instance, problem))


def test_a_stopped_search_says_that_the_graph_was_too_large_for_the_solver(monkeypatch):
    monkeypatch.setattr(exact, "_LARGEST_MODEL", 1000)
    monkeypatch.setattr(exact, "SolverRounds", None)
    monkeypatch.setattr(branch.BranchAndBound, "run", lambda *_: reached.append(True))
    reached = []
    result = methods.run(hard(), methods.choose("maximal-ssgw"), Stop(cancelled=lambda: bool(reached)))
    assert result.reason == f"{reasons.STOPPED} {reasons.TOO_LARGE}"


def hard():
    """Independent domination on 150 vertices, which no search here finishes."""
    edges = random.Random(0).sample(list(itertools.combinations(range(150), 2)), 900)
    weights = {f"v{v}": 1 for v in range(150)} | {f"e{u}-{v}": 151 for u, v in edges}
    return make(weights, [(f"v{end}", f"e{u}-{v}") for u, v in edges for end in (u, v)], 150)


def solver_is_running():
    return any(thread.name.startswith("cp-sat") for thread in threading.enumerate())


def test_cancelling_ends_the_solver_quietly_and_leaves_no_thread(capfd):
    before, handler = threading.enumerate(), signal.getsignal(signal.SIGINT)
    seen = threading.Event()

    def cancelled():
        if solver_is_running():
            seen.set()
        return seen.is_set()

    result = methods.run(hard(), methods.choose("maximal-ssgw"), Stop(cancelled=cancelled))
    assert (result.stopped, result.optimal, result.guarantee) == (True, False, None)
    assert set(threading.enumerate()) <= set(before)
    assert signal.getsignal(signal.SIGINT) is handler
    assert capfd.readouterr() == ("", "")


def test_ctrl_c_reaches_python_while_the_solver_runs():
    polls = itertools.count()

    def interrupt():
        if solver_is_running() and next(polls) == 2:
            signal.raise_signal(signal.SIGINT)
        return False

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            methods.run(hard(), methods.choose("maximal-ssgw"), Stop(cancelled=interrupt))
    finally:
        signal.signal(signal.SIGINT, before)
    assert not solver_is_running()


def test_small_instances_load_no_solver():
    code = """
import sys, ssgviz
nodes = [ssgviz.Node(str(v), v * 37 % 101) for v in range(22)]
arcs = [(str(v), str(u)) for v in range(2, 22) for u in {v // 2, v * 7 % (v - 1)}]
for problem in ssgviz.Problem:
    assert ssgviz.solve(ssgviz.Instance(nodes, arcs, "35%"), problem).optimal
assert not {"ortools", "numpy"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], check=True)


TREE = make(
    dict(zip([f"v{i}" for i in range(1, 9)], [1, 1, 2, 2, 1, 3, 2, 3], strict=True)),
    "v8>v5 v8>v7 v5>v4 v5>v2 v7>v6 v7>v3 v7>v1",
)
CYCLIC = make(
    dict(zip([f"v{i}" for i in range(1, 8)], [4, 2, 9, 1, 3, 5, 3], strict=True)),
    "v1>v5 v1>v7 v2>v7 v3>v2 v4>v2 v5>v3 v6>v5 v7>v5",
)


@pytest.mark.parametrize(
    ("instance", "budget", "optima"),
    [
        (TREE, 6, [6, 5, 6, 5]),
        (TREE, 9, [9, 7, 9, 7]),
        (TREE, 11, [11, 10, 11, 10]),
        (CYCLIC, 25, [23, 22, 24, 10]),
    ],
)
def test_worked_values(instance, budget, optima):
    assert [ssgviz.solve(instance.with_budget(budget), p, method="exact").weight for p in PROBLEMS] == optima


@pytest.mark.parametrize(("k", "best"), [(4, 1012), (5, 9 * 168 + 28)])
def test_cliques_of_the_johnson_graph(k, best):
    pairs = list(itertools.combinations("abcdefgh", 2))
    edges = [("".join(p), "".join(q)) for p, q in itertools.combinations(pairs, 2) if not set(p) & set(q)]
    weights = {"".join(pair): 1 for pair in pairs} | {u + v: 6 * 28 for u, v in edges}
    result = ssgviz.solve(
        make(weights, [(u + v, end) for u, v in edges for end in (u, v)], k + 84 * k * (k - 1))
    )
    assert (result.weight, result.optimal) == (best, True)


@needs_shared
@pytest.mark.parametrize(
    ("name", "optima"),
    [("j301_1.sm", [63, 57, 63, 57]), ("j1201_1.sm", [266, 257, 266, 258]), ("RG300_1.rcp", [663, 654, 663])],
)
def test_project_files(name, optima):
    instance = ssgviz.read(SHARED / "psplib" / name, budget="40%")
    results = [ssgviz.solve(instance, problem) for problem in PROBLEMS[: len(optima)]]
    assert [(result.weight, result.optimal) for result in results] == [(best, True) for best in optima]


@pytest.mark.parametrize(
    ("instance", "problem", "method", "word"),
    [
        (make({"a": 1, "b": 2, "c": 4}, "a>b b>c a>c", 6), "ssg", "easy", "tournament"),
        (CYCLIC.with_budget(99), "ssgw", "exact", "Everything fits"),
        (CYCLIC.with_budget(17), "ssg", "exact", "all of the budget that can be used"),
        (CYCLIC.with_budget("17.5"), "ssg", "exact", "all of the budget that can be used"),
        (make({"a": 2, "b": 4, "c": 6}, "", 7), "ssg", "exact", "common factor"),
        (make({"a": 3, "b": 4, "c": 5}, "", 5), "maximal-ssg", "exact", "threshold bound"),
        (TREE.with_budget(9), "ssg", "forest", "tree programme"),
        (CYCLIC.with_budget(25), "maximal-ssgw", "exact", "branch-and-bound"),
        (seeded(200, 0), "maximal-ssgw", "exact", "CP-SAT"),
    ],
)
def test_auto_says_what_it_used_and_why(instance, problem, method, word):
    result = ssgviz.solve(instance, problem)
    assert (result.method, result.guarantee) == (method, Fraction(1))
    assert word in result.reason


def test_auto_does_without_a_table_that_is_too_large():
    instance = seeded(12, 0, 10**15, tree=True)
    assert forest.table_bytes(task(instance, "ssg")) > forest.MAX_TABLE_BYTES
    assert ssgviz.solve(instance).weight == optimum(instance, "ssg")


def test_auto_turns_to_a_large_table_if_the_search_does_not_finish(monkeypatch):
    monkeypatch.setattr(auto, "_QUICK_TABLE_BYTES", 0)
    assert ssgviz.solve(TREE.with_budget(9)).method == "exact"
    monkeypatch.setattr(exact.Proof, "search", lambda *_: None)
    assert ssgviz.solve(TREE.with_budget(9)).method == "forest"
