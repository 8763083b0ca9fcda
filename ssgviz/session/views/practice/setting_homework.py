"""The dialog in which a lecturer picks exercises and gets a link."""

from __future__ import annotations

from functools import partial
from typing import Any
from urllib.parse import urlsplit

from ssgviz.model.errors import InputError
from ssgviz.session import scenes
from ssgviz.session.controls import Alert, Button, Controls, Copyable, Dialog, Field, Number, Several, Text
from ssgviz.session.scenes import Scene
from ssgviz.session.views.practice import homework as homework_view
from ssgviz.session.wording import sentence
from ssgviz.session.workspace import Workspace
from ssgviz.teaching.exercises import EXERCISES
from ssgviz.teaching.homework.homework import MOST_TRIES, Homework

_DEFAULTS: dict[str, Any] = {"title": "Week 1", "exercises": list(EXERCISES)[:4], "tries": 3}
_OWN_MACHINE = ("127.0.0.1", "localhost", "::1")


def begin(workspace: Workspace) -> None:
    workspace.dialog = partial(_dialog, workspace)


def _form(workspace: Workspace) -> dict[str, Any]:
    return {name: workspace.setting("set-homework", name, first) for name, first in _DEFAULTS.items()}


def _homework(workspace: Workspace) -> Homework:
    """Exercises go in their usual order, so that the same choice always gives the same link."""
    form = _form(workspace)
    return Homework.from_document(
        form | {"exercises": [name for name in EXERCISES if name in form["exercises"]]}
    )


def _dialog(workspace: Workspace) -> Dialog:
    def change(name: str, value: object) -> None:
        workspace.set("set-homework", **{name: value})

    form, titles = _form(workspace), {name: kind.title for name, kind in EXERCISES.items()}
    body = [
        Field(
            "homework-title",
            "Title",
            form["title"],
            partial(change, "title"),
            help="Another title gives everyone other instances.",
        ),
        Several("homework-exercises", "Exercises", form["exercises"], partial(change, "exercises"), titles),
        Number(
            "homework-tries",
            "Tries at each",
            form["tries"],
            partial(change, "tries"),
            1,
            MOST_TRIES,
            help="A wrong answer is explained, and the next try has a new instance.",
        ),
        *_link(workspace),
    ]
    return Dialog("Set homework", body, workspace.close_dialog, wide=True)


def _link(workspace: Workspace) -> Controls:
    try:
        scene = Scene("practice", settings={"homework": _homework(workspace).to_document()})
    except InputError as error:
        return [Alert(sentence(error), "info")]

    def try_it() -> None:
        homework_view.begin(workspace, _homework(workspace))
        workspace.close_dialog()

    local = "This link leads to your own machine. For students, make it on your published static site."
    return [
        Text("Give students this link. Mark their files with: ssgviz grade FOLDER -o grades.csv"),
        Copyable(str(scenes.link(workspace.url, scene))),
        Alert(local, "warning") if urlsplit(workspace.url).hostname in _OWN_MACHINE else None,
        Button("try-homework", "Try it as a student", try_it),
    ]
