"""ssgviz app: serve the app."""

from __future__ import annotations

import argparse
from pathlib import Path

from ssgviz import gallery
from ssgviz.cli import options
from ssgviz.model.instance import with_columns
from ssgviz.model.user_code import Code
from ssgviz.session.workspace import Launch
from ssgviz.ui import server, settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_instance_arguments(parser, optional=True)
    add = parser.add_argument
    add("--port", metavar="N", type=int, help="the port (default: the first free one from 8501)")
    add(
        "--host",
        metavar="H",
        default="127.0.0.1",
        help="the address to listen on (default: this machine only)",
    )
    options.add_shared_columns(parser, "for visitors, if --host lets other machines in")
    add("--no-browser", action="store_true", help="do not open the browser")
    add("--reduction", metavar="FILE", help="a reduction of your own, reloaded whenever it is saved")
    add("--algorithm", metavar="FILE", help="a Python file that defines solve(G, budget), likewise")


def run(arguments: argparse.Namespace) -> int:
    name, instance = arguments.instance or "", options.optional_instance(arguments)
    reduction, algorithm = (
        Path(Code.read(file).path) if file else None for file in (arguments.reduction, arguments.algorithm)
    )
    if instance and not server.is_private(arguments.host):
        instance = with_columns(instance, options.shared_columns(arguments, instance))
    example = name in gallery.names() and not Path(name).is_file()
    settings.launch = Launch(instance, Path(name).name, example, reduction, algorithm=algorithm)
    server.serve(arguments.host, arguments.port, not arguments.no_browser)
    return 0
