"""Users' text in HTML."""

import html

from engine.words.direction import isolated


def escape(text: str) -> str:
    """HTML that shows `text` as it is, and leaves what stands beside it alone."""
    return html.escape(isolated(text))
