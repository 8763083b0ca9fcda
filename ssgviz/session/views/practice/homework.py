"""A student's homework: their name, their own instances, and the file to hand in."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ssgviz.model.text import counted
from ssgviz.session.controls import (
    Button,
    Choice,
    Controls,
    Dialog,
    Download,
    Field,
    Group,
    Page,
    Text,
    row,
    strong,
)
from ssgviz.session.practice import Practice
from ssgviz.session.views.practice.answering import Answering, go
from ssgviz.session.workspace import Message, Workspace
from ssgviz.teaching.exercises import title_of
from ssgviz.teaching.homework import answer_file
from ssgviz.teaching.homework.homework import Homework, student_key

_SIGNS = {True: "✓ right", False: "✗ wrong"}


def begin(workspace: Workspace, homework: Homework) -> None:
    """Open a homework, or go on with it."""
    Practice(workspace.records).add(homework)
    workspace.set("practice", homework=homework.id)
    go(workspace, "")
    workspace.show("practice")


def show(workspace: Workspace, homework: Homework) -> Page:
    practice = Practice(workspace.records)
    remove = Button(
        "remove-homework",
        "Remove this homework",
        partial(_remove, workspace, homework),
        "tertiary",
        removes=True,
    )
    if not practice.name(homework):
        return Page(_welcome(workspace, homework), [remove])
    outcomes = {name: practice.outcome(homework, name) for name in homework.exercises}
    unfinished = [name for name, outcome in outcomes.items() if outcome is None]
    name = workspace.setting("practice", "exercise", "")
    name = name if name in outcomes else (unfinished or homework.exercises)[0]
    # The tries that can be seen: those that are checked, and the next if the exercise is still open.
    seeds = homework.seeds(practice.name(homework), name)[
        : len(practice.tried(homework, name)) + (name in unfinished)
    ]
    seed = workspace.setting("practice", "seed", 0)
    answering = Answering(workspace, name, seed := seed if seed in seeds else seeds[-1], homework.graph)

    later = [each for each in homework.exercises[homework.exercises.index(name) :] if each in unfinished]
    following = next(iter(later or unfinished), "")
    label = "Try another" if following == name and answering.checked else "Next" if following else "All done"
    onward = Button("next", label, partial(go, workspace, following), disabled=not following)

    def hint(each: str) -> str:
        outcome, left = outcomes[each], homework.tries_at(each) - len(practice.tried(homework, each))
        return f"{left} left" * (left < homework.tries_at(each)) if outcome is None else _SIGNS[outcome]

    titles, hints = (
        {each: title_of(each) for each in outcomes},
        {each: hint(each) for each in outcomes},
    )
    sidebar = [
        _name_field(workspace, homework),
        Choice("exercise", "Exercise", name, partial(go, workspace), titles, "radio", hints, labelled=False),
        *answering.sidebar(),
        remove,
    ]
    submission = practice.submission(homework)
    score = strong(f"{sum(map(bool, outcomes.values()))} of {len(outcomes)} right")
    status = [
        Text(score, f", {len(unfinished)} to do" if unfinished else ". Now hand in your file."),
        Download(
            "hand-in", "Download my answers", submission.file_name, partial(answer_file.write, submission)
        ),
    ]
    subtitle = f"try {seeds.index(seed) + 1} of {homework.tries_at(name)}"
    return Page(answering.body(subtitle, onward), sidebar, [Group("right", status)])


def _name_field(workspace: Workspace, homework: Homework) -> Field:
    practice = Practice(workspace.records)

    def change(name: str) -> None:
        old, answers = practice.name(homework), 0
        if old and student_key(name) != student_key(old):
            answers = sum(len(practice.tried(homework, exercise)) for exercise in homework.exercises)
        if answers:
            workspace.dialog = partial(_asking, workspace, homework, name, answers)
        else:
            practice.set_name(homework, name)

    return Field("student-name", "Your name", practice.name(homework), change, subject=homework.id)


def _asking(workspace: Workspace, homework: Homework, name: str, answers: int) -> Dialog:
    practice = Practice(workspace.records)

    def change() -> None:
        practice.set_name(homework, name)
        workspace.close_dialog()

    old = practice.name(homework)
    said = (
        f"Your name decides your instances. As {name} you get other ones, and your file will not hold the "
        f"{counted(answers, 'answer')} that you gave as {old}. Typing {old} again brings those back."
    )
    keep = Button("keep-name", "Keep my name and answers", workspace.close_dialog, "primary")
    body = [Text(said), row(keep, Button("change-name", "Change it and start again", change))]
    return Dialog("Change your name?", body, workspace.close_dialog)


def _welcome(workspace: Workspace, homework: Homework) -> Controls:
    practice = Practice(workspace.records)

    def start() -> None:
        practice.set_name(homework, practice.name(homework))  # says so if there is none yet

    tries = counted(homework.tries, "try", "tries")
    but = " (one on the lecturer’s graph)" if homework.graph and homework.tries > 1 else ""
    return [
        Text(strong(f"Homework: {homework.title}")),
        Text(
            f"It has {counted(len(homework.exercises), 'exercise')}, with {tries} at each{but}. Your name "
            "gives you your own instances, so type it as your lecturer knows it. Your answers stay in this "
            "browser; when you are done, press Download my answers and hand in that file."
        ),
        replace(_name_field(workspace, homework), width=320),
        Button("start-homework", "Start", start, "primary"),
    ]


def _remove(workspace: Workspace, homework: Homework) -> None:
    Practice(workspace.records).remove(homework)
    go(workspace, "")
    workspace.message = Message(
        f"Removed {homework.title}. Its link brings it back, with your answers.",
        partial(begin, workspace, homework),
    )
