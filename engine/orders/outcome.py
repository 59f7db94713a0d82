"""What goes into an import, and what comes of it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from engine.carrier.stop_rules import StopRule
from engine.files.dates.moments import Calendar
from engine.files.sheets.table import Table
from engine.model import Problem, Week
from engine.model.errors import some
from engine.model.settings import DEFAULT_CATEGORY
from engine.orders.columns.matching import Matching
from engine.sites.addresses import Address
from engine.sites.order_sites import PlaceQuestion


@dataclass(frozen=True)
class Defaults:
    """For what the export lacks."""

    pickup_minutes: int = 60
    delivery_minutes: int = 90
    category: str = DEFAULT_CATEGORY
    cleaning: bool = True  # at the station nearest to each delivery
    rules: tuple[StopRule, ...] = ()  # the carrier's, which come before the values above
    country: str = ""  # an ISO code, which settles a town or postcode that several countries have
    pickup_place: str = ""  # as an export would write it, for the file of one plant
    delivery_place: str = ""
    weekend: bool = False  # lengthen the week for orders that fall after its end


@dataclass(frozen=True)
class Imported:
    """`week` holds the good rows. Each other row of that week has a problem."""

    week: Week
    problems: tuple[Problem, ...]
    notices: tuple[str, ...]
    used: Mapping[str, str]  # from a field's label to its column's title
    ignored: tuple[str, ...]
    defaulted: tuple[str, ...] = ()
    weeks: Mapping[date, int] = field(default_factory=dict)  # the export's orders, by Monday
    questions: tuple[PlaceQuestion, ...] = ()
    addresses: tuple[Address, ...] = ()
    unknown_trucks: tuple[str, ...] = ()  # that a history names, and the fleet does not
    cautions: tuple[str, ...] = ()  # the notices that change the work, and are to be read before going on
    other_weeks: Mapping[date, tuple[int, ...]] = field(default_factory=dict)  # the rows, by Monday
    cancelled: tuple[str, ...] = ()  # the orders
    # By order: the columns of its request that the export lacks, or that got a default.
    unsaid: Mapping[str, frozenset[str]] = field(default_factory=dict)

    @property
    def left_out_rows(self) -> list[int]:
        return sorted({problem.row for problem in self.problems if problem.row})

    def week_with_notices(self) -> Week:
        """The week, bearing what was assumed and left out for whoever looks at it next."""
        rows = self.left_out_rows
        left_out = [f"Left out for their problems: row {some(rows)}."] if rows else []
        return replace(self.week, notices=(*left_out, *self.notices, *self.defaulted))


def matched(table: Table, matching: Matching) -> Table:
    """A copy to read from, so that one table can be imported again with other choices."""
    return replace(table, columns=dict(matching), problems=list(table.problems), notices=list(table.notices))


def narrowed(table: Table, indices: Iterable[int]) -> Table:
    """Only these records, with their problems."""
    kept = list(indices)
    numbers = [table.row_numbers[index] for index in kept]
    wanted = set(numbers)
    problems = [problem for problem in table.problems if problem.row in wanted]
    return replace(table, rows=[table.rows[index] for index in kept], row_numbers=numbers, problems=problems)


def order_notice(calendar: Calendar) -> list[str]:
    return [f"Dates were read {calendar.order}."] if calendar.order and calendar.order_matters else []
