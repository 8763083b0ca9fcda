"""The plan as the browser gets it: rows for the table in plan/table.js, and charts against the budget."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from fractions import Fraction
from typing import Any

from ssgviz.model import Instance, Node, Result, column_names, has_values
from ssgviz.model.amounts import Amount, plain
from ssgviz.model.result import score, written_score
from ssgviz.model.text import listed, shortened
from ssgviz.model.units import written
from ssgviz.payloads.plotting import as_text, figure, trace
from ssgviz.payloads.study_charts import FULL_PAGE
from ssgviz.planning.frontier import Corner
from ssgviz.planning.table import Row

# A label's room, as shares of the chart's width and height.
_LETTER_WIDTH, _LINE_HEIGHT = 0.0078, 0.036


def table_payload(
    instance: Instance, rows: Sequence[Row], came: Collection[int] = (), went: Collection[int] = ()
) -> dict[str, Any]:
    columns, uses = list(column_names(instance)), Counter(node.name for node in instance.nodes)

    def sent(row: Row) -> dict[str, Any]:
        node = instance.nodes[row.node]
        amounts = {"order": row.order, "weight": node.weight, "value": node.value, "extra": row.extra}
        return {
            "node": row.node,
            "id": node.id,
            "name": node.name if uses[node.name] == 1 else _told_apart(node),
            "state": row.state,
            "why": row.why,
            "moved": "came in" if row.node in came else "went out" if row.node in went else "",
            "cells": [node.columns.get(name, "") for name in columns],
            **{key: "" if amount is None else plain(amount) for key, amount in amounts.items()},
        }

    return {
        "rows": list(map(sent, rows)),
        "columns": columns,
        "valued": has_values(instance),
        "unit": instance.unit,
    }


def _told_apart(node: Node) -> str:
    """Name a node whose label others share. An id such as a path may hold the label already."""
    return node.id if node.name in node.id else f"{node.name} ({node.id})"


def frontier_chart(corners: Sequence[Corner], plan: Result | None, unit: str = "") -> dict[str, Any]:
    """Return value against budget. A corner's `customdata` is its budget, which a click on it opens."""
    x, y = _scale(max(corners[-1].budget, plan.budget if plan else 0)), _scale(corners[-1].value)
    hover = [
        f"budget {written(corner.budget, unit)}, value {written(corner.value)}"
        + f"<br>adds {as_text(listed(corner.nodes, 5))}<br>at {corner.price} for each unit of weight"
        * bool(corner.price)
        for corner in corners
    ]
    named = _labelled(corners)
    line = trace(
        x=[x(corner.budget) for corner in corners],
        y=[y(corner.value) for corner in corners],
        name="the frontier",
        mode="lines+markers+text",
        hovertext=hover,
        text=[f" {as_text(_label(corner))}" if at in named else "" for at, corner in enumerate(corners)],
        textposition="bottom right",
        textfont={"size": 13},
        customdata=[plain(corner.budget) if corner.budget else "" for corner in corners],
        line={"color": "@blue"},
        marker={"size": 9 if len(corners) < 150 else 4},
    )
    return _against_budget([line, *_own_point(plan, x, y)], "value")


def sweep_chart(results: Sequence[Result]) -> dict[str, Any]:
    """Return the best plan for each of some budgets."""
    ordered = sorted(results, key=lambda result: result.budget)
    x, y = _scale(ordered[-1].budget), _scale(max(map(score, results)))
    line = trace(
        x=[x(result.budget) for result in ordered],
        y=[y(score(result)) for result in ordered],
        name="optimum" if all(result.optimal for result in results) else "optimum, or best found",
        mode="lines+markers",
        hovertext=list(map(_totals, ordered)),
        customdata=[plain(result.budget) for result in ordered],
        line={"color": "@blue"},
        marker={"size": 11},
    )
    return _against_budget([line], results[0].objective)


def _own_point(plan: Result | None, x: Callable[[Amount], float], y: Callable[[Amount], float]) -> list[Any]:
    if plan is None:
        return []
    marker = {"size": 15, "symbol": "diamond", "color": "@amber", "line": {"color": "@text", "width": 1}}
    point = {"x": [x(plan.budget)], "y": [y(score(plan))], "customdata": [plain(plan.budget)]}
    return [
        trace(
            name=f"your plan: {_totals(plan)}",
            mode="markers",
            hovertext=[_totals(plan)],
            marker=marker,
            **point,
        )
    ]


def _totals(result: Result) -> str:
    budget, reached = (
        shortened(text, 24) for text in (written(result.budget, result.unit), written_score(result))
    )
    return f"budget {budget}, {result.objective} {reached}{', not proven' * (not result.optimal)}"


def _against_budget(traces: list[Any], objective: str) -> dict[str, Any]:
    axes = {
        name: {"title": {"text": text}, "rangemode": "tozero"}
        for name, text in (("xaxis", "budget"), ("yaxis", objective))
    }
    return figure(traces, **axes, **FULL_PAGE)


def _scale(largest: Amount) -> Callable[[Amount], float]:
    """Past the range of floats, an axis counts in its largest amount."""
    unit = 1 if not largest or Fraction(1, 10**300) < Fraction(largest) < 10**300 else Fraction(largest)
    return lambda amount: float(Fraction(amount) / unit)


def _label(corner: Corner) -> str:
    return shortened(corner.nodes[0], 30) + f" & {len(corner.nodes) - 1} more" * (len(corner.nodes) > 1)


def _labelled(corners: Sequence[Corner]) -> set[int]:
    """Return the corners to name: the most valuable bundles whose labels do not touch."""
    width, height = Fraction(corners[-1].budget) or 1, Fraction(corners[-1].value) or 1
    gains = {
        at: Fraction(corners[at].value) - Fraction(corners[at - 1].value) for at in range(1, len(corners))
    }
    boxes: dict[int, tuple[float, float, float]] = {}
    for at in sorted(gains, key=lambda at: -gains[at]):
        left, top = float(Fraction(corners[at].budget) / width), float(Fraction(corners[at].value) / height)
        right = left + (len(_label(corners[at])) + 2) * _LETTER_WIDTH
        inside = top > _LINE_HEIGHT and right < 1.04
        if inside and all(
            abs(top - y) > _LINE_HEIGHT or left > end or right < start for start, end, y in boxes.values()
        ):
            boxes[at] = left, right, top
    return set(boxes)
