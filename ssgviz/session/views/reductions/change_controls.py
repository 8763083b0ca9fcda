"""The controls that change a reduction without code: its formulas, its arcs and its conditions."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ssgviz.model.text import capitalised
from ssgviz.reductions.experiment import Edit, reduction_named
from ssgviz.reductions.reduction import Reduction
from ssgviz.reductions.target import Knob
from ssgviz.session.controls import (
    Choice,
    Control,
    Controls,
    Field,
    Several,
    Text,
)
from ssgviz.session.views.reductions.choices import OWN_CHANGES, Choices
from ssgviz.session.workspace import Message


def _knobs(choices: Choices, name: str, kind: str) -> dict[str, tuple[Knob, str]]:
    """Return a reduction's knobs of one kind, each with its present value."""
    knobs, edits = choices.knobs(name), {edit.knob: edit for edit in choices.edits(chain=[name])}
    return {
        title: (knob, edit.value if (edit := edits.get(title)) and edit.applies_to(knob) else knob.default)
        for title, knob in knobs.items()
        if knob.kind == kind
    }


def _set_knob(choices: Choices, name: str, title: str, knob: Knob, value: str) -> None:
    choices.edit([Edit(name, title, value, knob.default)])


def formula_fields(choices: Choices, name: str) -> Iterator[Control]:
    formulas = _knobs(choices, name, "formula")
    for title, (knob, value) in formulas.items():
        yield Field(
            f"formula-{title.replace(' ', '-')}",
            capitalised(title),
            value,
            partial(_set_knob, choices, name, title, knob),
            hint="changed" * (value != knob.default),
            help=_formula_help(reduction_named(name, choices.file)),
        )
    if not formulas:
        yield Text(
            'A number can be changed here if the file gives it as a formula, such as "n + 1".', small=True
        )
    elif not choices.edits():
        yield Text("Change one, and see whether the reduction survives.", small=True)


def _formula_help(reduction: Reduction) -> str:
    problem, shape = reduction.start, reduction.start.shape
    known = [f"n, its {shape.nouns}", *[f"m, its {shape.link}s"] * bool(shape.link)]
    known += [f"{name}, its {meaning}" for name, meaning in shape.more_quantities.items()]
    known += ["W, its total weight", f"w, the weight of this {shape.noun}"] * problem.weighted
    known += [f"{symbol}, its {name}" for name, symbol in problem.symbols.items()]
    return f"Whole numbers with + - * / // % ^ and brackets, and these of the source: {'; '.join(known)}."


def condition_choice(choices: Choices) -> Control | None:
    conditions = {
        f"{name} {title}": (name, title, knob, value)
        for name in choices.chain
        for title, (knob, value) in _knobs(choices, name, "condition").items()
    }

    def drop(keys: list[str]) -> None:
        for key, (name, title, knob, _) in conditions.items():
            _set_knob(choices, name, title, knob, "dropped" * (key in keys))

    dropped = [key for key, (_, _, knob, value) in conditions.items() if value != knob.default]
    titles = {key: title for key, (_, title, _, _) in conditions.items()}
    return Several("dropped", "Conditions to drop", dropped, drop, titles) if conditions else None


def link_choices(choices: Choices, name: str) -> Controls:
    if not (links := _knobs(choices, name, "links")):
        return [Text("There are no arcs or edges to change.", small=True)]
    chosen = choices.get("links", "")
    title = chosen if chosen in links else next(iter(links))
    knob, value = links[title]
    others = [
        f"{other}: {now}" for other, (each, now) in links.items() if now != each.default and other != title
    ]
    which = f"Which {reduction_named(name, choices.file).end.shape.link}s"
    roles, ways = {role: role for role in links}, {way: way for way in knob.choices}
    return [
        Choice("links", which, title, lambda role: choices.set(links=role), roles),
        Choice("link-choice", "They are", value, partial(_set_knob, choices, name, title, knob), ways),
        Text(f"Also {'; '.join(others)}.", small=True) if others else None,
    ]


def drop_lapsed(choices: Choices) -> None:
    """Drop each change to a formula that the file has since changed, or it would return with the old text."""
    for edit in choices.edits():
        knob = choices.knobs(edit.reduction).get(edit.knob)
        if knob and not edit.applies_to(knob):
            choices.edit([edit._replace(value="")])
            again = [edit._replace(default=knob.default)]
            choices.workspace.message = Message(
                f"The reduction's own {edit.knob} has changed, so your change to {edit.value} is dropped.",
                partial(choices.edit, again, choices.changes),
            )


def undo_all(choices: Choices) -> None:
    edits, record = choices.edits(), choices.changes
    choices.edit(edit._replace(value="") for edit in edits)
    choices.workspace.message = Message("Undid all changes.", partial(choices.edit, edits, record))


def version_choice(choices: Choices) -> Control | None:
    """A link, or a second tab, may have brought other changes to this chain. Both versions are kept."""
    others = [
        record
        for record in choices.workspace.records.ids("changes")
        if record != OWN_CHANGES and (record == choices.changes or choices.edits(record))
    ]
    others += [choices.changes] * (choices.changes not in (OWN_CHANGES, *others))
    titles = {
        record: f"From a link or another tab{f' ({i})' * (len(others) > 1)}"
        for i, record in enumerate(others, 1)
    }
    if not others:
        return None
    versions = {OWN_CHANGES: "Yours"} | titles
    return Choice("changes", "Changes", choices.changes, lambda record: choices.set(changes=record), versions)
