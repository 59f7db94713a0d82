"""Finding the review that belongs to a week."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from engine.model import InputError, Week
from engine.review.history.unknown_trucks import with_recorded_trucks
from engine.store import fingerprint
from engine.studies.kinds.review import savings_name
from engine.studies.saved import SavedStudy, list_studies, open_study
from engine.studies.study import Study


def saved_reviews(week: Week, opener: Callable[[Path], SavedStudy] = open_study) -> Iterator[SavedStudy]:
    """Among the dashboard's studies, the latest first. Damaged ones are passed over."""
    for listing in list_studies():
        if listing.name != savings_name([week]):
            continue
        with suppress(InputError):
            saved = opener(listing.folder)
            if reviews(saved.study, week):
                yield saved


def saved_review(week: Week, opener: Callable[[Path], SavedStudy] = open_study) -> SavedStudy | None:
    """The latest that is finished, or else the latest."""
    unfinished = []
    for saved in saved_reviews(week, opener):
        if len(saved.outcomes()) == len(saved.study.runs):
            return saved
        unfinished.append(saved)
    return next(iter(unfinished), None)


def reviews(study: Study, week: Week) -> bool:
    """Whether this is a review in steps of this very week alone, under these settings."""
    reviewed = [_identity(each) for each in study.weeks]
    return study.definition.is_waterfall and reviewed == [_identity(with_recorded_trucks(week))]


def _identity(week: Week) -> object:
    """A fingerprint leaves out history and the rates, on which a review rests too."""
    return fingerprint(week), frozenset(week.history), week.settings.rates
