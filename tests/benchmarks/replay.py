"""How long the replay of a week takes: python -m tests.benchmarks.replay"""

import time

import engine
from engine.files.samples import sample_names
from tests.benchmarks.tables import machine, markdown, spread


def seconds(week, plan):
    started = time.process_time()
    engine.replay(week, plan)
    return time.process_time() - started


def row(name):
    week = engine.sample_week(name)
    plan = engine.rebuild_history(week).plan
    return name, len(plan.activities), spread([seconds(week, plan) for _ in range(5)], 2)


if __name__ == "__main__":
    print(
        markdown(["sample's history", "rows", "CPU seconds"], map(row, sample_names())), machine(), sep="\n\n"
    )
