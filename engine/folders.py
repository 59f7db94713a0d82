"""Where bundled data, the user's own work and caches live."""

import os
import uuid
from pathlib import Path

import platformdirs


def data_folder() -> Path:
    """Bundled data: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parent
    return package / "data" if (package / "data").is_dir() else package.parent / "data"


def home_folder() -> Path:
    """Saved weeks, runs, studies and presets."""
    return Path(os.environ.get("BULKPLAN_HOME") or platformdirs.user_data_dir("bulkplan", appauthor=False))


def cache_folder() -> Path:
    """What can be made again: compiled kernels and answers from servers."""
    return Path(os.environ.get("BULKPLAN_CACHE") or platformdirs.user_cache_dir("bulkplan", appauthor=False))


def writable_folder(folder: Path) -> Path:
    """Make the folder if need be, and raise OSError unless a file can be made in it."""
    folder.mkdir(parents=True, exist_ok=True)
    check_writable(folder)
    return folder


def check_writable(folder: Path) -> None:
    """Not by `tempfile`, which on Windows tries two billion names in a folder that is closed to it."""
    probe = folder / f".{uuid.uuid4().hex}.probe"
    try:
        probe.touch(exist_ok=False)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(folder)) from None
    probe.unlink()
