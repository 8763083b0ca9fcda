"""The Edit view. The editor (browser/editor/) writes to the graph's record itself, so it needs no server."""

from __future__ import annotations

from functools import partial
from typing import Any

from ssgviz.gallery import generators
from ssgviz.model import Instance
from ssgviz.payloads import network
from ssgviz.payloads.player import theme_payload
from ssgviz.session import documents, drawing
from ssgviz.session.controls import Alert, Button, Choice, Group, Number, Page, Widget, row
from ssgviz.session.views import share, sidebar
from ssgviz.session.workspace import Workspace
from ssgviz.story.story import State

_GENERATOR = {
    "size": ("Nodes", 12),
    "seed": ("Seed", 1),
    "lightest": ("Weights from", 1),
    "heaviest": ("Weights to", 9),
}


def show(workspace: Workspace) -> Page:
    instance = workspace.instance
    buttons = [
        Button("new-graph", "New graph", partial(workspace.open, Instance((), title="My graph"))),
        Group("menu", share.graph_files(instance, name=workspace.name), "Download"),
        Button("watch-run", "Watch the run", partial(workspace.show, "watch"), "primary"),
    ]
    obstacle = drawing.obstacle(instance)
    body = (
        Alert(f"{obstacle} Change it in the program that made it, and upload it again.", "info")
        if obstacle
        else _editor(workspace)
    )
    return Page(
        [body],
        [sidebar.graph(workspace), sidebar.budget(workspace), _generator(workspace)],
        [Group("right", buttons)],
    )


def _editor(workspace: Workspace) -> Widget:
    graph, instance, jobs = workspace.graph, workspace.instance, workspace.jobs
    graphs = workspace.graphs
    data = {
        "options": network.options(),
        "theme": theme_payload(),
        "plain": State.OPEN.value,
        "chosen": State.FOCUS.value,
        "limits": {
            "nodes": drawing.MAX_NODES,
            "arcs": drawing.MAX_ARCS,
            "characters": drawing.MAX_CHARACTERS,
        },
        "record": graph,
        "received": workspace.received,
        "graph": drawing.to_graph(graphs.keyed(graph), graphs.base(graph)),
        "budget": graphs.budget_text(graph),
        "layout": jobs.remembered(
            "drawn", documents.graph_digest(instance), partial(drawing.layout, instance)
        ),
    }
    return Widget(
        "editor", "editor", data, lambda event: drawing.QUESTIONS[event["kind"]](event["payload"]), 12
    )


def _generator(workspace: Workspace) -> Group:
    def change(name: str, value: Any) -> None:
        workspace.set("generator", **{name: value})

    kinds = {name: kind.title for name, kind in generators.KINDS.items()}
    kind = workspace.setting("generator", "kind", next(iter(kinds)))
    numbers = {name: workspace.setting("generator", name, first) for name, (_, first) in _GENERATOR.items()}

    def generate() -> None:
        now = {name: workspace.setting("generator", name, number) for name, number in numbers.items()}
        chosen = workspace.setting("generator", "kind", kind)
        weights = now["lightest"], now["heaviest"]
        workspace.open(generators.generate(chosen, now["size"], seed=now["seed"], weights=weights))

    fields = [
        Number(f"generator-{name}", label, numbers[name], partial(change, name), width=95)
        for name, (label, _) in _GENERATOR.items()
    ]
    controls = [
        Choice("generator-kind", "Kind", kind, partial(change, "kind"), kinds),
        row(*fields),
        Button("generate", "Generate", generate, wide=True),
    ]
    return Group("fold", controls, "Generate a graph", "generator")
