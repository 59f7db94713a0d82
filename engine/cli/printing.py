"""Verdicts as plain text. Users' names are never read as markup."""

from collections import Counter
from collections.abc import Mapping, Sequence

import typer

from engine.model import Plan, Verdict, Violation, Week
from engine.planning import Reason
from engine.words.counting import counted
from engine.words.times import when

_LIKE_VIOLATIONS = 10  # listed of each rule


def print_week(week: Week) -> None:
    from engine.geo.distances import distance_basis

    name = f"{week.name or 'Week'}{' (synthetic)' if week.synthetic else ''}"
    typer.echo(f"{name}: {counted(len(week.requests), 'request')}, {counted(len(week.trucks), 'truck')}")
    for notice in week.notices:
        typer.echo(f"Note: {notice}", err=True)
    typer.echo(f"Distances: {distance_basis(week)}\n")


def print_columns(rows: Sequence[Sequence[str]]) -> None:
    """The first column to the left, and the others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for label, *cells in rows:
        typer.echo("  ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]).rstrip())


def print_verdict(week: Week, plan: Plan, verdict: Verdict) -> None:
    from engine.review.capacity import (
        capacity_warnings,
        depots_sentence,
        trailers_by_depot,
        trailers_sentence,
    )
    from engine.review.charters import charters_sentence
    from engine.review.last_weeks import averages_sentence, last_weeks
    from engine.review.law import legal_scope
    from engine.review.left_loads import carry_over_warnings
    from engine.review.money import money
    from engine.review.reading import Reading
    from engine.review.replay import replay, wording
    from engine.words.money import rates_in_words

    parts = verdict.parts
    chartered = sum(week.unserved_cost(week.requests[id_]) for id_ in verdict.chartered_ids)
    lines = [
        ("Trucks", f"{verdict.trucks:,}", parts.trucks),
        ("Empty km", f"{verdict.empty_km:,.1f}", parts.empty_km),
        ("Total km", f"{verdict.total_km:,.1f}", parts.total_km),
        ("Hours early", f"{verdict.early_hours:,.1f}", parts.early),
        ("Hours late", f"{verdict.late_hours:,.1f}", parts.late),
        ("Unserved", f"{verdict.unserved:,}", max(0, parts.unserved - chartered)),
        *([("Chartered", f"{verdict.chartered:,}", chartered)] if verdict.chartered else []),
        ("Carried over", f"{verdict.carried_over:,}", parts.carried_over),
        *([("Transfers", f"{verdict.transfers:,}", parts.transfers)] if parts.transfers else []),
        *(
            [("Euros", f"{parts.euros / week.settings.weights.euros:,.0f}", parts.euros)]
            if parts.euros
            else []
        ),
        ("Total", "", verdict.cost),
    ]
    print_columns(
        [("", "Amount", "Score"), *((label, amount, f"{cost:,.2f}") for label, amount, cost in lines)]
    )
    typer.echo(f"\n{counted(verdict.transfers, 'transfer')}, {counted(verdict.cleanings, 'cleaning')}.")
    typer.echo(trailers_sentence(week, verdict.trailers))
    if depots := trailers_by_depot(Reading(week, plan)):
        typer.echo(depots_sentence(depots))
    typer.echo(f"{money(week, plan).in_words}\n{rates_in_words(week.settings.rates)}")
    if verdict.stops and not plan.recorded:
        typer.echo(f"{wording.outlook(replay(week, plan))} {wording.basis(week)}")
    if not plan.recorded and (charters := charters_sentence(week, plan, verdict)):
        typer.secho(charters, fg="yellow")
    if drivers := last_weeks(Reading(week, plan)):
        typer.echo(averages_sentence(drivers))
    for warning in (*carry_over_warnings(week, plan), *capacity_warnings(week, plan)):
        typer.secho(f"Warning: {warning}", fg="yellow")
    if verdict.legal:
        scope = legal_scope(week, plan)
        text = f"The plan breaks no rule that is set. {scope.sentence}"
        if plan.driven_until:
            text += f" What was driven by {when(plan.driven_until)} is not judged."
        typer.secho(text, fg="green" if scope.complete else "yellow")
    else:
        typer.secho(f"The plan has {counted(len(verdict.violations), 'violation')}:", fg="red")
    _print_violations(verdict.violations)


def _print_violations(violations: Sequence[Violation]) -> None:
    counts: Counter[str] = Counter()
    for violation in violations:
        counts[violation.rule] += 1
        if counts[violation.rule] <= _LIKE_VIOLATIONS:
            typer.echo(f"  {violation}")
    if rest := sum(max(0, count - _LIKE_VIOLATIONS) for count in counts.values()):
        typer.echo(f"  And {rest:,} more of the same rules. bulkplan check --json lists them all.")


def print_reasons(reasons: Mapping[str, Reason]) -> None:
    typer.echo("Unserved:" if reasons else "Every request is served.")
    for request_id, reason in reasons.items():
        typer.echo(f"  {request_id}: {reason.text}")
