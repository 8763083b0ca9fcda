"""The layout, judged by plain geometry that shares no code with it."""

import math
import random
import subprocess
import sys
from dataclasses import replace
from itertools import combinations, pairwise, product

import networkx as nx
import pytest
from PIL import ImageFont

from benchmarks._instances import oriented_tree, sparse_dag
from ssgviz import Instance
from ssgviz.algorithms.condensation import condense
from ssgviz.formats import read
from ssgviz.layout.labels import short_weight, text_width
from ssgviz.layout.layout import arranged, lay_out
from ssgviz.layout.placing.ranks import shortest_ranks
from ssgviz.model import numbered
from ssgviz.model.text import short_names
from ssgviz.story.display import Display
from ssgviz.story.story import Heading, Item, Picture
from tests.brute import SHARED, make, needs_shared, random_instance


def picture_of(source, groups=False):
    if isinstance(source, nx.Graph):
        source = Instance.from_networkx(source, weight=1)
    return Display(source, condense(numbered(source).graph) if groups else None).picture


def seeded(seed):
    rng = random.Random(seed)
    count = rng.choice([2, 5, 9, 16, 30, 70])
    graph = nx.gnm_random_graph(count, int(count * rng.choice([0.6, 1.2, 2.2])), seed, directed=True)
    return nx.relabel_nodes(
        graph, {v: f"{v}" + rng.choice("iW中") * rng.choice([0, 0, 4, 40]) for v in graph}
    )


def placed(points, arcs=()):
    return Picture(tuple(Item(f"n{i}", "1", *point) for i, point in enumerate(points)), tuple(arcs))


def centres(picture):
    return [(box.x, box.y) for box in lay_out(picture).boxes]


def overlaps(picture):
    boxes, items = lay_out(picture).boxes, picture.items
    return [
        (u, v)
        for (u, a), (v, b) in combinations(enumerate(boxes), 2)
        if abs(a.y - b.y) < 30 and abs(a.x - b.x) < (a.width + b.width) / 2 and u not in items[v].members
    ]


def curve(layout, arc):
    """Points along an arc, as the contract of `Layout.bends` describes it."""
    tail, head = (layout.boxes[v] for v in arc)
    bends = [complex(*point) for point in layout.bends.get(arc, ())]
    bends = bends or [complex(tail.x + head.x, tail.y + head.y) / 2]

    def rim(box, towards):
        way = towards - complex(box.x, box.y)
        return complex(box.x, box.y) + way / max(abs(way.real) / (box.width / 2), abs(way.imag) / 15)

    joints = [rim(tail, bends[0]), *((p + q) / 2 for p, q in pairwise(bends)), rim(head, bends[-1])]
    return [
        (1 - t) ** 2 * start + 2 * t * (1 - t) * bend + t**2 * end
        for (start, end), bend in zip(pairwise(joints), bends, strict=True)
        for t in (step / 16 for step in range(17))
    ]


def through_nodes(picture):
    layout = lay_out(picture)
    return [
        arc
        for arc in picture.arcs + picture.edges
        if any(
            abs(point.imag - box.y) < 13 and abs(point.real - box.x) < box.width / 2 - 2 and v not in arc
            for point in curve(layout, arc)
            for v, box in enumerate(layout.boxes)
        )
    ]


def zoom(picture):
    """The scale at which the drawing fills a laptop's stage."""
    boxes = lay_out(picture).boxes
    width = max(b.x + b.width / 2 for b in boxes) - min(b.x - b.width / 2 for b in boxes)
    return min(760 / width, 440 / (max(b.y for b in boxes) - min(b.y for b in boxes) + 30))


@pytest.mark.parametrize("seed", range(50))
def test_boxes_never_overlap_and_groups_move_nothing(seed):
    plain, grouped = picture_of(seeded(seed)), picture_of(seeded(seed), groups=True)
    assert not overlaps(grouped)
    assert lay_out(grouped).boxes[: len(plain.items)] == lay_out(plain).boxes


@pytest.mark.parametrize("seed", range(40))
def test_arcs_between_components_point_down_and_miss_nodes(seed):
    instance = random_instance(seed, most=14)
    picture, component = picture_of(instance), condense(numbered(instance).graph).component_of
    boxes = lay_out(picture).boxes
    assert all(boxes[u].y + 45 < boxes[v].y for u, v in picture.arcs if component[u] != component[v])
    if len(set(component)) == len(component):
        assert not through_nodes(picture)


@pytest.mark.parametrize("count", [300, 700])
def test_large_drawings_have_the_shape_of_the_stage(count):
    picture = picture_of(sparse_dag(count))
    xs, ys = zip(*centres(picture), strict=True)
    assert 1.2 < (max(xs) - min(xs)) / (max(ys) - min(ys)) < 2.3
    assert all(ys[u] < ys[v] for u, v in picture.arcs)
    assert not overlaps(picture)


@pytest.mark.parametrize("seed", range(30))
def test_ranks_make_arcs_as_short_as_brute_force_does(seed):
    rng = random.Random(seed)
    arcs = sorted({(rng.randrange(v), v) for v in (1, 2, 3, 4, 5, rng.randint(2, 5), rng.randint(3, 5))})

    def length(rank):
        return sum(rank[v] - rank[u] if rank[v] > rank[u] else math.inf for u, v in arcs)

    assert length(shortest_ranks(6, arcs)) == min(
        length((0, *rest)) for rest in product(range(1, 6), repeat=5)
    )


@pytest.mark.parametrize("upwards", [False, True])
def test_a_tree_has_each_parent_in_line_with_its_children(upwards):
    tree = nx.balanced_tree(2, 3, nx.DiGraph)
    at = centres(picture_of(tree.reverse() if upwards else tree))
    for v in range(7):
        (left, level), (right, other_level) = at[2 * v + 1], at[2 * v + 2]
        assert (at[v][0], level) == (pytest.approx((left + right) / 2, abs=1), other_level)
    assert [x for x, _ in at[7:]] == sorted(x for x, _ in at[7:])


@pytest.mark.parametrize(
    "graph",
    [nx.balanced_tree(40, 1, nx.DiGraph), nx.path_graph(40, nx.DiGraph), nx.empty_graph(60, nx.DiGraph)],
)
def test_wide_deep_and_scattered_graphs_keep_their_text_large(graph):
    picture = picture_of(graph)
    assert zoom(picture) > 0.65
    assert not overlaps(picture) and not through_nodes(picture)


def test_a_group_sits_at_the_centre_of_its_cycle():
    instance = make(dict.fromkeys("sabcdt", 1), "s>a a>b b>c c>d d>a c>t")
    _, *ring, _, group = centres(picture_of(instance, groups=True))
    assert group == pytest.approx([sum(axis) / 4 for axis in zip(*ring, strict=True)], abs=1)
    assert all(math.dist(member, group) < 70 for member in ring)


@pytest.mark.parametrize("points", [[(None, None)] * 2, [(0, 0), (0, 90)], [(0, 0), (300, 40)]])
def test_a_two_way_pair_is_bent_apart(points):
    layout = lay_out(placed(points, [(0, 1), (1, 0)]))
    assert abs(curve(layout, (0, 1))[8] - curve(layout, (1, 0))[8]) > 12


def test_own_positions_are_kept_exactly_and_arcs_go_round_nodes():
    points = [(0.123, -5), (0.123, 70.7), (0.123, 140), (-3000, 1 / 3)]
    picture = placed(points, [(0, 1), (0, 2)])
    assert centres(picture) == points
    assert list(lay_out(picture).bends) == [(0, 2)] and not through_nodes(picture)


def test_one_careless_drop_moves_only_that_node():
    points = [(0, 0), (200, 0), (0, 100), (200, 100), (210, 105)]
    assert centres(placed(points))[:4] == points[:4] and not overlaps(placed(points))


def test_positions_in_other_units_keep_their_shape():
    a, b, c = centres(placed([(0.1, 0.1), (0.9, 0.1), (0.1, 0.7)]))
    assert math.dist(a, b) / math.dist(a, c) == pytest.approx(8 / 6) and b[0] - a[0] > 70


@pytest.mark.parametrize("seed", range(40))
def test_no_positions_however_odd_make_boxes_overlap(seed):
    rng = random.Random(seed)
    scale = rng.choice([0, 1e-320, 1, 50, 400, 1e9, 1e308])
    points = [
        (None, None)
        if rng.random() < 0.2
        else (scale * rng.uniform(-1, 1), scale * rng.choice([0, rng.random()]))
        for _ in range(rng.choice([1, 2, 6, 40]))
    ]
    picture = placed(points, [(v, rng.randrange(v)) for v in range(1, len(points)) if v % 3])
    assert not overlaps(picture)
    assert all(abs(x) + abs(y) < 1e6 for x, y in centres(picture))


def test_a_node_without_a_position_goes_near_its_neighbour():
    at = centres(placed([(0, 0), (900, 0), (None, None)], [(1, 2)]))
    assert at[:2] == [(0, 0), (900, 0)] and at[2][1] > 0 and math.dist(at[1], at[2]) < 100


def test_a_crowd_without_positions_stays_compact():
    picture = placed([(5, 5), *[(None, None)] * 300], [(0, v) for v in range(1, 301)])
    assert centres(picture)[0] == (5, 5) and zoom(picture) > 0.3 and not overlaps(picture)


def test_a_group_keeps_its_own_position_or_steps_aside():
    nodes = placed([(0, 0), (200, 0), (100, 0)]).items
    assert centres(Picture((*nodes, Item("g", "2", 7, 300, (0, 1)))))[3] == (7, 300)
    crowded = Picture((*nodes, Item("g", "2", members=(0, 1))))
    assert not overlaps(crowded) and math.dist(centres(crowded)[3], (100, 0)) < 60


@pytest.mark.parametrize(
    "graph", [nx.petersen_graph(), nx.complete_graph(5), nx.cycle_graph(7), nx.path_graph(4)]
)
def test_undirected_graphs_have_straight_edges_that_miss_nodes(graph):
    picture = Picture(tuple(Item(str(v)) for v in graph), edges=tuple(graph.edges))
    assert not overlaps(picture) and not through_nodes(picture) and not lay_out(picture).bends


def test_what_is_under_one_heading_is_drawn_apart():
    headings = Heading("source", (0, 1, 2)), Heading("target", (3, 4, 5))
    xs = [x for x, _ in centres(Picture((Item("v"),) * 6, ((3, 4),), ((0, 1),), headings))]
    assert max(xs[:3]) + 60 < min(xs[3:])


def test_arranging_gives_positions_that_then_stay():
    instance = oriented_tree(25)
    once = arranged(instance)
    assert (
        [(node.x, node.y) for node in once.nodes]
        == centres(picture_of(instance))
        == centres(picture_of(once))
    )
    assert (once.arcs, once.budget) == (instance.arcs, instance.budget)
    moved = replace(once, nodes=(replace(once.nodes[0], x=-500), *once.nodes[1:]))
    assert arranged(moved) == moved and arranged(moved, afresh=True) == once
    assert arranged(Instance(())).nodes == ()


def test_another_process_draws_the_same_with_no_heavy_import():
    code = (
        "import sys; from ssgviz import gallery; from ssgviz.layout.layout import arranged;"
        "print(arranged(gallery.load('many-cycles')).nodes, {'numpy', 'networkx', 'PIL'} & set(sys.modules))"
    )
    first, second = (
        subprocess.check_output([sys.executable, "-c", code], encoding="utf-8") for _ in range(2)
    )
    assert first == second and first.endswith("set()\n")


@needs_shared
@pytest.mark.parametrize(("name", "least_zoom"), [("j301_1.sm", 0.72), ("j1201_1.sm", 0.36)])
def test_project_files_are_fit_for_a_slide(name, least_zoom):
    picture = picture_of(read(SHARED / "psplib" / name))
    assert zoom(picture) > least_zoom
    assert not overlaps(picture) and not through_nodes(picture)


@pytest.mark.parametrize("text", ["Wim", "illicit lily", "Größe 100%", "task_17 (b)", "Привет мир"])
@pytest.mark.parametrize("face", ["Regular", "Bold"])
def test_text_is_measured_as_the_real_font_sets_it(text, face):
    try:
        font = ImageFont.truetype(f"LiberationSans-{face}.ttf", 160)
    except OSError:
        pytest.skip("Liberation Sans is not installed")
    assert text_width(text, 160, face == "Bold") == pytest.approx(font.getlength(text), rel=0.12)


def test_long_names_that_differ_still_differ():
    names = [f"{'package/' * 5}{part}{'/module' * 5}" for part in ("a", "b", "b" * 30 + "1", "b" * 30 + "2")]
    shown = short_names([*names, "short\nname", names[0]], 18)
    assert len(set(shown[:4])) == 4 and max(map(len, shown)) <= 22
    assert shown[4:] == ["short name", shown[0]]


@pytest.mark.parametrize(
    ("weight", "shown"),
    [
        ("5794895950815", "≈5.795e12"),
        ("1" + "0" * 999, "1e999"),
        ("9" * 20, "≈1e20"),
        ("123456.7890123", "≈123457"),
        ("0.00000000001", "1e-11"),
        ("0.000123456789", "≈0.0001235"),
        ("", ""),
    ],
)
def test_a_weight_is_marked_when_it_is_rounded(weight, shown):
    assert short_weight(weight) == shown
