"""Starts the dashboard's server. The theme and the quiet defaults are in .streamlit/config.toml."""

import os
import socket
import threading
import time
import webbrowser
from pathlib import Path

from dashboard.state.compiling import compile_ahead
from engine.model import InputError, Problem

LOOPBACK = "127.0.0.1"
USUAL_PORTS = range(8501, 8601)


def launch(port: int | None = None, open_browser: bool = True) -> None:
    """Serve the dashboard on this machine only, until interrupted. Without `port`, take a free one."""
    from streamlit.web import cli

    port = _free_port(port)
    _never_look_up_own_address()
    threading.Thread(target=_announce, args=(port, open_browser), daemon=True).start()
    arguments = ["run", str(Path(__file__).with_name("app.py")), *server_flags(port)]
    cli.main(arguments, prog_name="bulkplan", standalone_mode=False)


def server_flags(port: int) -> list[str]:
    """What no configuration file or environment variable may override."""
    flags = {
        "server.address": LOOPBACK,
        "server.port": port,
        "server.headless": "true",
        "browser.gatherUsageStats": "false",
        "logger.hideWelcomeMessage": "true",
    }
    return [f"--{name}={value}" for name, value in flags.items()]


def _never_look_up_own_address() -> None:
    """Streamlit asks an outside host for it whenever a foreign page tries a WebSocket, and has no option
    against that. A server on loopback has no other address anyway."""
    from streamlit import net_util

    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)


def _free_port(wanted: int | None) -> int:
    for port in USUAL_PORTS if wanted is None else [wanted]:
        with socket.socket() as probe:
            if os.name == "posix":  # as the server does; on Windows this would share a port that is in use
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            try:
                probe.bind((LOOPBACK, port))
            except (OSError, OverflowError):
                continue
        return port
    raise InputError(Problem(f"Port {port} is not available.", "Choose another with --port."))


def _announce(port: int, open_browser: bool) -> None:
    """Once the server answers, say where it is, and compile the search while the planner looks around."""
    while not _answers(port):
        time.sleep(0.1)
    address = f"http://{LOOPBACK}:{port}"
    print(f"bulkplan is at {address}. Press Ctrl+C to stop it.", flush=True)
    if open_browser:
        webbrowser.open(address)
    compile_ahead()


def _answers(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((LOOPBACK, port)) == 0
