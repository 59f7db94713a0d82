"""What-if studies: variants of a week or its settings, by weeks, by seeds. Only `__all__` is public."""

from engine.studies.export import study_report, study_workbook
from engine.studies.kinds import KINDS as KINDS
from engine.studies.kinds import define
from engine.studies.results import Results
from engine.studies.run_time import expected_seconds as expected_seconds
from engine.studies.runner import StudyProgress, run_study
from engine.studies.saved import SavedStudy, open_study, save_study
from engine.studies.study import RunKey, Study, design_study
from engine.studies.workers import dask_workers, local_workers

__all__ = [
    "Results",
    "RunKey",
    "SavedStudy",
    "Study",
    "StudyProgress",
    "dask_workers",
    "define",
    "design_study",
    "local_workers",
    "open_study",
    "run_study",
    "save_study",
    "study_report",
    "study_workbook",
]
