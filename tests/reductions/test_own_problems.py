"""Problems that a user defines, and targets of every shape."""

import sys
from itertools import combinations

import pytest

from ssgviz import InputError
from ssgviz.algorithms.task import NEVER, Stop
from ssgviz.narrators.reductions.reduction import tell
from ssgviz.reductions import DecisionProblem, Question, Reduction, hunt, load, user_code
from ssgviz.reductions.chain import Chain
from ssgviz.reductions.hunt.search import Hunt
from ssgviz.reductions.hunt.trial import try_on
from tests.reductions.oracle import EXAMPLES, says_yes

SET_COVER = (EXAMPLES / "set_cover.py").read_text(encoding="utf-8")
LAST_ARGUMENT = 'sought="cover by at most {k} sets"'
watched = pytest.mark.skipif(bool(sys.gettrace()), reason="nothing is watched under a debugger")


@pytest.fixture
def changed(tmp_path):
    def changed(old, new):
        assert old in SET_COVER
        (tmp_path / "mine.py").write_text(SET_COVER.replace(old, new), encoding="utf-8")
        return load(tmp_path / "mine.py")

    return changed


def line_of(text):
    return SET_COVER[: SET_COVER.index(text)].count("\n") + 1


def test_set_cover_passes_and_is_told_gadget_by_gadget():
    reduction = load(EXAMPLES / "set_cover.py")
    report = Hunt(reduction, 0, NEVER, up_to=6, small_up_to=4, afterwards=0).run()
    assert (report.counterexample, report.warnings, report.reached) == (None, (), 6)
    captions = [frame.caption for frame in tell(Chain([reduction], reduction.start.example("house"))).frames]
    assert "Edge 2-5 becomes an element, with links to 2 and 5." in captions
    assert captions[-1].endswith("its image is a cover by at most 3 sets ✓")


def test_a_wrong_reduction_to_an_own_problem_is_refuted(changed):
    found = hunt(changed("sets=edge", "sets=edge[:1]"), time_limit=600).counterexample
    assert (found.fault, len(found.source.vertices), says_yes(found.source)) == ("false no", 3, True)


def test_a_wrong_reduction_from_an_own_problem_is_shrunk_to_few_sets():
    def build(source, target):  # forgets that an element may lie in three sets
        for name in source.vertices:
            target.node(name, origin=name)
        for element in source.elements:
            holders = [name for name in source.vertices if element in source.sets[name]]
            target.require(len(holders) > 1, "each element in two sets")
            target.edge(*holders[:2])
        target.ask(size="k")

    cover = load(EXAMPLES / "set_cover.py").end
    report = hunt(Reduction(cover, "vertex-cover", build), time_limit=600)
    source = report.counterexample.source
    assert (report.counterexample.fault, report.minimal, source.size) == ("false no", True, 1)
    assert any(set(members) == set(source.elements) for members in source.sets.values())
    assert "It is minimal: removing any one set or element mends it." in str(report)


def test_a_formula_can_be_a_target():
    def is_colouring(question, chosen):
        return all((u in chosen) != (v in chosen) for u, v in question.edges)

    def build(source, target):
        for vertex in source.vertices:
            target.node(vertex, origin=vertex)
        for u, v in source.edges:
            target.clause([(u, True), (v, True)], origin=(u, v))
            target.clause([(u, False), (v, False)], origin=(u, v))

    reduction = Reduction(DecisionProblem("two-colouring", "graph", is_colouring), "3-sat", build)
    report = hunt(reduction, up_to=5, time_limit=600)
    assert report.counterexample is None
    assert [row.yes for row in report.sizes] == [1, 2, 3, 7, 13]  # the bipartite graphs
    story = tell(Chain([reduction], reduction.start.example("triangle")))
    assert "Edge 1-3 becomes 2 clauses." in [frame.caption for frame in story.frames]
    assert story.frames[-1].caption.endswith("Two Colouring says no and 3-SAT says no: they agree.")


@pytest.mark.parametrize(
    ("old", "new", "message", "place"),
    [
        ("question.sets[name]", "question.sets[element]", "KeyError", None),
        ("    return True\n", "    return\n", "it returns None", "def is_cover"),
        (
            LAST_ARGUMENT,
            "solve=lambda question: []",
            "it returns {}, which is no solution for k = 1: no set",
            None,
        ),
        (LAST_ARGUMENT, "solve=lambda question: None", "it finds no solution, but {} is a solution", None),
        (LAST_ARGUMENT, "solve=lambda question: True", "it returns 'True', not a set of sets", None),
        (LAST_ARGUMENT, "solve=lambda question: ['q']", "it returns \"['q']\", not a set", None),
        pytest.param("    return True\n", "    while True: pass\n", "still running", None, marks=watched),
        pytest.param(
            LAST_ARGUMENT,
            "solve=lambda q: any(0 for _ in iter(int, 1))",
            "still running",
            None,
            marks=watched,
        ),
    ],
)
def test_a_problem_that_fails_is_shown_with_its_line_and_the_instance(
    changed, monkeypatch, old, new, message, place
):
    monkeypatch.setattr(user_code, "PATIENCE", 0.2)
    report = hunt(changed(old, new), time_limit=600)
    assert report.counterexample.fault == "error"
    assert f"mine.py, line {line_of(place or old)}: {message}" in str(report)
    assert "Set Cover fails on the target (1:" in str(report)
    assert "vertices 1" in str(report)


def test_a_solver_that_is_wrong_only_on_large_instances_is_blamed_and_not_the_reduction(changed):
    solve = "solve=lambda q: None if len(q.sets) > 8 else next(q.definition.solutions(q), None)"
    reduction = changed(LAST_ARGUMENT, solve)
    found = try_on(reduction, Question("vertex-cover", range(9), [(0, 1)], size=1), NEVER).failure
    assert found.fault == "error"
    assert f"line {line_of(LAST_ARGUMENT)}: it finds no solution, but" in found.reason


@watched
def test_a_slow_solver_on_a_large_instance_is_unknown_and_not_blamed():
    def solve(question):
        for size in range(len(question.vertices)):
            for _ in combinations(question.vertices, size):
                pass

    problem = DecisionProblem("slow", "graph", lambda question, chosen: False, solve=solve)
    answer = problem.decide(Question(problem, range(60)), Stop(0))
    assert (answer.says, answer.error) == ("unknown", "")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"sets", is_cover', '"set", is_cover', "no shape 'set'; choose from graph"),
        ('numbers="k"', 'numbers="k q"', "may hold only B, and one of k, p and q"),
        ("{k}", "{n}", "may hold {k} in braces"),
        ('"set-cover"', '"clique"', "is a built-in problem"),
        ('"sets", is_cover', '"sets", "is_cover"', "must be functions"),
        (
            "target.element(edge, sets=edge, origin=edge)",
            "target.arc(*edge)",
            "has no arcs; use target.element",
        ),
        ("target.node(vertex,", "target.node(vertex, 2,", "Set Cover has no weights"),
        ('target.ask(size="k")', "pass", "the target has no size"),
        ('size="k")', 'size="k", budget=1)', "takes no budget"),
    ],
)
def test_a_slip_in_a_definition_is_named(changed, old, new, message):
    with pytest.raises(InputError, match=r"mine\.py") as error:
        reduction = changed(old, new)
        reduction.apply(reduction.start.example("house"))
    assert message in str(error.value)
