"""What-if studies: variants of a week or its settings, by weeks, by seeds."""

from engine.studies.duration import expected_seconds
from engine.studies.export import study_report, study_workbook
from engine.studies.kinds import KINDS, define
from engine.studies.results import Results
from engine.studies.runner import StudyProgress, run_study
from engine.studies.saved import SavedStudy, open_study, save_study
from engine.studies.study import RunKey, Study, design_study
from engine.studies.workers import Workers, dask_workers, local_workers

__all__ = [
    "KINDS",
    "Results",
    "RunKey",
    "SavedStudy",
    "Study",
    "StudyProgress",
    "Workers",
    "dask_workers",
    "define",
    "design_study",
    "expected_seconds",
    "local_workers",
    "open_study",
    "run_study",
    "save_study",
    "study_report",
    "study_workbook",
]
