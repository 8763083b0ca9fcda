"""SVG, TikZ and GIF, read back by an XML parser, a real pdflatex and Pillow."""

import io
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import networkx
import pytest
from PIL import Image, ImageColor, ImageSequence

import ssgviz
from ssgviz import animate, gallery
from ssgviz.export import gif as gif_module
from ssgviz.export.animation import export
from ssgviz.export.figure import fonts
from ssgviz.export.figure.composition import figure
from ssgviz.export.figure.latex import SPELLINGS, latex
from ssgviz.export.figure.marks import Text
from ssgviz.export.gif import gif
from ssgviz.export.svg import svg
from ssgviz.export.tikz import picture as tikz_picture
from ssgviz.export.tikz import tikz
from ssgviz.layout.labels import text_width
from ssgviz.layout.theme import PALETTES, STYLES
from ssgviz.model.errors import InputError
from ssgviz.story.story import Bar, Cell, Frame, Heading, Item, Picture, Row, State, Story, View
from tests.brute import make

LIGHT = PALETTES["light"]
AWKWARD = ["<b>&amp;</b>", "a_b%c#d$e", "\\end{document}", "~^{}}", "x--y", "]]>'\"`|"]
FOREIGN = ["Größe", "Łódź", "Việt", "中文", "Жук", "🙂", "e\u0301\u200d", "a\x00\x1b\ud800b", "שלום"]
SIGNS = "a → b ≤ R⁺ R⁻ x₁ ε θ κ … ≈ ½ ²"
needs_latex = pytest.mark.skipif(
    not all(map(shutil.which, ("pdflatex", "pdftotext", "kpsewhich")))
    or subprocess.run(
        ["kpsewhich", "standalone.cls", "tikz.sty", "phvr8t.tfm"], capture_output=True
    ).returncode
    != 0,
    reason="pdftotext, or pdflatex with standalone, TikZ and Helvetica, is missing",
)

PICTURE = Picture(
    (Item("a", "1"), Item("b", "2"), Item("c", "4"), Item("d", "8"), Item("a+b", "3", members=(0, 1))),
    ((0, 1), (1, 0), (0, 2), (1, 2), (2, 3)),
    headings=(Heading("All of it", (0, 1, 2, 3)),),
)
STORY = Story(
    "A title",
    PICTURE,
    (
        Frame("Start", "Open.", "....."),
        Frame("Fold", "Folded.", "ii..i", Bar("3 of 10", 0.3), folded=(4,)),
        Frame("Try", "Too heavy.", "iip.i", Bar("3 + 12 of 10", 0.3, 1.2), "", (4,), ((2, 3),), {2: "+12"}),
        Frame(
            "End",
            "Hidden.",
            "ii. i",
            rows=(
                Row("sums", (Cell(0, "0", None, False, 0), Cell(1, "7", None, True, 1)), 8, "2 more", "7"),
            ),
        ),
    ),
    {State.IN: "in the set", State.CHOSEN: "under test"},
)


def named(names, caption=""):
    """Every state, with each name also as a weight and a badge."""
    names = [*names, *"ABCDEFGHIJKL"]
    states = ("".join(STYLES) * 3)[: len(names)]
    picture = Picture(tuple(Item(n, n) for n in names), tuple((0, v) for v in range(1, len(names))))
    frame = Frame(names[0], caption, states, Bar(names[1], 0.5, 1e6), badges=dict(enumerate(names)))
    return Story(names[2], picture, (frame,), dict(zip(STYLES, names, strict=False)))


def elements(document, tag):
    return list(ElementTree.fromstring(document).iter(f"{{http://www.w3.org/2000/svg}}{tag}"))


def texts(document):
    return [element.text for element in elements(document, "text")]


def compiled(source, folder):
    (folder / "figure.tex").write_text(source, encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "figure.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, encoding="latin-1")
    assert run.returncode == 0, run.stdout[-1500:]
    return subprocess.check_output(["pdftotext", "-raw", "figure.pdf", "-"], cwd=folder, encoding="utf-8")


def stills(data):
    with Image.open(io.BytesIO(data)) as image:
        return [(frame.convert("RGB"), frame.info["duration"]) for frame in ImageSequence.Iterator(image)]


def area(image, colour):
    return {rgb: count for count, rgb in image.getcolors(256)}.get(ImageColor.getrgb(colour), 0)


def test_svg_folds_hides_and_lights_as_the_frame_says():
    opened, folded, trying, hidden = (svg(STORY, step) for step in range(4))
    assert {"a", "b", "c", "d", "All of it", "A title", "Open."} <= set(texts(opened)) - {"a+b"}
    assert {"a+b", "in the set", "3 of 10"} <= set(texts(folded))
    assert not {"a", "b", "under test"} & set(texts(folded)) and "a+b" not in texts(opened)
    assert {"+12", "under test"} <= set(texts(trying))
    assert {"sums", "7", "2 more"} <= set(texts(hidden)) and "d" not in texts(hidden)
    assert [len(elements(document, "polygon")) for document in (opened, folded, hidden)] == [5, 2, 4]
    lit = [
        [p for p in elements(d, "path") if p.get("stroke") == LIGHT["darkAmber"]] for d in (folded, trying)
    ]
    assert list(map(len, lit)) == [0, 1]


def test_the_node_that_a_caption_names_can_be_read_in_a_large_drawing():
    names = [f"n{v}" for v in range(300)]
    graph = networkx.DiGraph((names[v], names[v // 3]) for v in range(1, 300))
    networkx.set_node_attributes(graph, 5, "weight")
    story = animate(ssgviz.Instance.from_networkx(graph, budget=40), "ssg", k=0)._story
    steps = [
        (i, f.caption.split()[1].rstrip(","))
        for i, f in enumerate(story.frames)
        if f.caption[:5] in ("Take ", "Drop ")
    ]
    assert len(steps) > 1
    for step, name in steps[:4]:
        drawn = [(text.text, float(text.get("font-size"))) for text in elements(svg(story, step), "text")]
        assert max(size for text, size in drawn if text == name) >= 12


@pytest.mark.parametrize(("trying", "over"), [(0.2, False), (0.7, False), (0.7001, True), (1e6, True)])
def test_the_bar_is_red_only_past_the_budget(trying, over):
    story = replace(STORY, frames=(Frame("", "", ".....", Bar("", 0.1 + 0.2, trying)),))
    widths = {rect.get("fill"): float(rect.get("width")) for rect in elements(svg(story, 0), "rect")}
    budget = widths[LIGHT["panel"]]
    assert widths[LIGHT["blue"]] / budget == pytest.approx(0.3, abs=0.001)
    assert widths[LIGHT["amber"]] / budget == pytest.approx(min(trying, 0.7), abs=0.001)
    assert (LIGHT["red"] in widths) == over


def test_svg_keeps_any_name_as_text():
    document = svg(named(AWKWARD + FOREIGN, SIGNS), 0).encode()
    assert {*AWKWARD, "中文", "🙂", "a\ufffd\ufffd\ufffdb", SIGNS} <= set(texts(document))
    tags = {element.tag.partition("}")[2] for element in ElementTree.fromstring(document).iter()}
    assert tags == {"svg", "title", "desc", "rect", "path", "polygon", "text"}


@pytest.mark.parametrize("name", gallery.names())
def test_no_text_leaves_the_page(name):
    story = animate(gallery.load(name), "ssg", k=1)._story
    long = replace(story.frames[0], caption="word " * 60 + "x" * 900, bar=Bar("9" * 2000, 1))
    story = replace(story, title="title " * 50, frames=(*story.frames, long))
    for step in range(len(story.frames)):
        drawn = figure(story, step)
        for mark in (mark for mark in drawn.marks if isinstance(mark, Text)):
            width = text_width(mark.text, mark.size, mark.bold)
            left = mark.x - width * {"start": 0, "middle": 0.5, "end": 1}[mark.anchor]
            assert 0 < left < drawn.width - width and mark.size / 2 < mark.y < drawn.height - mark.size / 2


def test_an_empty_picture_can_be_drawn():
    story = Story("", Picture(()), (Frame("", "Nothing here.", ""),))
    assert "Nothing here." in texts(svg(story, 0)) and "Nothing here." in tikz(story, 0)
    assert len(stills(gif(story))) == 1


def test_a_wrong_step_gets_a_message():
    with pytest.raises(InputError, match="no step 5: this run has steps 1 to 4"):
        tikz(STORY, 4)


def test_latex_has_every_sign_that_a_narrator_writes():
    sources = [
        path
        for part in ("story", "narrators", "planning", "teaching", "reductions")
        for path in (Path(ssgviz.__file__).parent / part).rglob("*.py")
    ]
    signs = {
        char for path in sources if path.name != "notation.py" for char in path.read_text(encoding="utf-8")
    }
    signs = {sign for sign in signs if not sign.isalpha() or "α" <= sign <= "ω"}
    assert "→" in signs and sorted(sign for sign in signs if "fbox" in latex(sign)) == []


@needs_latex
def test_tikz_compiles_with_any_name_and_keeps_it_as_text(tmp_path):
    letters = "".join(map(chr, [*range(0xA0, 0x250), *range(0x2000, 0x20A0)]))
    pieces = [letters[i : i + 20] for i in range(0, len(letters), 20)]
    story = named(AWKWARD + FOREIGN, SIGNS + " ".join(SPELLINGS))
    story = replace(story, picture=replace(story.picture, headings=tuple(Heading(p, (0,)) for p in pieces)))
    compiled(tikz(story, 0), tmp_path)
    in_times = tikz(story, 0).replace(
        "\\usepackage{tikz}", "\\usepackage[T1]{fontenc}\\usepackage{times,tikz}"
    )
    text = compiled(in_times, tmp_path)  # whose letters can be read back
    assert [name for name in [*AWKWARD[:5], "Größe", "✓", "→", "≤", "κ"] if name not in text] == []


@needs_latex
def test_tikz_pictures_can_be_pasted_into_an_article(tmp_path):
    pictures = [
        tikz(STORY, step).partition("\\begin{document}")[2].partition("\\end{document}")[0] for step in (2, 3)
    ]
    long = animate(
        make({f"n{v}": 1 for v in range(20)}, [(f"n{v}", f"n{v + 1}") for v in range(19)], 9)
    )._story
    near = Story("", long.picture, (Frame("", "Both n3 and n9.", "." * 20),), view=View(close_up=True))
    pictures += [tikz_picture(figure(story, 0, bare=True), fixed=False) for story in (STORY, near)]
    article = "\\documentclass{article}\\usepackage{tikz}\\begin{document}%s\\end{document}"
    text = compiled(article % "\n\n".join(pictures), tmp_path)
    assert "Too heavy." in text and "sums" in text


def test_tikz_has_named_nodes_arcs_between_them_and_its_styles_at_the_top():
    source = tikz(STORY, 2, bare=True)
    assert re.findall(r"\\node\[(\w+) vertex\] \((.*?)\) at", source) == [
        ("chosen", "c"),
        ("open", "d"),
        ("in", "a-b"),
    ]
    arcs = re.findall(r"\\draw\[(\w+) arc\] \((.*?)\).*?\(([^()]*)\);", source, re.DOTALL)
    assert arcs == [("plain", "a-b", "c"), ("plain", "c", "d"), ("lit", "c", "d")]
    assert source.rindex("/.style") < source.index(r"\node") and "usefont" not in source


@needs_latex
def test_labels_are_mathematics_only_if_asked(tmp_path):
    names = ["$v_1$", "$a$", r"$\input{x}$", "costs $5"]
    story = animate(make(dict.fromkeys(names, 1), [names[:2]], 4), k=0)._story
    plain, math = (export(story, ".tex", 5, math_labels=asked).decode() for asked in (False, True))
    assert r"\$v\_1\$\divider" in plain and "$v_{1}$" not in plain
    assert r"(v1) at" in math and math.count("$v_{1}$") > 1 and r"\input" not in math
    assert math.count("$a$") == math.count("$v_{1}$"), "a caption's own letter a is no label"
    assert "costs $5" in compiled(math, tmp_path)
    assert {"v₁", "a", "costs $5"} <= set(texts(export(story, ".svg", math_labels=True)))


def test_a_png_is_the_figure_in_pixels(tmp_path):
    animate(gallery.load("first-tour"), k=1).save(path := tmp_path / "step.png")
    with Image.open(path) as image:
        assert image.format == "PNG" and image.width > 1800
        counts = {rgb: count for count, rgb in image.getcolors(100_000)}
    assert counts[ImageColor.getrgb(LIGHT["blue"])] > 20_000


def test_a_figure_has_a_close_up_exactly_if_the_screen_had_one():
    chain = make({f"n{v}": 1 for v in range(40)}, [(f"n{v}", f"n{v + 1}") for v in range(39)], 20)
    picture = animate(chain, k=0)._story.picture
    story = Story("", picture, (Frame("", "Both n3 and n9.", "." * 40),))
    for bare in (False, True):
        near, whole = (svg(replace(story, view=View(close_up=on)), 0, bare) for on in (True, False))
        assert "This step (dashed: via others)" in texts(near) and near.count("stroke-dasharray") == 1
        assert "This step" not in whole and "n39" in texts(whole)


def test_gif_has_each_step_in_the_themes_own_colours():
    colours, frames = LIGHT, stills(gif(STORY))
    steps = [image for image, duration in frames if duration > 500]
    assert [duration > 500 for _, duration in frames] == [True, *[False] * 5, True, True, *[False] * 5, True]
    assert all(image.getpixel((0, 0)) == ImageColor.getrgb(colours["page"]) for image in steps)
    assert [area(image, colours["blue"]) > 1000 for image in steps] == [False, True, True, True]
    assert [area(image, colours["red"]) > 300 for image in steps] == [False, False, True, False]
    assert len(steps[0].getcolors()) > 15  # soft edges


def test_gif_of_a_long_story_is_bounded_and_says_so(monkeypatch):
    said, paint = [], gif_module.Painter.paint

    def recording(painter, drawn):
        said.append([mark.text for mark in drawn.marks if isinstance(mark, Text)])
        return paint(painter, drawn)

    monkeypatch.setattr(gif_module.Painter, "paint", recording)
    monkeypatch.setattr(gif_module, "MOST_STEPS", 12)
    frames = tuple(Frame("Late" if i > 776 else "Early", f"Step {i}.", ".....") for i in range(5000))
    assert len(stills(gif(replace(STORY, frames=frames)))) == 12
    assert "Step 0." in said[0] and "Step 4999." in said[-1] and any("Step 776." in words for words in said)
    assert all("shows 12 of the 5,000 steps" in words[-1] for words in said)


def test_gif_has_its_signs_on_a_machine_with_no_fonts(monkeypatch):
    monkeypatch.setattr(fonts, "_SYSTEM", ())
    monkeypatch.setattr(fonts, "_FOR_RARE_LETTERS", ())
    caches = fonts._sources, fonts._source
    try:
        for cache in caches:
            cache.cache_clear()
        signs = "aéЖ→≤≈εθκ…∅∈−·\U0010fffd"
        shapes = {bytes(font.getmask(sign)) for sign in signs for _, font in fonts.runs(sign, 30, False)}
        assert len(shapes) == len(signs)
        assert len(stills(gif(named(AWKWARD + FOREIGN, SIGNS)))) == 1
    finally:
        for cache in caches:
            cache.cache_clear()
