"""From Streamlit's callbacks to the session's actions. A callback notes one; the run performs it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import streamlit as st

from ssgviz.session.controls import Button, Choice, Input
from ssgviz.session.session import Session

# A button, or an action with its arguments.
Action = Button | tuple[Callable[..., object], tuple[object, ...]]


def waiting() -> list[Action]:
    queue: list[Action] = st.session_state.setdefault("actions", [])
    return queue


def note(action: Action) -> None:
    waiting().append(action)


def perform(session: Session, actions: list[Action], buttons: bool = True) -> None:
    """Typed values come first: leaving a field by a click on a button sends both at once."""
    actions.sort(key=lambda action: isinstance(action, Button))
    while actions and (buttons or not isinstance(actions[0], Button)):
        action = actions.pop(0)
        if isinstance(action, Button):
            session.press(action)
        else:
            session.do(action[0], *action[1])


def _relabelled(control: Input) -> bool:
    """Streamlit knows the chosen option by its label, and shows none as chosen once that has changed."""
    if not isinstance(control, Choice):
        return False
    labels: dict[str, dict[str, str]] = st.session_state.setdefault("option-labels", {})
    now = {option: label + control.hints.get(option, "") for option, label in control.options.items()}
    before, labels[control.key] = labels.get(control.key, {}), now
    return control.value in before and before[control.value] != now.get(control.value)


def key_and_callback(control: Input, options: list[str] | None = None) -> dict[str, Any]:
    """Return the key and the callback that make a widget show the control's value and report changes."""
    # A value that changed elsewhere gets a new widget. Were the old one set to it, a message already on its
    # way from the browser would set it back. Spaces make the key new and leave its CSS class as it is.
    keys: dict[str, str] = st.session_state.setdefault("widget-keys", {})
    name, last = control.key, control.value
    if (st.session_state.get(keys.setdefault(name, name), last) != last) | _relabelled(control):
        keys[name] = name + " " * ((len(keys[name]) - len(name) + 1) % 8)
    key = keys[name]

    def on_change() -> None:
        nonlocal last
        entered = st.session_state[key]
        # While a timer runs a fragment, Streamlit may report a widget that has just been replaced as changed,
        # or name an option that has gone.
        if entered != last and (options is None or entered in options):
            last = entered
            note((control.change, (entered,)))

    return {"key": key, "on_change": on_change}
