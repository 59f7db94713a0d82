"""A program written against a release keeps working. Never take a line out of surface.txt."""

import pytest

from tests.promises.surface import arguments, broken, pinned, surface


def test_nothing_public_is_gone_moved_or_newly_required():
    assert broken(pinned(), surface()) == []


def test_all_that_is_public_is_pinned():
    assert sorted(surface() - pinned()) == []


@pytest.mark.parametrize(
    ("later", "breaks"),
    [
        (lambda week, seed=0, *, extra=1: None, False),
        (lambda week=None, seed=0: None, False),
        (lambda week: None, True),
        (lambda week, seed: None, True),
        (lambda week, extra=1, seed=0: None, True),
        (lambda week, seed=0, *, extra: None, True),
    ],
)
def test_which_changes_break_a_promise(later, breaks):
    before = set(arguments("f", lambda week, seed=0: None))
    assert bool(broken(before, set(arguments("f", later)))) == breaks
