"""ssgviz solve: solve an instance and print the result."""

from __future__ import annotations

import argparse
from collections.abc import Iterable
from pathlib import Path

from ssgviz.algorithms import methods
from ssgviz.cli import options
from ssgviz.cli.interrupt import interruptible
from ssgviz.formats.result_file import result_json
from ssgviz.model import Instance, numbered
from ssgviz.model.amounts import subtract
from ssgviz.model.text import shortened
from ssgviz.model.units import written
from ssgviz.planning import remarks
from ssgviz.planning.plan import Plan
from ssgviz.story import wording


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_instance_arguments(parser)
    options.add_method_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        type=options.output_path,
        help="also write the plan, with a row for every node, to a .csv or .xlsx file",
    )


def run(arguments: argparse.Namespace) -> int:
    if arguments.output:
        from ssgviz.formats.tables.writing import writer
        from ssgviz.planning.table import plan_file

        writer(extension := Path(arguments.output).suffix)  # refuses another kind of file before the search
    instance = options.load_instance(arguments)
    chosen = options.chosen_options(arguments, instance)
    with interruptible(chosen.time_limit) as stop:
        result = methods.run(instance, chosen, stop)
    plan = Plan(instance, chosen, result)
    print(result_json(result, instance.notices) if arguments.json else _report(plan))
    if arguments.output:  # last, so that a write that fails does not cost the result
        options.write_output(arguments.output, plan_file(plan, extension))
    return 0


def spelled(instance: Instance, ids: Iterable[str]) -> str:
    """Return the nodes' names, each with its id if that differs."""
    nodes = (instance.nodes[v] for v in numbered(instance).numbers(ids))
    return ", ".join(
        node.id if node.name == node.id else f"{shortened(node.name, 60)} [{node.id}]" for node in nodes
    )


def _report(plan: Plan) -> str:
    result, ties, cycle = plan.result, remarks.ties(plan), remarks.largest_cycle(plan)
    amounts = result.weight, result.budget, subtract(result.budget, result.weight)
    lines = {
        "problem": wording.title(result.problem, result.objective),
        "value": "" if result.value is None else written(result.value),
        "weight": "{} of {} ({} left)".format(*(written(amount, result.unit) for amount in amounts)),
        "quality": "proven optimal"
        if result.optimal
        else f"{wording.promise(result)}; {wording.bound(result)}",
        "method": f"{result.method}. {result.reason}",
        "nodes": spelled(plan.instance, result.nodes) or "(none)",
        "ties": ties
        and ties + " To choose among them, give the nodes values: --value." * (result.value is None),
        "cycle": cycle,
    }
    return options.labelled(lines)
