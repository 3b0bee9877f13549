"""Which values of a batch's probes are singular, in each of its rows.

`Singularities` decides, but is asked about only one row of each kind. Rows are of a kind if the same things
coincide in them.
"""

from collections.abc import Iterator

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.batches.girders import kinds_of
from boxstrip.girder.batches.stations import places_of
from boxstrip.girder.response import SHORTEST_GAUGE, SIGMA_Z, UZ
from boxstrip.girder.stations import MERGED, Stations
from boxstrip.model.case import ROUNDING, Case
from boxstrip.model.loads import PointLoad
from boxstrip.results.singular import Singularities
from boxstrip.section.coordinates import in_line
from boxstrip.section.outline import table
from boxstrip.sweep.solving.batches import RowBatch
from boxstrip.sweep.solving.quantities import SHEAR_LAG, VALUES, WIDTH, as_marks

APART = 4 * MERGED  # of the length: no merging of stations brings places so far apart together


class SingularRows:
    """The marks of a batch's rows, which need no solution."""

    def __init__(self, batch: RowBatch) -> None:
        self._batch, outputs = batch, batch.outputs
        self._wall, self._s, self._section = outputs.places(np.append(outputs.probes, outputs.panels))
        sections = np.unique(self._section)
        self._kind = singular_kinds(batch, outputs.z[:, sections], outputs.gauge[:, sections])
        self._marks: dict[int, Array] = {}  # by kind

    def note(self, i: int, singular: Singularities) -> None:
        """Take the marks of a row's kind from its singularities, unless they are known."""
        if self._kind[i] in self._marks:
            return
        outputs, probes = self._batch.outputs, len(self._batch.outputs.probes)
        found = singular.marks(
            self._wall, self._s, outputs.z[i, self._section], outputs.gauge[i, self._section]
        )
        flags = np.zeros((probes, len(VALUES)), bool)
        flags[:, :WIDTH] = found[:probes, : UZ + 1]
        flags[:, SHEAR_LAG] = flags[:, SIGMA_Z]
        if outputs.flanged:
            in_panels = found[probes:, SIGMA_Z]
            _, at_webs = outputs.panel_places.means(in_panels, np.ones(len(in_panels)))
            flags[outputs.flanged, WIDTH] = at_webs > 0
        self._marks[self._kind[i]] = as_marks(flags)

    def marks(self, chosen: Array) -> Array:
        """(rows, probes) for the sound rows that are flagged as `chosen`."""
        rows = np.flatnonzero(chosen)
        kinds, first, which = np.unique(self._kind[rows], return_index=True, return_inverse=True)
        for i in rows[first].tolist():
            if self._kind[i] not in self._marks:
                self.note(i, singularities(self._batch, i))
        return np.array([self._marks[kind] for kind in kinds])[which]


def singularities(batch: RowBatch, i: int) -> Singularities:
    """Those of one of its sound rows."""
    case = batch.row(i)
    return Singularities(case, Stations(case), batch.load_case)


def singular_kinds(batch: RowBatch, z: Array, gauge: Array) -> Array:
    """A number for each row, which is shared only by rows with the same singular places in the sections at
    `z` and `gauge` (rows, sections)."""
    count, case = len(batch), batch.case
    if count == 1 or batch.is_shaped:
        return np.arange(count)
    length, planes = np.reshape(case.length, (-1, 1)), places_of(case, None, count)
    facts = [planes <= 0, planes >= length, gauge <= SHORTEST_GAUGE * length, *_point_forces(case, count)]
    if case.section.nodes is not None:  # in the short form, walls never come into line
        facts.append(in_line(batch.outputs.outline))
    doubtful = np.zeros(count, bool)
    for own in z.T:
        distance = abs(own[:, None] - planes) / length
        on_plane = distance <= ROUNDING
        if (unclear := (distance <= APART) & ~on_plane).any():
            doubtful |= unclear.any(axis=1)
        facts.append(on_plane)
    return np.where(doubtful, -1 - np.arange(count), kinds_of(facts, count))


def _point_forces(case: Case, count: int) -> Iterator[Array]:
    """(rows, 3) for each point load: which parts of its force are zero."""
    return (table([load.force], count)[:, 0] == 0 for load in case.loads if isinstance(load, PointLoad))
