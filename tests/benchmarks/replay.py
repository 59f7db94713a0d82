"""How long the replay of a week takes: python -m tests.benchmarks.replay"""

import engine
from engine.files.week.samples import sample_names
from tests.benchmarks.running import cpu_timed
from tests.benchmarks.tables import machine, markdown, spread


def row(name):
    week = engine.sample_week(name)
    plan = engine.rebuild_history(week).plan
    return name, len(plan.activities), spread([cpu_timed(engine.replay, week, plan)[1] for _ in range(5)], 2)


if __name__ == "__main__":
    print(
        markdown(["sample's history", "rows", "CPU seconds"], map(row, sample_names())), machine(), sep="\n\n"
    )
