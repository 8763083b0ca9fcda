"""ssgviz convert: write an instance, or its integer programme, in the format that an extension names."""

from __future__ import annotations

import argparse
from pathlib import Path

from ssgviz.algorithms import methods, programme_file
from ssgviz.cli import options
from ssgviz.formats import WRITABLE
from ssgviz.model.errors import InputError

_PROGRAMMES = " or ".join(programme_file.EXTENSIONS)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_instance_arguments(parser)
    parser.add_argument(
        "out",
        metavar="OUT",
        type=options.output_path,
        help=f"a file ending in {', '.join(WRITABLE)}, or {_PROGRAMMES} for the integer programme; "
        "- prints the instance file",
    )
    parser.add_argument(
        "--problem", metavar="P", help="the problem whose programme is written (default: ssg)"
    )
    options.add_parameters(parser, *methods.MARKS)


def run(arguments: argparse.Namespace) -> int:
    extension = Path(arguments.out).suffix.lower()
    if extension not in programme_file.EXTENSIONS:
        if given := next((name for name in ("problem", *methods.MARKS) if getattr(arguments, name)), None):
            raise InputError(f"--{given} goes with an integer programme, whose name ends in {_PROGRAMMES}")
        del arguments.problem
        options.write_instance(arguments.out, options.load_instance(arguments))
        return 0
    instance = options.load_instance(arguments)
    chosen = methods.choose(arguments.problem, **options.chosen_marks(arguments, instance))
    options.write_output(arguments.out, programme_file.write(instance, chosen, extension))
    return 0
