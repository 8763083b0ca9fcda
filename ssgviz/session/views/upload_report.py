"""Uploading a graph, and the report that says how it was read and lets the person read it another way."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

from ssgviz.formats import Doubt, Reading
from ssgviz.model import Instance, has_values, numbered
from ssgviz.model.errors import InputError
from ssgviz.model.selecting import plan_marks
from ssgviz.model.text import counted, short_names, shortened
from ssgviz.narrators.cycles import cycle_sentence, largest_cycle
from ssgviz.session import backup, updating, uploads
from ssgviz.session.controls import (
    Button,
    Controls,
    File,
    Group,
    Span,
    Text,
    Upload,
    coloured,
    emphasis,
    row,
    stack,
    strong,
)
from ssgviz.session.uploads import Attempt, Files
from ssgviz.session.views import graph_list, grid
from ssgviz.session.wording import sentence
from ssgviz.session.workspace import Workspace

VIEWS = ("watch", "plan", "explore", "reductions")  # those that show the open graph
_SAID_ABOVE = ("The arcs were read so that", "The weights were taken from")


@dataclass
class _Report:
    """`graph` is None until the files have given one. A later reading that fails leaves it as it was."""

    read: Attempt
    graph: str | None = None
    opened: bool = False  # whether the grid shows, though nothing is asked
    revision: str = ""  # of the graph's reading, which Undo may change
    beside: str = ""  # the graph that was open when the files came


def field(workspace: Workspace) -> Upload:
    label = "Upload a graph: GraphML, DOT, CSV, xlsx, JSON, an edge list and more"
    return Upload("upload", label, partial(_receive, workspace), several=True)


def reopen(workspace: Workspace) -> Button | None:
    graph = workspace.graph

    def show() -> None:
        workspace.memory["upload"] = _Report(
            _as_stored(workspace, graph), graph, True, _revision(workspace, graph)
        )

    if not workspace.records.has(graph, "files") or _shown(workspace):
        return None
    return Button("reread", "How the file is read…", show, "tertiary")


def report(workspace: Workspace) -> Group | None:
    if not (shown := _shown(workspace)):
        return None
    read, reread = shown.read, partial(_reread, workspace, shown)
    close = Button("close-report", "Close", partial(workspace.memory.pop, "upload", None))
    notes = _notes(workspace, read.instance) if read.instance else []
    top = _account(workspace, shown, read.instance, notes) if read.instance else _question(workspace, shown)
    parts: Controls = [Group("box", [*top, close], key="upload-report")]
    if shown.opened or not read.instance:
        choices = list(grid.further_choices(read, reread))
        said = Text(" ".join(notes), small=True) if notes else None
        parts = [
            *parts,
            grid.widget(read, reread),
            row(*choices, said, key="upload-choices") if choices or said else None,
        ]
    return stack(*parts, key="upload-panel")


def _shown(workspace: Workspace) -> _Report | None:
    shown: _Report | None = workspace.memory.get("upload")
    if not shown or (shown.graph or shown.beside) != workspace.graph:
        return None
    if shown.graph and shown.revision != (revision := _revision(workspace, shown.graph)):
        shown.read, shown.revision = _as_stored(workspace, shown.graph), revision
    return shown


def _revision(workspace: Workspace, graph: str) -> str:
    return workspace.records.revision(graph, "instance")


def _as_stored(workspace: Workspace, graph: str) -> Attempt:
    get = partial(workspace.records.get, graph)
    return uploads.attempt(uploads.files_from(get("files")), uploads.reading_from(get("choices", {})))


def _receive(workspace: Workspace, given: list[File]) -> None:
    """A table of nodes and a file of arcs may come one after the other."""
    if backup.is_backup(given[0][0]):
        return graph_list.open_work(workspace, given)
    before = _shown(workspace)
    earlier = (
        before.read.files
        if before
        else uploads.files_from(workspace.records.get(workspace.graph, "files", ()))
    )
    _begin(workspace, Files(tuple(given)).joined_to(earlier), joined=len(given) == 1)


def _begin(workspace: Workspace, files: Files, joined: bool = False) -> None:
    read = uploads.attempt(files, Reading())
    mendable = read.draft or isinstance(read.error, Doubt) or (joined and files.files[1:])
    if read.error and not mendable:
        raise read.error
    shown = _Report(read, beside=workspace.graph)
    _keep(workspace, shown, read)
    workspace.memory["upload"] = shown
    if workspace.view not in VIEWS:
        workspace.show("watch")


def _reread(workspace: Workspace, shown: _Report, reading: Reading) -> None:
    read = uploads.attempt(shown.read.files, reading)
    if read.error and not (read.draft or read.grid or isinstance(read.error, Doubt)):
        raise read.error
    _keep(workspace, shown, read)


def _keep(workspace: Workspace, shown: _Report, read: Attempt) -> None:
    """Make what was read the graph, or a new one."""
    graphs, instance = workspace.graphs, read.instance
    if instance:
        comma = read.decimal_comma
        had_values = bool(shown.graph) and has_values(workspace.instance)
        if has_values(instance) and not had_values and workspace.view == "watch":
            workspace.show("plan")  # whoever brings values wants the answer, and not the algorithm
        if shown.graph:
            updating.reread(graphs, shown.graph, instance, read.stored, decimal_comma=comma)
        else:
            marks = plan_marks(instance)
            if not (same := graphs.find(instance, marks)) or not workspace.records.has(same, "files"):
                fields = {"files": read.files.document(), "choices": read.stored, "decimal_comma": comma}
                same = graphs.add(instance, read.files.name, marks, **fields)
            shown.graph = same
            workspace.select(same)
        shown.revision = _revision(workspace, shown.graph)
    shown.read = read


def _question(workspace: Workspace, shown: _Report) -> Controls:
    read, name = shown.read, shown.read.files.name
    assert read.error
    message = read.error.message
    for _, own in read.files.files:
        message = message.removeprefix(f"{own}: ") if read.draft or own == name else message
    unweighted = (
        read.draft and not read.draft.weight_names and "no weights" in message and not read.files.files[1:]
    )
    after = " You can upload a table of weights next." if unweighted else ""
    return [
        Text(
            strong(f"{shortened(name, 44)}: "),
            sentence(InputError(message)) + after,
            coloured(" Below is still the earlier graph.", "gray"),
        ),
        *grid.answers(read, partial(_reread, workspace, shown)),
        _alone(workspace, read.files),
    ]


def _alone(workspace: Workspace, files: Files) -> Button | None:
    """Two files that share their names need not belong together."""
    last = Files(files.files[-1:])
    label = f"Open {shortened(last.name, 20)} alone"
    return Button("alone", label, partial(_begin, workspace, last)) if files.files[1:] else None


def _notes(workspace: Workspace, instance: Instance) -> list[str]:
    cycle = workspace.jobs.remembered("cycle", instance, partial(cycle_sentence, instance))
    return [note for note in (cycle, *instance.notices) if note and not note.startswith(_SAID_ABOVE)]


def _account(workspace: Workspace, shown: _Report, instance: Instance, notes: list[str]) -> Controls:
    """Say in a line what was read. The notes go with the grid."""
    read, reread = shown.read, partial(_reread, workspace, shown)
    counts = f"{counted(len(instance.nodes), 'node')} and {counted(len(instance.arcs), 'arc')}"
    parts: list[str | Span] = [f"Read {counts} from ", strong(shortened(read.files.name, 44))]
    for words, role in ((", weighed by ", "weight"), (", valued by ", "value")):
        if (name := read.stored.get(role)) and name not in ("1", "weight"):
            parts += [words, emphasis(shortened(name, 24))]
    parts.append(".")
    if instance.arcs:
        ends = numbered(instance).numbers(instance.arcs[0])
        tail, head = short_names([instance.nodes[v].name for v in ends], 20)
        parts += [" Taking ", emphasis(tail), " requires ", emphasis(head), "."]
    if notes and notes[0] == workspace.jobs.remembered("cycle", instance, partial(cycle_sentence, instance)):
        parts += [coloured(f" {len(largest_cycle(instance)):,} nodes need each other in a cycle.", "orange")]
    likely = read.draft and read.draft.likely_value
    offered = (
        likely
        and read.reading.value is None
        and likely != read.stored.get("weight")
        and instance.nodes[0].value is None
    )
    more = (
        "Hide details" if shown.opened else f"Details, {counted(len(notes), 'note')}" if notes else "Details"
    )
    turned = replace(read.reading, reverse=not read.reading.reverse)
    return [
        Text(*parts),
        Button(
            "likely-value",
            f"Maximise {shortened(str(likely), 16)}",
            partial(reread, replace(read.reading, value=likely or None)),
            "primary",
            help="Find the most valuable set that fits, and not the one that spends most.",
        )
        if offered
        else None,
        Button("reverse", "Turn arcs round", partial(reread, turned)) if instance.arcs else None,
        _alone(workspace, read.files) if shown.opened else None,
        Button("upload-details", more, partial(setattr, shown, "opened", not shown.opened)),
    ]
