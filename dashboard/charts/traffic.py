"""The fleet's traffic on a map: loaded on one side of each road, and empty on the other."""

from collections import Counter
from collections.abc import Mapping, Sequence
from operator import methodcaller

import pydeck as pdk

from dashboard.charts.basemap import Row, literal
from engine.charts.activities import colour_of
from engine.charts.palette import Palette, rgba
from engine.charts.traffic import Stretch, width_of
from engine.model.errors import some

WIDEST_PIXELS = 9
PALEST = 0.45  # quiet roads recede, so that the busy ones stand out
FULL_COLOUR_SHARE = 0.2  # of the most trips
_SIDES = {"loaded": 0.5, "empty": -0.5}


def traffic_layers(
    stretches: Sequence[Stretch],
    kinds: Sequence[str],
    most: int,
    truck_numbers: Mapping[str, int],
    palette: Palette,
    opacity: float,
) -> list[pdk.Layer]:
    """`most` trips get the widest line. A stretch belongs to the truck that drives it most."""
    return [
        pdk.Layer(
            "PathLayer",
            [
                _row(stretch, kind, most, truck_numbers)
                | {"colour": _colour(kind, trips / most, palette, opacity)}
                for stretch in sorted(stretches, key=methodcaller("trips", kind))
                if (trips := stretch.trips(kind))
            ],
            id=f"traffic {kind}",
            get_path="path",
            get_color="colour",
            get_width="width",
            width_units="'pixels'",
            extensions=[{"@@type": "PathStyleExtension", "offset": True}],
            get_offset=_SIDES[kind] if len(kinds) > 1 else 0,
            joint_rounded=True,
            cap_rounded=True,
            pickable=True,
            auto_highlight=True,
            highlight_color=rgba(palette.text),
        )
        for kind in kinds
    ]


def _colour(kind: str, share: float, palette: Palette, opacity: float) -> list[int]:
    """Mixed with the land's colour: translucent lines would show a dot wherever two of them meet."""
    strength = opacity * min(1, PALEST + (1 - PALEST) * share / FULL_COLOUR_SHARE)
    mixed = zip(rgba(colour_of(kind, palette))[:3], rgba(palette.land)[:3], strict=True)
    return [round(strength * own + (1 - strength) * land) for own, land in mixed]


def _row(stretch: Stretch, kind: str, most: int, truck_numbers: Mapping[str, int]) -> Row:
    trucks = [truck_id for truck_id, _ in Counter(stretch.trucks(kind)).most_common()]
    trips = f"Trips here: {len(stretch.loaded)} loaded, {len(stretch.empty)} empty"
    return {
        "path": stretch.line,
        "width": width_of(stretch.trips(kind), most, WIDEST_PIXELS),
        "truck": truck_numbers[trucks[0]],
        "tooltip": literal(f"{trips}\n{kind.capitalize()}: {some(trucks, 4)}"),
    }
