"""A homework as a sheet to print, in HTML or LaTeX. Its solutions are a document of their own."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

from ssgviz.export import tikz
from ssgviz.export.figure.composition import figure
from ssgviz.export.figure.latex import latex
from ssgviz.export.figure.marks import Figure
from ssgviz.export.svg import element
from ssgviz.model.errors import InputError, quoted
from ssgviz.teaching.exercises import title_of
from ssgviz.teaching.homework.homework import Homework

MOST_COPIES = 300
_FIGURE_CM = 15, 7.5  # the most width and height
_CM_PER_UNIT = 0.02  # which sets names in about 9 pt
_PIXELS_PER_CM = 96 / 2.54
_STYLE = """
body { font: 11pt/1.35 Georgia, serif; max-width: 18cm; margin: 1cm auto; padding: 0 0.5cm; color: #000 }
article + article { break-before: page; margin-top: 2cm } section { break-inside: avoid; margin-top: 0.8cm }
h1 { font-size: 15pt; margin: 0 } h2 { font-size: 12pt; margin: 0 } p { margin: 0.15cm 0 }
svg { display: block; margin: 0.3cm auto; max-width: 100%; height: auto } .rule { font-size: 9.5pt }
pre { margin: 0.2cm 1cm; white-space: pre-wrap } .blank { border-bottom: 1px solid; padding-top: 0.5cm }
@page { margin: 1.5cm } @media print { body, article + article { margin-top: 0 } }
"""
_PREAMBLE = r"""% Compile with pdflatex.
\documentclass[11pt]{article}
\usepackage[a4paper, margin=2cm]{geometry}
\usepackage[T1]{fontenc}
\usepackage{mathptmx}
\usepackage{tikz}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\pagestyle{empty}"""


@dataclass(frozen=True)
class Item:
    """An exercise on paper. `notes` are its rules, or its explanation. `text` is shown line by line."""

    heading: str
    task: str
    notes: list[str]
    figure: Figure
    text: list[str]
    blanks: int  # lines to write on


def write(homework: Homework, kind: str, copies: int = 1, solutions: bool = False) -> bytes:
    """Copy n has the instances that a student called "Copy n" would get at their first try."""
    if kind not in (".html", ".tex"):
        raise InputError(
            f"a sheet is an .html or a .tex file, not {quoted(kind) if kind else 'one with no extension'}"
        )
    if not 1 <= copies <= MOST_COPIES:
        raise InputError(f"a sheet has 1 to {MOST_COPIES} copies, not {copies:,}")
    title = homework.title + ": solutions" * solutions
    pages = {
        title + f" (copy {copy})" * (copies > 1): list(_items(homework, f"Copy {copy}", solutions))
        for copy in range(1, copies + 1)
    }
    return (_html(title, pages, solutions) if kind == ".html" else _latex(pages, solutions)).encode()


def _items(homework: Homework, student: str, solutions: bool) -> Iterator[Item]:
    for number, name in enumerate(homework.exercises, 1):
        exercise = homework.make(name, homework.seeds(student, name)[0])
        heading, (task, *rules) = f"{number}. {title_of(name)}", exercise.question()
        story = exercise.story(exercise.solution() if solutions else exercise.start, checked=solutions)
        drawn, frames = figure(story, 0, bare=True), story.frames
        if solutions:
            why = [frame.caption.removeprefix("Right. ") for frame in frames[1:] or frames]
            lines = exercise.printed_solution().splitlines()
            yield Item(heading, task, why, drawn, lines if lines[1:] else [f"Answer: {lines[0]}"], 0)
        else:
            rows = [row for row in frames[0].rows if not row.to_fill]
            given = [f"{row.label}: {', '.join(cell.text for cell in row.cells) or 'empty'}" for row in rows]
            yield Item(
                heading, task, rules, drawn, given + exercise.start.splitlines(), min(exercise.lines, 4)
            )


def _centimetres(drawn: Figure) -> float:
    """Return the width at which a figure is printed."""
    return drawn.width * min(_CM_PER_UNIT, _FIGURE_CM[0] / drawn.width, _FIGURE_CM[1] / drawn.height)


def _html(title: str, pages: dict[str, list[Item]], solutions: bool) -> str:
    lines = [
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(title)}</title>\n<style>{_STYLE}</style>",
    ]
    for heading, items in pages.items():
        lines += [f"<article>\n<h1>{escape(heading)}</h1>", '<p class="blank">Name:</p>' * (not solutions)]
        for item in items:
            text = escape("\n".join(item.text))
            lines += [
                f"<section>\n<h2>{escape(item.heading)}</h2>\n<p>{escape(item.task)}</p>",
                f'<p class="rule">{escape(" ".join(item.notes))}</p>',
                element(
                    item.figure,
                    item.heading,
                    item.task,
                    _PIXELS_PER_CM * _centimetres(item.figure) / item.figure.width,
                ),
                f"<pre>{text}</pre>" * bool(text),
                *(f'<p class="blank">{"&nbsp;" if i else "Answer:"}</p>' for i in range(item.blanks)),
                "</section>",
            ]
        lines.append("</article>")
    return "\n".join([*filter(None, lines), "</html>\n"])


def _latex(pages: dict[str, list[Item]], solutions: bool) -> str:
    lines = [_PREAMBLE, r"\begin{document}"]
    for heading, items in pages.items():
        lines += ["", rf"\clearpage\section*{{{latex(heading)}}}", r"Name: \hrulefill\par" * (not solutions)]
        for item in items:
            lines += [
                r"\bigskip\begin{minipage}{\linewidth}",
                rf"\textbf{{{latex(item.heading)}}}\quad {latex(item.task)}\par",
                rf"\smallskip{{\small {latex(' '.join(item.notes))}\par}}",
                rf"\begin{{center}}\resizebox{{{_centimetres(item.figure):.2f}cm}}{{!}}{{%",
                tikz.picture(item.figure) + r"}\end{center}",
                *(rf"\hspace*{{1cm}}{latex(line)}\par" for line in item.text),
                *(
                    rf"\bigskip\leavevmode {'' if i else 'Answer: '}\hrulefill\par"
                    for i in range(item.blanks)
                ),
                r"\end{minipage}\par",
            ]
    return "\n".join([*filter(None, lines), "\\end{document}\n"])
