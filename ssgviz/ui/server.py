"""Starting Streamlit with settings that keep it on this machine."""

from __future__ import annotations

import importlib
import ipaddress
import os
import socket
import sys
import threading
import time
import tomllib
import webbrowser
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ssgviz.model.errors import InputError, quoted
from ssgviz.ui import internals, settings

_SERVED = Path(__file__).parent / "served"
_PORTS = range(8501, 8601)


def serve(host: str, port: int | None, open_browser: bool) -> None:
    """Serve the app until Ctrl-C."""
    if port is not None and not 0 < port < 65536:
        raise InputError(f"the port is {port}, but it must be from 1 to 65535")
    address, port = _free_address(host, port)
    flags = dict(_flattened(tomllib.loads((_SERVED / "config.toml").read_text(encoding="utf-8"))))
    flags |= {"server.address": host, "server.port": port, "server.headless": True}
    flags |= {"logger.hideWelcomeMessage": True, "logger.level": "warning"}
    if address.is_unspecified:
        flags["server.allowedHosts"] = ["*"]  # a class reaches it by names that are not known here
    else:
        flags["server.allowedHosts"] = [*flags["server.allowedHosts"], host, str(address)]
    internals.stay_offline()
    local = "localhost" if address.is_unspecified else host
    welcome = threading.Thread(
        target=_welcome, args=(local, port, open_browser, address.is_loopback), daemon=True
    )
    internals.run_server(str(_SERVED / "script.py"), flags, welcome.start)


def is_private(host: str) -> bool:
    """Whether only this machine can reach a server that listens there."""
    return _free_address(host, 0)[0].is_loopback


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _free_address(host: str, port: int | None) -> tuple[ipaddress.IPv4Address | ipaddress.IPv6Address, int]:
    why = ""
    for candidate in _PORTS if port is None else [port]:
        with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
            if os.name != "nt":  # on Windows it would let a port in use be taken
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            try:
                probe.bind((host, candidate))
                return ipaddress.ip_address(probe.getsockname()[0]), candidate
            except (OSError, TypeError) as error:
                why = getattr(error, "strerror", None) or str(error)
                if isinstance(error, socket.gaierror):
                    break
    raise InputError(
        f"cannot listen on {quoted(host)}, port {port or _PORTS[0]}: {why}; pass another --port or --host"
    )


def _welcome(host: str, port: int, open_browser: bool, private: bool) -> None:
    """Once the server listens: say so, open it, and load the first screen's libraries meanwhile."""
    while True:
        try:
            socket.create_connection((host, port), timeout=1).close()
            break
        except OSError:
            time.sleep(0.02)
    url = f"http://{f'[{host}]' if ':' in host else host}:{port}"
    print(f"ssgviz is at {url} (Ctrl-C ends it)", flush=True)
    if not private:
        print("Anyone who can reach this machine can use it: there is no password.", file=sys.stderr)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    _warm_up()


def _warm_up() -> None:
    """pyvis and plotly are slow the first time. A run of the script waits for this."""
    with settings.warming:
        for module in ("ssgviz.ui.main", "numpy", "PIL.Image"):
            importlib.import_module(module)
        from ssgviz.session import views
        from ssgviz.session.jobs import Jobs
        from ssgviz.session.workspace import Launch, Workspace

        views.show(Workspace(Jobs(), Launch()))
