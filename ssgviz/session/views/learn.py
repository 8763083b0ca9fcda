"""The Learn view: the paper, page by page.

A scene names its page in the setting "page", and perhaps "k". With no instance, it is the page's example.
"""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial

from ssgviz.model.errors import InputError
from ssgviz.session.controls import Alert, Choice, Controls, Number, Page, Switch, Text, strong
from ssgviz.session.jobs import Jobs
from ssgviz.session.scenes import Scene
from ssgviz.session.views import graph_list, sidebar
from ssgviz.session.views.stage import stage
from ssgviz.session.wording import sentence
from ssgviz.session.workspace import Workspace
from ssgviz.story.story import LAST_STEP, Place, Story
from ssgviz.teaching import lessons
from ssgviz.teaching.lessons import worst_known

_PAGES_OWN_K = -1
_KEYS = Text(
    strong("P"),
    " fills the screen. ",
    strong("PageDown"),
    " steps, on into the next page. Point at a line of the argument to light its nodes.",
    small=True,
)


def show(workspace: Workspace) -> Page:
    page = lessons.PAGES.get(workspace.setting("learn", "page", ""), lessons.PAGES[lessons.FIRST])
    k = workspace.setting("learn", "k", _PAGES_OWN_K)
    scene = Scene("learn", settings={"page": page.id} | ({"k": k} if k in page.ks and k != page.k else {}))
    own, unsuited = page.takes_graph and workspace.setting("learn", "own", False), ""
    if own:
        tried = replace(scene, instance=workspace.instance)
        unsuited = workspace.jobs.remembered("unsuited", tried.key, lambda: _fault(tried, workspace.jobs))
        scene = scene if unsuited else tried

    def leave(direction: int) -> None:
        ids = list(lessons.PAGES)
        if 0 <= (place := ids.index(page.id) + direction) < len(ids):
            _go(workspace, ids[place], LAST_STEP if direction < 0 else 0)

    trying: Controls = [graph_list.choice(workspace), sidebar.budget(workspace)] if own else [_KEYS]
    # The example still plays, so that a clicker gets past a page that the graph does not suit.
    warning = Alert(f"{unsuited} This is the page's own example.", "warning") if unsuited else None
    story = tell(scene, workspace.jobs)
    player = stage(
        workspace,
        scene,
        story,
        below=76 if warning else 16,
        invitation="Click a cell to watch its run." * bool(story.chart),
        on_point=partial(_open_cell, workspace) if story.chart else None,
        on_leave=leave,
    )
    return Page([player, warning], [*_contents(workspace, page), *_inputs(workspace, page, scene), *trying])


def tell(scene: Scene, jobs: Jobs) -> Story:
    k = scene.setting("k", _PAGES_OWN_K)
    return lessons.story(scene.setting("page", lessons.FIRST), scene.instance, None if k < 0 else k)


def open_scene(workspace: Workspace, scene: Scene) -> None:
    workspace.set("learn", k=_PAGES_OWN_K, own=scene.instance is not None)
    workspace.open_scene(scene)


def _open_cell(workspace: Workspace, name: str) -> None:
    if cell := worst_known.cells().get(name):
        workspace.open(cell.instance)
        workspace.watch(problem=cell.problem, method="scheme", k=cell.k, rule=None)


def _fault(scene: Scene, jobs: Jobs) -> str:
    """Return why the scene's graph does not suit its page, if it does not."""
    try:
        tell(scene, jobs)
    except InputError as error:
        return sentence(error)
    return ""


def _go(workspace: Workspace, page_id: str, step: int = 0) -> None:
    workspace.set("learn", page=page_id, k=_PAGES_OWN_K)
    workspace.show("learn", Place(step))


def _contents(workspace: Workspace, shown: lessons.Page) -> Controls:
    sections: dict[str, list[lessons.Page]] = {}
    for page in lessons.PAGES.values():
        sections.setdefault(page.section, []).append(page)
    pages = sections[shown.section]
    return [
        Choice(
            "chapter",
            "Contents",
            shown.section,
            lambda section: _go(workspace, sections[section][0].id),
            {section: f"{number}. {section}" for number, section in enumerate(sections, 1)},
            hint=f"({len(sections)} chapters, {len(lessons.PAGES)} pages)",
        ),
        Choice(
            "lesson",
            "Page",
            shown.id,
            lambda page_id: _go(workspace, page_id),
            {page.id: page.title for page in pages},
            "radio",
            {page.id: _abbreviated(page.results) for page in pages},
            labelled=False,
        ),
    ]


def _abbreviated(results: str) -> str:
    return re.sub(r"(Prop)osition|(Cor)ollary|(Rem)arks?", r"\1\2\3.", results).replace("Theorem", "Thm")


def _inputs(workspace: Workspace, page: lessons.Page, scene: Scene) -> Controls:
    inputs: list[Number | Switch] = []
    if page.k is not None:
        k, least, most = scene.setting("k", page.k), page.ks[0], page.ks[-1]
        inputs.append(
            Number("lesson-k", "Guess size k", k, lambda k: workspace.set("learn", k=k), least, most)
        )
    if page.takes_graph:
        own = workspace.setting("learn", "own", False)
        inputs.append(
            Switch("own-graph", "Try it on my graph", own, lambda on: workspace.set("learn", own=on))
        )
    return inputs
