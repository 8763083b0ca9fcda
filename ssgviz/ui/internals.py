"""All that our Python needs of Streamlit and that Streamlit does not document.

tests/browser/test_streamlit.py fails if one of these moves. See also browser/streamlit/internals.js.
"""

from __future__ import annotations

import socket
from collections.abc import Callable
from typing import Any

_ADDRESS_LOOKUPS = ("get_external_ip", "get_internal_ip")


def stay_offline() -> None:
    """Streamlit asks an outside service for this machine's address when a page of another origin connects.

    No setting turns that off. If the functions that do it have moved, the app refuses to run.
    """
    from streamlit import net_util

    for lookup in _ADDRESS_LOOKUPS:
        if not callable(getattr(net_util, lookup, None)):
            raise RuntimeError(f"this Streamlit has no net_util.{lookup}, so ssgviz cannot keep it offline")
        setattr(net_util, lookup, lambda: None)


def send_at_once() -> None:
    """Streamlit's socket holds small messages back (Nagle's algorithm), which adds 40 ms to most clicks."""
    from streamlit.web.server.starlette import starlette_server

    bind = starlette_server._bind_socket

    def bind_without_delay(address: str, port: int, backlog: int) -> socket.socket:
        listening = bind(address, port, backlog)
        listening.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # each connection inherits it
        return listening

    starlette_server._bind_socket = bind_without_delay


def run_server(script: str, options: dict[str, Any], when_configured: Callable[[], None]) -> None:
    from streamlit.web import bootstrap

    send_at_once()
    bootstrap.load_config_options(options)
    when_configured()
    bootstrap.run(script, False, [], options)


def connection_of_this_tab() -> Callable[[], bool]:
    """Return a function, for any thread, that says whether the tab of the running script is still there."""
    from streamlit import runtime
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    context = get_script_run_ctx()
    assert context
    session, server = context.session_id, runtime.get_instance()
    return lambda: server.is_active_session(session)
