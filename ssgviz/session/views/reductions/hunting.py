"""The hunt for a counterexample: its button, its job and its report."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from ssgviz.payloads.player import theme_payload
from ssgviz.reductions.experiment import Experiment, Source
from ssgviz.reductions.hunt.report import Report
from ssgviz.reductions.hunt.search import SECONDS, Hunt
from ssgviz.session import documents
from ssgviz.session.controls import Button, Controls, Dialog, Text, Widget, coloured, stack, strong
from ssgviz.session.jobs import Job
from ssgviz.session.views.reductions.choices import Choices


def follow(choices: Choices) -> None:
    """Keep a hunt going that was asked for. When it ends, keep its report and show any counterexample."""
    jobs, key = choices.workspace.jobs, _key(choices)
    if choices.get("hunting", "") != key:
        choices.set(hunting="")
        for other in (job for job in jobs.running if job.slot == "hunt"):
            jobs.forget(other)
        return
    experiment, file, nouns = (
        Experiment(choices.chain, edits=choices.edits()),
        choices.file,
        choices.problem.shape.nouns,
    )

    def work(job: Job[Report]) -> Report:
        def progress(tried: int, size: int) -> None:
            job.share, job.words = (
                1 - job.stop.seconds_left / SECONDS,
                f"{tried:,} sources, of up to {size} {nouns}",
            )

        return Hunt(experiment.reduction(file), 0, job.stop.silent(), progress).run()

    job = jobs.run("hunt", key, work, "Hunting", seconds=SECONDS, lasting=True)
    if not job.done:
        return
    jobs.forget(job)
    del jobs.on_screen[job]
    choices.set(hunting="")
    if report := job.value:
        found = report.counterexample
        source = found and Source.of(
            "A counterexample", report.definition, report.definition.data(found.source)
        )
        choices.set(
            report=_summary(report, job.stopped) | {"key": key, "source": source and source.to_document()}
        )
        if source:
            choices.show_found(source)


def controls(choices: Choices) -> Controls:
    key, report = _key(choices), choices.get("report", {})
    hunting = choices.get("hunting", "") == key
    start = partial(choices.set, hunting=key, report={})
    button = Button("hunt", "Find a counterexample", start, "primary", disabled=hunting, wide=True)
    if report.get("key") != key:
        return [button]
    source = report.get("source") and Source.from_document(report["source"])
    elsewhere = source and not choices.shows_found(source)
    back = partial(choices.show_found, source)
    lines = [
        Button("show-found", "Back to what the hunt found", back, wide=True)
        if elsewhere
        else Text(strong(report["headline"]), " ", report["gist"], small=True),
        *(Text(coloured(f"⚠ {warning}", "orange"), small=True) for warning in report["warnings"]),
        Button(
            "hunt-details",
            "What was tried, size by size",
            partial(_open_details, choices, report),
            "tertiary",
        ),
    ]
    return [button, stack(*lines, key="hunt-report")]


def _key(choices: Choices) -> str:
    """Return what changes when a report no longer speaks of the reduction on screen."""
    version = choices.file_version if choices.file_name in choices.chain else None
    return documents.digest(choices.chain, choices.edits(), version)


def _summary(report: Report, stopped: bool) -> dict[str, Any]:
    """Return the report as JSON, so that the tab keeps it through a reload."""
    report = replace(report, ending="stopped") if stopped and report.ending == "time" else report
    if report.counterexample and report.counterexample.fault == "error":
        headline, gist = "The hunt ended on an error.", report.counterexample.reason
    elif report.counterexample:
        headline, gist = "Counterexample found.", report.minimality
    elif report.yes + report.no:
        sized = f"of up to {report.sized(report.reached)}"
        headline, gist = (
            "None found, which is no proof.",
            f"{report.yes:,} yes- and {report.no:,} no-instances, {sized}.",
        )
    else:
        headline, gist = "Nothing was tested.", report.tally
    return {
        "headline": headline,
        "gist": gist,
        "details": f"{report.tally} {report.coverage}",
        "warnings": list(report.warnings),
        "table": report.table,
    }


def _open_details(choices: Choices, report: dict[str, Any]) -> None:
    workspace = choices.workspace
    table = Widget(
        "hunt-sizes", "tally", {"rows": report["table"], "theme": theme_payload()}, lambda event: None
    )
    body = [Text(strong(report["headline"]), " ", report["details"]), table]
    workspace.dialog = lambda: Dialog("What the hunt tried", body, workspace.close_dialog)
