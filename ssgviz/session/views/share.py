"""The Share dialog: a link to what is on screen, figures of it, and adding it to the lecture."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from ssgviz import formats
from ssgviz.export.animation import export
from ssgviz.export.math_labels import has_formulas
from ssgviz.export.steps import Span
from ssgviz.model import Instance, column_names
from ssgviz.model.instance import with_columns
from ssgviz.model.text import counted, listed
from ssgviz.model.user_code import FILE
from ssgviz.session import scenes
from ssgviz.session.controls import (
    Button,
    Choice,
    Control,
    Controls,
    Copyable,
    Dialog,
    Download,
    Field,
    Several,
    Switch,
    Text,
    row,
    stack,
    strong,
)
from ssgviz.session.scenes import Scene
from ssgviz.session.views import comparing, figure
from ssgviz.session.wording import file_stem
from ssgviz.session.workspace import Workspace
from ssgviz.story.place import on_screen, opened, without_other_columns
from ssgviz.story.story import Story


def begin(workspace: Workspace, scene: Scene, story: Story, unshared: Sequence[str]) -> None:
    """Open the dialog. `unshared` names what the viewer has changed in the player that no scene holds."""
    whole, columns = opened(story, scene.place), column_names(scene.instance) if scene.instance else ()
    in_use = _columns_in_use(scene, columns)
    workspace.memory["columns"] = in_use
    workspace.memory |= {"scene note": "", "embedding": False, "steps": (1, len(on_screen(whole).frames))}
    workspace.memory.setdefault("bare", False)

    def dialog() -> Dialog:
        kept = tuple(workspace.memory["columns"])
        shared, at_step = workspace.jobs.remembered(
            "shared",
            (scene, whole, kept),
            lambda: (_with_columns(scene, kept), without_other_columns(whole, kept)),
        )
        left_out = Text(f"Not part of what you share: {listed(unshared)}.", small=True) if unshared else None
        body = [
            *_link(workspace, shared),
            _columns(workspace, columns) if columns else None,
            None if _needs_code(shared) else _embedding(workspace, shared, at_step.title),
            *_files(workspace, at_step),
            *_lecture(workspace, shared),
            left_out,
        ]
        return Dialog("Share or export", body, workspace.close_dialog)

    workspace.dialog = dialog


def graph_files(instance: Instance, key: str = "graph", name: str = "") -> Controls:
    """Return a button for each format in which a graph can be written."""
    stem = file_stem(name or instance.title)
    buttons = [
        Download(
            f"{key}-{extension[1:]}",
            extension,
            f"{stem}{extension}",
            partial(formats.write, instance, extension),
        )
        for extension in formats.WRITABLE
    ]
    return [
        Text("The graph, with its budget", small=True),
        row(*buttons),
    ]


def _columns_in_use(scene: Scene, columns: Sequence[str]) -> list[str]:
    """Return those that fold the graph, and that the plan's table is grouped or sorted by.

    A search adds none: one word that happens to stand in a private note would send all the notes.
    """
    table = scene.found.get("table", {})
    named = {
        scene.place.view.fold,
        *(str(table.get(how, "")).removesuffix(" (file)") for how in ("group", "sort")),
    }
    return [name for name in columns if name in named]


def _with_columns(scene: Scene, names: Sequence[str]) -> Scene:
    return replace(scene, instance=scene.instance and with_columns(scene.instance, names))


def _columns(workspace: Workspace, columns: Sequence[str]) -> Several:
    chosen, change = workspace.memory["columns"], partial(workspace.memory.__setitem__, "columns")
    label = "Other columns of your file to include"
    return Several("shared-columns", label, chosen, change, {name: name for name in columns})


def _needs_code(scene: Scene) -> bool:
    """No link can show such a scene, so a live figure of it would play something else."""
    chain = scene.setting("experiment", {}).get("chain", ())
    own_algorithm = scene.options.method == "own" or comparing.has_own_code(scene)
    return own_algorithm or any(name.startswith(FILE) for name in chain)


def _link(workspace: Workspace, scene: Scene) -> Controls:
    heading = Text(strong("A link to this step"))
    if _needs_code(scene):
        note = "A link never carries code, so it opens without yours."
        note += "" if workspace.launch.static else " The page below plays the whole run."
        link = scenes.link(workspace.url, scene)
        return [heading, Copyable(link) if link else None, Text(note, small=True)]
    if link := scenes.link(workspace.url, scene):
        return [heading, Copyable(link)]
    return [
        heading,
        Text("This is too large for a link. Send it as a file, to be opened under Learn, in Lecture."),
        Download(
            "scene-file", "This step, as a scene file", "scene.json", lambda: scenes.write_list([scene])
        ),
    ]


def _embedding(workspace: Workspace, scene: Scene, title: str) -> Control:
    """The figure is told again for its link, so that waits until it is asked for."""
    if not workspace.memory["embedding"]:
        begin = partial(workspace.memory.__setitem__, "embedding", True)
        return Button("embed", "A live figure for your own page…", begin, "tertiary")
    offered = figure.inputs_of(scene)
    usual = [name for name in ("graph", "k") if name in offered] or list(offered)[:1]
    inputs = [name for name in workspace.setting("embed", "inputs", usual) if name in offered]
    address = workspace.url if workspace.launch.static else workspace.setting("embed", "site", "")

    def set_inputs(some: list[str]) -> None:
        workspace.set("embed", inputs=list(some))

    def set_address(text: str) -> None:
        figure.check_address(text.strip())
        workspace.set("embed", site=text.strip())

    site = Field(
        "embed-site", "The address of your ssgviz site", address, set_address, "https://", subject="site"
    )
    needs = "runs from this site." if workspace.launch.static else "needs the site that ssgviz site writes."
    body: list[Control | None] = [
        Text(strong("A live figure"), f" {needs}"),
        None if workspace.launch.static else site,
    ]
    if offered:
        body.append(Several("embed-inputs", "What visitors can change", inputs, set_inputs, offered))
    if address:
        make = partial(figure.iframe, address, scene, inputs, title)
        code = workspace.jobs.remembered("figure", (address, scene, inputs), make)
        body.append(Copyable(code, "iframe", "The HTML") if code else Text("This is too large for a link."))
    return stack(*body)


def _files(workspace: Workspace, at_step: Story) -> Controls:
    story, memory, step = on_screen(at_step), workspace.memory, at_step.step + 1
    bare, span = memory["bare"] and bool(story.picture.items), memory["steps"]
    math = memory.get("math labels", False)

    def file(key: str, label: str, name: str, steps: int | Span) -> Download:
        # Whether this step has a close-up on screen says nothing of the other steps.
        shown = story if isinstance(steps, int) else replace(story, view=replace(story.view, close_up=None))
        write = partial(export, shown, Path(name).suffix, steps, bare=bare, math_labels=math)
        return Download(key, label, name, write)

    switch = Switch("bare", "Only the graph", bare, partial(memory.__setitem__, "bare"))
    still = [
        Text(strong("The chart, as a figure" if story.chart else f"Step {step}, as a figure")),
        row(
            file("svg", "SVG", "step.svg", step),
            None if workspace.launch.static else file("png", "PNG", "step.png", step),
            file("tikz", "TikZ", "step.tex", step),
            switch if story.picture.items else None,
        ),
        Switch(
            "math-labels",
            "Set $…$ in labels as mathematics",
            math,
            partial(memory.__setitem__, "math labels"),
        )
        if has_formulas(story)
        else None,
    ]
    several = [
        Text(strong("Several steps"), ", as slides or a film"),
        row(
            *_ends(workspace, len(story.frames)),
            file("beamer", "Beamer", "steps.tex", span),
            None if workspace.launch.static else file("gif", "GIF", "run.gif", span),
        ),
    ]
    return [*still, *several * (len(story.frames) > 1), *_pages(workspace, at_step)]


def _ends(workspace: Workspace, count: int) -> Controls:
    """These are lists, since a typed range would reach the server only after the click that downloads."""
    first, last = workspace.memory["steps"]

    def end(word: str, label: str, value: int, span: Callable[[int], Span]) -> Choice:
        def change(step: str) -> None:
            workspace.memory["steps"] = span(int(step))

        options = {str(step): f"{word} {step}" for step in range(1, count + 1)}
        return Choice(f"steps-{word}", label, str(value), change, options, labelled=False, width=118)

    return [
        end("from", "First step", first, lambda step: (step, max(step, last))),
        end("to", "Last step", last, lambda step: (min(step, first), step)),
    ]


def _pages(workspace: Workspace, at_step: Story) -> Controls:
    def page(charts: bool) -> bytes:
        from ssgviz.export.page import page

        return page(at_step, charts).encode()

    if workspace.launch.static:
        return [Text("Offline pages, PNGs and GIFs need the full app.", small=True)]
    plain = Download("plain-html", "HTML without charts", "run.html", partial(page, False))
    return [
        Text(strong("The player"), ", to open offline"),
        row(Download("html", "HTML", "run.html", partial(page, True)), plain if at_step.guesses else None),
    ]


def _lecture(workspace: Workspace, scene: Scene) -> Controls:
    def add() -> None:
        if workspace.dialog:  # or this is the second half of a double click
            workspace.codes.keep(scene.options.algorithm)
            workspace.lecture.add([replace(scene, note=workspace.memory["scene note"].strip())])
            workspace.close_dialog()

    count, note = len(workspace.lecture.ids()), workspace.memory["scene note"]
    title = partial(workspace.memory.__setitem__, "scene note")
    return [
        Text(strong("For a lecture:"), f" your list under Learn has {counted(count, 'scene')}"),
        row(
            Field("scene-note", "Title of the scene", note, title, "Title (optional)", labelled=False),
            Button("add-scene", "Add this step", add, disabled=count >= scenes.MAX_SCENES),
        ),
    ]
