"""The four problems of the paper as questions: is the optimum at least as good as the threshold q?"""

from ssgviz.algorithms import methods
from ssgviz.algorithms.task import Stop
from ssgviz.model import Problem
from ssgviz.model.checker import Verdict
from ssgviz.model.errors import InputError
from ssgviz.reductions.problems.problem import DecisionProblem
from ssgviz.reductions.problems.verdicts import by_weight
from ssgviz.reductions.question import Answer, Question


def is_solution(question: Question, chosen: frozenset[str]) -> Verdict:
    problem = Problem(question.definition.name)
    if problem.maximal:
        return by_weight(question, chosen, problem, "", "q", "is maximal")
    return by_weight(
        question, chosen, problem, "q", "B", "is closed" if problem.strong else "is weakly closed"
    )


def solve(question: Question, stop: Stop) -> Answer:
    try:
        result = methods.run(question.instance, methods.by_weight(question.definition.name), stop)
    except InputError:  # past the solver's limits
        return Answer("unknown")
    q, maximal = question.threshold, result.problem.maximal
    optimum = int(result.weight) if result.optimal else None
    if result.weight <= q if maximal else result.weight >= q:
        return Answer("yes", question.ordered(result.nodes), optimum)
    return Answer("no" if (result.bound > q if maximal else result.bound < q) else "unknown", (), optimum)


def _sought(problem: Problem) -> str:
    if problem.maximal:
        return "maximal set of weight at most {q}, with budget {B}"
    return ("" if problem.strong else "weakly ") + "closed set of weight from {q} to {B}"


problems = [
    DecisionProblem(
        problem.value,
        "digraph",
        is_solution,
        numbers="B q",
        sought=_sought(problem),
        solve=solve,
        title=problem.short_name,
    )
    for problem in Problem
]
