"""Under the player: the result in one line, then how good it is, and what is known."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ssgviz.algorithms import methods, programme_file
from ssgviz.formats.result_file import result_json
from ssgviz.model import Instance, Result, has_values
from ssgviz.model.amounts import subtract
from ssgviz.model.result import written_score
from ssgviz.model.text import counted, shortened
from ssgviz.model.units import written
from ssgviz.narrators import runs
from ssgviz.narrators.comparison import Comparison, compare
from ssgviz.narrators.facts import facts
from ssgviz.planning.plan import Plan
from ssgviz.planning.table import plan_file
from ssgviz.session import searches
from ssgviz.session.controls import (
    Button,
    Controls,
    Download,
    Group,
    Span,
    Text,
    badge,
    coloured,
    row,
    stack,
    strong,
)
from ssgviz.session.scenes import Scene
from ssgviz.session.views import share
from ssgviz.session.wording import file_stem, names, sentence
from ssgviz.session.workspace import Workspace
from ssgviz.story import wording

LINE_HEIGHT = 52  # of the result line, in pixels


def show(workspace: Workspace, scene: Scene, result: Result, best: Result | None) -> Controls:
    """`best` is the exact method's result for an approximate run, or None while that is worked out."""
    comparison = compare(result, best) if best else None
    columns = [_details(scene.graph, result, comparison), _facts(workspace, scene)]
    return [
        result_line(workspace, scene, result, comparison),
        Group("columns", columns, shares=(3, 2)),
    ]


def result_line(
    workspace: Workspace,
    scene: Scene,
    result: Result | None,
    comparison: Comparison | None = None,
) -> Group:
    """With no result, the line still has the way to clear the marks."""
    clear = Button(
        "clear-marks", "Clear marks", workspace.clear_marks, help="Lifts every pin, ban and done mark"
    )
    headline, menu = Text(), None
    if result:
        approximate = runs.is_approximate(scene.options)
        headline = Text(*_headline(result, comparison, approximate), *caveats(workspace, scene))
        menu = Group("menu", _files(workspace, scene, result), "Download")
    return row(headline, clear if scene.options.marked else None, menu, key="result-line")


def _files(workspace: Workspace, scene: Scene, result: Result) -> Controls:
    stem = file_stem(workspace.name)

    def table(extension: str) -> bytes:
        return plan_file(Plan(scene.graph, searches.obeyed(scene.options), result), extension)

    return [
        Download("plan-csv", "The plan, as CSV", f"{stem} plan.csv", partial(table, ".csv")),
        Download("plan-xlsx", "The plan, for Excel", f"{stem} plan.xlsx", partial(table, ".xlsx")),
        Download(
            "result", "The result, as JSON", f"{stem} result.json", lambda: result_json(result).encode()
        ),
        *share.graph_files(scene.graph, name=workspace.name),
        *([] if workspace.launch.static else _programmes(scene, stem)),
    ]


def _programmes(scene: Scene, stem: str) -> Controls:
    options = searches.obeyed(replace(scene.options, method="auto"))
    buttons = (
        Download(
            f"programme-{end[1:]}", end, stem + end, partial(programme_file.write, scene.graph, options, end)
        )
        for end in programme_file.EXTENSIONS
    )
    return [Text("The integer programme, for another solver", small=True), row(*buttons)]


def caveats(workspace: Workspace, scene: Scene) -> list[str | Span]:
    """Return what the person has made that this run does not follow."""
    ignored = scene.options.marked and not searches.obeyed(scene.options).marked
    unread = workspace.graphs.unread_lines(workspace.graph)
    said = ["this method ignores your pins, bans and done items"] * ignored
    said += ["by weight: the values play no part"] * (
        has_values(scene.graph) and not methods.objective_of(scene.graph, scene.options).solve
    )
    said += [f"without {counted(unread, 'marked line')} of the text"] * bool(unread)
    return [part for caveat in said for part in (" · ", coloured(caveat, "orange"))]


def _headline(result: Result, comparison: Comparison | None, approximate: bool) -> list[str | Span]:
    weight, budget, left = (
        shortened(written(amount, result.unit), 24)
        for amount in (result.weight, result.budget, subtract(result.budget, result.weight))
    )
    if result.optimal or (comparison and comparison.reached):
        standing = "proven optimal"
    elif approximate:
        optimum = f"optimum {shortened(comparison.optimum, 40)}" if comparison else "finding the optimum…"
        standing = f"{wording.promise(result)} · {optimum}"
    else:
        standing = wording.standing(result)
    worth = f"value {shortened(written_score(result), 24)}, weight " * (result.objective == "value")
    return [
        strong(f"Answer: {worth}{weight} of {budget}"),
        f", {left} left · ",
        coloured("✓ checked", "green"),
        f" · {standing}",
    ]


def _details(instance: Instance, result: Result, comparison: Comparison | None) -> Group:
    lines = [
        Text(strong("Method:"), f" {result.reason} {sentence(wording.promise(result))}"),
    ]
    if comparison:
        optimum = comparison.optimum + (", proven" if comparison.proven else ", not proven")
        lines.append(Text(strong("Optimum:"), f" {optimum}. This run's ratio to it is {comparison.ratio}."))
    if comparison and (comparison.only_ours or comparison.only_best):
        other = "the optimum" if comparison.proven else "the best set known"
        ours, theirs = (names(instance, ids, 12) for ids in (comparison.only_ours, comparison.only_best))
        lines.append(
            Text(strong("Only in this answer:"), f" {ours}. ", strong(f"Only in {other}:"), f" {theirs}.")
        )
    return stack(*lines)


def _facts(workspace: Workspace, scene: Scene) -> Group:
    instance, problem = scene.graph, scene.options.problem
    known = workspace.jobs.remembered("facts", (instance, problem), partial(facts, instance, problem))
    return stack(
        Text(strong("This graph:"), f" {known.kind}; {known.size}; {known.components}."),
        Text(strong(f"{problem.short_name} on this class: "), badge(known.status, "blue"), f" {known.known}"),
        Text(known.source, small=True),
    )
