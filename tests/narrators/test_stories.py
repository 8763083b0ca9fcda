"""What the screen says is held against brute force and the definitions."""

import re
from fractions import Fraction

import pytest

import ssgviz
from ssgviz import gallery
from ssgviz.algorithms import methods
from ssgviz.algorithms.task import NEVER
from ssgviz.export import animation
from ssgviz.narrators import attempt, runs, side_by_side, studies
from ssgviz.narrators.comparison import compare
from tests.brute import PROBLEMS, make, optimum, random_instance, valid_sets, weigh

INSIDE = "kin"


def story_of(instance, problem="ssg", **options):
    return runs.full_story(instance, methods.choose(problem, **options), NEVER)


def drawn(instance, frame, states=INSIDE):
    return frozenset(
        node.id for node, state in zip(instance.nodes, frame.states, strict=False) if state in states
    )


@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_frame_draws_what_its_bar_and_caption_say(problem):
    for seed in range(150):
        instance = random_instance(seed)
        story, valid = story_of(instance, problem, k=2), valid_sets(instance, problem)
        replays = [frame for number in range(story.guesses.total) for frame in story.guesses.replay(number)]
        lines = {line.name for line in story.pseudocode}
        for frame in (*story.frames, *replays):
            assert len(frame.states) == len(story.picture.items)
            assert set(frame.arcs) <= set(story.picture.arcs)
            assert frame.line in lines or frame.act in ("Start", "Optimum")
            used, trying = re.fullmatch(r"(\d+) of \d+(?: used; \+(\d+) .*)?", frame.bar.text).groups()
            weights = [node.weight for node in instance.nodes]
            assert sum(weights[v] for _, items in frame.bar.segments for v in items) == int(used)
            assert sum(weights[v] for v in frame.bar.tried) == int(trying or 0)
            taken = int(trying or 0) if "n" in frame.states else 0
            assert weigh(instance, drawn(instance, frame)) == int(used) + taken, (seed, frame)
            if frame.act == "Verdict" and "skipped" not in frame.caption:
                assert f"ends at {valid[drawn(instance, frame)]}" in frame.caption
        assert drawn(instance, story.frames[-2]) == set(story.result.nodes)
        best = optimum(instance, problem)
        said = (
            f"optimum is {best}, so this run reached it"
            if story.result.weight == best
            else f"proven optimum {best}:"
        )
        assert said in story.frames[-1].caption
        assert ("guaranteed" in story.frames[-1].caption) == problem.endswith("ssg")


def test_the_short_story_plays_the_first_guess_and_each_improvement():
    story = story_of(gallery.load("first-tour"), k=2)
    ends = [re.search(r"ends at (\d+)", frame.caption)[1] for frame in story.frames if frame.act == "Verdict"]
    assert ends == ["25", "27", "28"]
    assert "Plays 3 of 37 guesses" in story.note
    assert "of weight 1 + 3 + 2 = 6" in story.frames[2].caption


def test_choices_told_several_to_a_frame_still_add_up():
    instance = make({f"v{i}": 1 + i % 7 for i in range(90)}, budget=200)
    for problem in PROBLEMS:
        story = story_of(instance, problem, k=0)
        (verdict,) = (frame for frame in story.frames if frame.act == "Verdict")
        assert drawn(instance, verdict) == set(story.result.nodes)
        assert any("By the same rule" in frame.caption for frame in story.frames)


def test_a_tie_is_a_right_prediction():
    story = story_of(make({"a": 2, "b": 5, "c": 5}, budget=6), k=0)
    assert next(frame.question for frame in story.frames if frame.question).right == (1, 2)


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize(
    "options", [{"k": 2}, {}, {"method": "forest"}, {"epsilon": 0.1}, {"method": "exact"}]
)
@pytest.mark.parametrize("weights", [{}, {"a": 1}, {"a": 9, "b": 8}, {"a": 0}, {"a": "0.5", "b": 10**400}])
def test_degenerate_instances_play(problem, options, weights):
    instance = make(weights, budget=3)
    story = story_of(instance, problem, **options)
    assert story.result.weight == optimum(instance, problem)
    assert b"ssg-player" in animation.export(story, ".html", charts=False)


def test_a_graph_too_large_to_draw_is_solved_whole_and_drawn_in_part():
    instance = make({f"v{i}": 1 for i in range(4000)}, [(f"v{i}", f"v{i + 1}") for i in range(3999)], 1500)
    story = story_of(instance, k=0)
    assert (story.result.weight, len(story.picture.items)) == (1500, 80)
    assert "Only 80 of the 4,000 nodes are drawn" in story.note
    assert {len(frame.states) for frame in (*story.frames, *story.guesses.replay(0))} == {80}


def test_some_weight_against_an_optimum_of_zero_is_not_optimal():
    instance = make({"y": 0, "z": 0, "v": 1, "g": 9, "h": 9}, "y>g z>g z>h v>h", 1)
    caption = story_of(instance, "maximal-ssgw", k=0).frames[-1].caption
    assert caption.startswith("1 against the proven optimum 0: the ratio is infinite")


def test_an_unproven_optimum_is_shown_as_a_range():
    def result(weight, bound):
        return ssgviz.Result(ssgviz.Problem.SSG, "exact", 20, weight, (), False, bound, None, "")

    found = compare(result(10, 20), result(12, 16))
    assert (found.proven, found.optimum, found.ratio) == (False, "between 12 and 16", "at least about 0.625")


@pytest.mark.parametrize("problem", PROBLEMS)
def test_an_attempt_is_judged_by_the_definitions(problem):
    for seed in range(150):
        instance = random_instance(seed)
        picked = [v for v in range(len(instance.nodes)) if seed >> v & 1]
        ids = frozenset(instance.nodes[v].id for v in picked)
        story, best = runs.opening(instance, ssgviz.Problem(problem)), ssgviz.solve(instance, problem)
        caption = attempt.with_picks(story, instance, best.problem, picked, best).frames[0].caption
        weight = valid_sets(instance, problem).get(ids)
        assert ("A valid answer" in caption) == (weight is not None)
        assert ("is the proven optimum" in caption) == (weight == optimum(instance, problem))
        assert ("a better one" in caption) == (weight not in (None, optimum(instance, problem)))


def test_the_four_optima_stand_on_one_layout():
    instance = gallery.load("one-cycle")
    story = side_by_side.four_optima(instance, [ssgviz.solve(instance, problem) for problem in PROBLEMS])
    assert [heading.text.split(": ")[1] for heading in story.picture.headings] == ["23", "22", "24", "10"]
    copies = [[story.picture.items[v] for v in heading.items] for heading in story.picture.headings]
    assert len({tuple((item.x - copy[0].x, item.y - copy[0].y) for item in copy) for copy in copies}) == 1


@pytest.mark.parametrize("problem", list(ssgviz.Problem))
def test_studies_agree_with_brute_force(problem):
    instance = gallery.load("one-cycle")
    pairs = list(studies.across_budgets(instance, problem, 1, NEVER))
    assert sorted(pair.best.budget for pair in pairs) == list(range(1, 28))
    assert all(pair.best.weight == optimum(instance.with_budget(pair.best.budget), problem) for pair in pairs)
    for pair in studies.across_k(instance, problem, NEVER):
        assert pair.ratio == Fraction(
            ssgviz.solve(instance, problem, k=pair.k).weight, optimum(instance, problem)
        )
    story = runs.tell(instance, methods.choose(problem, k=2))
    for number, (_, weight) in enumerate(studies.across_guesses(instance, problem, NEVER).values):
        assert ("skipped" if weight is None else f"ends at {weight}") in story.guesses.replay(number)[
            -1
        ].caption
