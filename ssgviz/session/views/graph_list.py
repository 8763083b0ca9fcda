"""Choosing a graph, and the dialog that renames, downloads, removes and brings back graphs."""

from __future__ import annotations

from functools import partial

from ssgviz import gallery
from ssgviz.model.text import counted, short_names, shortened
from ssgviz.session.backup import backup
from ssgviz.session.controls import Button, Choice, Controls, Dialog, Download, Field, Text, row, strong
from ssgviz.session.graphs import example_id, example_name
from ssgviz.session.views import share
from ssgviz.session.workspace import Workspace


def choice(workspace: Workspace) -> Choice:
    graphs = [*workspace.graphs.own(), *map(example_id, gallery.names())]
    names = short_names([workspace.graphs.name(graph) for graph in graphs], 40)
    return Choice("source", "Graph", workspace.graph, workspace.select, dict(zip(graphs, names, strict=True)))


def manage(workspace: Workspace) -> Button:
    def open_dialog() -> None:
        workspace.dialog = partial(_dialog, workspace)

    return Button("manage", "Download, rename, remove…", open_dialog, "tertiary")


def _dialog(workspace: Workspace) -> Dialog:
    graphs, graph = workspace.graphs, workspace.graph

    def remove() -> None:
        workspace.remove_graph(graph)
        workspace.close_dialog()

    def reset() -> None:
        graphs.reset_example(graph)
        workspace.close_dialog()

    if example_name(graph):
        first = row(
            Text(strong(graphs.name(graph)), " is an example."),
            Button("reset", "Reset it", reset, disabled=not graphs.is_changed_example(graph)),
        )
    else:
        first = row(
            Field("graph-name", "Name", graphs.name(graph), partial(graphs.rename, graph), labelled=False),
            Button(f"remove-{graph}", "Remove", remove, removes=True),
        )
    everything = row(
        Text(f"This browser keeps {counted(len(graphs.own()), 'graph')} of yours.", small=True),
        Download("all-work", "Download all my work", "ssgviz-work.zip", partial(backup, workspace.records)),
    )
    body = [
        first,
        *share.graph_files(workspace.instance, "kept", workspace.name),
        everything,
        *_removed(workspace),
    ]
    return Dialog("Your graphs", body, workspace.close_dialog)


def _removed(workspace: Workspace) -> Controls:
    def bring_back(graph: str) -> None:
        workspace.graphs.bring_back(graph)
        workspace.select(graph)
        workspace.close_dialog()

    rows = [
        row(
            Text(shortened(workspace.graphs.name(graph), 40)),
            Button(f"back-{graph}", "Bring back", partial(bring_back, graph)),
            Button(
                f"delete-{graph}", "Delete for good", partial(workspace.records.delete, graph), removes=True
            ),
        )
        for graph in workspace.graphs.own(removed=True)
    ]
    return [Text(strong("Removed")), *rows] if rows else []
