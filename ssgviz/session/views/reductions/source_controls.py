"""The controls that choose, type, upload and remove the source of a reduction."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from ssgviz.model.errors import InputError
from ssgviz.model.text import capitalised, shortened
from ssgviz.reductions.experiment import Source
from ssgviz.reductions.question import Question
from ssgviz.session.controls import (
    Button,
    Choice,
    Control,
    Field,
    File,
    Group,
    Number,
    Text,
    Upload,
)
from ssgviz.session.views.reductions.choices import OPEN_GRAPH, Choices
from ssgviz.session.workspace import Message

_LONGEST_TYPED = 4_000  # characters; a longer source is not put in a field
_LARGEST_SIZE = 10**6
_NUMBER_LABELS = {"budget": "Budget", "size": "Size", "threshold": "Threshold"}


def controls(choices: Choices) -> Iterator[Control | None]:
    problem, source = choices.problem, choices.source
    titles = {name: shortened(title, 40) for name, title in choices.source_names().items()}
    yield Choice("reduction-source", "Source", source, choices.select, titles, labelled=False)
    if source == OPEN_GRAPH:
        links = (
            f"Its arcs are the {problem.shape.link}s." if problem.shape.link else "Only its weights count."
        )
        yield Text(f"The graph of the other views: change it under Watch. {links}", small=True)
    with suppress(InputError):  # the view says what is wrong with it, and another can be chosen
        yield from _source_fields(choices, choices.question())
    yield Upload("source-upload", "Upload a source", partial(_upload, choices))
    for notice in choices.workspace.memory.get("source notices", {}).get(source, ()):
        yield Text(notice, small=True)
    if source in choices.sources:
        yield Button(
            f"remove-{source}",
            "Remove this source",
            partial(_remove, choices, source),
            "tertiary",
            removes=True,
        )
    removed = [
        Button(
            f"back-{record}",
            f"Bring back {shortened(title)}",
            partial(_bring_back, choices, record),
            "tertiary",
        )
        for record, title in choices.sources.names(problem.shape.name, removed=True).items()
    ]
    yield Group("fold", removed, "Removed sources", "removed-sources") if removed else None


def _source_fields(choices: Choices, question: Question) -> Iterator[Control]:
    problem, shape = question.definition, question.shape
    if shape.notation:
        text = (
            shape.typed(question)
            if len(question.vertices) + shape.link_count(question) < _LONGEST_TYPED
            else ""
        )
        yield Field(
            "typed-source",
            capitalised(shape.name),
            text if len(text) <= _LONGEST_TYPED else "",
            partial(_type, choices, question),
            shape.notation,
            lines=4 if shape.rigid else 1,
            help=f"Type them like {shape.notation}",
        )
    for name, symbol in problem.symbols.items():
        label, value = f"{_NUMBER_LABELS[name]} {symbol}", getattr(question, name)
        change = partial(choices.set_number, name)
        if name == "size":
            yield Number("size", label, min(value, _LARGEST_SIZE), change, problem.least[name], _LARGEST_SIZE)
        else:
            yield Field(f"source-{name}", label, str(value), change)


def _type(choices: Choices, before: Question, text: str) -> None:
    """Typing changes a source that was typed. Any other stays as it is, and a new one is made."""
    problem, sources = choices.problem, choices.sources
    fields = problem.shape.parse(text) if text.strip() else None
    if fields is None:
        raise InputError(f"type the {problem.shape.name} like {problem.shape.notation}")
    source = Source.of(f"Your {problem.shape.name}", problem, fields)
    if sources.is_typed(choices.source):
        sources.change(choices.source, source)
    else:
        numbers = {name: str(getattr(before, name)) for name in problem.symbols}
        choices.select(sources.add(source, numbers, typed=True))


def _upload(choices: Choices, files: list[File]) -> None:
    (data, name), problem = files[0], choices.problem
    notices: list[str] = []
    record = choices.sources.add(Source.of(name, problem, problem.read(data, name, notices)))
    choices.workspace.memory["source notices"] = {record: notices}
    choices.select(record)


def _remove(choices: Choices, record: str) -> None:
    if record in choices.sources:
        choices.workspace.records.remove(record)
        name = choices.sources.source(record).name
        choices.workspace.message = Message(f"Removed {name}.", partial(_bring_back, choices, record))


def _bring_back(choices: Choices, record: str) -> None:
    choices.workspace.records.bring_back(record)
    choices.select(record)
