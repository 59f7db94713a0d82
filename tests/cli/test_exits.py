"""Exit status 1 is a broken rule, and nothing else."""

import os
import subprocess
import sys

import pytest

from engine import review
from tests.cli.test_commands import bulkplan


@pytest.mark.parametrize(
    ("failure", "status", "words"),
    [
        (EOFError("Ran out of input"), 3, "EOFError: Ran out of input"),
        (ZeroDivisionError(), 3, "bulkplan failed"),
        (MemoryError(), 3, "out of memory"),
        (SystemExit(1), 3, ""),
        (KeyboardInterrupt(), 130, ""),
        (OSError(28, "No space left", "plan.csv"), 2, "plan.csv: No space left."),
    ],
)
def test_a_failure_is_no_broken_rule(tiny_folder, monkeypatch, failure, status, words):
    def fail(*_):
        raise failure

    monkeypatch.setattr(review, "check", fail)
    done = bulkplan("check", tiny_folder, tiny_folder / "published-plan.csv")
    assert done.exit_code == status
    assert words in done.stderr


@pytest.mark.parametrize("arguments", [["--nonsense"], ["check"], ["nonsense"], ["solve", "--seed", "x"]])
def test_a_wrong_command_line_is_bad_input(arguments):
    done = bulkplan(*arguments)
    assert (done.exit_code, "Traceback" in done.stderr) == (2, False)


@pytest.mark.skipif(os.name != "posix", reason="Windows reports a closed pipe as an invalid argument.")
def test_a_reader_that_has_left(tiny_folder):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "engine.cli", "check", tiny_folder, tiny_folder / "published-plan.csv"]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")
