"""The shapes that a problem's instances can have. A shape reads, enumerates, shrinks and draws them."""

from ssgviz.reductions.question import Shape
from ssgviz.reductions.shapes.clauses import Clauses
from ssgviz.reductions.shapes.graphs import Digraphs, Graphs
from ssgviz.reductions.shapes.numbers import Numbers
from ssgviz.reductions.shapes.sets import Sets

SHAPES: dict[str, Shape] = {
    "graph": Graphs(),
    "digraph": Digraphs(),
    "numbers": Numbers(),
    "clauses": Clauses(),
    "3-clauses": Clauses(longest=3),
    "sets": Sets(),
}
