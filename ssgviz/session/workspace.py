"""What one tab has open, and the things that a person can do to it in any view."""

from __future__ import annotations

import uuid
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ssgviz import gallery
from ssgviz.algorithms.methods import MARKS, Options
from ssgviz.model import Instance
from ssgviz.model.errors import InputError
from ssgviz.model.selecting import plan_problem
from ssgviz.model.user_code import Code
from ssgviz.session import documents
from ssgviz.session.code import Codes
from ssgviz.session.controls import Dialog
from ssgviz.session.graphs import Graphs, example_id, example_name, stored_options
from ssgviz.session.jobs import Jobs
from ssgviz.session.lecture import Lecture
from ssgviz.session.records import NotLoaded, Records
from ssgviz.session.scenes import VERSION, Scene
from ssgviz.story.story import Place

_STOPPED_KEPT = 4
_NO_CODE = (
    "This was a run of someone's own algorithm. A link carries no code, so here is the paper's instead."
)


@dataclass(frozen=True)
class Launch:
    """What the command line asked to open. The browser can change none of it."""

    instance: Instance | None = None
    source: str = ""  # the instance's file name, or the example's name
    example: bool = False
    reduction: Path | Code | None = None  # a file, or the code of a static site's author
    scenes: tuple[Scene, ...] = ()  # a lecture that is built into a static site
    static: bool = False  # whether this is the static site, which has no server and no compiled solver
    algorithm: Path | Code | None = None  # like `reduction`


@dataclass(frozen=True)
class Message:
    """A line above the view, until the next action. It is an error unless it has `undo` or is `good`."""

    text: str
    undo: Callable[[], object] | None = None
    good: bool = False


@dataclass
class Jump:
    """A request that the player go to a place, once. `scene` is the key of the first scene to be shown."""

    place: Place
    token: str
    version: int  # of the link that the place is from; see `scenes.converted`
    scene: str = ""


class Workspace:
    """What lasts is in `records` (shared by all tabs) and in `tab_state()` (this tab's own).

    `settings[view]` is a view's JSON, which is kept through reloads. `memory` is for what need not be.
    """

    def __init__(self, jobs: Jobs, launch: Launch) -> None:
        self.jobs, self.launch = jobs, launch
        self.records = Records()
        self.codes = Codes(
            self.records, {"algorithm": launch.algorithm, "reduction": launch.reduction}, launch.static
        )
        self.graphs, self.lecture = Graphs(self.records), Lecture(self.records, self._with_code)
        if launch.algorithm and (algorithm := self.codes.algorithm()):
            documents.code_digest(algorithm)  # so that a link which was made with it plays
        self.url = ""  # where links lead
        self.received = 0  # the serial number of the browser's latest message
        self.view = "watch"
        self.settings: dict[str, dict[str, Any]] = {}
        self.memory: dict[str, Any] = {}
        self.message: Message | None = None
        self.dialog: Callable[[], Dialog] | None = None
        self.jump: Jump | None = None
        self.figure: list[str] | None = None  # the open inputs, if this tab is a figure in another page
        self.only_graph = ""  # a figure's
        self._graph = example_id(gallery.names()[0])
        # By a scene's search key: what it came with, and what the latest stopped searches found.
        self._found: dict[str, Mapping[str, Any]] = {}
        self._stopped: dict[str, Mapping[str, Any]] = {}

    @property
    def graph(self) -> str:
        """The open graph's id. Another tab may have removed it."""
        if self._graph not in self.graphs:
            return next(iter(self.graphs.own()), example_id(gallery.names()[0]))
        return self._graph

    @property
    def name(self) -> str:
        return self.graphs.name(self.graph)

    @property
    def instance(self) -> Instance:
        return self.graphs.instance(self.graph)

    @property
    def options(self) -> Options:
        """The problem and the method, with the open graph's marks."""
        options = self.graphs.options(self.graph)
        if options.method != "own":
            return options
        if not self.codes.offered("algorithm"):
            return replace(options, method="scheme", algorithm=None)
        return replace(options, algorithm=self.codes.algorithm())

    def _with_code(self, scene: Scene) -> Scene:
        """A lecture plays the code that it was made with if that is at hand, or else that of the launch."""
        options = scene.options
        if options.method == "own" and not options.algorithm and self.launch.algorithm:
            options = replace(options, algorithm=self.codes.algorithm())
        own_reduction = self.launch.reduction and self.codes.source("reduction")
        return replace(scene, options=options, code=own_reduction)

    def scene(self, view: str, **settings: Any) -> Scene:
        """Return the scene of the open graph in a view."""
        return self.with_found(Scene(view, self.instance, self.options, settings))

    def with_found(self, scene: Scene) -> Scene:
        """Return the scene with what a link or an earlier visit had found for it."""
        return replace(scene, found=self._found.get(scene.search_key, {}))

    def keep_stopped(self, scene: Scene, found: Mapping[str, Any]) -> None:
        """Keep what a stopped search found through a reload."""
        others = [entry for entry in self._stopped.items() if entry[0] != scene.search_key]
        self._stopped = dict(others[1 - _STOPPED_KEPT :]) | {scene.search_key: found}

    def forget_found(self) -> None:
        self._found = {}

    def setting(self, view: str, name: str, default: Any) -> Any:
        value = self.settings.get(view, {}).get(name, default)
        return value if type(value) is type(default) else default

    def set(self, view: str, /, **settings: Any) -> None:
        self.settings[view] = self.settings.get(view, {}) | settings

    def show(self, view: str, place: Place | None = None, version: int = VERSION) -> None:
        """Go to a view, and perhaps to a place in its story."""
        self.view = view
        if place:
            self.jump = Jump(place, uuid.uuid4().hex, version)

    def select(self, graph: str) -> None:
        """Open a graph. One that is new takes the problem and the method of the one before, or its plan's."""
        if not example_name(graph) and not self.records.has(graph, "options"):
            with suppress(InputError, NotLoaded):  # the one before may be damaged, or not yet be loaded
                if problem := plan_problem(self.graphs.base(graph)):
                    options = stored_options(Options(problem, "auto")) | {"valued": True}
                else:
                    options = stored_options(self.graphs.run_options(self.graph))
                self.records.set(graph, options=options)
        self._graph = graph

    def open(
        self,
        instance: Instance,
        name: str = "",
        marks: Mapping[str, Any] | None = None,
        suits: Callable[[str], bool] = lambda graph: True,
    ) -> None:
        """Open an instance as a graph of the person's own: one that is the same and `suits`, or a new one."""
        graphs = self.graphs
        self.select(
            self.only_graph or graphs.find(instance, marks, suits) or graphs.add(instance, name, marks)
        )

    def open_scene(self, scene: Scene, spares: Callable[[str], bool] = lambda graph: True) -> None:
        """The scene opens on a graph that is the same as its own, if it `spares` the work done on that."""
        if scene.options.method == "own" and (
            not scene.options.algorithm or scene.options.algorithm != self.codes.algorithm()
        ):
            self.message = Message(_NO_CODE)
            scene = replace(
                scene, options=replace(scene.options, method="scheme", algorithm=None), place=Place()
            )
        if scene.instance:
            marks = {kind: getattr(scene.options, kind) for kind in MARKS}
            name = f"{scene.instance.title or 'Untitled'} (from a link)"
            self.open(scene.instance, name, marks, spares)
            self.graphs.set_options(self.graph, replace(scene.options, algorithm=None))
        self.set(scene.view, **scene.settings)
        self._found[scene.search_key] = scene.found
        self.show(scene.view, scene.place, scene.place_version)

    def set_options(self, **changes: Any) -> None:
        self.graphs.set_options(self.graph, replace(self.options, algorithm=None, **changes))

    def set_budget(self, text: str) -> None:
        self.graphs.set_budget(self.graph, text)

    def watch(self, guess: int | None = None, **changes: Any) -> None:
        """Go and watch the run with these options, at a replay of `guess` if one is given."""
        self.set_options(**changes)
        self.show("watch", Place(guess=guess))

    def mark(self, nodes: list[str], kind: str | None, group: bool = False) -> None:
        """Make nodes pinned, banned or done (see MARKS), or with None, lift their marks."""
        self.graphs.mark(self.graph, nodes, kind, group)

    def clear_marks(self) -> None:
        self.graphs.clear_marks(self.graph)

    def remove_graph(self, graph: str) -> None:
        def undo() -> None:
            self.graphs.bring_back(graph)
            self.select(graph)

        if graph in self.graphs.own():
            self.message = Message(f"Removed {self.graphs.name(graph)}.", undo)
            self.records.remove(graph)

    def close_dialog(self) -> None:
        self.dialog = None

    def tab_state(self) -> dict[str, Any]:
        return {
            "view": self.view,
            "graph": self.graph,
            "settings": self.settings,
            "stopped": self._stopped,
        }

    def resume(self, state: Mapping[str, Any]) -> None:
        """Take back what `tab_state` gave."""
        self.view, self._graph = str(state["view"]), str(state["graph"])
        self.view = "watch" if self.view == "edit" else self.view  # until version 3 it had its own view
        if self.view == "explore" and state["settings"].get("explore", {}).get("question", "why") == "why":
            self.view = "plan" if "options" in state else self.view
        if "options" in state:  # until version 3 they were the tab's, and an edited example was a copy
            self._graph = state["editedCopy"] if state.get("editedCopy", "") in self.records else self._graph
            if self._graph in self.graphs and not self.records.has(self._graph, "options"):
                self.records.set(
                    self._graph, options=stored_options(documents.options_from(state["options"]))
                )
        self.settings = {str(view): dict(settings) for view, settings in state["settings"].items()}
        self._stopped = {str(key): dict(found) for key, found in state.get("stopped", {}).items()}
        self._found = dict(self._stopped)
