"""One run of the Streamlit script: pass on what the person did, and draw the session's screen."""

from __future__ import annotations

import threading
from pathlib import Path

import streamlit as st

from ssgviz.session.controls import Screen, Widget, row
from ssgviz.session.jobs import ahead_of_long_jobs
from ssgviz.session.session import Session
from ssgviz.ui import actions, components, draw, internals, settings, tab_jobs

_HERE = Path(__file__).parent


@ahead_of_long_jobs()
def main() -> None:
    internals.stay_offline()
    with settings.warming:
        pass
    icon = (_HERE / "icon.svg").read_text(encoding="utf-8")
    st.set_page_config("ssgviz", icon, "wide", initial_sidebar_state=290)
    st.html(_HERE / "page.css")
    st.logo((_HERE / "logo.svg").read_text(encoding="utf-8"), icon_image=icon)
    if "session" not in st.session_state:
        st.session_state.lock = threading.Lock()
        st.session_state.session = Session(tab_jobs.jobs_of, settings.launch, st.query_params.to_dict())
    session: Session = st.session_state.session
    hidden = st.container(key="link")
    with hidden:
        messages = components.receive_messages()
        _answer_edits(session)

    # Streamlit starts a new run without waiting for the one that it interrupts.
    waiting = actions.waiting()
    with st.session_state.lock:
        session.receive(messages, lambda: actions.perform(session, waiting, buttons=False))
        actions.perform(session, waiting)
        screen = session.screen() if session.ready else None
        outgoing = session.outgoing()
    with hidden:
        components.send_to_store(outgoing)
    if screen:
        if st.query_params:
            st.query_params.clear()  # or a reload would open the link again, over what was done since
        _draw(screen)


@st.fragment
def _answer_edits(session: Session) -> None:
    """A drag needs only the stage, and drawing the whole page would take most of the time. That follows."""
    outgoing, widgets = None, []
    if messages := components.receive_messages(quick=True):
        waiting = actions.waiting()
        with ahead_of_long_jobs(), st.session_state.lock:
            session.receive(messages, lambda: actions.perform(session, waiting, buttons=False))
            if session.ready:
                widgets = [control for control in session.screen().controls() if isinstance(control, Widget)]
            outgoing = session.outgoing()
    components.answer_edits(outgoing, widgets)


def _draw(screen: Screen) -> None:
    page = screen.page
    if screen.bare:
        with st.container(key="figure"):
            draw.controls([*screen.notices, *page.body, row(*page.status)])
            if page.outdated:
                draw.again_when(page.outdated)
        return
    with st.container(horizontal=True, vertical_alignment="center", key="top"):
        draw.controls([screen.tabs])
        with st.container(horizontal=True, vertical_alignment="center", key="status"):
            draw.controls(page.status)
    # Containers that are always there keep the view's place in the page, and so the player's state.
    with st.container(key="notices"):
        draw.controls(screen.notices)
    with st.container(key="view-body"):
        draw.controls(page.body)
    with st.sidebar:
        draw.controls(page.sidebar)
    with st.container(key="polling"):
        if page.outdated:
            draw.again_when(page.outdated)
    if screen.dialog:
        draw.dialog(screen.dialog)
