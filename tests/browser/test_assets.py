"""The bundler joins what it can, and refuses the rest."""

import pytest

import ssgviz
from benchmarks._instances import sparse_dag
from ssgviz.browser import assets
from ssgviz.export import animation


@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        ('import { x as z } from "./other.js";', "x as z"),
        ('import * as all from "./other.js";', "import \\* as"),
        ('import other from "./other.js";', "import other"),
        ('import "./other.js";', "cannot be joined"),
        ('import { x } from "library";', "library"),
        ('const later = import("./other.js");', "later"),
        ("const y = 1;\nexport { y };", "export { y }"),
        ("export let y = 1;", "export let"),
        ("export const { a, b } = {};", "a, b"),
        ('import { y } from "./other.js";', "imports y, which other.js does not export"),
        ('import { x } from "./entry.js";', "import each other"),
    ],
)
def test_syntax_that_cannot_be_joined_is_refused(source, complaint, tmp_path, monkeypatch):
    (tmp_path / "other.js").write_text("export const x = 1;\n")
    (tmp_path / "entry.js").write_text(source + "\nexport default function start() {}\n")
    monkeypatch.setattr(assets, "_WEB", tmp_path)
    with pytest.raises(SyntaxError, match=complaint):
        assets.bundle("entry.js")


def test_a_page_without_charts_is_under_a_megabyte():
    story = ssgviz.animate(sparse_dag(30), k=2)._story
    assert len(animation.export(story, ".html", charts=False)) < 1_000_000


def test_no_string_spans_lines_where_it_would_lose_its_indent():
    lines = [
        line.strip() for path in assets._WEB.rglob("*.js") for line in path.read_text("utf-8").split("\n")
    ]
    assert [line for line in lines if line.count("`") % 2 and not line.startswith(("/", "*"))] == []
