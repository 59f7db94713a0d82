"""How cost, trucks and empty km fall during a search.

These are Vega-Lite charts, which take new data in place. A plotly chart is rebuilt, and would flicker.
"""

from collections.abc import Sequence
from typing import Any, Literal

import pandas as pd

from engine.charts.palette import Palette
from engine.model import Progress

Measure = Literal["cost", "trucks", "empty_km"]
MOST_POINTS = 200


def progress_points(trace: Sequence[Progress], measure: Measure) -> pd.DataFrame:
    points = [*trace[:: len(trace) // MOST_POINTS + 1], *trace[-1:]]
    return pd.DataFrame({"seconds": point.seconds, "value": getattr(point, measure)} for point in points)


def progress_spec(measure: Measure, label: str, palette: Palette) -> dict[str, Any]:
    colour = {"cost": palette.neutral, "trucks": palette.truck, "empty_km": palette.empty}[measure]
    seconds, value = ({"field": field, "type": "quantitative"} for field in ("seconds", "value"))
    time_axis = {"title": None, "tickCount": 5, "labelExpr": "datum.label + ' s'", "grid": False}
    value_axis = {"title": None, "tickCount": 4, "tickMinStep": 1, "format": ",.0f"}
    return {
        "mark": {"type": "line", "interpolate": "step-after", "color": colour, "strokeWidth": 2.5},
        "encoding": {
            "x": seconds | {"axis": time_axis, "scale": {"nice": False}},
            "y": value | {"axis": value_axis, "scale": {"zero": False}},
            "tooltip": [value | {"title": label, "format": ",.0f"}, seconds | {"format": ".1f"}],
        },
    }
