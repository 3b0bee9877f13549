"""The stiffness of a plate that fills closed cells and acts in its own plane."""

from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.model.loops import sides
from boxstrip.section import triangle
from boxstrip.section.condensation import condensed, condensed_sum
from boxstrip.section.outline import Ends
from boxstrip.section.strip_rows import StripRows
from boxstrip_kernels.strips import COS, SIN

Key = tuple[int, ...]  # a node of the mesh: a corner, or two corners and a place between them


class _Numbering(NamedTuple):
    """The nodes of a cell's mesh. Those on its edge come first, and each is on a `strip`, at an `s`."""

    dofs: Array  # (triangles, 2 x the nodes around one)
    strip: Array
    s: Array
    corner: Array  # the section's node that it is, or -1


def cell_stiffness(
    sections: StripRows,
    points: Array,
    triangles: list[list[int]],
    E: float | Array,
    nu: float | Array,
    folded: Array | None,
) -> tuple[Array, Array]:
    """The nodes' own coordinates that move a cell, and its stiffness on them for unit thickness,
    (rows, those, those). The rows share their `triangles`, and have their own `points`, `E` and `nu`.

    In the shell theory the plate's edge moves with the wall. In the other two, a wall has no bending
    stiffness to set against a plate, so the edge follows only the wall's slide and the `folded` nodes.
    """
    order = max(sections.layout.order, 3)
    nodes = _numbering(tuple(map(tuple, triangles)), sections.layout.ends, order)
    E, nu = np.reshape(E, (-1, 1)), np.reshape(nu, (-1, 1))
    each = triangle.stiffness(points[:, triangles], order, E, nu)
    on_edge = condensed_sum(each, nodes.dofs, 2 * len(nodes.s))
    used, T = _edge_motions(sections, nodes, folded)
    return used, condensed(T.swapaxes(1, 2) @ (on_edge @ T), len(used))


def _edge_motions(sections: StripRows, nodes: _Numbering, folded: Array | None) -> tuple[Array, Array]:
    """The coordinates that move a cell's edge, and each row's T, whose columns are the edge's (ux, uy):
    first for each of those coordinates, then for each node that is free to move across its wall."""
    used, v, w = sections.motions(nodes.strip, nodes.s)
    if folded is not None:
        free = np.flatnonzero((nodes.corner < 0) | ~folded[nodes.corner])
        v, w = (np.concatenate([each, np.zeros((*each.shape[:2], len(free)))], axis=2) for each in (v, w))
        w[:, free] = np.eye(len(free), w.shape[2], len(used))
    cos, sin = (sections.factors[:, nodes.strip, kind, None] for kind in (COS, SIN))
    T = np.empty((len(v), 2 * len(nodes.s), v.shape[2]))
    T[:, 0::2] = cos * v - sin * w
    T[:, 1::2] = sin * v + cos * w
    return used, T


@lru_cache(maxsize=64)
def _numbering(triangles: tuple[tuple[int, ...], ...], ends: Ends, order: int) -> _Numbering:
    own_sides = {frozenset(side) for corners in triangles for side in sides(list(corners))}
    on_edge: dict[Key, tuple[int, float]] = {}
    for strip, (a, b) in enumerate(ends):
        if frozenset((a, b)) in own_sides:
            places = zip(_along(a, b, order), triangle.lobatto(order), strict=True)
            on_edge |= {key: (strip, s) for key, s in places}

    nodes_of = [_around(list(corners), order) for corners in triangles]
    number = {key: i for i, key in enumerate(dict.fromkeys(chain(on_edge, *nodes_of)))}
    dofs = [[2 * number[key] + axis for key in nodes for axis in (0, 1)] for nodes in nodes_of]
    strips, s = zip(*on_edge.values(), strict=True)
    corners = [key[0] if len(key) == 1 else -1 for key in on_edge]
    return _Numbering(*map(np.array, (dofs, strips, s, corners)))


def _along(a: int, b: int, order: int) -> list[Key]:
    """The nodes of the side from a to b, b included. A node has the same key from either end."""
    steps = range(1, order)
    between = [(a, b, i) for i in steps] if a < b else [(b, a, order - i) for i in steps]
    return [(a,), *between, (b,)]


def _around(corners: list[int], order: int) -> list[Key]:
    """The nodes on a triangle's sides, each once, in the order of `triangle.stiffness`."""
    keys = []
    for a, b in sides(corners):
        keys += _along(a, b, order)[:-1]
    return keys
