"""A field keeps what was typed. Text that is refused stays in it with the reason, through a reload too."""

from __future__ import annotations

from dataclasses import replace

from ssgviz.model.errors import InputError
from ssgviz.session.controls import Controls, Field, Group
from ssgviz.session.wording import sentence
from ssgviz.session.workspace import Workspace

_REFUSED = "refused"  # among the tab's settings: for each field, the text, the reason, and the value in use


def kept(workspace: Workspace, controls: Controls) -> Controls:
    """Return the controls, with each field made to keep its refused text."""
    return [
        _keeping(workspace, control)
        if isinstance(control, Field)
        else replace(control, children=kept(workspace, control.children))
        if isinstance(control, Group)
        else control
        for control in controls
    ]


def _keeping(workspace: Workspace, field: Field) -> Field:
    name, refused = (
        f"{field.key} {field.subject or workspace.graph}",
        workspace.settings.setdefault(_REFUSED, {}),
    )

    def change(text: str) -> None:
        refused.pop(name, None)
        try:
            field.change(text)
        except InputError as error:
            refused[name] = [text, sentence(error), field.value]

    match refused.get(name):
        case [text, reason, in_use] if in_use == field.value:
            return replace(field, value=text, error=reason, change=change)
    refused.pop(name, None)  # the value has changed some other way, such as by Undo
    return replace(field, change=change)
