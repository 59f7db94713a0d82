import socket
import tomllib
from pathlib import Path

import pytest
from streamlit import config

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
