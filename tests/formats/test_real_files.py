"""Files that other tools wrote. The counts come from separate readers, and from Graphviz for DOT."""

import networkx
import pytest

from ssgviz import InputError
from ssgviz.cli import main
from ssgviz.formats import parse, read
from tests.brute import SHARED, needs_shared

pytestmark = needs_shared

# name: the weight to ask for, nodes, arcs, total weight, the largest component if it is known
FILES = {
    "psplib/j301_1.sm": (None, 32, 48, 158, 1),
    "psplib/j1201_1.sm": (None, 122, 183, 667, 1),
    "psplib/RG300_1.rcp": (None, 302, 5208, 1658, 1),
    "dependencies/daggen-20.dot": ("size", 20, 16, 5_794_895_950_815, 1),
    "dependencies/bazel-query.dot": (1, 74, 178, 74, None),
    "dependencies/pyreverse-classes.dot": (1, 9, 4, 9, None),
    "editors/yed-UC01.graphml": (1, 8, 12, 8, 4),
    "editors/gephi-les-miserables.gexf": (1, 77, 254, 77, None),
    "editors/B95.NET": (1, 73, 95, 73, 3),
    "editors/kegg_tca.cyjs": (1, 65, 139, 65, 10),
    "editors/d3-energy.json": (1, 48, 68, 48, None),
    "editors/political-books-edges.csv": (1, 105, 441, 105, None),
    "sources/johnson8-2-4.clq": (1, 28, 210, 28, None),
}


@pytest.mark.parametrize("name", FILES)
def test_counts_by_command_line_and_by_upload(name, capsysbinary):
    weight, nodes, arcs, total, component = FILES[name]
    instance = read(SHARED / name, weight=weight, undirected="as-written")
    assert (len(instance.nodes), len(instance.arcs), instance.total) == (nodes, arcs, total)
    if component:
        assert max(map(len, networkx.strongly_connected_components(instance.to_networkx()))) == component
    for upload in ("no-extension", "wrong.csv", "wrong.txt", "wrong.json"):
        assert (
            parse((SHARED / name).read_bytes(), upload).instance(weight, undirected="as-written") == instance
        )
    assert (
        main(
            [
                "convert",
                str(SHARED / name),
                "-",
                "--undirected",
                "as-written",
                *(["--weight", str(weight)] if weight else []),
            ]
        )
        == 0
    )
    assert parse(capsysbinary.readouterr().out, "out.json").instance() == instance


@pytest.mark.parametrize("name", [name for name in FILES if FILES[name][0]])
def test_a_weight_is_never_guessed_from_arcs_or_drawing_data(name):
    with pytest.raises(InputError, match="--weight"):
        read(SHARED / name)


@pytest.mark.parametrize("name", ["j301_1.sm", "RG300_1.rcp"])
def test_a_job_needs_its_predecessors(name):
    arcs = read(SHARED / "psplib" / name).arcs
    assert ("2", "1") in arcs
    assert all(tail != "1" for tail, _ in arcs)


def test_two_tables_in_either_order():
    nodes, arcs = (SHARED / f"editors/political-books-{part}.csv" for part in ("nodes", "edges"))
    instance = read(nodes, arcs=arcs, weight=1)
    assert (len(instance.nodes), len(instance.arcs), instance.notices[0][:34]) == (
        105,
        441,
        "The numbers on the arcs ('Weight')",
    )
    assert instance.nodes[99].label == "Dude, Where's My Country?"
    assert read(arcs, arcs=nodes, weight=1) == instance
    with pytest.raises(InputError, match="--weight"):
        read(nodes, arcs=arcs)


def test_labels_and_notices():
    assert read(SHARED / "editors/yed-UC01.graphml", weight=1).nodes[0].label == "Start"
    assert read(SHARED / "dependencies/pyreverse-classes.dot", weight=1).nodes[0].label == "Ancestor"
    assert "self-loop" in read(SHARED / "editors/B95.NET", weight=1).notices[-1]
