"""No command writes over a file that it reads."""

from __future__ import annotations

import argparse
from pathlib import Path

from ssgviz.model.errors import InputError


class OutputPath(str):
    """An argument that names a file to write."""


def refuse_overwriting(arguments: argparse.Namespace) -> None:
    """Refuse an output that any other argument names too, by whatever path or link."""
    given = [each for one in vars(arguments).values() for each in (one if type(one) is list else [one])]
    names = [str(each) for each in given if isinstance(each, str | Path) and type(each) is not OutputPath]
    inputs = [part for name in names for part in (name, *name.split("+"))]  # a chain of reductions is A+B
    for output in given:
        if type(output) is OutputPath and any(_same_file(output, name) for name in inputs):
            raise InputError(f"cannot write {output}: this command reads that file; choose another name")


def _same_file(path: str, other: str) -> bool:
    try:
        return Path(path).is_file() and Path(path).samefile(other)
    except (OSError, ValueError):  # most arguments are no file's name
        return False
