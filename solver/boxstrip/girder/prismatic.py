"""The fields of a girder whose section is constant between its steps.

There a field is a fixed linear function of the state, so its mean over a gauge is the field of the mean
state. A gauge that crosses a step is cut at it.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.heating import Heatings
from boxstrip.girder.loading import Heating
from boxstrip.girder.response import SHORTEST_GAUGE, SIGMA_Z
from boxstrip.girder.states import States
from boxstrip.girder.stations import SIMPLE
from boxstrip.section.beam_theory import plane_strain
from boxstrip.section.mesh import MEAN
from boxstrip.section.plate_stress import to_centroid
from boxstrip.section.points import SectionPoints
from boxstrip.section.strips import Strips


class PrismaticResponse:
    """A `Response`, whose methods are described there. `sections` go with `Geometry.outlines`,
    and `motions` are the `section_motions` of the first."""

    def __init__(
        self, states: States, sections: Sequence[Strips], motions: Array, heating: Sequence[Heating]
    ) -> None:
        self._geometry = states.stations.geometry
        self._sections, self._motions = sections, motions
        self.heating = Heatings(self._geometry, heating)
        self.states, self.state = states, states.at
        self.station_forces = states.station_forces
        self.restraint_forces = states.restraint_forces

    @property
    def support_reactions(self) -> Array:
        """The work of the stations' forces on the section's rigid motions."""
        supported = self.states.stations.restraint >= SIMPLE
        return np.asarray(self.station_forces @ self._motions.T * supported[:, None])

    def read(self, points: SectionPoints, z: Array, gauge: Array, columns: int) -> Array:
        """The fields at the points."""
        out = np.zeros((len(points.rows), columns))
        for middle, length, share in self._pieces(z, gauge):
            values = self._read_piece(middle, length, points, columns)
            out += values * share[points.rows[:, 2], None]
        return out

    def generalized(self, z: Array, gauge: Array) -> tuple[Array, Array, Array, Array]:
        """From the state and the matrices."""
        return generalized(self._sections, self.state(z, gauge), self.heating, z, gauge)

    def section_forces(self, z: Array, gauge: Array) -> Array:
        """The work of M and Q on the section's rigid motions."""
        m = self._sections[0].m
        on_U, on_V = self._motions[:, :m].T, self._motions[:, m:].T
        states, section_index = self.state(z, gauge), self._geometry.section_index(z)
        out = np.empty((len(z), 6))
        for index, strips in enumerate(self._sections):
            at = section_index == index
            of_state = np.vstack([strips.C @ on_V, strips.D.T @ on_U, strips.A @ on_U, strips.R @ on_V])
            out[at] = states[at] @ of_state
            if self.heating and at.any():
                out[at] -= _thrust(strips, self.heating, z[at], gauge[at]) @ on_U
        return out

    def primary_forces(self, z: Array) -> Array:
        """None, since a girder with tendons is solved on elements."""
        return np.zeros((len(z), 6))

    secondary_forces = primary_forces

    def beam_stress(
        self, wall: Array, s: Array, z: Array, gauge: Array, with_ribs: Array | bool = False
    ) -> Array:
        """sigma_z of plane sections."""
        pieces = self._pieces(z, gauge)
        parts = [
            self._beam_stress(wall, s, middle, length, with_ribs) * share for middle, length, share in pieces
        ]
        return np.sum(parts, axis=0)

    def _pieces(self, z: Array, gauge: Array) -> Iterator[tuple[Array, Array, Array]]:
        """The gauges cut at the steps: each piece's middle, its length and its share of the gauge."""
        geometry = self._geometry
        long = gauge > SHORTEST_GAUGE * geometry.length
        if not geometry.varies or not long.any():
            yield z, gauge, np.ones(len(z))
            return
        if not long.all():
            yield z, np.zeros(len(z)), 1.0 * ~long
        edges = np.concatenate([[0], geometry.breaks, [geometry.length]])
        low, high = geometry.window(z, gauge)
        first, last = geometry.breaks.searchsorted([low, high])
        for further in range((last - first).max() + 1):
            prism = np.minimum(first + further, last)
            start, end = np.clip([low, high], edges[prism], edges[prism + 1])
            share = (long & (first + further <= last)) * (end - start) / np.where(long, gauge, 1)
            yield (start + end) / 2, end - start, share

    def _read_piece(self, z: Array, gauge: Array, points: SectionPoints, columns: int) -> Array:
        first, states = self._sections[0], self.state(z, gauge)
        wall, across, section = points.rows.T
        if self._geometry.varies:
            out = np.empty((len(wall), columns))
            section_index = self._geometry.section_index(z)[section]
            for index in np.flatnonzero(np.bincount(section_index)).tolist():
                at = np.flatnonzero(section_index == index)
                out[at] = _fields(self._sections[index], points, at, states, columns)
        else:
            out = _fields(first, points, slice(None), states, columns)
        if self.heating:
            places = wall, points.s[across], z, gauge, section, points.with_ribs
            out -= self.heating.prevented(first, *places)[:, :columns]
        return out

    def _beam_stress(self, wall: Array, s: Array, z: Array, gauge: Array, with_ribs: Array | bool) -> Array:
        """sigma = E_z (e0 + e1 x + e2 y - thermal strain), with e from N, Mx and My."""
        geometry, outline = self._geometry, self._geometry.outline
        sections, row = np.unique(z + 1j * gauge, return_inverse=True)
        z, gauge = sections.real.copy(), sections.imag
        _, _, N, Mx, My, _ = self.section_forces(z, gauge).T
        solid = self._sections[0].theory == "shell"
        moments = np.column_stack([N, -My, Mx]) + self.heating.resultants(z, gauge, solid)

        section_index = geometry.section_index(z)
        e = np.empty((len(z), 3))
        for index, own in enumerate(geometry.outlines):
            at = section_index == index
            e[at] = plane_strain(own, geometry.origin, moments[at], solid)

        xy = outline.points(wall, np.where(s == MEAN, 0.5, s)) - geometry.origin
        own_wall = section_index[row], wall
        offset = np.array([own.plates.centroid_offset for own in geometry.outlines])[own_wall]
        offset *= solid * with_ribs
        xy += offset[:, None] * outline.normals[wall]
        free, free_curvature = self.heating.along(wall, s, z, gauge, row)
        strain = e[row, 0] + (e[row, 1:] * xy).sum(axis=1) - free - offset * free_curvature
        return np.asarray(np.array([own.plates.E_z for own in geometry.outlines])[own_wall] * strain)


def generalized(
    sections: Sequence[Strips], states: Array, heating: Heatings, z: Array, gauge: Array
) -> tuple[Array, Array, Array, Array]:
    """U, V, M = A U' + D V less what prevents the thermal strain, and Q = C^T U + R V'."""
    m, n = sections[0].m, sections[0].n
    U, V, dU, dV = np.split(states, np.cumsum([m, n, m]), axis=1)
    M, Q = np.empty_like(U), np.empty_like(V)
    section_index = heating.geometry.section_index(z)
    for index, strips in enumerate(sections):
        at = section_index == index
        M[at] = dU[at] @ strips.A + V[at] @ strips.D.T - _thrust(strips, heating, z[at], gauge[at])
        Q[at] = U[at] @ strips.C + dV[at] @ strips.R
    return U, V, M, Q


def _thrust(strips: Strips, heating: Heatings, z: Array, gauge: Array) -> Array:
    """(z, m): the forces on U' that would prevent the thermal strain."""
    m, n = strips.m, strips.n
    by_load = np.reshape([strips.heat(load.warmth)[m + n : -n] for load in heating.loads], (-1, m))
    return np.asarray(heating.shares(z, gauge) @ by_load)


def _fields(
    strips: Strips, points: SectionPoints, chosen: Array | slice, states: Array, columns: int
) -> Array:
    """`Strips.read` at the `chosen` points. Those `with_ribs` are at the centroid of plate and ribs."""
    plates, rows = strips.outline.plates, points.rows[chosen]
    own = points if isinstance(chosen, slice) else SectionPoints(points.s, rows)
    if not (strips.theory == "shell" and np.any(points.with_ribs) and plates.rib_offset.any()):
        return strips.read(own, states, columns)
    wall, out = rows[:, 0], strips.read(own, states)
    with_ribs = np.broadcast_to(points.with_ribs, len(points.rows))[chosen]
    out[:, SIGMA_Z] += with_ribs * to_centroid(plates.take(wall), out)
    return out[:, :columns]
