"""A step of a proof, and a slide, as SVG, TikZ and GIF."""

import io
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from PIL import Image

from ssgviz.export.figure.composition import Composition
from ssgviz.export.figure.latex import SPELLINGS
from ssgviz.export.figure.marks import Text
from ssgviz.export.gif import gif
from ssgviz.export.svg import svg
from ssgviz.export.tikz import tikz
from ssgviz.layout.labels import text_width
from ssgviz.story.slide import slide
from ssgviz.teaching import lessons


def texts(story, step):
    return [node.text for node in ElementTree.fromstring(svg(story, step)).findall(".//{*}text")]


def test_a_figure_has_the_lines_the_bounds_the_parts_and_the_outlines():
    story = lessons.story("theorem-2")
    assert {"old nodes", "the chain", "U = p²B = 40, pB = 20"} <= {*texts(story, 3)}
    assert {"q = 170", "3 × U: 120", "old weights: 10", "120 + 10 + 40 = 170", "d3"} <= {*texts(story, 5)}
    assert "d3" not in texts(story, 0), "the first steps have a picture of their own"


def test_all_the_gadgets_at_once_are_shown_whole():
    story = lessons.story("theorem-1")
    step = next(i for i, frame in enumerate(story.frames) if len(frame.outlines) == 15)
    assert {"a–b", "e–f", "f"} <= {*texts(story, step)}
    assert texts(story, step).count("x") == 9


@pytest.mark.parametrize("page", lessons.PAGES)
def test_no_text_leaves_the_sheet(page):
    story = lessons.story(page)
    page = Composition(story, range(len(story.frames)))
    for step in range(0, len(story.frames), 3):
        for text in (mark for mark in page.figure(step).marks if isinstance(mark, Text)):
            width = text_width(text.text, text.size, text.bold)
            left = text.x - width * {"start": 0, "middle": 0.5, "end": 1}[text.anchor]
            assert 0 <= left <= page.width - width and 0 < text.y < page.height, text


def test_a_gif_goes_from_picture_to_picture():
    story = lessons.story("weak-condensing")
    assert Image.open(io.BytesIO(gif(story))).n_frames >= len(story.frames)
    story = lessons.story("lemma-3")
    assert Image.open(io.BytesIO(gif(story))).n_frames == len(story.frames)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no pdflatex")
def test_tex_sets_every_sign_and_runs_none_of_a_slides_text(tmp_path):
    signs = " ".join(f"$x {sign} y$" for sign in SPELLINGS if not sign.isascii())
    text = signs + "\n" + r"\input{a} 100% & $\text{#_~é} \sqrt{ж'} ~ @ x_i^2 x'^2 {a^b}^c ,_1$ ${}$"
    text += r" $\sqrt[3]{n} \log n \mathbb{R} \mathcal{O} \mathbf{xy} \binom{n}{k} \overline{ab} \hat x x''$"
    text += r" $\begin{cases} a & b \\ c & d \end{cases}$"
    text += r" $\max_{v} \sum\limits_i^n \overset{?}{=} \text{\input a}$"
    source = tikz(slide("All signs", text.replace("\n", " ")), 0)
    assert r"\input" not in source.replace(r"\textbackslash{}input", "")
    assert r"\sqrt[{3}]{n}\,\mathrm{log}\,n\mathbb{R}" in source
    assert r"\frac{k+1}{k}" in tikz(lessons.story("theorem-5"), 9)
    (tmp_path / "slide.tex").write_text(source, "ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "slide.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout[-600:]
