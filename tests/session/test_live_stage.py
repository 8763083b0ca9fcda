"""Runs that follow edits, and runs side by side."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest

import ssgviz
from benchmarks._instances import sparse_dag
from ssgviz.algorithms import methods
from ssgviz.export.figure.closeup import close_up
from ssgviz.layout.theme import INSIDE
from ssgviz.narrators import runs, side_by_side
from tests.brute import PROBLEMS, make, random_instance
from tests.session.tab import Tab


def moved(graph, **changes):
    return {**graph, "nodes": [graph["nodes"][0] | changes, *graph["nodes"][1:]]}


def test_moving_a_node_solves_nothing(monkeypatch):
    tab = Tab()
    monkeypatch.setattr(methods, "run_traced", None)
    tab.edit(moved(tab.drawing, x=-300))
    assert tab.story["picture"]["nodes"][0]["x"] == -300
    assert "proven optimum is 24" in tab.captions[-1]


@pytest.mark.parametrize("problem", PROBLEMS)
def test_each_side_of_a_comparison_ends_at_its_own_answer_and_forks_where_the_sets_part(problem):
    for seed in range(40):
        instance = random_instance(seed)
        if not instance.nodes:
            continue
        stories = [runs.tell(instance, methods.choose(problem, k=k)) for k in (0, 2)]
        both = side_by_side.two_runs(*map(side_by_side.Side, ("old", "new"), stories))

        def sets(frame, picture=both.picture):
            nodes = ([v for v in side.items if not picture.items[v].members] for side in picture.headings)
            return [{picture.items[v].name for v in own if frame.states[v] in INSIDE} for own in nodes]

        assert sets(both.frames[-1]) == [set(ssgviz.solve(instance, problem, k=k).nodes) for k in (0, 2)]
        if both.fork is None:
            assert len(set(map(frozenset, sets(both.frames[-1])))) == 1
        else:
            assert sets(both.frames[both.fork]) != sets(both.frames[both.fork - 1])


def test_a_kept_run_is_shared_exported_and_undone_without_its_files_other_columns():
    plain = make({"a": 5, "b": 4, "c": 3}, "", 7)
    tab = Tab().set("k", 0)
    tab.workspace.open(
        replace(plain, nodes=tuple(replace(n, columns={"notes": "secret"}) for n in plain.nodes))
    )
    tab.draw().event("compare", how="keep")
    tab.edit(moved(tab.drawing, weight="8"))
    first = "a at 5 takes a, and a at 8 takes b. They end at 5 and 7."
    assert tab.captions[0].endswith(first)
    link = tab.share()
    assert "They end at 5 and 7" in " ".join(ElementTree.fromstring(tab.download("svg")).itertext())
    opened = Tab(link=link)
    assert opened.captions == tab.captions
    assert "secret" not in str(opened.workspace.instance.nodes) + opened.control("stage").data["story"]
    opened.event("compare", how="drop")
    assert not opened.story["picture"]["headings"]
    assert opened.undo().captions == tab.captions


def test_a_close_up_keeps_two_runs_apart_under_their_headings():
    graph = sparse_dag(60)
    sides = [side_by_side.Side(f"k = {k}", runs.tell(graph, methods.choose("ssg", k=k))) for k in (0, 1)]
    story = side_by_side.two_runs(*sides)
    both = [near for frame in story.frames if (near := close_up(story.picture, frame, 640, 496))]
    both = [near for near in both if len(near.picture.headings) == 2]
    assert len(both) > 5
    for near in both:
        for own, whole in zip(near.picture.headings, story.picture.headings, strict=True):
            assert own.text == whole.text and {near.items[v] for v in own.items} <= set(whole.items)
        left, right = ([near.layout.boxes[v] for v in side.items] for side in near.picture.headings)
        assert max(box.x + box.width / 2 for box in left) < min(box.x - box.width / 2 for box in right)
