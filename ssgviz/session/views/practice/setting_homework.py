"""The dialog in which a lecturer picks exercises and gets a link."""

from __future__ import annotations

from functools import partial
from typing import Any
from urllib.parse import urlsplit

from ssgviz.export import problem_sheet
from ssgviz.model.errors import InputError
from ssgviz.model.text import counted, shortened
from ssgviz.session import scenes
from ssgviz.session.controls import (
    Alert,
    Button,
    Choice,
    Controls,
    Copyable,
    Dialog,
    Download,
    Field,
    Number,
    Several,
    Text,
    row,
)
from ssgviz.session.scenes import Scene
from ssgviz.session.views.practice import homework as homework_view
from ssgviz.session.wording import file_stem, sentence
from ssgviz.session.workspace import Workspace
from ssgviz.teaching.exercises import EXERCISES, kind_of, suited_to
from ssgviz.teaching.exercises.own_graph import FEWEST, MOST, OwnGraph
from ssgviz.teaching.homework.homework import MOST_TRIES, Homework

_DEFAULTS: dict[str, Any] = {"title": "Week 1", "exercises": list(EXERCISES)[:4], "own": [], "tries": 3}
_COPIES = (1, 2, 3, 4, 6, 10, 20, 30, 50)
_OWN_MACHINE = ("127.0.0.1", "localhost", "::1")


def begin(workspace: Workspace) -> None:
    workspace.dialog = partial(_dialog, workspace)


def _form(workspace: Workspace) -> dict[str, Any]:
    return {name: workspace.setting("set-homework", name, first) for name, first in _DEFAULTS.items()}


def _homework(workspace: Workspace) -> Homework:
    """Exercises go in their usual order, so that the same choice always gives the same link."""
    form = _form(workspace)
    own, suited = _open_graph(workspace)
    names = [name for name in EXERCISES if name in form["exercises"]]
    names += [name for name in suited if name in form["own"]]
    return Homework.from_document(form | {"exercises": names, "graph": own and own.to_document()})


def _open_graph(workspace: Workspace) -> tuple[OwnGraph | None, list[str]]:
    """Return the open graph, if exercises can be set on it, and which."""
    try:
        own = OwnGraph.of(workspace.instance)
    except InputError:
        return None, []
    return own, workspace.jobs.remembered("suited exercises", own, partial(suited_to, own))


def _dialog(workspace: Workspace) -> Dialog:
    def change(name: str, value: object) -> None:
        workspace.set("set-homework", **{name: value})

    form, titles = _form(workspace), {name: kind.title for name, kind in EXERCISES.items()}
    suited = {name: kind_of(name).title for name in _open_graph(workspace)[1]}
    graph = shortened(workspace.graphs.name(workspace.graph), 40)
    body = [
        Field(
            "homework-title",
            "Title",
            form["title"],
            partial(change, "title"),
            help="Another title gives everyone other instances.",
        ),
        Several("homework-exercises", "Exercises", form["exercises"], partial(change, "exercises"), titles),
        Several(
            "homework-own",
            f"And on your open graph, {graph}",
            [name for name in form["own"] if name in suited],
            partial(change, "own"),
            suited,
            "None" if suited else f"It suits none: they need {FEWEST} to {MOST} nodes, and some arcs",
            help="Everyone gets this graph, and one try. Only the exercises that suit it are listed.",
        ),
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
        homework = _homework(workspace)
    except InputError as error:
        return [Alert(sentence(error), "info")]

    def try_it() -> None:
        homework_view.begin(workspace, _homework(workspace))
        workspace.close_dialog()

    scene = Scene("practice", settings={"homework": homework.to_document()})
    local = "This link leads to your own machine. For students, make it on your published static site."
    return [
        Text("Give students this link. Mark their files with: ssgviz grade FOLDER -o grades.csv"),
        Copyable(str(scenes.link(workspace.url, scene))),
        Alert(local, "warning") if urlsplit(workspace.url).hostname in _OWN_MACHINE else None,
        row(
            Button("try-homework", "Try it as a student", try_it),
            Download("homework-file", "Save as a file", "homework.json", lambda: scenes.write_list([scene])),
        ),
        *_sheets(workspace, homework),
    ]


def _sheets(workspace: Workspace, homework: Homework) -> Controls:
    """Copies are a list, since a typed number would reach the server only after the click that downloads."""
    copies, stem = workspace.setting("set-homework", "copies", 1), file_stem(homework.title)

    def sheet(label: str, kind: str, solutions: bool) -> Download:
        name = f"{stem}{'-solutions' * solutions}{kind}"
        write = partial(problem_sheet.write, homework, kind, copies, solutions)
        return Download(f"sheet{'-solutions' * solutions}-{kind[1:]}", label, name, write)

    def change(choice: str) -> None:
        workspace.set("set-homework", copies=int(choice))

    options = {str(count): counted(count, "copy", "copies") for count in _COPIES}
    return [
        Text("Or print it. Each copy has other instances.", small=True),
        row(
            Choice("sheet-copies", "Copies", str(copies), change, options, labelled=False, width=120),
            sheet("Sheet", ".html", False),
            sheet("Solutions", ".html", True),
            sheet("Sheet .tex", ".tex", False),
            sheet("Solutions .tex", ".tex", True),
        ),
    ]
