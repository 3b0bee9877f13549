"""Many hinged cantilevers of one layout, from their dimensions to their stresses."""

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.cantilever import carry, modes, states
from boxstrip_kernels.compiling import kernel, whole
from boxstrip_kernels.dense import product, transposed
from boxstrip_kernels.fields import add_force, read
from boxstrip_kernels.frame import fold
from boxstrip_kernels.strips import HINGED, assemble, wall_factors


@kernel
def cantilevers(
    layout: tuple[Array, Array, Array, Array, Array, int, bool],
    sections: tuple[Array, Array, Array],
    length: Array,
    diaphragms: Array,
    loads: tuple[Array, Array, Array, Array],
    readings: tuple[Array, Array, Array, Array, Array],
    out: Array,
) -> None:
    """Fill out[case, point] with sigma_z, tau, ux, uy and uz; with NaN if the section is no hinged frame.

    layout    ends, cycles, terms, counts, integrals, m, restrained: shared by all the cases
    sections  xy, plates, booms; like `length` and `diaphragms`, they have the case as their first axis
    loads     each event's wall and shapes, then by case its (z, order) and its force
    readings  shapes and points as for `read`, then by case each section's z, side and gauge.
              A section with a gauge starts at its z.
    """
    ends, cycles, terms, counts, integrals, m, restrained = layout
    all_xy, all_plates, all_booms = sections
    loaded_walls, load_shapes, events, forces = loads
    shapes, points, z, side, gauge = readings
    theory = whole(HINGED)
    for case in range(len(length)):
        xy, plates, booms = all_xy[case], all_plates[case], all_booms[case]
        l = length[case]

        # The matrices in the nodes' (ux, uy, theta), then the modes in the slides V of the hinged frame.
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
        C = product(C, to_slides)
        R = product(frame, product(R, to_slides))
        solved = modes(A, B, C, R, zeros)

        # The loads, and the diaphragms' redundants.
        p = np.zeros(m)
        q = np.zeros((len(loaded_walls), size))
        for e in range(len(loaded_walls)):
            add_force(factors, terms, counts, loaded_walls[e], load_shapes[e], forces[case, e], p, q[e])
        loaded = carry(solved, l, rigid, diaphragms[case], events[case], product(q, to_slides))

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
                source = found[i, derivative * (m + n) :]
                target = nodal[i, derivative * (m + size) :]
                for k in range(m):
                    target[k] = source[k]
                for k in range(n):
                    for j in range(size):
                        target[m + j] += source[m + k] * frame[k, j]
        read(factors, plates, terms, counts, m, theory, restrained, shapes, nodal, points, out[case])
