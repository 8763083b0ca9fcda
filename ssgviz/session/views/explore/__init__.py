"""The Explore view: one question about the graph at a time.

A scene of this view names its question in the setting "question".
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ssgviz.model.errors import InputError, quoted
from ssgviz.session.controls import Alert, Choice, Page
from ssgviz.session.jobs import Jobs
from ssgviz.session.scenes import Scene
from ssgviz.session.views import sidebar
from ssgviz.session.views.explore import answers, budgets, studies, worst
from ssgviz.session.wording import sentence
from ssgviz.session.workspace import Workspace
from ssgviz.story.story import Story


class Topic(NamedTuple):
    """`show` gives the body, and what the sidebar needs besides the graph, the problem and the budget."""

    title: str
    show: Callable[[Workspace], Page]
    tell: Callable[[Scene, Jobs], Story] | None


TOPICS = {
    "four": Topic("How do the four problems differ?", answers.show_four, answers.tell_four),
    "budgets": Topic("What would another budget give?", budgets.show_budgets, budgets.tell_budgets),
    "k": Topic("What does a larger k buy?", studies.show_k, studies.tell_k),
    "guesses": Topic("Which guesses are good?", studies.show_guesses, studies.tell_guesses),
    "worst": Topic("How badly can an algorithm do?", worst.show, None),  # it shares the run that it found
}
_FIRST = next(iter(TOPICS))


def show(workspace: Workspace) -> Page:
    asked = workspace.setting("explore", "question", _FIRST)
    asked = asked if asked in TOPICS else _FIRST
    try:
        page = TOPICS[asked].show(workspace)
    except InputError as error:
        page = Page([Alert(sentence(error))])
    titles = {name: question.title for name, question in TOPICS.items()}
    choice = Choice(
        "question",
        "Question",
        asked,
        lambda name: workspace.set("explore", question=name),
        titles,
        labelled=False,
        width=280,
    )
    common = [sidebar.graph(workspace), sidebar.problem(workspace), sidebar.budget(workspace)]
    return replace(page, sidebar=[*common, *page.sidebar], status=[choice, *page.status])


def tell(scene: Scene, jobs: Jobs) -> Story:
    asked = scene.setting("question", _FIRST)
    if asked not in TOPICS or not (tell_scene := TOPICS[asked].tell):
        raise InputError(f"there is no question {quoted(asked)}")
    return tell_scene(scene, jobs)
