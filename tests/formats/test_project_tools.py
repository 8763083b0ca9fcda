"""What trackers and planners export, and that nothing in it goes unread without a word."""

import json
import random
from itertools import combinations

import pytest

from ssgviz import InputError, check
from ssgviz.cli import main
from ssgviz.formats import parse, read, write
from tests.formats.samples import contents, load
from tests.formats.test_bad_input import mutate

JIRA = """\
Issue key,Points,Outward issue link (Blocks),Outward issue link (Depends),Outward issue link (Relates),Parent
A-1,3,A-2,,A-3,
A-2,5,,,,A-1
A-3,2,,A-2,,"""
OUTLINE = """\
ID,Name,Outline Level,Cost,Gain,Predecessors
1,Permit,1,100,1,
2,Groundwork,1,750,9,1
3,Earth,2,350,5,
4,Dig,3,300,2,
5,Level,3,50,3,
6,Pour,2,400,4,3
7,Walls,1,900,1,2"""
GANTT = """\
ID,Name,Duration,Predecessors
0,Survey,2,
1,Report,3,0-FS=P2D
2,Print,1,0-SS;1-FF>P-1D


ID,Name,Default role,e-Mail,Phone,Standard rate
0,Person A,Default:1,,,0"""
COMMAS = 'task,hours,needs\n"Sand, prime",2,\nMask,1,\n"Wait, dry, buff",1,\nPaint,4,"{}"'


def said(instance):
    return " ".join(instance.notices)


@pytest.mark.parametrize(
    "second", ["Inward issue link (Blocks).1", "Inward.issue.link..Blocks..1", "Inward issue link (Blocks)_2"]
)
def test_a_repeated_column_that_another_tool_has_numbered(second):
    text = f"Issue key,weight,Inward issue link (Blocks),{second}\nA-1,1,,\nA-2,1,,\nA-3,1,A-1,A-2"
    assert load(text).arcs == (("A-3", "A-1"), ("A-3", "A-2"))


def test_issue_numbers_that_pandas_has_made_floats():
    text = "Issue key,Issue id,weight,Inward issue link （Blocks）\nA-1,501,1,\nA-2,502,1,501.0"
    assert load(text).arcs == (("A-2", "A-1"),)


def test_a_task_is_not_taken_for_a_second_table():
    text = 'key,Summary,Type,weight\nA-1,"two\nlines",Task,1\n\nA-2,Feature,Task,\nA-3,Ship,Task,1'
    assert parse(text.encode(), "a.csv").ids == ["A-1", "A-2", "A-3"]


def test_each_of_jiras_link_types_is_read_or_named(tmp_path, capsys):
    draft = parse(JIRA.encode(), "a.csv")
    assert (draft.arcs, draft.arc_kinds) == ([("A-2", "A-1"), ("A-3", "A-2")], {"Blocks": 1, "Depends": 1})
    assert "No arcs were made from 'Outward issue link (Relates)' and 'Parent'" in said(draft.instance())
    assert "--" not in said(draft.instance())
    (file := tmp_path / "a.csv").write_text(JIRA)
    assert read(file, without_arcs="depends").arcs == (("A-2", "A-1"),)
    assert main(["convert", str(file), "-"]) == 0
    assert "'Blocks' (1) and 'Depends' (1). --without-arcs KIND" in capsys.readouterr().err
    assert main(["convert", str(file), "-", "--without-arcs", "Blocks"]) == 0
    assert json.loads(capsys.readouterr().out)["arcs"] == [["A-3", "A-2"]]
    assert main(["convert", str(file), "-", "--without-arcs", "Relates"]) == 2
    assert "the kinds are 'Blocks' and 'Depends'" in capsys.readouterr().err


def test_the_kinds_in_an_arc_list():
    draft = parse(b"source,target,type\na,b,needs\na,c,conflicts\nb,c,\nc,d,needs", "a.csv")
    assert draft.arc_kinds == {"needs": 2, "conflicts": 1, "plain": 1}
    assert draft.instance(1, without_arcs=["conflicts", "plain"]).arcs == (("a", "b"), ("c", "d"))


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("z,4,\ntask,weight,needs\na,1,", "Left out 1 row above the header in line 1."),
        ("task,weight,cost,needs\na,1,2,", "taken from 'weight', not from 'cost'"),
        (
            "task,weight,needs,\na,1,,\nb,1,,x\nc,1,a,y",
            "Left out 2 cells with no header, the first in line 3.",
        ),
        (GANTT, "Left out a second table, of 1 row, which starts in line 7"),
    ],
)
def test_what_is_not_used_is_named(text, notice):
    assert notice in said(load(text))


def test_columns_that_only_happen_to_hold_an_id_get_no_notice():
    text = "id,weight,rank,team,needs\n1,1,2,web,\n2,1,1,db,1\nweb,1,1,web,\nx,1,1,ops,\ny,1,1,ops,"
    assert load(text).notices == ()


@pytest.mark.parametrize("column", ["Outline Level", "Outline number"])
def test_summary_rows_count_once_and_their_links_bind_their_subtasks(column):
    rows = [line.split(",") for line in OUTLINE.splitlines()]
    if column == "Outline number":
        for row, code in zip(rows, [column, "1", "2", "2.1", "2.1.1", "2.1.2", "2.2", "3"], strict=True):
            row[2] = code
    instance = (
        parse("\n".join(map(",".join, rows)).encode(), "a.csv").instance(value="Gain").with_budget("100%")
    )
    assert (instance.total, sum(node.value for node in instance.nodes)) == (1750, 11)
    subsets = [set(some) for size in range(8) for some in combinations("1234567", size)]
    doable = {"".join(sorted(some - {"2", "3"})) for some in subsets if check(instance, "ssg", some)}
    assert doable == {"", "1", "14", "15", "145", "1456", "14567"}
    assert parse(write(instance, ".csv"), "a.csv").instance(value="value").nodes == instance.nodes


def test_ganttproject():
    assert contents(load(GANTT)) == ({"0": 2, "1": 3, "2": 1}, [("1", "0"), ("2", "0"), ("2", "1")])


def test_names_with_commas_in_a_list():
    names = ["Wait, dry, buff", "Sand, prime", "Mask"]
    for cell in (", ".join(names), ",".join(names).lower(), '""Wait, dry, buff"", ""Sand, prime"", Mask'):
        assert [head for _, head in load(COMMAS.format(cell)).arcs] == names
    with pytest.raises(InputError, match="depends on 'Msk', which is no node"):
        load(COMMAS.format("Sand, prime, Msk"))
    with pytest.raises(InputError, match="'Sand, prime' may be one task or several"):
        load(COMMAS.format("Sand, prime, Mask") + "\nSand,1,\nprime,1,")


@pytest.mark.parametrize(
    "text",
    [
        "Duration,Predecessors\n3,\n2,1\n4,2",
        "Cost,Start,Depends on\n3,May,\n2,June,a",
        "Predecessors,Hours\n,3\n1,2",
        "Predecessors,Successors,Duration\n,2,3\n1,3,2\n2,,4",
    ],
)
def test_a_task_list_without_its_id_column_is_called_that(text):
    with pytest.raises(InputError, match="line 1: this is a task list, but no column names the tasks"):
        load(text)


def test_task_lists_that_lack_something_else():
    assert contents(load(",hours,needs\na,1,\nb,2,a")) == ({"a": 1, "b": 2}, [("b", "a")])
    assert contents(load("Cost item,weight,needs\na,1,\nb,2,a")) == ({"a": 1, "b": 2}, [("b", "a")])
    with pytest.raises(InputError, match="no weights, as no column holds them"):
        load("task,depends on\na,\nb,a")


@pytest.mark.parametrize("text", [JIRA, OUTLINE, GANTT, COMMAS.format("Sand, prime, Mask")], ids=range(4))
def test_damaged_exports_raise_nothing_but_input_error(text):
    rng = random.Random(text)
    refused = 0
    for _ in range(120):
        try:
            draft = parse(mutate(text, rng).encode(), "a.csv")
            value = rng.choice([None, 1, *draft.value_names])
            draft.instance(
                value=value, default_weight=rng.choice([None, 2]), without_arcs=list(draft.arc_kinds)[:1]
            )
        except InputError as error:
            assert "--weight" not in error.message
            refused += 1
    assert 0 < refused < 120
