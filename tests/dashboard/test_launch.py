import socket
import tomllib
from pathlib import Path

import pytest
from streamlit import config, net_util
from streamlit.web import cli
from streamlit.web.server import server_util

import dashboard
from dashboard.launch import launch
from engine.model import InputError


def test_a_port_in_use_is_refused_with_a_remedy():
    with socket.create_server(("127.0.0.1", 0)) as other, pytest.raises(InputError, match="--port"):
        launch(other.getsockname()[1], open_browser=False)


def test_streamlit_knows_every_option_in_the_configuration():
    def keys(table, prefix=""):
        for name, value in table.items():
            yield from keys(value, f"{prefix}{name}.") if isinstance(value, dict) else [prefix + name]

    text = (Path(dashboard.__file__).parent / ".streamlit" / "config.toml").read_text(encoding="utf-8")
    assert set(keys(tomllib.loads(text))) <= set(config.get_config_options())


def test_a_foreign_origin_is_refused_without_asking_for_our_own_address(monkeypatch):
    asked = []
    for lookup in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, lookup, lambda lookup=lookup: asked.append(lookup))

    def is_allowed():
        return server_util.is_url_from_allowed_origins("http://elsewhere.invalid")

    assert not is_allowed() and len(asked) == 2  # left to itself, Streamlit asks
    monkeypatch.setattr(cli, "main", lambda *_, **__: None)
    monkeypatch.setattr("dashboard.launch._announce", lambda *_: None)
    launch(open_browser=False)
    assert not is_allowed() and len(asked) == 2
