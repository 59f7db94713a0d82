"""Try an install as a new user would: a clean environment, read-only, used from an empty folder.

    python .ci/try_install.py WHEEL_OR_GIT_URL

Run it with the Python version that is to be tried.
"""

import os
import socket
import stat
import subprocess
import sys
import tempfile
import time
import urllib.request
import venv
from pathlib import Path

# The server answers before any page has run, so the pages are run here, from the installed copy.
OPEN_DASHBOARD = """
from importlib.resources import files
from streamlit.testing.v1 import AppTest
app = AppTest.from_file(str(files("dashboard") / "app.py"), default_timeout=120).run()
assert not app.exception and app.title, app.exception
"""


def contents(folder: Path) -> dict[Path, int]:
    return {
        path: path.stat().st_mtime_ns
        for path in folder.rglob("*")
        if path.is_file() and path.suffix != ".pyc"
    }


def set_writable(folder: Path, writable: bool) -> None:
    for path in folder.rglob("*"):
        if not path.is_symlink():
            mode = path.stat().st_mode
            path.chmod(mode | stat.S_IWUSR if writable else mode & ~0o222)


def wait_for_server(port: int, server: subprocess.Popen[bytes]) -> None:
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(120):
        try:
            opener.open(f"http://127.0.0.1:{port}/_stcore/health", timeout=5).close()
            return
        except OSError:
            if server.poll() is not None:
                break
            time.sleep(1)
    sys.exit("The dashboard did not start.")


def use(scripts: Path) -> None:
    bulkplan = scripts / "bulkplan"
    subprocess.run([bulkplan, "solve", "--out", "plan", "--seconds", "2"], check=True)
    subprocess.run([scripts / "python", "-c", OPEN_DASHBOARD], check=True)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with subprocess.Popen([bulkplan, "--no-browser", "--port", str(port)]) as server:
        try:
            wait_for_server(port, server)
        finally:
            server.terminate()


def main(source: str) -> None:
    source = str(Path(source).resolve()) if Path(source).exists() else source
    with tempfile.TemporaryDirectory() as scratch:
        environment, empty = Path(scratch, "environment"), Path(scratch, "empty")
        venv.create(environment, with_pip=True, symlinks=os.name != "nt")
        scripts = environment / ("Scripts" if os.name == "nt" else "bin")
        subprocess.run([scripts / "python", "-m", "pip", "install", "--quiet", source], check=True)
        os.environ.update(
            BULKPLAN_HOME=str(Path(scratch, "home")), BULKPLAN_CACHE=str(Path(scratch, "cache"))
        )
        empty.mkdir()
        os.chdir(empty)
        before = contents(environment)
        set_writable(environment, False)
        try:
            use(scripts)
        finally:
            set_writable(environment, True)
            os.chdir(Path(scratch).parent)
        # The permissions do not bind root, so look at what was written as well.
        if changed := contents(environment).items() ^ before.items():
            sys.exit(f"bulkplan wrote into its own install: {sorted(changed)[:3]}")
    print(f"The install works on Python {sys.version.split()[0]}.")


if __name__ == "__main__":
    main(sys.argv[1])
