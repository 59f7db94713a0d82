"""Markdown tables of medians and ranges."""

import os
import platform
from statistics import median


def table_line(cells):
    return "| " + " | ".join(map(str, cells)) + " |"


def markdown(header, rows):
    return "\n".join(map(table_line, [header, ["---"] * len(header), *rows]))


def middle(values, digits=0):
    """The median of the values that are known."""
    known = [value for value in values if value is not None]
    if not known:
        return ""
    value = median(known)
    halfway_between_counts = digits == 0 and abs(value) < 1000 and value % 1 == 0.5
    return f"{value:,.{1 if halfway_between_counts else digits}f}"


def spread(values, digits=0):
    """The median, and the range where there is one."""
    known = [value for value in values if value is not None]
    if len({round(value, digits) for value in known}) < 2:
        return middle(known, digits)
    return f"{middle(known, digits)} ({min(known):,.{digits}f} to {max(known):,.{digits}f})"


def machine():
    system = f"{platform.system()} on {platform.machine()}"
    return f"{system}, {os.cpu_count()} cores, Python {platform.python_version()}"
