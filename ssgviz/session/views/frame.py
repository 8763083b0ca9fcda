"""What is shown around every view: messages, the upload report, and the progress of long work."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from ssgviz.model.text import shortened
from ssgviz.session.controls import (
    Alert,
    Button,
    Control,
    Controls,
    Page,
    Progress,
    Text,
    Widget,
    row,
)
from ssgviz.session.jobs import Job
from ssgviz.session.views import graph_list, upload_report
from ssgviz.session.workspace import Workspace

_STORE_TROUBLES = {
    "full": "This browser's storage is full, so your latest changes will be gone when this tab closes. "
    "Download your work, and delete some removed graphs for good to make room.",
    "forbidden": "This browser does not let the app store anything, so your work will be gone when this tab "
    "closes or reloads. Download it before then.",
}


def notices(workspace: Workspace, store_trouble: str) -> Controls:
    shown: list[Control | None] = []
    if store_trouble in _STORE_TROUBLES:
        save = graph_list.all_work(workspace, "backup")
        shown.append(row(Alert(_STORE_TROUBLES[store_trouble], "warning"), save, key="store-trouble"))
    if message := workspace.message:
        undo = message.undo and Button("undo", "Bring it back", message.undo, "primary")
        dismiss = Button("dismiss", "Dismiss", lambda: None)  # any action clears the message
        shown.append(
            row(
                Alert(message.text, "info" if undo or message.good else "error"), undo, dismiss, key="message"
            )
        )
    return [*shown, upload_report.report(workspace) if workspace.view in upload_report.VIEWS else None]


def history(workspace: Workspace) -> Widget:
    """Return Undo and Redo. The browser works them, so they need no server."""
    data = {"record": workspace.graph, "name": shortened(workspace.name, 40)}
    return Widget("history", "history", data, lambda _: None)


def way_out(workspace: Workspace) -> Controls:
    """Return the sidebar of a view that cannot be shown: another graph can always be chosen."""
    return [graph_list.choice(workspace)]


def with_progress(workspace: Workspace, page: Page) -> Page:
    """Return the page with its jobs' progress beside the tabs. It is outdated once one of them moves on."""
    jobs = workspace.jobs
    shown = {job: job.state for job in jobs.running if job.lasting and not job.stopped} | jobs.on_screen
    waiting = [(job, seen) for job, seen in shown.items() if seen != "done" and not job.warning]

    def outdated() -> bool:
        return any(job.state != seen for job, seen in waiting) or bool(page.outdated and page.outdated())

    controls = [control for job in shown if job.label for control in _job_controls(workspace, job)]
    return replace(
        page, status=[*page.status, *controls], outdated=outdated if waiting or page.outdated else None
    )


def _job_controls(workspace: Workspace, job: Job[Any]) -> Controls:
    def again() -> None:
        workspace.forget_found()
        workspace.jobs.again(job)

    if job.warning:
        return [
            Text(job.warning),
            Button(f"start-{job.slot}", "Start", partial(workspace.jobs.start, job), "primary"),
        ]
    if not job.done:
        return [Progress(f"stop-{job.slot}", job.progress, job.cancel)]
    return [Button(f"again-{job.slot}", "Stopped early: run again", again)] if job.stopped else []
