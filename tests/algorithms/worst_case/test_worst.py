"""The hunt for bad cases, against brute force and the plain networkx version."""

import itertools
import json
import random
from fractions import Fraction

import networkx as nx
import pytest

import ssgviz
from benchmarks import _plain_schemes as plain
from ssgviz import InputError, Problem, gallery
from ssgviz.algorithms import methods
from ssgviz.algorithms.schemes.own_rule import rule_for
from ssgviz.algorithms.task import Stop
from ssgviz.algorithms.worst_case import worst as hunting
from ssgviz.algorithms.worst_case.cases import Case
from ssgviz.algorithms.worst_case.classes import CLASSES, heads_of
from ssgviz.algorithms.worst_case.judge import REJECTED, SchemeJudge
from ssgviz.cli import main
from tests.brute import make, optimum, random_instance, valid_sets, weigh


def after(trials):
    polls = itertools.count()
    return Stop(cancelled=lambda: next(polls) >= trials)


def hunt(problem, k, nodes=None, seed=0, stop=None, progress=None, *, rule=None, start=None, **claim):
    conjecture = hunting.Conjecture.of(methods.choose(problem, k=k, rule=rule), **claim)
    return hunting.hunt(conjecture, nodes, seed, stop or Stop(), progress, start)


def scheme_weight(instance, problem, k):
    return weigh(instance, plain.scheme(instance.to_networkx(), problem, instance.budget, k)[0])


@pytest.mark.parametrize(
    ("problem", "k", "ratio"),
    [
        ("ssg", 0, "0.51"),
        ("ssg", 1, "0.68"),
        ("ssg", 2, "0.76"),
        ("maximal-ssg", 0, "1.97"),
        ("maximal-ssg", 1, "1.48"),
        ("maximal-ssg", 2, "1.32"),
        ("maximal-ssgw", 0, "50"),
    ],
)
def test_the_hunt_finds_true_bad_cases(problem, k, ratio):
    heard = []
    worst = hunt(problem, k, seed=k, stop=after(10_000), progress=heard.append)
    sign = 1 if problem.startswith("maximal") else -1
    assert sign * worst.ratio >= sign * Fraction(ratio)
    assert len(worst.instance.nodes) <= k + 5 and worst.instance.total < 5000
    assert [sign * found.ratio for found in heard] == sorted(sign * found.ratio for found in heard)
    assert heard[-1].instance == worst.instance
    for found in heard:
        assert found.found.weight == scheme_weight(found.instance, problem, k)
        assert found.optimum.weight == optimum(found.instance, problem)


@pytest.mark.parametrize("problem", Problem)
def test_the_judge_holds_the_real_scheme_against_a_valid_set(problem):
    for seed in range(200):
        rng, k = random.Random(seed), seed % 3
        heads = heads_of(6, [(rng.randrange(6), rng.randrange(6)) for _ in range(rng.randint(0, 9))])
        case = Case(tuple(rng.randint(1, 6) for _ in heads), heads, rng.getrandbits(6))
        if (score := SchemeJudge(rule_for(problem, None))(case, k)) is not REJECTED:
            typed = rule_for(problem, "-gain" if problem.maximal else "gain")
            assert SchemeJudge(typed)(case, k).share == score.share
            arcs = [(str(tail), str(head)) for tail, head in case.arcs()]
            instance = make({str(v): w for v, w in enumerate(case.weights)}, arcs, score.budget)
            weight = scheme_weight(instance, problem, k)
            planted = weight * score.share if problem.maximal else weight / score.share
            assert any(planted == pytest.approx(valid) for valid in valid_sets(instance, problem).values())


def until_within(share, trials):
    """Return a stop and a listener that end a hunt once it has found this share."""
    heard, polls = [], itertools.count()
    return Stop(cancelled=lambda: next(polls) >= trials or any(w.ratio <= share for w in heard)), heard.append


@pytest.mark.parametrize("seed", [12, 17])
def test_the_hunt_finds_the_structure_that_defeats_the_weak_heuristic(seed):
    worst = hunt("ssgw", 1, None, seed, *until_within(0.55, 30_000))
    assert worst.ratio <= 0.55
    assert (worst.found.weight, worst.optimum.weight) == (
        scheme_weight(worst.instance, "ssgw", 1),
        optimum(worst.instance, "ssgw"),
    )


@pytest.mark.parametrize(
    ("problem", "k", "rule", "share"),
    [
        ("ssg", 0, "gain / count", 0.4),
        ("ssg", 1, "-gain", 0.6),
        ("maximal-ssg", 2, "w", 0.1),
        ("ssgw", 0, "w", 0.51),
    ],
)
def test_the_hunt_shows_up_a_rule_of_ones_own(problem, k, rule, share):
    worst = hunt(problem, k, stop=after(1500), rule=rule)
    assert min(worst.ratio, 1 / worst.ratio) <= share and len(worst.instance.nodes) <= 8
    assert worst.found.weight == ssgviz.solve(worst.instance, problem, k=k, rule=rule).weight
    assert worst.optimum.weight == optimum(worst.instance, problem)


def test_a_rule_that_fails_on_some_graphs_is_judged_on_the_rest():
    assert hunt("ssg", 0, stop=after(500), rule="gain / (left - gain)").ratio < 1
    with pytest.raises(InputError, match="divides by zero at column 3"):
        hunt("ssg", 0, stop=after(50), rule="w / 0")


def test_a_hunt_from_an_instance_ends_no_better_than_it():
    pairs = list(itertools.combinations("abcd", 2))
    weights = {"x": 101, **dict.fromkeys("abcd", 100), **{u + v: 999 for u, v in pairs}}
    start = make(weights, [(tail, u + v) for u, v in pairs for tail in (u, v, "x")], 400)
    assert hunt("ssgw", 1, stop=after(0), start=start).ratio == Fraction(201, 400)
    assert hunt("ssgw", 1, stop=after(400), start=start).ratio <= Fraction(201, 400)


@pytest.mark.parametrize("problem", Problem)
def test_any_instance_can_be_the_start(problem):
    odd = [
        make({"a": "0.5", "b": 10**400, "c": 0}, "a>b b>a", 3),
        ssgviz.generate("cycles", 60, budget="40%"),
    ]
    for start in [gallery.load("one-cycle"), *odd, *(random_instance(seed) for seed in range(1, 12))]:
        if start.nodes:
            worst = hunt(problem, 0, stop=after(150), start=start)
            assert worst.found.weight == scheme_weight(worst.instance, problem, 0)
            assert len(worst.instance.nodes) <= 12 and worst.optimum.weight == optimum(
                worst.instance, problem
            )


def test_the_command_takes_a_rule_and_a_start(capsys):
    words = [
        "worst",
        "--problem",
        "maximal-ssg",
        "--k",
        "1",
        "--from",
        "lazy-clerk",
        "--rule",
        "w",
        "-o",
        "-",
    ]
    assert main([*words, "--time-limit", "100"]) == 0
    out, err = capsys.readouterr()
    assert "the answer of the rule w with k = 1 weighed" in json.loads(out)["description"]
    assert "proven:      nothing; this rule is your own" in err


def test_a_seed_repeats_its_hunt():
    assert hunt("ssg", 1, 5, 7, after(2000)) == hunt("ssg", 1, 5, 7, after(2000))


@pytest.mark.parametrize("problem", Problem)
def test_a_hunt_with_no_time_or_no_chance_returns_a_solved_instance(problem):
    for worst in (hunt(problem, 1, stop=after(0)), hunt(problem, 10**9), hunt(problem, 2, nodes=3)):
        assert (worst.tried, worst.optimum.weight) == (0, optimum(worst.instance, problem))


@pytest.mark.parametrize(("k", "nodes"), [(-1, 8), (1.5, 8), (1, 1), (1, 17), (1, "8")])
def test_bad_arguments_are_refused(k, nodes):
    with pytest.raises(InputError):
        hunt("ssg", k, nodes)


def test_the_command_writes_the_instance_and_keeps_found_apart_from_proven(tmp_path, capsys):
    path = tmp_path / "bad.json"
    assert main(["worst", "--problem", "ssg", "--k", "0", "-o", str(path)]) == 0
    out, err = capsys.readouterr()
    assert out.splitlines()[:2] == [
        "worst found: 0.505 of the optimum (101 against 200, on 3 nodes)",
        "proven:      never below 0.500 (1/2)",
    ]
    assert err.startswith("after ")
    assert ssgviz.solve(ssgviz.read(path), k=0).weight == 101
    assert main(["worst", "--k", "0", "-o", "-"]) == 0
    assert json.loads(capsys.readouterr().out)["budget"] == 200


@pytest.mark.parametrize("name", ["bad.nonsense", "missing/bad.json"])
def test_the_command_refuses_a_bad_output_before_it_hunts(name, tmp_path, capsys):
    assert main(["worst", "--k", "0", "-o", str(tmp_path / name)]) == 2
    assert len(capsys.readouterr().err.splitlines()) == 1


def is_tree(G):
    return nx.is_tree(G) and nx.is_directed_acyclic_graph(G)


MEMBERS = {
    "dag": nx.is_directed_acyclic_graph,
    "digraph": lambda G: True,
    "connected": lambda G: nx.is_directed_acyclic_graph(G) and nx.is_weakly_connected(G),
    "tree": is_tree,
    "in-rooted": nx.is_arborescence,
    "out-rooted": lambda G: nx.is_arborescence(G.reverse()),
    "path": lambda G: is_tree(G) and all(degree <= 2 for _, degree in G.degree),
    "tournament": nx.is_tournament,
}


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_is_what_networkx_says(name):
    pairs = list(itertools.permutations(range(4), 2))
    for bits in random.Random(0).sample(range(1 << 12), 600):
        G = nx.DiGraph(
            [pair for place, pair in enumerate(pairs) if bits >> place & 1 and bits % 5 != place % 5]
        )
        G.add_nodes_from(range(4))
        assert CLASSES[name].holds(heads_of(4, G.edges)) == MEMBERS[name](G)


@pytest.mark.parametrize("name", CLASSES)
def test_all_that_a_hunt_reports_is_in_its_class(name):
    for problem in Problem:
        heard = []
        heard.append(hunt(problem, 0, stop=after(500), progress=heard.append, graph_class=name))
        assert all(MEMBERS[name](worst.instance.to_networkx()) for worst in heard)
        assert heard[-1].found.weight == scheme_weight(heard[-1].instance, problem, 0)


@pytest.mark.parametrize("name", ["in-rooted", "out-rooted", "path"])
def test_algorithm_1_is_not_within_three_quarters_on_trees(name):
    worst = hunt("ssg", 1, None, 0, *until_within(0.7, 10_000), graph_class=name, claim="3/4")
    assert worst.refuted and worst.ratio < 0.7 and MEMBERS[name](worst.instance.to_networkx())


def test_a_predicate_may_ask_for_cycles_or_small_weights():
    def light_and_cyclic(G):
        return not nx.is_directed_acyclic_graph(G) and all(w <= 9 for _, w in G.nodes(data="weight"))

    worst = hunt(
        "ssg", 0, None, 0, *until_within(0.65, 20_000), graph_class="digraph", where=light_and_cyclic
    )
    assert worst.ratio < 0.7 and light_and_cyclic(worst.instance.to_networkx())
    with pytest.raises(InputError, match=r"none of 2\d\d random DAGs"):
        hunt("ssg", 0, stop=after(9), where=light_and_cyclic)
    with pytest.raises(InputError, match=r"test_worst.py, line \d+: KeyError"):
        ssgviz.worst(k=0, where=lambda G: G.graph["colour"])


def test_a_claim_that_stands_is_no_proof(tmp_path, capsys):
    (tmp_path / "few.py").write_text("def where(G):\n    print(len(G))\n    return len(G) >= 4\n")
    words = [
        "worst",
        "--k",
        "0",
        "--class",
        "tree",
        "--where",
        str(tmp_path / "few.py"),
        "--time-limit",
        "0.3",
    ]
    assert main([*words, "--claim", "1/2"]) == 0
    out = capsys.readouterr().out.splitlines()
    assert out[2].endswith("oriented trees of up to 8 nodes that pass where(G)") and len(out) == 4
    assert out[3].endswith("within 1/2 stands so far, which is no proof")
    assert main(["worst", "--k", "0", "--problem", "maximal-ssg", "--claim", "1.5"]) == 1
    assert "within 3/2 is refuted" in capsys.readouterr().out
