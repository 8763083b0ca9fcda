"""The table of methods: its arguments, its refusals, pins and bans, and its last check."""

import math
import random
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest

import ssgviz
from ssgviz import InputError, Instance, Node, Problem
from ssgviz.algorithms import methods
from ssgviz.algorithms.methods import Conflict, TimedOut, choose
from ssgviz.algorithms.task import NEVER, Outcome, Stop
from tests.brute import PROBLEMS, make, random_instance, valid_sets

CHAIN = make({"a": 2, "b": 3, "c": 4, "d": 1}, "a>b b>c", 7)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"problem": "knapsack"}, "no problem 'knapsack'"),
        ({"method": "magic"}, "no method 'magic'; choose from auto, scheme"),
        ({"method": ["auto"]}, "no method"),
        ({"method": ""}, "no method"),
        *(({"k": k}, "whole number") for k in (-1, 1.5, "2", True, -(10**5000))),
        *(({"epsilon": e}, "above 0 and below 1") for e in (0, 1, -0.1, "3/2", "1/0", Fraction(2))),
        *(({"epsilon": e}, "not a number") for e in ("small", math.nan, math.inf, True, [], "1/x")),
        ({"epsilon": "1e-999999999"}, "past the limit"),
        *(({"time_limit": t}, "seconds above 0") for t in (0, -1, math.nan, "5", True, Decimal("sNaN"))),
        ({"method": "exact", "k": 0}, "exact takes no k; leave it out, or use scheme"),
        ({"k": 1, "epsilon": 0.1}, "scheme takes no epsilon"),
        ({"method": "forest", "pin": ["a"]}, "forest takes no pin; leave it out, or use auto or exact"),
        ({"k": 1, "ban": ["a"]}, "scheme takes no ban"),
        *(({"pin": pin}, "list or set of ids") for pin in ("ab", 3, None)),
        ({"ban": ["z"]}, "no node 'z'"),
    ],
)
def test_bad_arguments(arguments, words):
    with pytest.raises(InputError, match=words):
        ssgviz.solve(CHAIN, **arguments)


def test_solve_needs_an_instance_with_a_budget():
    with pytest.raises(InputError, match="must be an Instance"):
        ssgviz.solve("tasks.json")
    with pytest.raises(InputError, match="no budget"):
        ssgviz.solve(CHAIN.with_budget(None))


def test_k_and_epsilon_imply_their_methods():
    assert [choose().method, choose(k=0).method, choose(epsilon=0.2).method] == ["auto", "scheme", "fptas"]
    assert {choose(epsilon=e).epsilon for e in (0.1, "0.1", "1/10", Decimal("0.1"))} == {Fraction(1, 10)}


@pytest.mark.parametrize("method", [name for name in methods.METHODS if name != "own"])
def test_every_row_solves(method):
    result = ssgviz.solve(make({"a": 2, "b": 2, "c": 2}, "a>b", 5), method=method)
    assert (result.weight, result.method) == (4, "easy" if method == "auto" else method)


def test_only_auto_has_a_time_limit_of_its_own(monkeypatch):
    left = []

    def spy(task, options, stop):
        left.append(stop.seconds_left)
        return Outcome(frozenset(), 7, "")

    for name in ("auto", "exact"):
        monkeypatch.setitem(methods.METHODS, name, replace(methods.METHODS[name], solve=spy))
    for arguments in ({}, {"time_limit": 9000}, {"time_limit": math.inf}, {"method": "exact"}):
        ssgviz.solve(CHAIN, **arguments)
    assert left[0] <= methods.AUTO_SECONDS < left[1] <= 9000
    assert left[2:] == [math.inf, math.inf]


@pytest.mark.parametrize("method", ["forest", "fptas"])
def test_the_cycle_in_the_way_is_named(method):
    diamond = make(dict.fromkeys("abcde", 2), "a>b a>c b>d c>d e>a", 5)
    with pytest.raises(InputError, match="needs a forest") as refusal:
        ssgviz.solve(diamond, method=method)
    assert [v for v in "abcde" if f"'{v}'" in str(refusal.value)] == list("abcd")


def test_other_obstacles():
    with pytest.raises(InputError, match="MB; use fptas"):
        ssgviz.solve(make({"a": 10**30, "b": 10**30 + 1, "c": 5}, "", 15 * 10**29), method="forest")
    with pytest.raises(InputError, match="no tournament"):
        ssgviz.solve(CHAIN, method="easy")
    with pytest.raises(InputError, match="only ssg and maximal-ssg"):
        ssgviz.solve(CHAIN, "ssgw", method="easy")


@pytest.mark.parametrize("problem", PROBLEMS)
def test_pins_and_bans_agree_with_brute_force_and_a_conflict_is_minimal(problem):
    conflicts = 0
    for seed in range(1000):
        instance, rng = random_instance(seed), random.Random(seed)
        roles = {node.id: rng.random() for node in instance.nodes}
        pin, ban = {v for v in roles if roles[v] < 0.2}, {v for v in roles if roles[v] > 0.75}
        valid = valid_sets(instance, problem)

        def weights(among, valid=valid, pin=pin, ban=ban):
            return [
                weight for nodes, weight in valid.items() if pin & among <= nodes and not ban & among & nodes
            ]

        try:
            result = ssgviz.solve(instance, problem, pin=pin, ban=ban)
        except Conflict as conflict:
            conflicts += 1
            blamed = set(conflict.nodes)
            assert not weights(blamed), seed
            if "no maximal set" in str(conflict):
                assert all(weights(blamed - {v}) for v in blamed), seed
        else:
            best = (min if "maximal" in problem else max)(weights(pin | ban))
            assert (result.weight, result.optimal) == (best, True), seed
    assert 100 < conflicts < 900


@pytest.mark.parametrize(
    ("problem", "pin", "ban", "nodes", "message"),
    [
        ("ssg", "da", "a", "a", "'a' is both pinned and banned"),
        ("ssg", "db", "c", "bc", "pinning 'b' forces 'c', which is banned"),
        ("ssg", "dbc", "", "bd", "pinning 'b', 'd' costs 8 with all that is forced, but the budget is 7"),
        (
            "maximal-ssg",
            "",
            "acd",
            "c",
            "no maximal set avoids 'c': each set that does can still be extended",
        ),
        ("maximal-ssg", "", "abd", "bd", "no maximal set avoids 'b', 'd': "),
    ],
)
def test_a_conflict_names_its_nodes(problem, pin, ban, nodes, message):
    with pytest.raises(Conflict, match=message) as conflict:
        ssgviz.solve(CHAIN, problem, pin=list(pin), ban=list(ban))
    assert conflict.value.nodes == tuple(nodes)


def test_a_conflict_speaks_in_labels_and_the_users_scale():
    instance = Instance((Node("1", "0.25", "build"), Node("2", "0.5")), (("1", "2"),), "0.7")
    with pytest.raises(Conflict, match=r"'build' costs 0\.75 .* budget is 0\.7$") as conflict:
        ssgviz.solve(instance, pin=[1])
    assert conflict.value.nodes == ("1",)


def test_a_time_out_is_not_called_a_conflict():
    instance = make({f"v{v}": 1 + v % 50 for v in range(100)}, "", 1000)
    options = choose("maximal-ssg", ban=["v0"])
    with pytest.raises(TimedOut, match="there may be one"):
        methods.run(instance.with_budget(1001), options, Stop(0))
    assert methods.run(instance.with_budget(1001), options, NEVER).weight == 1001


@pytest.mark.parametrize(
    ("nodes", "bound", "rules", "words"),
    [
        ({0}, 7, {}, "invalid set"),
        ({2}, 3, {}, "bound that its own set beats"),
        ({2}, 7, {"pin": ["d"]}, "breaks a pin"),
        ({2}, 7, {"ban": ["c"]}, "breaks a pin or a ban"),
    ],
)
def test_a_wrong_outcome_never_becomes_a_result(nodes, bound, rules, words):
    with pytest.raises(AssertionError, match=words):
        methods.result_of(CHAIN, Problem.SSG, "exact", Outcome(frozenset(nodes), bound, ""), **rules)
