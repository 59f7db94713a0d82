"""One colour for each meaning, in a light and a dark version that colour-blind readers can tell apart."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Palette:
    """Colours as `#rrggbb`. For a quantity with no colour of its own, such as cost, use `neutral`."""

    dark: bool

    loaded: str  # driving with a load; lanes; all km
    empty: str  # driving without one; empty km
    load: str  # loading; pickups
    unload: str  # unloading; deliveries
    clean: str
    transfer: str  # drop, hook and carry-over
    sync: str  # waiting for a trailer
    wait: str
    pause: str  # a driver's break
    rest: str
    early: str
    late: str  # late, and any limit that is exceeded
    unserved: str
    truck: str  # trucks and their depots

    neutral: str
    baseline: str  # whatever is compared against, such as history
    text: str
    muted: str
    grid: str
    surface: str

    land: str
    water: str
    border: str


LIGHT = Palette(
    dark=False,
    loaded="#1f6fb8",
    empty="#eda012",
    load="#3dbb8f",
    unload="#0a5c45",
    clean="#7fd4f5",
    transfer="#a8438f",
    sync="#e592c4",
    wait="#b4bac2",
    pause="#6b5323",
    rest="#d8dde4",
    early="#8f7ff0",
    late="#cb3a1a",
    unserved="#7a1f2b",
    truck="#2b3648",
    neutral="#55657d",
    baseline="#a3adba",
    text="#1c2430",
    muted="#5f6b7a",
    grid="#e3e7ec",
    surface="#ffffff",
    land="#f7f7f4",
    water="#dde7ee",
    border="#c3c8ce",
)

DARK = Palette(
    dark=True,
    loaded="#3f8fdc",
    empty="#f2ae2e",
    load="#7fe3bd",
    unload="#17906c",
    clean="#b5e8fc",
    transfer="#cf5fa6",
    sync="#6e3f63",
    wait="#636c78",
    pause="#f3e9b5",
    rest="#323a46",
    early="#c4b5fd",
    late="#f2613f",
    unserved="#b8394a",
    truck="#dde3ec",
    neutral="#9aabc4",
    baseline="#5d6878",
    text="#e8ecf1",
    muted="#9aa5b3",
    grid="#2b323c",
    surface="#11161d",
    land="#1d232c",
    water="#0e1a29",
    border="#414a56",
)


def rgba(colour: str, opacity: float = 1.0) -> list[int]:
    """A colour as deck.gl takes it."""
    return [*bytes.fromhex(colour.removeprefix("#")), round(255 * opacity)]


def translucent(colour: str, opacity: float) -> str:
    """A colour as plotly and CSS take it."""
    red, green, blue, _ = rgba(colour)
    return f"rgba({red},{green},{blue},{opacity:g})"
