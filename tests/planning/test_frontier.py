"""The frontier's story says only what is true."""

import re
from fractions import Fraction

from ssgviz import gallery
from ssgviz.algorithms import methods
from ssgviz.algorithms.task import NEVER
from ssgviz.narrators import runs
from ssgviz.planning.frontier import corners
from tests.algorithms.values.cases import scored_sets, valued
from tests.algorithms.values.test_search import middling


def test_every_step_draws_a_valid_set_that_is_worth_what_its_bar_says():
    for seed in range(300):
        instance, marks = valued(seed)
        if not (sets := scored_sets(instance, "ssg", **marks)):
            continue
        story = runs.tell(instance, methods.choose(**marks))
        for frame, following in zip(story.frames[1:], (*story.frames[2:], None), strict=True):
            chosen = frozenset(
                n.id for n, state in zip(instance.nodes, frame.states, strict=True) if state in "kin"
            )
            assert sets[chosen] == Fraction(frame.bar.text.rpartition(" ")[2].replace(",", "")), (seed, frame)
            if bound := re.search(r"worth more than ([\d.]*\d)", frame.caption.replace(",", "")):
                assert Fraction(bound[1]) >= max(sets.values())
            if frame.question:
                assert {v for v, state in enumerate(following.states) if state == "n"} <= set(
                    frame.question.right
                )
        assert chosen == set(story.result.nodes) and sets[chosen] == max(sets.values())


def test_the_example_has_every_act():
    frames = runs.tell(gallery.load("most-value"), gallery.suggested_run("most-value")).frames
    assert (
        " ".join(dict.fromkeys(frame.act for frame in frames))
        == "Start Price Bundles Split Bound Search Answer"
    )
    assert "6/7 of 48 to 79, so no set is worth more than 120" in frames[6].caption


def test_many_bundles_make_a_short_story():
    story = runs.tell(middling(1, 600), methods.choose())
    assert len(story.frames) < 25 and any("more bundles join" in frame.caption for frame in story.frames)


def test_each_corner_is_the_optimum_for_its_budget():
    instance = gallery.load("most-value")
    _, *found = corners(instance, methods.choose(), NEVER)
    assert [(corner.nodes, corner.price) for corner in found[:2]] == [
        (("catalogue", "database"), "about 5.71"),
        (("sign-in", "accounts"), "5"),
    ]
    for corner in found:
        assert corner.value == max(scored_sets(instance.with_budget(corner.budget), "ssg").values())
