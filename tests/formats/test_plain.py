"""Edge lists, adjacency lists, matrices and Mermaid, as people write them and as other programs do."""

import csv
import io
import re

import networkx
import openpyxl
import pytest

from ssgviz import InputError
from ssgviz.formats import parse
from ssgviz.formats.parsing.limits import MAX_ARCS, MAX_NODES
from tests.formats.samples import HANDWRITTEN, load
from tests.formats.test_readers import SAVED

LETTERS = ("a b c", "a>b a>c b>c")
NUMBERS = ("1 2 3", "1>2 1>3 2>3")
FROM_ZERO = ("0 1 2", "0>1 0>2 1>2")
EDGE_LISTS = {
    "a b\na c\nb c": LETTERS,
    "# FromNodeId ToNodeId\na\tb\na\tc  # a remark\nb\tc": LETTERS,
    "The edges:\na b\na c\nb c": LETTERS,
    "1 2\n1 3\n2 3 4": NUMBERS,
    "A title\na,b\na,c\nb,c": LETTERS,
    "a,b\na,c\nb,c": LETTERS,
    "from to\na b\na c\nb c": LETTERS,
    "source target weight\na b 1,5\na c 2\nb c 3": LETTERS,
    "a b {'weight': 3, 'by': 'x y'}\na c {}\nb c {}": LETTERS,
    "a -- b\na -- c\nb -- c": LETTERS,
    "a → b\na→c\nb → c": LETTERS,
    "3 3\na b\na c\nb c": LETTERS,
    "[('a', 'b', {'weight': 3}), ('a', 'c', {}),\n ('b', 'c', {})]": LETTERS,
    '[["a", "b"], ["a", "c"], ["b", "c"]]': LETTERS,
    "u;v\n1;2\n1;3\n2;3": NUMBERS,
    "1 2 7\n1 3 2\n2 3 5": NUMBERS,
    "3 3\n1 2\n1 3\n2 3": NUMBERS,
    "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 .5\n1 3 1\n2 3 1": NUMBERS,
    "E = {{1,2}, {1,3}, {2,3}}": NUMBERS,
    "3\n3\n0 1\n0 2\n1 2": FROM_ZERO,
    "5 2\n1 2\n2 3": ("1 2 3 4 5", "1>2 2>3"),
    "// Bazel\n//app:main //lib:a\n//lib:a //lib:b": (
        "//app:main //lib:a //lib:b",
        "//app:main>//lib:a //lib:a>//lib:b",
    ),
    "10 9\n9 2": ("2 9 10", "10>9 9>2"),
    "V = {a, b, c}\nE = {(b, a)}": ("a b c", "b>a"),
}
ADJACENCY_LISTS = {
    "a: b c\nb: c\nc:": LETTERS,
    "a: b, c\nb: c\nc: -": LETTERS,
    "a: [b, c]\nb: [c]": LETTERS,
    "a: b(3) c(2)\nb: c(1)": LETTERS,
    "a b c\nb c\nc": LETTERS,
    '{"a": ["b", "c"], "b": ["c"], "c": []}': LETTERS,
    "graph = {\n  'a': {'b': 2, 'c': 3},  # a remark\n  'b': {'c': 1},\n}": LETTERS,
    "1: 2 3\n2: 3": NUMBERS,
    "1: 2,3\n2: 3\n3:": NUMBERS,
    "1 2 3\n2 3\n3": NUMBERS,
    "0: [(1, 4), (2, 5)]\n1: [(2, 1)]": FROM_ZERO,
}
MATRICES = {
    "0 1 1\n0 0 1\n0 0 0": NUMBERS,
    "3\n0,4,2\n0,0,7\n0,0,0": NUMBERS,
    "0 3 1\ninf 0 2\ninf inf 0": NUMBERS,
    "array([[0., 1., 1.],\n  [0., 0., 1.],\n  [0., 0., 0.]])": NUMBERS,
    "\\begin{pmatrix}\n0 & 1 & 1 \\\\\n0 & 0 & 1 \\\\\n0 & 0 & 0\n\\end{pmatrix}": NUMBERS,
    "  1 2 3\n1 0 1 1\n2 0 0 1\n3 0 0 0": NUMBERS,
    ",0,1,2\n0,0,1,1\n1,0,0,1\n2,0,0,0": FROM_ZERO,
    "  a b c\na 0 1 1\nb 0 0 1\nc 0 0 0": LETTERS,
    "a b c\n0 1 1\n0 0 1\n0 0 0": LETTERS,
    "a 0 1 1\nb 0 0 1\nc 0 0 0": LETTERS,
    "sep=;\nWho needs whom;;;\n;A;B;C\na;0;1;1\nb;0;0;1\nc;0;0;0": LETTERS,
    "task;b;c;a\na;1;1;0\nb;0;1;0\nc;0;0;0": LETTERS,
    "\ta\tb\tc\na\t\tx\tx\nb\t\t\tx\nc": LETTERS,
    "| | a | b | c |\n|---|---|---|---|\n| a | 0 | 1 | 1 |\n| b | 0 | 0 | 1 |\n| c | 0 | 0 | 0 |": LETTERS,
}
FLOWCHARTS = {
    "graph TD;\n  a-->b;\n  a-->c;\n  b-->c;": LETTERS,
    "flowchart LR; a --> b & c; b ==> c": LETTERS,
    "---\ntitle: T\n---\n%% a remark\nflowchart\n  a -- x --> b\n  a -.->|y| c\n  b -. z .-> c": LETTERS,
    "# Notes\n\nSee:\n\n```mermaid\ngraph BT\na-->b\na-->c\nb-->c\n```\n\nd --> e": LETTERS,
    "graph RL\nmy-lib <--> x.y\nx.y ~~~ z": ("my-lib x.y z", "my-lib>x.y x.y>my-lib"),
}
KINDS = {
    "edge list": EDGE_LISTS,
    "adjacency list": ADJACENCY_LISTS,
    "adjacency matrix": MATRICES,
    "Mermaid": FLOWCHARTS,
}


def shape(instance):
    return " ".join(node.id for node in instance.nodes), " ".join(map(">".join, instance.arcs))


@pytest.mark.parametrize(("kind", "text"), [(kind, text) for kind in KINDS for text in KINDS[kind]])
def test_each_way_of_writing_a_graph(kind, text):
    for name in ("a.txt", "a.csv", "file"):
        draft = parse(text.encode(), name)
        assert (draft.format, shape(draft.instance(1, undirected="as-written"))) == (kind, KINDS[kind][text])
        assert kind == "Mermaid" or f"Read as an {kind}" in draft.notices[0]


@pytest.mark.parametrize("name", HANDWRITTEN)
def test_however_it_is_saved(name):
    for how, save in SAVED.items():
        instance = load(save(HANDWRITTEN[name]), name, weight=1)
        names = {node.id: node.name for node in instance.nodes}
        arcs = [(names[tail], names[head]) for tail, head in instance.arcs]
        assert arcs == [("café", "b c"), ("007", "b c")], how


@pytest.mark.parametrize("seed", range(12))
def test_what_networkx_writes(seed):
    size = (4, 9, 30, 400)[seed % 4]
    graph = networkx.gnm_random_graph(size, 2 * size, seed=seed, directed=True)
    if seed % 3:
        graph = networkx.relabel_nodes(graph, "n{}".format)
    networkx.set_edge_attributes(graph, 2.5, "weight")
    order = list(graph)
    matrix = [[int(graph.has_edge(u, v)) for v in order] for u in order]
    texts = {
        "edges": "\n".join(networkx.generate_edgelist(graph)),
        "weighted": "\n".join(networkx.generate_edgelist(graph, ",", ["weight"])),
        "printed": str(graph.edges(data=True)),
        "lists": str(networkx.to_dict_of_lists(graph)),
        "dicts": str(networkx.to_dict_of_dicts(graph)),
    }
    texts["matrix"] = "\n".join(
        ",".join(map(str, [name, *row])) for name, row in zip(["", *order], [order, *matrix], strict=True)
    )
    networkx.write_adjlist(graph, out := io.BytesIO())
    texts["adjlist"] = out.getvalue().decode()
    for form, text in texts.items():
        assert set(load(text, weight=1).arcs) == {(str(u), str(v)) for u, v in graph.edges}, form


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("3 2\n1 2\n2 3", "Line 1 was read as the counts, 3 nodes and 2 edges, not as an arc"),
        ("1: 2\n2: 3\n3: 1", "not as an adjacency list; an arc is written '1 -> 2'"),
        ("0 1\n1 0", "symmetric"),
        ("a b 7\nb c 2", "such as '7' in line 1: weights are on nodes"),
        ("a: b(3)\nb:", "numbers on the arcs were not used"),
        ("0 4\n0 0", "Its size was not used"),
        ("a b needs\nb c needs\na c hates", "'needs' (2) and 'hates' (1)"),
        ("a b\nb c\nd", "'d' in line 3, makes no arc"),
        ("graph TD\na ~~~ b", "1 invisible link"),
        ("graph TD\na --> b --> c\nlinkStyle 1 stroke:red", "'red' (1)"),
        ("graph TD\nsubgraph s [Box]\na\nend\nb --> s", "such as 's', was read as a node"),
    ],
)
def test_a_reading_that_could_be_another_is_stated(text, notice):
    assert notice in " ".join(load(text, weight=1).notices)


def test_a_matrix_in_a_workbook():
    book = openpyxl.Workbook()
    for row in ([None, "a", "b", "c"], ["a", 0, 1, 1], ["b", None, None, "x"], ["c"]):
        book.active.append(row)
    book.save(out := io.BytesIO())
    assert shape(load(out.getvalue(), "a.xlsx", weight=1)) == LETTERS


def test_a_table_of_a_few_small_numbers_is_no_matrix():
    assert shape(load("source,target\n0,1\n1,0", weight=1)) == ("0 1", "0>1 1>0")
    assert shape(load("id,weight\n0,1\n1,0")) == ("0 1", "")


def test_a_contest_gives_the_weights_below_the_counts():
    instance = load("3 2\n5 0 7\n1 2\n2 3")
    assert ([node.weight for node in instance.nodes], shape(instance)[1]) == ([5, 0, 7], "1>2 2>3")


def test_what_mermaid_draws():
    instance = load(
        """flowchart TD
        subgraph one [First part]
          direction LR
          A(["Say #quot;hi#quot; [now]"]):::big --> B{Is it?}
        end
        B -->|yes| C[(db<br>two)] & D[/in/]
        E@{ shape: rect, label: "a, b" } e1@--> style
        e1@{ animate: true }
        classDef big fill:#f9f,stroke:#333;
        click A "https://example.com/a;b"
        """,
        weight=1,
    )
    assert [node.name for node in instance.nodes] == [
        'Say "hi" [now]',
        "Is it?",
        "db\ntwo",
        "in",
        "a, b",
        "style",
    ]
    assert [node.columns.get("subgraph") for node in instance.nodes[:3]] == ["First part", "First part", None]
    assert shape(instance)[1] == "A>B B>C B>D E>style"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("4 5\n1 2 7\n1 3 2\n2 4 5", "line 1 promises 5 edges, but the file lists 3"),
        ("3 2\n1 2 7\n2 9 1", "line 1 promises 3 nodes, but an edge names node 9"),
        ("0 1 0 0\n0 0 1\n0 0 0 1\n0 0 0 0", "line 2: this row of the matrix has 3 entries, not 4"),
        ("0 1 0 0\n0 0 1 0\n0 0 0 1", "cut off: it has 4 columns, but only 3 rows"),
        ("0 1 0 0\n0 0 1 0\n0 0 0 q\n0 0 0 0", "line 3: 'q' is no entry"),
        (",a,b\na,0,1\nz,0,0", "line 3: the matrix has no column for 'z'"),
        ("[(1, 2), (2, 3)", "cut off"),
        ("graph TD\n a[oops --> b", "line 2: expected a link"),
        ("graph TD\n subgraph s\n a", "the subgraph of line 2 has no 'end'"),
        # Neither a slip in the editor's text, nor a table without its header, nor prose is a list of arcs.
        ("a: 2\nb: x\nc: 3", "line 2: the weight of node 'b' is 'x'"),
        ("1: 5\n2:\n3: 7", "line 2: the weight of node '2' is missing"),
        ("tent 3\npoles 2", "line 1: expected"),
        ("This is a letter about nothing.\nIt has some lines.", "line 1: expected"),
    ],
)
def test_a_fault_is_named(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load(text, "a.txt")


PAST_A_LIMIT = {
    "edges": (lambda: "a b\n" * (MAX_ARCS + 9), "1,000,000 arcs"),
    "counts": (lambda: f"{MAX_NODES + 1} 1\n1 2", "200,000 nodes"),
    "matrix": (lambda: ("0 " * 2500 + "\n") * 30, "6,000,000 values"),
    "flowchart": (
        lambda: "graph TD\nX --> X".replace("X", "&".join(map(str, range(1001)))),
        "1,000,000 arcs",
    ),
    "subgraphs": (lambda: "graph TD\n" + "subgraph s\n" * 200, "nesting"),
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_limits(name):
    make, message = PAST_A_LIMIT[name]
    with pytest.raises(InputError, match=message):
        load(make(), weight=1)


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_an_edge_list_with_no_header_has_the_names_that_csv_wrote(delimiter):
    arcs = [("two\nlines", "b"), ("b", 'a 5", or "five", disk'), ("c", "x\n\n# y"), ("c", "b")]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(arcs)
    assert list(load(text.getvalue(), "a.csv", 1).arcs) == arcs
    assert list(parse(text.getvalue().encode(), "a.csv").arc_places) == [1, 3, 4, 7]


def test_a_small_matrix_may_end_each_row_with_the_delimiter():
    assert load("0,1,0,\n0,0,1,\n0,0,0,", "a.csv", 1).arcs == (("1", "2"), ("2", "3"))
