"""Finding the nodes that a person means by an id, a label or COLUMN=TEXT, and those that a plan marks."""

from __future__ import annotations

from typing import Any

from ssgviz.model.errors import InputError, quoted
from ssgviz.model.instance import Instance, column_names, numbered
from ssgviz.model.problem import Problem
from ssgviz.model.text import listed


def named(instance: Instance, name: str) -> str | None:
    """Return the id that is meant by an id, or by a label that only one node has."""
    known = [candidate for candidate in (name, name.strip()) if candidate in numbered(instance).number_of]
    meant = known[:1] or [node.id for node in instance.nodes if node.label == name.strip()]
    if len(meant) > 1:
        ids = listed(list(map(quoted, meant)))
        raise InputError(f"{quoted(name.strip())} is the label of {ids}; give one of these ids")
    return meant[0] if meant else None


def matching(instance: Instance, condition: str) -> list[str]:
    """Return the ids of all nodes that meet COLUMN=TEXT. Letter case counts only where it tells two apart."""
    columns = list(column_names(instance))
    # A column's name may hold an equals sign itself.
    splits = [(condition[:at], condition[at + 1 :]) for at, sign in enumerate(condition) if sign == "="]
    for asked, text in splits:
        for column in _alike(asked, columns)[:1]:
            cells = [node.columns.get(column, "") for node in instance.nodes]
            texts = list(dict.fromkeys(cells))
            if not (wanted := set(_alike(text, texts))):
                has = listed([quoted(cell) for cell in texts if cell], 6)
                raise InputError(
                    f"no node has {quoted(text.strip())} under {quoted(column)}, which has {has}"
                )
            return [node.id for node, cell in zip(instance.nodes, cells, strict=True) if cell in wanted]
    has = (
        f"the columns are {listed(list(map(quoted, columns)), 8)}" if columns else "the nodes have no columns"
    )
    raise InputError(
        f"there is no node {quoted(condition.strip())} and no column {quoted(splits[0][0].strip())}; {has}"
    )


def _alike(asked: str, known: list[str]) -> list[str]:
    exact = [text for text in known if text.strip() == asked.strip()]
    return exact or [text for text in known if text.strip().casefold() == asked.strip().casefold()]


def plan_marks(instance: Instance) -> dict[str, list[str]]:
    """Return the pinned, banned and done nodes of an instance that was read from a written plan."""
    nodes = instance.nodes
    if not nodes or not all("why" in node.columns and "plan" in node.columns for node in nodes[:10]):
        return {}
    cells = {"pin": ("mark", "pinned"), "ban": ("mark", "banned"), "done": ("plan", "done")}
    return {
        kind: [n.id for n in nodes if n.columns.get(name) == text] for kind, (name, text) in cells.items()
    }


def plan_problem(instance: Instance) -> Problem | None:
    """Return the problem that a written plan solved, if the instance was read from one."""
    said = {node.columns.get("plan problem") for node in instance.nodes[:10]}
    return next((problem for problem in Problem if problem.value in said), None)


def with_plan_marks(instance: Instance, arguments: dict[str, Any]) -> dict[str, Any]:
    """Return the arguments of `solve` with a written plan's marks, but for the nodes that are marked anew."""
    if not (own := plan_marks(instance)):
        return arguments
    view = numbered(instance)
    given = {kind: [instance.nodes[v].id for v in view.numbers(arguments.get(kind) or ())] for kind in own}
    anew = {node for ids in given.values() for node in ids}
    return arguments | {kind: given[kind] + [node for node in own[kind] if node not in anew] for kind in own}
