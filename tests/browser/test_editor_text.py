"""The editor's reading and rewriting of its text, beside formats/text.py."""

import json
import random
from itertools import pairwise
from pathlib import Path

import pytest

from ssgviz import InputError
from ssgviz.browser import assets
from ssgviz.formats.draft import Draft
from ssgviz.formats.graphs import text as text_format
from ssgviz.model.amounts import plain
from ssgviz.session import drawing


@pytest.fixture
def scripts(tab):
    """A page that can import browser/. The test answers its requests itself."""
    static, site = Path(assets.__file__).parent, "http://127.0.0.1/"
    tab.page.route("**/*", lambda route: route.fulfill(body="", content_type="text/html"))
    tab.page.route(
        "**/*.js",
        lambda route: route.fulfill(
            path=static / route.request.url.removeprefix(site), content_type="text/javascript"
        ),
    )
    tab.page.goto(site)
    return tab.page


def python_reading(line):
    """What formats/text.py makes of one line: its node, its arcs, "budget", or None if it is refused."""
    draft = Draft()
    try:
        text_format.parse(f"first: 1\n{line}", draft)
        if draft.arcs:
            return None if any("" in arc for arc in draft.arcs) else [list(arc) for arc in draft.arcs]
        instance = draft.instance()
    except InputError:
        return None
    if draft.budget is not None:
        return "budget"
    return [
        [node.id, plain(node.weight), node.name, node.x, None if node.value is None else plain(node.value)]
        for node in instance.nodes[1:]
    ]


def test_both_parsers_read_each_line_alike(scripts):
    rng = random.Random(4)
    names = ["a", "b c", "-", "a-", ">", "é", "budget"]
    names += ['"q"', '"a: #->"', r'"\n\u00e9"', r'"\x"', '""', '"', "\ufeff"]
    numbers = ["2", "0", "-0", "-1", "+1.50", ".5", "5.", "3E2"]
    numbers += ["12e-5", "1e999", "1e1000", "1e-1001", "0e5000", "", "x"]
    numbers += ["9007199254740993", "0.0010e2", "100e-2", "007"]
    spaces = ["", "", " ", "\t", "\x1c", "\x85", "\xa0", "\u2028"]
    ends = ["", "", "", "# c -> d: 1", '#@ {"x": 3, "y": 4}', "#@ {", "=", ":", "->", '"label"', '"l" x']
    shapes = [
        (names, [":"], numbers, ends),
        (names, [":"], numbers, names, ends),
        (names, [":"], numbers, ["value", ", Value", "values"], numbers, ends),
        (names, ["->"], names, ends),
        (names, ["->", "-->", "- >"], names, ["->"], names, ends),
        (["budget", "BUDGET", "budgets"], ["="], numbers, ["", "%"], ends),
        (ends, names),
    ]
    lines = [
        "".join(rng.choice(spaces) + rng.choice(part) for part in rng.choice(shapes)) for _ in range(7000)
    ]

    readings = scripts.evaluate(
        """async (lines) => {
          const { readLine, readAmount, writeLine } = await import("/editor/grammar.js");
          return JSON.stringify(lines.map(readLine).map(({ parsed: says, parseError: flaw }) =>
            [flaw, says, ...[says?.weight, says?.value].map((text) => text && readAmount(text).plain),
             says && writeLine(says)]));
        }""",
        lines,
    )
    read = 0
    for line, (flaw, says, weight, value, written) in zip(lines, json.loads(readings), strict=True):
        if not says:
            ours = None if flaw else []
        elif says["kind"] == "node":
            ours = [[says["id"], weight, says["label"] or says["id"], says["at"] and says["at"]["x"], value]]
        else:
            ours = "budget" if says["kind"] == "budget" else [list(arc) for arc in pairwise(says["names"])]
        # A file may have spaces within a number, or a % after a weight; the editor asks for plain numbers.
        if ours is not None or "not a number" not in flaw:
            assert ours == python_reading(line), line
        if says and not says.get("at"):
            assert ours == python_reading(written), written
            read += 1
    assert read > 1000


def test_after_any_edits_a_text_with_no_marks_is_the_graph(scripts):
    rng = random.Random(9)
    runs = [[[rng.randrange(1000) for _ in range(3)] for _ in range(25)] for _ in range(300)]
    states = scripts.evaluate(
        """async (runs) => {
          const { drawingOf, pack, textOf, toGraph, unpack } = await import("/editor/drawing.js");
          const edits = await import("/editor/edits.js");
          const pick = (all, roll) => [...all][roll % [...all].length];
          const start = "a: 1\\nb: 2 # two\\nc: 3\\na -> b -> c\\nc -> a\\n";
          return JSON.stringify(runs.flatMap((run) => {
            let now = edits.retyped(drawingOf([], new Map()), start);
            return run.flatMap(([kind, first, second]) => {
              const [text, at] = [textOf(now), first % (textOf(now).length + 1)];
              const [u, v] = [first, second].map((roll) => pick(now.nodes.keys(), roll));
              const arcs = new Set([pick(now.arcs.keys(), first)]);
              const typed = pick(["a", "\\n", " -> ", ": 1", "#", "x"], second);
              now = unpack(pack(pick([
                () => edits.retyped(now, text.slice(0, at) + typed + text.slice(at)),
                () => edits.retyped(now, text.slice(0, at) + text.slice(at + 1)),
                () => edits.withNodes(now, [edits.unusedName(now)]),
                () => (u === v ? now : edits.withArc(now, u, v)),
                () => (u ? edits.renamed(now, u, `${edits.unusedName(now)} "->#${first}`) : now),
                () => edits.without(now, new Set(second % 3 ? [] : [u]), arcs),
                () => edits.reversed(now, arcs),
                () => edits.withWeights(now, new Set([u, v]), (weight) => edits.stepped(weight, 1n)),
                () => edits.withValues(now, new Set([u]), second % 3 ? `${second}` : undefined),
              ], kind)()));
              return now.lines.some(({ fault }) => fault) ? [] : [[textOf(now), toGraph(now, false)]];
            });
          }));
        }""",
        runs,
    )
    assert len(json.loads(states)) > 1000
    for text, graph in json.loads(states):
        draft = Draft()
        text_format.parse(text, draft)
        assert draft.instance().with_budget(None) == drawing.from_graph(graph), text


def test_a_half_typed_arc_outlives_a_rename(scripts):
    text, graph = scripts.evaluate(
        """async () => {
          const { drawingOf, textOf, toGraph } = await import("/editor/drawing.js");
          const { renamed, retyped } = await import("/editor/edits.js");
          const whole = retyped(drawingOf([], new Map()), "a: 1\\nb: 2\\na -> b");
          const after = renamed(retyped(whole, "a: 1\\nb: 2\\na -> bu"), "a", "z");
          return [textOf(after), toGraph(after)];
        }"""
    )
    assert (text, graph["arcs"]) == ("z: 1\nb: 2\nz -> bu", [["z", "b"]])
