"""The study that a browser tab shows, and the job that runs it."""

from pathlib import Path

from dashboard import state
from dashboard.state.jobs import Job
from engine.studies import SavedStudy, StudyProgress, run_study

StudyJob = Job[StudyProgress, StudyProgress]


def shown_folder() -> Path | None:
    return state.current_workspace().page_values.get("study")


def show_folder(folder: Path | None) -> None:
    state.current_workspace().page_values["study"] = folder


def job_of(folder: Path) -> StudyJob | None:
    """The tab's last study, running or not, if it is this one."""
    job = state.current_jobs().get("study")
    return job if job and job.label == str(folder) else None


def is_busy() -> bool:
    return state.current_jobs().running("study") is not None


def start(saved: SavedStudy) -> None:
    def work(job: StudyJob) -> StudyProgress:
        return run_study(saved, on_progress=job.report, cancel=job.cancel)

    state.current_jobs().start("study", work, str(saved.folder))
    show_folder(saved.folder)
    state.current_workspace().page_values["study_started"] = True
