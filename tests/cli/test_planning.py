"""Planning from the command line: marks by column, the plan file, and why."""

import csv
import json

import pytest

from ssgviz.cli import main
from tests.brute import SHARED, needs_shared

TASKS = """id,name,team,status,days,worth,depends on
t1,Schema,Infra,Done,8,1,
t2,Queue,Infra,To Do,4,0,
t3,Login,Web,To Do,3,20,t1
t4,Mail,Web,To Do,2,30,t2
status=Done,Trick,Web,To Do,1,2,
"""


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tasks.csv").write_text(TASKS, "utf-8")

    def call(command, *words):
        status = main([command, "tasks.csv", "--weight", "days", "--value", "worth", "--budget", "6", *words])
        return status, *capsys.readouterr()

    return call


def test_marks_by_column(run):
    result = json.loads(run("solve", "--done", "Status=done", "--ban", "team=Infra", "--json")[1])
    assert (set(result["nodes"]), result["weight"], result["value"]) == ({"t1", "t3", "status=Done"}, 4, 22)
    assert result["objective"] == "value"


def test_a_node_of_that_very_name_comes_before_a_column(run):
    assert "t1" not in json.loads(run("solve", "--done", "status=Done", "--json")[1])["nodes"]


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["--pin", "team=Sales"], "no node has 'Sales' under 'team', which has 'Infra' and 'Web'"),
        (["--ban", "epic=A"], "no column 'epic'; the columns are 'team' and 'status'"),
        (["-o", "plan.pdf"], "choose from .csv, .xlsx"),
        (["--k", "1", "--done", "t1"], "the method scheme takes no done"),
    ],
)
def test_bad_input(run, words, said):
    status, out, err = run("solve", *words)
    assert (status, out) == (2, "") and said in err.splitlines()[-1]


def test_the_plan_file(run, tmp_path):
    assert run("solve", "--done", "t1", "-o", "plan.csv")[0] == 0
    with (tmp_path / "plan.csv").open(encoding="utf-8") as file:
        table = [(row["id"], row["plan"], row["team"]) for row in csv.DictReader(file)]
    assert table[:3] == [("t2", "in", "Infra"), ("t4", "in", "Web"), ("t3", "out", "Web")]


def test_why(run):
    trade = json.loads(run("why", "Login", "--done", "t1", "--json")[1])
    assert trade == {
        "inside": False,
        "extra": 3,
        "loss": 8,
        "added": ["t3", "status=Done"],
        "removed": ["t2", "t4"],
        "optimal": True,
    }
    assert "Adding Login costs 3 d more, displaces Mail and Queue" in run("why", "t3", "--done", "t1")[1]
    assert run("why", "nobody")[0] == 2


def test_why_on_a_marked_node_says_what_lifting_the_mark_would_allow(run):
    # Without Mail, only Trick's 2 can be had; Mail and Queue fill the budget and are worth 30.
    said = run("why", "Mail", "--ban", "t4")[1]
    assert "You banned Mail." in said and "wins 28" in said and "pinned" not in said
    assert json.loads(run("why", "Mail", "--ban", "t4", "--json")[1])["loss"] is None


@pytest.mark.parametrize("command", [["app"], ["worst", "--k", "0", "-o", "-"]])
def test_a_reading_flag_with_no_instance_is_refused(command, capsys):
    assert main([*command, "--default-weight", "3"]) == 2
    assert "--default-weight goes with an INSTANCE" in capsys.readouterr().err


@needs_shared
def test_ties_and_cycles_are_named(capsys):
    main(["solve", str(SHARED / "plans/backlog.csv"), "--weight", "Story Points", "--budget", "250"])
    assert "one of many equally good plans" in capsys.readouterr().out
    main(
        [
            "solve",
            str(SHARED / "dependencies/dependency-cruiser-rxjs.dot"),
            "--weight",
            "1",
            "--budget",
            "40%",
        ]
    )
    assert "19 of the 22 nodes form a cycle" in capsys.readouterr().out
