"""Ranges of steps, bare figures and scene lists, read back by pdflatex and an XML parser."""

import io
import json
import re
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest
from PIL import Image, ImageChops

from ssgviz import animate, gallery
from ssgviz.cli import main
from ssgviz.export import beamer
from ssgviz.export.figure.composition import Composition
from ssgviz.export.gif import gif
from ssgviz.export.report import Report
from ssgviz.export.svg import svg
from ssgviz.session import scenes, views
from ssgviz.session.controls import Download
from ssgviz.session.scenes import Scene
from ssgviz.session.workspace import Launch
from ssgviz.story.place import on_screen
from tests.export.lecture import SCENES, lecture
from tests.export.test_figures import AWKWARD, FOREIGN, STORY, compiled, elements, needs_latex, stills, texts
from tests.session.tab import Tab

VERSION_1 = Path(__file__).parents[1] / "saved" / "scenes-1.json"
needs_beamer = pytest.mark.skipif(
    needs_latex.args[0] or subprocess.run(["kpsewhich", "beamer.cls"], capture_output=True).returncode != 0,
    reason="pdftotext, or pdflatex with Beamer, is missing",
)


@pytest.fixture
def export(tmp_path, monkeypatch, capsys):
    """Runs the command where talk.json is the lecture. Returns the file, or None, and standard error."""
    monkeypatch.chdir(tmp_path)
    Path("talk.json").write_bytes(lecture())

    def run(words, out):
        status = main(["export", *words.split(), "-o", out])
        assert (status, Path(out).exists()) in ((0, True), (2, False))
        return None if status else Path(out).read_bytes().decode("latin-1"), capsys.readouterr().err

    return run


def letters(text):
    return re.sub("[^A-Za-z0-9]", "", text)


def pages(source, folder):
    found = list(map(letters, compiled(source, folder).split("\f")[:-1]))
    assert "Overfull" not in (folder / "figure.log").read_text("latin-1")
    return found


def moments():
    return [views.story_of(scene) for scene in scenes.read_list(lecture(), "talk.json")]


@needs_beamer
def test_a_lecture_compiles_with_a_page_for_each_scene_and_pause(export, tmp_path):
    source, said = export("talk.json", "talk.tex")
    before, after, *rest = pages(source, tmp_path)
    assert said == "" and "Algorithm1reaches100of" in before
    assert ("oftheoptimum" in before, "oftheoptimum" in after) == (False, True)
    for title, moment, page in zip(SCENES, moments()[1:], rest, strict=True):
        assert page.startswith(letters(title))
        assert letters(on_screen(moment).frames[moment.step].caption) in page


@needs_beamer
@pytest.mark.parametrize("room", [20_000, 100])
def test_a_range_has_one_page_for_each_step_however_its_frames_are_split(export, tmp_path, monkeypatch, room):
    monkeypatch.setattr(beamer, "_FRAME_CHARACTERS", room)
    source, _ = export("first-tour --k 2 --step 3-7", "steps.tex")
    frames = animate(gallery.load("first-tour"), k=2)._story.frames[2:7]
    assert source.count(r"\begin{frame}") > 1
    for frame, page in zip(frames, pages(source, tmp_path), strict=True):
        assert letters(frame.caption) in page


@needs_beamer
def test_any_title_and_a_long_slide_compile_as_text(export, tmp_path):
    text = "\n".join(f"[{number}] <2-> \\end{{frame}} # &" for number in range(40))
    titles = [*AWKWARD, " ".join(FOREIGN[:6]), "long " * 99, ""]
    listed = [Scene("slide", settings={"text": text * (not title)}, note=title) for title in titles]
    Path("odd.json").write_bytes(scenes.write_list(listed))
    found = pages(export("odd.json", "odd.tex")[0], tmp_path)
    # The last slide has 40 lines, which take five frames.
    assert len(found) == len(titles) + 4 and "enddocument" in found[2] and "392endframe" in found[-1]


def test_with_stepping_a_scene_goes_on_to_its_last_step(export):
    wanted = sum(len(on_screen(moment).frames) - moment.step for moment in moments()[1:])
    assert export("talk.json --stepping", "talk.tex")[0].count(r"\only<") == wanted


def test_a_list_of_version_1_exports(export):
    Path("old.json").write_bytes(VERSION_1.read_bytes())
    source, said = export("old.json", "old.tex")
    assert (source.count(r"\only<1>"), said) == (len(json.loads(VERSION_1.read_bytes())["scenes"]), "")
    assert "<title>A replay</title>" in export("old.json", "old.html")[0]


def test_a_scene_that_cannot_be_shown_says_so_on_its_frame_and_on_standard_error(export, monkeypatch):
    monkeypatch.setattr(beamer, "_PICTURE_CHARACTERS", 2000)
    Path("bad.json").write_bytes(
        scenes.write_list([Scene("later"), Scene("watch", gallery.load("first-tour"))])
    )
    source, said = export("bad.json", "bad.tex")
    assert "Scene 1: There is no view" in said and "There is no view" in source
    assert "Scene 2: This picture is too large" in said and "too large for Beamer" in source


def test_too_many_steps_are_abridged_and_that_is_said(monkeypatch):
    monkeypatch.setattr(beamer, "MOST_STEPS", 8)
    story, progress, warned = replace(STORY, frames=STORY.frames * 5), [], []
    source = beamer.overlays(story, range(20), report=Report(progress.append, warned.append))
    assert source.count(r"\only<") == source.count("8 of the 20 steps") == len(progress) == 8
    assert "8 of the 20 steps" in warned[0]


def test_a_bare_figure_has_the_graphs_words_and_no_other(export):
    instance = gallery.load("paper-tree")
    words = {text for node in instance.nodes for text in (node.name, str(node.weight))}
    assert set(texts(export("paper-tree --step 1 --bare", "bare.svg")[0])) == words
    for steps, kind in (("1", "standalone"), ("1-1", "beamer")):
        source = export(f"paper-tree --step {steps} --bare", "bare.tex")[0]
        assert kind in source and "Budget" not in source and r"\frametitle" not in source


@pytest.mark.parametrize(
    ("words", "out", "says"),
    [
        ("first-tour --step 3-5", "a.svg", "goes in a .tex or .gif"),
        ("first-tour --step 3-5", "a.html", "goes in a .tex or .gif"),
        ("first-tour --step 3", "a.gif", "for one step"),
        ("first-tour --k 1 --step 5-3", "a.tex", "write 3-5"),
        ("first-tour --k 1 --step 0-3", "a.tex", "no step 0"),
        ("first-tour --k 1 --step 2-999", "a.tex", "no step 999"),
        ("first-tour --step 2..4", "a.tex", "such as 3-9"),
        ("first-tour --bare", "a.html", "graph alone"),
        ("first-tour --stepping", "a.html", "goes with a scene list"),
        ("talk.json", "a.gif", ".html or as Beamer's .tex"),
        ("talk.json --k 0", "a.tex", "--k does not go with a scene list"),
        ("talk.json --step 2", "a.html", "--step does not go with a scene list"),
    ],
)
def test_what_a_file_cannot_hold_is_refused(export, words, out, says):
    written, said = export(words, out)
    assert written is None and says in said


def test_no_figure_asks_for_a_click():
    for story in (on_screen(moment) for moment in moments()):
        words = " ".join([story.title, story.note, *(frame.caption for frame in story.frames)])
        assert not re.search(r"(?i)click|\bpress\b|pick a cell", words)
    tab = Tab().set("view", "Explore").set("question", "guesses")
    assert "Click" in tab.control("stage").data["invitation"]
    tab.share()
    tab.press("Add this step").set("view", "Learn").set("section", "lecture")
    assert not tab.control("stage").data["invitation"]


def test_a_charts_points_lie_where_its_axes_say():
    story = moments()[1 + list(SCENES).index("A frontier")]
    document, line = svg(story, 0), story.chart["data"][0]
    ticks = [text for text in elements(document, "text") if text.text.isdigit()]
    across = {int(t.text): float(t.get("x")) for t in ticks if t.get("text-anchor") == "middle"}
    up = {int(t.text): float(t.get("y")) - 0.35 * 14 for t in ticks if t.get("text-anchor") == "end"}
    dots = [rect for rect in elements(document, "rect") if rect.get("width") == "9"][1:]  # after the legend's
    for places, key, corner in ((across, "x", "x"), (up, "y", "y")):
        unit = (places[max(places)] - places[0]) / max(places)
        read = [(float(dot.get(corner)) + 4.5 - places[0]) / unit for dot in dots]
        assert read == pytest.approx(line[key], abs=0.1)


def test_each_frame_of_a_gif_is_what_painting_it_afresh_gives(monkeypatch):
    story = animate(gallery.load("first-tour"), k=1)._story
    every = range(len(story.frames))
    page = Composition(story, every)
    monkeypatch.setattr("ssgviz.export.gif.Composition", lambda *_: page)
    shown = [image for image, duration in stills(gif(story)) if duration > 500]
    for step, image in zip(every, shown, strict=True):
        afresh = Image.open(io.BytesIO(gif(story, [step]))).convert("RGB")
        assert ImageChops.difference(image, afresh).getbbox() is None


def test_the_share_dialog_gives_the_range_that_was_chosen_and_the_bare_graph():
    tab = Tab().set("source", "A first tour")
    tab.share(step=4)
    assert tab.download("beamer").count(rb"\only<") == len(tab.captions)
    assert tab.set("steps-from", "5").set("steps-to", "7").download("beamer").count(rb"\only<") == 3
    assert len(stills(tab.download("gif"))) == 3
    assert "Budget" in texts(tab.download("svg"))
    assert "Budget" not in texts(tab.set("bare", True).download("svg"))
    assert tab.set("steps-from", "9").control("steps-to").value == "9"


@pytest.mark.parametrize("static", [False, True])
def test_the_lectures_buttons_give_what_the_command_does(export, static):
    tab = Tab(launch=Launch(static=static)).set("view", "Learn").set("section", "lecture")
    tab.upload(Path("talk.json"), key="scene-file").press("export-lecture")
    offered = {c.file_name for c in tab.screen.controls() if isinstance(c, Download)}
    assert ("lecture.html" in offered) != static
    assert tab.download("deck-tex").decode() == export("talk.json", "talk.tex")[0]
