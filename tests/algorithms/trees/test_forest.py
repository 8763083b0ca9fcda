import random
import subprocess
import sys
import tracemalloc
from fractions import Fraction
from itertools import count

import networkx
import pytest

import ssgviz
from benchmarks._instances import oriented_tree
from ssgviz import InputError
from ssgviz.algorithms import easy, methods
from ssgviz.algorithms.task import NEVER, Stop
from ssgviz.algorithms.trees import forest, fptas
from ssgviz.algorithms.trees import optimum as tree_optimum
from ssgviz.algorithms.trees import rows as tree_rows
from ssgviz.algorithms.trees import table as tree_table
from tests import trees
from tests.brute import PROBLEMS, make, optimum, random_instance, valid_sets
from tests.trees import PAPER_TREE, huge_weight, random_forest, task_of


def judged(instance, problem, outcome):
    """Return the set's weight and the optimum, having held the set and the bound against brute force."""
    valid = valid_sets(instance, problem)
    weight = valid[frozenset(instance.nodes[v].id for v in outcome.nodes)]
    if problem.startswith("maximal"):
        assert 0 <= outcome.bound <= min(valid.values())
        return weight, min(valid.values())
    assert max(valid.values()) <= outcome.bound <= instance.budget
    return weight, max(valid.values())


def checked(instance, problem, outcome):
    return methods.result_of(instance, task_of(instance, problem).problem, "forest", outcome)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_programme_is_exact_on_forests(problem):
    for seed in range(1000):
        instance = random_forest(seed)
        outcome = forest.solve(task_of(instance, problem), NEVER)
        assert judged(instance, problem, outcome) == (outcome.bound, outcome.bound), seed


@pytest.mark.parametrize(("budget", "optima"), [(6, [6, 5, 6, 5]), (9, [9, 7, 9, 7]), (11, [11, 10, 11, 10])])
def test_the_papers_tree(budget, optima):
    instance = PAPER_TREE.with_budget(budget)
    assert [
        checked(instance, p, forest.solve(task_of(instance, p), NEVER)).weight for p in PROBLEMS
    ] == optima


@pytest.mark.parametrize("problem", PROBLEMS)
def test_any_graph_is_solved_or_shown_a_cycle(problem):
    condensed = 0
    for seed in range(600):
        instance = random_instance(seed)
        task = task_of(instance, problem)
        graph = networkx.DiGraph(list(task.graph.arcs()))
        graph.add_nodes_from(range(len(task.graph)))
        shape = networkx.condensation(graph) if task.problem.strong else graph
        cycle = forest.obstacle(task)
        assert (cycle is None) == (not shape or networkx.is_forest(shape)), seed
        if cycle is None:
            condensed += len(shape) < len(graph)
            outcome = forest.solve(task, NEVER)
            assert judged(instance, problem, outcome) == (outcome.bound, outcome.bound), seed
            continue
        assert len(set(cycle)) == len(cycle) <= graph.subgraph(cycle).number_of_edges()
        assert all(
            graph.has_edge(v, cycle[i - 1]) or graph.has_edge(cycle[i - 1], v) for i, v in enumerate(cycle)
        )
        if task.problem.strong:
            assert len({shape.graph["mapping"][v] for v in cycle}) > 2
    assert condensed > 20 or not task.problem.strong


@pytest.mark.parametrize("problem", PROBLEMS)
def test_rows_that_were_let_go_are_computed_again(problem, monkeypatch):
    monkeypatch.setattr(tree_table, "_SHORTEST_BLOCK", 1)
    for seed in range(150):
        instance = random_forest(seed, least=5)
        outcome = forest.solve(task_of(instance, problem), NEVER)
        assert judged(instance, problem, outcome) == (outcome.bound, outcome.bound), seed


@pytest.mark.parametrize("problem", ["maximal-ssg", "maximal-ssgw"])
def test_thresholds_ruled_out_in_batches(problem, monkeypatch):
    monkeypatch.setattr(tree_optimum, "_ONE_BY_ONE", 0)
    for seed in range(200):
        instance = random_forest(seed, weight=lambda rng: lambda: rng.randint(0, 300), least=6)
        task = task_of(instance, problem)
        weight, best = judged(instance, problem, forest.solve(task, NEVER))
        assert weight == best, seed
        outcome = fptas.solve(task, Fraction(1, 10), NEVER)
        assert 10 * judged(instance, problem, outcome)[0] <= 11 * outcome.bound, seed


@pytest.mark.parametrize("transform", [False, True])
def test_bit_rows_add_as_sets_do(transform, monkeypatch):
    if transform:
        for name, value in (("_BLOCK", 128), ("_RUNS_PER_TRANSFORM", 0), ("_WORTH_NUMPY", 0)):
            monkeypatch.setattr(tree_rows, name, value)
    for seed in range(60):
        rng = random.Random(seed)
        budget, step = rng.randint(300, 3000), rng.choice([1, 2, 3])
        first, second = (
            {step * rng.randint(0, budget // step) for _ in range(rng.randint(40, 120))} for _ in "12"
        )
        rows = tree_rows.BitRows(budget, 1, NEVER)
        sums = rows.add(*(sum(1 << weight for weight in row) for row in (first, second)))
        assert sums == sum({1 << a + b for a in first for b in second if a + b <= budget}), seed


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_fptas_keeps_its_guarantee_and_bound_on_huge_and_mixed_weights(problem):
    inexact = 0
    for seed in range(1000):
        instance = random_forest(seed, weight=huge_weight, least=4)
        epsilon = random.Random(seed).choice(
            [Fraction(9, 10), Fraction(1, 2), Fraction(1, 5), Fraction(1, 50)]
        )
        outcome = fptas.solve(task_of(instance, problem), epsilon, NEVER)
        weight, best = judged(instance, problem, outcome)
        if problem.startswith("maximal"):
            assert outcome.guarantee == 1 + epsilon and weight <= (1 + epsilon) * outcome.bound, seed
        else:
            assert outcome.guarantee == 1 - epsilon and weight >= (1 - epsilon) * outcome.bound, seed
        inexact += weight != best
    assert inexact > 10


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_fptas_brackets_the_exact_programme_on_larger_forests(problem):
    for seed in range(40):
        instance = random_forest(
            seed, 40, lambda rng: lambda: rng.randint(0, 1 << rng.randint(1, 11)), least=20
        )
        task = task_of(instance, problem)
        best = checked(instance, problem, forest.solve(task, NEVER)).weight
        near = checked(instance, problem, fptas.solve(task, Fraction(1, 20), NEVER))
        assert min(near.weight, near.bound) <= best <= max(near.weight, near.bound), seed
        assert 20 * abs(near.weight - best) <= best, seed


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_run_stopped_at_any_moment_gives_a_valid_set_and_a_true_bound(problem):
    for seed in range(300):
        instance, polls = random_forest(seed, 7, least=4), count()
        moment = random.Random(seed).randrange(120 if problem.startswith("maximal") else 30)
        stop = Stop(cancelled=lambda polls=polls, moment=moment: next(polls) >= moment)
        task = task_of(instance, problem)
        outcome = forest.solve(task, stop) if seed % 2 else fptas.solve(task, Fraction(1, 3), stop)
        judged(instance, problem, outcome)
        assert outcome.stopped == (next(polls) > moment) == (outcome.guarantee is None)


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("shape", ["path", "star", "random"])
def test_large_trees_are_proven(problem, shape):
    rng = random.Random(1)
    edges = [(f"v{v}", f"v{v - 1 if shape == 'path' else 0}") for v in range(1, 1200)]
    arcs = [edge if rng.random() < 0.5 else edge[::-1] for edge in edges]
    instance = make({f"v{v}": rng.randint(1, 9) for v in range(1200)}, arcs, 2000)
    instance = oriented_tree(1000) if shape == "random" else instance
    assert checked(instance, problem, forest.solve(task_of(instance, problem), NEVER)).optimal


@pytest.mark.parametrize("problem", ["ssg", "maximal-ssgw"])
def test_the_estimate_covers_the_memory_used(problem):
    rng = random.Random(2)
    weights = {f"v{v}": rng.randint(1, 50_000) for v in range(60)}
    task = task_of(make(weights, [(v, "v0") for v in list(weights)[1:]], "50%"), problem)
    tracemalloc.start()
    forest.solve(task, NEVER)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak <= forest.table_bytes(task) <= 30 * peak


def test_a_table_past_the_limit_is_refused():
    instance = make({f"v{v}": 10**15 + 3**v for v in range(40)}, "v0>v1", "50%")
    with pytest.raises(InputError, match="fptas"):
        ssgviz.solve(instance, method="forest")
    with pytest.raises(InputError, match="raise epsilon"):
        fptas.solve(task_of(instance, "ssg"), Fraction(1, 10**12), NEVER)


def test_a_common_factor_and_nodes_past_the_budget_take_no_room():
    instance = make({"a": 2 * 10**30, "b": 3 * 10**30, "c": 10**40 + 1}, "a>b", 6 * 10**30 + 1)
    assert forest.solve(task_of(instance, "ssg"), NEVER).bound == 5 * 10**30
    instance = make({"a": 2, "b": 3, "c": 10**40}, "a>b", 10**30)
    assert forest.solve(task_of(instance, "maximal-ssg"), NEVER).bound == 5


def test_a_small_forest_loads_no_numpy():
    code = (
        "import sys; from ssgviz import Problem; from ssgviz.model.digraph import Digraph;"
        "from ssgviz.algorithms import task; from ssgviz.algorithms.trees import forest;"
        "forest.solve(task.Task(Digraph.of([1, 2], [(0, 1)]), Problem.SSG, 2), task.NEVER);"
        "sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize("problem", PROBLEMS[:2])
@pytest.mark.parametrize(
    ("generate", "kinds"),
    [
        (trees.random_tournament, {easy.TOURNAMENT, easy.EULERIAN}),
        (trees.random_eulerian, {easy.EULERIAN}),
        (trees.random_uniform_dag, {easy.UNIFORM, easy.TOURNAMENT}),
        (random_instance, {None, easy.UNIFORM, easy.TOURNAMENT, easy.EULERIAN}),
    ],
)
def test_the_easy_classes_are_exact(problem, generate, kinds):
    for seed in range(1000):
        instance = generate(seed, 6)
        task = task_of(instance, problem)
        assert easy.recognise(task) in kinds, seed
        if easy.recognise(task):
            outcome = easy.solve(task)
            assert judged(instance, problem, outcome) == (outcome.bound, outcome.bound), seed


@pytest.mark.parametrize(
    "instance",
    [
        make(
            {"a": 1, "b": 1, "c": 1}, "a>b b>a c>a", 2
        ),  # as many arcs as a tournament; equal weights, but a cycle
        make({"a": 1, "b": 2, "c": 3, "d": 4}, "a>b b>a c>d d>c", 3),  # balanced, but not connected
    ],
)
def test_near_misses_are_not_easy(instance):
    assert easy.recognise(task_of(instance, "ssg")) is None
    assert optimum(instance, "ssg") == instance.budget


def test_the_weak_rule_has_no_easy_class():
    assert easy.recognise(task_of(trees.random_tournament(0), "ssgw")) is None
