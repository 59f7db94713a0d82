"""Trying a workbook in a process of its own.

calamine copies a text into every cell that refers to it, and aborts the process when memory runs out. So
a small file can end the program that reads it. This file is also the script that takes that risk.
"""

import io
import os
import subprocess
import sys
from contextlib import suppress

_MEMORY_BYTES = 1_200_000_000
_SECONDS = 120
_TOO_LARGE = 3


def fits_in_memory(data: bytes, most_characters: int) -> bool:
    """True also for a damaged workbook, which the real reading then reports."""
    try:
        trial = subprocess.run(
            [sys.executable, "-P", __file__, str(most_characters)],
            input=data,
            capture_output=True,
            timeout=_SECONDS,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        )
    except subprocess.TimeoutExpired:
        return False
    except OSError:  # where no process may be started
        return True
    return trial.returncode in (0, 1, 2)  # 1 and 2 are Python's own failures, and a crash is anything else


def _holds_too_much(data: bytes, characters_left: int) -> bool:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for name in book.sheet_names:
        try:
            for row in book.get_sheet_by_name(name).iter_rows():
                characters_left -= sum(len(cell) for cell in row if isinstance(cell, str))
                if characters_left < 0:
                    return True
        except MemoryError:
            return True
        except BaseException:  # a panic in calamine is no Exception
            continue
    return False


if __name__ == "__main__":
    if sys.platform != "win32":
        import resource

        for limit, most in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, _MEMORY_BYTES)):
            with suppress(ValueError, OSError):  # it is lower already
                resource.setrlimit(limit, (most, most))
    sys.exit(_TOO_LARGE if _holds_too_much(sys.stdin.buffer.read(), int(sys.argv[1])) else 0)
