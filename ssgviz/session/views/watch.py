"""The Watch view: the run on a stage where its graph can be changed, and its result."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from ssgviz import gallery
from ssgviz.algorithms import methods
from ssgviz.model import Result, numbered
from ssgviz.model.errors import InputError
from ssgviz.narrators import attempt, runs
from ssgviz.narrators.comparison import beside_optimum
from ssgviz.payloads.player import place_payload
from ssgviz.session import searches
from ssgviz.session.controls import (
    Button,
    Controls,
    Page,
    Text,
    Widget,
    coloured,
    row,
    stack,
    strong,
)
from ssgviz.session.graphs import example_id
from ssgviz.session.jobs import Jobs
from ssgviz.session.scenes import Scene
from ssgviz.session.views import answer, code_pane, comparing, editing, sidebar, solving
from ssgviz.session.views.stage import stage
from ssgviz.session.wording import sentence
from ssgviz.session.workspace import Workspace
from ssgviz.story.excerpt import drawable
from ssgviz.story.place import opened
from ssgviz.story.story import LAST_STEP, Bar, Frame, Picture, Place, Story, View

_SECONDS_FOR_OPTIMUM = 15
# It has a bar, or the canvas would change its size under the hand that has just drawn the first node.
_BLANK = Story(
    "A new graph", Picture(()), (Frame("Start", "The answer is lit as you draw.", "", Bar("", 0)),)
)


class _Run(NamedTuple):
    """`best` is the best result known, beside an approximate run. `refusal` says why there is no run."""

    story: Story
    best: Result | None = None
    refusal: str = ""
    unsolved: bool = False  # whether the story is only an opening, while the run is worked out


def show(workspace: Workspace) -> Page:
    graphs, graph, outdated = workspace.graphs, workspace.graph, code_pane.outdated(workspace)
    picks, compared = list(graphs.picks(graph)), comparing.settings(workspace, graph)
    settings = compared or ({"try": picks} if picks else {})
    scene = solving.completed(workspace, Scene("watch", workspace.instance, workspace.options, settings))
    staged = _staged_run(scene, workspace.jobs)
    controls = [
        sidebar.graph(workspace, editing.new_graph(workspace)),
        editing.generator(workspace),
        sidebar.problem(workspace),
        sidebar.budget(workspace),
        *sidebar.method(workspace),
    ]
    under: Controls = [Text(coloured(staged.refusal, "red"))] if staged.refusal else []
    if not staged.refusal and scene.options.marked:
        under = [answer.result_line(workspace, scene, None)]
    if staged.story.result:
        result = answer.show(workspace, scene, staged.story.result, staged.best)
        under = _hidden_until_played(workspace, result)
    if compared and staged.story.result and not staged.story.frames[0].other_bar:
        under = [Text(coloured(staged.story.note, "red")), *under]  # why there is only one run
    exactly = Button("solve-exactly", "Solve exactly", partial(workspace.set_options, method="auto"))
    status: Controls = [
        *_pick_buttons(workspace, scene),
        exactly if any(job.warning for job in workspace.jobs.on_screen) else None,
    ]
    body: Controls = [_live_stage(workspace, scene, staged), *under]
    if scene.options.method == "own":
        shown = body[:1] if workspace.codes.waiting("algorithm") else body
        body = code_pane.beside(workspace, "algorithm", shown, staged.refusal)
    return Page(body, controls, status, outdated)


def open_scene(workspace: Workspace, scene: Scene) -> None:
    picks = tuple(map(str, scene.setting("try", [])))
    shows_picks = "try" in scene.settings or not scene.place.step  # they show only on the first step

    def spares(graph: str) -> bool:
        kept = comparing.settings(workspace, graph).get("kept")
        same_picks = not shows_picks or workspace.graphs.picks(graph) in ((), picks)
        return same_picks and kept in (None, scene.setting("kept", {}))

    workspace.open_scene(scene, spares)
    comparing.take(workspace, scene)
    if shows_picks:
        workspace.graphs.set_picks(workspace.graph, picks)


def _live_stage(workspace: Workspace, scene: Scene, staged: _Run) -> Widget:
    """The stage is named after the graph, so that it keeps its place and its camera through any change."""
    graphs, graph, story = workspace.graphs, workspace.graph, staged.story
    compared, served = comparing.state(workspace, graph), editing.served(workspace)
    by_hand = bool(served and scene.graph.nodes and not compared)

    def on_live(event: dict[str, Any]) -> object:
        kind = event["kind"]
        if kind == "k":
            workspace.set_options(k=max(0, min(workspace.options.k + int(event["step"]), sidebar.MOST_K)))
        elif kind == "compare":
            comparing.change(workspace, str(event["how"]))
        elif kind == "by hand":
            picks, ids = graphs.picks(graph), list(map(str, event["ids"]))
            graphs.set_picks(graph, [node for node in (*picks, *ids) if (node in picks) != (node in ids)])
        elif kind == "follow":
            workspace.memory["followed"] = graph, abs(int(event["guess"]))
        elif kind in ("paste", "budget"):
            return editing.answer(workspace, event)
        return None

    live = {
        "editing": served,
        "k": scene.options.k if "k" in methods.METHODS[scene.options.method].takes else None,
        "comparing": compared,
        "compares": comparing.possible(scene.graph),
        "picks": by_hand,
        "unsolved": staged.unsolved,
        "replay": _followed_guess(workspace, story),
    }
    return stage(
        workspace,
        scene,
        replace(story, place=replace(story.place, view=View(solving.first_fold(workspace)))),
        name=graph + " compared" * bool(compared),
        below=answer.LINE_HEIGHT,
        invitation="Click nodes to try it by hand, or press Play."
        * (by_hand and "try" not in scene.settings),
        live=live,
        on_live=on_live,
    )


def _followed_guess(workspace: Workspace, story: Story) -> dict[str, Any] | None:
    """Return the guess that the viewer is in, if an edit has taken it out of the run."""
    graph, number = workspace.memory.get("followed", ("", 0))
    if graph != workspace.graph or not story.guesses or any(frame.guess == number for frame in story.frames):
        return None
    frames = workspace.jobs.remembered(
        "followed", (story, number), lambda: place_payload(opened(story, Place(guess=number)))["aside"]
    )
    return {"guess": str(number), "frames": frames}


def _picked(scene: Scene) -> list[int]:
    ids = dict.fromkeys(map(str, scene.setting("try", [])))
    return numbered(scene.graph).numbers(list(ids)) if drawable(scene.graph) else []


def _pick_buttons(workspace: Workspace, scene: Scene) -> Controls:
    if not (picked := _picked(scene)):
        return []
    pick, lacking = (
        partial(workspace.graphs.set_picks, workspace.graph),
        attempt.missing(scene.graph, scene.options.problem, picked),
    )
    closure = [scene.graph.nodes[v].id for v in (*picked, *lacking)]
    return [
        Button("add-forced", "Add what they need", partial(pick, closure)) if lacking else None,
        Button("clear-picks", "Clear my picks", partial(pick, [])),
    ]


def tell(scene: Scene, jobs: Jobs) -> Story:
    return _staged_run(scene, jobs).story


def _staged_run(scene: Scene, jobs: Jobs) -> _Run:
    """Return the run beside the kept one, or opening on the hand picks, if the scene has either."""
    staged = _tell_run(scene, jobs)
    if scene.setting("kept", {}) and comparing.possible(scene.graph) and staged.story.result:
        both = comparing.beside_kept(scene, jobs, staged.story)
        if both is None:
            return _Run(solving.opening_story(scene, jobs), unsolved=True)
        found = {**staged.story.found, "kept": both[1]} if both[1] else staged.story.found
        return staged._replace(story=replace(both[0], found=found, stopped=staged.story.stopped))
    if picked := _picked(scene):
        obeyed = searches.obeyed(scene.options)
        best = None if obeyed.marked else staged.best or staged.story.result
        return staged._replace(
            story=attempt.with_picks(staged.story, scene.graph, scene.options.problem, picked, best, obeyed)
        )
    return staged


def _tell_run(scene: Scene, jobs: Jobs) -> _Run:
    """Until the run is done, the story is only its opening."""
    instance, options = scene.graph, scene.options
    if not instance.nodes:
        return _Run(_BLANK)
    if options.method == "fptas" and (
        cycle := jobs.remembered("no forest", scene.key, partial(runs.no_forest, instance, options.problem))
    ):
        return _Run(cycle)
    try:
        run, refusal = searches.run_story(jobs, scene), ""
    except methods.Conflict as conflict:
        return _Run(solving.conflict_story(scene, jobs, conflict))
    except InputError as error:
        run, refusal = None, sentence(error)
    if run is None:
        return _Run(solving.opening_story(scene, jobs), refusal=refusal, unsolved=not refusal)
    story, found, best = run[0], {"run": run[1]}, None
    if (ours := story.result) is None:  # an algorithm of one's own that failed opens on its fault
        return _Run(replace(story, place=Place(LAST_STEP)), refusal=story.frames[-1].caption)
    if runs.is_approximate(options):
        # After a stop nothing more is started, and the run stands beside its own bound.
        best, found["optimum"] = (ours, {}) if ours.optimal or ours.stopped else _optimum(scene, jobs, ours)
        if best:
            story = jobs.remembered("compared", (story, best), partial(beside_optimum, story, instance, best))
    saved = {slot: entry for slot, entry in found.items() if entry}
    return _Run(
        replace(story, found=saved, stopped=ours.stopped, explain=solving.explainer(scene, story)), best
    )


def _optimum(scene: Scene, jobs: Jobs, ours: Result) -> tuple[Result | None, searches.Saved]:
    exact = methods.exactly(scene.options)
    try:
        best = searches.best_set(
            jobs, scene, "optimum", exact, "", seconds=_SECONDS_FOR_OPTIMUM, patience=0.03
        )
    except InputError:  # past the exact method's limits, the run's own bound is all that is known
        return ours, {}
    return best or (None, {})


def _hidden_until_played(workspace: Workspace, result: Controls) -> Controls:
    """The first example's answer is hidden, by the shell's styles, until the player has reached it."""
    if workspace.graph != example_id(gallery.names()[0]):
        return result

    about = Text(
        strong("ssgviz"), " shows algorithms choosing the best set for a budget, when things need each other."
    )
    return [row(about, key="before-answer"), stack(*result, key="after-answer")]
