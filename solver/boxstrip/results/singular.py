"""Places where elasticity has no finite value, so that a higher order only gives a larger one."""

from functools import cached_property

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.response import SHORTEST_GAUGE
from boxstrip.girder.stations import CLAMPED, FREE, MERGED, Stations
from boxstrip.model.case import ROUNDING, Case
from boxstrip.model.loads import EdgeLoad, PointLoad, TemperatureLoad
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
        self.case, self.stations, self.geometry = case, stations, stations.geometry
        outline = self.geometry.outline
        self.load_case, self.loads = load_case, case.loads_in(load_case)
        self.clearance = float(outline.widths.max()) / 4
        shell, nodes = case.analysis.theory == "shell", np.arange(len(outline.xy))
        self.corners = np.array(folds(outline))
        self.motion: list[tuple[float, Array]] = []
        self.forces: list[tuple[float, Array]] = []
        for z, at, axial in self._point_forces():
            loaded = np.isin(nodes, at)
            self.forces.append((z, loaded if shell else loaded | self.corners))
            station = stations.nearest(z)
            on_station = abs(stations.z[station] - z) <= MERGED * case.length
            restraint = stations.restraint[station] if on_station else FREE
            if (axial and restraint != CLAMPED) or (shell and restraint == FREE):
                self.motion.append((z, loaded))

    def _point_forces(self) -> list[tuple[float, list[int], bool]]:
        """Each one's z, nodes, and whether it has a part along z."""
        case, found = self.case, []
        for load in self.loads:
            if isinstance(load, PointLoad) and any(load.force):
                found.append((case.extent(load)[0], case.section.nodes_like(load.node), bool(load.force[2])))
        for _, item in case.attachments():
            if not item.length:
                found.append((case.z_of(item.z), [case.section.node(item.node)], item.acts_along_z))
        return found

    @cached_property
    def stress(self) -> list[tuple[float, Array]]:
        """Corners at supports, diaphragms and steps; ends of sudden loads; and point forces."""
        case, stations, outline = self.case, self.stations, self.geometry.outline
        free_edges = np.array([len(walls) == 1 for walls in outline.walls_at])
        edges = self.corners | (free_edges & (case.analysis.theory == "shell"))
        inner = (stations.z > 0) & (stations.z < case.length)
        marked = inner | (stations.restraint != FREE) | (stations.diaphragm_thickness > 0)
        found = [
            (z, self.corners if restraint == FREE else edges)
            for z, restraint in zip(stations.z[marked], stations.restraint[marked], strict=True)
        ]
        for load in self.loads:
            if isinstance(load, EdgeLoad | TemperatureLoad):
                start, end = case.extent(load)
                found += [(z, edges) for z in {start, end} if start == end or 0 < z < case.length]
        return found + self.forces

    def marks(self, wall: Array, s: Array, z: Array, gauge: Array) -> Array:
        """(places, QUANTITIES): whether each value is singular."""
        of_stress, of_motion = (self._among(each, wall, s, z, gauge) for each in self._by_node)
        return np.where(DISPLACEMENTS, of_motion[:, None], of_stress[:, None])

    def end_corners(self, wall: Array, s: Array, z: Array, gauge: Array) -> Array:
        """Whether each place is a fold at one of the girder's ends."""
        ends = _by_node([(0.0, self.corners), (self.case.length, self.corners)], len(self.corners))
        return self._among(ends, wall, s, z, gauge)

    @cached_property
    def _by_node(self) -> tuple[Array, Array]:
        return _by_node(self.stress, len(self.corners)), _by_node(self.motion, len(self.corners))

    def _among(self, listed: Array, wall: Array, s: Array, z: Array, gauge: Array) -> Array:
        """Whether each place is one of those `listed` by `_by_node`."""
        near = MERGED * self.case.length
        on_node = (abs(abs(s - 0.5) - 0.5) <= MERGED) & (s > -MERGED)
        at = np.flatnonzero(on_node & (gauge <= SHORTEST_GAUGE * self.case.length))
        node = self.geometry.outline.end_nodes[wall[at], s[at].round().astype(int)]
        found = np.zeros(len(z), bool)
        found[at] = listed.searchsorted(node + 1j * (z[at] + near), "right") > listed.searchsorted(
            node + 1j * (z[at] - near)
        )
        return found

    def clear_nodes(self, z: Array) -> Array:
        """(z, nodes): whether each node is the clearance away from where its displacement is singular."""
        if not self.motion:
            return np.ones((len(z), len(self.corners)), bool)
        listed, nodes = self._by_node[1], np.arange(len(self.corners))
        low, high = (nodes + 1j * (z[:, None] + reach) for reach in (-self.clearance, self.clearance))
        return np.asarray(listed.searchsorted(high) <= listed.searchsorted(low, "right"))

    @cached_property
    def span_ends(self) -> Array:
        """The girder's ends, and the z of every support, bearing and spring."""
        case = self.case
        return np.unique([0.0, case.length, *(case.z_of(item.z) for _, item in case.restraints())])

    @cached_property
    def planes(self) -> Array:
        """Every z at which a load, a restraint or the section changes."""
        extents = [self.case.extent(item) for item in (*self.loads, *self.case.bearings, *self.case.springs)]
        z = np.unique([*self.stations.z, *self.geometry.breaks, *np.ravel(extents)]).clip(0, self.case.length)
        return z[np.diff(z, prepend=-np.inf) > 2 * ROUNDING * self.case.length]


def _by_node(places: list[tuple[float, Array]], nodes: int) -> Array:
    """Each flagged node at each z as the complex number node + i z. These sort by node, and then by z."""
    row, node = np.nonzero(np.reshape([flags for _, flags in places], (-1, nodes)))
    return np.sort(node + 1j * np.array([z for z, _ in places], float)[row])
