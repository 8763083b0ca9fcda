"""The command line. Each command's module has `add_arguments(parser)` and `run(arguments) -> status`."""

from __future__ import annotations

import argparse
import importlib
import sys
from collections.abc import Sequence
from typing import NoReturn

from ssgviz.cli.outputs import refuse_overwriting
from ssgviz.cli.streams import steady_streams
from ssgviz.model.errors import InputError, quoted

# Only the module of the command that runs is imported, so that small jobs start fast.
_COMMANDS = {
    "app": "serve the app and open it (the default)",
    "solve": "solve an instance",
    "why": "say why a node is in or out, and what changing that would cost",
    "check": "say whether a set is a valid answer, and if not, why",
    "convert": "write an instance in another format",
    "export": "write a run or a scene list as HTML or Beamer, a run as GIF, or a step as SVG, PNG or TikZ",
    "reduce": "build the target of a reduction",
    "test-reduction": "hunt for a counterexample to a reduction",
    "worst": "hunt for an instance on which an algorithm does badly, or test a claim",
    "generate": "write a seeded random instance",
    "site": "write the app as a static site, which needs no server",
    "sheet": "print a homework as a problem sheet, or its solutions",
    "grade": "mark the answer files that students hand in",
    "examples": "list the built-in examples",
}
_MODULES = {"test-reduction": "hunt"}  # a file called test_… would pass for a test


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. The status is 0 for success, 1 for a verdict of no and 2 for bad input."""
    with steady_streams():
        return _status(list(sys.argv[1:] if argv is None else argv))


def _status(words: list[str]) -> int:
    try:
        return _dispatch(words)
    except InputError as error:
        print(f"ssgviz: {' '.join(str(error).splitlines())}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # a named pipe given as -o, whose reader has all that it wants
        return 0
    except OSError as error:  # such as a name too long even to look for; a traceback's status would mean "no"
        place = f"{quoted(error.filename)}: " if error.filename else ""
        print(f"ssgviz: {place}{error.strerror or error}", file=sys.stderr)
        return 2


def _dispatch(words: list[str]) -> int:
    if words[:1] in (["-h"], ["--help"]):
        print(
            "usage: ssgviz [COMMAND] [options]\n\nWatch subset sum with digraph constraints being solved.\n"
        )
        print("\n".join(f"  {name:<16}{summary}" for name, summary in _COMMANDS.items()))
        print("\nssgviz COMMAND --help lists a command's options.")
        return 0
    if words[:1] == ["--version"]:
        from importlib.metadata import version

        print(f"ssgviz {version('ssgviz')}")
        return 0
    if len(words) > 1 and words[0] not in _COMMANDS and not any(word.startswith("-") for word in words[:2]):
        raise InputError(f"there is no command {quoted(words[0])}; choose from {', '.join(_COMMANDS)}")
    name = words.pop(0) if words and words[0] in _COMMANDS else "app"
    command = importlib.import_module(f"ssgviz.cli.{_MODULES.get(name, name)}")
    parser = _Parser(prog=f"ssgviz {name}", description=_COMMANDS[name], allow_abbrev=False)
    command.add_arguments(parser)
    if "--rule" in words[:-1]:  # argparse would take a formula such as -w for a flag
        place = words.index("--rule")
        words[place : place + 2] = [f"--rule={words[place + 1]}"]
    arguments = parser.parse_args(words)
    refuse_overwriting(arguments)
    return int(command.run(arguments))
