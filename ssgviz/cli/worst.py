"""ssgviz worst: hunt for an instance on which the scheme does badly."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from ssgviz import formats
from ssgviz.algorithms import methods
from ssgviz.algorithms.worst_case import worst as hunting
from ssgviz.algorithms.worst_case.worst import FEWEST_NODES, MOST_NODES, SECONDS, SECONDS_FOR_A_RULE, Worst
from ssgviz.cli import options
from ssgviz.cli.interrupt import interruptible
from ssgviz.model import Instance, Node
from ssgviz.model.amounts import plain
from ssgviz.story import wording


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_problem_argument(parser)
    add = parser.add_argument
    add("--k", type=int, required=True, help="the largest guess")
    options.add_parameters(parser, "rule")
    add("--from", dest="instance", metavar="INSTANCE", help="start from this file or built-in example")
    options.add_reading_arguments(parser)
    add(
        "--nodes",
        metavar="N",
        type=int,
        help=f"at most this many, {FEWEST_NODES} to {MOST_NODES} (default: 8, or 12 for ssgw)",
    )
    add("--seed", metavar="N", type=int, default=0, help="another seed gives another hunt")
    add(
        "--time-limit",
        metavar="S",
        type=float,
        help=f"in seconds (default: {SECONDS}, or {SECONDS_FOR_A_RULE} with a rule)",
    )
    add(
        "-o",
        "--output",
        metavar="OUT",
        type=options.output_path,
        required=True,
        help="the file for the instance; - prints it",
    )


def run(arguments: argparse.Namespace) -> int:
    chosen = methods.choose(
        arguments.problem, k=arguments.k, rule=arguments.rule, time_limit=arguments.time_limit
    )
    problem, k, rule = chosen.problem, chosen.k, chosen.rule
    _refuse_unwritable(arguments.output)
    start = options.optional_instance(arguments)
    nodes = hunting.default_nodes(problem, start) if arguments.nodes is None else arguments.nodes
    with interruptible(chosen.time_limit or hunting.default_seconds(rule)) as stop:
        worst = hunting.hunt(problem, k, nodes, arguments.seed, stop, _show, rule=rule, start=start)
    options.write_instance(arguments.output, worst.instance)
    tried = f"{worst.tried:,} instances of up to {nodes} nodes"
    if k >= nodes - 1:
        tried = f"nothing: on up to {nodes} nodes, k = {k} always finds the optimum"
    print(
        f"worst found: {_describe(worst)}",
        f"proven:      {wording.proven(chosen)}",
        f"tried:       {tried}",
        sep="\n",
        file=sys.stderr if arguments.output == "-" else sys.stdout,
    )
    return 0


def _refuse_unwritable(path: str) -> None:
    """Say so before the hunt, and not after it."""
    if path != "-":
        formats.write(Instance((Node("a", 1),), budget=1), Path(path).suffix)


def _show(worst: Worst) -> None:
    print(f"after {worst.tried:,} instances: {_describe(worst)}", file=sys.stderr)


def _describe(worst: Worst) -> str:
    weights = f"{plain(worst.weight)} against {plain(worst.optimum)}"
    return f"{wording.ratio(worst.ratio)} of the optimum ({weights}, on {len(worst.instance.nodes)} nodes)"
