"""Beam theory for many girders of one layout. Their resultants are int sigma (1, x, y) dA."""

import math

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import kernel, whole
from boxstrip_kernels.law import RIB_AREA, RIB_INERTIA, RIB_OFFSET, THICKNESS, YOUNG
from boxstrip_kernels.macaulay import ramp
from boxstrip_kernels.strips import law_of


@kernel
def statics(cantilever: bool, length: Array, events: Array, low: Array, high: Array) -> Array:
    """(3, cases, sections): the resultants of cantilevers or of simple spans, as means from `low` to `high`.

    `events[case]` has a row (z, order, force along x, force along y) for each load that starts: concentrated
    (0), uniform (1) or rising (2). With P_k the load integrated k times, the moment of the forces beyond z is
    P_2(z) - P_2(l) + P_1(l) (l - z) in a cantilever, and P_2(z) - P_2(l) z / l in a simple span.
    """
    cases, sections = low.shape
    out = np.zeros((3, cases, sections))
    for case in range(cases):
        l = length[case]
        for e in range(events.shape[1]):
            start, order = min(events[case, e, 0], l), whole(events[case, e, 1])
            total, about_end = ramp(l - start, order), ramp(l - start, order + 1)
            for i in range(sections):
                a, b = low[case, i], high[case, i]
                z = (a + b) / 2
                if b > a:
                    moment = (ramp(b - start, order + 2) - ramp(a - start, order + 2)) / (b - a)
                else:
                    moment = ramp(z - start, order + 1)
                moment += total * (l - z) - about_end if cantilever else -about_end * z / l
                out[1, case, i] -= events[case, e, 2] * moment
                out[2, case, i] -= events[case, e, 3] * moment
    return out


@kernel
def plane_stress(
    ends: Array,
    sections: tuple[Array, Array, Array],
    solid: bool,
    resultants: Array,
    places: tuple[Array, Array, Array, Array],
) -> Array:
    """(cases, places): sigma_z if sections stay plane, under `resultants` (3, cases, sections).

    sections  by case: xy, plates, and each node's boom stiffness
    solid     whether a wall has a thickness, and its ribs stand to one side
    places    each one's wall, s, section, and whether it is at the centroid of plate and ribs together
    """
    all_xy, plates, booms = sections
    place_wall, place_s, place_section, with_ribs = places
    out = np.empty((len(all_xy), len(place_s)))
    to_centroid, E_z = np.zeros((len(ends), 2)), np.empty(len(ends))
    for case in range(len(all_xy)):
        xy = all_xy[case]
        x0, y0 = xy[0, 0], xy[0, 1]  # a near origin, so that no digits are lost

        # int E (1, x, y, x x, x y, y y) dA
        EA = Sx = Sy = Ixx = Ixy = Iyy = 0.0
        for node in range(len(xy)):
            boom, x, y = booms[case, node], xy[node, 0] - x0, xy[node, 1] - y0
            EA, Sx, Sy = EA + boom, Sx + boom * x, Sy + boom * y
            Ixx, Ixy, Iyy = Ixx + boom * x * x, Ixy + boom * x * y, Iyy + boom * y * y
        for wall in range(len(ends)):
            a, b = ends[wall, 0], ends[wall, 1]
            dx, dy = xy[b, 0] - xy[a, 0], xy[b, 1] - xy[a, 1]
            width = math.sqrt(dx * dx + dy * dy)
            cos, sin = dx / width, dy / width
            t, E = plates[case, wall, THICKNESS], plates[case, wall, YOUNG]
            ribs, rib_offset = plates[case, wall, RIB_AREA], plates[case, wall, RIB_OFFSET]
            k = law_of(plates[case, wall], t)
            E_z[wall] = k.axial / t
            stiffness = width * (k.axial + E * ribs)
            in_plane = stiffness * width * width / 12
            offset = out_of_plane = read_at = 0.0
            if solid:
                offset = rib_offset * E * ribs / (k.axial + E * ribs)
                of_plate = k.flexural + k.axial * offset * offset
                of_ribs = plates[case, wall, RIB_INERTIA] + ribs * (rib_offset - offset) ** 2
                out_of_plane = width * (of_plate + (E * of_ribs if ribs > 0 else 0.0))
                read_at = rib_offset * ribs / (t + ribs)
            to_centroid[wall, 0], to_centroid[wall, 1] = -sin * read_at, cos * read_at
            x = xy[a, 0] - x0 + dx / 2 - sin * offset
            y = xy[a, 1] - y0 + dy / 2 + cos * offset
            EA, Sx, Sy = EA + stiffness, Sx + stiffness * x, Sy + stiffness * y
            Ixx += stiffness * x * x + in_plane * cos * cos + out_of_plane * sin * sin
            Ixy += stiffness * x * y + (in_plane - out_of_plane) * cos * sin
            Iyy += stiffness * y * y + in_plane * sin * sin + out_of_plane * cos * cos

        # The same about the centroid, where the axial force bends nothing.
        Ixx, Ixy, Iyy = Ixx - Sx * Sx / EA, Ixy - Sx * Sy / EA, Iyy - Sy * Sy / EA
        xc, yc = x0 + Sx / EA, y0 + Sy / EA
        determinant = Ixx * Iyy - Ixy * Ixy
        for i in range(len(place_s)):
            wall, s, at = place_wall[i], place_s[i], place_section[i]
            a, b = ends[wall, 0], ends[wall, 1]
            x = xy[a, 0] + s * (xy[b, 0] - xy[a, 0]) + with_ribs[i] * to_centroid[wall, 0] - xc
            y = xy[a, 1] + s * (xy[b, 1] - xy[a, 1]) + with_ribs[i] * to_centroid[wall, 1] - yc
            N = resultants[0, case, at]
            of_x, of_y = resultants[1, case, at] - N * xc, resultants[2, case, at] - N * yc
            bending = ((Iyy * of_x - Ixy * of_y) * x + (Ixx * of_y - Ixy * of_x) * y) / determinant
            out[case, i] = E_z[wall] * (N / EA + bending)
    return out
