"""The hunt for an instance on which the scheme, or a rule of one's own, does as badly as it can."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ssgviz.algorithms import methods
from ssgviz.algorithms.worst_case import worst
from ssgviz.algorithms.worst_case.worst import Worst
from ssgviz.model import Instance
from ssgviz.model.amounts import plain
from ssgviz.session import documents
from ssgviz.session.controls import Button, Page, Span, Switch, Text, row, strong
from ssgviz.session.jobs import Job
from ssgviz.session.scenes import Scene
from ssgviz.session.views import sidebar, watch
from ssgviz.session.views.stage import stage
from ssgviz.session.workspace import Workspace
from ssgviz.story import wording
from ssgviz.story.place import LAST_STEP, Place


def show(workspace: Workspace) -> Page:
    chosen = workspace.options
    options = methods.choose(chosen.problem, k=chosen.k, rule=chosen.rule)
    start = workspace.instance if workspace.setting("hunt", "from_open", False) else None
    controls = [
        sidebar.guess_size(workspace, counted=False),
        sidebar.rule(workspace),
        Switch(
            "hunt-from",
            "Start from the open graph",
            bool(start),
            lambda on: workspace.set("hunt", from_open=on),
        ),
    ]
    name, seconds = _name(options, start), worst.default_seconds(options.rule)
    # Only the latest hunt is remembered: `asked` names it, and `seed` counts its repeats.
    asked, seed = workspace.setting("hunt", "asked", ""), workspace.setting("hunt", "seed", 0)
    if asked not in (name, sidebar.HUNT_NOW):
        who = "guess and greedy" if options.rule is None else f"the rule {options.rule}"
        goal = f"Search for a small graph on which {who}, with k = {options.k}, ends far from the optimum."
        source = "varies the open graph, which stays as it is" if start else "starts from random graphs"
        begin = Button(
            "hunt", "Hunt for a worst case", partial(workspace.set, "hunt", asked=name, seed=0), "primary"
        )
        how = f" It takes up to {seconds} seconds, and {source}."
        return Page([Text(strong(goal), how), Text(*_proven(options)), begin], controls)
    workspace.set("hunt", asked=name)

    def work(job: Job[Worst]) -> Worst:
        keep = partial(setattr, job, "partial")
        return worst.hunt(
            options.problem, options.k, None, seed, job.stop, keep, rule=options.rule, start=start
        )

    job = workspace.jobs.run("hunt", (name, seed), work, "Hunting", seconds=seconds, lasting=True)
    found: Worst | None = job.value or job.partial
    again = Button("hunt", "Hunt again", partial(workspace.set, "hunt", seed=seed + 1), disabled=not job.done)
    if found is None:
        return Page([], controls)
    if found.ratio == 1:
        none = f" in {found.tried:,} tries, which proves nothing. A smaller k is easier to defeat. "
        return Page([row(Text(strong("No bad case found"), none, *_proven(options)), again)], controls)

    def open_run() -> None:
        workspace.open(found.instance)
        workspace.watch(method="scheme")

    weights = f"{plain(found.weight)} against an optimum of {plain(found.optimum)}"
    line = row(
        Text(
            strong("Worst found:"),
            f" {weights}, a ratio of {wording.ratio(found.ratio)}. ",
            *_proven(options),
        ),
        again,
        Button("open-worst", "Open this graph", open_run, "primary"),
    )
    scene = Scene("watch", found.instance, options)
    told = replace(watch.tell(scene, workspace.jobs), start=Place(LAST_STEP))
    return Page([line, stage(workspace, scene, told)], controls)


def _name(options: methods.Options, start: Instance | None) -> str:
    """Return what tells this hunt from all others."""
    graph = start and (documents.graph_digest(start), start.budget)
    return documents.digest(documents.options_document(options), graph)


def _proven(options: methods.Options) -> list[str | Span]:
    return [strong("Proven:"), f" {wording.proven(options)}."]
