"""What an explanation says and draws, against brute force."""

import re
from dataclasses import replace
from fractions import Fraction

import networkx
import pytest

import ssgviz
from ssgviz import gallery
from ssgviz.algorithms import methods
from ssgviz.algorithms.task import NEVER
from ssgviz.narrators import runs
from ssgviz.planning import why
from ssgviz.planning.plan import Plan
from tests.algorithms.values.cases import scored_sets, valued
from tests.brute import PROBLEMS, make


def drawn(instance, frame, states):
    return frozenset(n.id for n, state in zip(instance.nodes, frame.states, strict=False) if state in states)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_trade_in_words_is_the_true_one(problem):
    best_of = min if problem.startswith("maximal") else max
    for seed in range(120):
        instance, marks = valued(seed, 7)
        if seed % 3 == 0:
            instance = replace(instance, nodes=[replace(node, value=None) for node in instance.nodes])
        if not (sets := scored_sets(instance, problem, **marks)):
            continue
        options, graph = methods.choose(problem, **marks), instance.to_networkx()
        answer = methods.run(instance, options, NEVER)
        for v, node in enumerate(instance.nodes):
            first, *rest = why.explain(Plan(instance, options, answer), v, NEVER)
            lifted = {**marks, **{kind: set(marks[kind]) - {node.id} for kind in ("pin", "ban")}}
            others = {
                chosen: score
                for chosen, score in scored_sets(instance, problem, **lifted).items()
                if (node.id in chosen) != (node.id in answer.nodes)
            }
            assert first.about[0] == v
            if problem.endswith("ssg"):
                assert networkx.descendants(graph, node.id) <= {instance.nodes[u].id for u in first.about}
            if not others:
                assert not rest and re.search("cannot come in|has to stay|already done", first.caption)
                continue
            verb, amount = re.search(
                r"(loses|wins|makes the set) ([\d.]*\d|nothing)", first.caption.replace(",", "")
            ).groups()
            fewer = verb == "loses" or "lighter" in first.caption
            change = Fraction(amount.replace("nothing", "0")) * (-1 if fewer else 1)
            assert sets[frozenset(answer.nodes)] + change == best_of(others.values()), (seed, first.caption)
            assert others[drawn(instance, rest[0], "kin")] == best_of(others.values())


def explained(instance, name, **marks):
    options, v = methods.choose(**marks), [node.id for node in instance.nodes].index(name)
    return why.explain(Plan(instance, options, methods.run(instance, options, NEVER)), v, NEVER)[0].caption


def test_what_is_already_in_is_not_charged_again():
    assert explained(gallery.load("most-value"), "refunds") == (
        "Adding refunds costs 3 more, displaces search, lets in sign-in, and loses 1."
    )


def test_a_cycle_and_a_ban_are_named():
    instance = make({"a": 3, "b": 3, "c": 1, "d": 1}, "a>b b>a d>c", 5)
    assert explained(instance, "a") == (
        "a lies on a cycle with b: all or none. "
        "It cannot come in: with all that it needs, it weighs 6, but the budget is 5."
    )
    assert explained(instance, "d", ban=["c"]) == "d cannot come in: it needs c, which you banned."


def test_an_aside_on_a_scheme_weighs_by_weight_even_with_values():
    instance = ssgviz.Instance([ssgviz.Node("a", 5, value=1), ssgviz.Node("b", 4, value=9)], budget=5)
    story = runs.tell(instance, methods.choose(k=1))
    assert why.aside(instance, story, 1, NEVER)[0].caption.endswith("displaces a, and loses 1.")
