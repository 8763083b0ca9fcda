"""ssgviz why: say why a node is in or out of the best set."""

from __future__ import annotations

import argparse

from ssgviz.algorithms import methods, trades
from ssgviz.cli import options
from ssgviz.cli.interrupt import interruptible
from ssgviz.cli.solve import spelled
from ssgviz.formats.instance_file import dumps
from ssgviz.model import numbered
from ssgviz.model.selecting import named
from ssgviz.planning import why
from ssgviz.planning.plan import Plan
from ssgviz.story import wording

_FIELDS = ("inside", "extra", "loss", "added", "removed", "optimal")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_instance_arguments(parser)
    parser.add_argument("node", metavar="NODE", help="an id, or a label that only one node has")
    options.add_problem_argument(parser)
    options.add_parameters(parser, "time_limit", *methods.MARKS)
    parser.add_argument("--json", action="store_true", help="print the trade as JSON")


def run(arguments: argparse.Namespace) -> int:
    instance = options.load_instance(arguments)
    node = named(instance, arguments.node) or arguments.node
    marks = options.chosen_marks(arguments, instance)
    chosen = methods.choose(arguments.problem, time_limit=arguments.time_limit, **marks)
    with interruptible(chosen.time_limit) as stop:
        trade = trades.solve_both_ways(instance, chosen, node, stop)
        if node in (*chosen.pin, *chosen.ban) and not arguments.json:
            trade = trades.trade(instance, chosen.unmarked(node), trade._best, node, stop)
    if arguments.json:
        print(dumps({field: getattr(trade, field) for field in _FIELDS}))
        return 0
    best = trade._best
    lines = {
        "plan": f"{wording.totals(best).removeprefix('is ')}, {wording.standing(best)}",
        "why": why.in_words(Plan(instance, chosen, best), numbered(instance).number_of[node], trade),
        "added": spelled(instance, trade.added),
        "removed": spelled(instance, trade.removed),
    }
    print(options.labelled(lines))
    return 0
