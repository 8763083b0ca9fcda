"""Subset sum problems with digraph constraints: read, solve, check and animate.

The names in `__all__`, here and in `ssgviz.reductions`, are the public interface. All else is private.
"""

from ssgviz.algorithms.methods import solve
from ssgviz.algorithms.trades import why
from ssgviz.algorithms.worst_case.worst import worst
from ssgviz.export.animation import Animation, animate
from ssgviz.formats import read
from ssgviz.gallery.generators import generate
from ssgviz.model import Instance, Node, Problem, Result
from ssgviz.model.checker import Verdict, check
from ssgviz.model.errors import InputError

__all__ = [
    "Animation",
    "InputError",
    "Instance",
    "Node",
    "Problem",
    "Result",
    "Verdict",
    "animate",
    "check",
    "generate",
    "read",
    "solve",
    "why",
    "worst",
]
