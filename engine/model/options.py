"""How to search: the method, its effort and its parameters."""

from typing import Literal

from pydantic import Field

from engine.model.settings import Section

Method = Literal["default", "published", "exact"]
DEFAULT_SECONDS = 10.0


class Construction(Section):
    """The published construction, which every run reports as its yardstick."""

    order: Literal["delivery_open", "pickup_open", "least_slack"] = "delivery_open"
    transfer_probability: float = Field(default=0.05, ge=0, le=1)


class Published(Section):
    """The annealing of the published method. These values make its 975 iterations."""

    start_temperature: float = Field(default=5000, gt=0)
    end_temperature: float = Field(default=90, gt=0)
    cooling: float = Field(default=0.94, gt=0, lt=1)
    segment: int = Field(default=15, ge=1)
    destruction: float = Field(default=0.10, gt=0, le=1)
    reaction: float = Field(default=0.35, ge=0, le=1)


class Tuning(Section):
    """The default method."""

    temperature: float = Field(default=1.0, gt=0, le=100)  # multiplies the one derived from the week's costs
    removed_requests: int = Field(default=4, ge=2, le=60)  # in one iteration, on average
    recombine: bool = True  # linear programming over routes


class SearchOptions(Section):
    """The search ends at `seconds` or `iterations`, whichever comes first.

    With neither, the default method takes 10 s, the published one follows its cooling schedule,
    and the exact one takes up to 10 minutes.
    """

    method: Method = "default"
    seconds: float | None = Field(default=None, gt=0, le=7 * 86400)
    iterations: int | None = Field(default=None, ge=0)  # on each thread
    seed: int = Field(default=0, ge=0, lt=2**63)
    threads: int | None = Field(default=None, ge=1, le=256)  # all cores if not given
    construction: Construction = Construction()
    published: Published = Published()
    tuning: Tuning = Tuning()
