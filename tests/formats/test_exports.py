"""Files of our own making, in the shapes that trackers, planners and build tools write."""

import pytest

from ssgviz.formats import parse
from tests.formats.samples import load

# In each, Dig weighs 2, Pour 1 and Roof 3; Pour needs Dig, and Roof needs both.
TASK_LISTS = {
    "Jira": """\
Summary,Issue key,Issue id,Custom field (Story Points),Inward issue link (Blocks),Inward issue link (Blocks),\
Outward issue link (Blocks),Outward issue link (Relates)
Dig,H-1,101,2.0,,,102,H-3
Pour,H-2,102,1.0,,,H-3,
Roof,H-3,103,3.0,H-1,H-2,,""",
    "Asana": """\
Task ID,Name,Blocked By (Dependencies),Blocking (Dependencies),Points
71,Dig,,"72, 73",2
72,Pour,71,73,1
73,Roof,"71, 72",,3""",
    "Microsoft Project": """\
ID,Name,Duration,Predecessors,Outline Level
1,Dig,2 days?,,1
2,Pour,1 day?,1SS+50%,1
3,Roof,3 days,"1FS-1 day?,2FF",1""",
    "Primavera": """\
Activity ID,Activity Name,Original Duration,Predecessors
A10,Dig,2,
A20,Pour,1,A10: FS
A30,Roof,3,"A10: SS 2, A20: FF -1\"""",
    "Notion": """\
Name,Blocked by,Points
Dig,,2
Pour,Dig (https://example.com/Dig-1a?pvs=21),1
Roof,"Dig (https://example.com/Dig-1a?pvs=21), Pour (https://example.com/Pour-2b?pvs=21)",3""",
    "issue numbers": "Number,Subject,Estimate,Depends on\n7,Dig,2,\n8,Pour,1,#7\n9,Roof,3,#7 #8",
    "a row for each link": "task,weeks,needs\nDig,2,\nPour,1,Dig\nRoof,3,Dig\nRoof,3,Pour",
    "pandas": "Unnamed: 0,task,hours,needs\n0,Dig,2,\n1,Pour,1,Dig\n2,Roof,3,Dig Pour",
}
JSON = {
    "Cytoscape's elements alone": """{"nodes": [{"data": {"id": "Dig", "weight": 2}},
{"data": {"id": "Pour", "weight": 1}}, {"data": {"id": "Roof", "weight": 3}}],
"edges": [{"data": {"source": "Pour", "target": "Dig"}}, {"data": {"source": "Roof", "target": "Dig"}},
{"data": {"source": "Roof", "target": "Pour"}}]}""",
    "React Flow": """{"nodes": [{"id": "1", "data": {"label": "Dig", "weight": 2}},
{"id": "2", "data": {"label": "Pour", "weight": 1}}, {"id": "3", "data": {"label": "Roof", "weight": 3}}],
"edges": [{"source": "2", "target": "1"}, {"source": "3", "target": "1"}, {"source": "3", "target": "2"}]}""",
}


@pytest.mark.parametrize("tool", TASK_LISTS | JSON)
def test_the_same_plan(tool):
    draft = parse((TASK_LISTS | JSON)[tool].encode(), "file")
    instance = load((TASK_LISTS | JSON)[tool])
    names = {node.id: node.name for node in instance.nodes}
    assert {node.name: node.weight for node in instance.nodes} == {"Dig": 2, "Pour": 1, "Roof": 3}
    arcs = sorted((names[tail], names[head]) for tail, head in instance.arcs)
    assert arcs == [("Pour", "Dig"), ("Roof", "Dig"), ("Roof", "Pour")]
    assert all("were taken from" in notice or "(Relates)" in notice for notice in instance.notices)
    assert not {"Issue id", "Unnamed: 0"} & set(draft.weight_names)


def test_jira_links_may_leave_the_export():
    instance = load("Issue key,weight,Inward issue link (Blocks)\nH-1,2,OPS-9\nH-2,1,H-1")
    assert instance.arcs == (("H-2", "H-1"),)
    assert "1 issue outside this file, such as 'OPS-9'" in instance.notices[0]


def test_a_legend_is_no_part_of_the_graph():
    text = "digraph { subgraph clusterLegend { edge [style=invis]; k0 [label=Executable]; k0 -> k1 } a -> b }"
    instance = load(text, weight=1)
    assert ([node.id for node in instance.nodes], instance.arcs) == (["a", "b"], (("a", "b"),))
    assert instance.notices == ("Left out the drawing's legend, of 2 nodes.",)
    for part in ("a -> k1", "k1 [cost=3]"):
        assert len(load(text[:-1] + part + "}", weight=1, without_arcs="none").nodes) == 4


def test_backslashes_in_dot_names():
    nodes = load(r'digraph { "src\new\main.c" -> "//a\n//b"; c [label="x\\y\l"]; }', weight=1).nodes
    assert [node.name for node in nodes] == [r"src\new\main.c", "//a\n//b", r"x\y"]


def test_yed_groups_in_gml():
    draft = parse(b'graph [ node [ id 0 label "a" gid 1 ] node [ id 1 label "G" isGroup 1 ] ]', "a.gml")
    assert (draft.ids, draft.weight_names) == (["a"], [])


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("digraph { a -> b [dir=both]; }", "both ways"),
        ("digraph { edge [dir=back]; a -> b }", "backward"),
        ("a -> b, c\nb -> c", "'b, c' was read as one node"),
        ('source,target\na,"b, c"\nb,c', "'b, c' was read as one node"),
        ("a -> Build\nbuild -> c", "look alike"),
        ('{"nodes": [{"name": 1}, {"name": 0}], "links": [{"source": 0, "target": 1}]}', "count the nodes"),
    ],
)
def test_arcs_that_may_mean_something_else_get_a_notice(text, notice):
    (found,) = load(text, weight=1).notices
    assert notice in found
