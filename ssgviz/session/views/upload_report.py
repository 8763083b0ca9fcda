"""Uploading a graph, and the report that says how it was read and lets the person read it another way."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ssgviz.formats.weights import why_none
from ssgviz.model import Instance, numbered
from ssgviz.model.errors import InputError
from ssgviz.model.text import counted, short_names, shortened
from ssgviz.narrators.cycles import cycle_sentence, largest_cycle
from ssgviz.session import updating, uploads
from ssgviz.session.controls import (
    Button,
    Choice,
    Controls,
    Field,
    File,
    Group,
    Several,
    Span,
    Text,
    Upload,
    coloured,
    emphasis,
    strong,
)
from ssgviz.session.uploads import Choices, Files
from ssgviz.session.wording import sentence
from ssgviz.session.workspace import Workspace

VIEWS = ("watch", "explore", "reductions")  # those that show the open graph
_UNIT, _NONE = "1", ""
_WAITING = "files that wait for their other half"
# The characters that fit in two lines on a laptop, and how many of them a further button takes.
_ROOM, _BUTTON = 185, 50
_MOST_NAMED = 3


@dataclass
class _Report:
    """`graph` is None until the files have given a graph; `obstacle` may then say why they have not."""

    files: Files
    choices: Choices
    graph: str | None = None
    read: Instance | None = None
    obstacle: str = ""
    revision: str = ""  # of the graph's reading, which Undo may change


def field(workspace: Workspace) -> Upload:
    label = "Upload a graph: GraphML, DOT, CSV, xlsx, JSON, an edge list and more"
    return Upload("upload", label, partial(_receive, workspace), several=True)


def reopen(workspace: Workspace) -> Button | None:
    graph, records = workspace.graph, workspace.records

    def show() -> None:
        files, choices = uploads.files_from(records.get(graph, "files")), _choices_of(workspace, graph)
        workspace.memory["upload"] = _Report(files, choices, graph, files.read(choices))

    if not records.get(graph, "files") or _shown(workspace):
        return None
    return Button("reread", "Weights, values and direction…", show, "tertiary")


def report(workspace: Workspace) -> Group | None:
    if not (shown := _shown(workspace)):
        return None
    close = Button("close-report", "Close", partial(workspace.memory.pop, "upload", None))
    body = _account(workspace, shown, shown.read) if shown.read else _question(workspace, shown)
    return Group("box", [*body, close], key="upload-report")


def _shown(workspace: Workspace) -> _Report | None:
    shown: _Report | None = workspace.memory.get("upload")
    if not shown or shown.graph not in (None, workspace.graph):
        return None
    if shown.graph and shown.revision != (revision := workspace.records.revision(shown.graph, "instance")):
        shown.files = uploads.files_from(workspace.records.get(shown.graph, "files"))
        shown.choices = _choices_of(workspace, shown.graph)
        shown.read, shown.revision = shown.files.read(shown.choices), revision
    return shown


def _choices_of(workspace: Workspace, graph: str) -> Choices:
    return uploads.choices_from(workspace.records.get(graph, "choices", {}))


def _receive(workspace: Workspace, given: list[File]) -> None:
    # A table of nodes and a file of arcs may come one after the other, and the second may need mending.
    waiting: Files | None = workspace.memory.get(_WAITING)
    if before := _shown(workspace):
        waiting = workspace.memory[_WAITING] = before.files
    workspace.memory.pop("upload", None)
    files = Files(tuple(given)).joined_to(
        waiting or uploads.files_from(workspace.records.get(workspace.graph, "files", ()))
    )
    draft = files.draft
    workspace.memory.pop(_WAITING, None)

    choices = Choices(draft.likely_weight)
    shown = workspace.memory["upload"] = _Report(files, choices)
    if choices.weight or not draft.ids:
        _change(workspace, shown)


def _change(workspace: Workspace, shown: _Report, **changes: Any) -> None:
    """Read the files with other choices. Until they give a graph, a fault is part of the question."""
    choices = replace(shown.choices, **changes)
    try:
        _read(workspace, shown, choices)
    except InputError as error:
        if shown.read:
            raise
        shown.choices, shown.obstacle = choices, sentence(error)


def _read(workspace: Workspace, shown: _Report, choices: Choices) -> None:
    graphs, read = workspace.graphs, shown.files.read(choices)
    stored = uploads.choices_document(choices)
    if shown.graph and shown.read:
        updating.reread(graphs, shown.graph, read, stored)
    else:
        same = graphs.find(read)
        shown.graph = same if same and workspace.records.has(same, "files") else None
        shown.graph = shown.graph or graphs.add(
            read, shown.files.name, files=shown.files.document(), choices=stored
        )
        workspace.select(shown.graph)
        if workspace.view not in VIEWS:
            workspace.show("watch")
    shown.choices, shown.read, shown.obstacle = choices, read, ""
    shown.revision = workspace.records.revision(shown.graph, "instance")


def _question(workspace: Workspace, shown: _Report) -> Controls:
    """Ask for what is needed to weigh the nodes."""
    draft, weight = shown.files.draft, shown.choices.weight
    empty = draft.unweighted(weight) if weight else []
    if empty and shown.choices.default_weight is None:
        names = [draft.name_of(node) for node in empty[:_MOST_NAMED]]
        some = ", ".join(short_names(names, 24)) + (", …" if empty[_MOST_NAMED:] else "")
        question = f"{weight} is empty for {len(empty):,} of them ({some}). What weight should those get?"
    elif draft.weight_names:
        question = "Which is the weight?"
    else:
        question = f"They have no weights{why_none(draft)}. You can upload a table of weights next."
    found = Text(
        f"Found {counted(len(draft.ids), 'node')} in ",
        strong(shown.files.name),
        f". {question} Below is still the earlier graph.",
    )
    asking = not shown.obstacle or (empty and shown.choices.default_weight is None)
    unit = partial(_change, workspace, shown, weight=_UNIT)
    return [
        found if asking else Text(shown.obstacle),
        _default_weight(workspace, shown, labelled=False, width=130) if empty else None,
        _weight(workspace, shown, labelled=False, width=180) if draft.weight_names else None,
        None if draft.weight_names else Button("unit-weights", "Give each node weight 1", unit, "primary"),
    ]


def _account(workspace: Workspace, shown: _Report, read: Instance) -> Controls:
    """Say what was read, in about two lines. The notices that do not fit are in a menu, with the choices."""
    draft, choices, step = shown.files.draft, shown.choices, _next_step(workspace, shown)
    parts = _summary(shown, read)
    room = _ROOM - _BUTTON * bool(step) - len(str(Text(*parts)))
    cycle = workspace.jobs.remembered("cycle", read, partial(cycle_sentence, read))
    notices = [notice for notice in (cycle, *read.notices) if notice]
    if sum(map(len, notices)) <= room:
        parts += [f" {notice}" for notice in notices]
        notices = []
    elif cycle:
        parts += [coloured(f" {len(largest_cycle(read)):,} nodes need each other in a cycle.", "orange")]
    menu = [
        *map(Text, notices),
        _weight(workspace, shown) if draft.weight_names else None,
        _default_weight(workspace, shown) if draft.weight_names else None,
        _value(workspace, shown),
        _kinds(workspace, shown) if draft.arc_kinds else None,
    ]
    turn = partial(_change, workspace, shown, reverse=not choices.reverse)
    return [
        Text(*parts),
        step,
        Button("reverse", "Turn arcs round", turn) if read.arcs else None,
        Group("menu", menu, f"⚠ {counted(len(notices), 'note')}" if notices else "Choices"),
    ]


def _summary(shown: _Report, read: Instance) -> list[str | Span]:
    counts = f"{counted(len(read.nodes), 'node')} and {counted(len(read.arcs), 'arc')}"
    parts: list[str | Span] = [f"Read {counts} from ", strong(shortened(shown.files.name, 44))]
    for words, name in ((", weighed by ", shown.choices.weight), (", valued by ", shown.choices.value)):
        if name and name not in (_UNIT, "weight"):
            parts += [words, emphasis(shortened(name, 24))]
    parts.append(".")
    if read.arcs:
        tail, head = short_names([read.nodes[v].name for v in numbered(read).numbers(read.arcs[0])], 20)
        parts += [" Taking ", emphasis(tail), " requires ", emphasis(head), "."]
    return parts


def _next_step(workspace: Workspace, shown: _Report) -> Button | None:
    """Return the one thing that the person most likely wants to do now, if there is one."""
    draft = shown.files.draft
    if (
        draft.likely_value not in (None, shown.choices.weight, draft.value_by_format)
        and shown.choices.value is None
    ):
        use = partial(_change, workspace, shown, value=draft.likely_value)
        why = "Find the most valuable set that fits, and not the one that spends most."
        return Button(
            "likely-value", f"Maximise {shortened(str(draft.likely_value), 16)}", use, "primary", help=why
        )
    return None


def _weight(workspace: Workspace, shown: _Report, **looks: Any) -> Choice:
    names = {name: name for name in shown.files.draft.weight_names} | {_UNIT: "1 for each node"}

    def choose(name: str) -> None:
        _change(workspace, shown, weight=name)

    return Choice("upload-weight", "Weight", shown.choices.weight, choose, names, **looks)


def _default_weight(workspace: Workspace, shown: _Report, **looks: Any) -> Field:
    def enter(text: str) -> None:
        _change(workspace, shown, default_weight=text.strip() or None)

    text = shown.choices.default_weight or ""
    return Field("upload-default", "Weight of an empty cell", text, enter, "such as 3", **looks)


def _value(workspace: Workspace, shown: _Report) -> Choice:
    draft, value = shown.files.draft, shown.choices.value
    names = {
        _NONE: "None: spend the most",
        **{name: name for name in draft.value_names},
        _UNIT: "Count the tasks",
    }

    def choose(name: str) -> None:
        _change(workspace, shown, value=name)

    return Choice(
        "upload-value", "Value", (draft.value_by_format or _NONE) if value is None else value, choose, names
    )


def _kinds(workspace: Workspace, shown: _Report) -> Several:
    kinds = {kind: f"{kind} ({count:,})" for kind, count in shown.files.draft.arc_kinds.items()}

    def choose(some: list[str]) -> None:
        _change(workspace, shown, without=tuple(some))

    return Several("upload-kinds", "Arcs to leave out", list(shown.choices.without), choose, kinds)
