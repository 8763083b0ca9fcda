"""The worst known ratios of the schemes and heuristics, for each class of graphs and k = 0, 1, 2.

`worst_known.json` has an instance for each cell. `python -m benchmarks._worst_known` hunts for worse ones.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from pathlib import Path
from string import ascii_lowercase
from typing import Any

from ssgviz.algorithms.schemes.rules import paper_rule
from ssgviz.algorithms.worst_case.classes import CLASSES
from ssgviz.layout import theme
from ssgviz.model import Instance, Problem
from ssgviz.story import wording
from ssgviz.story.story import Frame, Picture, Story
from ssgviz.teaching.lessons.board import instance_of

FILE = Path(__file__).with_suffix(".json")
KS = (0, 1, 2)
ROWS = ("digraph", "dag", "connected", "tree", "in-rooted", "out-rooted", "path", "tournament")
_MEETS = Fraction(1, 100)  # a sharp ratio is only approached, as the weights grow
_COLOURS = theme.PALETTES["light"]  # the player swaps them for the dark ones
_NOTE = "A hunt stops at a factor of about 50, so such a cell may be far worse."
_CAPTION = (
    "A ratio with * meets a proven bound, to within 0.01. Any other is only the worst that a hunt has found."
)


@dataclass(frozen=True)
class Cell:
    problem: Problem
    graph_class: str
    k: int
    instance: Instance
    found: int
    optimum: int

    @property
    def ratio(self) -> Fraction:
        return Fraction(self.found, self.optimum)

    @property
    def share(self) -> Fraction:
        return self.ratio if self.ratio <= 1 else 1 / self.ratio

    @property
    def meets_bound(self) -> bool:
        """On a tournament the closed sets form a chain (Lemma 4), and both schemes are exact."""
        sharp = paper_rule(self.problem).sharp_guarantee(self.k)
        if sharp is None:
            return False
        return self.share - (1 if self.graph_class == "tournament" else min(sharp, 1 / sharp)) <= _MEETS


@cache
def cells() -> dict[str, Cell]:
    """Return the cells by their names, such as "ssg path 1"."""
    return {name: _cell(name, **entry) for name, entry in json.loads(FILE.read_text("utf-8")).items()}


def _cell(name: str, weights: list[int], arcs: str, budget: int, found: int, optimum: int) -> Cell:
    problem, graph_class, k = name.split()
    instance = replace(
        instance_of(dict(zip(ascii_lowercase, weights, strict=False)), arcs, budget),
        title=f"Worst known for {Problem(problem).short_name}, k = {k}, {CLASSES[graph_class].plural}",
        description=f"Guess and greedy ends at {found}, and the optimum is {optimum}.",
    )
    return Cell(Problem(problem), graph_class, int(k), instance, found, optimum)


def table() -> Story:
    """It is a heat map, with an empty column between two problems. A cell's `customdata` is its name."""
    columns = [(problem, k) for problem in Problem for k in (*KS, None)][:-1]
    names = [[None if k is None else f"{problem} {row} {k}" for problem, k in columns] for row in ROWS]

    def grid(of: Callable[[Cell], object]) -> list[list[Any]]:
        return [[name and of(cells()[name]) for name in row] for row in names]

    heat = {
        "type": "heatmap",
        "z": grid(lambda cell: float(1 - cell.share)),
        "text": [[label or "" for label in row] for row in grid(_label)],
        "customdata": names,
        "texttemplate": "%{text}",
        "textfont": {"size": 13, "color": _COLOURS["text"]},
        "hoverinfo": "none",
        "hoverongaps": False,
        "colorscale": [[0, _COLOURS["panel"]], [1, _COLOURS["paleAmber"]]],
        "showscale": False,
        "zmin": 0,
        "zmax": 0.5,
        "xgap": 3,
        "ygap": 3,
    }
    plain_axis = {"showgrid": False, "zeroline": False, "ticks": "", "fixedrange": True, "automargin": True}
    headings = [
        ""
        if k is None
        else f"{problem.short_name}<br>{paper_rule(problem).title}<br>" * (k == 1) + f"k = {k}"
        for problem, k in columns
    ]
    layout = {
        "xaxis": {**plain_axis, **_ticks(headings), "side": "top", "tickangle": 0},
        "yaxis": {**plain_axis, **_ticks([CLASSES[row].plural for row in ROWS]), "autorange": "reversed"},
        "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
        "meta": {"minWidth": 960},
        "paper_bgcolor": _COLOURS["page"],
        "plot_bgcolor": _COLOURS["page"],
        "font": {"color": _COLOURS["text"], "size": 13},
    }
    frames = (Frame("Table", _CAPTION, ""),)
    return Story("", Picture(()), frames, note=_NOTE, chart={"data": [heat], "layout": layout})


def _label(cell: Cell) -> str:
    number = f"{float(cell.ratio):.0f}" if cell.ratio >= 10 else wording.ratio(cell.ratio)[:5]
    return number + "*" * cell.meets_bound


def _ticks(labels: list[str]) -> dict[str, Any]:
    return {"tickvals": list(range(len(labels))), "ticktext": labels}
