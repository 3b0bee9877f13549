"""The rows in which a probe comes close to a section where a load, a restraint or the girder changes.

Whole walls converge most slowly there, and such a row need not be extreme in any parameter or output.
"""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.batches.stations import places_of
from boxstrip.girder.geometry import window
from boxstrip.girder.stations import MERGED
from boxstrip.sweep.paths import KeyPath
from boxstrip.sweep.solving.batches import RowBatch, for_each_batch
from boxstrip.sweep.solving.job import Job
from boxstrip.sweep.workers.dispatch import Tick, gather
from boxstrip.sweep.workers.pool import Columns, Pool, at_order

SCANNED = 2048  # rows at most
PIECE = 256  # of those, in one task
MOST = 12  # rows that are taken
# Distances as shares of the widest wall. The first band is the section itself. The nearest row need not be
# the worst, so each band gives its own.
BANDS = np.array([0, 1 / 32, 1 / 8, 1 / 2])
_STILL = {"section", "material", "analysis", "title", "force"}  # keys under which nothing moves along z

Nearest = dict[tuple[int, int, int], tuple[float, int]]  # by band, probe and section: a distance and its row


def scattered(count: int) -> Array:
    """The rows to scan, rising: all of them, or else as many at random as are worth the time."""
    return np.sort(np.random.default_rng(0).choice(count, min(count, SCANNED), replace=False))


def near_rows(pool: Pool, rows: Array, columns: Columns, tick: Tick) -> list[int]:
    """Of these rows, with these columns, those that come nearest. The nearer bands are first."""
    if not _moves(columns):
        return []
    starts = range(0, len(rows), PIECE)
    pieces = [{key_path: own[start : start + PIECE] for key_path, own in columns.items()} for start in starts]
    found = gather(pool, [(at_order(_nearest, 1), piece) for piece in pieces], tick)
    nearest: Nearest = {}
    for start, own in zip(starts, found, strict=True):
        for key, (distance, i) in (own or {}).items():
            _keep_nearer(nearest, key, distance, int(rows[start + i]))

    # In turns from each band, so that many rows in one do not crowd out the others.
    ranked = []
    for band in range(len(BANDS)):
        held = Counter(row for key, (_, row) in sorted(nearest.items()) if key[0] == band)
        ranked += [(rank, band, row) for rank, (row, _) in enumerate(held.most_common())]
    return list(dict.fromkeys(row for *_, row in sorted(ranked)))[:MOST]


def _moves(key_paths: Iterable[KeyPath]) -> bool:
    return any(_STILL.isdisjoint(key_path) for key_path in key_paths)


def _nearest(job: Job, columns: Columns) -> Nearest:
    """A worker's task, which solves nothing."""
    nearest: Nearest = {}

    def look(batch: RowBatch) -> None:
        rows, distances = batch.at[batch.sound], _distances(batch)[batch.sound]
        bands = BANDS.searchsorted(distances)
        for band in range(len(BANDS)):
            in_band = np.where(bands == band, distances, np.inf)
            for probe, plane in np.argwhere((bands == band).any(axis=0)).tolist():
                i = in_band[:, probe, plane].argmin()
                _keep_nearer(nearest, (band, probe, plane), float(in_band[i, probe, plane]), int(rows[i]))

    with np.errstate(all="ignore"):  # a row that is not valid will be refused when it is solved
        for_each_batch(job.base, columns, job.load_case, look, lambda _: suppress(Exception))
    return nearest


def _distances(batch: RowBatch) -> Array:
    """(rows, probes, sections), as shares of the widest wall. A gauge is as near as its nearer end."""
    outputs, length = batch.outputs, np.reshape(batch.case.length, (-1, 1))
    sections = outputs.places(outputs.probes)[2]
    ends = np.array(window(outputs.z[:, sections], outputs.gauge[:, sections], length))
    distances = abs(ends[..., None] - places_of(batch.case, batch.load_case, len(batch))[:, None]).min(axis=0)
    distances[distances <= MERGED * length[..., None]] = 0
    return np.asarray(distances / outputs.outline.widths.max(axis=-1)[:, None, None])


def _keep_nearer(nearest: Nearest, key: tuple[int, int, int], distance: float, row: int) -> None:
    nearest[key] = min(nearest.get(key, (np.inf, row)), (distance, row))
