"""Free practice: as many instances of each exercise as one likes, with a running score."""

from __future__ import annotations

from functools import partial

from ssgviz.session.controls import Button, Choice, Group, Number, Page, Text, strong
from ssgviz.session.practice import Practice
from ssgviz.session.views.practice import setting_homework
from ssgviz.session.views.practice.answering import Answering, go
from ssgviz.session.workspace import Workspace
from ssgviz.teaching.exercises import EXERCISES, LAST_SEED


def show(workspace: Workspace) -> Page:
    practice, name = Practice(workspace.records), workspace.setting("practice", "exercise", "")
    name = name if name in EXERCISES else next(iter(EXERCISES))
    seed = workspace.setting("practice", "seed", 0) or practice.unanswered(name)
    answering = Answering(workspace, name, seed)
    onward = Button(
        "next", "Next", partial(go, workspace, name, practice.unanswered(name, seed % LAST_SEED + 1))
    )
    marks = {each: practice.marks(each) for each in EXERCISES}
    right, checked = sum(map(sum, marks.values())), sum(map(len, marks.values()))
    sidebar = [
        Choice(
            "exercise",
            "Exercise",
            name,
            partial(go, workspace),
            {each: kind.title for each, kind in EXERCISES.items()},
            "radio",
            {each: f"{sum(given)}/{len(given)}" for each, given in marks.items() if given},
            labelled=False,
        ),
        *answering.sidebar(),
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
