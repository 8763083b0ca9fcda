"""Free practice: as many instances of each exercise as one likes, with a running score."""

from __future__ import annotations

from functools import partial

from ssgviz.session.controls import Button, Choice, Group, Number, Page, Switch, Text, strong
from ssgviz.session.practice import Practice, stored_name
from ssgviz.session.views.practice import setting_homework
from ssgviz.session.views.practice.answering import Answering, go
from ssgviz.session.workspace import Workspace
from ssgviz.teaching.exercises import EXERCISES, LAST_SEED, ON_OWN_GRAPH, OWN, RETIRED, make, title_of
from ssgviz.teaching.exercises.own_graph import OwnGraph


def show(workspace: Workspace) -> Page:
    practice, name = Practice(workspace.records), workspace.setting("practice", "exercise", "")
    name = name if name in EXERCISES | RETIRED | ON_OWN_GRAPH else next(iter(EXERCISES))
    own = (
        OwnGraph.from_document(workspace.setting("practice", "own graph", {}))
        if name in ON_OWN_GRAPH
        else None
    )
    stored, usual = stored_name(name, own), name.removeprefix(OWN)
    seed = workspace.setting("practice", "seed", 0) or practice.unanswered(stored)
    answering = Answering(workspace, name, seed, own)
    following = practice.unanswered(stored, seed % LAST_SEED + 1)
    onward = Button("next", "Next", partial(go, workspace, name, following))
    marks = {each: practice.marks(each) for each in (*EXERCISES, *RETIRED)}
    right, checked = sum(map(sum, marks.values())), sum(map(len, marks.values()))
    sidebar = [
        Choice(
            "exercise",
            "Exercise",
            usual,
            partial(go, workspace),
            {each: title_of(each) for each in (*EXERCISES, usual)},
            "radio",
            {each: f"{sum(given)}/{len(given)}" for each, given in marks.items() if given},
            labelled=False,
        ),
        *answering.sidebar(),
        _own_graph_switch(workspace, usual, bool(own)) if OWN + usual in ON_OWN_GRAPH else None,
        Number(
            "exercise-number",
            "Number",
            seed,
            partial(go, workspace, name),
            1,
            LAST_SEED,
            help="A number gives everyone the same instance.",
        ),
        Button("set-homework", "Set homework…", partial(setting_homework.begin, workspace), "tertiary"),
    ]
    score = Group("right", [Text(strong(f"{right} of {checked} right"))]) if checked else None
    return Page(answering.body(f"number {seed}", onward), sidebar, [score])


def _own_graph_switch(workspace: Workspace, name: str, on: bool) -> Switch:
    def change(wanted: bool) -> None:
        if wanted:
            own = OwnGraph.of(workspace.instance)
            make(OWN + name, 1, own)  # says why, if the graph does not suit
            workspace.set("practice", **{"own graph": own.to_document()})
        go(workspace, OWN * wanted + name)

    graph = workspace.graphs.name(workspace.graph)
    return Switch("own-graph", "On my open graph", on, change, help=f"That is {graph}, as it is now.")
