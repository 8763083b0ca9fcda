import io
import json
import random
import shutil
import subprocess
import sys
from contextlib import nullcontext
from decimal import Decimal
from pathlib import Path

import networkx
import pytest

from ssgviz import InputError
from ssgviz.formats import parse, read
from tests.formats.samples import ARCS, NAMED, NUMBERED, WEIGHTS, contents, load

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
SAVED = {
    "as it is": lambda text: text.encode(),
    "byte order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "blank lines and spaces": lambda text: ("\n\n" + text.replace("\n", "  \n\n")).encode(),
    "Markdown fence": lambda text: f"```text\n{text}\n```\n".encode(),
}


@pytest.mark.parametrize("name", NAMED | NUMBERED)
def test_every_format_however_it_is_saved_or_named(name):
    expected = (WEIGHTS, ARCS) if name in NAMED else ({"1": 0, "2": 4, "3": 5}, [("2", "1"), ("3", "1")])
    for how, save in SAVED.items():
        for called in (name, name.upper(), "file", "wrong.dot", "wrong.xlsx", "wrong.txt"):
            assert contents(load(save((NAMED | NUMBERED)[name]), called)) == expected, (how, called)


def test_what_networkx_writes():
    graph = networkx.gnp_random_graph(12, 0.3, seed=1, directed=True)
    graph = networkx.relabel_nodes(graph, {v: f"é <{v}> & co" for v in graph})
    weights = {node: str(place * 3) for place, node in enumerate(graph)}  # its Pajek writer keeps only text
    networkx.set_node_attributes(graph, weights, "weight")
    networkx.set_edge_attributes(graph, 99, "weight")
    files = [json.dumps(form(graph)) for form in (networkx.adjacency_data, networkx.cytoscape_data)]
    files += [json.dumps(networkx.node_link_data(graph, edges=key)) for key in ("edges", "links")]
    for write in (networkx.write_graphml, networkx.write_gexf, networkx.write_gml, networkx.write_pajek):
        write(graph, out := io.BytesIO())
        files.append(out.getvalue())
    for file in files:
        assert contents(load(file)) == ({node: int(w) for node, w in weights.items()}, list(graph.edges))


def random_dot(rng, depth=0):
    def end():
        if depth < 3 and rng.random() < 0.25:
            return rng.choice(["", "subgraph ", "subgraph s ", "subgraph t "]) + random_dot(rng, depth + 1)
        return rng.choice(
            ["a", "b", '"a"', "c:n", '"x:y"', '"q\\"r"', "-1.5", "é", '"node"', "d, e", "f", "g"]
        )

    def statement():
        weight = f"[weight={rng.randrange(99)}]"
        arcs = " -> ".join(end() for _ in range(rng.randint(2, 3)))
        return rng.choice(
            [f"node {weight}", f"edge {weight}", f"{end()} {weight}", end(), f"{arcs} {weight}"]
        )

    return "{ " + rng.choice(["; ", "\n"]).join(statement() for _ in range(rng.randint(1, 4))) + " }"


@pytest.mark.skipif(not shutil.which("gvpr"), reason="Graphviz is not installed")
def test_dot_means_what_it_does_to_graphviz():
    rng = random.Random(0)
    texts = [f"digraph {{ node [weight=1]; {random_dot(rng)[1:]}" for _ in range(150)]
    program = r'BEG_G{print("=")} N{print($.name, "|", $.weight)} E{print($.tail.name, ">", $.head.name)}'
    output = subprocess.run(
        ["gvpr", program], input="\n".join(texts), capture_output=True, encoding="utf-8", check=True
    )
    for text, answer in zip(texts, output.stdout.split("=\n")[1:], strict=True):
        draft = parse(text.encode(), "a.dot")
        lines = answer.splitlines()
        assert [f"{n.id}|{n.weight}" for n in draft.instance().nodes] == [
            line for line in lines if "|" in line
        ], text
        assert set(map(">".join, draft.arcs)) == {line for line in lines if ">" in line}, text


@pytest.mark.parametrize(
    ("text", "undirected"),
    [
        ("graph { a -- b }", True),
        ("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]", True),
        ("*Vertices 2\n*Edges\n1 2", True),
        ("*Vertices 2\n*Arcs\n1 2\n*Edges", False),
        ("Source,Target,Type\na,b,Undirected", True),
        ('{"directed": false, "nodes": ["a", "b"], "edges": [["a", "b"]]}', True),
        (
            '<graphml><graph edgedefault="undirected"><node id="a"/><node id="b"/>'
            '<edge source="a" target="b"/></graph></graphml>',
            True,
        ),
    ],
)
def test_undirected_edges_are_asked_about(text, undirected):
    draft = parse(text.encode(), "file")
    assert (bool(draft.edges), len(draft.arcs)) == (undirected, 1)
    assert len(draft.instance(1, undirected="both").arcs) == 1 + undirected
    with pytest.raises(InputError, match="--undirected") if undirected else nullcontext():
        draft.instance(1)


def test_y_grows_downward():
    gexf = '<gexf><graph><nodes><node id="a"><viz:position x="1" y="2"/></node></nodes></graph></gexf>'
    for text, y in (
        (gexf, -2),
        ('digraph { a [pos="1,2"] }', -2),
        ("graph [ node [ id 1 graphics [ x 1 y 2 ] ] ]", 2),
    ):
        node = load(text, weight=1).nodes[0]
        assert (node.x, node.y) == (1, y)


def test_yed_groups_are_frames():
    instance = load(
        """<graphml><key id="d" for="node" yfiles.type="nodegraphics"/><graph>
        <node id="g" yfiles.foldertype="group"><data key="d"><y:NodeLabel>Group</y:NodeLabel></data><graph>
        <node id="g::a"><data key="d"><y:Geometry x="0" y="10" width="4" height="6"/>
        <y:NodeLabel>A<y:LabelModel/>\n</y:NodeLabel></data></node></graph></node></graph></graphml>""",
        weight=1,
    )
    assert [(node.id, node.label, node.x, node.y) for node in instance.nodes] == [("g::a", "A", 2, 13)]
    assert "groups" in instance.notices[0]


def test_numbers_in_links_are_ids_if_the_nodes_have_such_ids():
    text = '{"nodes": [{"id": 1}, {"id": 0}, {"id": 2}], "links": [{"source": 0, "target": 2}]}'
    assert load(text, weight=1).arcs == (("0", "2"),)
    text = '{"nodes": [{"id": "b"}, {"id": "a"}], "links": [{"source": 0, "target": 1}]}'
    assert load(text, weight=1).arcs == (("b", "a"),)


def test_the_draft_offers_the_numeric_attributes():
    draft = parse(b"task,owner,Hours,priority,x,y,needs\na,kim,2,1,0,0,b\nb,lee,3,5,0,0,\n", "a.csv")
    assert (draft.weight_names, draft.likely_weight) == (["Hours", "priority"], "Hours")
    assert contents(draft.instance("PRIORITY", reverse=True)) == ({"a": 1, "b": 5}, [("b", "a")])
    assert contents(draft.instance()) == ({"a": 2, "b": 3}, [("a", "b")])
    assert parse(b"task,hours,cost\na,1,2\n", "a.csv").likely_weight is None


def test_a_given_budget_overrides_even_a_bad_one(tmp_path):
    (tmp_path / "a.txt").write_text("a: 3\nbudget = 0\n", encoding="utf-8")
    assert read(tmp_path / "a.txt", budget="50%").budget == Decimal("1.5")


def test_the_sample_files_agree():
    assert read(EXAMPLES / "tasks.csv") == read(EXAMPLES / "tasks.graphml", weight="hours")
    assert read(EXAMPLES / "instance.json").total == 52


def test_only_the_needed_reader_is_imported():
    code = "import sys, ssgviz.formats as f; f.read(sys.argv[1]); print(*sys.modules)"
    modules = subprocess.check_output(
        [sys.executable, "-c", code, EXAMPLES / "instance.json"], text=True
    ).split()
    assert not {
        "openpyxl",
        "networkx",
        "ssgviz.formats.graphs.graphml",
        "ssgviz.formats.tables.table",
        "ssgviz.formats.graphs.dot",
    } & set(modules)
