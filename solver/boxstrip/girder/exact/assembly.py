"""One family of modes along the whole girder: a block-tridiagonal system over the stations."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.linalg import blas, block_diag, lapack

from boxstrip.arrays import Array
from boxstrip.girder.exact.decay_modes import DecayModes, ill_conditioned
from boxstrip.girder.exact.segment import Segment
from boxstrip.girder.response import Evaluator
from boxstrip.girder.stations import CLAMPED, SIMPLE, Stations
from boxstrip.model.case import ROUNDING
from boxstrip_kernels import segment as kernel


class Assembly:
    """Stations use the coordinates (Ut, Vt) of the first kind of segment. They are so ordered that what a
    support or a rigid diaphragm leaves free comes first.

    `plate` is a plate diaphragm's stiffness for unit thickness. `motions` (rows of U, V at z = 0) are those
    that the stations leave free: each gets a spring there, which loads in equilibrium do not stretch.
    """

    def __init__(
        self, stations: Stations, modes: list[DecayModes], plate: Array | None, motions: Array
    ) -> None:
        self.stations, self.modes = stations, modes
        base = modes[0]
        self._ends = [base.ends, *(_in_terms_of(base, other) for other in modes[1:])]
        size = base.m + base.n
        self._free = np.array([size, base.m + base.rigid, base.m, 0])[stations.hold].tolist()

        alike: dict[tuple[int, int], list[int]] = {}
        halves = np.diff(stations.z) / 2
        steps = np.rint(halves * (10 / ROUNDING / stations.length)).tolist()
        for s, key in enumerate(zip(stations.kind.tolist(), steps, strict=True)):
            alike.setdefault(key, []).append(s)
        self._groups = [
            (
                Segment(base, *self._ends[kind](kernel.unloaded_ends(modes[kind].system, halves[at[0]]))),
                np.array(at),
            )
            for (kind, _), at in alike.items()
        ]
        self._factorise(plate, motions)

    def _factorise(self, plate: Array | None, motions: Array) -> None:
        base, free = self.modes[0], self._free
        segments = {s: segment for segment, at in self._groups for s in at.tolist()}
        bent, first = base.Psi[:, base.rigid :], base.m + base.rigid
        distortion = None if plate is None else bent.T @ plate @ bent
        self._diagonal: list[Array] = []
        self._below: list[Array] = []
        for i, f in enumerate(free):
            K = segments[i].near[:f, :f].copy() if i in segments else np.zeros((f, f))
            if i:
                K += segments[i - 1].far[:f, :f] - self._below[-1] @ self._below[-1].T
            elif len(motions):
                sprung = _pivots(base, motions)
                K[sprung, sprung] *= 2
            if distortion is not None and f > first:
                K[first:, first:] += self.stations.plate[i] * distortion
            L, failed = lapack.dpotrf(K.T, lower=1, overwrite_a=1) if f else (K, 0)
            if failed:
                raise ill_conditioned("the girder's stiffness is not positive definite")
            self._diagonal.append(L)
            if i in segments:
                across = segments[i].across[: free[i + 1], :f]
                self._below.append(
                    blas.dtrsm(1.0, L, across, side=1, lower=1, trans_a=1) if across.size else across
                )

    def _substitute(self, forces: Array) -> Array:
        d, free, last = np.zeros_like(forces), self._free, len(forces) - 1
        for i, f in enumerate(free):
            if f:
                carried = self._below[i - 1] @ d[i - 1, : free[i - 1]] if i else 0
                d[i, :f] = blas.dtrsv(self._diagonal[i], forces[i, :f] - carried, lower=1)
        for i, f in reversed(list(enumerate(free))):
            if f:
                carried = d[i + 1, : free[i + 1]] @ self._below[i] if i < last else 0
                d[i, :f] = blas.dtrsv(self._diagonal[i], d[i, :f] - carried, lower=1, trans=1)
        return d

    def solve(
        self, events: Array, first: Array, works: Array, settled: Array | None
    ) -> tuple[Evaluator, Array]:
        """The solution for `events` of the loads `works` (kinds, loads, state), and the forces (M, Q) that
        supports and diaphragms put on each station. `settled` moves the stations' restraints by (U, V)."""
        stations, base = self.stations, self.modes[0]
        count, size = len(stations.kind), base.m + base.n
        forcing = [modes.forcing(work) for modes, work in zip(self.modes, works, strict=True)]

        def modal(kind: int, amplitudes: Array, *where: Any) -> Array:
            return kernel.states(
                self.modes[kind].system, stations.z, amplitudes, first, events, forcing[kind], *where
            )

        # The loads' own end values, from just outside each segment. `gap` is what the modes must add.
        gap, own = np.empty((2, 2, count, size))
        outside = np.array([-2.0, 2.0]) * ROUNDING * stations.length
        for kind, ends in enumerate(self._ends):
            at = np.flatnonzero(stations.kind == kind)
            where = (
                np.concatenate([at, at]),
                stations.z[np.concatenate([at, at + 1])],
                outside.repeat(len(at)),
            )
            d, f = ends(modal(kind, np.zeros((0, 2 * size)), *where, 0, 1)[:, 0])
            gap[:, at], own[:, at] = -d.reshape(2, -1, size), f.reshape(2, -1, size)
        if settled is not None:
            d = settled @ block_diag(*base.dual)
            gap += d[:-1], d[1:]

        d = self._substitute(-self._station_forces(gap, own))
        gap += d[:-1], d[1:]
        amplitudes = np.empty((count, 2 * size))
        for segment, at in self._groups:
            amplitudes[at] = segment.amplitudes(gap[0, at], gap[1, at])
        held = self._station_forces(gap, own)
        held[stations.hold < CLAMPED, : base.m] = held[
            stations.hold < SIMPLE, base.m : base.m + base.rigid
        ] = 0

        def evaluate(segment: Array, z: Array, side: Array, integral: int) -> Array:
            out = np.empty((len(z), works.shape[2]))
            for kind, modes in enumerate(self.modes):
                at = stations.kind[segment] == kind
                rows = modal(kind, amplitudes, segment[at], z[at], side[at], integral, 2)
                out[at] = modes.displacements(rows.reshape(-1, 2 * size)).reshape(-1, out.shape[1])
            return out

        on_U, on_V = base.dual
        return evaluate, np.concatenate([held[:, : base.m] @ on_U.T, held[:, base.m :] @ on_V.T], axis=1)

    def _station_forces(self, gap: Array, own: Array) -> Array:
        total = np.zeros((gap.shape[1] + 1, gap.shape[2]))
        total[:-1] -= own[0]
        total[1:] += own[1]
        for segment, at in self._groups:
            near, far = segment.forces(gap[0, at], gap[1, at])
            total[at] += near
            total[at + 1] += far
        return total


def _in_terms_of(base: DecayModes, other: DecayModes) -> Callable[[Array], tuple[Array, Array]]:
    """`other.ends` in the coordinates of `base`, for a segment with other plates."""
    U, V = other.dual[0].T @ base.Phi, other.dual[1].T @ base.Psi
    U[base.kp :, : base.kp] = V[base.rigid :, : base.rigid] = 0
    change = block_diag(U, V)
    back = np.linalg.inv(change).T

    def ends(modal: Array) -> tuple[Array, Array]:
        displacements, forces = other.ends(modal)
        return displacements @ back, forces @ change

    return ends


def _pivots(base: DecayModes, motions: Array) -> Array:
    """One station coordinate for each independent motion in this family."""
    U, V = motions[:, : len(base.Phi)], motions[:, len(base.Phi) :]
    norms = np.sqrt(((U @ base.A) * U).sum(axis=1) + ((V @ base.R) * V).sum(axis=1))
    parts = np.concatenate([U @ base.dual[0], V @ base.dual[1]], axis=1) / norms[:, None]
    r, columns, *_ = lapack.dgeqp3(parts)
    return columns[: np.count_nonzero(abs(r.diagonal()) > 1e-8)] - 1
