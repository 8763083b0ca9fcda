"""The LP and MPS files, solved by HiGHS and held against brute force."""

import random

import highspy
import pytest
from ortools.linear_solver.python import model_builder

import ssgviz
from ssgviz import InputError, Instance, Node
from ssgviz.algorithms import methods, programme_file
from ssgviz.cli import main
from tests.algorithms.values.cases import scored_sets, valued
from tests.brute import PROBLEMS, make, random_instance, valid_sets


def solved(file):
    """Return the optimum and the numbers of its nodes, or None if there is no set."""
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(file)) == highspy.HighsStatus.kOk
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    chosen = zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True)
    return highs.getObjectiveValue(), {
        int(name[1:].split("_")[0]) - 1 for name, x in chosen if name[0] == "x" and x > 0.5
    }


def assert_optimal(file, instance, options, sets):
    file.write_bytes(programme_file.write(instance, options, file.suffix))
    found = solved(file)
    assert bool(found) == bool(sets)
    if found:
        best = (min if options.problem.maximal else max)(sets.values())
        assert found[0] == pytest.approx(float(best))
        assert sets[frozenset(instance.nodes[v].id for v in found[1])] == best


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_optimum_is_that_of_brute_force(problem, tmp_path):
    for seed in range(200):
        instance, rng = random_instance(seed, acyclic=seed % 4 == 0), random.Random(seed)
        marks = {node.id: rng.random() for node in instance.nodes if seed % 3 == 0}
        pin, ban = {v for v in marks if marks[v] < 0.15}, {v for v in marks if marks[v] > 0.85}
        sets = {s: weight for s, weight in valid_sets(instance, problem).items() if pin <= s and not ban & s}
        file = tmp_path / ("p.lp" if seed % 2 else "p.mps")
        if instance.nodes:
            assert_optimal(file, instance, methods.choose(problem, pin=pin, ban=ban), sets)


@pytest.mark.parametrize("problem", ["ssg", "ssgw"])
def test_values_and_done_nodes_count(problem, tmp_path):
    for seed in range(40):
        instance, marks = valued(seed)
        if instance.nodes and max(max(node.value, node.weight) for node in instance.nodes) < 10**6:
            options = methods.choose(problem, **marks)
            assert_optimal(tmp_path / "p.lp", instance, options, scored_sets(instance, problem, **marks))


def test_the_command_keeps_every_digit_and_any_name(tmp_path, capsys):
    nodes = [Node("end", "1234567.891"), Node("a b\n<= 0", "0.002"), Node("a_b_0", 7)]
    source, out = tmp_path / "in.json", tmp_path / "out.mps"
    source.write_bytes(ssgviz.formats.write(Instance(nodes, [("end", "a_b_0")], "1234574.892"), ".json"))
    assert main(["convert", str(source), str(out), "--problem", "ssg"]) == 0
    model = model_builder.Model()  # another library's reader
    assert model.import_from_mps_file(str(out))
    assert [x.objective_coefficient for x in model.get_variables()] == [1234567.891, 0.002, 7]
    budget = model.linear_constraint_from_index(0)
    assert (model.helper.constraint_coefficients(0), budget.upper_bound) == (
        [1234567891, 2, 7000],
        1234574892,
    )
    assert main(["convert", str(source), str(tmp_path / "out.csv"), "--pin", "end"]) == 2
    assert "--pin goes with an integer programme" in capsys.readouterr().err


def test_what_a_file_cannot_hold_is_refused():
    with pytest.raises(InputError, match="more than 15 digits"):
        programme_file.write(make({"a": "3.3333333333333335", "b": 1}, "", 4), methods.choose(), ".lp")
    ring = make(dict.fromkeys(map(str, range(900)), 1), [(str(v), str((v + 1) % 900)) for v in range(900)], 9)
    with pytest.raises(InputError, match="900 nodes on one"):
        programme_file.write(ring, methods.choose("maximal-ssgw"), ".lp")
    with pytest.raises(InputError, match="no nodes"):
        programme_file.write(make({}, "", 1), methods.choose(), ".lp")
