"""Self-contained HTML reports: text, tables and plotly figures in one file that fetches nothing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from importlib.resources import files
from numbers import Real
from statistics import median
from typing import Any, TypeAlias

import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from engine.charts.style import PLOT_CONFIG
from engine.words.markup import escape
from engine.words.times import when

_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"


@dataclass(frozen=True, slots=True)
class Tile:
    """A headline figure, with a remark such as its difference from history."""

    label: str
    value: str
    remark: str = ""


# A paragraph, a table, a figure, or a list of tiles or of figures that stand side by side.
Block: TypeAlias = str | pd.DataFrame | go.Figure | list[Tile] | list[go.Figure]


@dataclass(frozen=True, slots=True)
class Chapter:
    heading: str
    blocks: Sequence[Block]
    folded: bool = False  # closed until the reader opens it; for long tables


def render_report(title: str, notes: Sequence[str], sections: Iterable[Chapter]) -> str:
    """A whole page. `notes` stand under the title. All text is shown as typed, never read as HTML."""
    body = "\n".join(map(_section, sections))
    css = files(__package__).joinpath("report.css").read_text(encoding="utf-8")
    script = f"<script>{get_plotlyjs()}</script>" if 'class="plotly-graph-div"' in body else ""
    note_items = "".join(f"<li>{escape(note)}</li>" for note in notes)
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>{escape(title)}</title>
<style>{css}</style>
{script}
</head>
<body>
<header><p class="brand">bulkplan</p><h1>{escape(title)}</h1><ul class="notes">{note_items}</ul></header>
<main>
{body}
</main>
</body>
</html>
"""


def _section(section: Chapter) -> str:
    heading, content = f"<h2>{escape(section.heading)}</h2>", "\n".join(map(_block, section.blocks))
    if section.folded:
        return f"<section><details><summary>{heading}</summary>{content}</details></section>"
    return f"<section>{heading}{content}</section>"


def _block(block: Block | Tile) -> str:
    if isinstance(block, str):
        return f"<p>{escape(block)}</p>"
    if isinstance(block, pd.DataFrame):
        return table_html(block)
    if isinstance(block, Tile):
        label, value, remark = map(escape, (block.label, block.value, block.remark))
        return f'<div class="tile"><span>{label}</span><strong>{value}</strong><span>{remark}</span></div>'
    if isinstance(block, list):
        return f'<div class="row">{"".join(map(_block, block))}</div>'
    return f"<figure>{block.to_html(full_html=False, include_plotlyjs=False, config=PLOT_CONFIG)}</figure>"


def table_html(table: pd.DataFrame) -> str:
    if table.empty:
        return '<p class="none">None.</p>'
    columns = [cell_texts(column) for _, column in table.items()]
    styles = [' class="number"' if all(map(_reads_as_number, column)) else "" for column in columns]

    def row(tag: str, cells: Iterable[object]) -> str:
        pairs = zip(styles, cells, strict=True)
        return f"<tr>{''.join(f'<{tag}{style}>{escape(str(cell))}</{tag}>' for style, cell in pairs)}</tr>"

    rows = "\n".join(row("td", cells) for cells in zip(*columns, strict=True))
    head = row("th", table.columns)
    return f'<div class="table"><table><thead>{head}</thead><tbody>{rows}</tbody></table></div>'


def cell_texts(column: "pd.Series[Any]") -> list[str]:
    """Numbers get the same decimals all down a column: few where they are large, and none that all lack."""
    numbers = [float(each) for each in column if isinstance(each, Real) and each == each]
    usual = median(map(abs, numbers or [0]))
    decimals = 0 if usual >= 100 else 1 if usual >= 10 else 2
    while decimals and all(round(each, decimals) == round(each, decimals - 1) for each in numbers):
        decimals -= 1
    return [_cell(value, decimals) for value in column]


def _cell(value: object, decimals: int) -> str:
    if value is None or value is pd.NA or value != value:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime):
        return when(value)
    if isinstance(value, Real):
        return f"{float(value):,.{decimals}f}"
    return str(value).replace(" ± ", "\N{NO-BREAK SPACE}±\N{NO-BREAK SPACE}")


def _reads_as_number(cell: str) -> bool:
    return cell.lstrip("+-−")[:1].isdigit() or cell in ("", "–")
