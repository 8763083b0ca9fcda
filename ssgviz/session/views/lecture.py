"""Your lecture: the person's list of scenes, played one after the other."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ssgviz.model.errors import InputError
from ssgviz.model.text import counted, shortened
from ssgviz.session import scenes, views
from ssgviz.session.controls import (
    Alert,
    Button,
    Choice,
    Controls,
    Dialog,
    Download,
    Field,
    File,
    Group,
    Page,
    Switch,
    Text,
    Upload,
    row,
    strong,
)
from ssgviz.session.scenes import Scene
from ssgviz.session.views import deck
from ssgviz.session.views.stage import stage
from ssgviz.session.wording import sentence
from ssgviz.session.workspace import Message, Workspace
from ssgviz.story.slide import slide
from ssgviz.story.story import LAST_STEP

_FIRST_SLIDE = r"Write a line of text here, and a formula between dollars: $w(S) \le B$."


def show(workspace: Workspace) -> Page:
    lecture, ids = workspace.lecture, workspace.lecture.ids()
    always = [
        Button("add-slide", "Add a slide of text", partial(_add_slide, workspace), wide=True),
        Upload("scene-file", "Open a scene list", partial(_open_list, workspace), labelled=True),
        _removed(workspace),
    ]
    if not ids:
        how = (
            " In any view, go to a step that you want to show, press "
            "Share, and add it. The list then plays here."
        )
        return Page([Text(strong("No scenes yet."), how)], always)
    record = _current(workspace)
    scene, number = replace(lecture.scene(record), note=lecture.note(record)), ids.index(record)
    sidebar = [*_controls(workspace, record, scene), *always]

    def leave(direction: int) -> None:
        if 0 <= number + direction < len(ids):
            other = ids[number + direction]
            # One press too many is undone by one press back.
            _go(workspace, other, to_end=direction < 0 and _is_stepped(workspace, lecture.scene(other)))

    try:
        story = views.tell(scene, workspace.jobs)
        story = replace(story, place=scene.place_in(story))
    except InputError as error:
        story = views.tell(deck.stand_in(error), workspace.jobs)
    titled = replace(story, title=f"{number + 1} of {len(ids)} · {scene.note or story.title}")
    paged = not _is_stepped(workspace, scene)
    name = f"{record} {scene.key}"
    return Page(
        [stage(workspace, scene, titled, name=name, paged=paged, on_leave=leave)],
        sidebar,
    )


def _current(workspace: Workspace) -> str:
    ids, chosen = workspace.lecture.ids(), workspace.setting("lecture", "scene", "")
    return str(chosen if chosen in ids else ids[0])


def _is_stepped(workspace: Workspace, scene: Scene) -> bool:
    return scene.view == "slide" or bool(workspace.setting("lecture", "stepping", False))


def _go(workspace: Workspace, record: str, to_end: bool = False) -> None:
    scene = workspace.lecture.scene(record)
    place = replace(scene.place, step=LAST_STEP, cell=None) if to_end else scene.place
    workspace.set("lecture", scene=record)
    workspace.show("lecture", place, scene.place_version)


def _title(workspace: Workspace, record: str) -> str:
    scene = workspace.lecture.scene(record)
    subject = scene.instance.title or "Untitled" if scene.instance else scene.view.capitalize()
    return shortened(workspace.lecture.note(record) or f"{subject}, step {scene.place.step + 1}", 40)


def _controls(workspace: Workspace, record: str, scene: Scene) -> Controls:
    lecture, ids = workspace.lecture, workspace.lecture.ids()
    titles = {each: f"{number}. {_title(workspace, each)}" for number, each in enumerate(ids, 1)}

    text = str(scene.settings.get("text", ""))

    def set_text(text: str) -> None:
        lecture.change(record, replace(scene, settings={"text": text}, note=lecture.note(record)))

    return [
        Choice("scene", "Scene", record, partial(_go, workspace), titles),
        Field("scene-title", "Title", scene.note, partial(lecture.set_note, record), "Title", labelled=False),
        Field("slide-text", "Text", text, set_text, lines=5, labelled=False, error=_fault(text))
        if scene.view == "slide"
        else None,
        row(
            Button("earlier", "Earlier", partial(lecture.move, record, -1), disabled=record == ids[0]),
            Button("later", "Later", partial(lecture.move, record, 1), disabled=record == ids[-1]),
            Button(f"remove-{record}", "Remove", partial(_remove, workspace, record), removes=True),
            key="scene-buttons",
        ),
        Switch(
            "stepping",
            "A clicker steps within scenes",
            workspace.setting("lecture", "stepping", False),
            lambda on: workspace.set("lecture", stepping=on),
            help="If not, it goes from scene to scene, and the arrow keys step. Exports follow this.",
        ),
        Button("export-lecture", "Save or export…", partial(_begin_export, workspace), wide=True),
    ]


def _fault(text: str) -> str:
    """A slide is kept as it was typed, even if it cannot be shown."""
    try:
        slide("", text)
    except InputError as error:
        return sentence(error)
    return ""


def _begin_export(workspace: Workspace) -> None:
    """Downloads wait in a dialog, since Streamlit would serve one before it hears of a slide's last edit."""
    in_order, stepping = workspace.lecture.scenes(), workspace.setting("lecture", "stepping", False)

    def download(kind: str, label: str, use: str) -> Group:
        write = partial(deck.write, in_order, kind, stepping)
        return row(Text(use), Download(f"deck-{kind[1:]}", label, f"lecture{kind}", write))

    listed = Download("save-list", "Save the list", "scenes.json", partial(scenes.write_list, in_order))
    faults = (
        _fault(str(scene.settings.get("text", ""))) if scene.view == "slide" else "" for scene in in_order
    )
    body = [
        *(
            Alert(f"Scene {number} cannot be shown. {fault}")
            for number, fault in enumerate(faults, 1)
            if fault
        ),
        None
        if workspace.launch.static
        else download(".html", "HTML deck", "To present offline, in any browser"),
        download(".tex", "Beamer", "To put among your LaTeX slides"),
        row(Text("To open here again, and go on editing"), listed),
    ]
    workspace.dialog = partial(Dialog, "Save or export the lecture", body, workspace.close_dialog)


def _remove(workspace: Workspace, record: str) -> None:
    ids = workspace.lecture.ids()
    if record not in ids:
        return
    if neighbours := ids[ids.index(record) + 1 :] or ids[:-1][::-1]:
        _go(workspace, neighbours[0])
    workspace.records.remove(record)
    workspace.message = Message(
        f"Removed the scene {_title(workspace, record)}.", partial(_bring_back, workspace, record)
    )


def _bring_back(workspace: Workspace, record: str) -> None:
    workspace.lecture.bring_back(record)
    _go(workspace, record)


def _removed(workspace: Workspace) -> Group | None:
    buttons = [
        Button(
            f"back-{record}",
            f"Bring back {_title(workspace, record)}",
            partial(_bring_back, workspace, record),
            "tertiary",
        )
        for record in workspace.lecture.ids(removed=True)
    ]
    return Group("fold", buttons, "Removed scenes", "removed-scenes") if buttons else None


def _add_slide(workspace: Workspace) -> None:
    _go(
        workspace, workspace.lecture.add([Scene("slide", settings={"text": _FIRST_SLIDE}, note="A slide")])[0]
    )


def _open_list(workspace: Workspace, files: list[File]) -> None:
    """A list takes the place of the one that is open, of which it is mostly a later edition."""
    lecture, opened, old = workspace.lecture, scenes.read_list(*files[0]), workspace.lecture.ids()
    if len(opened) == 1 or opened == lecture.scenes():  # one scene is a step that was too large for a link
        return _go(workspace, lecture.merge(opened))

    def bring_back() -> None:
        for record in old:
            lecture.bring_back(record, last=True)

    _go(workspace, lecture.replace_by(opened, old)[0])
    if old:
        workspace.message = Message(
            f"This took the place of your list of {counted(len(old), 'scene')}.", bring_back
        )
