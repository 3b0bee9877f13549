"""One class of symmetry along the whole girder: a block-tridiagonal system over the stations.

In each segment the solution is the loads' own particular one plus a sum of modes. The modes make up the
difference between the stations' displacements d and the particular solution's at the segment's ends:

    K d = -(the forces at the stations when d = 0)
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, block_diag, lapack

from boxstrip.arrays import Array
from boxstrip.errors import ill_conditioned
from boxstrip.girder.exact.decay_modes import DecayModes
from boxstrip.girder.exact.events import Events
from boxstrip.girder.exact.segment import Segment
from boxstrip.girder.states import Evaluator
from boxstrip.girder.stations import CLAMPED, SIMPLE, Stations
from boxstrip.model.case import ROUNDING
from boxstrip_kernels import segment as kernel

INDEPENDENT = 1e-8  # a motion of unit size with less than this in a class of symmetry has no part in it


class _ModalLoads(NamedTuple):
    """The events, and for each section the rows of modal forcing that they point to."""

    events: Events
    forcing: list[Array]


class Assembly:
    """Stations use the coordinates (Ut, Vt) of the first section's `modes`. They are so ordered that what a
    support or a rigid diaphragm leaves free comes first.

    `plate` is a plate diaphragm's stiffness for unit thickness. `motions` (rows of U, V at z = 0) are those
    that the stations leave free: each gets a spring there, which loads in equilibrium do not stretch.
    """

    def __init__(
        self, stations: Stations, modes: list[DecayModes], plate: Array | None, motions: Array
    ) -> None:
        self._stations, self._modes = stations, modes
        base = modes[0]
        self._size = base.m + base.n
        self._ends = [base.ends, *(_in_terms_of(base, other) for other in modes[1:])]
        # How many coordinates are free at a FREE, RIGID, SIMPLE or CLAMPED station.
        free_counts = np.array([self._size, base.m + base.rigid, base.m, 0])
        self._free = free_counts[stations.restraint].tolist()
        self._groups = self._alike_segments()
        self._factorise(plate, motions)

    def solve(self, events: Events, works: Array, support_motions: Array | None) -> tuple[Evaluator, Array]:
        """The solution for `events` of the loads `works` (sections, loads, state), and the forces (M, Q)
        that supports and diaphragms put on each station. `support_motions` moves them by (U, V)."""
        forcing = [modes.forcing(work) for modes, work in zip(self._modes, works, strict=True)]
        loads = _ModalLoads(events, forcing)

        # `gap` (near or far end, segment, coordinate) is the displacement that the modes must add.
        own_displacements, own_forces = self._particular_ends(loads)
        gap = -own_displacements
        if support_motions is not None:
            d = support_motions @ block_diag(*self._modes[0].dual)
            gap += d[:-1], d[1:]

        d = self._substitute(-self._station_forces(gap, own_forces))
        gap += d[:-1], d[1:]

        amplitudes = np.empty((gap.shape[1], 2 * self._size))
        for segment, at in self._groups:
            amplitudes[at] = segment.amplitudes(gap[0, at], gap[1, at])
        return self._evaluator(loads, amplitudes), self._reactions(self._station_forces(gap, own_forces))

    def _alike_segments(self) -> list[tuple[Segment, Array]]:
        """A stiffness for each distinct section and length, with the segments that have it."""
        stations = self._stations
        half_lengths = (stations.z[1:] - stations.z[:-1]) / 2
        rounded = np.rint(half_lengths * (10 / ROUNDING / stations.length)).tolist()
        alike: dict[tuple[int, int], list[int]] = {}
        for s, key in enumerate(zip(stations.section_index.tolist(), rounded, strict=True)):
            alike.setdefault(key, []).append(s)

        groups = []
        for (section, _), at in alike.items():
            modal_ends = kernel.unloaded_ends(self._modes[section].system, half_lengths[at[0]])
            displacements, forces = self._ends[section](modal_ends)
            groups.append((Segment(self._modes[0], displacements, forces), np.array(at)))
        return groups

    def _factorise(self, plate: Array | None, motions: Array) -> None:
        """Block Cholesky: L_i L_i^T = K_ii - B_(i-1) B_(i-1)^T, and B_i = K_(i+1)i L_i^-T."""
        base, free = self._modes[0], self._free
        segments = {s: segment for segment, at in self._groups for s in at.tolist()}
        distorting = base.Psi[:, base.rigid :]
        distortion = None if plate is None else distorting.T @ plate @ distorting
        first = base.m + base.rigid  # the first coordinate that distorts the section

        self._diagonal: list[Array] = []
        self._below: list[Array] = []
        for i, count in enumerate(free):
            K = segments[i].near[:count, :count].copy() if i in segments else np.zeros((count, count))
            if i:
                K += segments[i - 1].far[:count, :count] - self._below[-1] @ self._below[-1].T
            elif len(motions):
                sprung = _pivots(base, motions)
                K[sprung, sprung] *= 2
            if distortion is not None and count > first:
                K[first:, first:] += self._stations.diaphragm_thickness[i] * distortion

            L, failed = lapack.dpotrf(K.T, lower=1, overwrite_a=1) if count else (K, 0)
            if failed:
                raise ill_conditioned("the girder's stiffness is not positive definite")
            self._diagonal.append(L)
            if i in segments:
                coupling = segments[i].across[: free[i + 1], :count]
                B = blas.dtrsm(1.0, L, coupling, side=1, lower=1, trans_a=1) if coupling.size else coupling
                self._below.append(B)

    def _substitute(self, forces: Array) -> Array:
        """d = K^-1 forces, down the stations and back."""
        d, free = np.zeros_like(forces), self._free
        for i, count in enumerate(free):
            if count:
                carried = self._below[i - 1] @ d[i - 1, : free[i - 1]] if i else 0
                d[i, :count] = blas.dtrsv(self._diagonal[i], forces[i, :count] - carried, lower=1)
        for i, count in reversed(list(enumerate(free))):
            if count:
                carried = d[i + 1, : free[i + 1]] @ self._below[i] if i + 1 < len(free) else 0
                d[i, :count] = blas.dtrsv(self._diagonal[i], d[i, :count] - carried, lower=1, trans=1)
        return d

    def _particular_ends(self, loads: _ModalLoads) -> tuple[Array, Array]:
        """The particular solution's displacements and forces (near or far end, segment, coordinate).
        They are read just outside each segment, so that a load on a station counts once."""
        stations, size = self._stations, self._size
        displacements, forces = np.empty((2, 2, len(stations.section_index), size))
        outside = np.array([-2.0, 2.0]) * ROUNDING * stations.length
        no_modes = np.zeros((0, 2 * size))
        for section, ends in enumerate(self._ends):
            at = np.flatnonzero(stations.section_index == section)
            z = stations.z[np.concatenate([at, at + 1])]
            where = np.concatenate([at, at]), z, outside.repeat(len(at))
            d, f = ends(self._modal_states(section, loads, no_modes, where, integral=0, depth=1)[:, 0])
            displacements[:, at] = d.reshape(2, -1, size)
            forces[:, at] = f.reshape(2, -1, size)
        return displacements, forces

    def _station_forces(self, gap: Array, own_forces: Array) -> Array:
        """What must act on each station to hold the ends of its two segments."""
        total = np.zeros((gap.shape[1] + 1, gap.shape[2]))
        total[:-1] -= own_forces[0]
        total[1:] += own_forces[1]
        for segment, at in self._groups:
            near, far = segment.forces(gap[0, at], gap[1, at])
            total[at] += near
            total[at + 1] += far
        return total

    def _reactions(self, forces: Array) -> Array:
        """The stations' forces (Mt, Qt) as (M, Q). What is left in a free direction is rounding."""
        base, restraint = self._modes[0], self._stations.restraint
        Mt, Qt = forces[:, : base.m], forces[:, base.m :]
        Mt[restraint < CLAMPED] = 0
        Qt[restraint < SIMPLE, : base.rigid] = 0
        on_U, on_V = base.dual
        return np.concatenate([Mt @ on_U.T, Qt @ on_V.T], axis=1)

    def _evaluator(self, loads: _ModalLoads, amplitudes: Array) -> Evaluator:
        state_size = 2 * (len(self._modes[0].Phi) + len(self._modes[0].Psi))

        def evaluate(segment: Array, z: Array, side: Array, integral: int) -> Array:
            out = np.empty((len(z), state_size))
            for section, modes in enumerate(self._modes):
                at = self._stations.section_index[segment] == section
                where = segment[at], z[at], side[at]
                modal = self._modal_states(section, loads, amplitudes, where, integral, depth=2)
                out[at] = modes.displacements(modal.reshape(-1, 2 * self._size)).reshape(-1, state_size)
            return out

        return evaluate

    def _modal_states(
        self,
        section: int,
        loads: _ModalLoads,
        amplitudes: Array,
        where: tuple[Array, Array, Array],
        integral: int,
        depth: int,
    ) -> Array:
        """`kernel.states` for segments of one section, at each (segment, z, side)."""
        system, edges = self._modes[section].system, self._stations.z
        table, first = loads.events
        forcing = loads.forcing[section]
        return kernel.states(system, edges, amplitudes, first, table, forcing, *where, integral, depth)


def _in_terms_of(base: DecayModes, other: DecayModes) -> Callable[[Array], tuple[Array, Array]]:
    """`other.ends` in the coordinates of `base`, for a segment with other plates."""
    U = other.dual[0].T @ base.Phi
    V = other.dual[1].T @ base.Psi
    # Plane warping and rigid motion are the same whatever the plates, so these blocks are only rounding.
    U[base.kp :, : base.kp] = 0
    V[base.rigid :, : base.rigid] = 0
    change = block_diag(U, V)
    back = np.linalg.inv(change).T

    def ends(modal: Array) -> tuple[Array, Array]:
        displacements, forces = other.ends(modal)
        return displacements @ back, forces @ change

    return ends


def _pivots(base: DecayModes, motions: Array) -> Array:
    """One station coordinate for each independent motion in this class of symmetry."""
    U, V = motions[:, : len(base.Phi)], motions[:, len(base.Phi) :]
    norms = np.sqrt(((U @ base.A) * U).sum(axis=1) + ((V @ base.R) * V).sum(axis=1))
    parts = np.concatenate([U @ base.dual[0], V @ base.dual[1]], axis=1) / norms[:, None]
    triangle, columns, *_ = lapack.dgeqp3(parts)
    rank = np.count_nonzero(abs(triangle.diagonal()) > INDEPENDENT)
    return columns[:rank] - 1  # LAPACK counts from 1
