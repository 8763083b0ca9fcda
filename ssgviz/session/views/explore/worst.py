"""A conjecture as one sentence to fill in, and the hunt for the graph that refutes it."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ssgviz.algorithms import methods
from ssgviz.algorithms.worst_case import worst
from ssgviz.algorithms.worst_case.classes import CLASSES
from ssgviz.algorithms.worst_case.worst import Conjecture, Worst
from ssgviz.model import Instance
from ssgviz.model.errors import InputError
from ssgviz.model.text import capitalised
from ssgviz.narrators import conjectures, stills
from ssgviz.session import documents
from ssgviz.session.controls import (
    Button,
    Choice,
    Controls,
    Field,
    Group,
    Page,
    Switch,
    Text,
    badge,
    row,
    strong,
)
from ssgviz.session.jobs import Job
from ssgviz.session.scenes import Scene
from ssgviz.session.views import code_pane, sidebar, watch
from ssgviz.session.views.stage import stage
from ssgviz.session.workspace import Workspace
from ssgviz.story import wording
from ssgviz.story.story import LAST_STEP, Place


def show(workspace: Workspace) -> Page:
    outdated = code_pane.outdated(workspace)
    return replace(_page(workspace), outdated=outdated)


def _page(workspace: Workspace) -> Page:
    conjecture, start = _conjecture(workspace), _start(workspace)
    nodes = worst.default_nodes(conjecture.options.problem, start)
    # Only the latest hunt is remembered: `asked` names it, and `seed` counts its repeats.
    name, seed = _name(conjecture, start), workspace.setting("hunt", "seed", 0)
    if workspace.setting("hunt", "asked", "") not in (name, sidebar.HUNT_NOW):
        begin = Button("hunt", "Hunt", partial(workspace.set, "hunt", asked=name, seed=0), "primary")
        source = "varies the open graph, which stays as it is" if start else "starts from random graphs"
        how = (
            f"The hunt looks for a graph of up to {nodes} nodes on which the answer is far from the optimum. "
            f"It takes up to {conjecture.seconds} seconds, and {source}."
        )
        body = [_sentence(workspace, conjecture, begin), Text(how), _proven(conjecture)]
        return Page(body, _controls(workspace, conjecture))
    workspace.set("hunt", asked=name)

    def work(job: Job[Worst]) -> Worst:
        return worst.hunt(conjecture, nodes, seed, job.stop, partial(setattr, job, "partial"), start)

    job = workspace.jobs.run("hunt", (name, seed), work, "Hunting", seconds=conjecture.seconds, lasting=True)
    found: Worst | None = job.value or job.partial
    again = Button("hunt", "Hunt again", partial(workspace.set, "hunt", seed=seed + 1), disabled=not job.done)
    outcome = _outcome(workspace, conjecture, found, nodes, job.done) if found else []
    opening = partial(_open, workspace, conjecture, found) if found and found.ratio != 1 else None
    buttons = again, Button("open-worst", "Open this graph", opening, "primary") if opening else None
    return Page([_sentence(workspace, conjecture, *buttons), *outcome], _controls(workspace, conjecture))


def _conjecture(workspace: Workspace) -> Conjecture:
    chosen, graphs = workspace.options, workspace.setting("hunt", "class", "dag")
    if chosen.method == "own" and not chosen.algorithm:
        raise InputError("your algorithm has not been run yet: press Run under Watch")
    if chosen.algorithm:
        options = replace(methods.choose(chosen.problem, algorithm=chosen.algorithm), k=chosen.k)
    else:
        options = methods.choose(chosen.problem, k=chosen.k, rule=chosen.rule)
    claim = workspace.setting("hunt", "claim", "") or None
    return Conjecture.of(options, graphs if graphs in CLASSES else "dag", claim=claim)


def _start(workspace: Workspace) -> Instance | None:
    return workspace.instance if workspace.setting("hunt", "from_open", False) else None


def _name(conjecture: Conjecture, start: Instance | None) -> str:
    """Return what tells this hunt from all others."""
    return documents.digest(
        Scene("watch", start, conjecture.options).key, conjecture.graph_class, str(conjecture.claim)
    )


def _sentence(workspace: Workspace, conjecture: Conjecture, *buttons: Button | None) -> Group:
    def set_claim(text: str) -> None:
        Conjecture.of(conjecture.options, claim=text.strip() or None)  # refuses what is no ratio
        workspace.set("hunt", claim=text.strip())

    return row(
        Choice(
            "hunt-class",
            "Conjecture: on",
            conjecture.graph_class,
            lambda name: workspace.set("hunt", **{"class": name}),
            {name: graphs.plural for name, graphs in CLASSES.items()},
            width=170,
        ),
        Field(
            "claim",
            f"{conjecture.subject} is within",
            workspace.setting("hunt", "claim", ""),
            set_claim,
            hint="… of the optimum.",
            placeholder="a ratio, such as " + ("4/3" if conjecture.options.problem.maximal else "3/4"),
            width=380,
        ),
        *buttons,
        key="conjecture",
    )


def _controls(workspace: Workspace, conjecture: Conjecture) -> Controls:
    scheme = [sidebar.guess_size(workspace, counted=False), sidebar.rule(workspace)]
    from_open = Switch(
        "hunt-from",
        "Start from the open graph",
        bool(_start(workspace)),
        lambda on: workspace.set("hunt", from_open=on),
    )
    names = {name: methods.METHODS[name].label for name in ("scheme", "own")}
    method = Choice(
        "method", "Method", conjecture.options.method, lambda name: workspace.set_options(method=name), names
    )
    offered = workspace.codes.offered("algorithm")
    return [method if offered else None, *([] if conjecture.options.algorithm else scheme), from_open]


def _proven(conjecture: Conjecture) -> Text:
    return Text(strong("Proven:"), f" {wording.proven(conjecture.options)}.")


def _open(workspace: Workspace, conjecture: Conjecture, found: Worst) -> None:
    options = conjecture.options
    workspace.open(found.instance)
    workspace.watch(problem=options.problem, method=options.method, k=options.k, rule=options.rule)


def _outcome(workspace: Workspace, conjecture: Conjecture, found: Worst, nodes: int, done: bool) -> Controls:
    """Draw the worst case so far. A claim is said to stand only once the hunt is over."""
    verdict = conjectures.verdict(conjecture, found) if found.refuted or done else ""
    claim = badge(capitalised(verdict), "red" if found.refuted else "gray") if verdict else ""
    tried = f" Tried {conjectures.effort(conjecture, found, nodes)}." * (done and not found.refuted)
    if found.ratio == 1:
        none = Text(claim, strong("No bad case found"), f", which proves nothing.{tried}")
        return [none, _proven(conjecture)]

    proven = "" if conjecture.options.algorithm else f" Proven: {wording.proven(conjecture.options)}."
    words = f" {conjectures.finding(found)}.{tried}{proven}"
    scene = Scene("watch", found.instance, conjecture.options)
    story = replace(watch.tell(scene, workspace.jobs), place=Place(LAST_STEP))
    if story.result and (not found.found or story.result.weight != found.found.weight):
        words += " Run again on this graph, the code gave another answer. Seed it to watch this one."
        story = stills.of_worst(found)
    return [Text(claim, strong("Worst found:"), words), stage(workspace, scene, story)]
