"""The drawing of a side that follows no other: a source, or what a formula or a family of sets becomes."""

from __future__ import annotations

import math

from ssgviz.layout.placing.automatic import draw_graph
from ssgviz.layout.placing.geometry import Point
from ssgviz.layout.theme import NODE_HEIGHT
from ssgviz.reductions.question import Question
from ssgviz.reductions.shapes.clauses import occurrence


def drawing_of(question: Question, in_order: bool = False) -> dict[str, Point]:
    """Return where each drawn part goes, in any units. `in_order` keeps a graph's vertices in their order."""
    if special := {"clauses": _table, "sets": _two_columns, "numbers": _column}.get(question.shape.name):
        return special(question)
    nodes = (question.drawing.get(v) for v in question.vertices)
    given = {v.id: (v.x, v.y) for v in nodes if v and v.x is not None and v.y is not None}
    if len(set(given.values())) == len(question.vertices):
        return given
    # The ordinary layout would put a graph's loose pieces in one line, with no room for gadgets.
    on_circle = not question.shape.directed and (in_order or not question.connected)
    return _circle(question) if on_circle else _as_any_graph(question)


def _as_any_graph(question: Question) -> dict[str, Point]:
    number = {v: i for i, v in enumerate(question.vertices)}
    links = [(number[u], number[v]) for u, v in question.edges]
    arcs, edges = (links, []) if question.shape.directed else ([], links)
    at = draw_graph(range(len(number)), arcs, edges, [NODE_HEIGHT] * len(number)).at
    return {v: at[i] for v, i in number.items()}


def _circle(question: Question) -> dict[str, Point]:
    n = len(question.vertices)
    angles = {v: math.tau * (i - 0.5 * (n % 2 == 0)) / n for i, v in enumerate(question.vertices)}
    return {v: (round(math.sin(angle), 6), round(-math.cos(angle), 6)) for v, angle in angles.items()}


def _column(question: Question) -> dict[str, Point]:
    rows = max(8, math.ceil(math.sqrt(2 * len(question.vertices))))
    return {v: divmod(i, rows) for i, v in enumerate(question.vertices)}


def _table(question: Question) -> dict[str, Point]:
    """The variables come first. Then each clause has a row."""
    rows = [[name, *(occurrence(name, lit) for lit in clause)] for name, clause in question.clauses.items()]
    width, height = max([4, *map(len, rows)]), max(10, math.ceil(math.sqrt(6 * len(rows))))
    across = (width + 1) * math.ceil(len(rows) / height or 1) - 2
    at: dict[str, Point] = {v: (1 + i % across, i // across) for i, v in enumerate(question.vertices)}
    top = math.ceil(len(question.vertices) / across) + 0.3
    for i, row in enumerate(rows):
        block, line = divmod(i, height)
        at |= {part: (block * (width + 1) + x, top + line) for x, part in enumerate(row)}
    return at


def _two_columns(question: Question) -> dict[str, Point]:
    """The sets stand on the left, and the elements on the right."""
    rows = max(12, math.ceil(math.sqrt(4 * (len(question.vertices) + len(question.elements)))))
    at: dict[str, Point] = {}
    for way, parts in ((-1, question.vertices), (1, question.elements)):
        for i, part in enumerate(parts):
            at[part] = way * (1 + i // rows), (i % rows + 0.5) / min(rows, len(parts))
    return at
