"""What commands share: the options that name an instance and a method, and writing a file."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Collection
from dataclasses import fields
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar

from ssgviz import formats, gallery
from ssgviz.algorithms.methods import METHODS, Options, choose
from ssgviz.algorithms.options import MARKS, PARAMETERS
from ssgviz.cli.outputs import OutputPath
from ssgviz.formats.reading import UNDIRECTED, Reading
from ssgviz.formats.saving import check_target, save
from ssgviz.model import Instance, Problem, column_names, numbered
from ssgviz.model.errors import InputError, Notice, quoted
from ssgviz.model.selecting import matching, named, plan_problem, with_plan_marks
from ssgviz.model.text import listed
from ssgviz.narrators.cycles import cycle_sentence

T = TypeVar("T")

_READING = ("budget", "arcs", *(each.name for each in fields(Reading)))


def add_instance_arguments(parser: argparse.ArgumentParser, optional: bool = False) -> None:
    parser.add_argument(
        "instance",
        metavar="INSTANCE",
        nargs="?" if optional else None,
        help="a file, or a built-in example's name",
    )
    add_reading_arguments(parser)


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    """Besides the budget and the second file, these are the fields of `formats.Reading`."""
    add = parser.add_argument_group("reading the file").add_argument
    add("--budget", metavar="B", help="such as 40, 14h or '300 MB', or a share of the total weight: 40%%")
    add("--weight", metavar="NAME", help="the node attribute or column to use; 1 gives each node weight 1")
    add("--default-weight", metavar="W", help="the weight of a node whose cell is empty")
    add("--value", metavar="NAME", help="the attribute or column that holds the values; 1 counts nodes")
    add("--id", metavar="NAME", help="the column that names the nodes")
    add("--needs", metavar="NAME", action="append", help="a column of what each node needs, or none")
    add("--needed-by", metavar="NAME", action="append", help="a column of what needs each node")
    add("--skip-rows", metavar="2,5-7", action="append", help="rows that are not nodes, counted from 1")
    add("--keep-rows", metavar="9", action="append", help="rows that are nodes, whatever they look like")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--arcs", metavar="FILE", help="a second file, in any format, that holds the arcs")
    add("--without-arcs", metavar="KIND", action="append", help="leave out a kind of arc, or none")
    add("--undirected", choices=UNDIRECTED, help="an edge is one arc from its first end, or two arcs")
    add("--reverse", action="store_true", help="turn every arc round")


def load_instance(arguments: argparse.Namespace) -> Instance:
    """Return the instance that the arguments name, and print what the reader has to say about it."""
    source = arguments.instance
    if source in gallery.names() and not Path(source).is_file():
        if arguments.arcs:
            raise InputError(f"--arcs goes with a table of nodes, but {quoted(source)} is a built-in example")
        source = gallery.path(source)
    elif not Path(source).suffix and not Path(source).exists():
        raise InputError(
            f"there is no file, example or command {quoted(source)}; see ssgviz examples or ssgviz --help"
        )
    instance = formats.read(source, **{name: getattr(arguments, name) for name in _READING})
    for notice in instance.notices:
        print(f"{notice} {notice.hint}".strip() if isinstance(notice, Notice) else notice, file=sys.stderr)
    if "problem" in arguments and arguments.problem is None:
        arguments.problem = plan_problem(instance) or "ssg"
    # A built-in example's cycles are meant, and under the weak rule a cycle does not bind its nodes.
    strong = "problem" in arguments and Problem(arguments.problem).strong
    if strong and source == arguments.instance and (cycles := cycle_sentence(instance)):
        print(cycles, file=sys.stderr)
    return instance


def optional_instance(arguments: argparse.Namespace) -> Instance | None:
    """Like `load_instance`, for a command that can do without one."""
    if arguments.instance:
        return load_instance(arguments)
    for name in _READING:
        if getattr(arguments, name):
            raise InputError(f"--{name.replace('_', '-')} goes with an INSTANCE, but none is given")
    return None


def add_problem_argument(parser: argparse.ArgumentParser, default: str | None = None) -> None:
    """With no default, `load_instance` settles it."""
    about = f"{', '.join(Problem)} (default: {default or 'that of a written plan, or ssg'})"
    parser.add_argument("--problem", metavar="P", default=default, help=about)


def add_parameters(parser: argparse.ArgumentParser, *names: str) -> None:
    for name in names:
        parameter = PARAMETERS[name]
        parser.add_argument(
            f"--{name.replace('_', '-')}",
            metavar=parameter.metavar,
            type=argument_type(parameter.from_word),
            default="" if name in MARKS else None,
            help=parameter.help,
        )


def argument_type(from_word: Callable[[str], T]) -> Callable[[str], T]:
    """Return an argparse `type` that keeps the message of an InputError, which argparse would replace."""

    @wraps(from_word, updated=())
    def read(word: str) -> T:
        try:
            return from_word(word)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return read


def add_method_arguments(parser: argparse.ArgumentParser) -> None:
    add_problem_argument(parser)
    implied = ", ".join(f"{each.implies} with --{name}" for name, each in PARAMETERS.items() if each.implies)
    parser.add_argument("--method", metavar="M", help=f"{', '.join(METHODS)} (default: auto, or {implied})")
    add_parameters(parser, *PARAMETERS)


def chosen_options(arguments: argparse.Namespace, instance: Instance) -> Options:
    given = {name: getattr(arguments, name) for name in PARAMETERS} | chosen_marks(arguments, instance)
    return choose(arguments.problem, method=arguments.method, **given)


def chosen_marks(arguments: argparse.Namespace, instance: Instance) -> dict[str, Any]:
    """Return the pins, bans and done nodes. Banning a team's work does not ban what it has finished."""
    done = node_list(arguments.done, instance)
    pin, ban = node_list(arguments.pin, instance), node_list(arguments.ban, instance, set(done))
    return with_plan_marks(instance, {"pin": pin, "ban": ban, "done": done})


def node_list(text: str, instance: Instance, unless: Collection[str] = ()) -> list[str]:
    """Return the ids meant by "a,b,COLUMN=TEXT". A part that holds a comma goes in double quotes, as in CSV.

    A condition passes over the ids in `unless`.
    """
    import csv

    if text in numbered(instance).number_of:
        return [text]
    try:
        ids = next(csv.reader([text], skipinitialspace=True), [])
    except csv.Error:
        raise InputError(
            f"cannot split {quoted(text)} into ids; put one with a line break in double quotes"
        ) from None
    found = []
    for name in filter(str.strip, ids):
        if (node := named(instance, name)) or "=" not in name:
            found.append(node or name.strip())
        else:
            found += [node for node in matching(instance, name) if node not in unless]
    return found


def labelled(lines: dict[str, str]) -> str:
    """Return a report with a line for each text that is not empty."""
    return "\n".join(f"{name + ':':<9}{text}" for name, text in lines.items() if text)


def output_path(path: str) -> str:
    """The argparse `type` of a file to write: one that cannot be written is refused before any work."""
    try:
        if path != "-":
            check_target(path)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return path if path == "-" else OutputPath(path)


def write_output(path: str, data: bytes) -> None:
    """Write a file, or standard output for "-"."""
    if path == "-":
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    else:
        save(path, data)


def write_instance(path: str, instance: Instance) -> None:
    """Write the format that the extension names; "-" prints the instance file."""
    write_output(path, formats.write(instance, ".json" if path == "-" else Path(path).suffix))


def add_shared_columns(parser: argparse.ArgumentParser, where: str) -> None:
    about = f"another column of the file to include {where}; may be repeated (default: none)"
    parser.add_argument("--share-column", metavar="NAME", action="append", default=[], help=about)


def shared_columns(arguments: argparse.Namespace, instance: Instance) -> list[str]:
    known, names = column_names(instance), list(arguments.share_column)
    if unknown := [name for name in names if name not in known]:
        has = f"the other columns are {listed(list(map(quoted, known)), 8)}" if known else "there are none"
        raise InputError(f"there is no other column {quoted(unknown[0])}; {has}")
    return names
