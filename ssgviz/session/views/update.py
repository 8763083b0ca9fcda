"""The dialog that updates the open graph from a newer file, once it has shown what would change."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ssgviz.formats import Reading
from ssgviz.model import Node, budget_of, has_values
from ssgviz.model.amounts import Amount
from ssgviz.model.errors import InputError
from ssgviz.model.text import listed, shortened
from ssgviz.model.units import written
from ssgviz.session import updating, uploads
from ssgviz.session.controls import (
    Alert,
    Button,
    Control,
    Controls,
    Dialog,
    File,
    Text,
    Upload,
    row,
    strong,
)
from ssgviz.session.drawing import Keyed
from ssgviz.session.graphs import Graphs, example_name, with_budget
from ssgviz.session.views import grid
from ssgviz.session.wording import sentence
from ssgviz.session.workspace import Workspace

_MOST_NAMED = 6
_MARKED = {"pin": "pinned", "ban": "banned", "done": "done"}


@dataclass
class _Given:
    files: uploads.Files | None = None
    read: uploads.Attempt | None = None
    without_values: bool = False


def button(workspace: Workspace) -> Button | None:
    def begin() -> None:
        workspace.dialog = partial(_dialog, workspace, workspace.graph, _Given())

    if example_name(workspace.graph) or not workspace.records.has(workspace.graph, "files"):
        return None
    return Button("begin-update", "Update from a file…", begin, "tertiary")


def _dialog(workspace: Workspace, graph: str, given: _Given) -> Dialog:
    def receive(files: list[File]) -> None:
        given.files, given.read, given.without_values = uploads.Files(tuple(files)), None, False

    body: list[Control | None] = [
        Text("Give a newer version of the file. Your budget, marks and edits stay.", small=True),
        Upload("update-file", "The newer file", receive, several=True),
    ]
    try:
        body += _preview(workspace, graph, given) if given.files else []
    except InputError as error:
        body.append(Alert(sentence(error)))
    return Dialog(f"Update {shortened(workspace.graphs.name(graph), 40)}", body, workspace.close_dialog)


def _preview(workspace: Workspace, graph: str, given: _Given) -> Controls:
    graphs, records, new = workspace.graphs, workspace.records, given.files
    assert new
    if given.read is None:
        earlier = uploads.files_from(records.get(graph, "files"))
        files, reading = new.joined_to(earlier), uploads.reading_from(records.get(graph, "choices", {}))
        given.read = uploads.attempt(files, uploads.carried_over(earlier, reading, files))
    read, files = given.read, given.read.files

    def reread(reading: Reading) -> None:
        given.read = uploads.attempt(files, reading)

    if read.instance is None:
        return [Text(sentence(read.error)), row(*grid.answers(read, reread, "update"), key="update-answers")]
    if has_values(graphs.base(graph)) and not (has_values(read.instance) or given.without_values):
        return _value_question(given, read, reread)
    update = updating.merge(graphs, graph, read.instance, read.stored, same_rows=False)

    def apply() -> None:
        fields = update.fields | {"files": files.document(), "decimal_comma": read.decimal_comma}
        graphs.change(graph, "the update", **fields)
        workspace.close_dialog()

    changes = list(_changes(graphs, graph, update)) or [Text("It changes no node and no arc.")]
    weight = read.stored.get("weight")
    heading = Text(strong(shortened(files.name, 60)), f", weighed by {weight}:" * bool(weight))
    return [heading, *changes, Button("update", "Update", apply, "primary")]


def _value_question(given: _Given, read: uploads.Attempt, reread: Callable[[Reading], None]) -> Controls:
    assert read.draft
    names = [name for name in read.draft.value_names if name != read.stored.get("weight")]
    answers = [
        Button(
            f"update-value-{number}", shortened(name, 24), partial(reread, replace(read.reading, value=name))
        )
        for number, name in enumerate(names[:_MOST_NAMED])
    ]
    none = Button("update-no-value", "None: drop the values", partial(setattr, given, "without_values", True))
    return [
        Text("This file lacks the column that held the values. Which holds them now?"),
        row(*answers, none, key="update-answers"),
    ]


def _changes(graphs: Graphs, graph: str, update: updating.Update) -> Iterator[Text]:
    edited, now = graphs.keyed(graph), update.merged
    was = Keyed(edited.instance, tuple(update.moved.get(key, key) for key in edited.keys))
    old, new = (dict(zip(each.keys, each.instance.nodes, strict=True)) for each in (was, now))
    marks = {node: _MARKED[kind] for kind, ids in graphs.marks(graph).items() for node in ids}
    gone = [node for key, node in old.items() if key not in new]
    old_arcs, new_arcs = (
        {tuple(each.keys_of(arc)): arc for arc in each.instance.arcs} for each in (was, now)
    )

    def changed(part: str) -> list[str]:
        pairs = (
            (node, getattr(old[key], part), getattr(node, part)) for key, node in new.items() if key in old
        )
        return [
            f"{_name(node)} {_amount(was, part, a)} → {_amount(now, part, b)}"
            for node, a, b in pairs
            if (a or 0) != (b or 0)
        ]

    def arcs(some: Sequence[tuple[str, ...]], nodes: dict[str, Node]) -> list[str]:
        return [f"{_name(nodes[tail])} → {_name(nodes[head])}" for tail, head in some]

    lines = {
        "Gone, though you marked them": [f"{_name(n)} ({marks[n.id]})" for n in gone if n.id in marks],
        "New": [_name(node) for key, node in new.items() if key not in old],
        "Gone": [_name(node) for node in gone if node.id not in marks],
        "Now done": [_name(new[key]) for key in update.newly_done],
        "No longer done": [_name(new[key]) for key in update.reopened],
        "Weights": changed("weight"),
        "Values": changed("value"),
        "Changed in the file, but your own number stays": [
            f"{_name(new[key])} {_amount(now, part, getattr(new[key], part))}, "
            f"not {_amount(now, part, theirs)}"
            for key, part, theirs in update.overruled
        ],
        "New arcs": arcs([arc for arc in new_arcs if arc not in old_arcs], new),
        "Arcs gone": arcs([arc for arc in old_arcs if arc not in new_arcs], old),
        "Other cells": [
            _name(node)
            for key, node in new.items()
            if key in old and (node.label, node.columns) != (old[key].label, old[key].columns)
        ],
    }
    for title, entries in lines.items():
        if entries:
            yield Text(strong(f"{title} ({len(entries):,}):"), f" {listed(entries, _MOST_NAMED)}.")
    after = with_budget(now.instance, update.fields.get("budget", graphs.budget_text(graph)))
    budgets = [written(budget_of(each), each.unit, True) for each in (graphs.instance(graph), after)]
    if budgets[0] != budgets[1]:
        yield Text(strong("Budget:"), f" {' → '.join(budgets)}.")


def _amount(graph: Keyed, part: str, number: Amount | None) -> str:
    return written(number or 0, graph.instance.unit * (part == "weight"), True)


def _name(node: Node) -> str:
    return shortened(node.name, 30)
