"""Many hinged cantilevers of one layout, from their dimensions to their stresses."""

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.cantilever import carry, states
from boxstrip_kernels.compiling import inner, kernel, whole
from boxstrip_kernels.dense import product, transposed
from boxstrip_kernels.fields import add_force, read
from boxstrip_kernels.frame import fold
from boxstrip_kernels.hinged_modes import modes
from boxstrip_kernels.macaulay import ORDER, START
from boxstrip_kernels.strips import HINGED, assemble, index, wall_factors

_ROUNDING = 1e-14  # of a load: a smaller part of it that is antisymmetric


@inner
def _merged(events: Array, q: Array, l: float) -> tuple[Array, Array]:
    """One event for each (z, order), with the sum of their work q. Those that do nothing are dropped."""
    distinct, sums = np.zeros(events.shape), np.zeros(q.shape)
    count = 0
    for e in range(len(events)):
        start, order = events[e, START], events[e, ORDER]
        size = 0.0
        for j in range(q.shape[1]):
            size += abs(q[e, j])
        if size == 0 or (start >= l and order > 0):
            continue
        k = 0
        while k < count and (distinct[k, START] != start or distinct[k, ORDER] != order):
            k += 1
        distinct[k, START], distinct[k, ORDER] = start, order
        for j in range(q.shape[1]):
            sums[k, j] += q[e, j]
        count = max(count, k + 1)
    return distinct[:count], sums[:count]


@inner
def _works_on(q: Array, motions: Array) -> bool:
    """Whether any load q does work on any of the `motions`, which are columns, beyond rounding."""
    work = product(q, motions)
    for e in range(len(q)):
        size = 0.0
        for j in range(q.shape[1]):
            size += abs(q[e, j])
        for k in range(work.shape[1]):
            if abs(work[e, k]) > _ROUNDING * size:
                return True
    return False


@kernel
def cantilevers(
    layout: tuple[Array, Array, Array, Array, Array, int, bool],
    mirror: tuple[Array, Array, Array],
    sections: tuple[Array, Array, Array],
    length: Array,
    diaphragms: Array,
    loads: tuple[Array, Array, Array, Array],
    readings: tuple[Array, Array, Array, Array, Array],
    cases: Array,
    out: Array,
) -> None:
    """Fill out[case, point] for these `cases` with sigma_z, tau, ux, uy and uz; NaN for no hinged frame.

    layout    ends, cycles, terms, counts, integrals, m, restrained: shared by all the cases
    mirror    warpings and classes as for `modes`, and the nodes' motions in the second class, if there is one
    sections  xy, plates, booms; like `length` and `diaphragms`, they have the case as their first axis
    loads     each event's wall and shapes, then by case its (z, order) and its force
    readings  shapes and points as for `read`, then by case each section's z, side and gauge.
              A section with a gauge starts at its z.
    """
    ends, cycles, terms, counts, integrals, m, restrained = layout
    warpings, classes, antisymmetric = mirror
    all_xy, all_plates, all_booms = sections
    loaded_walls, load_shapes, events, forces = loads
    shapes, points, z, side, gauge = readings
    theory = whole(HINGED)
    for case in cases:
        xy, plates, booms = all_xy[case], all_plates[case], all_booms[case]
        l = length[case]

        # The matrices in the nodes' (ux, uy, theta), then in the slides V of the hinged frame.
        factors = wall_factors(xy, ends)
        size = 3 * len(xy)
        A, B, C, R, S, _ = assemble(
            factors, plates, booms, terms, counts, integrals, m, size, theory, restrained
        )
        frame, leaders, rigid, zeros, shallow = fold(xy, ends, factors, cycles, S)
        if shallow >= 0 or len(leaders) < 3 or leaders[-1] < 0:
            out[case].fill(np.nan)
            continue
        n = len(frame)
        to_slides = transposed(frame)
        C = product(C[: len(xy)], to_slides)
        R = product(frame, product(R, to_slides))

        # The loads, the modes that they excite, and the diaphragms' redundants.
        p = np.zeros(m)
        q = np.zeros((len(loaded_walls), size))
        for e in range(len(loaded_walls)):
            add_force(factors, terms, counts, loaded_walls[e], load_shapes[e], forces[case, e], p, q[e])
        starts, q = _merged(events[case], q, l)
        excited = 2 if _works_on(q, antisymmetric) else 1
        solved = modes(A, B, C, R, zeros, warpings, classes, whole(excited))
        loaded = carry(solved, l, rigid, diaphragms[case], starts, product(q, to_slides))

        # The state at each section, back in the nodes' coordinates.
        found = states(solved, l, loaded, z[case], side[case], whole(0))
        nodal = np.zeros((len(found), 2 * (m + size)))
        for i in range(len(found)):
            if gauge[case, i] > 0:  # the mean over the gauge, from the integral at its two ends
                window = np.full(2, z[case, i])
                window[1] += gauge[case, i]
                sums = states(solved, l, loaded, window, np.zeros(2), whole(1))
                for k in range(found.shape[1]):
                    found[i, k] = (sums[1, k] - sums[0, k]) / gauge[case, i]
            for derivative in range(2):
                source, target = index(derivative * (m + n)), index(derivative * (m + size))
                for k in range(index(m)):
                    nodal[i, target + k] = found[i, source + k]
                for k in range(index(n)):
                    slide = found[i, source + index(m) + k]
                    for j in range(index(size)):
                        nodal[i, target + index(m) + j] += slide * frame[k, j]
        read(factors, plates, terms, counts, m, theory, restrained, shapes, nodal, points, out[case])
