"""The one way in which the engine runs HiGHS."""

import threading

import highspy

Status = highspy.HighsModelStatus


class SolverError(RuntimeError):
    """HiGHS ended in a way that leaves its numbers without meaning."""


def quiet_highs() -> highspy.Highs:
    """On one thread, so that a seed gives the same plan on any machine."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    return highs


def run_highs(highs: highspy.Highs) -> Status:
    """Solve in a new thread: HiGHS holds a thread to the first thread count that anybody used on it."""
    errors: list[BaseException] = []

    def run() -> None:
        try:
            highs.run()
        except BaseException as error:
            errors.append(error)
        finally:
            highspy.Highs.resetGlobalScheduler(False)  # this thread's own

    thread = threading.Thread(target=run, name="bulkplan-highs")
    thread.start()
    thread.join()
    if errors:
        raise errors[0]
    status: Status = highs.getModelStatus()
    return status


def run_expecting(highs: highspy.Highs, *expected: Status) -> Status:
    status = run_highs(highs)
    if status not in expected:
        raise SolverError(f"The solver HiGHS ended with: {highs.modelStatusToString(status)}.")
    return status
