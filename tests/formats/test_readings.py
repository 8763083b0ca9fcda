"""Each kind of file that is easily misread: the right graph, or a question whose answer gives it."""

import io
import json
import re
import shlex
from datetime import timedelta
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Alignment, Font

from ssgviz import InputError, gallery, read, solve
from ssgviz.cli import main
from ssgviz.formats import Doubt, Reading, parse, write
from ssgviz.formats.parsing.decoding import decode
from tests.formats.test_workbooks import SHEET, rewritten


def book(text, change=lambda sheet: None, **formats):
    """Return a workbook of rows such as `a|2|=SUM(B2:B3)→5`, where 5 is the formula's saved value."""
    workbook, saved = openpyxl.Workbook(), {}
    for line in text.split("\n"):
        cells = []
        for cell in line.split("|"):
            formula, _, value = cell.partition("→")
            saved[formula[1:]] = value
            cells.append(float(cell) if cell.replace(".", "").isdigit() else formula or None)
        workbook.active.append(cells)
    for name, code in formats.items():
        workbook.active[name].number_format = code
    change(workbook.active)
    workbook.save(out := io.BytesIO())

    def with_values(xml):
        for formula, value in saved.items():
            xml = xml.replace(f"<f>{formula}</f><v />", f"<f>{formula}</f><v>{value}</v>")
        return xml

    return rewritten(out.getvalue(), {SHEET: with_values})


def hide(rows=(), columns=""):
    def change(sheet):
        for sizes in (
            *(sheet.row_dimensions[at] for at in rows),
            *(sheet.column_dimensions[at] for at in columns),
        ):
            sizes.hidden = True

    return change


def styled(names, **style):
    return lambda sheet: [setattr(sheet[name], *pair) for name in names.split() for pair in style.items()]


def graph(instance):
    weights = " ".join(f"{node.id}={node.weight}" for node in instance.nodes)
    return " ".join([weights, *sorted(map(">".join, instance.arcs))])


TASKS = "Task|Hours|Needs\n"
AB = "a=2 b=3 b>a"
CLEAR = {
    "an owner called Name": ("Name,Task,Hours\nKim,a,2\nLou,b,3", "a=2 b=3"),
    "a code that repeats": ("Code,Item,Cost\nX,a,2\nX,b,3", "a=2 b=3"),
    "links name the title": ("Name,Title,Hours,Needs\nKim,a,2,\nKim,b,3,a", AB),
    "links name a column of no known name": ("Task,Ref,Hours,Needs\nDig,a,2,\nSow,b,3,a", AB),
    "links name WBS codes": ("ID,WBS,Task,Days,After\n7,1.1,x,2,\n8,1.2,y,3,1.1", "7=2 8=3 8>7"),
    "links count the tasks": ("Task,Days,Predecessors\na,2,\nb,3,1FS+2d", AB),
    "links name the rows": ("Task,Days,Predecessors\na,2,\nb,3,2", AB),
    "links lost their zeros": ("ID,Hours,Needs\n001,2,\n002,3,1", "001=2 002=3 002>001"),
    "links in words": ("#,Hours,Relations\n1,2,Blocks #2\n2,3,Related to #1", "1=2 2=3 2>1"),
    "priorities are no links": ("id,hours,Prio,Team\n1,2,2,2\n2,3,1,1", "1=2 2=3"),
    "a count is no links": ("id,hours,Notes\n1,2,3\n2,3,1\n3,1,0", "1=2 2=3 3=1"),
    "a tracker's parent": ("Key,Points,Parent,Needs\na,2,,\nb,3,a,a", AB),
    "a German total": ("Aufgabe;Hours;Needs\na;2;\nb;3;a\nSumme;5;", AB),
    "a total on top": ("Task,Hours,Needs\nTotal hours,5,\na,2,\nb,3,a", AB),
    "subtotals": ("Task,Hours,Needs\na,2,\nSubtotal,2,\nb,3,a\nSubtotal,3,\nGrand total,5,", AB),
    "a task that sounds like one": ("Task,Hours\nparse,4\nsum,4\nShow total,1", "parse=4 sum=4 Show total=1"),
    "a chance sum": ("Task,Hours\na,1\nb,2\nc,3\nShow the total,5\nd,9", "a=1 b=2 c=3 Show the total=5 d=9"),
    "one, two, three": ("Task,Hours\na,1\nb,2\nc,3", "a=1 b=2 c=3"),
    "headings": ("Task,Hours,Needs\nPhase 1,,\na,2,\nLater:,,\nb,3,a", AB),
    "a heading with a sum": ("ID,Task,Hours\n,Start,5\na,x,2\nb,y,3", "a=2 b=3"),
    "groups": ("Task,Hours,Needs\na,2,\n\nJune,,\nTask,Hours,Needs\nb,3,a", AB),
    "a second header": ("Task,Estimate,,Needs\n,Hours,Risk,\na,2,low,\nb,3,low,a", AB),
    "a group above the header": (",Estimate,Needs\nTask,Hours,\na,2,\nb,3,a", AB),
    "units": ("Task,Duration,Needs\n(name),[h],(names)\na,2,\nb,3,a", AB),
    "units beside a dash": ("Task,Effort,Needs\n-,h,-\na,2,\nb,3,a", AB),
    "words under a name of links": ("#,Hours,Dependencies\n1,2,\n2,3,Blocked by #1", "1=2 2=3 2>1"),
    "spare rows": ("ID,Task,Hours,Status\n1,x,2,Open\n2,,,Open\n3,,,Open", "1=2"),
    "sizes": ("name,weight\na,1.5 MB\nb,300 kB", "a=1500 b=300"),
    "times": ("name,duration\na,0:01:30\nb,2 min\nc,1h", "a=90 b=120 c=3600"),
    "units in a column": ("Task,Duration,Unit\na,2,hours\nb,30,min", "a=120 b=30"),
    "a unit that is a department": ("Task,Cost,Unit\na,2,Sales\nb,3,Legal", "a=2 b=3"),
    "records": (
        '{"tasks": [{"name": "a", "cost": 2}, {"name": "b", "cost": 3, "needs": [{"id": "a"}]}]}',
        AB,
    ),
    "records with numbers": ('[{"id": 1, "cost": 2.5}, {"id": 2, "cost": 3, "deps": [1]}]', "1=2.5 2=3 2>1"),
    "a sum by addition": (book(TASKS + "a|2\nb|3|a\nAll|=B2+B3→5"), AB),
    "a whole column": (book(TASKS + "All|=SUM(Sheet!B:B)→5\na|2\nb|3|a"), AB),
    "an average": (book(TASKS + "a|2\nb|3|a\nTypical|=AVERAGE(B2:B3)→2.5"), AB),
    "a share of the sum": (book("Task|Hours|Cost\na|2|=B2/SUM(B2:B3)→0.4\nb|3|=B3*2→6"), None),
    "a phase that is needed": (
        book(TASKS + "P|=SUM(B3:B4)→5\na|2\nb|3\nc|1|P"),
        "P=0 a=2 b=3 c=1 P>a P>b c>P",
    ),
    "a bold heading": (book(TASKS + "Garden\na|2\nb|3|a", styled("A2", font=Font(b=True))), AB),
    "a unit in the format": (book(TASKS + "a|2\nb|3|a", B2='0" h"', B3='0.0" h"'), AB),
    "seconds": (book("Task|Duration\na", lambda s: s.cell(2, 2, timedelta(seconds=90)), B2="mm:ss"), "a=90"),
    "a formatted id": (book("ID|Hours|Needs\n1|2\n2|3|1", A2='"T-"0', A3='"T-"0'), "T-1=2 T-2=3 T-2>T-1"),
}
UNWEIGHTED = {
    "from,to,type\na,b,depends on\na,c,blocks": "a>b c>a",
    "a -> b; b -> c;": "a>b b>c",
    "graph LR; a-->b; b-->c;": "a>b b>c",
    "c(End)\na[Start] --> b[Go]\nb -.-> c": "a>b b>c",
    "graph TD\na-->b\no-->c": "a>b o>c",
    "all: b a\na b: c": "a>c all>a all>b b>c",
    '[{"from": "a", "to": "b"}]': "a>b",
    "2 1\n3 1\n3 2\n4 3": "2>1 3>1 3>2 4>3",
    "\x1b[1mfrom\x1b[0m \x1b[1mto\x1b[0m\na \x1b[01;34mb\x1b[0m\nb c": "a>b b>c",
    "1 2\n3 4\n5 6": "1>2 3>4 5>6",
    "0 1 0\n0 7 1\n0 0 0": "1>2 2>3",
}
# The file, a word of the question, and for some of its answers the graph that they give.
ASKED = {
    "a foreign column": ("Nr;Titel;Cost;Nach\n1;a;2;\n2;b;3;a", "'Nach'", {"--needs Nach": "1=2 2=3 2>1"}),
    "its direction": (
        "Task,Hours,Débloque\na,2,b\nb,3,",
        "'Débloque'",
        {"--needed-by 'Débloque'": AB, "--needs none": "a=2 b=3"},
    ),
    "a second column": (
        "Task,Hours,Needs,Also\na,2,,\nb,3,a,\nc,1,,b",
        "'Also'",
        {"--needs Also": "a=2 b=3 c=1 b>a c>b"},
    ),
    "an attribute": (
        '{"nodes": [{"id": "a", "weight": 2}, {"id": "b", "weight": 3, "uses": ["a"]}]}',
        "'uses'",
        {"--needs uses": AB},
    ),
    "two ways to count": (
        "Task,Days,After\na,1,\nb,1,\nc,1,\nd,1,2",
        "line 5",
        {"--id position": "a=1 b=1 c=1 d=1 d>b", "--id row": "a=1 b=1 c=1 d=1 d>a"},
    ),
    "two columns fit": (
        "No,WBS,Days,After\n1,2,1,\n2,1,1,\n3,3,1,1",
        "'WBS'",
        {"--id WBS": "2=1 1=1 3=1 3>1"},
    ),
    "a repeated task": ("Task,Name,Hours\na,Kim,2\na,Lou,3", "line 3", {"--skip-rows 3": "a=2"}),
    "phases": (
        "Task,Hours\nKitchen,10\na,4\nb,6\nBath,9\nc,8\nd,1",
        "line 2",
        {"--skip-rows 2,5": "a=4 b=6 c=8 d=1"},
    ),
    "a sum under any name": (
        "Task,Hours\na,4\nb,6\nc,7\nAll work,17",
        "line 5",
        {"--skip-rows 5": "a=4 b=6 c=7"},
    ),
    "a sum of two, by its name": ("Task,Hours\na,5\nb,3\nOverall,8", "line 4", {"--skip-rows 4": "a=5 b=3"}),
    "an unlikely sum of two": ("Task,Cost\na,17\nb,26\nHouse,43", "line 4", {"--skip-rows 4": "a=17 b=26"}),
    "figures below": (
        "Task,Hours,Needs\na,2,\nb,3,a\nAverage,2.5,\nMaximum,3,",
        "line 4",
        {"--skip-rows 4-5": AB},
    ),
    "a tax": ("Task,Cost,Needs\na,2,\nb,3,a\nSubtotal,5,\nVAT,1,\nTotal,6,", "line 5", {"--skip-rows 5": AB}),
    "a price for each piece": (
        "Item,Qty,Price,Total,Needs\na,2,1,2,\nb,6,0.5,3,a",
        "'Qty'",
        {"--weight Total": AB},
    ),
    "links spread over columns": (
        "Task,Hours,Dep 1,Dep 2\na,2,,\nb,3,a,\nc,1,a,b",
        "'Dep 2'",
        {"--needs 'Dep 1' --needs 'Dep 2'": "a=2 b=3 c=1 b>a c>a c>b"},
    ),
    "a struck row": (
        book(TASKS + "a|2\nold|9\nb|3|a", styled("A3", font=Font(strike=True))),
        "row 3",
        {"--skip-rows 3": AB},
    ),
    "a task that may be a sum": ("Task,Hours\na,1\nb,2\nsum,3", "line 4", {"--keep-rows 4": "a=1 b=2 sum=3"}),
    "a task with no id": ("ID,Task,Hours\n1,a,5\n2,b,3\n,c,3", "line 4", {"--id Task": "a=5 b=3 c=3"}),
    "a count": (book(TASKS + "a|2\nb|3|a\nTasks|=COUNTA(A2:A3)→2"), "row 4", {"--skip-rows 4": AB}),
    "spaces that indent": ("Task,Hours,Needs\nP,5,\n  a,2,\n  b,3,a", "line 2", {"--skip-rows 2": AB}),
    "a row of the type Phase": (
        "Task,Type,Hours\nP,Phase,5\na,Task,2\nb,Task,3",
        "line 2",
        {"--skip-rows 2": "a=2 b=3"},
    ),
    "a stale total": ("Task,Hours,Needs\na,2,\nb,3,a\nTotal,4,", "line 4", {"--skip-rows 4": AB}),
    "a budget below": ("Task,Hours,Needs\na,2,\nb,3,a\nBudget,4,", "line 4", {"--skip-rows 4": AB}),
    "a task below the total": (
        "Task,Hours\na,2\nb,3\nTotal,5\nc,1",
        "line 5",
        {"--keep-rows 5": "a=2 b=3 c=1"},
    ),
    "a WBS parent": (
        "WBS,Task,Cost,After\n1,P,5,\n1.1,a,2,\n1.2,b,3,\n2,c,1,1",
        "line 2",
        {"--skip-rows 2": "1=0 1.1=2 1.2=3 2=1 1>1.1 1>1.2 2>1", "--keep-rows 2": "1=5 1.1=2 1.2=3 2=1 2>1"},
    ),
    "an epic's total": ("Key,Points,Parent,Needs\nE,5,,\na,2,E,\nb,3,E,a", "line 2", {"--skip-rows 2": AB}),
    "indented rows": (
        book(TASKS + "P|4\na|2\nb|3|a", styled("A3 A4", alignment=Alignment(indent=1))),
        "row 2",
        {"--skip-rows 2": AB},
    ),
    "a reserve": (book(TASKS + "a|2\nb|3|a\nReserve|=SUM(B2:B3)*0.2→1"), "row 4", {"--skip-rows 4": AB}),
    "a hidden row": (book(TASKS + "a|2\nold|9\nb|3|a, old", hide([3])), "row 3", {"--skip-rows 3": AB}),
    "hidden links": (
        book(TASKS + "a|2\nb|3|a", hide(columns="C")),
        "'Needs'",
        {"--needs Needs": AB, "--needs none": "a=2 b=3"},
    ),
    "a merged weight": (
        book(TASKS + "a|2\nb", lambda sheet: sheet.merge_cells("B2:B3")),
        "row 3",
        {"--default-weight 0": "a=2 b=0", "--keep-rows 3": "a=2 b=2"},
    ),
    "a loose word": ("Task,Hours spent,Needs\na,2,\nb,3,a", "'Hours spent'", {"--weight 'Hours spent'": AB}),
    "conflicts": (
        "digraph { a [weight=2]; b [weight=3]; b -> a; a -> b [label=conflicts] }",
        "'conflicts'",
        {"--without-arcs conflicts": AB, "--without-arcs none": "a=2 b=3 a>b b>a"},
    ),
    "one undirected edge": (
        "*Vertices 3\n1 a 0 0 box weight 1\n2 b 0 0 box weight 1\n3 c 0 0 box weight 1"
        "\n*Arcs\n1 2\n*Edges\n2 3",
        "'b' and 'c'",
        {"--undirected both": "a=1 b=1 c=1 a>b b>c c>b", "--undirected as-written": "a=1 b=1 c=1 a>b b>c"},
    ),
    "no arrowhead": (
        "digraph { a [weight=2]; b [weight=3]; b -> a [dir=none] }",
        "undirected",
        {"--undirected as-written": AB},
    ),
    "two sheets": (
        book(TASKS + "a|2\nb|3|a", lambda sheet: sheet.parent.copy_worksheet(sheet).cell(2, 2, 9)),
        "several sheets",
        {"--sheet Sheet": AB, "--sheet 'Sheet Copy'": "a=9 b=3 b>a"},
    ),
}
REFUSED = {
    "3 50\n60 10\n100 20\n120 30": "knapsack",
    "3\n1 60 10\n2 100 20\n3 120 30\n50": "knapsack",
    "60 10\n100 20\n120 30": "look like items",
    "[(1.5, 3), (2, 4), (5, 1)]": "look like items",
    "4.0K\t./a\n12M\t./b\n13M\t.": "line 1: expected",
    "500 3\n60 10\n100 20\n120 30": "knapsack",
    "0 1 0\n0 O 1\n0 0 0": "line 2: 'O' is no entry",
    "0 1\n0 0 1\n0 0 0": "line 1: this row of the matrix has 2 entries, not 3",
    "0 1 0\n0 0\n0 0 0": "line 2: this row of the matrix has 2 entries, not 3",
    "0 1 0 0\n0 0 1 0\n0 0 0 1 0\n0 0 0 0": "line 3: this row of the matrix has 5 entries",
    '{"tent": {"weight": 3, "value": 5}, "map": {"weight": 1, "value": 2}}': "holds no graph",
    '{"tent": [3, 5], "map": [1, 2]}': "holds no graph",
    '[{"id": "a", "subtasks": [{"id": "b"}]}]': "'subtasks' holds records",
    "app: $(OBJECTS)\nmain.o: main.c": "no variables",
    "tent:\n  weight: 3\nmap:\n  weight: 1": "YAML",
    "n 2\nc 50\n1,60,10,0\n2,100,20,1": "knapsack",
    "0 1 0\n0 0 1": "cut off",
    "app: a.o\n\tcc a.o": "Makefile",
    '// tasks\n[{"id": "a"}]': "JSON with comments",
    "a <-> b": "another notation",
    "pkg dep\na b\nb c": "may be a header",
    "5 6\n1 2\n2 3\n4 5": "may be an arc, or promise 6 edges",
    "graph TD\na-->b\ngraph TD\nb-->c": "line 3: a second chart",
}


def as_bytes(file):
    return file.encode() if isinstance(file, str) else file


@pytest.mark.parametrize("kind", CLEAR)
def test_the_file_settles_it(kind):
    file, expected = CLEAR[kind]
    draft = parse(as_bytes(file), "file")
    assert graph(draft.instance(None if expected else "Hours")) == (expected or "a=2 b=3")


@pytest.mark.parametrize("text", UNWEIGHTED)
def test_other_notations(text):
    instance = parse(text, "").instance(1)
    assert " ".join(sorted(map(">".join, instance.arcs))) == UNWEIGHTED[text]
    assert any("so that taking" in notice for notice in instance.notices)


@pytest.mark.parametrize("kind", ASKED)
def test_the_question_names_the_place_and_the_options_that_answer_it(kind, tmp_path, capsys):
    file, place, answers = ASKED[kind]
    (path := tmp_path / "file").write_bytes(as_bytes(file))
    assert main(["convert", str(path), "-"]) == 2
    question = capsys.readouterr().err
    assert place in question
    for options, expected in answers.items():
        assert options in question
        assert main(["convert", str(path), str(out := tmp_path / "out.json"), *shlex.split(options)]) == 0
        assert graph(read(out)) == expected


@pytest.mark.parametrize("kind", ASKED)
def test_each_answer_that_is_offered_settles_its_question(kind):
    def reading_of(reading):
        return parse(as_bytes(ASKED[kind][0]), "file", reading=reading).instance()

    with pytest.raises(Doubt) as caught:
        reading_of(Reading())
    for changes in caught.value.answers.values():
        instance = reading_of(Reading(**Reading().answered(changes).document()))
        assert parse(write(instance, ".csv"), "again.csv").instance().nodes == instance.nodes


def test_currencies_are_not_added_up():
    with pytest.raises(InputError, match="use one unit"):
        parse("Item,Cost,Currency\na,2,USD\nb,3,EUR", "a.csv").instance()


@pytest.mark.parametrize("text", REFUSED)
def test_other_data_is_no_edge_list(text):
    with pytest.raises(InputError, match=REFUSED[text]):
        parse(text, "a.txt").instance(1)


@pytest.mark.parametrize(
    ("text", "budget", "amount", "unit"),
    [
        ("task,hours\na,2", "14:00", 14, "h"),
        ("task,Cost (€)\na,2", "1,000", 1000, "€"),
        ("task,weight\na,2 MB\nb,5 kB", "300 MB", 300_000, "kB"),
        ("task;cost\na;1.200,5", "2.500", 2500, ""),
        ("task;cost\na;1200", "2.500", Decimal("2.5"), ""),
        ("Budget;2.500\ntask;cost\na;1.200,5", None, 2500, ""),
        ("Budget,2 h\ntask,effort\na,1:30", None, 120, "min"),
        ("Budget,70%\ntask,effort\na,25%", None, 70, ""),
        (book("Budget|0.4\nTask|Hours\na|10", B1="0%"), None, 4, "h"),
    ],
)
def test_a_budget_is_read_like_a_cell(text, budget, amount, unit):
    instance = parse(as_bytes(text), "file").instance(budget=budget)
    assert (instance.budget, instance.unit) == (amount, unit)
    for extension in (".json", ".csv", ".dot", ".graphml", ".txt"):
        assert parse(write(instance, extension), "again").instance().unit == unit


@pytest.mark.parametrize("text", ["a → b\na→c", "→ b", "naïve café", "задача 任务", "“x” €", "a\x85b c"])
def test_short_texts_keep_their_letters(text):
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"):
        if (data := text.encode(encoding, "ignore")).decode(encoding) == text:
            assert decode(data) == text


@pytest.mark.parametrize("extension", [".csv", ".xlsx"])
@pytest.mark.parametrize("problem", ["ssg", "ssgw"])
def test_a_plan_reads_back_as_the_same_problem(extension, problem, tmp_path, capsys):
    rows = "id,hours,gain,needs,note\n007,6,1,,x;=1+1;\nb,8,3,007,=2\nc,7,5,007,\nd,6,8,c,1.10\n"
    (source := tmp_path / "in.csv").write_text(rows)
    plan, again = (str(tmp_path / (name + extension)) for name in ("plan", "again"))
    words = ["--problem", problem, "--json", "-o"]
    assert (
        main(["solve", str(source), "--value", "gain", "--budget", "13", "--done", "007", *words, plan]) == 0
    )
    assert main(["solve", plan, *words, again]) == 0
    first, second = (json.loads(line) for line in capsys.readouterr().out.splitlines())
    assert (first["value"], first["weight"]) == (second["value"], second["weight"]) != (0, 0)
    before, after = read(source), read(again)
    assert solve(after, problem).value == first["value"]
    assert (set(after.arcs), after.unit) == (set(before.arcs), "h")
    assert {n.id: n.columns.get("note") for n in after.nodes} == {
        n.id: n.columns.get("note") for n in before.nodes
    }
    if extension == ".csv":
        cells = re.split('[;,\n"]', Path(plan).read_text())
        assert "'007" in cells and not any(cell.startswith("=") for cell in cells)


def test_an_example_by_its_name():
    assert read("cafe", budget="50%") == gallery.load("cafe").with_budget("50%")
