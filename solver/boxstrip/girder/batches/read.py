"""The choice of a compiled route for a batch."""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.batches import general
from boxstrip.girder.batches.girders import Batch, Found, Readings
from boxstrip.girder.batches.heap import keep_freed_memory
from boxstrip.girder.batches.hinged import read_cantilevers
from boxstrip.girder.cantilever import why_not_applicable
from boxstrip.girder.response import SIGMA_Z, UY, UZ
from boxstrip.model.case import Case
from boxstrip.section.plate_stress import to_centroid
from boxstrip_kernels.compiling import awaits_caching
from boxstrip_kernels.fields import QUANTITIES
from boxstrip_kernels.girders import girders
from boxstrip_kernels.peak import greatest_in_rows


def read_batch(
    batch: Batch,
    load_case: str | None,
    readings: Readings,
    columns: int = UZ + 1,
    wanted: Array | None = None,
) -> Found:
    """The first `columns` of the QUANTITIES, in the rows that are flagged as `wanted`; by default in all.
    Whatever is in doubt is left undone, for a `Structure` to answer or refuse."""
    keep_freed_memory()
    points, z, gauge, scan = readings
    count = len(z)
    wanted = np.ones(count, bool) if wanted is None else wanted
    at_centroids = _at_centroids(batch, readings)
    values = np.empty((count, len(points.rows), len(QUANTITIES) if len(at_centroids) else columns))
    found = Found(np.zeros(count, bool), values, np.empty((count, 2)), [])

    found.done[:] = wanted & read_cantilevers(batch, load_case, points, z, gauge, values)
    if scan is not None and found.done.any():
        found.done[:] &= _peaks_on_a_section(batch, z, scan.clear, found)
    if general.can_take(batch.case, load_case) and (rest := wanted & ~found.done).any():
        general.read_girders(batch, load_case, readings, rest, found)

    if len(at_centroids) and found.done.any():
        wall, _, section = points.rows[at_centroids].T
        plates = found.plates_at(batch.outline, wall, section)
        values[:, at_centroids, SIGMA_Z] += to_centroid(plates, values[:, at_centroids])
    return found._replace(values=values[..., :columns])


def will_compile_doubling(case: Case, load_case: str | None) -> bool:
    """Whether girders like this one need that kernel, and it is not yet in the cache."""
    if not awaits_caching(girders) or case.girder is None:
        return False
    return general.can_take(case, load_case) and why_not_applicable(case) is not None


def _at_centroids(batch: Batch, readings: Readings) -> Array:
    """The points that are read at the centroid of plate and ribs together, if that is off any mid-surface."""
    case, points = batch.case, readings.points
    has_offsets = batch.outline.plates.rib_offset.any() or any(step.ribs for step in case.steps)
    is_solid = case.analysis.theory == "shell"
    return np.flatnonzero(np.broadcast_to(points.with_ribs, len(points.rows)) & (has_offsets and is_solid))


def _peaks_on_a_section(batch: Batch, z: Array, clear: Array, found: Found) -> Array:
    """Enter the peaks of the scanned sections, and say in which rows no other section need be read."""
    count, sections, nodes = clear.shape
    uy = np.ascontiguousarray(found.values[:, : sections * nodes, UY]).reshape(clear.shape)
    at, node, turn = greatest_in_rows(
        z[:, :sections].copy(), uy, clear, np.full(count, batch.case.length, float)
    )
    rows = np.arange(count)
    found.peak[:, 0], found.peak[:, 1] = uy[rows, at, node], z[rows, at]
    return np.asarray(turn == found.peak[:, 1])
