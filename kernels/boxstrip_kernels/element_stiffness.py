"""The stiffness of one strip of one element, and the forces that hold it in a given motion.

On the section at each Gauss point along z, the strain energy is the sum of the squares of some rows times
the state: the strip's series, and then their slopes along z. Summing across first, and along afterwards,
costs a small part of summing over the area at once.

`rules[count]` are Gauss's `count` places from 0 to 1, and their weights.
`booms` (strips, 2) are the E A that stretch with each strip's edges.
"""

import math

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import flag, inner, kernel
from boxstrip_kernels.lapack import add_square, multiply, multiply_columns, new_room
from boxstrip_kernels.shell import (
    BY_S,
    BY_SS,
    BY_SZ,
    BY_Z,
    DERIVATIVES,
    FIELDS,
    SQUARES,
    VALUE,
    dot,
    energy_roots,
    frame_at,
    rigidity,
    row,
    strains,
)
from boxstrip_kernels.strips import BETA, U
from boxstrip_kernels.surface import (
    CLAMPED,
    FREE,
    RIGID,
    Coordinates,
    Surface,
    degree_of,
    dof_count,
    edges_at,
    legendre,
    shapes_along,
    strip_motions,
)


@inner
def _rows(surface: Surface, rules: Array, booms: Array, element: int, strip: int) -> tuple[Array, Array]:
    """The rows (sections, rows, state), and the levels' shapes (sections, value or slope, levels)."""
    levels = surface.first_level[element + 1] - surface.first_level[element] + 1
    terms = degree_of(surface.first_term, strip) + 1
    size, has_booms = FIELDS * terms, booms[strip, 0] + booms[strip, 1] > 0
    start, length = surface.ends[element], surface.ends[element + 1] - surface.ends[element]
    plate = surface.plates[surface.section[element], strip]
    rows, shapes = (
        np.zeros((levels, SQUARES * terms + 2 * has_booms, 2 * size)),
        np.empty((levels, 2, levels)),
    )

    across = np.empty((terms, 3, terms))
    for point in range(terms):
        legendre(2 * rules[terms, 0, point] - 1, terms - 1, 2.0, across[point])
    along, edges = np.empty((6, levels)), np.empty((7, 3))
    jet, of_jet = np.zeros((DERIVATIVES, FIELDS)), np.empty((SQUARES, FIELDS, DERIVATIVES))
    for cut in range(levels):
        shapes_along(surface, element, start + length * rules[levels, 0, cut], along)
        edges_at(surface, element, strip, along, edges)
        dz = length * rules[levels, 1, cut]
        for j in range(levels):
            shapes[cut, 0, j], shapes[cut, 1, j] = along[0, j], along[1, j]

        for point in range(terms):
            s = rules[terms, 0, point]
            frame = frame_at(edges, s)
            roots = rigidity(plate, (1 - s) * edges[6, 0] + s * edges[6, 1], frame.b / (terms - 1))
            root_of_area = math.sqrt(frame.b * frame.h * rules[terms, 1, point] * dz)
            for d in range(DERIVATIVES):
                for field in range(FIELDS):
                    jet[d, field] = root_of_area
                    squares = energy_roots(strains(frame, jet), roots)
                    jet[d, field] = 0.0
                    for k in range(SQUARES):
                        of_jet[k, field, d] = squares[k]
            for k in range(SQUARES):
                at = SQUARES * point + k
                for field in range(FIELDS):
                    f, f_s, f_ss = of_jet[k, field, VALUE], of_jet[k, field, BY_S], of_jet[k, field, BY_SS]
                    f_z, f_sz = of_jet[k, field, BY_Z], of_jet[k, field, BY_SZ]
                    for i in range(terms):
                        value, slope, curvature = (
                            across[point, 0, i],
                            across[point, 1, i],
                            across[point, 2, i],
                        )
                        rows[cut, at, field * terms + i] = f * value + f_s * slope + f_ss * curvature
                        rows[cut, at, size + field * terms + i] = f_z * value + f_sz * slope

        for edge in range(2 * has_booms):
            fold = row(edges, 2 + edge)
            stretch = math.sqrt(dot(fold, fold))
            root = math.sqrt(booms[strip, edge] * stretch * dz) / stretch**2
            for axis in range(3):
                for i in range(terms):
                    sign = 1.0 if edge == 1 or i % 2 == 0 else -1.0
                    rows[cut, SQUARES * terms + edge, size + axis * terms + i] = sign * root * fold[axis]
    return rows, shapes


@inner
def _motions(surface: Surface, coordinates: Coordinates, element: int, strip: int) -> Array:
    """(levels, coordinates, coefficients): the `strip_motions` at each of the element's levels."""
    first = surface.first_level[element]
    levels = surface.first_level[element + 1] - first + 1
    size = surface.first_term[strip + 1] - surface.first_term[strip]
    motions = np.empty((levels, dof_count(coordinates.dofs, strip), size))
    for j in range(levels):
        strip_motions(surface, coordinates, first + j, strip, motions[j])
    return motions


@inner
def _kept(coordinates: Coordinates, level: int, strip: int, motions: Array) -> int:
    """How many of a strip's coordinates a level's restraint keeps. They are its first: U comes before V.

    At a rigid diaphragm the nodes follow the section's first node. Its (ux, uy, theta) take the place of the
    strip's own first three in V, and their `motions` are changed to suit.
    """
    restraint, dofs, nodes = coordinates.restraint[level], coordinates.dofs[strip], coordinates.nodes[level]
    in_U = coordinates.counts[strip, U] + coordinates.counts[strip, BETA]
    if restraint != RIGID:
        return len(motions) if restraint == FREE else 0 if restraint == CLAMPED else int(in_U)
    for i in range(motions.shape[1]):
        ux, uy, theta = 0.0, 0.0, 0.0
        for own in (in_U, in_U + 3):
            node = (dofs[own] - coordinates.m) // 3
            x, y = nodes[node, 0] - nodes[0, 0], nodes[node, 1] - nodes[0, 1]
            ux += motions[own, i]
            uy += motions[own + 1, i]
            theta += motions[own + 2, i] + x * motions[own + 1, i] - y * motions[own, i]
        motions[in_U, i], motions[in_U + 1, i], motions[in_U + 2, i] = ux, uy, theta
    return int(in_U + 3)


@inner
def _by_levels(rows: Array, shapes: Array) -> Array:
    """(pairs of levels, coefficients, coefficients): the stiffness on the series. The pairs are (0, 0),
    then (0, 1) and (1, 1), and so on."""
    levels, size, room = len(rows), rows.shape[2] // 2, new_room()
    square, across = np.empty((2 * size, 2 * size)), np.empty((levels, 2, 2, size, size))
    for cut in range(levels):
        add_square(room, 1.0, rows[cut], 0.0, square)
        for i in range(size):
            for l in range(size):
                low, high = min(i, l), max(i, l)
                across[cut, 0, 0, i, l] = square[low, high]
                across[cut, 0, 1, i, l] = square[i, size + l]
                across[cut, 1, 0, i, l] = square[l, size + i]
                across[cut, 1, 1, i, l] = square[size + low, size + high]

    pairs = levels * (levels + 1) // 2
    along, blocks = np.empty((pairs, 4 * levels)), np.empty((pairs, size * size))
    for k in range(levels):
        for j in range(k + 1):
            for term in range(4 * levels):
                cut, a, b = term // 4, term // 2 % 2, term % 2
                along[k * (k + 1) // 2 + j, term] = shapes[cut, a, j] * shapes[cut, b, k]
    multiply(room, 1.0, along, flag(False), across.reshape((4 * levels, size * size)), 0.0, blocks)
    return blocks.reshape((pairs, size, size))


@inner
def _add_block(blocks: Array, added: Array) -> None:
    """Add a scalar's block to each of the displacement's three parts."""
    terms = blocks.shape[1] // FIELDS
    for k in range(len(added) // terms):
        for j in range(k + 1):
            own = blocks[k * (k + 1) // 2 + j]
            for axis in range(3):
                for a in range(terms):
                    for b in range(terms):
                        own[axis * terms + a, axis * terms + b] += added[j * terms + a, k * terms + b]


@inner
def stiffness(
    surface: Surface,
    coordinates: Coordinates,
    rules: Array,
    booms: Array,
    element: int,
    strip: int,
    added: Array,
) -> Array:
    """On the unknowns that are `_kept`, level by level. Only the upper triangle is filled.
    `added` is empty, or a block of `element_products`."""
    rows, shapes = _rows(surface, rules, booms, element, strip)
    blocks = _by_levels(rows, shapes)
    if len(added):
        _add_block(blocks, added)
    motions = _motions(surface, coordinates, element, strip)
    levels, most, size = motions.shape
    first = np.zeros(levels + 1, np.int64)
    for j in range(levels):
        first[j + 1] = first[j] + _kept(coordinates, surface.first_level[element] + j, strip, motions[j])

    # K[j, k] = motions[j] blocks[j, k] motions[k]^T. The right products first, then the left ones.
    room, K = new_room(), np.empty((first[levels], first[levels]))
    right, turned = np.empty((levels, size, first[levels])), np.empty((size, most))
    product = np.empty((levels * size, most))
    for k in range(levels):
        for i in range(most):
            for l in range(size):
                turned[l, i] = motions[k, i, l]
        above = blocks[k * (k + 1) // 2 : (k + 1) * (k + 2) // 2].reshape(((k + 1) * size, size))
        multiply(room, 1.0, above, flag(False), turned, 0.0, product[: len(above)])
        for j in range(k + 1):
            for l in range(size):
                for i in range(first[k + 1] - first[k]):
                    right[j, l, first[k] + i] = product[j * size + l, i]
    for j in range(levels):
        kept = motions[j, : first[j + 1] - first[j]]
        multiply_columns(room, kept, right[j], first[j], K[first[j] : first[j + 1]])
    return K


@kernel
def add_wall_forces(
    surface: Surface,
    coordinates: Coordinates,
    rules: Array,
    booms: Array,
    elements: Array,
    UV: Array,
    out: Array,
) -> None:
    """Add to `out` the stiffness of these `elements` times `UV`, both (levels, coordinates, columns).
    It goes by way of the strains, so what rounding adds is in equilibrium."""
    room, columns = new_room(), UV.shape[2]
    for element in elements:
        first = surface.first_level[element]
        for strip in range(len(booms)):
            rows, shapes = _rows(surface, rules, booms, element, strip)
            motions = _motions(surface, coordinates, element, strip)
            levels, count, size = motions.shape
            own, series = np.empty((count, columns)), np.empty((levels, size, columns))
            for j in range(levels):
                for i in range(count):
                    for column in range(columns):
                        own[i, column] = UV[first + j, coordinates.dofs[strip, i], column]
                multiply(room, 1.0, motions[j], flag(True), own, 0.0, series[j])

            states, squares = np.empty((levels, 2 * size, columns)), np.empty((rows.shape[1], columns))
            by_shape = shapes.reshape((2 * levels, levels))
            flat_series, flat_states = series.reshape((levels, -1)), states.reshape((2 * levels, -1))
            multiply(room, 1.0, by_shape, flag(False), flat_series, 0.0, flat_states)
            for cut in range(levels):
                multiply(room, 1.0, rows[cut], flag(False), states[cut], 0.0, squares)
                multiply(room, 1.0, rows[cut], flag(True), squares, 0.0, states[cut])
            multiply(room, 1.0, by_shape, flag(True), flat_states, 0.0, flat_series)

            for j in range(levels):
                multiply(room, 1.0, motions[j], flag(False), series[j], 0.0, own)
                for i in range(count):
                    for column in range(columns):
                        out[first + j, coordinates.dofs[strip, i], column] += own[i, column]
