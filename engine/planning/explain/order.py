"""The order in which unserved requests are listed."""

from engine.review.reading import Reading


def unserved_in_order(reading: Reading) -> list[str]:
    """The must-serve and pinned ones first."""
    return [each.id for each in sorted(reading.unserved, key=lambda each: not each.required)]
