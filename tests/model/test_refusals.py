"""No refusal is in the validation library's words, and the value that a remedy names is taken."""

import re
from functools import partial, reduce

import pytest

from engine.model import InputError, SearchOptions, Settings
from engine.model.settings import flattened
from engine.studies import KINDS, define

WRONG = ["x", "", -1, 0, 2.5, 1e30, float("nan"), True, [], ["x"], [-1], [2.5], [{}], [[]], {"x": "y"}]
FOREIGN = re.compile(
    r"Input|should|valid|Value error|instance|tuple|dictionary|[a-z]\.\d|function-|cannot be used"
)


def nested(key, value):
    return reduce(lambda inner, part: {part: inner}, reversed(key.split(".")), value)


def fields():
    for section in (Settings(), SearchOptions()):
        yield from ((section.changed, key) for key in flattened(section.model_dump()))
    for kind, definition in KINDS.items():
        yield from ((partial(define, kind), key) for key in definition.model_fields)


def problems(apply, key, value):
    try:
        apply(nested(key, value))
    except InputError as error:
        return error.problems
    return ()


def test_every_wrong_value_of_every_setting_and_parameter_is_refused_in_our_words():
    found = [each for apply, key in fields() for value in WRONG for each in problems(apply, key, value)]
    assert len(found) > 500 and all(each.remedy for each in found)
    assert {each.message for each in found if FOREIGN.search(f"{each.message} {each.remedy}")} == set()


def test_a_limit_that_a_remedy_names_is_itself_taken():
    tried = 0
    for apply, key in fields():
        for problem in (*problems(apply, key, -1), *problems(apply, key, 10**12)):
            limit = re.fullmatch(r"Give (\S+) or (more|less)\.", problem.remedy)
            if limit and problem.message.startswith(f"{key}:"):
                tried += 1
                assert not any(each.message.startswith(f"{key}:") for each in problems(apply, key, limit[1]))
    assert tried > 50


def test_an_item_of_a_list_is_counted_from_one():
    with pytest.raises(InputError, match=r"sizes, item 2: .*whole number"):
        define("fleet-size", {"sizes": [3, "many"]})
