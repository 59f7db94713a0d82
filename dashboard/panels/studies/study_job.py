"""The study that a browser tab shows, and the job that runs it."""

from pathlib import Path

from dashboard import deleting, state
from dashboard.state.jobs import Job, Jobs
from engine.model import InputError
from engine.store.trash import Deletion
from engine.studies import SavedStudy, StudyProgress, run_study
from engine.studies.deleting import RUNNING, trash_study
from engine.studies.saved import Listing
from engine.words.times import when

StudyJob = Job[StudyProgress, StudyProgress]

_jobs = Jobs()  # of all tabs, by folder


def shown_folder() -> Path | None:
    return state.current_workspace().page_values.get("study")


def show_folder(folder: Path | None) -> None:
    state.current_workspace().page_values["study"] = folder


def job_of(folder: Path) -> StudyJob | None:
    """The study's last job, running or not, whichever tab started it."""
    return _jobs.get(str(folder))


def is_busy() -> bool:
    return state.current_jobs().running("study") is not None


def start(saved: SavedStudy) -> None:
    def work(job: StudyJob) -> StudyProgress:
        return run_study(saved, on_progress=job.report, cancel=job.cancel)

    state.current_jobs().watch("study", _jobs.start(str(saved.folder), work))
    show_folder(saved.folder)
    state.current_workspace().page_values["study_started"] = True


def delete_button(study: Listing) -> None:
    def is_running() -> bool:
        return _jobs.running(str(study.folder)) is not None

    def delete() -> Deletion | None:
        if is_running():  # another tab may have resumed it since this button was drawn
            raise InputError(RUNNING)
        return trash_study(study)

    made = f" of {when(study.created)}" if study.created else ""
    question = f"Delete the study “{study.name}”{made}, with its plans?"
    deleting.button(
        "Delete", question, study.folder.name, delete, icon=":material/delete:", disabled=is_running()
    )
