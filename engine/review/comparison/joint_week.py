"""One week to score two plans under, when they were made for different versions of it."""

from dataclasses import replace

from engine.model import InputError, Problem, Request, Week
from engine.words.counting import counted, listed


def joint_week(week: Week, other: Week, name: str) -> tuple[Week, list[str]]:
    """`week` with the requests, trucks and places that only `other` has, and notices that say so.

    `name` is what the notices call the plan that was made for `other`. An unrelated week is refused.
    Settings that differ are for `settings_sentences` to tell.
    """
    if other == week:
        return week, []
    shared = [(own, other.requests[id_]) for id_, own in week.requests.items() if id_ in other.requests]
    alike = sum(_lane(own) == _lane(theirs) for own, theirs in shared)
    if 2 * alike < min(len(week.requests), len(other.requests)):
        message = f"Most requests of {name} are not this week's, so the two cannot be scored alike."
        raise InputError(Problem(message, "Choose a run of this week, or reopen that one under Runs."))
    extra = {id_: request for id_, request in other.requests.items() if id_ not in week.requests}
    joint = replace(
        week.with_requests([*week.requests.values(), *extra.values()]),
        locations={**other.locations, **week.locations},
        trucks={**week.trucks, **other.trucks, **week.trucks},
    )
    lacking = other.settings.categories.keys() - week.settings.categories.keys()
    joint = joint.with_settings(
        {"categories": {key: dict(other.settings.categories[key]) for key in lacking}}
    )
    edited = sum(own != theirs for own, theirs in shared)
    differences = {
        "another start or end of the week": (week.start, week.end) != (other.start, other.end),
        "other road distances": week.roads != other.roads,
        "other driving bans": set(week.bans) != set(other.bans),
        "another fleet": week.trucks != other.trucks,
        f"other details of {counted(edited, 'request')}": edited > 0,
    }
    notices = []
    found = [text for text, differs in differences.items() if differs]
    if found:
        notices.append(
            f"Both plans are scored under this week's rules, but {name} was made with {listed(found)}."
        )
    if extra:
        notices.append(f"The comparison includes {counted(len(extra), 'request')} that only {name} knew of.")
    return joint, notices


def _lane(request: Request) -> tuple[str, str]:
    return request.pickup.location, request.delivery.location
