"""What is picked on a timeline."""

from typing import NamedTuple, Self


class Selection(NamedTuple):
    """A truck, or a request together with the truck on which it was picked, if any."""

    truck_id: str | None = None
    request_id: str | None = None

    @property
    def target(self) -> str:
        """As one string, which is what survives the way through a chart's click."""
        truck_id = self.truck_id or ""
        return f"{len(truck_id)}:{truck_id}{self.request_id or ''}"

    @classmethod
    def from_target(cls, target: str) -> Self:
        length, _, ids = target.partition(":")
        return cls(ids[: int(length)] or None, ids[int(length) :] or None)


NOTHING = Selection()
