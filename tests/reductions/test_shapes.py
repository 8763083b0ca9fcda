"""Each shape's notation, its small instances, and its part in a problem of one's own."""

import random

import pytest

from ssgviz import InputError
from ssgviz.algorithms.task import NEVER
from ssgviz.cli import main
from ssgviz.layout.sides.drawings import drawing_of
from ssgviz.reductions import DecisionProblem, Question, promises
from ssgviz.reductions.experiment import Source
from ssgviz.reductions.hunt import larger
from ssgviz.reductions.problems import PROBLEMS
from ssgviz.reductions.shapes import SHAPES
from ssgviz.reductions.shapes.graphs import every_graph

SAT = PROBLEMS["3-sat"]


def formula(text):
    return SAT.question(SAT.read(text.encode(), "f.cnf"))


def test_there_are_as_many_small_graphs_as_isomorphism_classes():
    assert [len(every_graph(n, False)) for n in range(1, 8)] == [1, 2, 4, 11, 34, 156, 1044]
    assert [len(every_graph(n, True)) for n in range(1, 5)] == [1, 3, 16, 218]


@pytest.mark.parametrize(("name", "connected", "acyclic"), [("clique", 6, 6), ("exact-ssg", 199, 31)])
def test_the_connected_and_the_acyclic_ones_on_four_vertices_are_counted_right(name, connected, acyclic):
    problem = PROBLEMS[name]
    questions = [problem.question(fields | {"budget": 1}, 1) for fields in problem.shape.every(4)]
    assert sum(q.connected for q in questions) == sum(not promises.cut_off(q) for q in questions) == connected
    assert sum(q.acyclic for q in questions) == sum(not promises.on_cycles(q) for q in questions) == acyclic


@pytest.mark.parametrize("numbers", ["", "k", "B q"])
@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_makes_shrinks_stores_and_places_its_instances(shape, numbers):
    problem, rng = (
        DecisionProblem("any", shape, lambda question, chosen: True, numbers=numbers),
        random.Random(0),
    )
    questions = [*map(problem.example, problem.examples), next(problem.every(2))]
    for n in (1, 2, 5):
        made = [*larger.lopsided(problem, n, rng, NEVER), *larger.at_random(problem, n, rng, NEVER)]
        assert {len(question.vertices) for question in made} == {n}
        questions += made[::3]
    for question in questions:
        assert problem.question(Source.of("", problem, problem.data(question)).fields()) == question
        assert question not in list(problem.smaller(question))
        places = drawing_of(question)
        assert set(places) == {*question.vertices, *question.extras}
        assert len(set(places.values())) == len(places)


@pytest.mark.parametrize(
    "text",
    [
        "c a comment\np cnf 3 2\n1 -2 3 0\n-1 2 0\n",
        "p  cnf 3  2 \r\n 1 -2\r\n3 0 -1\t2\r\n",
        "p cnf 3 2\n1 -2 3 -2 0\nc between\n-1 2 0\n%\n0\n",
        "\ufeff(x1 | !x2 | x3) & (!x1 | x2)",
        "(x1 ∨ ¬x2 ∨ x3) ∧ (¬x1 ∨ x2)",
        "(x1 OR not x2 or x3) and (~x1 || x2)",
        "(x1 + -x2 + x3)(-x1 + x2)",
        "x1 | -x2 | x3  # the first\n-x1, x2\n",
        "1, -2, 3; -1, 2",
        "(x1 v !x2 V x3) ^ (!x1 v x2)",
        "(x1 + x2' + x3'')(x1’ + x2)",
        r"(x1 \/ ~x2 \/ x3) /\ (~x1 \/ x2)",
    ],
)
def test_a_formula_reads_the_same_however_it_is_written(text):
    assert str(formula(text)) == "variables x1 x2 x3; (x1 ∨ ¬x2 ∨ x3) ∧ (¬x1 ∨ x2)"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "p cnf 4 2\n1 0\n1 2\n3 4 0\n",
            "line 3: the clause has 4 literals, but a clause may have at most 3",
        ),
        ("c\np cnf 2 3\n1 0\n2 0\n", "line 2 announces 3 clauses, but the file has 2"),
        ("p cnf 2 1\n1 0\n\n2 0\n", "line 4: this is clause 2, but line 1 announces 1"),
        ("p cnf 2 1\n1 -3 0\n", "line 2: there is no variable 3, since line 1 announces 2 variables"),
        ("p cnf 2 1\n1 b 0\n", "line 2: 'b' is no literal"),
        ("p cnf 2\n1 0\n", "line 1: expected 'p cnf VARIABLES CLAUSES'"),
        ("1 -2 0\n2 0\n", "line 1: expected 'p cnf"),
        ("p cnf 999999999 1\n1 0\n", "line 1: a formula has at most 200,000 variables"),
        ("(a | b) & (a | b | c | d)", "clause 2 has 4 literals"),
        ("a\n(a | b", "line 2, clause 2: a bracket has no partner"),
        ("a | b & c", "clause 1: put it in brackets"),
        ("(a & b)", "'∧' is out of place"),
        ("!(a | b)", "'\\(' is out of place"),
        ("(a b) & c", "clause 1: an operator is missing after 'a'"),
        ("(a xor b)", "an operator is missing after 'a'"),
        ("(a !b)", "an operator is missing"),
        ("(a | | b)", "'∨' is out of place"),
        ("(a | b)'", "is out of place"),
        ("(a ^ b)", "'∧' is out of place"),
        ("(a v)", "a variable is missing"),
        ("(a | )", "a variable is missing"),
        ("# nothing", "has no clause"),
        ("(C1 | x)", "names both a variable and a clause"),
    ],
)
def test_a_bad_formula_is_refused_with_its_place(text, message):
    with pytest.raises(InputError, match=message):
        formula(text)


def test_v_is_or_between_literals_and_a_variable_elsewhere():
    assert SAT.decide(formula("(x v y) & (!x v y) & (x v !y) & (!x v !y)")).says == "no"
    assert SAT.decide(formula("(x) & (x')")).says == "no"
    assert str(formula("(u v v v w) & (!v)")) == "variables u v w; (u ∨ v ∨ w) ∧ (¬v)"


def test_a_written_formula_is_read_back_with_an_empty_clause_and_an_unused_variable():
    question = Question("3-sat", ["x1", "x2", "x3"], clauses=[["x1", "-x3"], []])
    assert formula(SAT.shape.write(question, ".cnf", "A title", "").decode()) == question
    assert SAT.decide(question).says == "no"


def test_sets_are_read_and_written_with_weights_and_loose_elements():
    problem = DecisionProblem("cover", "sets", lambda question, chosen: True, numbers="q")
    question = problem.question(
        problem.read(b"elements: 1 2 3 4\nA (5) = {1, 2}  # both\nB: 2 3; C:", "s.txt"), 6
    )
    assert str(question) == "elements: 1 2 3 4; A (5): 1 2; B (1): 2 3; C (1):; q = 6"
    assert (
        problem.question(problem.read(problem.shape.write(question, ".txt", "", ""), "s.txt"), 6) == question
    )
    for text, message in (
        ("A: 1\nB 2", "line 2: 'B 2' is no set"),
        ("A: 1\nA: 2", "line 2: 'A' is given twice"),
    ):
        with pytest.raises(InputError, match=message):
            problem.read(text.encode(), "s.txt")


def test_the_formula_fields_own_sample_goes_all_the_way_to_maximal_ssg(tmp_path):
    chain = "3-sat-to-clique+clique-to-cardinality+cardinality-to-maximal-ssg"
    assert main(["reduce", chain, PROBLEMS["3-sat"].shape.notation, "-o", str(tmp_path / "out.json")]) == 0
