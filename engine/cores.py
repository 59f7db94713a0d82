"""How many cores this process may use."""

import os


def core_count() -> int:
    allowed = getattr(os, "sched_getaffinity", None)  # Linux only, where a container may allow fewer than all
    return len(allowed(0)) if allowed else os.cpu_count() or 1
