"""All trips between a list of points: from the cache where it has them, and else fetched in blocks."""

import hashlib
import io
import threading
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from engine.geo.answers import AnswerCache
from engine.geo.osrm_table import Block, Floats, TooBigError, ask_table

BLOCK_SIZE = 100  # OSRM's default limit, halved for as long as a server refuses it

Indices = NDArray[np.intp]


class TripMatrix:
    """`points` are distinct rows of latitude and longitude."""

    def __init__(self, server: str, points: Floats) -> None:
        self.points = points
        self.metres = np.full((len(points), len(points)), np.nan)
        self.seconds = self.metres.copy()
        self.metres_to_road = np.full(len(points), np.nan)
        self._missing = np.ones_like(self.metres, dtype=bool)
        self._index = {(lat, lon): index for index, (lat, lon) in enumerate(points.tolist())}
        self._server, self._cache = server, AnswerCache(f"{server}/table")

    def forget_cache(self) -> None:
        self._cache.clear()

    def fill(self, on_progress: Callable[[float], None], cancel: threading.Event) -> None:
        for kept in self._cache.all():
            with np.load(io.BytesIO(kept)) as arrays:
                self._take(Block(**arrays))
        size = BLOCK_SIZE
        while self._missing.any():
            try:
                for rows, columns in self._gaps(size):
                    on_progress(1 - float(self._missing.mean()))
                    block = ask_table(self._server, self.points[rows], self.points[columns], cancel)
                    self._keep(block)
                    self._take(block)
            except TooBigError:
                if size == 1:
                    raise
                size //= 2
        on_progress(1.0)

    def _gaps(self, size: int) -> Iterator[tuple[Indices, Indices]]:
        """New points are put together, so that a few of them take few requests."""
        order = np.argsort(self._missing.sum(axis=1), kind="stable")
        groups = [order[first : first + size] for first in range(0, len(order), size)]
        for rows in groups:
            for columns in groups:
                missing = self._missing[np.ix_(rows, columns)]
                if missing.any():
                    yield rows[missing.any(axis=1)], columns[missing.any(axis=0)]

    def _take(self, block: Block) -> None:
        rows, columns = (
            np.array([self._index.get((lat, lon), -1) for lat, lon in points.tolist()])
            for points in (block.origins, block.destinations)
        )
        here, there = np.ix_(rows[rows >= 0], columns[columns >= 0]), np.ix_(rows >= 0, columns >= 0)
        self.metres[here], self.seconds[here] = block.metres[there], block.seconds[there]
        self.metres_to_road[rows[rows >= 0]] = block.metres_to_road[rows >= 0]
        self._missing[here] = False

    def _keep(self, block: Block) -> None:
        packed = io.BytesIO()
        np.savez_compressed(packed, **block._asdict())
        question = hashlib.sha256(block.origins.tobytes() + b"to" + block.destinations.tobytes())
        self._cache.keep(question.hexdigest(), packed.getvalue())
