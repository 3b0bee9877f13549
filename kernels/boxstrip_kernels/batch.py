"""Many hinged cantilevers of one layout, from their dimensions to their stresses."""

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.cantilever import Loaded, carry, self_equilibrated, states
from boxstrip_kernels.compiling import inlined, inner, kernel, whole
from boxstrip_kernels.dense import dots, product
from boxstrip_kernels.fields import add_force, read
from boxstrip_kernels.frame import condensed, frame_of
from boxstrip_kernels.hinged_modes import DecayModes, modes
from boxstrip_kernels.macaulay import ORDER, START
from boxstrip_kernels.strips import HINGED, assemble, index, wall_factors

_ROUNDING = 1e-14  # of a load: a smaller part of it in one class of symmetry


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
def _excited(q: Array, motions: Array, classes: Array) -> int:
    """The sum of the classes on whose `motions` (rows) any load q does work, beyond rounding."""
    found = 0
    for e in range(len(q)):
        size = 0.0
        for j in range(q.shape[1]):
            size += abs(q[e, j])
        for k in range(len(motions)):
            work = 0.0
            for j in range(0 if found & classes[k] else q.shape[1]):
                work += q[e, j] * motions[k, j]
            if not abs(work) <= _ROUNDING * size:
                found |= classes[k]
    return found


@inlined
def _differ(table: Array, case: int, other: int) -> bool:
    """Whether two rows of a table differ anywhere."""
    j = 0
    while j < table.shape[1] and table[case, j] == table[other, j]:
        j += 1
    return j < table.shape[1]


@inner
def _nodal_states(
    solved: DecayModes, l: float, loaded: Loaded, motions: Array, z: Array, side: Array, gauge: Array
) -> Array:
    """The state at each section, with V as the nodes' (ux, uy, theta). `motions` are those of each slide."""
    (n, size), m = motions.shape, len(solved.X)
    found = states(solved, l, loaded, z, side, whole(0))
    nodal = np.zeros((len(z), 2 * (m + size)))
    for i in range(len(z)):
        if gauge[i] > 0:  # the mean over the gauge, from the integral at its two ends
            window = np.full(2, z[i])
            window[1] += gauge[i]
            sums = states(solved, l, loaded, window, np.zeros(2), whole(1))
            for k in range(found.shape[1]):
                found[i, k] = (sums[1, k] - sums[0, k]) / gauge[i]
        for k in range(m):
            nodal[i, k] = found[i, k]
            nodal[i, index(m + size + k)] = found[i, index(m + n + k)]
        for j in range(size):
            value = slope = 0.0
            for k in range(n):
                value += motions[k, j] * found[i, index(m + k)]
                slope += motions[k, j] * found[i, index(2 * m + n + k)]
            nodal[i, index(m + j)], nodal[i, index(2 * m + size + j)] = value, slope
    return nodal


@kernel
def cantilevers(
    layout: tuple[Array, Array, Array, Array, Array, int, bool],
    mirror: tuple[Array, Array, Array, Array],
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
    mirror    warpings and classes as for `modes`, then the same for the motions of the nodes
    sections  xy, plates, booms; like `length` and `diaphragms`, they have the case as their first axis
    loads     each event's wall and shapes, then by case its (z, order) and its force
    readings  shapes and points as for `read`, then by case each section's z, side and gauge.
              A section with a gauge starts at its z.
    """
    ends, cycles, terms, counts, integrals, m, restrained = layout
    warpings, classes, mirrored, their_classes = mirror
    all_xy, all_plates, booms = sections
    loaded_walls, load_shapes, events, forces = loads
    shapes, points, z, side, gauge = readings
    theory, nodes = whole(HINGED), all_xy.shape[1]
    figures, plating = all_xy.reshape(len(length), -1), all_plates.reshape(len(length), -1)
    last = -1  # the case before, whose work is kept as far as the two are alike
    for case in cases:
        plates, l = all_plates[case], length[case]
        new_figure = last < 0 or _differ(figures, case, last)
        new_section = new_figure or _differ(plating, case, last) or _differ(booms, case, last)
        last = case

        if new_figure:
            factors = wall_factors(all_xy[case], ends)
            kept, loose, leaders, rigid, zeros, shallow = frame_of(all_xy[case], ends, factors, cycles)
            Gamma = self_equilibrated(rigid)
        if shallow >= 0 or len(leaders) < 3 or leaders[-1] < 0:
            out[case].fill(np.nan)
            continue

        if new_section:  # the matrices in the nodes' (ux, uy, theta), then in the slides V
            A, B, C, R, S, _ = assemble(
                factors, plates, booms[case], terms, counts, integrals, m, 3 * nodes, theory, restrained
            )
            motions = condensed(kept, loose, S)
            C, R = dots(C[:nodes], motions), dots(product(motions, R), motions)
            known = -1  # the classes whose modes are solved

        # The loads, the modes that they excite, and the diaphragms' redundants.
        p, q = np.zeros(m), np.zeros((len(loaded_walls), 3 * nodes))
        for e in range(len(loaded_walls)):
            add_force(factors, terms, counts, loaded_walls[e], load_shapes[e], forces[case, e], p, q[e])
        starts, q = _merged(events[case], q, l)
        excited = _excited(q, mirrored, their_classes)
        if excited != known:
            solved, known = modes(A, B, C, R, zeros, warpings, classes, excited), excited
        loaded = carry(solved, l, Gamma, diaphragms[case], starts, dots(q, motions))

        nodal = _nodal_states(solved, l, loaded, motions, z[case], side[case], gauge[case])
        read(factors, plates, terms, counts, m, theory, restrained, shapes, nodal, points, out[case])
