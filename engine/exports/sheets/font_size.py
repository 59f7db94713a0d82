"""The size of print at which a truck's week is likely to fit one page. Lengths are in points."""

from collections.abc import Collection, Iterable
from textwrap import wrap

from engine.exports.sheets.lines import Line, StopLine

_SIZES = (9, 8.5, 8, 7.5, 7)
# As sheets.css lays out an A4 page.
_HEIGHT, _WIDTH, _ADDRESS, _ORDER, _NOTES = 695, 530, 145, 97, 160
_LETTER, _LINE, _PADDING, _DAY = 0.5, 1.2, 0.32, 1.9  # times the size of print
_COORDINATES = "(00.0000,00.000)"


def font_points(days: Collection[list[Line]], warnings: int) -> float:
    room = _HEIGHT - (30 + 11 * warnings if warnings else 0)

    def height(size: float) -> float:
        return size * sum(_DAY + sum(_PADDING + _LINE * _rows(line, size) for line in day) for day in days)

    return next((size for size in _SIZES if height(size) <= room), _SIZES[-1])


def _rows(line: Line, size: float) -> int:
    def wrapped(texts: Iterable[str], width: float) -> int:
        return sum(len(wrap(text, int(width / (size * _LETTER)))) for text in texts)

    if not isinstance(line, StopLine):
        return wrapped(["   ".join(f"00:00 {passage.text}" for passage in line)], _WIDTH)
    return max(
        wrapped([line.location.label, f"{line.location.address} {_COORDINATES}"], _ADDRESS),
        wrapped([line.order, line.about], _ORDER),
        wrapped((note.text for note in line.notes), _NOTES),
    )
