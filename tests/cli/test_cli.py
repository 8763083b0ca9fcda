import json
import socket
import subprocess
import sys
from decimal import Decimal

import pytest

from ssgviz import gallery
from ssgviz.cli import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return call


def write(path, nodes, arcs=(), **more):
    nodes = [{"id": name, "weight": weight} for name, weight in nodes]
    path.write_text(
        json.dumps({"format": "ssgviz", "version": 1, "nodes": nodes, "arcs": arcs, **more}), "utf-8"
    )
    return path


def test_solve_prints_exact_json_with_needs_first(run, tmp_path):
    path = write(
        tmp_path / "a.json", [("a", 0.1), ("b", 0.2), ("c", 1)], [["a", "b"], ["a", "a"]], budget=0.3
    )
    status, out, err = run("solve", path, "--k", 2, "--json")
    result = json.loads(out, parse_float=Decimal)
    assert (status, err) == (0, "Dropped 1 self-loop: 'a' → 'a'.\n")
    assert result.items() >= {
        "problem": "ssg", "method": "scheme", "budget": Decimal("0.3"), "weight": Decimal("0.3"),
        "nodes": ["b", "a"], "optimal": True, "bound": Decimal("0.3"), "guarantee": "2/3",
    }.items()  # fmt: skip


def test_a_heuristic_has_no_guarantee(run):
    assert (
        json.loads(run("solve", "one-cycle", "--problem", "maximal-ssgw", "--k", 0, "--json")[1])["guarantee"]
        is None
    )


def test_pins_and_bans(run):
    result = json.loads(
        run("solve", "release-plan", "--pin", "user guide", "--ban", "payments,search", "--json")[1]
    )
    assert "user guide" in result["nodes"]
    assert not {"payments", "search"} & set(result["nodes"])


def test_nodes_are_named_and_taken_by_their_labels(run, tmp_path):
    path = tmp_path / "a.txt"
    path.write_text('n0: 1 "Start"\nn1: 1 "Twin"\nn2: 1 "Twin"\nbudget = 1\n', "utf-8")
    assert "nodes:   Start [n0]" in run("solve", path, "--problem", "Maximal SSG", "--pin", "Start")[1]
    assert "'Twin' is the label of 'n1' and 'n2'" in run("solve", path, "--pin", "Twin")[2]


def test_a_hunt_that_tests_nothing_is_no_pass(run, tmp_path):
    (tmp_path / "never.py").write_text(
        "from ssgviz.reductions import Reduction\n"
        "reduction = Reduction('clique', 'ssg', lambda source, target: target.require(False, 'never'))\n",
        "utf-8",
    )
    status, out, _ = run("test-reduction", "never.py", "--time-limit", 0.3)
    assert status == 2
    assert out.startswith("never.py: nothing was tested")


def test_check_gives_its_verdict_as_the_status(run, tmp_path):
    path = write(tmp_path / "a.json", [("a,1", 1), ("b", 2)], [["a,1", "b"]], budget=3)
    assert run("check", path, "--problem", "ssg", "--nodes", '"a,1", b')[0] == 0
    assert run("check", path, "--nodes", "a,1")[:2] == (
        1,
        "Not closed: 'a,1' needs 'b', which is not in the set.\n",
    )
    assert run("check", path, "--problem", "maximal-ssg", "--nodes", "")[0] == 1


def test_examples_lists_them_all(run):
    assert [line.split()[0] for line in run("examples")[1].splitlines()] == list(gallery.names())


@pytest.mark.parametrize(
    ("name", "start"),
    [("a.html", b"<!doctype"), ("a.svg", b"<"), ("a.TEX", b"\\documentclass"), ("a.gif", b"GIF89a")],
)
def test_export_writes_each_kind(run, tmp_path, name, start):
    assert run("export", "tight-heaviest", "--k", 0, "-o", name)[:2] == (0, "")
    assert start in (tmp_path / name).read_bytes()[:500]


def test_export_counts_steps_as_the_player_does(run, tmp_path):
    run("export", "first-tour", "--k", 2, "--step", 3, "-o", "a.svg")
    assert "1 + 3 + 2 = 6" in (tmp_path / "a.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("solve nowhere.json", "nowhere.json: there is no such file"),
        ("sovle", "no file, example or command 'sovle'"),
        ("sovle first-tour", "no command 'sovle'"),
        ("solve", "INSTANCE"),
        pytest.param("solve " + "x" * 300, "xxx", id="long-name"),
        ("solve first-tour --budget 0", "must be above 0"),
        ("solve first-tour --budget=-3%", "must be above 0"),
        ("solve first-tour --budget lots", "'lots', which is not a number"),
        ("solve first-tour --problem knapsack", "no problem 'knapsack'"),
        ("solve first-tour --k -1", "k is '-1'"),
        ("solve first-tour --k two", "--k"),
        ("solve release-plan --method forest", "cycle"),
        ("solve first-tour --pin z", "no node 'z'"),
        ("solve first-tour --pin c --ban h", "pinning 'c' forces 'h'"),
        ("solve bare.json", "--budget"),
        ("check first-tour --nodes a,z", "no node 'z'"),
        ("export first-tour -o a.jpg", ".html, .gif, .svg, .png, .tex"),
        ("export first-tour --k 2 --step 99 -o a.svg", "steps 1 to"),
        ("export first-tour -o no/folder.svg", "cannot write no/folder.svg"),
        ("app --port 70000", "from 1 to 65535"),
        ("app --reduction gone.py", "there is no file 'gone.py'"),
    ],
)
def test_bad_input_gets_one_line(run, tmp_path, words, message):
    write(tmp_path / "bare.json", [("a", 1)])
    status, out, err = run(*words.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_a_port_in_use_is_named(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        status, _, err = run("--port", port)
    assert status == 2
    assert f"port {port}" in err


def test_a_small_solve_loads_no_large_library():
    script = "import sys; from ssgviz.cli import main; main(['solve', 'first-tour']); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, encoding="utf-8", check=True
    ).stdout
    assert not {"streamlit", "plotly", "pyvis", "ortools", "numpy", "networkx", "PIL"} & set(loaded.split())
