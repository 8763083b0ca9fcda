"""Nodes from one file and arcs from another."""

import pytest

from ssgviz import InputError
from ssgviz.formats import goes_with, parse
from tests.formats.samples import contents

SIZES = (b"module,size,team\napp,5,Web\nlib,3,Core\n", "sizes.csv")
DOT = (b'digraph { app [pos="1,2", team=Old, owner=Kim]; app -> lib }', "deps.dot")


@pytest.mark.parametrize(
    "graph",
    [
        DOT,
        (b"digraph { node0 [label=app]; node1 [label=lib]; node0 -> node1 }", "cmake.dot"),
        (
            b'graph [ directed 1 node [ id 0 label "App" ] node [ id 1 label "lib" ]'
            b" edge [ source 0 target 1 ] ]",
            "a.gml",
        ),
        (b'{"nodes": ["app", "lib"], "links": [["app", "lib"]]}', "a.json"),
        (b"app -> lib", "a.txt"),
        (b"source,target\napp,lib", "a.csv"),
    ],
)
def test_sizes_join_any_graph_in_either_order(graph):
    for first, second in ((SIZES, graph), (graph, SIZES)):
        assert goes_with(parse(*first), parse(*second))
        instance = parse(*first, second).instance("size")
        assert contents(instance) == ({"app": 5, "lib": 3}, [("app", "lib")])
        assert not any("no arcs" in notice for notice in instance.notices)


def test_the_table_decides_and_the_graph_fills_in():
    app = parse(*SIZES, DOT).instance("size").nodes[0]
    assert (app.x, app.y, app.columns) == (1, -2, {"team": "Web", "owner": "Kim"})


def test_a_node_that_only_one_file_has_is_named():
    draft = parse(*SIZES, (b"digraph {\napp -> lbi }", "deps.dot"))
    with pytest.raises(InputError, match=r"with deps\.dot, line 2: the weight of node 'lbi' is missing"):
        draft.instance("size")
    instance = draft.instance("size", default_weight=0)
    assert contents(instance) == ({"app": 5, "lib": 3, "lbi": 0}, [("app", "lbi")])
    assert instance.notices[:2] == ("Only deps.dot has 1 node: 'lbi'.", "Only sizes.csv has 1 node: 'lib'.")


def test_a_typo_in_an_arc_table_is_the_message():
    arcs = (b"source,target\napp,lib\napp,lbi", "arcs.csv")
    assert goes_with(parse(*SIZES), parse(*arcs))
    with pytest.raises(InputError, match=r"^arcs\.csv: line 3: 'lbi' is no node in sizes\.csv$"):
        parse(*SIZES, arcs)


def test_files_that_have_nothing_to_do_with_each_other():
    other = (b"digraph { x -> y }", "other.dot")
    whole = (b"app: 1\nlib: 2\napp -> lib", "whole.txt")
    assert not any(goes_with(parse(*SIZES), parse(*file)) for file in (other, whole, SIZES))
    with pytest.raises(InputError, match=r"'x' is no node in sizes\.csv"):
        parse(*SIZES, other)
    with pytest.raises(InputError, match="one must list nodes and one arcs"):
        parse(*SIZES, SIZES)
