"""Places where elasticity has no finite value, so that a higher order only gives a larger one."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.response import SHORTEST_GAUGE
from boxstrip.girder.stations import CLAMPED, FREE, MERGED, Stations
from boxstrip.girder.tendons import tendons_of
from boxstrip.model.case import ROUNDING, Case
from boxstrip.model.loads import EdgeLoad, PointLoad, TemperatureLoad
from boxstrip.section.beam_ends import changing_nodes
from boxstrip.section.braces import held_nodes
from boxstrip.section.coordinates import folds
from boxstrip_kernels.fields import QUANTITIES

DISPLACEMENTS = np.array([name in ("ux", "uy", "uz") for name in QUANTITIES])
CLEARANCE = 0.25  # of the widest wall: no peak is read this near a singular place
BESIDE_A_TENDON = 0.1  # of its wall's width: stresses jump across a tendon, and no peak is read this near
ADVICE = (
    "elasticity has no finite value here, so it does not converge; average it over a length along z "
    "(gauge), read it a little way off, or spread the load or the bearing over a length"
)


class Singularities:
    """Singular places are nodes at certain sections, and the lines of the `tendons`.
    `stress` and `motion` list each (z, flags by node)."""

    def __init__(self, case: Case, stations: Stations, load_case: str | None) -> None:
        self.case, self.stations, self.geometry = case, stations, stations.geometry
        outline = self.geometry.outline
        self.load_case, self.loads = load_case, case.loads_in(load_case)
        self.clearance = float(self.geometry.widths.max()) * CLEARANCE
        self.tendons = tendons_of(case, self.geometry, self.loads)
        shell, nodes = case.analysis.theory == "shell", np.arange(len(outline.xy))
        self.corners = np.any(
            [folds(each) for each in (self.geometry.figures if case.haunches else [outline])], axis=0
        )
        self.motion: list[tuple[float, Array]] = []
        self.forces: list[tuple[float, Array]] = []
        for z, at, axial in self._point_forces():
            loaded = np.isin(nodes, at)
            self.forces.append((z, loaded if shell else loaded | self.corners))
            station = stations.nearest(z)
            on_station = abs(stations.z[station] - z) <= MERGED * case.length
            restraint = stations.restraint[station] if on_station else FREE
            if has_no_finite_motion(restraint, axial, shell):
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
        for frame in self.stations.frames:
            if frame.start == frame.end:
                found.append((frame.z, held_nodes(case, frame.brace), False))
        return found

    @cached_property
    def stress(self) -> list[tuple[float, Array]]:
        """Corners at supports, diaphragms, steps and kinks; ends of beams and sudden loads; point forces."""
        case, stations, outline = self.case, self.stations, self.geometry.outline
        free_edges = np.array([len(walls) == 1 for walls in outline.walls_at])
        edges = self.corners | (free_edges & (case.analysis.theory == "shell"))
        inner = (stations.z > 0) & (stations.z < case.length)
        marked = inner | (stations.restraint != FREE) | stations.is_stiffened
        at_beam_ends = {own: self.corners | changing_nodes(own, outline) for own in set(stations.stiffening)}
        found = [
            (stations.z[i], at_beam_ends[stations.stiffening[i]] if stations.restraint[i] == FREE else edges)
            for i in np.flatnonzero(marked).tolist()
        ]
        found += [(z, self.corners) for z in self.geometry.kinks]
        for load in self.loads:
            if isinstance(load, EdgeLoad | TemperatureLoad):
                start, end = case.extent(load)
                found += [(z, edges) for z in {start, end} if start == end or 0 < z < case.length]
        return found + self.forces

    def marks(self, wall: Array, s: Array, z: Array, gauge: Array) -> Array:
        """(places, QUANTITIES): whether each value is singular."""
        of_stress, of_motion = (self._among(each, wall, s, z, gauge) for each in self._by_node)
        for across, along in self._from_tendons(wall, s, z):
            on_it = (across <= MERGED * self.clearance) & (gauge <= SHORTEST_GAUGE * self.case.length)
            of_stress |= on_it
            of_motion |= on_it & (along <= MERGED * self.case.length)
        return np.where(DISPLACEMENTS, of_motion[:, None], of_stress[:, None])

    def clear_of_tendons(self, wall: Array, s: Array, z: Array, gauge: float) -> Array:
        """(z, places): whether each place on each section is far enough from the tendons to be a peak.
        That is a little way from a tendon's line, and the clearance from its anchors and kinks."""
        clear = np.ones((len(z), len(s)), bool)
        if not self.tendons:
            return clear
        xy = self.geometry.in_section(wall, s, z[:, None])
        start, end = self.geometry.window(z, np.full(len(z), gauge))
        for tendon in self.tendons:
            low, high = tendon.anchors
            beside = np.flatnonzero((end >= low) & (start <= high))
            passed = tendon.s(np.clip([start[beside], z[beside], end[beside]], low, high))[..., None]
            is_near = (s > passed.min(axis=0) - BESIDE_A_TENDON) & (s < passed.max(axis=0) + BESIDE_A_TENDON)
            clear[beside] &= ~(is_near & (wall == tendon.wall))
            for at in np.append(tendon.anchors, tendon.kinks):
                near = np.flatnonzero((start - self.clearance < at) & (at < end + self.clearance))
                anchor = self.geometry.in_section(np.array(tendon.wall), tendon.s(at), at)
                clear[near] &= np.linalg.norm(xy[near] - anchor, axis=2) >= self.clearance
        return clear

    def _from_tendons(self, wall: Array, s: Array, z: Array) -> Iterator[tuple[Array, Array]]:
        """For each tendon: how far across its wall each place is from it, which is infinite off that wall or
        past its anchors; and how far along z from its nearest anchor or kink."""
        near = MERGED * self.case.length
        for tendon in self.tendons:
            low, high = tendon.anchors
            at = np.flatnonzero((wall == tendon.wall) & (z >= low - near) & (z <= high + near))
            across, along = np.full((2, len(z)), np.inf)
            across[at] = abs(s[at] - tendon.s(z[at].clip(low, high))) * self.geometry.widths[tendon.wall]
            along[at] = abs(z[at, None] - np.append(tendon.anchors, tendon.kinks)).min(axis=1)
            yield across, along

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
        """Every z at which a load, a restraint, the section or the curve changes."""
        extents = [self.case.extent(item) for item in (*self.loads, *self.case.bearings, *self.case.springs)]
        extents += [(frame.start, frame.end) for frame in self.stations.frames]
        shaped = [*self.geometry.joints, *(z for tendon in self.tendons for z in tendon.path.joints)]
        z = np.unique([*self.stations.z, *shaped, *np.ravel(extents)]).clip(0, self.case.length)
        return z[np.diff(z, prepend=-np.inf) > 2 * ROUNDING * self.case.length]


def has_no_finite_motion(restraint: Any, axial: Any, shell: bool) -> Any:
    """Under a point force, at a section with this restraint. It is `axial` if it has a part along z."""
    return (axial & (restraint != CLAMPED)) | (shell & (restraint == FREE))


def _by_node(places: list[tuple[float, Array]], nodes: int) -> Array:
    """Each flagged node at each z as the complex number node + i z. These sort by node, and then by z."""
    row, node = np.nonzero(np.reshape([flags for _, flags in places], (-1, nodes)))
    return np.sort(node + 1j * np.array([z for z, _ in places], float)[row])
