"""ssgviz worst: hunt for an instance on which an algorithm does badly, and test a claim about it."""

from __future__ import annotations

import argparse
import os
import sys
from contextlib import redirect_stdout
from pathlib import Path

from ssgviz import formats
from ssgviz.algorithms import methods
from ssgviz.algorithms.worst_case import worst as hunting
from ssgviz.algorithms.worst_case.classes import CLASSES
from ssgviz.algorithms.worst_case.worst import FEWEST_NODES, MOST_NODES, Conjecture, Worst
from ssgviz.cli import options
from ssgviz.cli.interrupt import interruptible
from ssgviz.model import Instance, Node
from ssgviz.model.user_code import SECONDS_TO_LOAD, Code
from ssgviz.narrators import conjectures
from ssgviz.story import wording


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_problem_argument(parser, "ssg")
    options.add_parameters(parser, "k", "rule", "algorithm")
    add = parser.add_argument
    add(
        "--class", dest="graph_class", metavar="C", default="dag", help=f"{', '.join(CLASSES)} (default: dag)"
    )
    add(
        "--where",
        metavar="FILE",
        type=options.argument_type(Code.read),
        help="a Python file that defines where(G) -> bool, which narrows the class",
    )
    add(
        "--claim",
        metavar="RATIO",
        help="the ratio that you conjecture, such as 3/4; status 1 if it is refuted",
    )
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
        help=f"in seconds (default: {hunting.SECONDS}; {hunting.SECONDS_FOR_AN_ALGORITHM} with an algorithm, "
        f"{hunting.SECONDS_FOR_A_RULE} with a rule)",
    )
    add(
        "-o",
        "--output",
        metavar="OUT",
        type=options.output_path,
        help="the file for the instance; - prints it",
    )


def run(arguments: argparse.Namespace) -> int:
    given = {name: getattr(arguments, name) for name in ("k", "rule", "algorithm", "time_limit")}
    chosen = methods.choose(arguments.problem, method="own" if arguments.algorithm else "scheme", **given)
    if arguments.output not in (None, "-"):  # refuses an unknown format before the hunt, and not after it
        formats.write(Instance((Node("a", 1),), budget=1), Path(arguments.output).suffix)
    start = options.optional_instance(arguments)
    nodes = hunting.default_nodes(chosen.problem, start) if arguments.nodes is None else arguments.nodes
    with redirect_stdout(sys.stderr):
        where = arguments.where and arguments.where.function("where(G)", SECONDS_TO_LOAD)
    conjecture = Conjecture.of(chosen, arguments.graph_class, where, arguments.claim)
    # The user's code runs thousands of times, so what it prints would bury the report.
    with (
        interruptible(chosen.time_limit or conjecture.seconds) as stop,
        Path(os.devnull).open("w", encoding="utf-8") as nowhere,
        redirect_stdout(nowhere),
    ):
        worst = hunting.hunt(conjecture, nodes, arguments.seed, stop, _show, start)
    lines = {
        "worst found": conjectures.finding(worst),
        "proven": wording.proven(chosen),
        "tried": conjectures.effort(conjecture, worst, nodes),
        "claim": conjectures.verdict(conjecture, worst),
    }
    report = "\n".join(f"{name + ':':<13}{text}" for name, text in lines.items() if text)
    print(report, file=sys.stderr if arguments.output == "-" else sys.stdout)
    if arguments.output:
        options.write_instance(arguments.output, worst.instance)
    return int(worst.refuted)


def _show(worst: Worst) -> None:
    print(f"after {worst.tried:,} instances: {conjectures.finding(worst)}", file=sys.stderr)
