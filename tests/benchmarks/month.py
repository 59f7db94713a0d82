"""Weeks in a row, each planned on what the one before leaves, with and without evening out drivers' hours.

python -m tests.benchmarks.month WEEK WEEK... [--settings FILE] [--seconds 10 | --iterations N] [--out DIR]
"""

import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

from engine.files import read_settings, read_week, write_plan, write_week
from engine.model import SearchOptions
from engine.planning import next_week
from engine.review import check
from engine.review.checker.hours import breaches
from engine.review.checker.shifts import shifts_of
from engine.review.left_loads import badly_left
from engine.review.money import money
from engine.review.reading import Reading
from engine.rules.average import MAX_AVERAGE_HOURS, without_past
from engine.search import solve
from tests.benchmarks.running import parser_for
from tests.benchmarks.tables import machine, markdown

MOST_DRIVERS_OVER = 10
MOST_EXTRA_COST = 0.02


def chain(weeks, options, folder):
    """Each week as it was planned, with its plan."""
    planned = []
    for number, week in enumerate(weeks, start=1):
        joined = next_week(*planned[-1], week) if planned else week
        plan = solve(joined, options).plan
        write_week(joined, folder / f"week-{number}")
        write_plan(plan, folder / f"plan-{number}.csv")
        planned.append((joined, plan))
    return planned


def work_by_truck(planned):
    work = defaultdict(list)
    for _, plan in planned:
        for row in plan.activities:
            if row.is_work:
                work[row.truck_id].append(row)
    return work


def joined_breaches(planned):
    """Of the rules on hours, with all plans read as one: what the weeks told each other plays no part."""
    first, trucks = planned[0][0], {}
    hours = first.settings.hours
    for week, _ in planned[1:]:
        trucks |= {id_: without_past(hours, truck) for id_, truck in week.trucks.items()}
    trucks |= first.trucks
    return [
        f"{id_}: {breach.text}"
        for id_, work in work_by_truck(planned).items()
        for breach in breaches(first, trucks[id_], shifts_of(work, hours))
    ]


def figures_of(planned):
    verdicts = [check(week, plan) for week, plan in planned]
    bills = [money(week, plan) for week, plan in planned]
    left = [load for week, plan in planned for load in badly_left(Reading(week, plan))]
    stranded = [load for load in left if not load.outlook.deliverable]
    saveable = [load for load in stranded if load.better_depot]
    minutes = Counter({id_: sum(row.minutes for row in work) for id_, work in work_by_truck(planned).items()})
    averages = [total / 60 / len(planned) for total in minutes.values()]
    return {
        "euros": sum(bill.total for bill in bills) + bills[-1].ahead,
        "score": sum(verdict.cost for verdict in verdicts),
        "trucks a week": sum(verdict.trucks for verdict in verdicts) / len(planned),
        "unserved": sum(verdict.unserved for verdict in verdicts),
        "of them without a price": sum(bill.unpriced for bill in bills),
        "broken rules within a week": sum(len(verdict.violations) for verdict in verdicts),
        "broken hours rules, joined": len(joined_breaches(planned)),
        "stranded": len(stranded),
        "that another depot would have saved": len(saveable),
        "drivers over 48 h": sum(average > MAX_AVERAGE_HOURS for average in averages),
        "highest average": max(averages, default=0),
    }


def faults_of(fair, plain):
    targets = {
        "A week breaks a rule.": fair["broken rules within a week"] == 0,
        "The joined plans break an hours rule.": fair["broken hours rules, joined"] == 0,
        "Another depot would have saved a trailer.": fair["that another depot would have saved"] == 0,
        "Too many drivers average over 48 hours.": fair["drivers over 48 h"] <= MOST_DRIVERS_OVER,
        "Evening out the hours costs too much.": fair["euros"] <= plain["euros"] * (1 + MOST_EXTRA_COST),
    }
    return [fault for fault, is_met in targets.items() if not is_met]


def main():
    parser = parser_for(__doc__)
    parser.add_argument("weeks", nargs="+", type=Path)
    parser.add_argument("--settings", type=Path)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--iterations", type=int)
    parser.add_argument("--threads", type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--out", type=Path, help="for the weeks and plans; else a temporary folder")
    given = parser.parse_args()
    changes = read_settings(given.settings) if given.settings else {}
    weeks = [read_week(path).with_settings(changes) for path in given.weeks]
    effort = {"seconds": given.seconds} if given.iterations is None else {"iterations": given.iterations}
    options = SearchOptions(**effort, threads=given.threads, seed=given.seed)
    out = given.out or Path(tempfile.mkdtemp(prefix="month-"))

    without = [week.with_settings({"hours": {"average_weeks": 0}}) for week in weeks]
    chains = {"fair": chain(weeks, options, out / "fair"), "plain": chain(without, options, out / "plain")}
    fair, plain = map(figures_of, chains.values())
    print(machine())
    rows = [[name, *(f"{each[name]:,.1f}".removesuffix(".0") for each in (fair, plain))] for name in fair]
    print(markdown(["", "hours evened out", "without"], rows))
    print(f"Evening out changes the euros by {fair['euros'] / plain['euros'] - 1:+.2%}. All is in {out}.")
    faults = [*joined_breaches(chains["fair"]), *faults_of(fair, plain)]
    print("\n".join(faults))
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
