import csv
import io
import random
import shutil
import subprocess
from decimal import Decimal

import networkx
import pytest

from ssgviz import Instance, Node
from ssgviz.cli import main
from ssgviz.formats import WRITABLE, read, write
from ssgviz.formats.instance_file import dumps, from_document, loads, to_document
from tests.brute import make
from tests.formats.samples import load

PIECES = [
    *"ab17 \t\n\r\0\x1b\x1a\x85\u2028\xa0\ufeff\uffff\ud800é算😀\"'\\,;|:#=+-@<>&[]{}%`",
    *[
        "->",
        "--",
        "\\n",
        "\\N",
        "\\u0041",
        "_x0041_",
        "_x0041",
        "&amp;",
        "]]>",
        "//",
        "/*",
        "1.0",
        "a; b",
        "007",
    ],
    *["node", "graph", "budget", "Total", "Subtotal", "none", "id", "weight", "source", "depends on"],
]
AMOUNTS = [0, 1, 1200, 2**70, 10**999, Decimal("1.125"), Decimal("1e-30"), Decimal("0." + "3" * 40)]


def awkward(seed):
    rng = random.Random(seed)

    def text():
        return "".join(rng.choices(PIECES, k=rng.choice([1, 1, 2, 3])))

    def maybe(value):
        return rng.choice([None, value])

    ids = list(dict.fromkeys(text() for _ in range(rng.randrange(7))))
    nodes = [
        Node(node, rng.choice(AMOUNTS), maybe(text() + "L" + text()), maybe(rng.uniform(-9, 9)), maybe(-2e-7))
        for node in ids
    ]
    arcs = [(tail, head) for tail in ids for head in ids if tail != head and rng.random() < 0.3]
    return Instance(
        tuple(nodes), tuple(arcs), maybe(rng.choice(AMOUNTS[1:])), maybe(text()) or "", maybe(text()) or ""
    )


@pytest.mark.parametrize("extension", WRITABLE)
def test_reads_back_whole(extension):
    for seed in range(120):
        instance = awkward(seed)
        for name in ("a" + extension, "no-extension"):
            assert to_document(load(write(instance, extension), name)) == to_document(instance), (seed, name)


def test_documents_embed_exactly():
    for instance in map(awkward, range(100)):
        text = dumps({"scenes": [to_document(instance)]}).encode().decode()
        assert from_document(loads(text)["scenes"][0]) == instance


def test_networkx_reads_our_graphml():
    graph = networkx.read_graphml(
        io.BytesIO(write(make({"a<": 1, "b\n": 2}, [("a<", "b\n")], 2), ".graphml"))
    )
    assert (dict(graph.nodes("weight")), list(graph.edges)) == ({"a<": 1, "b\n": 2}, [("a<", "b\n")])
    assert graph.graph["budget"] == 2


@pytest.mark.skipif(not shutil.which("gvpr"), reason="Graphviz is not installed")
def test_graphviz_reads_our_dot():
    instances = [awkward(seed) for seed in range(100)]
    files = b"".join(write(instance, ".dot") for instance in instances)
    counts = subprocess.check_output(["gvpr", 'BEG_G{print(nNodes($), " ", nEdges($))}'], input=files)
    assert counts.decode().splitlines() == [f"{len(each.nodes)} {len(each.arcs)}" for each in instances]


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_our_dot_reads_back_once_graphviz_has_laid_it_out():
    instance = make({"a\\N": 1, "b": 2}, [("a\\N", "b")], 2)
    back = load(subprocess.check_output(["dot", "-Tdot"], input=write(instance, ".dot")))
    assert [(node.id, node.label, node.weight) for node in back.nodes] == [("a\\N", None, 1), ("b", None, 2)]
    assert (back.arcs, back.budget) == (instance.arcs, 2)


def cells(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def test_no_cell_is_a_formula():
    for instance in map(awkward, range(200)):
        header, *rows = cells(write(instance, ".csv"))
        texts = [cell for row in rows for name, cell in zip(header, row, strict=True) if name not in "xy"]
        assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in texts)


def test_convert(tmp_path, capsys):
    source = tmp_path / "in.txt"
    source.write_text("a: 1\nb: 2\na -> b\n", encoding="utf-8")
    assert main(["convert", str(source), str(tmp_path / "out.DOT"), "--reverse"]) == 0
    assert read(tmp_path / "out.DOT") == make({"a": 1, "b": 2}, "b>a")
    assert main(["convert", str(source), str(tmp_path / "out.png")]) == 2
    assert ".graphml" in capsys.readouterr().err
    assert not (tmp_path / "out.png").exists()
