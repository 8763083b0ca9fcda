"""Each stored instance is solved again: by the plain networkx version of its scheme, and by brute force."""

from fractions import Fraction

from ssgviz.teaching.lessons import worst_known
from tests.algorithms.worst_case.test_worst import MEMBERS, scheme_weight
from tests.brute import optimum
from tests.session.tab import Tab


def test_every_cell_is_true():
    cells, solved = worst_known.cells(), {}
    assert len(cells) == 4 * len(MEMBERS) * 3
    for name, cell in cells.items():
        instance, problem = cell.instance, cell.problem
        assert MEMBERS[cell.graph_class](instance.to_networkx()), name
        if (key := (instance.nodes, instance.arcs, instance.budget, problem, cell.k)) not in solved:
            solved[key] = scheme_weight(instance, problem, cell.k), optimum(instance, problem)
        assert (cell.found, cell.optimum) == solved[key], name
        sharp = Fraction(cell.k + 1, cell.k + 2) if cell.graph_class != "tournament" else 1
        assert cell.meets_bound == (problem.strong and sharp <= cell.share <= sharp + Fraction(1, 100)), name


def test_a_cell_opens_its_run():
    tab = Tab().set("view", "Learn").set("chapter", "Approximation").set("lesson", "worst-known")
    cell = worst_known.cells()["maximal-ssg path 1"]
    tab.event("point", point="maximal-ssg path 1")
    assert tab.captions[-1].startswith(f"{cell.found} against the proven optimum {cell.optimum}")
