"""Places where elasticity has no finite value, so that a higher order only gives a larger one."""

from functools import cached_property

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.response import SHORTEST_GAUGE
from boxstrip.girder.stations import CLAMPED, FREE, MERGED, Stations
from boxstrip.model.case import ROUNDING, Case
from boxstrip.section.coordinates import folds
from boxstrip_kernels.fields import QUANTITIES

DISPLACEMENTS = np.array([name in ("ux", "uy", "uz") for name in QUANTITIES])
ADVICE = (
    "elasticity has no finite value here, so it does not converge; average it over a length along z "
    "(gauge), read it a little way off, or spread the load or the bearing over a length"
)


class Singularities:
    """Singular places are nodes at certain sections. `stress` and `motion` list each (z, flags by node)."""

    def __init__(self, case: Case, stations: Stations, load_case: str | None) -> None:
        self.case, self.stations, outline = case, stations, stations.outline
        self.loads = case.loads_in(load_case)
        self.clearance = float(outline.widths.max()) / 4
        shell, nodes = case.analysis.theory == "shell", np.arange(len(outline.xy))
        self.corners = np.array(folds(outline))
        self.motion: list[tuple[float, Array]] = []
        self.forces: list[tuple[float, Array]] = []
        for z, at, axial in self._point_forces():
            loaded = np.isin(nodes, at)
            self.forces.append((z, loaded if shell else loaded | self.corners))
            station = stations.nearest(z)
            hold = stations.hold[station] if abs(stations.z[station] - z) <= MERGED * case.length else FREE
            if (axial and hold != CLAMPED) or (shell and hold == FREE):
                self.motion.append((z, loaded))

    def _point_forces(self) -> list[tuple[float, list[int], bool]]:
        """Each one's z, nodes, and whether it has a part along z."""
        case, found = self.case, []
        for load in self.loads:
            if load.type == "point" and load.node and load.force and any(load.force):
                found.append((case.extent(load)[0], case.section.nodes_like(load.node), bool(load.force[2])))
        for _, item in case.attachments():
            if not item.length:
                found.append((case.z_of(item.z), [case.section.node(item.node)], item.acts_along_z))
        return found

    @cached_property
    def stress(self) -> list[tuple[float, Array]]:
        case, stations, outline = self.case, self.stations, self.stations.outline
        edges = self.corners | [
            len(walls) == 1 and case.analysis.theory == "shell" for walls in outline.walls_at
        ]
        inner = (stations.z > 0) & (stations.z < case.length)
        marked = inner | (stations.hold != FREE) | (stations.plate > 0)
        found = [
            (z, self.corners if hold == FREE else edges)
            for z, hold in zip(stations.z[marked], stations.hold[marked], strict=True)
        ]
        sudden = [case.extent(load) for load in self.loads if load.type in ("edge", "temperature")]
        found += [
            (z, edges) for start, end in sudden for z in {start, end} if start == end or 0 < z < case.length
        ]
        return found + self.forces

    def marks(self, wall: Array, s: Array, z: Array, gauge: Array) -> Array:
        """(places, QUANTITIES): whether each value is singular."""
        out, length = np.zeros((len(z), len(QUANTITIES)), bool), self.case.length
        at = np.flatnonzero(
            (abs(abs(s - 0.5) - 0.5) <= MERGED) & (gauge <= SHORTEST_GAUGE * length) & (s > -MERGED)
        )
        node = np.array(self.stations.outline.ends)[wall[at], s[at].round().astype(int)]
        for places, columns in ((self.stress, ~DISPLACEMENTS), (self.motion, DISPLACEMENTS)):
            for place, nodes in places:
                out[at[nodes[node] & (abs(z[at] - place) <= MERGED * length)]] |= columns
        return out

    @cached_property
    def planes(self) -> Array:
        """Every z at which a load, a restraint or the section changes."""
        extents = [self.case.extent(item) for item in (*self.loads, *self.case.bearings, *self.case.springs)]
        z = np.unique([*self.stations.z, *np.ravel(extents)]).clip(0, self.case.length)
        return z[np.diff(z, prepend=-np.inf) > 2 * ROUNDING * self.case.length]
