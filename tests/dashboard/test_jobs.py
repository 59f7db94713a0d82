from dashboard.state import workspace
from dashboard.state.jobs import Jobs
from dashboard.state.workspace import Workspace


def until_cancelled(job):
    job.report("started")
    job.cancel.wait(60)
    return "best so far"


def finish(job):
    job.cancel.set()
    job.wait()


def test_a_second_start_joins_the_running_job():
    jobs = Jobs()
    first = jobs.start("search", until_cancelled)
    assert jobs.start("search", until_cancelled) is first
    finish(first)
    assert (first.running, first.outcome, first.updates) == (False, "best so far", ["started"])
    assert jobs.start("search", lambda job: None) is not first


def test_a_failure_is_kept_for_the_page():
    job = Jobs().start("search", lambda job: 1 / 0)
    job.wait()
    assert isinstance(job.error, ZeroDivisionError)


def test_a_fork_watches_the_same_job_and_otherwise_goes_its_own_way():
    original = Workspace(page_values={"steps": [1]})
    job = original.jobs.start("search", until_cancelled)
    fork = original.fork()
    assert fork.jobs.get("search") is job
    fork.jobs.forget("search")
    fork.page_values["steps"].append(2)
    assert (original.jobs.get("search"), original.page_values) == (job, {"steps": [1]})
    assert fork.id != original.id
    finish(job)


def test_the_workspace_used_longest_ago_is_forgotten_first():
    busy, idle = Workspace(), Workspace()
    workspace.register(idle)
    for _ in range(workspace.MOST_WORKSPACES):
        workspace.register(busy)
        workspace.register(Workspace())
    assert (workspace.registered(busy.id), workspace.registered(idle.id)) == (busy, None)
