"""The stiffness of a plate that fills each closed cell and acts in its own plane."""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.section import triangle
from boxstrip.section.cells import cells, sides, triangles
from boxstrip.section.coordinates import folds
from boxstrip.section.strips import Strips


def plate_stiffness(strips: Strips) -> Array:
    """(n, n), for unit thickness.

    In the shell theory the plate's edge moves with the wall. In the other two, a wall has no bending
    stiffness to set against a plate, so the edge follows only the wall's slide and the folds.
    """
    outline = strips.outline
    loops = cells(outline.xy, outline.ends)
    if not loops:
        raise InputError("the section has no closed cell for a plate to fill; remove t", "diaphragms")
    order = max(strips.order, 3)
    edges = _edge_motions(strips, order)
    K = np.zeros((strips.n, strips.n))
    for loop in loops:
        keys, stiffness = _cell(strips, loop, order)
        moved = np.zeros((len(keys), 2, strips.n))
        free = []
        for i, key in enumerate(keys):
            moved[i], directions = edges.get(key, (0.0, np.eye(2)))
            for direction in directions:
                free.append(np.zeros((len(keys), 2)))
                free[-1][i] = direction
        used = np.flatnonzero(moved.any(axis=(0, 1)))
        basis = np.column_stack([moved.reshape(2 * len(keys), -1)[:, used], *(f.ravel() for f in free)])
        K[np.ix_(used, used)] += triangle.condensed(basis.T @ stiffness @ basis, len(used))
    return K


Key = tuple[int, ...]  # a corner, or two corners and a place between them


def _along(a: int, b: int, order: int) -> list[Key]:
    """The nodes of the side from a to b, b included."""
    return [(a,), *((a, b, i) if a < b else (b, a, order - i) for i in range(1, order)), (b,)]


def _cell(strips: Strips, loop: list[int], order: int) -> tuple[list[Key], Array]:
    """The nodes on the sides of a cell's triangles, and the stiffness over their (ux, uy)."""
    outline = strips.outline
    points, corners = triangles(outline.xy, loop)
    around = [[key for a, b in sides(three) for key in _along(a, b, order)[:-1]] for three in corners]
    index = {key: i for i, key in enumerate(dict.fromkeys(key for keys in around for key in keys))}
    K = np.zeros((2 * len(index), 2 * len(index)))
    for three, keys in zip(corners, around, strict=True):
        dofs = [2 * index[key] + axis for key in keys for axis in (0, 1)]
        K[np.ix_(dofs, dofs)] += triangle.stiffness(points[three], order, outline.E, outline.nu)
    return list(index), K


def _edge_motions(strips: Strips, order: int) -> dict[Key, tuple[Array, Array]]:
    """For each node on a wall: its (ux, uy) from V, and the directions in which it is free."""
    outline, m, n = strips.outline, strips.m, strips.n
    shapes, folded = strips.layout.shapes.at(triangle.lobatto(order)), folds(outline)
    motions = {}
    for wall, (a, b) in enumerate(outline.ends):
        normal = outline.normals[wall][None]
        for key, place in zip(_along(a, b, order), shapes, strict=True):
            moved = np.array([strips.force(wall, place, axis)[m : m + n] for axis in np.eye(3)[:2]])
            tied = strips.theory == "shell" or (len(key) == 1 and folded[key[0]])
            motions[key] = (moved, normal[:0]) if tied else (moved - normal.T @ normal @ moved, normal)
    return motions
