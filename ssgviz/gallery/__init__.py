"""The built-in examples: instance files, each with the run that shows it best."""

from __future__ import annotations

from pathlib import Path

from ssgviz import formats
from ssgviz.algorithms.methods import Options, choose
from ssgviz.model import Instance

# name: problem, method, k. The app opens on the first.
_RUNS = {
    "cafe": ("ssg", "scheme", 1),
    "first-tour": ("ssg", "scheme", 2),
    "release-plan": ("ssg", "scheme", 2),
    "most-value": ("ssg", "auto", 2),
    "many-cycles": ("ssg", "scheme", 1),
    "raising-k": ("ssg", "scheme", 0),
    "lazy-clerk": ("maximal-ssg", "scheme", 2),
    "module-updates": ("ssgw", "scheme", 1),
    "tight-heaviest": ("ssg", "scheme", 0),
    "tight-lightest": ("maximal-ssg", "scheme", 0),
    "paper-tree": ("ssg", "auto", 2),
    "paper-oriented-tree": ("ssg", "auto", 2),
    "one-cycle": ("maximal-ssgw", "scheme", 1),
    "tournament": ("ssg", "auto", 2),
}


def names() -> tuple[str, ...]:
    return tuple(_RUNS)


def path(name: str) -> Path:
    return formats.EXAMPLES / f"{name}.json"


def load(name: str) -> Instance:
    return formats.parse(path(name).read_text(encoding="utf-8"), name).instance()


def suggested_run(name: str) -> Options:
    problem, method, k = _RUNS[name]
    return Options(choose(problem).problem, method, k)
