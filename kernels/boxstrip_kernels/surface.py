"""A girder's walls as polynomials along z, on elements, and how the section's coordinates move them.

The shape and the displacement are interpolated alike, in fixed axes, between the sections at each element's
Lobatto points. So a rigid motion strains nothing, whatever the shape. Those sections are called levels here.
At a level, each strip's d and beta are Legendre series in s: four rows of `degree` + 1 coefficients.
"""

import math
from typing import NamedTuple

import numpy as np

from boxstrip_kernels import strips
from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import inlined, inner, kernel
from boxstrip_kernels.shell import BETA, FIELDS
from boxstrip_kernels.strips import COS, DOF, KIND, MINUS_ONE, MINUS_SIN, ONE, SHAPE, SIN, WIDTH

FREE, RIGID, SIMPLE, CLAMPED = range(4)  # what restrains a level, as the stations number it
_X, _Y, _LEAN_X, _LEAN_Y = range(4)


class Surface(NamedTuple):
    """Neighbouring elements share a level, but each has its own `thickness` there."""

    ends: Array  # (elements + 1,) their z
    first_level: Array  # (elements + 1,)
    to_lagrange: Array  # (order, Legendre term, level): the shapes along an element of each order
    places: Array  # (levels, nodes, 3) in fixed axes
    strip_nodes: Array  # (strips, 2)
    first_term: Array  # (strips + 1,): where each strip's coefficients start, in a level's row
    thickness: Array  # (levels + elements - 1, strips, 2) at each edge
    section: Array  # (elements,) into `plates`
    plates: Array  # (sections, strips, 6) as `strips` takes them


class Coordinates(NamedTuple):
    """How U and V at each level move the strips. `terms` are as in `strips`, but their DOF is a place in the
    strip's own row of `dofs`, which in turn are places in (U, V)."""

    terms: Array
    counts: Array
    dofs: Array  # (strips, most), padded with -1
    series: Array  # (Legendre term, shape)
    nodes: Array  # (levels, nodes, 4): x and y; and the fold's lean, which is dx and dy per unit along z
    heading: Array  # (levels,)
    restraint: Array  # (levels,)
    m: int  # coordinates in U


@inlined
def degree_of(first_term: Array, strip: int) -> int:
    """The degree of a strip's series."""
    return int((first_term[strip + 1] - first_term[strip]) // FIELDS - 1)


@inner
def legendre(x: float, degree: int, rate: float, out: Array) -> None:
    """out[d, i] = derivative d of P_i at x, by a variable that x grows with at this `rate`."""
    out[0, 0], out[1, 0], out[2, 0] = 1.0, 0.0, 0.0
    out[0, 1], out[1, 1], out[2, 1] = x, rate, 0.0
    for i in range(1, degree):
        out[0, i + 1] = ((2 * i + 1) * x * out[0, i] - i * out[0, i - 1]) / (i + 1)
        out[1, i + 1] = out[1, i - 1] + (2 * i + 1) * rate * out[0, i]
        out[2, i + 1] = out[2, i - 1] + (2 * i + 1) * rate * out[1, i]


@inner
def shapes_along(surface: Surface, element: int, z: float, out: Array) -> None:
    """out[d, j] = derivative d along z of the shape of the element's level j. `out` has 6 rows."""
    start, end = surface.ends[element], surface.ends[element + 1]
    order = surface.first_level[element + 1] - surface.first_level[element]
    legendre((2 * z - start - end) / (end - start), order, 2 / (end - start), out[3:])
    for d in range(3):
        for j in range(order + 1):
            total = 0.0
            for i in range(order + 1):
                total += out[3 + d, i] * surface.to_lagrange[order, i, j]
            out[d, j] = total


@inner
def edges_at(surface: Surface, element: int, strip: int, along: Array, out: Array) -> None:
    """Fill `out` (7, 3) with a strip's `edges`, as `frame_at` takes them, and then its thickness at each."""
    first = surface.first_level[element]
    levels = surface.first_level[element + 1] - first + 1
    for edge in range(2):
        node = surface.strip_nodes[strip, edge]
        for axis in range(3):
            start = surface.places[first, node, axis]
            value, slope, curvature = start, 0.0, 0.0
            for j in range(1, levels):
                run = surface.places[first + j, node, axis] - start
                value += along[0, j] * run
                slope += along[1, j] * run
                curvature += along[2, j] * run
            out[edge, axis], out[2 + edge, axis], out[4 + edge, axis] = value, slope, curvature
        out[6, edge] = 0.0
        for j in range(levels):
            out[6, edge] += along[0, j] * surface.thickness[first + element + j, strip, edge]


@kernel
def tangents(surface: Surface, element: Array, z: Array, strip: Array, s: Array) -> Array:
    """(4, points, 3): r, dr/ds and dr/dz at each point; and its thickness, three times over."""
    out = np.empty((4, len(z), 3))
    along, edges = np.empty((6, len(surface.to_lagrange))), np.empty((7, 3))
    for i in range(len(z)):
        moved = i == 0 or z[i] != z[i - 1] or element[i] != element[i - 1]
        if moved:
            shapes_along(surface, element[i], z[i], along)
        if moved or strip[i] != strip[i - 1]:
            edges_at(surface, element[i], strip[i], along, edges)
        for axis in range(3):
            out[0, i, axis] = (1 - s[i]) * edges[0, axis] + s[i] * edges[1, axis]
            out[1, i, axis] = edges[1, axis] - edges[0, axis]
            out[2, i, axis] = (1 - s[i]) * edges[2, axis] + s[i] * edges[3, axis]
            out[3, i, axis] = (1 - s[i]) * edges[6, 0] + s[i] * edges[6, 1]
    return out


@inner
def strip_motions(surface: Surface, coordinates: Coordinates, level: int, strip: int, out: Array) -> None:
    """Fill `out` (the strip's coordinates, its coefficients): the series of a unit value of each coordinate.

    What the walls share at a node is their turn about the fold's own tangent. Where the fold leans, by a
    along the wall's normal and by c along the wall, that makes w_s = theta + a u_s - c beta at the edge.
    """
    terms = degree_of(surface.first_term, strip) + 1
    series, nodes = coordinates.series, coordinates.nodes
    start, end = surface.strip_nodes[strip, 0], surface.strip_nodes[strip, 1]
    dx = nodes[level, end, _X] - nodes[level, start, _X]
    dy = nodes[level, end, _Y] - nodes[level, start, _Y]
    b = math.sqrt(dx * dx + dy * dy)
    cos, sin = dx / b, dy / b
    factors = np.empty(6)
    factors[ONE], factors[MINUS_ONE], factors[WIDTH] = 1.0, -1.0, b
    factors[COS], factors[SIN], factors[MINUS_SIN] = cos, sin, -sin
    ahead, aside = math.cos(coordinates.heading[level]), math.sin(coordinates.heading[level])

    for dof in range(out.shape[0]):
        for i in range(out.shape[1]):
            out[dof, i] = 0.0
    for field in range(4):
        for k in range(coordinates.counts[strip, field]):
            dof, shape = coordinates.terms[strip, field, k, DOF], coordinates.terms[strip, field, k, SHAPE]
            factor = factors[coordinates.terms[strip, field, k, KIND]]

            # What this term adds to dw/ds at each edge, by the lean of the fold there.
            at_start, at_end = 0.0, 0.0
            for i in range(terms if field <= strips.BETA else 0):
                part = factor * series[i, shape] * (i * (i + 1) if field == strips.U else -b)
                at_start += part if (i % 2 == 1) == (field == strips.U) else -part
                at_end += part
            x, y = (-sin, cos) if field == strips.U else (cos, sin)
            at_start *= x * nodes[level, start, _LEAN_X] + y * nodes[level, start, _LEAN_Y]
            at_end *= x * nodes[level, end, _LEAN_X] + y * nodes[level, end, _LEAN_Y]

            start_slope = coordinates.terms[strip, strips.W, 2, SHAPE]
            for i in range(terms):
                own = factor * series[i, shape]
                u = own if field == strips.U else 0.0
                v = own if field == strips.V else 0.0
                w = own if field == strips.W else 0.0
                w += at_start * series[i, start_slope] + at_end * series[i, start_slope + 1]
                ux = cos * v - sin * w
                out[dof, i] += ahead * ux + aside * u
                out[dof, terms + i] += sin * v + cos * w
                out[dof, 2 * terms + i] += ahead * u - aside * ux
                out[dof, BETA * terms + i] += own if field == strips.BETA else 0.0


@inlined
def dof_count(dofs: Array, strip: int) -> int:
    """How many of the section's coordinates move a strip."""
    count = 0
    while count < dofs.shape[1] and dofs[strip, count] >= 0:
        count += 1
    return count


@inner
def _as_before(surface: Surface, coordinates: Coordinates, level: int, strip: int) -> bool:
    """Whether a strip stands at a level as it does at the one before."""
    same = coordinates.heading[level] == coordinates.heading[level - 1]
    for node in surface.strip_nodes[strip]:
        for i in range(coordinates.nodes.shape[2]):
            same &= coordinates.nodes[level, node, i] == coordinates.nodes[level - 1, node, i]
    return bool(same)


@kernel
def convert(surface: Surface, coordinates: Coordinates, UV: Array, series: Array, to_series: bool) -> None:
    """Add to `series` (levels, coefficients, columns) those of `UV` (levels, coordinates, columns).
    Or else, `series` being the work of loads on those coefficients, add to `UV` their work on it.
    Both are in C order."""
    columns = np.uint64(UV.shape[2])  # unsigned indices need no check for wrapping round
    source, target = (UV.ravel(), series.ravel()) if to_series else (series.ravel(), UV.ravel())
    for strip in range(len(surface.strip_nodes)):
        first = surface.first_term[strip]
        motions = np.empty((dof_count(coordinates.dofs, strip), surface.first_term[strip + 1] - first))
        factors, rows, count = np.empty(motions.size), np.empty((motions.size, 2), np.int64), 0
        for level in range(len(UV)):
            if level == 0 or not _as_before(surface, coordinates, level, strip):
                strip_motions(surface, coordinates, level, strip, motions)
                count = 0
                for k in range(motions.shape[0]):
                    for i in range(motions.shape[1]):
                        factors[count], rows[count, 0], rows[count, 1] = (
                            motions[k, i],
                            coordinates.dofs[strip, k],
                            first + i,
                        )
                        count += motions[k, i] != 0
            for k in range(count):
                in_UV = np.uint64(level * UV.shape[1] + rows[k, 0]) * columns
                in_series = np.uint64(level * series.shape[1] + rows[k, 1]) * columns
                read, written = (in_UV, in_series) if to_series else (in_series, in_UV)
                for column in range(columns):
                    target[written + column] += factors[k] * source[read + column]
