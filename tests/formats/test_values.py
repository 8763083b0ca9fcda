"""Values and other columns: reading them, and writing them so that they come back."""

import json
import random
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import networkx
import pytest

from ssgviz import InputError, Instance, Node, read
from ssgviz.cli import main
from ssgviz.formats import WRITABLE, parse, write
from ssgviz.model import column_names, numbered
from tests.formats.test_writers import AMOUNTS, PIECES, awkward

SAVED = Path(__file__).parents[1] / "saved"
BACKLOG = b"""key,Summary,Epic,Team,Story Points,Priority,Business Value,Depends on
A,Schema,,Infra,8,1,,
B,Login,Accounts,Web,3,2,"1,5",A
C,Search,Find,Web,5,1,20,A
"""


def test_values_are_taken_only_when_asked_for():
    draft = parse(BACKLOG, "a.csv")
    assert (draft.likely_weight, draft.likely_value) == ("Story Points", "Business Value")
    assert draft.value_names == ["Business Value", "Priority", "Story Points"]
    assert numbered(draft.instance()).values is None
    instance = draft.instance(value="business value")
    assert [node.value for node in instance.nodes] == [0, Decimal("1.5"), 20]
    assert "Gave value 0 to 1 node with none: 'A'." in instance.notices
    assert (numbered(instance).values, numbered(instance).value_amount(215)) == (
        (0, 15, 200),
        Decimal("21.5"),
    )
    assert [node.value for node in draft.instance(value=1).nodes] == [1, 1, 1]


def test_the_other_columns_stay_with_their_nodes_in_order():
    instance = parse(BACKLOG, "a.csv").instance(value="Business Value")
    assert instance.nodes[0].columns == {"Team": "Infra", "Priority": "1"}
    assert column_names(instance) == ("Epic", "Team", "Priority")
    assert len({instance, parse(BACKLOG, "b.csv").instance(value="Business Value")}) == 1


@pytest.mark.parametrize(
    ("cell", "asked", "message"),
    [
        ("-2", "gain", "a.csv: line 3: the value of node 'b' is -2, but values cannot be negative"),
        ("high", "gain", "a.csv: line 3: the value of node 'b' is 'high', which is not a number"),
        ("2", "gian", "a.csv: no node has 'gian' to take as its value"),
    ],
)
def test_a_bad_value_names_its_place(cell, asked, message):
    with pytest.raises(InputError) as caught:
        parse(f"id,weight,gain\na,1,1\nb,1,{cell}".encode(), "a.csv").instance(value=asked)
    assert caught.value.message == message


def test_one_default_mends_every_empty_estimate():
    draft = parse(b"task,hours,needs\na,2 h,\nb,,a\nc, ,a", "a.csv")
    with pytest.raises(InputError, match=r"line 3: .* 'b' and 'c'; --default-weight") as caught:
        draft.instance()
    assert "--" not in caught.value.message
    instance = draft.instance(default_weight="0.5")
    assert [node.weight for node in instance.nodes] == [2, Decimal("0.5"), Decimal("0.5")]
    assert "Gave weight 0.5 to 2 nodes with none: 'b' and 'c'." in instance.notices
    assert parse(b"task,effort\na,1:30\nb,", "a.csv").instance(default_weight="2h").total == 210
    for bad, message in (("-1", "negative"), ("some", "not a number"), ("2 days", "in 'h'")):
        with pytest.raises(InputError, match=f"the default weight is .*{message}"):
            draft.instance(default_weight=bad)


def test_the_saved_file_of_version_2():
    instance = read(SAVED / "instance-2.json")
    assert [node.value for node in instance.nodes] == [0, Decimal("2.25"), 2**70]
    assert instance.nodes[0].columns == {"Team": "Infra", "Größe": "007"}
    for name in ("instance-1.json", "instance-2.json"):
        assert write(read(SAVED / name), ".json").decode() == (SAVED / name).read_text(encoding="utf-8")


def test_version_1_has_no_values_but_says_so():
    document = {"format": "ssgviz", "version": 1, "nodes": [{"id": "a", "weight": 1, "value": 3}]}
    instance = parse(json.dumps(document).encode(), "a.json").instance()
    assert instance.nodes[0].value is None
    assert "'value', but it was not asked for" in instance.notices[0]


def test_a_column_of_an_instance_file_can_become_the_weight():
    saved = write(parse(BACKLOG, "a.csv").instance(), ".json")
    instance = parse(saved, "a.json").instance("Priority", value="Business Value")
    assert (instance.nodes[2].weight, instance.nodes[2].value) == (1, 20)
    assert instance.nodes[2].columns["weight (other)"] == "5"


def with_values_and_columns(seed):
    rng = random.Random(seed)
    instance = awkward(seed)
    names = [
        "Team",
        "name",
        "Title",
        "Successors",
        "Outline Level",
        "graph budget",
        "source",
        "target",
        "a  b",
    ]
    names = rng.sample([*names, "=x", "shape", "pos", "Issue id", "".join(rng.choices(PIECES, k=2)) + "c"], 3)
    valued = rng.random() < 0.7

    def columns():
        return {name: "".join(rng.choices(PIECES, k=rng.randrange(3))) for name in names}

    nodes = [
        replace(n, value=rng.choice(AMOUNTS) if valued else None, columns=columns()) for n in instance.nodes
    ]
    return replace(instance, nodes=nodes)


@pytest.mark.parametrize("extension", WRITABLE)
def test_values_and_columns_come_back(extension):
    for seed in range(200):
        instance = with_values_and_columns(seed)
        back = parse(write(instance, extension), "a" + extension).instance()
        assert back.nodes == instance.nodes, seed
        assert [node.columns for node in back.nodes] == [node.columns for node in instance.nodes], seed


def test_networkx_both_ways():
    graph = networkx.DiGraph([("a", "b")])
    networkx.set_node_attributes(graph, {"a": {"h": 2, "gain": 0.1, "team": "Web"}, "b": {"h": 3}})
    instance = Instance.from_networkx(graph, "h", value="gain")
    assert instance.nodes == (Node("a", 2, value="0.1"), Node("b", 3, value=0))
    assert [node.columns for node in instance.nodes] == [{"team": "Web"}, {}]
    assert Instance.from_networkx(instance.to_networkx(), value="value").nodes[0].columns == {"team": "Web"}
    assert instance.notices == ("Gave value 0 to 1 node with none: 'b'.",)
    assert Instance.from_networkx(instance.to_networkx(), value="value") == instance
    assert numbered(Instance.from_networkx(graph, 1, value=1)).values == (1, 1)
    with pytest.raises(InputError, match="no node has 'gian'"):
        Instance.from_networkx(graph, "h", value="gian")


def test_values_are_on_all_nodes_or_none():
    with pytest.raises(InputError, match="'b' has no value"):
        Instance((Node("a", 1, value=0), Node("b", 1)))
    with pytest.raises(InputError, match="values cannot be negative"):
        Node("a", 1, value=-1)
    with pytest.raises(InputError, match="a name and a text"):
        Node("a", 1, columns={"rank": 3})


def test_flags(tmp_path, capsys):
    (tmp_path / "a.csv").write_bytes(BACKLOG.replace(b",8,", b",,"))
    words = ["convert", str(tmp_path / "a.csv"), "-", "--value", "Business Value", "--default-weight", "4"]
    assert main(words) == 0
    nodes = json.loads(capsys.readouterr().out)["nodes"]
    assert [(node["weight"], node["value"]) for node in nodes] == [(4, 0), (3, 1.5), (5, 20)]
