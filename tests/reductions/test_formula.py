"""Formulas are arithmetic, within limits, and nothing else."""

import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ssgviz import InputError
from ssgviz.reductions.arithmetic import evaluate, worked
from ssgviz.reductions.chain import Chain
from tests.reductions.oracle import edited

KNOWN = {"n": 8, "k": 4, "Δ": 3, "low": -2}


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("3Δn k(k−1) + Delta·k", 876),
        ("n² - 2^3^2", -448),
        ("k(k-1)/2", 6),
        ("(n)(k) // 3 % 7", 3),
        ("-low^2 + 007", 3),
        ("1/3 * 3", 1),
        ("10^30 + 1", 10**30 + 1),
        ("10^999 // 10^995", 10**4),
    ],
)
def test_values_survive_being_typeset(formula, value):
    assert evaluate(formula, KNOWN) == value
    assert {evaluate(step, KNOWN) for step in worked(formula, KNOWN).split(" = ")} == {value}


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("", "incomplete"),
        ("n +", "incomplete"),
        ("()", "out of place at column 2"),
        ("n.real", "holds '.'"),
        ("len('a')", "holds"),
        ("n if k else 1", "uses 'if' at column 3"),
        ("max(n)", "uses 'max'"),
        ("n / 3", "gives 8/3"),
        ("n // (k - 4)", "divides by zero"),
        ("9^9^9", "limit"),
        ("10^1000", "limit"),
        ("10^900 * 10^900", "limit"),
        ("n^(1/2)", "not whole"),
        ("1+" * 100 + "1", "longer than"),
    ],
)
def test_all_else_is_refused_in_one_line(formula, message):
    with pytest.raises(InputError, match=message):
        evaluate(formula, KNOWN)


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.text("nk0129+-*/%^() ²", max_size=14))
def test_any_typing_gives_a_whole_number_or_a_message(formula):
    with contextlib.suppress(InputError):
        assert worked(formula, KNOWN).replace(" ", "").endswith(str(abs(evaluate(formula, KNOWN))))


def test_a_formula_cannot_ask_for_a_huge_target():
    source = Chain.example("cardinality-to-maximal-ssg").sides[0]
    with pytest.raises(InputError, match="limit of 20,000 nodes"):
        edited("cardinality-to-maximal-ssg", length="10^50").apply(source)
