"""The side-by-side story: what is drawn where, what is lit, and what the captions say."""

import random
from itertools import combinations

import pytest

from ssgviz import InputError
from ssgviz.algorithms.task import NEVER
from ssgviz.layout.layout import lay_out
from ssgviz.layout.theme import FONT_SIZE
from ssgviz.narrators.reductions.reduction import picked, tell
from ssgviz.narrators.reductions.side_by_side import SideBySide
from ssgviz.reductions import Question, Reduction, load
from ssgviz.reductions.chain import Chain
from ssgviz.reductions.constructions import BUILT_IN
from ssgviz.reductions.hunt.larger import at_random
from ssgviz.reductions.wording import braced
from ssgviz.story.story import State
from tests.reductions.conftest import no_source_times_out  # noqa: F401 (an autouse fixture)
from tests.reductions.oracle import edited

THEOREMS_1_AND_2 = "clique-to-cardinality+cardinality-to-maximal-ssg"


def tell_pick(sides, side, chosen):
    return picked(sides, side, chosen)[0]


def named(story, frame, state):
    return [item.name for item, has in zip(story.picture.items, frame.states, strict=True) if has == state]


def assert_kept_apart(scene):
    """The layout moves a node only if it overlaps another."""
    items, boxes = scene.picture.items, lay_out(scene.picture).boxes
    assert all((b.x, b.y) == (i.x, i.y) for i, b in zip(items, boxes, strict=True) if not i.members)
    xs = [[items[i].x for i in side.values()] for side in scene.item]
    assert all(max(xs[i]) < min(xs[i + 1]) for i in range(len(xs) - 1))


@pytest.mark.parametrize("name", BUILT_IN)
def test_each_example_is_built_gadget_by_gadget_and_ends_on_a_mapped_solution(name):
    scene = SideBySide(Chain.example(name))
    story = tell(name)
    assert_kept_apart(scene)
    hidden = [
        frame.states.count(State.HIDDEN) for frame in story.frames if frame.act in ("Source", "Gadgets")
    ]
    assert hidden == sorted(set(hidden), reverse=True)
    assert (len(hidden), hidden[-1]) == (len(scene.gadgets[1]) + 1, 0)
    assert story.frames[-1].caption.count("✓") == 2


@pytest.mark.parametrize("name", BUILT_IN)
def test_no_nodes_overlap_on_random_sources(name):
    rng, drawn = random.Random(0), 0
    while drawn < 3:
        try:
            chain = Chain([load(name)], next(at_random(load(name).start, rng.randint(4, 8), rng, NEVER)))
        except InputError:
            continue
        assert_kept_apart(SideBySide(chain))
        drawn += 1


@pytest.mark.parametrize("name", [*BUILT_IN, THEOREMS_1_AND_2])
def test_each_example_has_text_of_11_pixels_on_a_laptop(name):
    scene = SideBySide(Chain.example(name))
    boxes = lay_out(scene.picture).boxes
    width = max(b.x + b.width / 2 for b in boxes) - min(b.x - b.width / 2 for b in boxes) + 32
    height = max(b.y for b in boxes) - min(b.y for b in boxes) + 110
    assert FONT_SIZE * min(1038 / width, 453 / height) >= 11


def test_a_dense_source_goes_on_a_grid():
    scene = SideBySide(
        Chain(
            [load("clique-to-cardinality")], Question("clique", range(16), combinations(range(16), 2), size=3)
        )
    )
    assert_kept_apart(scene)


def test_captions_fill_in_the_formulas():
    captions = [frame.caption for frame in tell("clique-to-ssg").frames]
    assert "The target's budget, B, is 3·Δ·n·k·(k − 1) + Δ·k = 3·4·8·4·(4 − 1) + 4·4 = 1168." in captions
    assert captions[9].startswith("Edge 1-2 becomes 6 nodes of weight Δ·n = 4·8 = 32, with 8 arcs among them")


def test_links_run_from_end_to_end_of_a_chain():
    scene = SideBySide(Chain.example(THEOREMS_1_AND_2))

    def related(side, node):
        return sorted(scene.nodes_at(i) for i in scene.picture.items[scene.item[side][node]].related)

    assert related(0, "7") == [(1, ("7",)), (2, ("7",))]
    assert related(2, "2-3") == [(0, ("2",)), (0, ("3",)), (1, ("2-3",))]
    assert_kept_apart(scene)


def test_a_set_that_is_no_clique_shows_where_the_arithmetic_breaks():
    story = tell_pick(SideBySide(Chain.example("clique-to-ssg", 3)), 0, "123")
    (frame,) = story.frames
    assert named(story, frame, State.FAULT) == ["1", "3"]
    assert "12 × 1 + 12 × 32 = 396, which is 192 short of B = 588" in frame.caption
    assert len(frame.folded) == 24


def test_a_broken_promise_lights_the_nodes_that_break_it():
    reduction = edited("cardinality-to-maximal-ssg", **{"down the chain": "both ways"})
    story = tell(Chain([reduction], Chain.example(reduction.name).sides[0]))
    frame = next(frame for frame in story.frames if "“acyclic”" in frame.caption)
    assert named(story, frame, State.FAULT)[:4] == ["d1", "d2", "d3", "d4"]


@pytest.mark.parametrize("vertices", ["", "a"])
def test_an_empty_target_with_no_maps_can_be_told_and_picked(vertices):
    reduction = Reduction("clique", "exact-ssg", lambda source, target: target.ask(budget=1))
    scene = SideBySide(Chain([reduction], Question("clique", vertices, size=1)))
    last = tell(scene).frames[-1]
    assert last.act == ("Counterexample" if vertices else "Verdicts")
    assert ("gives no map forward" in tell_pick(scene, 0, vertices).frames[0].caption) == bool(vertices)


def test_a_pair_that_is_no_edge_can_be_an_origin():
    def build(source, target):
        target.node("there", 1, ("a", "c"))
        target.node("back", 1, ("c", "a"))
        target.ask(budget=1)

    story = tell(Chain([Reduction("clique", "exact-ssg", build)], Question("clique", "abc", ["ab"], size=1)))
    frame = story.frames[1]
    assert frame.caption == "The pair a-c becomes 2 nodes of weight 1."
    assert (named(story, frame, State.FOCUS), frame.arcs) == (["a", "c"], ())


def test_a_formula_of_eight_clauses_keeps_its_names_along_the_whole_chain():
    reduction = load("3-sat-to-clique+" + THEOREMS_1_AND_2)
    text = "(a|b|c)&(!a|b|d)&(a|!b|!d)&(!a|!c|d)&(b|!c|!d)&(!b|c|d)&(a|c|!d)&(!a|!b|!c)"
    sides = SideBySide(Chain([reduction], reduction.start.question(reduction.start.shape.parse(text))))
    for picture in (tell(sides, []).frames[-1].picture, tell_pick(sides, 0, "abd").picture):
        assert len(picture.headings) == 4 and {*"abcd"} <= {item.name for item in picture.items}
        assert max(item.y for item in picture.items) < 560  # which a laptop shows at 12 px


def test_a_changed_reduction_says_so_in_what_is_exported():
    chain = Chain(
        [edited("subset-sum-to-star", budget="B + 1")], Chain.example("subset-sum-to-star").sides[0]
    )
    assert tell(chain).title == "Subset Sum → SSG (changed: budget = B + 1)"
    assert chain.links[0].instance.title == "Target of subset-sum-to-star (changed: budget = B + 1)"


def test_a_label_that_other_gadgets_share_does_not_name_a_node():
    chain, nodes = Chain.example("clique-to-ssg"), ("e-1-2-x",)
    assert braced(chain.sides[1], nodes) == "{e-1-2-x}"
    assert tell_pick(SideBySide(chain), 1, nodes).frames[0].caption.startswith("The set of 1 node is")


def test_a_small_picture_opens_unfolded():
    triangle = Question("clique", "abc", ["ab", "bc", "ac"], size=3)
    story = tell(Chain([load("clique-to-ssg")], triangle))
    assert not any(frame.folded for frame in story.frames)


def test_a_click_on_a_literal_flips_its_variable_and_a_false_clause_is_marked():
    sides = SideBySide(Chain.example("3-sat-to-clique"))
    assert sides.nodes_at(sides.item[0]["C3:¬y"]) == (0, ("y",))
    assert sides.nodes_at(sides.item[0]["C3"]) == (0, ())
    story = tell_pick(sides, 0, ["x"])
    (frame,) = story.frames
    assert frame.caption.startswith(
        "{x, ¬y, ¬z} leaves C2 false ✗; its image is a clique of size 2, but k = 3"
    )
    assert named(story, frame, State.FAULT) == ["C2"]
    assert named(story, frame, State.IN) == ["x", "¬y", "¬z", "x¹", "¬y³"]


def test_a_long_chain_shows_a_set_with_only_its_images_so_that_it_can_be_read():
    reduction = load(f"3-sat-to-clique+{THEOREMS_1_AND_2}")
    sides = SideBySide(Chain([reduction], reduction.start.example("four-clauses")))
    story = tell_pick(sides, 0, ["x", "y", "z"])
    assert [heading.text for heading in story.picture.headings[2:]] == [
        "Cardinality SSG: 10 of 54 nodes",
        "Maximal SSG: 11 of 65 nodes",
    ]
    assert story.frames[0].caption.count("✓") == 3
    whole = tell(sides, ())
    assert all(len(frame.states) == len((frame.picture or whole.picture).items) for frame in whole.frames)
    assert len(whole.frames[0].picture.headings) == 2


def test_a_source_too_large_to_draw_is_refused():
    with pytest.raises(InputError, match="can be drawn"):
        SideBySide(Chain([load("subset-sum-to-star")], Question("subset-sum", range(2000), budget=5)))
