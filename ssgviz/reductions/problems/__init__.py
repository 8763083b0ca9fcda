"""The built-in decision problems. To add one, write a file like the others, and give it a row here."""

from ssgviz.reductions.problems import (
    clique,
    exact_ssg,
    independent_domination,
    independent_set,
    lazy_bureaucrat,
    partition,
    ssg,
    subset_sum,
    three_sat,
    vertex_cover,
)
from ssgviz.reductions.registry import register

PROBLEMS = {
    problem.name: problem
    for problem in (
        three_sat.problem,
        clique.problem,
        vertex_cover.problem,
        independent_set.problem,
        independent_domination.problem,
        partition.problem,
        subset_sum.problem,
        lazy_bureaucrat.problem,
        *exact_ssg.problems,
        *ssg.problems,
    )
}
for name, problem in PROBLEMS.items():
    register(name, problem)
