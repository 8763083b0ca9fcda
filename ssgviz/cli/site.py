"""ssgviz site: write the app as a static site."""

from __future__ import annotations

import argparse
import sys
from functools import partial
from pathlib import Path

from ssgviz.model.user_code import Code
from ssgviz.session import scenes
from ssgviz.session.code import KINDS
from ssgviz.site import build, runtime


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", metavar="FOLDER", type=Path, help="where the site goes; any static web host can serve it")
    add(
        "--scenes",
        metavar="FILE",
        type=Path,
        help="a scene list, which the site opens on (default: the one that it has)",
    )
    for kind in KINDS:
        add(
            f"--{kind}",
            metavar="FILE",
            help=f"a Python file, with which the site's pane for an own {kind} starts",
        )
    add(
        "--runtime",
        metavar="FOLDER",
        type=Path,
        help="an unpacked pyodide npm package; then nothing is fetched",
    )


def run(arguments: argparse.Namespace) -> int:
    folder, lecture = arguments.folder, ""
    build.check_folder(folder)
    if arguments.scenes:
        lecture = scenes.write_list(
            scenes.read_list(arguments.scenes.read_bytes(), arguments.scenes.name)
        ).decode()
    elif earlier := build.earlier_lecture(folder):
        lecture = scenes.write_list(scenes.read_list(earlier, f"the lecture in {folder}")).decode()
        print("Kept the lecture of the site that was there.", file=sys.stderr)
    code = {kind: Code.read(file).text for kind in KINDS if (file := getattr(arguments, kind))}
    announce = partial(print, file=sys.stderr)
    build.write(
        folder,
        runtime.from_folder(arguments.runtime) if arguments.runtime else runtime.fetched(announce),
        lecture,
        build.earlier_code(folder) | code,
    )
    print(f"Wrote the site to {folder}. To try it, run python -m http.server there.")
    return 0
