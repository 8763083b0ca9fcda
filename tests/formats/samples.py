"""One small graph in every format, and ways to look at what was read."""

from dataclasses import replace
from decimal import Decimal

from ssgviz.formats import Reading, parse

WEIGHTS = {"café": 3, "b c": Decimal("1.5"), "007": 9007199254740993}
ARCS = [("café", "b c"), ("007", "b c")]

NAMED = {
    "a.json": """{"format": "ssgviz", "version": 1, "budget": 4, "nodes": [{"id": "café", "weight": 3},
{"id": "b c", "weight": 1.5, "x": 1, "y": 2}, {"id": "007", "weight": 9007199254740993}],
"arcs": [["café", "b c"], ["007", "b c"]]}""",
    "d3.json": """{"nodes": [{"name": "café", "weight": 3}, {"name": "b c", "weight": 1.5},
{"name": "007", "weight": 9007199254740993}],
"links": [{"source": 0, "target": 1, "weight": 8}, {"source": 2, "target": 1}]}""",
    "a.cyjs": """{"elements": [{"data": {"id": "café", "weight": 3}, "position": {"x": 1, "y": 2}},
{"data": {"id": "b c", "weight": "1.5"}}, {"data": {"id": "007", "weight": 9007199254740993}},
{"data": {"source": "café", "target": "b c"}}, {"data": {"source": "007", "target": "b c"}}]}""",
    "a.graphml": """<?xml version="1.0" encoding="UTF-8"?>
<graphml><key id="w" for="node" attr.name="Weight"><default>3</default></key>
<key id="e" for="edge" attr.name="weight"><default>8</default></key>
<graph edgedefault="directed"><edge source="café" target="b c"><data key="e">7</data></edge>
<node id="café"/><node id="b c"><data key="w"> 1.5 </data></node>
<node id="007"><data key="w">9007199254740993</data></node>
<edge source="007" target="b c"/></graph></graphml>""",
    "a.gexf": """<gexf xmlns="http://www.gexf.net/1.3"><graph defaultedgetype="directed">
<attributes class="node"><attribute id="0" title="weight"><default>3</default></attribute></attributes>
<attributes class="edge"><attribute id="0" title="flow"><default>8</default></attribute></attributes>
<nodes><node id="café"/><node id="b c"><attvalues><attvalue for="0" value="1.5"/></attvalues></node>
<node id="007"><attvalues><attvalue for="0" value="9007199254740993"/></attvalues></node></nodes>
<edges><edge source="café" target="b c" weight="8"/><edge source="007" target="b c"/></edges>
</graph></gexf>""",
    "a.dot": """/* a graph */ strict digraph "g" {
node [weight=3]; café; edge [weight=8]
subgraph s { node [weight=1.5]; "b" + " c" [label=<<b>b c</b>>] }
"007" [weight="9007199254740993", pos="1,2!"]
{café "007"} -> "b c":port:n [weight=7] // both
}""",
    "a.gml": """Creator "a tool"
graph [ directed 1 # a comment
node [ id 0 label "caf&#233;" weight 3 graphics [ x 1 y 2 ] ]
node [ id 1 label "b c" weight 1.5 ] node [ id 2 label "007" weight 9007199254740993 ]
edge [ source 0 target 1 weight 8 ] edge [ source 2 target 1 ] ]""",
    "a.paj": """% a project
*Network g
*Vertices 3
1 "café" 0.1 0.2 box ic Red
2 "b c"
3 007
*Arcs
1 2 8
*Arcslist
3 2
*Vector weight
*Vertices 3
3
1.5
9007199254740993""",
    "a.txt": """# a graph
café: 3
b c : 1.5 "b c" # a remark
"007": 9007199254740993
café->b c
007 -> "b c"
budget = 40%""",
    "a.csv": 'Task,Weight,Depends on\ncafé,3,b c\nb c,1.5,\n"007",9007199254740993,b c\n',
    "a.tsv": "name\tweight\tblocks\ncafé\t3\t\nb c\t1,5\tcafé, 007\n007\t9007199254740993\t\n",
}

# Jobs 2 and 3 follow job 1; the three weigh 0, 4 and 5.
NUMBERED = {
    "a.sm": """jobs (incl. supersource/sink ):  3
PRECEDENCE RELATIONS:
jobnr. #modes #successors successors
1 1 2 2 3
2 1 0
3 1 0
*****
REQUESTS/DURATIONS:
jobnr. mode duration R 1
-----
1 1 0 0
2 1 4 7
3 1 5 8
*****""",
    "a.rcp": "3 1\n9\n0 0 2 2\n 3\n4 7 0\n5 8 0",
    "a.clq": "c a graph\np edge 3 2\nn 1 0\nn 2 4\nn 3 5\ne 2 1\ne 3 1",
    "a.net": "*Vertices 3\n1 1 0 0 box weight 0\n2 2 0 0 box weight 4\n3 3 0 0 box weight 5\n"
    "*Matrix\n0 0 0\n1 0 0\n1 0 0",
}

# The arcs of `NAMED`, in formats that have no weights.
HANDWRITTEN = {
    "edges.txt": """from to length\ncafé "b c" 2 # a remark\n007 'b c' {'weight': 3}""",
    "counted.txt": '3 2\ncafé "b c" 2\n007 "b c" 3',
    "printed.txt": "E = [('café', 'b c', {'weight': 3}),\n ('007', 'b c')]",
    "lists.txt": "café: b c\nb c:\n007: [b c]",
    "dict.txt": "{'café': ['b c'],\n '007': {'b c': 3}}",
    "matrix.csv": ";café;b c;007\ncafé;0;1;0\nb c;0;0;0\n007;0;2,5;",
    "a.mmd": """---\ntitle: A graph\n---\nflowchart TD %% a remark
subgraph s [Box]\n café -- x --> b["b c"]:::big\nend
007(007) -.->|y| b; linkStyle 0 stroke:red""",
}


def load(text, name="file", weight=None, **reading):
    """Return the instance, less the notice on the arcs' direction that nearly every file gets."""
    data = text.encode() if isinstance(text, str) else text
    instance = parse(
        data, name, reading=Reading(weight=weight, **{"undirected": "as-written"} | reading)
    ).instance()
    return replace(
        instance, notices=[notice for notice in instance.notices if "so that taking" not in notice]
    )


def contents(instance):
    return {node.id: node.weight for node in instance.nodes}, list(instance.arcs)
