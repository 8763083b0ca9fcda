"""Choosing a graph, and the dialog that renames, downloads, removes and brings back graphs."""

from __future__ import annotations

from functools import partial

from ssgviz import gallery
from ssgviz.model.errors import InputError
from ssgviz.model.text import counted, short_names, shortened
from ssgviz.session import backup
from ssgviz.session.controls import (
    Button,
    Choice,
    Control,
    Controls,
    Dialog,
    Download,
    Field,
    File,
    Text,
    Upload,
    row,
    strong,
)
from ssgviz.session.graphs import example_id, example_name
from ssgviz.session.views import share
from ssgviz.session.workspace import Message, Workspace


def choice(workspace: Workspace) -> Choice:
    graphs = [*workspace.graphs.own(), *map(example_id, gallery.names())]
    names = short_names([workspace.graphs.name(graph) for graph in graphs], 40)
    return Choice("source", "Graph", workspace.graph, workspace.select, dict(zip(graphs, names, strict=True)))


def manage(workspace: Workspace) -> Button:
    def open_dialog() -> None:
        workspace.dialog = partial(_dialog, workspace)

    return Button("manage", "Download, rename, remove…", open_dialog, "tertiary")


def all_work(workspace: Workspace, key: str) -> Control:
    """A download cannot wait for large graphs to be loaded, so that takes a press of its own."""
    records = workspace.records
    if records.complete:
        return Download(key, "Download all my work", "ssgviz-work.zip", partial(backup.backup, records))
    label = "Gathering…" if records.wishes else "Gather all my work, to download it"
    return Button(f"gather-{key}", label, records.want_all, disabled=bool(records.wishes))


def open_work(workspace: Workspace, files: list[File]) -> None:
    graphs, (data, name) = workspace.graphs, files[0]
    if not backup.is_backup(data):
        raise InputError(f"{name} is no download of all your work")
    before = graphs.own(), workspace.lecture.ids()
    added = backup.restore(graphs, workspace.lecture, data)
    new = [graph for graph in graphs.own() if graph not in before[0]]
    scenes = len(workspace.lecture.ids()) - len(before[1])
    said = f"Added {counted(len(new), 'graph')}, {counted(scenes, 'scene')} and any other work from {name}."
    workspace.message = Message(said if added else f"This browser has all that is in {name}.", good=True)
    workspace.select(new[0] if new else workspace.graph)
    workspace.close_dialog()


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
        all_work(workspace, "all-work"),
    )
    body = [
        first,
        *share.graph_files(workspace.instance, "kept", workspace.name),
        everything,
        Upload("open-work", "Open a download of all your work", partial(open_work, workspace), labelled=True),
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
