import io
from datetime import time, timedelta
from decimal import Decimal

import openpyxl
import pytest

from ssgviz import InputError
from ssgviz.formats import parse
from tests.formats.samples import contents, load

PLAN = ({"a": 1200, "b": Decimal("2.5"), "c": 3}, [("c", "a"), ("c", "b")])


@pytest.mark.parametrize(
    "text",
    [
        'task,cost,depends on\na,1200,\nb,2.5,\nc,3,"a, b"',
        "TASK ; Cost (€) ; Depends_On\n a ; 1.200 ; -\nb ; 2,5 ; none\nc ; 3 ; a , b",
        "Kitchen plan\nName:,Kim\n\n,,\ntask,cost,needs\n\n"
        'a,"$1,200.00",\nb,$2.50,\nc,$3,A|B\nTotal,"$1,205.50",',
        "| task | cost | needs |\n|---|--:|:--|\n| a | 1200 | |\n| b | 2.5 | |\n| c | 3 | a, b |",
        "sep=;\ntask;hours;after\na;1 200 h\nb;2,5 h\nc;3 h;a b",
        ",Job,Predecessor 1,Predecessor 2,Duration\n0,a,,,1200\n1,b,,,2.5\n2,c,a,b,3",
        "name|weight|successors\na|１２００|c\nb|2.5|c\nc|3|",
        "Aufgabe,weight,requires\na,1.2e3,[]\nb,2.5,[]\nc,3,\"['a', 'b']\"",
        'id,title,weight,from,to,needs\na,One,1200,x,y,\nb,"Two, too",2.5,x,y,\nc,,3,x,y,"one; Two, too"',
        'task,cost,needs\na,1200,\ntask,cost,needs\nb,2.5,\nc,3,"a\nb"',
    ],
)
def test_task_lists_as_people_write_them(text):
    assert contents(load(text)) == PLAN


def test_links_by_number():
    text = "ID,Task Name,Duration,Predecessors\n"
    text += '1,Dig,2 days,\n2,Estimate cost,1 day,1.0\n3,Pour,3 days,"1FS+2 days,2"'
    instance = load(text)
    assert contents(instance) == ({"1": 2, "2": 1, "3": 3}, [("2", "1"), ("3", "1"), ("3", "2")])
    assert instance.nodes[2].label == "Pour"


@pytest.mark.parametrize(
    ("delimiter", "first", "second", "value", "announced"),
    [
        ("\t", "1,200", "0.5", "1200", True),
        ("\t", "1,200", "0,5", "1.2", True),
        ("\t", "1,200", "1,200,000", "1200", True),
        ("\t", "1.200", "0,5", "1200", True),
        ("\t", "1.200", "7", "1.2", True),
        ("\t", "0,125", "7", "0.125", False),
        (";", "1,200", "7", "1.2", True),
        (";", "1.200", "0.5", "1.2", True),
        ("\t", "1,200", "7", None, True),
        (";", "1.200", "7", None, True),
    ],
)
def test_a_number_with_two_readings(delimiter, first, second, value, announced):
    text = f"task|weight|needs\na|{first}|\nb|{second}|a".replace("|", delimiter)
    if value is None:
        with pytest.raises(InputError, match=r"line 2: .* which could be (1200 or 1\.2|1\.2 or 1200)"):
            load(text)
    else:
        instance = load(text)
        assert (instance.nodes[0].weight, bool(instance.notices)) == (Decimal(value), announced)


def test_units():
    assert load("task,weight,needs\na,1 hour,\nb,2h,\nc,3 hrs,").notices == ()
    assert load("task,weight,needs\na,4,\nb,2 days,").unit == "d"


def test_hours_with_minutes_become_minutes():
    cells = workbook(a=[["task", "effort"], ["a", time(1, 30)], ["b", timedelta(hours=25)], ["c", 0]])
    for file in ("task,effort\na,01:30\nb,25:00\nc,0", "task,effort\na,1h 30m\nb,25 hours\nc,0 min", cells):
        instance = load(file)
        assert contents(instance)[0] == {"a": 90, "b": 1500, "c": 0}
        assert instance.unit == "min"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("task,effort\na,1:30\nb,2", "line 3: .* '2', with no unit, but another is '1:30'"),
        ("Budget,2 days\ntask,effort\na,3 h", "budget is '2 d', but the weights are in 'h'"),
        ("task,cost\na,5k", "'cost' holds '5k', which is not a number; pass --weight 1"),
        ("from,to,cost\na,b,5", "list of arcs; pass --weight 1"),
        ("task,cost\na,1\nb,\nc,", "line 3: .* 'b' is missing; 2 nodes need one"),
        ("id,name,cost,needs\n1,Test,1,\n2,Test,1,\n3,Ship,1,Test", "line 4: .* fits several rows"),
        ("task,cost,needs\na,1,\nb,1,a\nb,2,", "line 4: the id 'b' is repeated"),
    ],
)
def test_what_cannot_be_guessed_is_explained(text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def test_from_and_to_may_be_dates():
    for start, end in (("2024-01-01", "2024-01-03"), ("1.2.2024", "3.2.2024"), ("9:00", "11:00")):
        assert contents(load(f"task,hours,from,to\na,2,{start},{end}")) == ({"a": 2}, [])
    assert load("activity,from,to\na,1,2", weight=1, id="from", needs="to").arcs == (("1", "2"),)


def test_arc_lists():
    for text in (
        "From,To,Weight\nc,a,5\nc,b,5\nTotal,,10",
        "task,needs\nc,a\nc,b",
        "predecessor,successor\na,c\nb,c",
    ):
        draft = parse(text.encode(), "a.csv")
        assert (sorted(draft.ids), draft.arcs, draft.weight_names) == (["a", "b", "c"], PLAN[1], [])
    assert "look alike" in parse(b"from,to\nMove,pack\nmove,van", "a.csv").notices[0]


def test_a_budget_above_the_header():
    for row in ("Budget,40", "Budget: 40", "budget = $40"):
        assert load(row + "\ntask,weight\na,1 USD").budget == 40


def test_two_tables_name_the_one_at_fault():
    nodes, arcs = (b"id,weight\na,1\n", "n.csv"), (b"source,target\na,a\na,z\n", "e.csv")
    with pytest.raises(InputError, match=r"^e\.csv: line 3: 'z' is no node in n\.csv$"):
        parse(*nodes, arcs)
    with pytest.raises(InputError, match="both are arc lists"):
        parse(*arcs, arcs)


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(out := io.BytesIO())
    return out.getvalue()


def test_workbooks():
    notes = [["Read me"], ["Made by", "Kim"]]
    tasks = [["Plan"], [], ["Task", "Cost", "Depends on"], ["a", 1200.0], ["b", 2.5], ["c", "3", "a, b"]]
    assert contents(load(workbook(notes=notes, tasks=tasks))) == PLAN
    arcs = [["Source", "Target"], *PLAN[1]]
    assert contents(load(workbook(arcs=arcs, nodes=[row[:2] for row in tasks]))) == PLAN


def test_a_workbook_keeps_its_numbers_as_shown():
    rows = [["id", "weight"], [1, 0.1 + 0.2], [2, 1.125], [3, "1,5"], [4, 1e-7]]
    weights = {"1": "0.3", "2": "1.125", "3": "1.5", "4": "1e-7"}
    assert contents(load(workbook(a=rows)))[0] == {node: Decimal(text) for node, text in weights.items()}
    with pytest.raises(InputError, match="row 6: the weight of node '5' is missing"):
        load(workbook(a=[*rows, [5]]))
