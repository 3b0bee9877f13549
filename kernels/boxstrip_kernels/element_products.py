"""Matrices that act alike on the three parts of a displacement: the mass, and the geometric stiffness.

One strip of one element has one block, on a scalar's series at each of its levels in turn. The `blocks`
follow each other, strip by strip and element by element, and `first` says where each starts.
"""

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import flag, inner, kernel
from boxstrip_kernels.lapack import multiply, new_room
from boxstrip_kernels.surface import Surface, degree_of, legendre, shapes_along

# What each weight at a point multiplies, for a scalar f: f^2, f_s^2, f_z^2 and 2 f_s f_z.
ON_VALUE, ON_SS, ON_ZZ, ON_SZ = range(4)


@inner
def block_of(surface: Surface, blocks: Array, first: Array, element: int, strip: int) -> Array:
    """A square view of one block."""
    levels = surface.first_level[element + 1] - surface.first_level[element] + 1
    size = levels * (degree_of(surface.first_term, strip) + 1)
    start = first[element * len(surface.strip_nodes) + strip]
    return blocks[start : start + size * size].reshape((size, size))


@kernel
def add_products(
    surface: Surface,
    element: Array,
    z: Array,
    strip: Array,
    s: Array,
    weights: Array,
    blocks: Array,
    first: Array,
) -> None:
    """Add to the blocks the `weights` (points, 1 or 4). It is quickest with each block's points together."""
    room, count = new_room(), 1 if weights.shape[1] == 1 else 3
    along = np.empty((6, len(surface.to_lagrange)))
    begin = 0
    while begin < len(z):
        end = begin + 1
        while end < len(z) and element[end] == element[begin] and strip[end] == strip[begin]:
            end += 1
        block = block_of(surface, blocks, first, element[begin], strip[begin])
        terms = degree_of(surface.first_term, strip[begin]) + 1
        across = np.empty((3, terms))
        shapes, weighted = (
            np.empty((count * (end - begin), len(block))),
            np.empty((count * (end - begin), len(block))),
        )
        for point in range(begin, end):
            if point == begin or z[point] != z[point - 1]:
                shapes_along(surface, element[point], z[point], along)
            legendre(2 * s[point] - 1, terms - 1, 2.0, across)
            at, w = count * (point - begin), weights[point]
            for j in range(len(block) // terms):
                for i in range(terms):
                    k, f = j * terms + i, along[0, j] * across[0, i]
                    shapes[at, k], weighted[at, k] = f, w[ON_VALUE] * f
                    if count > 1:
                        f_s, f_z = along[0, j] * across[1, i], along[1, j] * across[0, i]
                        shapes[at + 1, k], weighted[at + 1, k] = f_s, w[ON_SS] * f_s + w[ON_SZ] * f_z
                        shapes[at + 2, k], weighted[at + 2, k] = f_z, w[ON_SZ] * f_s + w[ON_ZZ] * f_z
        multiply(room, 1.0, shapes, flag(True), weighted, 1.0, block)
        begin = end


@kernel
def add_times(surface: Surface, blocks: Array, first: Array, series: Array, out: Array) -> None:
    """Add to `out` the blocks times the displacement's `series`. Both are (levels, coefficients, columns)."""
    room, columns = new_room(), series.shape[2]
    for element in range(len(surface.ends) - 1):
        level = surface.first_level[element]
        for strip in range(len(surface.strip_nodes)):
            block = block_of(surface, blocks, first, element, strip)
            terms, start = degree_of(surface.first_term, strip) + 1, surface.first_term[strip]
            own, product = np.empty((len(block), 3 * columns)), np.empty((len(block), 3 * columns))
            for k in range(len(block)):
                for axis in range(3):
                    source = series[level + k // terms, start + axis * terms + k % terms]
                    for column in range(columns):
                        own[k, axis * columns + column] = source[column]
            multiply(room, 1.0, block, flag(False), own, 0.0, product)
            for k in range(len(block)):
                for axis in range(3):
                    target = out[level + k // terms, start + axis * terms + k % terms]
                    for column in range(columns):
                        target[column] += product[k, axis * columns + column]
