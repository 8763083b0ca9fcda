"""Which guesses a scheme's story plays, and how it shortens them."""

import networkx as nx
import pytest

import ssgviz
from benchmarks._instances import sparse_dag
from ssgviz.algorithms import methods
from ssgviz.narrators import runs
from ssgviz.narrators.schemes import guess
from tests.brute import PROBLEMS, SHARED, needs_shared, random_instance, valid_sets, weigh


def drawn(instance, frame, states="kin"):
    return frozenset(node.id for node, s in zip(instance.nodes, frame.states, strict=False) if s in states)


def shown_guess(story):
    """Return the frames of the guess that is played only to be seen, from the one that says so."""
    (why,) = (frame for frame in story.frames if "to show how a guess works" in frame.caption)
    return [frame for frame in story.frames if frame.guess == why.guess]


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_guess_of_some_nodes_is_always_played(problem):
    for seed in range(150):
        instance, k = random_instance(seed, acyclic=True), seed % 3
        story = runs.tell(instance, methods.choose(problem, k=k))
        assert any(frame.guess for frame in story.frames) == bool(k and instance.nodes)
        if k and len(story.guesses.best) == 1 and story.result.nodes:
            frames = shown_guess(story)
            guessed, graph = drawn(instance, frames[-1], "k"), instance.to_networkx()
            assert 1 <= len(guessed) <= k and guessed <= set(story.result.nodes)
            assert not any(set(graph.pred[v]) & set(story.result.nodes) for v in guessed)
            assert frames[-1].caption.endswith("the best stays.")


@needs_shared
@pytest.mark.parametrize(
    ("name", "budget"),
    [("plans/backlog.csv", 250), ("psplib/j1201_1.sm", "40%"), ("psplib/RG300_1.rcp", "40%")],
)
def test_real_files_show_a_kernel_and_what_it_rules_out(name, budget):
    instance = ssgviz.read(SHARED / name, budget=budget)
    frames, graph = runs.tell(instance, methods.choose(k=2)).frames, instance.to_networkx()
    verdict = [frame for frame in frames if frame.act == "Verdict"][-1]
    why = next(frame.caption for frame in frames if frame.guess == verdict.guess)
    assert "to show how a guess works" in why or "as it improves" in why
    kernel = drawn(instance, verdict, "k")
    assert drawn(instance, verdict, "x") == {u for v in kernel for u in nx.ancestors(graph, v)} != set()


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("rule", [None, "-count"])
def test_a_guess_that_is_cut_short_ends_at_the_same_set(problem, rule, monkeypatch):
    cut_short = 0
    for seed in range(80):
        monkeypatch.setattr(guess, "_MOST_WORK", seed)
        instance = random_instance(seed)
        story = runs.tell(instance, methods.choose(problem, k=0, rule=rule))
        (verdict,) = (frame for frame in story.frames if frame.act == "Verdict")
        assert drawn(instance, verdict) == set(story.result.nodes)
        assert f"ends at {valid_sets(instance, problem)[drawn(instance, verdict)]}" in verdict.caption
        cut_short += any("goes on in the same way" in frame.caption for frame in story.frames)
    assert cut_short


def test_a_large_graph_plays_its_first_choices_and_sums_up_the_rest():
    instance = sparse_dag(1500)
    story = runs.tell(instance, methods.choose("ssgw", k=0))
    greedy = [frame for frame in story.frames if frame.act == "Greedy"]
    assert greedy[0].question and "goes on in the same way" in greedy[-1].caption
    assert weigh(instance, drawn(instance, greedy[-1])) == story.result.weight
