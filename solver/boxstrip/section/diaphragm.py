"""The stiffness of a plate that fills each closed cell and acts in its own plane."""

from itertools import chain

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.section import triangle
from boxstrip.section.cells import cells, sides, triangles
from boxstrip.section.coordinates import folds
from boxstrip.section.strips import Strips

Key = tuple[int, ...]  # a node of the mesh: a corner, or two corners and a place between them
# For each node on a wall: its (ux, uy) from V, (2, n), and the directions in which it is free, as rows.
EdgeMotions = dict[Key, tuple[Array, Array]]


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
        keys, on_mesh = _cell(strips, loop, order)
        used, T = _mesh_motions(keys, edges, strips.n)
        K[np.ix_(used, used)] += triangle.condensed(T.T @ on_mesh @ T, len(used))
    return K


def _mesh_motions(keys: list[Key], edges: EdgeMotions, n: int) -> tuple[Array, Array]:
    """The coordinates of V that move a cell's mesh, and T, whose columns are the mesh's (ux, uy):
    first for each of those coordinates, then for each direction in which a node is free."""
    inner_node = 0.0, np.eye(2)  # V does not move it, and it is free both ways
    from_V = np.zeros((len(keys), 2, n))
    free = []
    for node, key in enumerate(keys):
        from_V[node], directions = edges.get(key, inner_node)
        for direction in directions:
            motion = np.zeros((len(keys), 2))
            motion[node] = direction
            free.append(motion.ravel())
    followed = from_V.reshape(-1, n)
    used = np.flatnonzero(followed.any(axis=0))
    return used, np.column_stack([followed[:, used], *free])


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


def _cell(strips: Strips, loop: list[int], order: int) -> tuple[list[Key], Array]:
    """The nodes on the sides of a cell's triangles, and the stiffness over their (ux, uy)."""
    outline = strips.outline
    points, mesh = triangles(outline.xy, loop)
    nodes_of = [_around(corners, order) for corners in mesh]
    keys = list(dict.fromkeys(chain(*nodes_of)))
    number = {key: i for i, key in enumerate(keys)}

    size = 2 * len(keys)
    K = np.zeros((size, size))
    for corners, nodes in zip(mesh, nodes_of, strict=True):
        dofs = [2 * number[key] + axis for key in nodes for axis in (0, 1)]
        K[np.ix_(dofs, dofs)] += triangle.stiffness(points[corners], order, outline.E, outline.nu)
    return keys, K


def _edge_motions(strips: Strips, order: int) -> EdgeMotions:
    """How each node on a wall follows V. Its displacement is the work of a unit force there."""
    outline = strips.outline
    on_V = slice(strips.m, strips.m + strips.n)
    x_and_y = np.eye(3)[:2]
    places = strips.layout.shapes.at(triangle.lobatto(order))
    folded = folds(outline)

    motions = {}
    for wall, (a, b) in enumerate(outline.ends):
        normal = outline.normals[wall][None]
        for key, shapes in zip(_along(a, b, order), places, strict=True):
            moved = np.array([strips.force(wall, shapes, unit)[on_V] for unit in x_and_y])
            at_fold = len(key) == 1 and folded[key[0]]
            if strips.theory == "shell" or at_fold:
                motions[key] = moved, np.empty((0, 2))
            else:
                slide = moved - normal.T @ normal @ moved
                motions[key] = slide, normal
    return motions
