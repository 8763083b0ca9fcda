"""The plan as a table: a row for every node, those in the plan first, in the order in which to do them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

from ssgviz.algorithms.closure import reach
from ssgviz.algorithms.task import Stop, Stopped
from ssgviz.algorithms.values.frontier import frontier
from ssgviz.formats.tables import writing
from ssgviz.model import has_values, numbered
from ssgviz.model.amounts import Amount
from ssgviz.model.selecting import plan_marks
from ssgviz.planning.additions import additions
from ssgviz.planning.plan import Plan

_SECONDS_TO_ORDER = 5


@dataclass(frozen=True)
class Row:
    """`order` counts the steps of the work; the members of a cycle share one, and the weak rule has none.

    `state` is empty if there is no plan. `extra` and `gain` are the weight and value that a node which is
    out would add, with all that it forces.
    """

    node: int
    state: Literal["in", "out", "done", ""]
    mark: Literal["pin", "ban", "done", ""]
    why: str
    order: int | None = None
    extra: Amount | None = None
    gain: Amount | None = None


def rows(plan: Plan) -> list[Row]:
    """Return the work in order, then what is left out, most value for its weight first, then what is done."""
    made, step, last = [], 0, None
    for v in _working_order(plan):
        step += plan.cycle(v)[0] != last
        last = plan.cycle(v)[0]
        why = _cycle_remark(plan, v) + _why_in(plan, v)
        made.append(Row(v, "in", "pin" if v in plan.pinned else "", why, step if plan.strong else None))
    return made + _left_out(plan) + [Row(v, "done", "done", "Already done.") for v in sorted(plan.done)]


def _working_order(plan: Plan) -> list[int]:
    """Each node comes after all that it needs. With values, the frontier's order brings value in soonest."""
    work = [v for v in numbered(plan.instance).numbers(plan.result.nodes) if v not in plan.done]
    if not (plan.by_value and plan.strong):
        return work
    outside = frozenset(range(len(plan.graph))) - plan.inside
    try:
        bundles = frontier(
            replace(plan.task, pinned=frozenset(), banned=outside), plan.values, Stop(_SECONDS_TO_ORDER)
        )
    except Stopped:
        return work
    turn = {v: place for place, bundle in enumerate(bundles) for v in bundle.nodes}
    return sorted(work, key=lambda v: turn.get(v, len(bundles)))


def _why_in(plan: Plan, v: int) -> str:
    if v in plan.pinned:
        return "Pinned."
    if forcers := plan.forcers(v):
        return f"{'Needed' if plan.strong else 'Forced'} by {plan.names(forcers, 2)}."
    if plan.by_value and plan.values[v]:
        return f"Chosen: worth {plan.value_text(plan.values[v])}."
    if plan.by_value:  # it lies on a cycle, and is in for the sake of another node there
        tails = [u for u in plan.graph.pred[v] if u in plan.inside]
        return f"{'Needed' if plan.strong else 'Forced'} by {plan.names(tails, 2)}."
    return (
        "Chosen, so that nothing more fits." if plan.result.problem.maximal else "Chosen to fill the budget."
    )


def _left_out(plan: Plan) -> list[Row]:
    view, count = numbered(plan.instance), len(plan.graph)
    measures = plan.graph.weights, plan.values or [0] * count, [1] * count
    bans = [] if plan.strong else sorted(plan.banned)
    bit = {ban: 1 << place for place, ban in enumerate(bans)}  # so that a total is the set of bans forced
    totals = additions(
        view.graph, plan.strong, plan.inside, [*measures, [bit.get(v, 0) for v in range(count)]]
    )
    blocked_by = {v: v for v in plan.banned}
    for ban in sorted(plan.banned) if plan.strong else ():
        for tail in plan.graph.pred[ban]:
            blocked_by.update(dict.fromkeys(reach(plan.graph.pred, [tail], blocked_by), ban))
    for v, (*_, forced_bans) in totals.items():
        if forced_bans:
            blocked_by.setdefault(v, bans[(forced_bans & -forced_bans).bit_length() - 1])
    left = plan.display.little_left(view.units(plan.result.weight))

    def why(v: int) -> str:
        if v in plan.banned:
            return "Banned."
        if v in blocked_by:
            verb = "Needs" if plan.strong else "With this plan, it would force"
            return f"{verb} {plan.display.name(blocked_by[v])}, which is banned."
        if v not in totals:
            return "Left out."
        weight, value, size, _ = totals[v]
        if plan.by_value and not value:
            return "No value, and not needed."
        along = f" ({size:,} nodes)" * (size > 1)
        cost = f"{plan.display.text(weight)}{along}"
        offer = f"Worth {plan.value_text(value)}, costs {cost}" if plan.by_value else f"Costs {cost}"
        # Under the weak rule, it may force less beside another plan.
        if weight > plan.task.budget and (plan.strong or size == 1):
            return f"{offer}, more than the whole budget."
        fits = weight <= plan.task.budget - view.units(plan.result.weight)
        return f"{offer}, which would still fit." if fits else f"{offer}; {left} left."

    def row(v: int) -> Row:
        made = Row(v, "out", "ban" if v in plan.banned else "", _cycle_remark(plan, v) + why(v))
        if v not in totals:
            return made
        gain = view.value_amount(totals[v][1]) if has_values(plan.instance) else None
        return replace(made, extra=view.amount(totals[v][0]), gain=gain)

    def promise(v: int) -> tuple[bool, int]:
        weight, value, *_ = totals.get(v, (0, 0))
        return v in blocked_by, -((value << 64) // max(weight, 1))

    return [row(v) for v in sorted((v for v in range(count) if v not in plan.inside), key=promise)]


def _cycle_remark(plan: Plan, v: int) -> str:
    if len(cycle := plan.cycle(v)) == 1:
        return ""
    other = plan.display.name(cycle[cycle[0] == v])
    return f"On a cycle with {other}{f' and {len(cycle) - 2:,} more' * (len(cycle) > 2)}. "


def plan_file(plan: Plan, extension: str) -> bytes:
    """Return the table as a .csv or .xlsx file, which also reads back as the graph."""
    instance, table = plan.instance, rows(plan)
    nodes, view = [instance.nodes[row.node] for row in table], numbered(instance)
    running, totals = 0, list[Amount | None]()
    for row in table:
        running += plan.graph.weights[row.node]
        totals.append(view.amount(running) if row.state == "in" else None)
    heads = ([instance.nodes[head].id for head in plan.graph.succ[row.node]] for row in table)
    columns: dict[str, writing.Cells] = {
        "order": [row.order for row in table],
        "id": [node.id for node in nodes],
        "label": [node.label for node in nodes],
        "plan": [row.state for row in table],
        "mark": [{"pin": "pinned", "ban": "banned"}.get(row.mark) for row in table],
        "weight": [node.weight for node in nodes],
        "running total": totals,
        "value": [node.value for node in nodes],
        "weight to add": [row.extra for row in table],
        "value to add": [row.gain for row in table],
        "why": [row.why for row in table],
        # Under the weak rule an arc is no need.
        "depends on" if plan.strong else "points at": [
            writing.links_cell(ids, view.number_of) for ids in heads
        ],
        "plan problem": [plan.result.problem.value] * len(table),  # in each row, as rows may be deleted
    }
    if not has_values(instance):
        del columns["value"], columns["value to add"]
    others = writing.other_columns(instance, nodes)
    if not any(columns["label"]) and not writing.may_label(others):
        del columns["label"]
    replanned = bool(plan_marks(instance))
    for name, cells in others.items():
        if not (replanned and name in writing.PLAN_COLUMNS):
            while name.casefold() in map(str.casefold, columns):
                name += " (file)"
            columns[name] = cells
    return writing.writer(extension)(columns | writing.about_columns(instance))
