"""Each example shows what it says that it shows."""

import pytest

import ssgviz
from ssgviz import gallery
from ssgviz.narrators import runs
from ssgviz.story.story import State
from tests.brute import PROBLEMS, optimum, valid_sets


@pytest.mark.parametrize("name", gallery.names())
def test_each_example_has_a_line_and_its_optima_are_right(name):
    instance = gallery.load(name)
    assert instance.title
    assert instance.description
    assert [ssgviz.solve(instance, p).weight for p in PROBLEMS] == [optimum(instance, p) for p in PROBLEMS]


def test_raising_k_improves_the_answer_each_time():
    instance = gallery.load("raising-k")
    first, second, third = (ssgviz.solve(instance, k=k).weight for k in range(3))
    assert first < second < third


@pytest.mark.parametrize(
    ("name", "problem", "weights"),
    [("tight-heaviest", "ssg", (101, 200)), ("tight-lightest", "maximal-ssg", (200, 101))],
)
def test_the_tight_cases(name, problem, weights):
    instance = gallery.load(name)
    assert (ssgviz.solve(instance, problem, k=0).weight, optimum(instance, problem)) == weights


@pytest.mark.parametrize(
    ("name", "budget", "optima"),
    [("paper-tree", 6, [6, 5, 6, 5]), ("paper-tree", 9, [9, 7, 9, 7]), ("one-cycle", 25, [23, 22, 24, 10])],
)
def test_the_worked_values(name, budget, optima):
    instance = gallery.load(name).with_budget(budget)
    assert [ssgviz.solve(instance, problem).weight for problem in PROBLEMS] == optima


def test_the_first_screen_explains_itself_and_keeps_the_answer_back():
    name = gallery.names()[0]
    instance, options = gallery.load(name), gallery.suggested_run(name)
    story = runs.tell(instance, options)
    (best,) = (chosen for chosen, weight in valid_sets(instance, "ssg").items() if weight == instance.budget)
    assert set(story.result.nodes) == best
    assert ssgviz.solve(instance, k=0).weight < instance.budget, "a try by the greedy rule should fall short"
    first = story.frames[0].caption
    assert all(words in first for words in ("task", "hours", "arrow"))
    opening = [frame for frame in story.frames if frame.guess is None and frame.act != "Answer"]
    assert not any(set(frame.states) & {State.IN, State.KEY, State.NEW} for frame in opening)
    assert runs.opening(instance, options.problem).frames == story.frames[:4]


def test_an_edited_first_example_opens_like_any_graph():
    instance = gallery.load(gallery.names()[0])
    edited = ssgviz.Instance(instance.nodes, instance.arcs[1:], instance.budget)
    assert runs.opening(edited, ssgviz.Problem.SSG).frames[0].caption.startswith("Find the heaviest")
