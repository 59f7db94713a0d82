"""How long an offer, a move and the next best trucks take on a sample week. An offer must take under 1 s.

python -m tests.benchmarks.offers [--questions 20] [--iterations 5000]
"""

import random
import sys
import time
from dataclasses import replace
from datetime import timedelta

from engine import planning
from engine.files.week.samples import sample_week
from engine.model import SearchOptions
from engine.search import solve
from tests.benchmarks.running import parser_for
from tests.benchmarks.tables import machine, markdown, spread

OFFER_SECONDS = 1.0


def seconds(question, *arguments, **options):
    began = time.perf_counter()
    question(*arguments, **options)
    return time.perf_counter() - began


def measure(week, plan, questions):
    """The offers are copies of the week's own requests, so that they are as hard to place as those."""
    chance, wednesday = random.Random(0), week.start + timedelta(days=2)
    requests = list(week.requests.values())
    asked = chance.sample(requests, questions)
    later = chance.sample([each for each in requests if each.pickup.open > wednesday], questions)
    return {
        "offer": [seconds(planning.offer, week, plan, replace(each, id="offered")) for each in asked],
        "offer in mid-week": [
            seconds(planning.offer, week, plan, replace(each, id="offered"), now=wednesday) for each in later
        ],
        "next best trucks": [seconds(planning.alternatives, week, plan, each.id) for each in asked],
        "move to a random truck": [
            seconds(planning.move, week, plan, each.id, chance.choice(list(week.trucks))) for each in asked
        ],
    }


def main():
    parser = parser_for(__doc__)
    parser.add_argument("--questions", type=int, default=20, help="of each kind")
    parser.add_argument("--iterations", type=int, default=5000, help="for the plan that is asked")
    arguments = parser.parse_args()
    rows, slowest_offer = [], 0.0
    for limits in (False, True):
        week = sample_week().with_settings({"hours": {"driving_limits": limits}})
        plan = solve(week, SearchOptions(iterations=arguments.iterations, threads=1)).plan
        for question, times in measure(week, plan, arguments.questions).items():
            rows.append([question, "on" if limits else "off", spread(times, 2)])
            slowest_offer = max(slowest_offer, *times) if question.startswith("offer") else slowest_offer
    print(f"On the default sample week, with the search loaded. {machine()}.\n")
    print(markdown(["question", "driving limits", "seconds"], rows))
    if slowest_offer > OFFER_SECONDS:
        sys.exit(f"The slowest offer took {slowest_offer:.2f} s.")


if __name__ == "__main__":
    main()
