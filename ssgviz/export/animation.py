"""A run as something to show in a notebook or to save as a page, a film or a figure."""

from __future__ import annotations

import os
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import Any

from ssgviz.algorithms import methods
from ssgviz.algorithms.options import with_parameters
from ssgviz.algorithms.task import Stop
from ssgviz.export import notebook, steps
from ssgviz.export.report import SILENT, Report
from ssgviz.export.steps import Span
from ssgviz.formats import saving
from ssgviz.model import Instance, Problem, Result, require_instance
from ssgviz.model.errors import InputError, quoted, require
from ssgviz.model.result import with_instance
from ssgviz.model.selecting import with_plan_marks
from ssgviz.story.place import opened, without_other_columns
from ssgviz.story.story import Place, Story

_KINDS = (".html", ".gif", ".svg", ".png", ".tex")


class Animation:
    """A run that shows itself in a notebook. `animate` makes one."""

    def __init__(self, story: Story) -> None:
        self._story = story

    def __len__(self) -> int:
        """The number of steps."""
        return len(self._story.frames)

    @property
    def result(self) -> Result:
        assert self._story.result is not None
        return self._story.result

    def save(self, path: str | os.PathLike[str], *, step: int | None = None, charts: bool = True) -> None:
        """Write the run as .html or .gif, or one step as .svg, .png or .tex.

        Steps count from 1, as in the player. A figure shows the last unless told; a page opens at `step`.
        """
        require(path, str | os.PathLike, "the path", "a file name")
        saving.check_target(path)
        saving.save(path, export(self._story, kind_of(Path(path)), step, charts))

    def to_pyvis(self, step: int | None = None) -> Any:
        """Return a step as a `pyvis.network.Network`, with the places and colours of the screen.

        Steps count from 1, and the last is taken unless one is given.
        """
        from ssgviz.payloads import libraries

        frame = self._story.frames[-1 if step is None else steps.checked(self._story, step)[-1]]
        return libraries.to_pyvis(frame.picture or self._story.picture, frame)

    def charts(self) -> dict[str, Any]:
        """Return the run's charts as plotly figures. A method that makes no guesses has none.

        "guesses" has the weight that each guess reaches, and "best guess" the steps of the one that won.
        """
        from ssgviz.payloads import charts, libraries

        if not (guesses := self._story.guesses):
            return {}
        bars = [
            frame.bar
            for frame in guesses.replay(guesses.best[-1][0])
            if frame.bar and frame.line != "candidates"
        ]
        figures = {"guesses": charts.all_guesses(guesses), "best guess": charts.within_guess(guesses, bars)}
        return {name: libraries.to_plotly(figure) for name, figure in figures.items()}

    def _repr_html_(self) -> str:
        # plotly alone is 5 MB. A notebook has `charts` for those.
        return notebook.player(export(self._story, ".html", charts=False))


@with_parameters
def animate(
    instance: Instance, problem: Problem | str = "ssg", *, method: str | None = None, **parameters: Any
) -> Animation:
    """Return a run with the arguments of `solve`, step by step.

    Where `auto` could prove an optimum by a shortcut, a method that can be watched is played in its place,
    and may end at another set of the same weight. The animation's `result` is the one that is shown.
    """
    from ssgviz.narrators.runs import full_story

    require_instance(instance)
    options = methods.choose(problem, method=method, **with_plan_marks(instance, parameters))
    story = full_story(instance, options, Stop(options.time_limit))
    return Animation(replace(story, result=story.result and with_instance(story.result, instance)))


def kind_of(path: Path) -> str:
    kind = path.suffix.lower()
    if kind not in _KINDS:
        raise InputError(
            f"cannot export to {quoted(path.name)}: its extension must be one of {', '.join(_KINDS)}"
        )
    return kind


def export(
    story: Story,
    kind: str,
    step: int | Span | None = None,
    charts: bool = True,
    *,
    bare: bool = False,
    report: Report = SILENT,
    columns: Collection[str] = (),
    math_labels: bool = False,
) -> bytes:
    """Return the file of one of the kinds. `step` counts from 1, and `bare` draws only the graph.

    Of the other columns of the graph's file, a page holds only `columns`. With `math_labels`, a figure sets
    labels such as $v_1$ as mathematics.
    """
    check_request(kind, step, bare)
    chosen = range(len(story.frames)) if step is None else steps.checked(story, step)
    # The writers are imported here, so that `import ssgviz` stays quick and needs no Pillow.
    if kind == ".html":
        from ssgviz.export.page import page

        return page(without_other_columns(opened(story, Place(chosen[0])), columns), charts).encode()
    from ssgviz.export.math_labels import with_math

    story, formulas = with_math(story, kind == ".tex") if math_labels else (story, {})
    if kind == ".png":
        from ssgviz.export.png import png

        return png(story, chosen[-1], bare)
    if kind == ".gif":
        from ssgviz.export.gif import gif

        return gif(story, chosen, bare, report)
    from ssgviz.export.beamer import overlays
    from ssgviz.export.svg import svg
    from ssgviz.export.tikz import tikz

    if isinstance(step, tuple):
        return overlays(story, chosen, bare, report, formulas).encode()
    return (
        svg(story, chosen[-1], bare) if kind == ".svg" else tikz(story, chosen[-1], bare, formulas)
    ).encode()


def check_request(kind: str, step: int | Span | None, bare: bool) -> None:
    """Refuse what a kind of file cannot hold. This needs no story, so it can come before a long search."""
    if isinstance(step, tuple) and kind in (".html", ".svg", ".png"):
        raise InputError(f"a range of steps goes in a .tex or .gif file; {kind} takes one step")
    if kind == ".gif" and not isinstance(step, tuple | None):
        raise InputError("a GIF holds the whole run, or a range of steps; for one step, write .svg or .png")
    if bare and kind == ".html":
        raise InputError("a page holds the whole player; for the graph alone, write .svg, .png, .tex or .gif")
