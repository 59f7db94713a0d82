"""What a load's bar says: its town, order and customer, each whole or not at all.

Only the browser knows how wide a bar is. So a caption is cut into pieces, each drawn behind an unseen copy of
those before it, and plotly hides the pieces that do not fit.
"""

from collections.abc import Iterator

from engine.charts.text import escape
from engine.model import Request

# Of a letter, at the least and at the most. They only spare the browser pieces whose fate is certain.
_LETTER_PIXELS = 4.2, 7.5
_PADDING_PIXELS = 6


def caption_pieces(request: Request, town: str, least_pixels: float, most_pixels: float) -> Iterator[str]:
    """For a bar that takes `request` to `town`, and whose width lies between these two."""
    parts = [town, request.id, request.customer]
    whole = " · ".join(filter(None, parts))
    ends = {len(town), len(" · ".join(parts[:2])), len(whole)}
    narrow, wide = _LETTER_PIXELS
    certain = max((end for end in ends if end * wide + _PADDING_PIXELS <= least_pixels), default=1)
    start = 0
    for end in sorted(end for end in ends if certain <= end <= (most_pixels - _PADDING_PIXELS) / narrow):
        unseen = f'<span style="fill-opacity:0">{escape(whole[:start])}</span>' if start else ""
        yield unseen + escape(whole[start:end])
        start = end
