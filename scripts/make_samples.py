"""Make the synthetic weeks in data/weeks: python scripts/make_samples.py"""

import shutil
from dataclasses import replace

from engine.files import read_week, write_week
from engine.folders import data_folder
from engine.synthetic import generate_week

# The first in alphabetical order is the default sample.
SAMPLES = {
    "average": {"requests": 380, "seed": 0},
    "busy": {"requests": 410, "seed": 1},
    "everyday": {"requests": 380, "seed": 0, "practice": True},
    "strict": {"requests": 340, "seed": 2, "strict_share": 0.4},
}


def make_sample(name):
    return replace(generate_week(trucks=97, **SAMPLES[name]), name=f"{name.capitalize()} week")


if __name__ == "__main__":
    for name in SAMPLES:
        folder, week = data_folder() / "weeks" / name, make_sample(name)
        if folder.exists() and read_week(folder) == week:
            continue  # the older ones keep the very files that were released
        shutil.rmtree(folder, ignore_errors=True)  # or each old file would get a backup
        write_week(week, folder)
        (folder / "distances.csv").unlink(missing_ok=True)  # megabytes that the bundled roads give anyway
