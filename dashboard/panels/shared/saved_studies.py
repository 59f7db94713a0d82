"""What the pages and their reports read of the saved studies."""

from pathlib import Path

from dashboard.state.cache import remembered
from engine.exports.html import Chapter
from engine.model import Week
from engine.studies import SavedStudy, open_study
from engine.studies.export import savings_sections
from engine.studies.saved_reviews import saved_review


@remembered
def opened(folder: Path) -> SavedStudy:
    """A study's design never changes, and its runs are read as they appear."""
    return open_study(folder)


def report_sections(week: Week) -> list[Chapter]:
    """For a plan's report, once the week has been reviewed."""
    saved = saved_review(week, opened)
    return savings_sections(saved.results(), with_basis=True) if saved else []
