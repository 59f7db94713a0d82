"""settings.toml."""

import tomllib
from pathlib import Path
from typing import Any


def read_settings(path: str | Path) -> dict[str, Any]:
    """The nested changes that a settings file makes."""
    changes = tomllib.loads(Path(path).read_text(encoding="utf-8-sig"))
    changes.pop("about", None)
    return changes
