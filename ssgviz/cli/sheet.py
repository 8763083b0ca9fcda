"""ssgviz sheet: print a homework as a problem sheet, or its solutions."""

from __future__ import annotations

import argparse
from pathlib import Path

from ssgviz.cli import options
from ssgviz.cli.homework import homework_of
from ssgviz.export import problem_sheet


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("homework", metavar="HOMEWORK", help="the link from Set homework, in quotes, or its file")
    add("--copies", metavar="N", type=int, default=1, help="each has other instances (default: 1)")
    add("--solutions", action="store_true", help="write the solutions of those copies, not the sheet")
    add(
        "-o", "--output", metavar="OUT", type=options.output_path, required=True, help="an .html or .tex file"
    )


def run(arguments: argparse.Namespace) -> int:
    homework, kind = homework_of(arguments.homework), Path(arguments.output).suffix.lower()
    sheet = problem_sheet.write(homework, kind, arguments.copies, arguments.solutions)
    options.write_output(arguments.output, sheet)
    return 0
