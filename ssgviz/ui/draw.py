"""Each of the session's controls (session/controls.py) as Streamlit elements."""

from __future__ import annotations

import mimetypes
from collections.abc import Callable
from typing import Any

import streamlit as st

from ssgviz.session import controls as c
from ssgviz.session.wording import reported
from ssgviz.ui import actions, components
from ssgviz.ui.markdown import literal, paragraphs, spans

_POLL_SECONDS = 0.25


def controls(shown: c.Controls) -> None:
    for control in shown:
        try:
            _control(control)
        except Exception as error:  # it would end the script, and leave the rest of the page blank
            st.error(literal(reported(error)))


def _control(control: c.Control | None) -> None:
    match control:
        case c.Text():
            write: Callable[..., object] = st.caption if control.small else st.markdown
            write(spans(control.spans), help=paragraphs(control.help), width="stretch")
        case c.Alert():
            {"error": st.error, "warning": st.warning, "info": st.info}[control.kind](literal(control.text))
        case c.Copyable():
            components.widget(control.widget)
        case c.Button():
            _button(control)
        case c.Download():
            kind = mimetypes.guess_type(control.file_name)[0] or "application/octet-stream"
            label = literal(control.label)
            st.download_button(label, control.make, control.file_name, kind, control.key, on_click="ignore")
        case c.Input():
            _input(control)
            if isinstance(control, c.Field) and control.error:
                st.caption(spans([c.coloured(control.error, "red")]))
        case c.Upload():
            _upload(control)
        case c.Progress():
            _progress(control)
        case c.Widget():
            components.widget(control)
        case c.Group():
            _group(control)


def dialog(shown: c.Dialog) -> None:
    @st.dialog(
        literal(shown.title),
        width="medium" if shown.wide else "small",
        on_dismiss=lambda: actions.note((shown.close, ())),
    )
    def body() -> None:
        if actions.waiting():  # a dialog's own widgets run only the dialog again
            st.rerun()
        controls(shown.body)

    body()


def again_when(outdated: Callable[[], bool]) -> None:
    @st.fragment(run_every=_POLL_SECONDS)
    def poll() -> None:
        if outdated():
            st.rerun()

    poll()


def _button(button: c.Button) -> None:
    st.button(
        literal(button.label),
        button.key,
        paragraphs(button.help),
        actions.note,
        (button,),
        type=button.style,
        disabled=button.disabled,
        width="stretch" if button.wide else "content",
    )


def _input(control: c.Input) -> None:
    options = list(control.options) if isinstance(control, c.Choice) else None
    label = literal(control.label) + (f" :small[:gray[{literal(control.hint)}]]" if control.hint else "")
    common: dict[str, Any] = {
        "help": paragraphs(control.help),
        "label_visibility": "visible" if control.labelled else "collapsed",
        **({"width": control.width} if control.width else {}),
        **actions.key_and_callback(control, options),
    }
    match control:
        case c.Choice():
            _choice(control, label, common)
        case c.Several():
            names = control.options
            st.multiselect(
                label,
                list(names),
                control.value,
                names.__getitem__,
                placeholder=control.placeholder,
                **common,
            )
        case c.Field() if control.lines > 1:
            st.text_area(label, control.value, 28 * control.lines, placeholder=control.placeholder, **common)
        case c.Field():
            st.text_input(label, control.value, placeholder=control.placeholder, **common)
        case c.Number():
            st.number_input(label, control.least, control.most, control.value, 1, **common)
        case c.Switch():
            st.toggle(label, control.value, **common)


def _choice(choice: c.Choice, label: str, common: dict[str, Any]) -> None:
    def marked_up(option: str) -> str:
        hint = choice.hints.get(option)
        return literal(choice.options[option]) + (f" :small[:gray[{literal(hint)}]]" if hint else "")

    options = list(choice.options)
    index = options.index(choice.value) if choice.value in options else None
    if choice.style == "tabs":
        st.segmented_control(
            label, options, default=choice.value, required=True, format_func=marked_up, **common
        )
    elif choice.style == "radio":
        st.radio(label, options, index, marked_up, **common)
    else:
        st.selectbox(label, options, index, choice.options.__getitem__, placeholder=choice.label, **common)


def _upload(upload: c.Upload) -> None:
    # A new key empties the field, so that the next file replaces this one.
    counts: dict[str, int] = st.session_state.setdefault("uploads", {})
    key = f"{upload.key}-{counts.get(upload.key, 0)}"

    def receive() -> None:
        given = st.session_state[key]
        if files := [(file.getvalue(), file.name) for file in (given if upload.several else [given]) if file]:
            counts[upload.key] = counts.get(upload.key, 0) + 1
            actions.note((upload.receive, (files,)))

    visibility: Any = "visible" if upload.labelled else "collapsed"
    st.file_uploader(
        literal(upload.label),
        accept_multiple_files=upload.several,
        key=key,
        on_change=receive,
        label_visibility=visibility,
    )


def _progress(progress: c.Progress) -> None:
    @st.fragment(run_every=2 * _POLL_SECONDS)
    def follow() -> None:
        share, words = progress.read()
        with st.container(horizontal=True, vertical_alignment="center"):
            if share is None:
                st.markdown(literal(words))
            else:
                st.progress(min(1.0, share), literal(words))
            st.button("Stop", progress.key, "Keeps what was found so far", progress.stop)

    follow()


def _group(group: c.Group) -> None:
    key, children = group.key or None, [child for child in group.children if child is not None]
    if group.style in ("row", "right", "box"):
        side: Any = "right" if group.style == "right" else "left"
        with st.container(
            border=group.style == "box",
            key=key,
            horizontal=True,
            horizontal_alignment=side,
            vertical_alignment="center",
            gap="xsmall",
        ):
            controls(children)
    elif group.style in ("columns", "tabs"):
        labels = [literal(getattr(child, "label", "")) for child in children]
        parts = (
            st.tabs(labels, key=key)
            if group.style == "tabs"
            else st.columns(list(group.shares) or len(children), border=True)
        )
        for part, child in zip(parts, children, strict=True):
            with part:
                controls([child])
    else:
        label = literal(group.label)
        holder = (
            st.popover(label)
            if group.style == "menu"
            else st.expander(label)
            if group.style == "fold"
            else st.container(key=key)
        )
        with holder:
            controls(children)
