"""How long files take to read, and that the time grows linearly: python -m tests.benchmarks.reading

Each figure is the median of three readings from memory, after one that loads the libraries and places.
The weeks are synthetic. The last column is the peak of what Python and numpy allocate during a reading.
"""

import argparse
import tracemalloc
from dataclasses import replace
from functools import partial
from statistics import median
from time import perf_counter

import numpy as np

from engine.files import read_uploads
from engine.files.dates.timestamps import parse_stamp
from engine.files.week.samples import sample_week
from engine.files.week.week_writer import week_to_workbook
from engine.geo.distances import Distances
from engine.geo.places import find_place
from engine.model import RoadTable
from engine.orders import import_orders, match_columns, open_export
from tests.benchmarks.tables import machine, markdown
from tests.files.forms import Form, table_bytes, week_files

DUTCH_EXCEL = Form(encoding="cp1252", delimiter=";", decimal=",", dates="dutch", framed=True)


def repeated(records, count, **changes):
    records = list(records.values())
    return {f"N{n}": replace(records[n % len(records)], id=f"N{n}", **changes) for n in range(count)}


def week_of(requests):
    week = sample_week()
    locations = {id_: replace(place, name="", city="") for id_, place in week.locations.items()}
    return replace(week, locations=locations, requests=repeated(week.requests, requests), history=())


def with_roads(size):
    week = week_of(1)
    added = repeated(week.locations, size, kind="site", opens=None, closes=None)
    week = replace(week, locations={**week.locations, **added})
    km, minutes = Distances(week).matrices(list(added))
    return replace(week, roads=RoadTable(tuple(added), np.round(km * 1.3, 1), minutes.astype(float)))


def order_list(requests):
    places = sample_week().locations
    header = [
        f"{side} {part}"
        for side in ("Laden", "Lossen")
        for part in ("plaats", "postcode", "land", "van", "tot")
    ]
    rows = [["Ordernr.", *header]]
    for request in week_of(requests).requests.values():
        rows.append([request.id])
        for visit in (request.pickup, request.delivery):
            place = places[visit.location]
            rows[-1] += [place.city, place.postcode, place.country, visit.open, visit.close]
    return table_bytes(rows, replace(DUTCH_EXCEL, encoding="utf-8"))


def run_import(data, fleet):
    export = open_export("orders.csv", data)
    import_orders(export, match_columns(export), fleet)


def cases(scale):
    for requests in (380 // scale, 3800 // scale, 10_000 // scale):
        week, size = week_of(requests), f"{requests:,} requests"
        yield "week, clean", size, partial(read_uploads, week_files(week, Form()))
        yield "week, Dutch CSV", size, partial(read_uploads, week_files(week, DUTCH_EXCEL))
        yield "week, workbook", size, partial(read_uploads, {"week.xlsx": week_to_workbook(week)})
        yield "order list", size, partial(run_import, order_list(requests), sample_week())
    for locations in (250 // scale, 500 // scale):
        week, size = with_roads(locations), f"{locations**2:,} rows"
        yield "distances, clean", size, partial(read_uploads, week_files(week, Form()))
        yield "distances, Dutch CSV", size, partial(read_uploads, week_files(week, DUTCH_EXCEL))


def seconds(read):
    parse_stamp.cache_clear()
    find_place.cache_clear()
    start = perf_counter()
    read()
    return perf_counter() - start


def peak_megabytes(read):
    tracemalloc.start()
    read()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a tenth of the sizes")
    parser.add_argument("--memory", action="store_true", help="trace the peak too, which takes minutes")
    arguments, rows = parser.parse_args(), []
    for what, size, read in cases(10 if arguments.quick else 1):
        read()
        peak = f"{peak_megabytes(read):.0f}" if arguments.memory else ""
        rows.append([what, size, f"{median(seconds(read) for _ in range(3)):.2f}", peak])
    print(
        machine(),
        markdown(["File", "Size", "Seconds", "Peak MB"], sorted(rows, key=lambda row: row[0])),
        sep="\n\n",
    )


if __name__ == "__main__":
    main()
