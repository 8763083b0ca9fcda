import io
import random
import re
import tracemalloc
import zipfile
import zlib

import pytest

from ssgviz import InputError
from ssgviz.formats import WRITABLE, parse, read, write
from ssgviz.formats.parsing.limits import MAX_ARCS, MAX_BYTES, MAX_LINE, MAX_NODES, MAX_UNPACKED
from tests.formats.samples import HANDWRITTEN, NAMED, NUMBERED, load

SAMPLES = NAMED | NUMBERED | HANDWRITTEN


def refusal(text, name):
    with pytest.raises(InputError) as caught:
        load(text, name)
    message = str(caught.value)
    assert message.startswith(f"{name}: ")
    assert "\n" not in message
    return message


@pytest.mark.parametrize("name", NAMED)
@pytest.mark.parametrize(
    ("weight", "cause"), [("-2", "negative"), ("1e999999999", "limit"), ("NaN", "not a number")]
)
def test_a_bad_weight_names_its_node_and_place(name, weight, cause):
    message = refusal(NAMED[name].replace("9007199254740993", weight), name)
    assert re.search(rf"(line|node) \d+: the weight of node '007' .*{cause}", message)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("a.json", ', "weight": 3', "", "node 1: the weight of node 'café' is missing"),
        ("a.json", '["007", "b c"]', '["007", "z"]', "arc 2: the arc '007' → 'z' names 'z'"),
        ("a.json", '"id": "007"', '"id": "café"', "node 3: the id 'café' is repeated from node 1"),
        ("a.json", '"version": 1', '"version": 3', "upgrade"),
        ("a.json", '"budget": 4', '"budget": 0', "the budget is 0"),
        ("d3.json", '"source": 2', '"source": -1', "arc 2: .* count from 0 to 2"),
        ("a.graphml", 'source="007"', 'source="z"', "line 7: .* 'z', which is no node"),
        ("a.graphml", 'id="007"', 'id="b c"', "line 6: the id 'b c' is repeated from line 5"),
        ("a.graphml", "</graph>", "</graph><graph/>", "second graph"),
        ("a.gexf", 'source="007"', 'source="z"', "line 6: .* 'z', which is no node"),
        ("a.gml", "source 2", "source 9", "line 5: .* '9', which is no node"),
        ("a.dot", "café;", "2nd;", "line 2: .* must be in quotes"),
        ("a.dot", "café;", "step-1;", "line 2: .* must be in quotes"),
        ("a.dot", "->", "--", "line 5: expected '->'"),
        ("a.txt", "007 ->", "z ->", "line 6: .* 'z', which is no node"),
        ("a.txt", "café->b c", "café->", "line 5: expected"),
        ("a.txt", "40%", "-1", "line 7: the budget is -1"),
        ("a.csv", "3,b c", "3,b c; z", "line 2: .* 'z', which is no node"),
        ("a.txt", "café->", "cafe\u0301->", "line 5: .* no node .'café' is, but differs"),
        ("a.dot", "both\n}", "\n} digraph {}", "line 6: a second graph"),
        ("a.csv", "1.5,", "1,5,x", "line 3: there are more cells"),
        ("a.csv", '"007"', '"007', "line 4: a quote never closes"),
        ("a.csv", "3,b c\nb c,1.5", "3 h,b c\nb c,2 days", "line 3: .* use one unit"),
        ("a.csv", "Task,Weight,Depends on\n", "", "no header"),
        ("a.sm", "1 1 2 2 3", "1 1 2 2", "line 4: the job should have 2 successors"),
        ("a.sm", "2 1 0", "2 3 0", "line 5: the job has several modes"),
        ("a.rcp", "\n 3", "\n 4", "line 4: .* '4', which is no node"),
        ("a.clq", "edge 3 2", "edge 3 3", "promises 3 edges"),
    ],
)
def test_a_fault_is_named(name, old, new, message):
    assert old in SAMPLES[name]
    assert re.search(message, refusal(SAMPLES[name].replace(old, new), name))


@pytest.mark.parametrize(
    "name", ["a.json", "a.cyjs", "a.graphml", "a.gexf", "a.dot", "a.gml", "a.rcp", "a.net"]
)
def test_a_file_cut_anywhere_is_refused(name):
    text = SAMPLES[name]
    # Pajek does not say how many arcs follow, so only a cut within its matrix shows.
    for length in range(text.index("*Matrix") + 2 if name == "a.net" else 0, len(text)):
        refusal(text[:length], name)


def test_paths_that_are_no_file(tmp_path):
    with pytest.raises(InputError, match="folder"):
        read(tmp_path)
    with pytest.raises(InputError, match=r"gone\.csv: there is no such file"):
        read(tmp_path / "gone.csv")
    with (tmp_path / "big.csv").open("wb") as big:
        big.truncate(MAX_BYTES + 1)
    with pytest.raises(InputError, match="100 MB"):
        read(tmp_path / "big.csv")


def zipped(content):
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("[Content_Types].xml", content)
    return out.getvalue()


def many(pattern, count=1002):
    return "".join(map(pattern.format, range(count)))


PAST_A_LIMIT = {
    "nested.json": (lambda: "[" * 100_000, "about 1,000 levels of nesting"),
    "nested.graphml": (lambda: "<graphml>" + "<a>" * 200, "nesting"),
    "nested.dot": (lambda: "digraph " + "{" * 200, "nesting"),
    "nested.gml": (lambda: "graph [ " * 200, "nesting"),
    "digits.json": (lambda: '{"nodes": [\n' + "9" * 5000 + "]}", "line 2: .* digits"),
    "entities.gexf": (lambda: '<!DOCTYPE g [<!ENTITY a "b">]><gexf>&a;</gexf>', "entities"),
    "entities.xlsx": (lambda: zipped('<!DOCTYPE g [<!ENTITY a "b">]>'.encode("utf-16")), "entities"),
    "inflates.xlsx": (lambda: zipped(bytes(MAX_UNPACKED + 1)), "unpacked"),
    "merged.xlsx": (lambda: zipped('<mergeCell ref="A1:XFD1048576"/>'), "600,000 merged cells"),
    "columns.csv": (lambda: "id,weight" + many(",c{}", 999) + "\na" + ",1" * 1000, "1,000 columns"),
    "line.net": (lambda: "*Vertices 1\n*Arcslist\n" + "1 " * (MAX_LINE // 2) + "1", "characters in a line"),
    "cell.csv": (
        lambda: 'id,needs\na,"' + ("b" * 999 + "\n") * (MAX_LINE // 999) + '"',
        "line 2: .* in a cell",
    ),
    # These are cut off, so the limit is met before the end.
    "attributes.dot": (lambda: "digraph { a [" + many("k{}=1 "), "1,000 attributes"),
    "attributes.gml": (lambda: "graph [ node [ " + many("k{} 1 "), "1,000 attributes"),
    "attributes.graphml": (
        lambda: '<graphml><graph><node id="a">' + many('<data key="{}">1</data>'),
        "1,000 attributes",
    ),
    "attributes.gexf": (
        lambda: '<gexf><node id="a"><attvalues>' + many('<attvalue for="{}"/>'),
        "1,000 attributes",
    ),
    "arcs.rcp": (lambda: f"1 0\n1 {MAX_ARCS + 1}", "1,000,000 arcs"),
    "cut.xlsx": (lambda: zipped("text")[:50], "cut off"),
    "nodes.net": (lambda: f"*Vertices {MAX_NODES + 1}", "200,000 nodes"),
    "nodes.clq": (lambda: f"p edge {MAX_NODES + 1} 0", "200,000 nodes"),
    "nodes.csv": (lambda: "id,weight\n" + "a,1\n" * (MAX_NODES + 1000), "200,000 nodes"),
    "arcs.csv": (lambda: "from,to\n" + "a,b\n" * (MAX_ARCS + 9), "1,000,000 arcs"),
    "arcs.dot": (
        lambda: "digraph { {X} -> {X} }".replace("X", " ".join(map(str, range(1001)))),
        "1,000,000 arcs",
    ),
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_limits(name):
    make, message = PAST_A_LIMIT[name]
    assert re.search(message, refusal(make(), name))


def test_a_part_that_lies_about_its_size_is_not_inflated():
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("[Content_Types].xml", bytes(20_000_000))
        (part,) = archive.infolist()
        part.file_size, part.CRC = 9, zlib.crc32(bytes(9))
    refusal(zipped(""), "a.xlsx")  # so that loading openpyxl is not measured
    tracemalloc.start()
    try:
        refusal(out.getvalue(), "a.xlsx")
        assert tracemalloc.get_traced_memory()[1] < 5_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("extension", WRITABLE)
def test_a_long_path_meets_no_recursion_limit(extension):
    path = load(" -> ".join(map(str, range(3000))), "path.txt", weight=1)
    assert len(load(write(path, extension)).arcs) == 2999


JUNK = [
    *"\"'\\[]{}<>,;:=#*%&-+.\n\t 019\0²٣é",
    *[
        "->",
        "null",
        "true",
        "[]",
        "{}",
        '""',
        "1e99999999999999999999",
        "9" * 5000,
        "&#" + "9" * 30 + ";",
        "\\u",
    ],
    *[
        "<graph>",
        "</graph>",
        "<node>",
        "<data>",
        "<default/>",
        "subgraph",
        "*Edges",
        "*Matrix",
        "*Vertices 2",
    ],
]


def mutate(text, rng):
    tokens = re.findall(r'<[^<>]*>|"[^"]*"|\w+|\W' if rng.random() < 0.5 else r"\w+|\W", text)
    for _ in range(rng.randint(1, 3)):
        place = rng.randrange(len(tokens))
        tokens[place : place + rng.randrange(3)] = [rng.choice([rng.choice(JUNK), rng.choice(tokens), ""])]
    return "".join(tokens)


@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_files_raise_nothing_but_input_error(name):
    rng = random.Random(name)
    refused = 0
    for _ in range(120):
        try:
            draft = parse(mutate(SAMPLES[name], rng).encode(), name)
            draft.instance(rng.choice([None, 1, *draft.weight_names]), undirected="both")
        except InputError as error:
            assert "\n" not in str(error)
            refused += 1
    assert 0 < refused < 120
