"""The plan table and its files."""

import csv
import io
import re
from dataclasses import replace
from decimal import Decimal

import networkx
import openpyxl
import pytest

import ssgviz
from ssgviz import Instance, Node, gallery
from ssgviz.algorithms import methods
from ssgviz.algorithms.task import NEVER
from ssgviz.algorithms.trades import why
from ssgviz.planning import remarks
from ssgviz.planning.plan import Plan
from ssgviz.planning.table import plan_file, rows
from tests.algorithms.values.cases import scored_sets, valued
from tests.brute import PROBLEMS, make, random_instance, valid_sets


def planned(instance, problem="ssg", **marks):
    options = methods.choose(problem, **marks)
    return Plan(instance, options, methods.run(instance, options, NEVER))


@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_node_has_one_true_row(problem):
    for seed in range(100):
        instance, marks = valued(seed, 7)
        if not scored_sets(instance, problem, **marks):
            continue
        plan, graph = planned(instance, problem, **marks), instance.to_networkx()
        table = {instance.nodes[row.node].id: row for row in rows(plan)}
        assert len(rows(plan)) == len(table) == len(instance.nodes)
        assert {node for node, row in table.items() if row.state != "out"} == set(plan.result.nodes)
        for node, row in table.items():
            if row.state == "out":
                assert row.extra == why(instance, problem, node, **marks).extra
            if problem.endswith("ssg"):
                needs = networkx.descendants(graph, node)
                assert ("banned" in row.why.lower()) == bool({node, *needs} & set(marks["ban"]))
                on_cycle = bool(needs & networkx.ancestors(graph, node))
                assert ("On a cycle" in row.why) == (on_cycle and row.state != "done")
                if row.order:
                    assert all((table[need].order or 0) <= row.order for need in needs), seed


def test_value_comes_soonest():
    plan = planned(gallery.load("most-value"), done=["accounts"], ban=["sign-in"])
    order = [plan.instance.nodes[row.node].id for row in rows(plan) if row.order]
    assert order == ["database", "catalogue", "search", "payments", "checkout"]


@pytest.mark.parametrize("problem", ["ssg", "ssgw"])
def test_the_ties_that_are_claimed_exist(problem):
    claims = 0
    for seed in range(250):
        instance = random_instance(seed, 9)
        nodes = [replace(node, weight=1 + node.weight % 2) for node in instance.nodes]
        instance = replace(instance, nodes=nodes, budget=1 + seed % 4)
        plan = planned(instance, problem)
        if said := remarks.ties(plan):
            claims += 1
            same = sum(weight == plan.result.weight for weight in valid_sets(instance, problem).values())
            assert int(re.search(r"\d+", said)[0]) < same
    assert claims > 5


def test_the_csv_is_safe_and_reads_back_as_the_graph(tmp_path):
    instance = make({"deploy": "0.2", "=build": "0.1", "spare": 9}, [("deploy", "=build")], "0.3")
    data = plan_file(planned(instance), ".csv")
    written = list(csv.reader(io.StringIO(data.decode())))
    assert [row[-2] for row in written] == ["plan problem", "ssg", "ssg", "ssg"]
    assert [row[:-2] for row in written] == [
        ["order", "id", "plan", "mark", "weight", "running total", "weight to add", "why", "depends on"],
        ["1", "'=build", "in", "", "0.1", "0.1", "", "Needed by deploy.", ""],
        ["2", "deploy", "in", "", "0.2", "0.3", "", "Chosen to fill the budget.", '["=build"]'],
        ["", "spare", "out", "", "9", "", "9", "Costs 9, more than the whole budget.", ""],
    ]
    (tmp_path / "plan.csv").write_bytes(data)
    again = ssgviz.read(tmp_path / "plan.csv")
    assert again.arcs == instance.arcs and (again.total, again.budget) == (instance.total, instance.budget)


def test_in_a_workbook_names_stay_text_and_amounts_are_numbers():
    names = ["=1+1", "007", "1e5", "3/4", " a<b>&", "bell\a", "_x0041_", "é"]
    nodes = [Node(name, Decimal("1.5"), value=1, columns={"Why": name}) for name in names]
    instance = Instance([*nodes[:-1], replace(nodes[-1], value=10**20 + 1)], budget=99)
    sheet = openpyxl.load_workbook(io.BytesIO(plan_file(planned(instance), ".xlsx"))).active
    columns = {column[0].value: column[1:] for column in sheet.columns}
    for header in ("id", "Why (file)"):
        assert {openpyxl.utils.escape.unescape(cell.value) for cell in columns[header]} == set(names)
        assert {cell.data_type for cell in columns[header]} == {"s"}
    assert {cell.value for cell in columns["weight"]} == {1.5}
    assert {cell.value for cell in columns["value"]} == {1, str(10**20 + 1)}


def reasons(plan):
    return {plan.instance.nodes[row.node].id: row.why for row in rows(plan)}


def test_under_the_weak_rule_a_node_that_would_force_a_banned_one_is_not_said_to_fit():
    plan = planned(make({"a": 1, "b": 1}, "a>b", 5), "ssgw", ban=["b"])
    assert reasons(plan)["a"] == "With this plan, it would force b, which is banned."


def test_under_the_weak_rule_a_node_that_fits_alone_is_not_said_to_pass_the_budget():
    plan = planned(make({"a": 3, "b": 1, "c": 9}, "a>c b>c", 5), "ssgw")
    assert reasons(plan)["b"] == "Costs 10 (2 nodes); only 2 left."


def test_under_the_weak_rule_a_worthless_node_on_a_cycle_names_what_forces_it():
    instance = Instance((Node("a", 1, value=3), Node("b", 1, value=0)), (("a", "b"), ("b", "a")), 2)
    assert reasons(planned(instance, "ssgw"))["b"] == "Forced by a."
