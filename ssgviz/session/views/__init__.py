"""The views. Each is a module with no Streamlit in it, which has:

- `show(workspace) -> Page`: its controls, for what is open now;
- `tell(scene, jobs) -> Story`: its story for a scene, which is all that the story may depend on;
- perhaps `open_scene(workspace, scene)`, if taking the scene's graph, options and settings is not enough.

To add a view, write such a module and give it a row of VIEWS.
"""

from __future__ import annotations

import importlib
from collections.abc import Callable
from types import ModuleType
from typing import NamedTuple

from ssgviz.model.errors import InputError, quoted
from ssgviz.session.controls import Choice, Page
from ssgviz.session.jobs import Jobs
from ssgviz.session.scenes import Scene
from ssgviz.session.workspace import Workspace
from ssgviz.story.place import opened
from ssgviz.story.story import Story


class View(NamedTuple):
    """Views that share a `tab` are its sections. One with no tab is shown only in a lecture."""

    tab: str
    section: str = ""


VIEWS = {
    "watch": View("Watch"),
    "plan": View("Plan"),
    "explore": View("Explore"),
    "reductions": View("Reductions"),
    "learn": View("Learn", "Paper"),
    "practice": View("Learn", "Practice"),
    "lecture": View("Learn", "Lecture"),
    "slide": View(""),
}
OFFERED = {name: view for name, view in VIEWS.items() if view.tab}


def why_not_offered(name: str) -> str:
    return f"there is no view {quoted(name)}; a newer ssgviz may have it"


def show(workspace: Workspace) -> Page:
    page: Page = _module(workspace.view).show(workspace)
    return page


def tell(scene: Scene, jobs: Jobs) -> Story:
    tell_scene: Callable[[Scene, Jobs], Story] | None = getattr(_module(scene.view), "tell", None)
    if tell_scene is None:
        raise InputError(f"the view {quoted(scene.view)} has no scenes")
    return tell_scene(scene, jobs)


def story_of(scene: Scene) -> Story:
    """Return the scene as the screen shows it, once all its searches have ended. This is for exports."""
    story = tell(scene, Jobs())
    return opened(story, scene.place_in(story))


def open_scene(workspace: Workspace, scene: Scene) -> None:
    getattr(_module(scene.view), "open_scene", Workspace.open_scene)(workspace, scene)


def tab_choice(workspace: Workspace) -> Choice:
    """Return the tabs. Each leads to the section of it that was open last."""

    def change(tab: str) -> None:
        first = next(name for name, view in OFFERED.items() if view.tab == tab)
        workspace.set("sections", **{OFFERED[workspace.view].tab: workspace.view})
        workspace.show(workspace.setting("sections", tab, first))

    tabs = {view.tab: view.tab for view in OFFERED.values()}
    return Choice("view", "View", OFFERED[workspace.view].tab, change, tabs, "tabs", labelled=False)


def section_choice(workspace: Workspace) -> Choice | None:
    sections = {
        name: view.section for name, view in OFFERED.items() if view.tab == OFFERED[workspace.view].tab
    }
    if len(sections) < 2:
        return None
    return Choice("section", "Section", workspace.view, workspace.show, sections, "tabs", labelled=False)


def _module(name: str) -> ModuleType:
    """Views are imported when first needed, so that the first screen does not wait for them all."""
    if name not in VIEWS:
        raise InputError(why_not_offered(name))
    return importlib.import_module(f"{__name__}.{name}")
