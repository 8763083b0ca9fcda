"""The few things that define a run: graph, problem, budget and method."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from ssgviz.algorithms import methods
from ssgviz.algorithms.options import PARAMETERS
from ssgviz.algorithms.schemes.rules import paper_rule
from ssgviz.model import Problem
from ssgviz.model.text import shortened
from ssgviz.model.units import written
from ssgviz.narrators import runs
from ssgviz.session.controls import Button, Choice, Controls, Field, Group, Number, Text, row, stack
from ssgviz.session.views import code_pane, graph_list, update, upload_report
from ssgviz.session.workspace import Workspace
from ssgviz.story import wording

MOST_K = 99
HUNT_NOW = "now"  # asks Explore to start the hunt for the present options, with no further click


def graph(workspace: Workspace, new: Button | None = None) -> Group:
    description = workspace.instance.description
    return stack(
        row(graph_list.choice(workspace), new, key="graph-choice") if new else graph_list.choice(workspace),
        Text(shortened(description, 200), small=True) if description else None,
        upload_report.field(workspace),
        stack(
            graph_list.manage(workspace),
            upload_report.reopen(workspace),
            update.button(workspace),
            key="graph-links",
        ),
    )


def problem(workspace: Workspace) -> Choice:
    options = replace(workspace.options, problem=Problem.SSG)
    objective = methods.objective_of(workspace.instance, options).name
    return Choice(
        "problem",
        "Problem",
        workspace.options.problem.value,
        lambda problem: workspace.set_options(problem=Problem(problem)),
        {problem.value: wording.nickname(problem, objective) for problem in Problem},
        "radio",
        {problem.value: problem.short_name for problem in Problem},
        help="A set is maximal when nothing more can be added within the budget.\n"
        f"SSG has the strong rule: {wording.rule(Problem.SSG)}.\n"
        f"SSGW has the weak rule: {wording.rule(Problem.SSGW)}.",
    )


def budget(workspace: Workspace) -> Field:
    return Field(
        "budget",
        "Budget",
        workspace.graphs.budget_text(workspace.graph),
        lambda text: workspace.set_budget(workspace.graphs.as_in_its_file(workspace.graph, text)),
        hint=f"(all nodes weigh {shortened(written(workspace.instance.total, workspace.instance.unit), 20)})",
        help="Such as 40, 14h or 300 MB, or a share of the total weight: 40%",
    )


def method(workspace: Workspace) -> Controls:
    options = workspace.options
    names = {name: row.label for name, row in methods.METHODS.items() if row.label}
    if not workspace.codes.offered("algorithm"):
        del names["own"]
    shown = options.method if options.method in names else "auto"
    takes = methods.METHODS[shown].takes
    return [
        Choice("method", "Method", shown, lambda name: workspace.set_options(method=name), names),
        guess_size(workspace) if "k" in takes else None,
        rule(workspace) if "rule" in takes else None,
        code_pane.saved_at(workspace) if "algorithm" in takes else None,
        _bad_case(workspace) if options.algorithm or ("rule" in takes and options.rule) else None,
        *(_parameter(workspace, name) for name in takes if PARAMETERS[name].label),
    ]


def guess_size(workspace: Workspace, counted: bool = True) -> Number:
    options = workspace.options
    return Number(
        "k",
        "Guess size k",
        min(options.k, MOST_K),
        lambda k: workspace.set_options(k=k),
        0,
        MOST_K,
        hint=f"({wording.guesses(runs.guess_count(workspace.instance, options))})" if counted else "",
        help="Every set of up to k nodes is tried as a start. A larger k is slower, and never worse.",
    )


def rule(workspace: Workspace) -> Field:
    papers = paper_rule(workspace.options.problem)

    def change(text: str) -> None:
        workspace.set_options(rule=methods.choose(rule=text if text.strip() else None).rule)

    return Field(
        "rule",
        "Greedy rule",
        str(workspace.options.rule or ""),
        change,
        placeholder=f"the paper's: {papers.formula}",
        help=f"Type a score, such as gain / count. Of the {papers.words.candidates}, the highest is taken.\n"
        "gain and count: the weight and the nodes that it would add. w: its own weight. "
        "left: the budget left. indegree and outdegree: its arcs.\n"
        "Use + - * / ^, brackets, min, max and abs. Leave it empty for the paper's rule.",
    )


def _bad_case(workspace: Workspace) -> Button:
    def hunt() -> None:
        workspace.set("hunt", asked=HUNT_NOW, seed=0, from_open=False)
        workspace.set("explore", question="worst")
        workspace.show("explore")

    return Button("bad-case", "Find a graph where it does badly", hunt, wide=True)


def _parameter(workspace: Workspace, name: str) -> Field:
    parameter, value = PARAMETERS[name], getattr(workspace.options, name)
    return Field(
        name,
        parameter.label,
        wording.fraction(value) if isinstance(value, Fraction) else str(value),
        lambda text: workspace.set_options(**{name: parameter.read(text)}),
        help=parameter.help.capitalize(),
    )
