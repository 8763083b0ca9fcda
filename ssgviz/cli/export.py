"""ssgviz export: write a run, one step of it or a scene list as a file."""

from __future__ import annotations

import argparse
import re
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path

from ssgviz.cli import options
from ssgviz.cli.interrupt import StatusLine, interruptible
from ssgviz.export import animation, steps
from ssgviz.export.report import Report
from ssgviz.formats.parsing.decoding import decode
from ssgviz.formats.parsing.limits import check_size
from ssgviz.model.errors import InputError, quoted
from ssgviz.narrators import runs

_SCENE_LIST = re.compile(r'"format"\s*:\s*"ssgviz-scenes"')
_FOR_SCENE_LISTS = {"instance", "output", "no_charts", "stepping", "time_limit"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "INSTANCE may also be a scene list, which becomes one .html deck or one Beamer .tex file."
    options.add_instance_arguments(parser)
    options.add_method_arguments(parser)
    add = parser.add_argument
    add(
        "--step",
        metavar="N|A-B",
        help="a step, from 1 (default for a figure: the last), or a range for Beamer overlays or a GIF",
    )
    add("--bare", action="store_true", help="draw only the graph: no title, caption, legend or budget bar")
    add("--math-labels", action="store_true", help="in a figure, set labels such as $v_1$ as mathematics")
    add("--stepping", action="store_true", help="for a scene list: a clicker steps within scenes")
    options.add_shared_columns(parser, "in the HTML")
    add("--no-charts", action="store_true", help="leave the charts out of the HTML, which saves 5 MB")
    add(
        "-o",
        "--output",
        metavar="OUT",
        type=options.output_path,
        required=True,
        help="an .html, .gif, .svg, .png or .tex file",
    )


def run(arguments: argparse.Namespace) -> int:
    kind, status = animation.kind_of(Path(arguments.output)), StatusLine()

    def warn(words: str) -> None:
        status.erase()
        print(words[0].upper() + words[1:], file=sys.stderr)

    write = _deck if _is_scene_list(Path(arguments.instance)) else _one_run
    try:
        data = write(arguments, kind, Report(status.say, warn))
    finally:
        status.erase()
    options.write_output(arguments.output, data)
    return 0


def _is_scene_list(path: Path) -> bool:
    with suppress(OSError, InputError):  # the reader of instances says what is wrong
        if path.suffix.lower() == ".json" and path.is_file():
            check_size(path.stat().st_size)
            return bool(_SCENE_LIST.search(decode(path.read_bytes())))
    return False


def _one_run(arguments: argparse.Namespace, kind: str, report: Report) -> bytes:
    step = None if arguments.step is None else steps.parse(arguments.step)
    animation.check_request(kind, step, arguments.bare)
    if arguments.stepping:
        raise InputError(f"--stepping goes with a scene list, and {quoted(arguments.instance)} is none")
    instance = options.load_instance(arguments)
    chosen = options.chosen_options(arguments, instance)
    columns = options.shared_columns(arguments, instance)
    with interruptible(chosen.time_limit) as stop:
        story = runs.full_story(instance, chosen, stop)
    return animation.export(
        story,
        kind,
        step,
        not arguments.no_charts,
        bare=arguments.bare,
        report=report,
        columns=columns,
        math_labels=arguments.math_labels,
    )


def _deck(arguments: argparse.Namespace, kind: str, report: Report) -> bytes:
    from ssgviz.algorithms.methods import choose
    from ssgviz.session import scenes
    from ssgviz.session.views import deck

    if kind not in deck.KINDS:
        raise InputError(f"a scene list exports as .html or as Beamer's .tex, but not as {kind}")
    add_arguments(defaults := argparse.ArgumentParser())
    for name, value in vars(arguments).items():
        if name not in _FOR_SCENE_LISTS and value != defaults.get_default(name):
            raise InputError(
                f"--{name.replace('_', '-')} does not go with a scene list: each scene has its own"
            )
    seconds = choose("ssg", time_limit=arguments.time_limit).time_limit
    path = Path(arguments.instance)
    return deck.write(
        scenes.read_list(path.read_bytes(), path.name),
        kind,
        arguments.stepping,
        charts=not arguments.no_charts,
        report=report,
        searching=partial(interruptible, deck.SECONDS_FOR_SCENE if seconds is None else seconds),
    )
