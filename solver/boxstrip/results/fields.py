"""One load case solved at one order, and the evaluator of its fields."""

from collections.abc import Iterator

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.loading import thermal_strains
from boxstrip.girder.response import SHORTEST_GAUGE
from boxstrip.girder.stations import SIMPLE
from boxstrip.girder.structure import Structure
from boxstrip.section.beam_theory import plane_strain
from boxstrip.section.shapes import Shapes
from boxstrip_kernels.fields import QUANTITIES
from boxstrip_kernels.strips import POISSON, YOUNG

MEAN = -1.0  # as an s: the mean over the wall's width
SIGMA_Z, TAU, UX, UY, UZ, SIGMA_S = range(6)
# Naming a wall from its other end turns both s and the normal.
REVERSED = np.array([-1.0 if name in ("tau", "m_z", "m_s") else 1.0 for name in QUANTITIES])
_AT_ONCE = 2000  # sections whose states are held together


def shapes_at(basis: Shapes, s: Array) -> Array:
    values = basis.at(s)
    values[s == MEAN] = basis.whole
    return values


class Solution:
    """Places are flat arrays of equal length: wall indices, s in the wall's own direction, z and gauge."""

    def __init__(self, structure: Structure, load_case: str | None) -> None:
        self.structure, self.stations = structure, structure.stations
        self.response = structure.respond(load_case)
        case = structure.case
        self.heating = [
            (*case.extent(load), case.factor(load, load_case) * thermal_strains(case, load))
            for load in case.loads
            if load.type == "temperature"
        ]

    def read(self, wall: Array, s: Array, z: Array, gauge: Array, columns: int = len(QUANTITIES)) -> Array:
        """(places, QUANTITIES). Five columns give the first five, for less work."""
        sections, row = np.unique(z + 1j * gauge, return_inverse=True)
        across, place = np.unique(s, return_inverse=True)
        shapes = shapes_at(self.structure.sections[0].layout.shapes, across)
        out = np.empty((len(z), columns))
        for start in range(0, len(sections), _AT_ONCE):
            part = sections[start : start + _AT_ONCE]
            at = (row >= start) & (row < start + _AT_ONCE)
            points = np.column_stack([wall[at], place[at], row[at] - start])
            out[at] = self.read_sections(part.real.copy(), part.imag, shapes, points, columns)
        return out

    def read_sections(self, z: Array, gauge: Array, shapes: Array, points: Array, columns: int) -> Array:
        """As `read`, for `points` that are rows of (wall, index into shapes, index into z)."""
        out = np.zeros((len(points), columns))
        for at, length, share in self._pieces(z, gauge):
            out += self._read(at, length, shapes, points, columns) * share[points[:, 2], None]
        return out

    def _pieces(self, z: Array, gauge: Array) -> Iterator[tuple[Array, Array, Array]]:
        """The gauges cut at the steps, where the plates change: each piece's z, gauge and share."""
        stations, long = self.stations, gauge > SHORTEST_GAUGE * self.stations.length
        if len(stations.outlines) == 1 or not long.any():
            yield z, gauge, np.ones(len(z))
            return
        yield z, np.zeros(len(z)), 1.0 * ~long
        for low, high, _ in stations.prisms:
            start, end = np.clip(stations.window(z, gauge), low, high)
            if (share := long * (end - start) / np.where(long, gauge, 1)).any():
                yield (start + end) / 2, end - start, share

    def _read(self, z: Array, gauge: Array, shapes: Array, points: Array, columns: int) -> Array:
        states, sections = self.response.state(z, gauge), self.structure.sections
        wall, _, row = points.T
        out = sections[0].read(shapes, states, points, columns)
        for kind, strips in enumerate(sections[1:], 1):
            at = self.kind(z)[row] == kind
            out[at] = strips.read(shapes, states, points[at], columns)
        if self.heating:
            base = sections[0]
            prevented = base.thermal_modulus[wall] * self.heat(z, gauge)[row, wall]
            out[:, SIGMA_Z] -= prevented
            if columns > SIGMA_S and base.restrained:
                out[:, SIGMA_S] -= prevented * (
                    1 if base.theory == "shell" else base.outline.plates[wall, POISSON]
                )
        return out

    def kind(self, z: Array) -> Array:
        return self.stations.kind[self.stations.segment(z)]

    def heat(self, z: Array, gauge: Array) -> Array:
        """(z, walls + nodes): the free thermal strains."""
        outline, stations = self.stations.outline, self.stations
        out = np.zeros((len(z), len(outline.ends) + len(outline.xy)))
        (low, high), here = stations.window(z, gauge), z + stations.side(z)
        for start, end, strains in self.heating:
            overlap = np.maximum(np.minimum(high, end) - np.maximum(low, start), 0)
            share = np.where(
                high > low, overlap / np.where(high > low, high - low, 1), (start < here) & (here < end)
            )
            out += share[:, None] * strains
        return out

    def generalized(self, z: Array, gauge: Array) -> tuple[Array, Array, Array, Array]:
        """U, V, M and Q, a row for each z."""
        base, kind = self.structure.sections[0], self.kind(z)
        U, V, dU, dV = np.split(self.response.state(z, gauge), np.cumsum([base.m, base.n, base.m]), axis=1)
        M, Q = np.empty_like(U), np.empty_like(V)
        heat, which = np.unique(self.heat(z, gauge), axis=0, return_inverse=True)
        for k, strips in enumerate(self.structure.sections):
            at = kind == k
            pull = np.array([strips.heat(strains)[base.m + base.n : -base.n] for strains in heat])
            M[at] = dU[at] @ strips.A + V[at] @ strips.D.T - pull[which.ravel()[at]]
            Q[at] = U[at] @ strips.C + dV[at] @ strips.R
        return U, V, M, Q

    def section_forces(self, z: Array, gauge: Array) -> Array:
        """(z, 6): the force and the moment (x, y, z) on the face whose normal is +z."""
        return self.structure.resultants(np.concatenate(self.generalized(z, gauge)[2:], axis=1))

    def beam_stress(self, wall: Array, s: Array, z: Array, gauge: Array) -> Array:
        """sigma_z if sections stayed plane under the same axial force and moments."""
        pieces = self._pieces(z, gauge)
        return np.sum(
            [self._beam_stress(wall, s, at, length) * share for at, length, share in pieces], axis=0
        )

    def _beam_stress(self, wall: Array, s: Array, z: Array, gauge: Array) -> Array:
        stations, outline = self.stations, self.stations.outline
        sections, row = np.unique(z + 1j * gauge, return_inverse=True)
        z, gauge = sections.real.copy(), sections.imag
        forces = self.section_forces(z, gauge)[:, [2, 4, 3]] * (1, -1, 1)
        heat, kind, strain = self.heat(z, gauge), self.kind(z), np.empty((len(z), 3))
        solid = self.structure.sections[0].theory == "shell"
        for k, own in enumerate(stations.outlines):
            strain[kind == k] = plane_strain(own, stations.origin, forces[kind == k], heat[kind == k], solid)
        xy = outline.xy[np.array(outline.ends)[wall, 0]] + s[:, None] * outline.runs[wall] - stations.origin
        total = strain[row, 0] + (strain[row, 1:] * xy).sum(axis=1)
        return outline.plates[wall, YOUNG] * (total - heat[row, wall])

    def reactions(self) -> dict[str, Array]:
        """The force and the moment (x, y, z) that each support, bearing and spring puts on the girder.
        Of supports at one place, the first reports for all."""
        structure, stations, case = self.structure, self.stations, self.structure.case
        totals = structure.resultants(self.response.restraints) * (stations.hold >= SIMPLE)[:, None]
        found = {}
        for name, support in case.named_supports():
            station = stations.nearest(case.z_of(support.z))
            found[name], totals[station] = totals[station].copy(), 0
        for link, force in zip(structure.links, self.response.links, strict=True):
            found.setdefault(link.name, np.zeros(6))[:3] += force * link.direction
        return found
