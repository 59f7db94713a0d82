"""The field for the moment from which a week is changed."""

from datetime import datetime, timedelta

from dashboard import typed
from dashboard.state.workspace import ShownPlan


def now_field(shown: ShownPlan, latest: datetime | None = None) -> datetime:
    """It proposes the real time if that is in the week, or else the plan's, or else one up to `latest`."""
    week, real = shown.week, datetime.now().replace(second=0, microsecond=0)
    if week.start <= real <= week.end:
        proposed = max(real, shown.now or real)
    else:
        midweek = week.start + min(
            timedelta(days=2, hours=8), timedelta(hours=(week.end - week.start).days * 12)
        )
        guess = week.start if real < week.start else max(week.start, min(midweek, latest or midweek))
        proposed = shown.now or guess
    return typed.moment("It is now", proposed, week, width=260)
