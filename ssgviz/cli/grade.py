"""ssgviz grade: mark the answer files that students hand in."""

from __future__ import annotations

import argparse
import os
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from ssgviz.cli import options
from ssgviz.model.errors import InputError, quoted
from ssgviz.teaching.homework import answer_file, grading


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("answers", metavar="ANSWERS", nargs="+", help="answer files, or folders that hold them")
    add("--homework", metavar="LINK", help="its link or file (default: what most files answer)")
    add(
        "-o",
        "--output",
        metavar="OUT",
        type=options.output_path,
        default="-",
        help="a CSV (default: print it)",
    )


def run(arguments: argparse.Namespace) -> int:
    if arguments.output.lower().endswith(".json"):  # as `-o *.json` would, over a student's file
        raise InputError(f"the grades are a CSV file, so they are not written to {quoted(arguments.output)}")
    wanted = None
    if arguments.homework is not None:
        from ssgviz.cli.homework import homework_of  # links take long to import

        wanted = homework_of(arguments.homework)
    files = {str(path): partial(_load, path) for path in _paths(arguments.answers, arguments.output)}
    if not files:
        raise InputError(f"there are no files to mark in {', '.join(map(quoted, arguments.answers))}")
    homework, grades = grading.grade(files, wanted)
    options.write_output(arguments.output, grading.to_csv(homework, grades))
    counts = Counter({"marked": 0})
    counts.update(grade.status for grade in grades)
    subject = f"Homework {grading.described(homework)}" if homework else "No file names a homework"
    print(f"{subject}: {', '.join(f'{n} {status}' for status, n in counts.items())}.", file=sys.stderr)
    return 0


def _paths(given: Sequence[str], output: str) -> Iterator[Path]:
    """Yield each file once, but for the grades of an earlier run."""
    seen = {os.path.realpath(output)}
    for name in given:
        if not Path(name).exists():
            raise InputError(f"there is no file or folder {quoted(name)}")
        for path in _files_in(Path(name)) if Path(name).is_dir() else [Path(name)]:
            if (real := os.path.realpath(path)) not in seen:
                seen.add(real)
                yield path


def _files_in(folder: Path) -> Iterator[Path]:
    """Course platforms make a folder for each student. Hidden files are the system's, such as .DS_Store."""
    for path in sorted(folder.iterdir()):
        if path.name.startswith("."):
            continue
        if path.is_dir() and not path.is_symlink():
            yield from _files_in(path)
        elif path.is_file() or path.is_symlink():
            yield path


def _load(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(answer_file.MAX_BYTES + 1)
