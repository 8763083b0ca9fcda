"""Sound reductions pass, and broken ones end on a counterexample that brute force confirms."""

from dataclasses import replace

import pytest

import ssgviz
from ssgviz import InputError
from ssgviz.algorithms.task import NEVER, Stop
from ssgviz.reductions import Question, Reduction, hunt, load
from ssgviz.reductions.constructions import BUILT_IN
from ssgviz.reductions.hunt import search
from ssgviz.reductions.hunt.search import Hunt
from ssgviz.reductions.hunt.trial import shrink, try_on
from ssgviz.reductions.problems import PROBLEMS
from ssgviz.reductions.question import Answer
from ssgviz.reductions.reduction import chained
from ssgviz.reductions.user_code import UnmetConditionError
from tests.reductions.oracle import BROKEN, EXAMPLES, edited, says_yes, solutions


def is_wrong(reduction, source, fault):
    try:
        built = reduction.apply(source)
    except UnmetConditionError:
        return False
    if fault == "map back":
        return not {frozenset(built.back(nodes)) for nodes in solutions(built.target)} <= solutions(source)
    if fault == "map forward":
        return not {frozenset(built.forward(s)) for s in solutions(source)} <= solutions(built.target)
    return says_yes(source) != says_yes(built.target)


def one_less(source):
    for v in source.vertices if len(source.vertices) > 1 else ():
        kept = [u for u in source.vertices if u != v]
        edges = [edge for edge in source.edges if v not in edge]
        clauses = [[literal for literal in c if literal[0] != v] for c in source.clauses.values()]
        yield replace(source, vertices=kept, edges=edges, clauses=list(filter(None, clauses)))
    for gone in source.clauses:
        yield replace(source, clauses=[c for name, c in source.clauses.items() if name != gone])
    for edge in source.edges:
        yield replace(source, edges=[other for other in source.edges if other != edge])


@pytest.mark.parametrize("name", [*BUILT_IN, EXAMPLES / "reduction_template.py"])
def test_a_sound_reduction_passes_on_both_kinds_of_instance(name):
    reduction = load(name)
    small = 3 if reduction.start.shape.name == "graph" else 1
    report = Hunt(reduction, 0, NEVER, up_to=5, small_up_to=small, afterwards=0).run()
    assert (report.counterexample, report.unknown) == (None, 0)
    assert (report.complete_to, report.reached) == (small, 5)
    assert all("failed the conditions" in warning for warning in report.warnings)
    assert report.yes and report.no
    assert "not a proof" in str(report)


@pytest.mark.parametrize("name", BROKEN)
def test_a_broken_reduction_ends_on_a_minimal_counterexample(name):
    report = hunt(BROKEN[name], time_limit=600)
    found = report.counterexample
    assert found.fault in ((name.removeprefix("a wrong "),) if "map" in name else ("false yes", "false no"))
    assert report.minimal
    assert is_wrong(BROKEN[name], found.source, found.fault)
    assert not any(is_wrong(BROKEN[name], source, found.fault) for source in one_less(found.source))
    if found.fault == "false yes":
        assert not says_yes(found.source)
        target = BROKEN[name].apply(found.source).target
        assert len(target.vertices) > 12 or frozenset(found.nodes) in solutions(target)


@pytest.mark.parametrize(
    ("name", "source", "left"),
    [
        ("a missing arc", Question("clique", "abcdefgh", ["ab", "ac", "ad", "ef", "fg", "gh"], size=3), 4),
        (
            "a root that weighs something",
            Question("subset-sum", "abc", (), {"a": 70, "b": 900, "c": 31}, 101),
            1,
        ),
    ],
)
def test_a_large_failure_shrinks(name, source, left):
    found, minimal = shrink(BROKEN[name], try_on(BROKEN[name], source, NEVER).failure, NEVER)
    assert (len(found.source.vertices), minimal) == (left, True)
    assert is_wrong(BROKEN[name], found.source, found.fault)
    assert found.source.budget <= 2


def test_a_fault_past_the_small_sources_is_found_by_climbing_and_the_seed_repeats_it():
    reduction = edited("independent-set-to-ssgw", threshold="k + n//8")
    first, second = (Hunt(reduction, 3, NEVER, small_up_to=3).run() for _ in range(2))
    assert first == second
    assert (len(first.counterexample.source.vertices), first.counterexample.fault) == (8, "false no")


@pytest.mark.parametrize("unit", [5, 10, 20])
def test_a_constant_in_place_of_n_plus_1_is_refuted_at_that_many_items(unit):
    reduction = edited("subset-sum-to-binary-tree", unit=str(unit))
    report = Hunt(reduction, 0, NEVER, small_up_to=1).run()
    source = report.counterexample.source
    assert (report.counterexample.fault, len(source.vertices), report.minimal) == ("false yes", unit, True)
    totals = {0}
    for weight in source.weights.values():
        totals |= {total + weight for total in totals}
    built = reduction.apply(source)
    verdict = ssgviz.check(built.instance, "ssg", report.counterexample.nodes)
    assert source.budget not in totals
    assert verdict and verdict.weight >= built.target.threshold


def test_a_fault_in_the_second_link_of_a_chain_is_named():
    wrong = edited("subset-sum-to-path", **{"joint weight": "1"})
    found = hunt(chained([load("partition-to-subset-sum"), wrong]), time_limit=600).counterexample
    assert (found.source.problem, found.fault) == ("partition", "false no")
    assert found.reason.startswith("In subset-sum-to-path: ")


def test_most_sources_failing_the_conditions_is_a_warning():
    (warning,) = Hunt(load("clique-to-ssg"), 0, NEVER, up_to=4).run().warnings
    assert warning == "Most sources (68 of 79) failed the conditions, most often “a regular graph”."


def test_a_limit_that_only_a_large_source_passes_is_no_counterexample():
    reduction = edited("subset-sum-to-binary-tree", unit="(n + 1) * 10^(990 * (n // 13) + 9 * (n // 13))")
    report = Hunt(reduction, 0, NEVER, small_up_to=1, afterwards=0).run()
    assert (report.counterexample, report.reached, report.ending) == (None, 12, "undecided")


def test_a_hunt_that_meets_one_kind_of_instance_warns():
    def build(source, target):
        target.require(source.size == 1, "k = 1")
        target.node("only", 1)
        target.ask(budget=1)

    report = Hunt(Reduction("clique", "exact-ssg", build), 0, NEVER, up_to=3).run()
    assert (report.yes, report.no, report.skipped) == (7, 0, 17)
    assert "Warning: No no-instance was tried" in str(report)


def test_a_time_out_is_unknown_and_never_a_counterexample(monkeypatch):
    monkeypatch.setattr(PROBLEMS["cardinality-ssg"], "decide", lambda question, stop: Answer("unknown"))
    report = Hunt(load("clique-to-cardinality"), 0, NEVER, up_to=3).run()
    assert (report.counterexample, report.yes, report.no, report.unknown) == (None, 0, 0, 17)
    assert len(report.warnings) == 3


def test_a_stopped_hunt_claims_only_what_it_tried():
    seen = []
    report = Hunt(
        load("clique-to-cardinality"), 0, Stop(None, lambda: len(seen) >= 9), lambda *_: seen.append(1)
    ).run()
    assert (report.tried, report.complete_to, report.random) == (9, 2, 0)


def test_small_sources_that_had_to_wait_are_tried_after_the_climb(monkeypatch):
    monkeypatch.setattr(search, "_SMALL_SHARE", 0)
    report = Hunt(load("clique-to-cardinality"), 0, Stop(600), up_to=4).run()
    assert (report.complete_to, report.ending) == (4, "limit")
    assert report.tried > 17 + 11 * 4


def test_a_broken_promise_is_a_counterexample():
    reduction = edited("subset-sum-to-star", **{"item → root": "reversed"})
    found = Hunt(replace(reduction, forward=None), 0, NEVER, up_to=2).run().counterexample
    assert (found.fault, len(found.source.vertices), found.nodes) == ("promise", 2, ("root",))


def test_a_time_limit_must_be_positive():
    with pytest.raises(InputError, match="above 0"):
        hunt(load("clique-to-ssg"), time_limit=float("nan"))
