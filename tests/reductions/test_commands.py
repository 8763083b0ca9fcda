"""ssgviz reduce and ssgviz test-reduction, as a user runs them."""

import json
import sys
from pathlib import Path

import pytest

import ssgviz
from ssgviz.algorithms.task import Stop
from ssgviz.cli import main
from ssgviz.reductions import Question, load
from ssgviz.reductions.chain import Chain
from tests.brute import SHARED, needs_shared
from tests.reductions.oracle import EXAMPLES

TEMPLATE = (EXAMPLES / "reduction_template.py").read_text(encoding="utf-8")


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(line, **files):
        for name, text in files.items():
            (tmp_path / name.replace("_", ".")).write_text(text, encoding="utf-8")
        return main(line.split()), *capsys.readouterr()

    return run


def test_a_target_is_the_source_of_the_next_reduction(run):
    _, told, _ = run("reduce clique-to-cardinality paper-graph --size 4 -o middle.json")
    assert "ssgviz reduce cardinality-to-maximal-ssg middle.json --size 10" in told
    status, told, _ = run("reduce cardinality-to-maximal-ssg middle.json --size 10 -o last.graphml")
    last = ssgviz.read("last.graphml")
    assert (status, len(last.nodes), last.budget) == (0, 35, 379891)
    assert "threshold q = p³·B + 2·p²·B + B = 10³·292 + 2·10²·292 + 292 = 350692" in told


def test_dimacs_edges_count_once_and_theorem_3_needs_no_size(run):
    cycle = "p edge 5 6\ne 1 2\ne 2 1\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n"
    status, out, err = run("reduce independent-set-to-ssgw c.col -o -", c_col=cycle)
    assert (status, len(json.loads(out)["nodes"]), json.loads(out)["budget"]) == (0, 10, 5)
    assert "threshold q = k\n" in err


@pytest.mark.parametrize(
    "text",
    ["300 1,200 2,500", "2; 1,5; 2,5", "7\n1,200,000\n", '"4","1,200"', "7, 1 200, 35", "7\n1\xa0200\n"],
)
def test_a_mark_that_may_be_inside_a_number_is_named(run, text):
    status, out, told = run("reduce subset-sum-to-star list.txt --budget 3 -o -", list_txt=text)
    assert (status, out) == (2, "")
    assert "item 2 of the list" in told
    assert "could be one number or several" in told


@pytest.mark.parametrize(
    "text",
    [
        "100,200,300,400,\n",
        "100, 200, 300, 400",
        "100 200 300 400",
        "100.0,200.0,300.0,400.0",
        '"100";"200";"3E+02";"400"',
        "id,weight\n1,100\n2,200\n3,300\n4,400",
        "1 -> 2\n1: 100\n2: 200\n3: 300\n4: 400",
    ],
)
def test_a_list_reads_the_same_however_it_is_parted(run, text):
    _, out, _ = run("reduce subset-sum-to-star list.txt --budget 300 -o -", list_txt=text)
    assert [node["weight"] for node in json.loads(out)["nodes"]] == [0, 100, 200, 300, 400]


@pytest.mark.parametrize(
    ("text", "place"), [("#DIV/0!,35,8", 1), ("3\nn/a\n8\n", 2), ("[\n3,\n5,\nnull\n]", 3)]
)
def test_a_slip_in_a_list_is_named(run, text, place):
    status, _, told = run("reduce subset-sum-to-star list.csv --budget 3 -o -", list_csv=text)
    assert status == 2
    assert f"number {place} of the list" in told


@pytest.mark.parametrize("source", ["3,5,8", "lines.txt", "list.json", "table.csv"])
def test_a_list_of_numbers_comes_in_any_form(run, source):
    files = {"lines_txt": "3\n5\n8\n", "list_json": "[3, 5, 8]", "table_csv": "id,weight\na,3\nb,5\nc,8\n"}
    _, out, _ = run(f"reduce subset-sum-to-star {source} --budget 11 -o -", **files)
    assert [node["weight"] for node in json.loads(out)["nodes"]] == [0, 3, 5, 8]


def test_options_apply_to_examples_and_lists_too(run):
    _, out, _ = run("reduce subset-sum-to-star 3,5,8 --budget 40% -o -")
    assert json.loads(out)["budget"] == 6
    _, out, _ = run("reduce cardinality-to-maximal-ssg small-dag --reverse --weight 1 -o -")
    assert ["c", "a"] in json.loads(out)["arcs"]
    assert {node["weight"] for node in json.loads(out)["nodes"]} == {54, 73}


def test_no_threshold_is_made_up_for_a_source_without_a_size(run):
    code = TEMPLATE.replace('threshold="k"', "threshold=source.size")
    _, _, err = run("reduce mine.py path.col -o -", mine_py=code, path_col="p edge 3 2\ne 1 2\ne 2 3\n")
    assert "threshold q: give --size" in err


@needs_shared
def test_a_clique_benchmark():
    graph = ssgviz.read(SHARED / "sources" / "johnson8-2-4.clq", weight=1, undirected="as-written")
    for k, says in ((4, "yes"), (5, "no")):
        for name in ("clique-to-cardinality", "clique-to-ssg"):
            chain = Chain([load(name)], Question("clique", [v.id for v in graph.nodes], graph.arcs, size=k))
            assert [answer.says for answer in chain.decide(Stop(60))] == [says, says]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("reduce clique paper-graph -o -", "built-in ones are"),
        ("reduce clique-to-ssg path.col -o -", "needs --size"),
        ("reduce clique-to-ssg path.col --size 2 -o -", "a regular graph"),
        ("reduce clique-to-ssg five-numbers -o -", "its examples are"),
        ("reduce subset-sum-to-star 3,5 -o -", "--budget"),
        ("reduce subset-sum-to-star 3,-5 --budget 3 -o -", "number 2 of the list"),
        ("reduce subset-sum-to-star 3,5 --budget 3 --size 1 -o -", "does not apply"),
        ("reduce clique-to-ssg triangle --budget 3 -o -", "does not apply"),
        ("reduce subset-sum-to-star 3,5 --budget 3 --weight hours -o -", "go with a file"),
        ("reduce 3-sat-to-clique missing.cnf -o -", "there is no such file"),
        ("reduce 3-sat-to-clique four-clause -o -", "there is no file, example"),
        ("reduce 3-sat-to-clique path.col -o -", "path.col: line 1: expected 'p cnf"),
        ("reduce 3-sat-to-clique+clique-to-ssg four-clauses -o t.json --size 2", "does not apply"),
        (
            "reduce 3-sat-to-clique+clique-to-ssg (x)&(y|z) -o -",
            "before clique-to-ssg: the reduction needs a regular",
        ),
        ("reduce 3-sat-to-clique+ four-clauses -o -", "no reduction or file ''"),
        ("reduce 3-sat-to-clique four-clauses -o t.cnf", "cannot write '.cnf' for Clique"),
        ("test-reduction clique-to-ssg --up-to 0", "at least 1"),
        ("test-reduction path.col", "ends in .py"),
        ("test-reduction empty.py", "reduction = Reduction"),
        ("test-reduction typo.py", "typo.py, line 2: SyntaxError"),
        ("test-reduction quits.py", "quits.py, line 1: SystemExit"),
        ("test-reduction clique-to-ssg --time-limit 0", "above 0"),
    ],
)
def test_bad_input_gets_one_line(run, line, message):
    files = {"empty_py": "", "typo_py": "x = 1\ndef (", "quits_py": "raise SystemExit"}
    status, out, err = run(line, path_col="p edge 3 2\ne 1 2\ne 2 3\n", **files)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_a_counterexample_is_status_1_and_prints_stay_out_of_the_json(run):
    code = TEMPLATE.replace(
        'target.ask(budget="n", threshold="k")', 'print("hi"); target.ask(budget=9, threshold="k")'
    )
    status, out, _ = run("test-reduction mine.py --json", mine_py=code)
    found = json.loads(out)["counterexample"]
    assert (status, found["fault"]) == (1, "false yes")
    assert found["source"] == {
        "problem": "independent-set",
        "vertices": ["1", "2"],
        "edges": [["1", "2"]],
        "size": 2,
    }


def test_a_chain_runs_from_a_cnf_file_to_maximal_ssg(run):
    chain = "3-sat-to-clique+clique-to-cardinality+cardinality-to-maximal-ssg"
    for ending, satisfiable in (("1 -2 0", True), ("-2 0", False)):
        status, told, _ = run(
            f"reduce {chain} f.cnf -o t.json", f_cnf=f"p cnf 2 3\n1 2 0\n-1 2 0\n{ending}\n"
        )
        threshold = int(told.split("threshold q")[1].split("\n")[0].split()[-1])
        assert (status, ssgviz.solve(ssgviz.read("t.json"), "maximal-ssg").weight <= threshold) == (
            0,
            satisfiable,
        )


def test_a_graph_or_a_list_that_was_written_can_be_read_by_the_next_reduction(run):
    _, told, _ = run("reduce 3-sat-to-clique (x|y)&(!x|y)&(!y|z) -o g.json")
    assert "ssgviz reduce clique-to-cardinality g.json --size 3" in told
    assert "15 nodes" in run("reduce clique-to-cardinality g.json --size 3 -o t.json")[1]
    run("reduce partition-to-subset-sum 3,5,8 -o s.json")
    _, out, _ = run("reduce subset-sum-to-star s.json -o -")
    assert ([node["weight"] for node in json.loads(out)["nodes"]], json.loads(out)["budget"]) == (
        [0, 6, 10, 16],
        16,
    )


def test_up_to_limits_the_sources_and_the_report_counts_each_size(run):
    status, out, _ = run("test-reduction partition-to-subset-sum --up-to 9 --json --time-limit 600")
    report = json.loads(out)
    assert (status, report["reached"], report["ending"]) == (0, 9, "limit")
    assert [row["size"] for row in report["sizes"]] == list(range(1, 10))
    assert [sum(row[says] for row in report["sizes"]) for says in ("yes", "no")] == [
        report["yes"],
        report["no"],
    ]
    assert report["sizes"][1] == {"size": 2, "yes": 5, "no": 10, "unknown": 0, "skipped": 0}


def test_files_written_for_the_first_release_still_work(run):
    folder = Path(__file__).with_name("released")
    assert run(f"test-reduction {folder / 'reduction_template.py'} --up-to 4")[0] == 0
    status, out, _ = run(f"test-reduction {folder / 'wrong_reduction.py'}")
    assert (status, "6 × 1 + 2 × 3 = 12, exactly B" in out) == (1, True)
    _, out, _ = run(f"reduce {folder / 'reduction_template.py'} five-cycle -o -")
    assert (len(json.loads(out)["nodes"]), json.loads(out)["budget"]) == (10, 5)


def test_a_pass_is_status_0(run):
    status, out, _ = run("test-reduction subset-sum-to-star --up-to 2")
    assert (status, "no counterexample found" in out) == (0, True)


@pytest.mark.parametrize(
    ("old", "new", "message", "source"),
    [
        (
            "target.node(vertex, 1,",
            "target.node(vertex, 1 + 0 // (3 - len(source.vertices)),",
            "ZeroDivisionError",
            "1 2 3;",
        ),
        ("target.arc(end, edge)", "target.arc(end, edge[::-1])", "an arc names ('2', '1')", "1 2;"),
        ("return vertices\n", "return vertices.nodes\n", "AttributeError", "1 2;"),
    ],
)
def test_an_exception_comes_with_its_line_and_its_source(run, old, new, message, source):
    line = TEMPLATE[: TEMPLATE.index(old)].count("\n") + 1
    status, out, _ = run("test-reduction mine.py", mine_py=TEMPLATE.replace(old, new))
    assert status == 1
    for part in (f"mine.py, line {line}: {message}", new.strip(), f"vertices {source}"):
        assert part in out


@pytest.mark.skipif(bool(sys.gettrace()), reason="nothing is watched under a debugger")
@pytest.mark.parametrize("before", ["target.promise(", "return vertices"])
def test_an_endless_loop_is_stopped_and_comes_with_its_line_and_its_source(run, monkeypatch, before):
    monkeypatch.setattr("ssgviz.reductions.user_code.PATIENCE", 0.01)
    line = TEMPLATE[: TEMPLATE.index(before)].count("\n") + 2
    code = TEMPLATE.replace(before, f"if len(source.edges) == 2:\n        while True: pass\n    {before}")
    # So short a patience would stop an honest run too, were the clock read as often.
    monkeypatch.setattr("ssgviz.model.watchdog._LINES_PER_LOOK", 5000)
    status, out, _ = run("test-reduction mine.py", mine_py=code)
    assert (status, sys.gettrace()) == (1, None)
    assert f"mine.py, line {line}: still running" in out
    assert "vertices 1 2 3;" in out


def test_reduce_prints_its_lines_in_the_order_that_scripts_know(run):
    _, told, _ = run("reduce clique-to-cardinality paper-graph --size 4 -o middle.json")
    starts = [line.split()[0] for line in told.splitlines()]
    assert starts == ["Cardinality", "budget", "size", "source:", "target:", "promise:", "promise:", "To"]
