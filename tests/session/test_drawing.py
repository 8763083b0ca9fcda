"""The editor's document."""

import copy
import json
from dataclasses import replace

import pytest

from ssgviz import InputError, Instance, Node
from ssgviz.session import drawing, pasting

GRAPH = Instance(
    (Node("z", 2**64 + 1, "Zed", 1.5, -2, "0.3", {"team": "core"}), Node("a", "0.1", value=0)), (("z", "a"),)
)
MESSAGE = {"graph": drawing.to_graph(drawing.Keyed.of(GRAPH))}


def test_a_graph_comes_back_whole_through_json():
    # As in JavaScript, every number is a float.
    back = drawing.from_graph(json.loads(json.dumps(MESSAGE), parse_int=float)["graph"])
    assert (back, back.nodes[0].columns) == (GRAPH, {"team": "core"})


def paths(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from paths(value[key], (*path, key))


@pytest.mark.parametrize("junk", [None, True, -1, 10**400, float("nan"), "", "-1", [], [[]], {}, {"id": 1}])
def test_a_damaged_message_is_refused_or_harmless(junk):
    refused = 0
    for *parents, last in paths(MESSAGE["graph"], ("message", "graph")):
        holder = root = {"message": copy.deepcopy(MESSAGE)}
        for key in parents:
            holder = holder[key]
        holder[last] = junk
        try:
            drawing.from_graph(root["message"]["graph"])
        except InputError:
            refused += 1
    assert refused > 10


def test_the_limits():
    large = Instance(tuple(Node(f"n{v}", 1) for v in range(drawing.LIMITS["nodes"] + 1)))
    assert "3,001 nodes" in drawing.obstacle(large)
    assert not drawing.obstacle(replace(large, nodes=large.nodes[1:]))
    assert "characters" in drawing.obstacle(Instance((Node("x" * 1_100_000, 1),)))


def test_pasted_text_is_read_by_the_readers_of_files():
    answer = pasting.read_pasted(
        'digraph { budget=4; a [cost=2, pos="0,0"]; b [cost=3, pos="0,-90"]; a -> b }'
    )
    assert [(node["id"], node["weight"]) for node in answer["graph"]["nodes"]] == [("a", "2"), ("b", "3")]
    assert (answer["budget"], [node["y"] for node in answer["graph"]["nodes"]]) == ("4", [0, 90])
    assert pasting.read_pasted("a: 1,5\nb: 2") == {}
    assert "npm's lock file" in pasting.read_pasted('{"lockfileVersion": 3}')["error"]
    assert "Upload it" in pasting.read_pasted("3001 1\n1 2")["error"]
