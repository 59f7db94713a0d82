"""exported.json: a week's orders as its last export listed them, which tells a planner's edits from news."""

import json
from collections.abc import Mapping

from pydantic import TypeAdapter, ValidationError

from engine.model import Request

EXPORTED_FILE = "exported.json"

_REQUESTS = TypeAdapter(list[Request])


def exported_to_json(requests: Mapping[str, Request]) -> bytes:
    """A line for each order. The same orders give the same bytes."""
    records = _REQUESTS.dump_python(list(requests.values()), mode="json", exclude_defaults=True)
    for record in records:
        record.get("needs", []).sort()
    lines = (json.dumps(record, ensure_ascii=False) for record in records)
    return ("[\n" + ",\n".join(lines) + "\n]\n").encode()


def parse_exported(data: bytes) -> dict[str, Request] | None:
    """None if it is damaged: no plan rests on it, so the week opens all the same."""
    try:
        requests = _REQUESTS.validate_json(data)
    except ValidationError:
        return None
    visits = (visit for each in requests for visit in (each.pickup, each.delivery))
    if any(visit.open.tzinfo or visit.close.tzinfo for visit in visits):
        return None
    return {each.id: each for each in requests}
