"""A rule of one's own, against brute force and a plain networkx version."""

import json
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

import networkx as nx
import pytest

import ssgviz
from benchmarks import _plain_schemes as plain
from benchmarks._instances import sparse_dag
from ssgviz import InputError, Problem, gallery
from ssgviz.algorithms import methods
from ssgviz.algorithms.schemes import own_rule, rules
from ssgviz.algorithms.task import NEVER, Stop
from ssgviz.cli import main
from ssgviz.narrators import runs
from tests.brute import PROBLEMS, make, optimum, random_instance, valid_sets

RULES = {
    "gain / count": lambda z: z.gain / z.count,
    "-gain": lambda z: -z.gain,
    "indegree - 2 outdegree": lambda z: z.indegree - 2 * z.outdegree,
    "-abs(left - 2w) / 3": lambda z: -abs(z.left - 2 * z.w) / 3,
}


def plain_greedy(instance, problem, score):
    """The set that the empty guess gives, from the definitions."""
    graph = plain.prepared(instance.to_networkx(), problem)
    closure, inside, dropped = plain.desc if problem.endswith("ssg") else plain.weak_closure, set(), set()
    while True:
        rest, left = (
            nx.restricted_view(graph, inside | dropped, []),
            instance.budget - plain.weigh(graph, inside),
        )
        degree = {"ssg": rest.in_degree, "maximal-ssg": rest.out_degree}.get(problem)
        adds = {v: closure(graph, inside | {v}) - inside for v in rest if degree is None or not degree[v]}
        facts = {
            v: SimpleNamespace(
                gain=Fraction(plain.weigh(graph, nodes)),
                count=len(nodes),
                w=Fraction(graph.nodes[v]["weight"]),
                left=left,
                indegree=graph.in_degree[v],
                outdegree=graph.out_degree[v],
            )
            for v, nodes in sorted(adds.items())
            if problem == "ssg" or plain.weigh(graph, nodes) <= left
        }
        if not facts:
            return {member for v in inside for member in graph.nodes[v]["members"]}
        z = max(facts, key=lambda v: score(facts[v]))
        inside.update(adds[z]) if facts[z].gain <= left else dropped.add(z)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_any_rule_gives_a_valid_set_a_true_bound_and_no_guarantee(problem):
    for seed in range(400):
        instance, (formula, function) = random_instance(seed), list(RULES.items())[seed % 4]
        k, valid, best = seed // 4 % 4, valid_sets(instance, problem), optimum(instance, problem)
        result = ssgviz.solve(instance, problem, k=k, rule=formula)
        assert result == ssgviz.solve(instance, problem, k=k, rule=function)
        assert valid[frozenset(result.nodes)] == result.weight
        assert sorted([result.weight, best, result.bound])[1] == best
        assert (result.method, result.guarantee, result.sharp_guarantee) == ("scheme", None, None)
        if not k:
            assert set(result.nodes) == plain_greedy(instance, problem, function)


@pytest.mark.parametrize(
    ("problem", "formula"), [*zip(PROBLEMS, ["gain", "-w", "gain", "-gain"], strict=True)]
)
def test_the_papers_rule_can_be_typed(problem, formula):
    for seed in range(100):
        instance = random_instance(seed)
        assert (
            ssgviz.solve(instance, problem, rule=formula).nodes == ssgviz.solve(instance, problem, k=2).nodes
        )


def test_the_bound_leans_on_nothing_that_holds_only_for_the_papers_rule():
    # One node fits at most, and the paper's rule would take the heaviest, or at least half the optimum.
    result = ssgviz.solve(make({"a": 1, "b": 100}, budget=100), k=0, rule="-gain")
    assert (result.weight, result.bound, result.optimal) == (1, 100, False)


def test_scores_are_exact_and_in_the_users_own_scale():
    instance = make({"a": "0.2", "b": "0.3", "c": "0.4"}, budget="0.4")
    assert ssgviz.solve(instance, k=0, rule="-abs(w - 0.3)").nodes == ("b",)
    assert ssgviz.solve(instance, k=0, rule=lambda z: z.w == Fraction(3, 10)).weight == Decimal("0.3")
    close = make({"a": 10**30, "b": 10**30 + 1}, budget=10**30 + 1)
    for rule in ("gain / 3", lambda z: z.gain / 3):
        assert ssgviz.solve(close, k=0, rule=rule).nodes == ("b",)


def test_what_is_left_counts_digits_of_the_budget_that_no_weight_has():
    seen = []
    ssgviz.solve(make({"a": 1}, budget="2.5"), k=0, rule=lambda z: seen.append(z.left) or 0)
    assert seen == [Fraction(5, 2)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            {"rule": "gain / cuont"},
            "the rule 'gain / cuont' uses 'cuont' at column 8, but it can only use gain",
        ),
        ({"rule": "gain / outdegree"}, "divides by zero at column 6, when outdegree = 0"),
        ({"rule": lambda z: z.gain / z.outdegree}, "divides by zero when gain = 2, count = 1"),
        ({"rule": lambda z: None}, "gives 'None', which is no finite number"),
        ({"rule": lambda z: float("nan")}, "no finite number"),
        ({"rule": " "}, "the rule is empty"),
        ({"rule": 3}, "must be a formula"),
        ({"rule": "w", "method": "exact"}, "the method exact takes no rule"),
    ],
)
def test_a_bad_rule_gets_a_message(arguments, message):
    with pytest.raises(InputError, match=message):
        ssgviz.solve(make({"a": 2}, budget=3), **arguments)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_rule_stopped_in_its_first_guess_still_gives_a_checked_set(problem):
    polls = iter(range(30))
    stop = Stop(cancelled=lambda: next(polls, None) is None)
    result = methods.run(sparse_dag(400), methods.choose(problem, rule="w"), stop)
    assert result.stopped and "first guess" in result.reason


def test_a_rule_plays_with_its_own_line_and_ends_beside_the_paper_and_the_optimum():
    instance = gallery.load("first-tour")
    story = runs.full_story(instance, methods.choose(k=0, rule="-gain / count"), NEVER)
    assert "z ← the one with the highest -gain / count" in [line.text for line in story.pseudocode]
    assert [frame.act for frame in story.frames[-3:]] == ["Answer", "Paper", "Optimum"]
    papers, best = ssgviz.solve(instance, k=0).weight, optimum(instance, "ssg")
    assert story.frames[-1].caption.startswith(
        f"This rule gives {story.result.weight}, the paper's {papers}, and the proven optimum is {best}:"
    )
    assert not any("guaranteed" in frame.caption for frame in story.frames)
    assert ssgviz.animate(instance, k=0, rule="-gain / count").result == story.result


@pytest.mark.parametrize("flag", [["--rule", "-w"], ["--rule=-w"], ["--rule", "0 - w"]])
def test_the_command_line_takes_a_rule(flag, capsys, tmp_path):
    assert main(["solve", "tight-heaviest", "--k", "0", *flag, "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert (document["weight"], document["guarantee"], document["sharp_guarantee"]) == (200, None, None)
    assert main(["export", "tight-heaviest", *flag, "-o", str(tmp_path / "last.svg")]) == 0


def test_a_new_rule_is_one_object_and_one_row(monkeypatch):
    densest = rules.ALGORITHM_1.scored_by(lambda z: Fraction(z.gain, z.count), "gain per node")
    monkeypatch.setitem(own_rule.RULES, (Problem.SSG, "densest"), replace(densest, title="Densest first"))
    instance = gallery.load("first-tour")
    story = runs.tell(instance, methods.choose(k=1, rule="densest"))
    assert "Densest first" in story.title
    assert story.result.nodes == ssgviz.solve(instance, k=1, rule="gain / count").nodes
