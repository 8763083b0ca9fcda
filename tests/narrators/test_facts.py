"""The class of an instance, and what is said to be known about it."""

import networkx
import pytest

from ssgviz import Problem
from ssgviz.algorithms import easy
from ssgviz.algorithms.trees import forest
from ssgviz.narrators.facts import facts
from tests.brute import PROBLEMS, make, random_instance
from tests.trees import PAPER_TREE, task_of

DIAMOND = make({"a": 1, "b": 2, "c": 3, "d": 4}, "a>b a>c b>d c>d")
FUNNEL = make({"a": 1, "b": 2, "c": 3}, "a>c b>c")
ZIGZAG = make({"a": 1, "b": 2, "c": 3, "d": 4}, "a>b c>b c>d")
LOOPED = make({"a": 1, "b": 2, "c": 3, "d": 4}, "a>b b>a c>b")


@pytest.mark.parametrize(
    ("instance", "problem", "kind", "status", "source"),
    [
        (DIAMOND, "ssg", "DAG", "has a scheme", "Theorem 1"),
        (DIAMOND, "maximal-ssg", "DAG", "has a scheme", "Theorem 2"),
        (DIAMOND, "maximal-ssgw", "DAG", "hard to approximate", "Theorem 3"),
        (PAPER_TREE, "maximal-ssg", "in-rooted tree", "pseudo-polynomial", "Proposition 3, corrected"),
        (PAPER_TREE, "ssgw", "in-rooted tree", "pseudo-polynomial", "Proposition 2"),
        (FUNNEL, "ssgw", "out-rooted tree", "pseudo-polynomial", "Proposition 4, corrected"),
        (FUNNEL, "maximal-ssgw", "out-rooted tree", "pseudo-polynomial", "not from the paper"),
        (ZIGZAG, "ssgw", "oriented tree", "pseudo-polynomial", "not from the paper"),
        (LOOPED, "ssg", "digraph that condenses to a forest", "pseudo-polynomial", "Proposition 2"),
        (LOOPED, "ssgw", "digraph with cycles", "hard to approximate", "Theorem 3"),
        (make({"a": 1, "b": 2}), "ssgw", "graph with no arcs", "pseudo-polynomial", "Proposition 1"),
    ],
)
def test_what_is_known(instance, problem, kind, status, source):
    card = facts(instance, problem)
    assert (card.kind, card.status) == (kind, status) and source in card.source


def test_the_card_describes_the_instance():
    card = facts(LOOPED, Problem.SSG)
    assert card.size == "4 nodes, 3 arcs"
    assert card.components == "2 separate parts, 3 strong components, the largest of 2 nodes"
    assert facts(PAPER_TREE, Problem.SSG).components == "connected, no directed cycle"


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_status_is_claimed_only_where_a_method_bears_it_out(problem):
    for seed in range(400):
        instance = random_instance(seed)
        card, task = facts(instance, problem), task_of(instance, problem)
        if card.status == "polynomial":
            all_or_nothing = (
                networkx.is_strongly_connected(instance.to_networkx()) if instance.arcs else False
            )
            assert (
                easy.recognise(task)
                or all_or_nothing
                or (not instance.arcs and len({*task.graph.weights} - {0}) <= 1)
            )
        else:
            assert not easy.recognise(task)
            assert (card.status == "pseudo-polynomial") == (forest.obstacle(task) is None), seed
        assert (card.kind == "digraph with cycles") <= (
            not networkx.is_directed_acyclic_graph(instance.to_networkx())
        )
