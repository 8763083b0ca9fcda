"""The files in saved/ are of the format version in their names. They never change, and always open."""

import base64
import html
import json
import random
import zipfile
import zlib
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

import ssgviz
from ssgviz import Instance, Node, formats
from ssgviz.algorithms.methods import Options, choose
from ssgviz.session import scenes, views
from ssgviz.session.jobs import Jobs
from ssgviz.session.scenes import Scene
from ssgviz.story.place import on_screen, opened
from ssgviz.story.story import Place
from tests.brute import make
from tests.session.tab import Tab

SAVED = Path(__file__).parents[1] / "saved"
INSTANCE = Instance(
    (Node("a", 2), Node("b", Decimal("1.5"), "build", 80, 0), Node("007", 2**70), Node("Größe <&>", 3)),
    (("a", "b"), ("Größe <&>", "b")),
    Decimal("4.5"),
    "Saved",
    "A file of version 1.",
)
LINK = dict(parse_qsl((SAVED / "link-1.txt").read_text("utf-8").strip().removeprefix("?")))
REPLAY = Options(ssgviz.Problem.MAXIMAL_SSG, "scheme", k=1)


def test_an_instance_file():
    assert ssgviz.read(SAVED / "instance-1.json") == INSTANCE


def test_a_link():
    assert scenes.from_link(LINK) == Scene(
        "watch", INSTANCE, REPLAY, place=Place(1, guess=2), place_version=1
    )


def test_a_scene_list():
    assert scenes.read_list((SAVED / "scenes-1.json").read_bytes(), "scenes-1.json") == [
        Scene("watch", INSTANCE, REPLAY, place=Place(1, guess=2), place_version=1, note="A replay"),
        Scene(
            "plan",
            INSTANCE,
            Options(ssgviz.Problem.SSGW, pin=("b",), ban=("a",)),
            place_version=1,
        ),
        Scene(
            "watch",
            INSTANCE,
            Options(method="fptas", epsilon=Fraction(1, 4)),
            place=Place(3),
            place_version=1,
        ),
    ]


def test_what_a_browser_kept_is_taken_over_once():
    kept = {"mark": "migrated:1", "text": (SAVED / "workspace-1.txt").read_text("utf-8").strip()}
    released = [kept | {"edits": [], "histories": []}]
    tab = Tab(released=released).reload(released=released)
    workspace = tab.workspace
    assert (workspace.instance, tab.graphs, workspace.view) == (INSTANCE, ["mine.json"], "plan")
    assert (workspace.options.k, workspace.options.pin) == (3, ("b",))
    assert [scene.note for scene in workspace.lecture.scenes()][:1] == ["A replay"]


def test_each_step_of_version_1_opens_on_the_frame_that_it_showed_then():
    """The file has version 1's link to some runs, with the act and the node states of each step."""
    for query, steps in json.loads((SAVED / "steps-1.json").read_text("utf-8")).items():
        scene = scenes.from_link(dict(parse_qsl(query)))
        told = views.tell(scene, Jobs())
        moments = [
            opened(told, replace(scene, place=replace(scene.place, step=step)).place_in(told))
            for step in range(len(steps))
        ]
        frames = [on_screen(moment).frames[moment.step] for moment in moments]
        assert [frame.act for frame in frames] == [act for act, _ in steps]
        assert all(f.states == states for f, (_, states) in zip(frames, steps, strict=True) if f.steps == 1)


def test_a_damaged_link_gets_a_message_or_is_still_the_same_link():
    rng, run = random.Random(0), LINK["run"]
    for _ in range(500):
        at = rng.randrange(len(run) - 1)
        damaged = rng.choice(
            [run[:at], run[:at] + run[at + 1 :], run[:at] + rng.choice("A0_é%") + run[at + 1 :]]
        )
        try:
            assert scenes.from_link(LINK | {"run": damaged}) == scenes.from_link(LINK)
        except ssgviz.InputError as error:
            assert str(error).startswith("this link cannot be opened: ")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"v": "4"}, "upgrade"),
        ({"v": "one"}, "the version is 'one'"),
        ({"step": "0"}, "the step is '0'"),
        ({"run": base64.urlsafe_b64encode(zlib.compress(b" " * 10**7)).decode()}, "unpacks to more than"),
    ],
)
def test_a_link_that_cannot_be_opened_says_why(change, message):
    with pytest.raises(ssgviz.InputError, match=message):
        scenes.from_link(LINK | change)


def test_a_scene_list_with_any_value_replaced_opens_or_names_the_scene():
    document = json.loads((SAVED / "scenes-1.json").read_text("utf-8"))
    for key in (*document["scenes"][0], "pin", "view", "settings", "found", "cell", "item", "rule"):
        for value in (None, -1, "x", [], [[]], {}, 1.5, True):
            broken = {**document, "scenes": [document["scenes"][1], {**document["scenes"][0], key: value}]}
            try:
                assert len(scenes.read_list(json.dumps(broken).encode(), "talk.json")) == 2
            except ssgviz.InputError as error:
                assert str(error).startswith("talk.json, scene 2: ")


def test_a_large_instance_has_no_link():
    rng = random.Random(0)
    assert (
        scenes.link(
            "", Scene("watch", make({f"v{i}": rng.getrandbits(40) for i in range(2000)}, budget=5), choose())
        )
        is None
    )


WHY_NOT_HELP = "Adding Help costs 4 more, displaces Größe <&>, and loses 15."


def has_the_plan_of_version_2(tab):
    instance, options = tab.workspace.instance, tab.workspace.options
    assert [(node.id, node.weight, node.value) for node in instance.nodes[1::3]] == [
        ("t2", Decimal("3.5"), 20),
        ("drawn", 1, 2),
    ]
    assert (instance.budget, instance.nodes[0].columns) == (6, {"status": "Done"})
    assert (options.done, options.pin, options.ban) == (("t1",), ("t4",), ("drawn",))
    assert "Answer: value 21, weight 5.5 of 6" in tab.text


def is_the_lecture_of_version_2(lecture):
    moments = [views.story_of(scene) for scene in lecture]
    why, rule, four, reduction, page, slide = (on_screen(moment) for moment in moments)
    assert (lecture[0].note, why.frames[0].caption) == ("Why not Help?", WHY_NOT_HELP)
    assert "rule gain / count, k = 1" in rule.title and lecture[1].place == Place(1, guess=2)
    assert "SSG 6, Maximal SSG 5.5, SSGW 6, Maximal SSGW 5.5" in four.frames[0].caption
    assert reduction.title == "Clique → Cardinality SSG (changed: edge weight = 7n)"
    assert "28" in {item.weight for item in reduction.picture.items}  # 7n, on the four uploaded vertices
    assert (page.title, slide.title) == ("The two rules", "A slide")


def test_a_link_of_version_2():
    tab = Tab(link=(SAVED / "link-2.txt").read_text("utf-8").strip())
    has_the_plan_of_version_2(tab)
    assert tab.caption == WHY_NOT_HELP


def test_a_scene_list_of_version_2():
    is_the_lecture_of_version_2(scenes.read_list((SAVED / "scenes-2.json").read_bytes(), "scenes-2.json"))


def test_a_browsers_records_of_version_2():
    kept = json.loads((SAVED / "browser-2.json").read_text("utf-8"))
    tab = Tab(kept["records"], state=kept["tab"])
    has_the_plan_of_version_2(tab)
    is_the_lecture_of_version_2(tab.workspace.lecture.scenes())
    assert "valued by worth" in tab.press("reread").text
    assert tab.set("view", "Reductions").control("formula-edge-weight").value == "7n"
    sources = tab.control("reduction-source")
    assert "paw.txt" in sources.options[sources.value]


def has_the_plan_of_version_3(tab):
    options = tab.set("view", "Plan").workspace.options
    assert (options.done, options.pin, options.ban) == (("t1",), ("my-t4",), ("drawn",))
    assert "Answer: value 21, weight 5.5 d of 6 d" in tab.text


def is_the_lecture_of_version_3(lecture):
    run, why, slide = map(views.story_of, lecture)
    assert "the sources are b (+25) and c+d+e (+15)" in on_screen(run).frames[run.step].caption
    assert why.aside[0].caption.startswith("Adding Help costs 4 d more") and slide.title == "A slide"


def test_a_link_a_figure_and_a_scene_list_of_version_3():
    tab = Tab(link=(SAVED / "link-3.txt").read_text("utf-8").strip())
    has_the_plan_of_version_3(tab)
    assert tab.control("stage").data["arrangement"]["group"] == "status"
    figure = Tab(link=html.unescape((SAVED / "figure-3.txt").read_text("utf-8").split('"')[-2]))
    assert figure.screen.bare and figure.caption == tab.caption and figure.control("budget").value == "6"
    is_the_lecture_of_version_3(scenes.read_list((SAVED / "scenes-3.json").read_bytes(), "scenes-3.json"))


def test_a_browsers_records_and_a_download_of_all_work_of_version_3():
    kept = json.loads((SAVED / "browser-3.json").read_text("utf-8"))
    for tab in (Tab(kept["records"], state=kept["tab"]), Tab().upload(SAVED / "work-3.zip")):
        has_the_plan_of_version_3(tab)
        is_the_lecture_of_version_3(tab.workspace.lecture.scenes())
        assert tab.workspace.instance.nodes[3].columns["status"] == "To Do"


def test_a_download_of_all_work_of_version_2_opens(tmp_path):
    instance = make({"a": 3, "b": 1}, budget=3)
    with zipfile.ZipFile(tmp_path / "work.zip", "w") as archive:
        archive.writestr("graphs/1 Mine.json", formats.write(instance, ".json"))
        archive.writestr(
            "marks/1 Mine.json", scenes.write_list([Scene("watch", instance, choose(pin=["b"]))])
        )
        archive.write(SAVED / "scenes-2.json", "lecture.json")
    tab = Tab().upload(tmp_path / "work.zip")
    assert (tab.graphs, tab.workspace.instance, tab.workspace.options.pin) == (["Mine"], instance, ("b",))
    is_the_lecture_of_version_2(tab.workspace.lecture.scenes())
