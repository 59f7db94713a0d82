"""The sheets as one HTML file that fetches nothing. Each starts on a new page."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from engine.exports.sheets.font_size import font_points
from engine.exports.sheets.languages import Language, language_of
from engine.exports.sheets.lines import Line, StopLine, days_of
from engine.geo.credits import CREDITS
from engine.model import InputError, Plan, Problem, Violation, Week
from engine.model.week import MINUTE
from engine.review.law import LegalScope, legal_scope
from engine.review.reading import Reading
from engine.review.verdict import verdict_of
from engine.words.direction import isolated
from engine.words.rounding import KM
from engine.words.work import place


@dataclass(frozen=True)
class DriverSheet:
    truck_id: str
    facts: Sequence[str]
    broken: Sequence[str]  # by this truck
    broken_elsewhere: int
    days: dict[date, list[Line]]
    cautions: Sequence[str] = ()

    @property
    def font_points(self) -> float:
        return font_points(self.days.values(), len(self.broken) + len(self.cautions))


def driver_sheets(week: Week, plan: Plan, *, trucks: Collection[str] = (), language: str = "en") -> str:
    """A printable page for each of `trucks`, or else for each truck that works, in en, nl, de or pl."""
    trucks = [trucks] if isinstance(trucks, str) else list(dict.fromkeys(trucks))
    if unknown := [id_ for id_ in trucks if id_ not in week.trucks]:
        raise InputError(
            Problem(f"There is no truck {id_} in this week.", "Check its id.") for id_ in unknown
        )
    say, reading = language_of(language), Reading(week, plan)
    violations = verdict_of(reading).violations
    scope = legal_scope(week, plan)
    last_day = week.end - MINUTE
    return _template().render(
        say=say,
        period=f"{say.day(week.start)} – {say.day(last_day)} {last_day.year}",
        sheets=[_sheet(reading, id_, violations, scope, say) for id_ in trucks or reading.routes],
        broken=len(violations),
        footnotes=list(_footnotes(week, plan, scope, say)),
        credits=CREDITS,
    )


def _sheet(
    reading: Reading, truck_id: str, violations: Sequence[Violation], scope: LegalScope, say: Language
) -> DriverSheet:
    own = [each for each in violations if each.truck_id == truck_id]
    broken, elsewhere = [_broken_rule(each, say) for each in own], len(violations) - len(own)
    if (route := reading.routes.get(truck_id)) is None:
        return DriverSheet(truck_id, [say("no_work")], broken, elsewhere, {})
    first, last = route.work[0], route.work[-1]
    facts = [
        say("starts", place=place(reading.week, route.truck.depot), time=say.moment(first.start)),
        say("ends", place=place(reading.week, last.location), time=say.moment(last.end)),
        f"{KM.text(route.total_km)} km",
    ]
    days = days_of(reading, truck_id, own, say)
    cautions = []
    if countries := [gap.country or "?" for gap in scope.ban_gaps if truck_id in gap.truck_ids]:
        cautions.append(say("bans_unchecked", countries=", ".join(countries)))
    if any(isinstance(line, StopLine) and line.ahead for lines in days.values() for line in lines):
        cautions.append(say("two_clocks", zone=reading.week.settings.week.time_zone))
    return DriverSheet(truck_id, facts, broken, elsewhere, days, cautions)


def _broken_rule(violation: Violation, say: Language) -> str:
    period = say.period(*violation.period) if violation.period else ""
    where = ", ".join(filter(None, [period, violation.request_id]))
    return say.rule(violation.rule) + (f" ({where})" if where else "")


def _footnotes(week: Week, plan: Plan, scope: LegalScope, say: Language) -> Iterator[str]:
    if plan.driven_until:
        yield say("as_of", time=say.moment(plan.driven_until))
    if plan.recorded:
        yield say("recorded")
    elif scope.unchecked:
        yield say("unchecked")
    if week.synthetic:
        yield say("synthetic")


def _isolated(value: object) -> object:
    """Every value that the template prints comes through here. Markup is of its own making."""
    return isolated(value) if type(value) is str else value


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader(__package__, "."),
        autoescape=True,
        finalize=_isolated,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["clock"] = "{:%H:%M}".format
    environment.tests["stop"] = lambda line: isinstance(line, StopLine)
    return environment.get_template("sheets.html.jinja")
