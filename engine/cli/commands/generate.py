"""bulkplan generate."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from engine.cli.printing import print_week


def generate(
    out: Annotated[Path, typer.Option(help="Where to write the week: a folder, a .zip or an .xlsx.")],
    requests: Annotated[int, typer.Option(help="How many requests.")] = 380,
    trucks: Annotated[int | None, typer.Option(help="By default, 97 for every 380 requests.")] = None,
    seed: Annotated[int, typer.Option(help="The same seed gives the same week.")] = 0,
    start: Annotated[
        datetime | None, typer.Option(formats=["%Y-%m-%d"], help="A Monday. By default, 2025-03-03.")
    ] = None,
    strict_share: Annotated[float, typer.Option(help="The share of sites in category C.")] = 0.1,
    name: Annotated[str, typer.Option(help="What to call the week.")] = "",
    practice: Annotated[
        bool, typer.Option("--practice", help="Under the rules of practice, like the sample everyday.")
    ] = False,
) -> None:
    """Write a synthetic week, with the history of a simulated planner."""
    from engine.files import write_week
    from engine.synthetic.week import FIRST_MONDAY, generate_week

    week = generate_week(
        requests,
        seed,
        trucks=trucks,
        start=start or FIRST_MONDAY,
        strict_share=strict_share,
        practice=practice,
    )
    week = replace(week, name=name or week.name)
    write_week(week, out)
    print_week(week)
    typer.echo(f"Written to {out}, with simulated history.")
