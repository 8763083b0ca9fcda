"""What the stage needs to edit the open graph, and the ways to start a new one.

The editor (browser/editor/) writes to the graph's document itself, so it needs no server.
"""

from __future__ import annotations

from functools import partial
from typing import Any

from ssgviz.gallery import generators
from ssgviz.model import Instance, budget_of, numbered
from ssgviz.model.amounts import plain
from ssgviz.model.errors import InputError
from ssgviz.session import drawing, pasting
from ssgviz.session.controls import Button, Choice, Group, Number, row
from ssgviz.session.wording import sentence
from ssgviz.session.workspace import Workspace

_GENERATOR = {
    "size": ("Nodes", 12),
    "seed": ("Seed", 1),
    "lightest": ("Weights from", 1),
    "heaviest": ("Weights to", 9),
}


def served(workspace: Workspace) -> dict[str, Any] | None:
    """Return `Served` of browser/editor/editor.js, or None if the graph is too large to edit."""
    graphs, graph, instance = workspace.graphs, workspace.graph, workspace.instance
    keyed = graphs.keyed(graph)

    def nodes_and_arcs() -> dict[str, Any] | None:
        return None if drawing.obstacle(instance) else drawing.to_graph(keyed, graphs.base(graph))

    drawn = workspace.jobs.remembered("drawn", (graph, keyed), nodes_and_arcs)
    return drawn and {
        "record": graph,
        "received": workspace.received,
        "graph": drawn,
        "budget": graphs.budget_text(graph),
        "amount": plain(budget_of(instance)),
        "decimals": numbered(instance).decimals,
        "limits": drawing.LIMITS,
    }


def answer(workspace: Workspace, event: dict[str, Any]) -> object:
    """Answer the editor, which has Python read a pasted text or a typed budget."""
    if event["kind"] == "paste":
        return pasting.read_pasted(str(event["text"]), event.get("answers", ()))
    try:
        workspace.set_budget(workspace.graphs.as_in_its_file(workspace.graph, str(event["text"])))
    except InputError as error:
        return {"fault": sentence(error)}
    return {}


def new_graph(workspace: Workspace) -> Button:
    return Button(
        "new-graph", "Draw", partial(workspace.open, Instance((), title="My graph")), help="Start a new graph"
    )


def generator(workspace: Workspace) -> Group | None:
    """It is offered for a blank graph, and stays for the graph that it made."""
    if workspace.instance.nodes and workspace.setting("generator", "made", "") != workspace.graph:
        return None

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
        change("made", workspace.graph)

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
