"""One thread's solution of a week, for the tests that call kernels."""

import numpy as np

from engine.search.packing.instance import pack
from engine.search.worker import NO_LEGS, Worker


def worker_for(week, seed=0):
    worker = Worker(pack(week), np.random.SeedSequence(seed))
    worker.open(NO_LEGS)
    return worker


def inserted(week):
    worker = worker_for(week)
    worker.insert(worker.absent())
    worker.forget_best()
    return worker
