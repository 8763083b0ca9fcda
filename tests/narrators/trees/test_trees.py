"""The stories of the tree programmes, and of the two that fail as printed."""

import ast
import random
import re
from decimal import Decimal
from fractions import Fraction
from itertools import count

import pytest

from benchmarks._instances import oriented_tree
from ssgviz.algorithms import methods
from ssgviz.algorithms.task import NEVER, Stop
from ssgviz.algorithms.trees import forest, fptas, printed
from ssgviz.model import numbered
from ssgviz.narrators.trees import forest as forest_narrator
from ssgviz.narrators.trees import printed as lesson
from ssgviz.payloads.player import pack, to_json
from ssgviz.story.story import State
from tests.brute import PROBLEMS, make, optimum, random_instance, valid_sets, weigh
from tests.story.checks import assert_fits_the_screen, assert_true_to, ids, painted
from tests.trees import PAPER_TREE, huge_weight, random_forest, task_of


def forest_story(instance, problem, epsilon=None):
    task = task_of(instance, problem)
    outcome = fptas.solve(task, epsilon, NEVER) if epsilon else forest.solve(task, NEVER)
    return forest_narrator.tell(
        instance, methods.result_of(instance, task.problem, "forest", outcome), epsilon
    )


@pytest.mark.parametrize("problem", PROBLEMS)
def test_forest_stories(problem):
    for seed in range(80):
        instance = random_forest(seed) if seed % 2 else random_instance(seed)
        if forest.obstacle(task_of(instance, problem)):
            continue
        story = forest_story(instance, problem)
        assert_fits_the_screen(story)
        assert_true_to(instance, story)
        valid = valid_sets(instance, problem)
        for frame in (frame for frame in story.frames if frame.line == "pick"):
            whole = frame.rows[-1]
            assert [int(cell.text) for cell in whole.cells if cell.lit] == [optimum(instance, problem)]
            if not problem.startswith("maximal"):
                assert all(ids(instance, cell.items) in valid for cell in whole.cells)
                assert instance.budget >= 64 or {int(cell.text) for cell in whole.cells} == set(
                    valid.values()
                )


@pytest.mark.parametrize("problem", PROBLEMS)
def test_fptas_stories(problem):
    for seed in range(30):
        instance = random_forest(seed, weight=huge_weight, least=5)
        story = forest_story(instance, problem, Fraction(1, 3))
        assert_fits_the_screen(story, 220)  # these weights have 30 digits
        assert_true_to(instance, story)


def test_the_sums_in_captions_are_right():
    def numbers(text):
        return ast.literal_eval(
            re.sub(r"(\d+)…(\d+)", lambda m: str([*range(int(m[1]), int(m[2]) + 1)])[1:-1], text)
        )

    checked = 0
    for seed in range(40):
        instance = random_forest(seed, least=4)
        for frame in forest_story(instance, "ssg").frames:
            for terms in re.findall(r"= (\{.*?\}|∅) \+ (\{.*?\}|∅) = (\{.*?\}|∅)", frame.caption):
                first, second, total = (set() if term == "∅" else numbers(term) for term in terms)
                assert {a + b for a in first for b in second if a + b <= instance.budget} == total
                checked += 1
    assert checked > 100


def test_the_papers_tree_is_told_with_its_rows():
    frames = forest_story(PAPER_TREE, "ssg").frames
    rows = {
        row.label: [int(cell.text) for cell in row.cells]
        for frame in frames
        if frame.act == "Merge"
        for row in frame.rows
    }
    assert (rows["R⁺(v5)"], rows["R⁻(v5)"]) == ([4], [0, 1, 2, 3])
    assert (rows["R⁺(v7)"], rows["R⁻(v7)"]) == ([8], [0, 1, 2, 3, 4, 5, 6])
    assert [ids(PAPER_TREE, frame.question.right) for frame in frames if frame.question] == [
        {head} for head in ("v4", "v2", "v5", "v6", "v3", "v1", "v7")
    ]


@pytest.mark.parametrize("problem", PROBLEMS)
def test_decimal_weights_are_told_in_the_users_scale(problem):
    instance = make({"a": Decimal("0.1"), "b": Decimal("0.2"), "c": Decimal("0.25")}, "a>b c>b", "0.355")
    assert_true_to(instance, forest_story(instance, problem))


@pytest.mark.parametrize("problem", ["ssg", "maximal-ssgw"])
@pytest.mark.parametrize("shape", ["path", "star", "large"])
def test_stories_stay_small(problem, shape):
    rng = random.Random(0)
    edges = [(f"v{v}", f"v{v - 1 if shape == 'path' else 0}")[:: rng.choice([1, -1])] for v in range(1, 30)]
    instance = make({f"v{v}": rng.randint(1, 100) for v in range(30)}, edges, "50%")
    story = forest_story(oriented_tree(600) if shape == "large" else instance, problem)
    assert_fits_the_screen(story)
    assert len(story.frames) < 150 and len(to_json(pack(story.frames, story.picture))) < 350_000
    assert ("Plays 48 of 600 merges" in story.note) == (shape == "large")


def test_a_stop_while_telling_still_gives_the_answer():
    result = forest_story(PAPER_TREE, "ssg").result
    for moment in range(0, 400, 20):
        polls = count()
        stop = Stop(cancelled=lambda polls=polls, moment=moment: next(polls) >= moment)
        assert_true_to(PAPER_TREE, forest_narrator.tell(PAPER_TREE, result, stop=stop))


def test_proposition_3_as_printed_returns_a_set_that_is_not_maximal():
    instance = lesson.MAXIMAL_COUNTEREXAMPLE
    assert ids(instance, printed.maximal_ssg(numbered(instance).graph, 6)) == {"e"}
    assert frozenset("e") not in valid_sets(instance, "maximal-ssg")
    assert (
        optimum(instance, "maximal-ssg") == forest.solve(task_of(instance, "maximal-ssg"), NEVER).bound == 6
    )


def test_proposition_4_as_printed_returns_a_set_that_is_not_closed():
    instance = lesson.WEAK_COUNTEREXAMPLE
    assert ids(instance, printed.ssgw(numbered(instance).graph, 1)) == {"leaf"}
    assert optimum(instance, "ssgw") == forest.solve(task_of(instance, "ssgw"), NEVER).bound == 0


def test_proposition_3_as_printed_is_wrong_only_when_its_set_is_not_maximal():
    for seed in range(300):
        instance = random_forest(seed, 6)
        answer = ids(instance, printed.maximal_ssg(numbered(instance).graph, instance.budget))
        assert answer in valid_sets(instance, "ssg")
        if answer in valid_sets(instance, "maximal-ssg"):
            assert weigh(instance, answer) == optimum(instance, "maximal-ssg"), seed


@pytest.mark.parametrize(
    ("tell", "fault", "blamed", "taken"),
    [
        (lesson.tell_maximal, "not maximal", "b", ["e", "a", "c"]),
        (lesson.tell_weak, "not closed", "root", ["leaf"]),
    ],
)
def test_the_lessons_end_with_both_verdicts(tell, fault, blamed, taken):
    story = tell()
    assert_fits_the_screen(story)
    picks = [(cell, row) for frame in story.frames for row in frame.rows for cell in row.cells]
    assert picks and all(
        cell.share * int(row.budget) == pytest.approx(int(cell.text), abs=0.01) for cell, row in picks
    )
    *_, rejected, accepted = story.frames
    assert f"rejects the printed answer as {fault}" in rejected.caption and "accepts" in accepted.caption
    assert [story.picture.items[item].name for item in painted(accepted, State.FAULT)] == [blamed]
    assert [story.picture.items[item].name for item in painted(accepted, State.IN)] == taken
