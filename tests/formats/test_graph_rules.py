"""The graph formats' own rules, and what is said of all that is not used."""

import shutil
import subprocess
from dataclasses import replace
from decimal import Decimal
from xml.etree import ElementTree

import pytest

from ssgviz import InputError, Instance, Node
from ssgviz.formats import parse, write
from tests.formats.samples import contents, load
from tests.formats.test_writers import AMOUNTS, PIECES, awkward

needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")


def arcs(instance):
    return " ".join(map(">".join, instance.arcs))


def graphml(body, keys=""):
    return f'<graphml>{keys}<graph><node id="a"/><node id="b"/><node id="c"/>{body}</graph></graphml>'


def gml(*edges):
    listed = " ".join(map("edge [ {} ]".format, edges))
    return f"graph [ directed 1 node [ id 1 ] node [ id 2 ] node [ id 3 ] {listed} ]"


def gexf(body):
    nodes = '<nodes><node id="a"/><node id="b"/><node id="c"/></nodes>'
    return f'<gexf><graph defaultedgetype="directed">{nodes}<edges>{body}</edges></graph></gexf>'


@pytest.mark.parametrize(
    ("source", "target", "expected", "notice"),
    [
        ("none", "standard", "a>b", ""),
        ("delta", "none", "b>a", "backward"),
        ("standard", "standard", "a>b b>a", "both ends"),
        ("none", "none", "a>b", ""),
        ("diamond", "standard", "a>b", ""),
    ],
)
def test_an_edge_of_yeds_goes_where_it_points(source, target, expected, notice):
    drawn = f'<data key="e"><y:Arrows source="{source}" target="{target}"/></data>'
    as_graphml = graphml(
        f'<edge source="a" target="b">{drawn}</edge>', '<key id="e" yfiles.type="edgegraphics"/>'
    )
    as_gml = gml(f'source 1 target 2 graphics [ sourceArrow "{source}" targetArrow "{target}" ]')
    for text in (as_graphml, as_gml):
        instance = load(text, weight=1)
        assert arcs(instance).translate(str.maketrans("12", "ab")) == expected
        assert [notice in found for found in instance.notices] == [True] * bool(notice)


# In each, the second of two arcs is set apart.
KINDS = [
    ("digraph { a -> b; b -> c [color=springgreen]; }", "springgreen"),
    ("digraph { edge [color=blue]; a -> b; { edge [style=dashed] b -> c } }", "dashed"),
    ('digraph { subgraph s { edge [label="test only"] } a -> b; subgraph s { b -> c } }', "test only"),
    ('digraph { a -> b [style=solid]; b -> {c} [style="invis,bold"] }', "invis,bold"),
    (
        graphml(
            '<edge source="a" target="b"/><edge source="b" target="c"><data key="type">soft</data></edge>'
        ),
        "soft",
    ),
    (
        graphml(
            '<edge source="a" target="b"><y:LineStyle color="#000000" type="line"/></edge>'
            '<edge source="b" target="c"><data key="e"><y:LineStyle color="#FF0000" type="line"/>'
            "<y:EdgeLabel>if<y:LabelModel/></y:EdgeLabel></data></edge>"
        ),
        "if, #FF0000",
    ),
    (gml("source 1 target 2", 'source 2 target 3 label "soft"'), "soft"),
    (gexf('<edge source="a" target="b"/><edge source="b" target="c" kind="soft"/>'), "soft"),
    ('{"nodes": [1, 2, 3], "links": [[1, 2], {"source": 2, "target": 3, "type": "dev"}]}', "dev"),
    ('*Vertices 3\n*Arcs\n1 2\n*Arcs :2 "dislikes"\n2 3', "dislikes"),
    ("*Vertices 3\n*Arcs\n1 2 1\n2 3 1 c Red", "Red"),
    ("graph TD\na --> b -.-> c", "dotted"),
]


@pytest.mark.parametrize(("text", "kind"), KINDS)
def test_arcs_that_differ_are_kinds_that_can_be_left_out(text, kind):
    draft = parse(text.encode(), "file")
    assert draft.arc_kinds == {"plain": 1, kind: 1}
    assert any(f"'{kind}' (1)" in notice for notice in draft.instance(1, without_arcs="none").notices)
    assert draft.instance(1, without_arcs=[kind]).arcs == tuple(draft.arcs[:1])


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("digraph { a [style=invis]; a -> b }", "Some nodes are invisible"),
        ("digraph { a -> b [label=7] }", "numbers on the arcs ('label')"),
        (
            "digraph {" + "".join(f"a -> {n} [label=x{n}];" for n in range(20)) + "}",
            "differ in label, in 20 ways",
        ),
        (gml("source 1 target 2 value 3"), "numbers on the arcs ('value')"),
        (gml() + " node [ id 4 ]", "Left out 1 node in line 1"),
        (gexf('<edge source="a" target="b" end="2001"/>'), "only for a time"),
        (gexf("").replace('id="c"', 'id="c" pid="a"'), "1 link to a parent"),
        (graphml("<locator/>"), "1 graph in another file"),
        ('{"nodes": ["a", "b"], "edges": [], "wires": [["a", "b"]]}', "1 entry under 'wires'"),
        ("p sp 2 1\na 1 2 9", "numbers on the arcs ('length')"),
        ("p edge 1 0\nx MINLENGTH 2", "1 parameter in line 2"),
    ],
)
def test_what_is_not_used_is_named(text, notice):
    (found,) = load(text, weight=1).notices
    assert notice in found


@pytest.mark.parametrize(
    "text",
    [
        "strict graph { 1 -- 2; 2 -- {3 1}; 3 -- 2 }",
        "p edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2",
        '{"directed": false, "nodes": [{"id": 1}, {"id": 2}, {"id": 3}], '
        '"adjacency": [[{"id": 2}], [{"id": 1}, {"id": 3}], [{"id": 2}]]}',
    ],
)
def test_an_undirected_edge_written_both_ways_is_one_arc(text):
    instance = load(text, weight=1)
    assert arcs(instance) == "1>2 2>3"
    assert "2 edges written a second time" in instance.notices[0]


def test_only_strict_undirected_dot_merges_the_two_ways():
    for text in ("graph { a -- b -- a }", "strict digraph { a -> b -> a }"):
        assert arcs(load(text, weight=1)) == "a>b b>a"


def test_the_data_of_a_nested_graph_is_neither_its_nodes_nor_the_files():
    nested = '<graph><data key="weight">99</data><data key="budget">1</data></graph>'
    instance = load(
        f'<graphml><graph><node id="a"><data key="weight">1</data>{nested}</node></graph></graphml>'
    )
    assert (instance.total, instance.budget) == (1, None)
    assert "'weight' of a nested graph" in instance.notices[0]


def test_hexadecimal_floats():
    numbers = [3.0, 0.1, 1.125, 1e22, 0.0]
    nodes = "".join(f'{n} [weight="{x.hex()}", x="{x.hex()}"];' for n, x in enumerate(numbers))
    read_back = load(f"digraph {{ {nodes} }}").nodes
    assert [node.weight for node in read_back] == [3, Decimal("0.1"), Decimal("1.125"), 10**22, 0]
    assert [node.x for node in read_back] == numbers


def test_two_mode_pajek():
    assert arcs(load("*Vertices 5 2\n*Matrix\n1 0 1\n0 1 0", weight=1)) == "1>3 1>5 2>4"
    assert arcs(load("*Vertices 3 1\n*Matrix\n0 1 1\n0 0 0\n0 0 0", weight=1)) == "1>2 1>3"
    with pytest.raises(InputError, match="cut off in its row 2 of 2"):
        load("*Vertices 5 2\n*Matrix\n1 0 1\n0", weight=1)


def test_dimacs_weights_and_positions():
    instance = load("p edge 3 1\nn 2 5\nd 2 L2\nv 1.5 2\nv 3 4\nv 0 0\nx MAXLENGTH 9\ne 1 2")
    assert [(node.weight, node.x, node.y) for node in instance.nodes] == [(1, 1.5, 2), (5, 3, 4), (1, 0, 0)]
    assert contents(load("p edge 2 0\nv 1 7\nv 2 8"))[0] == {"1": 7, "2": 8}


def test_gml_ids_are_numbers_unless_quoted():
    assert arcs(load(gml("source 01 target +2", "source 3.0 target 001"), weight=1)) == "1>2 3>1"
    assert len(load('graph [ node [ id "01" ] node [ id 01 ] ]', weight=1).nodes) == 2


@pytest.mark.parametrize(
    "times",
    [
        ('start="10"', 'start="9" end="10"'),
        ('start="5" end="10"', 'end="5"'),
        ('timestamp="2021-01-02"', 'timestamp="2020-12-31"'),
        ('start="2021-01-01T00:30:00Z"', 'start="2021-01-01T01:00:00+02:00"'),
    ],
)
def test_gexf_takes_the_last_value_by_time(times):
    values = [
        f'<attvalue for="weight" value="{value}" {time}/>' for value, time in zip((7, 1), times, strict=True)
    ]
    for order in (values, values[::-1]):
        node = f'<node id="a"><attvalues>{"".join(order)}</attvalues></node>'
        assert load(f"<gexf><graph><nodes>{node}</nodes></graph></gexf>").total == 7


def test_backslash_g_is_the_name_of_the_graph():
    instance = load(r'digraph build { label="The \G"; a [label="\N of \G"] }', weight=1)
    assert (instance.title, instance.nodes[0].label) == ("The build", "a of build")


@needs_graphviz
def test_graphviz_draws_the_names_that_we_write():
    instance = Instance((Node("&copy;", 1), Node("b", 1, "R&amp;D & co")))
    drawn = ElementTree.fromstring(subprocess.check_output(["dot", "-Tsvg"], input=write(instance, ".dot")))
    assert [text.text for text in drawn.findall(".//{*}text")] == ["&copy;", "R&amp;D & co"]


def test_dot_from_before_entities_were_escaped_reads_as_it_did():
    assert load('digraph { escaped="ssgviz"; "a" [weight="1", label="&amp;"]; }').nodes[0].label == "&amp;"


@pytest.mark.parametrize("extension", [".graphml", ".dot", ".txt"])
def test_values_and_columns_read_back(extension):
    names = [
        "Team",
        "name",
        "color",
        "shape",
        "pos",
        "r",
        "column:x",
        "a b",
        "&amp;",
        "\\n\0",
        '"',
        "_x0041_",
    ]
    for seed in range(120):
        plain = awkward(seed)
        nodes = [
            replace(
                node,
                value=AMOUNTS[(seed + place) % len(AMOUNTS)] if seed % 2 else None,
                columns={
                    name: PIECES[(seed * 7 + len(name)) % len(PIECES)]
                    for name in names[seed % 12 :: place + 2]
                },
            )
            for place, node in enumerate(plain.nodes)
        ]
        instance = replace(plain, nodes=tuple(nodes))
        draft = parse(write(instance, extension), "file")
        back = draft.instance()
        assert back == instance, seed
        assert [node.columns for node in back.nodes] == [node.columns for node in nodes], seed


def test_looks_are_no_columns():
    (node,) = load("digraph { a [weight=1, shape=box, color=red, team=core] }").nodes
    assert node.columns == {"team": "core"}


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        (
            "package-lock.json",
            '{"name": "a", "version": "1", "lockfileVersion": 3, "packages": {}}',
            "npm's lock",
        ),
        (
            "yarn.lock",
            '# THIS IS AN AUTOGENERATED FILE.\n# yarn lockfile v1\n\na@1:\n  version "1"',
            "Yarn's",
        ),
        ("pnpm-lock.yaml", "lockfileVersion: '9.0'\n\nimporters:\n", "pnpm's"),
        ("Cargo.lock", 'version = 4\n\n[[package]]\nname = "a"', "Cargo's lock file.*cargo depgraph"),
        ("x", '[[package]]\nname = "a"', "a lock file"),
        (
            "x",
            'version = 1\nrequires-python = ">=3.11"\n\n[[package]]',
            "uv's lock file.*pipdeptree --mermaid",
        ),
        (
            "x.json",
            '{"packages": [{"name": "a", "license_file": null}], "resolve": {"nodes": []}}',
            "cargo metadata",
        ),
        ("x.json", '[{"package": {"package_name": "a", "installed_version": "1"}}]', "pipdeptree --json"),
        ("x.txt", "flask==2.0\n└── click [required: >=8, installed: 8.1]", "output of `pipdeptree`"),
        ("requirements.txt", "flask==2.0\nclick>=8", "Python requirements"),
        ("go.mod", "module example.com/a\n\ngo 1.22", "go mod graph"),
        (
            "pom.xml",
            '<?xml version="1.0"?><project xmlns="http://maven.apache.org/POM/4.0.0"/>',
            "outputType=dot",
        ),
        ("Makefile", "all: a b\n\tcc a b", "Makefile"),
        ("x.mmd", "sequenceDiagram\n a->>b: hi", "other than a flowchart"),
        ("x.xml", '<mxfile host="app"/>', "draw.io"),
    ],
)
def test_a_file_that_is_known_and_not_read_is_called_by_its_name(name, text, message):
    with pytest.raises(InputError, match=f"this is .*{message}"):
        load(text, name, weight=1)
