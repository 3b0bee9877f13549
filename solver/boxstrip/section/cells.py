"""The closed cells of a section, and triangles that fill them."""

import cmath
from itertools import combinations, pairwise

import numpy as np

from boxstrip.arrays import Array
from boxstrip.model.planar import faults
from boxstrip.section.outline import Ends

SLIVER = 0.01  # of the tallest triangle of a fan: one that is flatter spoils the mesh


def cells(xy: Array, ends: Ends) -> list[list[int]]:
    """Each bounded face of the figure, as its nodes in anticlockwise order.
    A wall that juts into a cell is passed on both sides."""
    around = _neighbours(xy, ends)
    directed = [(node, other) for node, others in around.items() for other in others]
    seen, faces = set(), []
    for a, b in directed:
        loop = []
        while (a, b) not in seen:
            seen.add((a, b))
            loop.append(a)
            leftmost_turn = around[b].index(a) - 1
            a, b = b, around[b][leftmost_turn]
        if loop:
            faces.append(loop)
    # The face outside the section runs clockwise, so its area is the least.
    outside = min(faces, key=lambda loop: _swept(xy[loop] - xy[loop[0]]).sum())
    return [loop for loop in faces if loop is not outside]


def sides(loop: list[int]) -> list[tuple[int, int]]:
    """Each node of a closed loop, with the next."""
    return list(pairwise([*loop, loop[0]]))


def cycles(xy: Array, ends: Ends) -> Array:
    """(cells, walls): +1 where a wall runs anticlockwise around a cell, -1 where clockwise."""
    loops = cells(xy, ends)
    senses = []
    for loop in loops:
        anticlockwise = set(sides(loop))
        senses.append([((a, b) in anticlockwise) - ((b, a) in anticlockwise) for a, b in ends])
    return np.array(senses, float).reshape(len(loops), len(ends))


def triangles(xy: Array, loop: list[int]) -> tuple[Array, list[list[int]]]:
    """Points and anticlockwise triangles that fill a cell; the points begin with the section's nodes.

    A fan about the mean of the corners serves where it can, as it turns and mirrors with the cell.
    Any other polygon takes its shortest diagonals first.
    """
    corners = xy[loop]
    centre = corners.mean(axis=0)
    runs = np.roll(corners, -1, axis=0) - corners
    heights = _swept(corners - centre) / np.hypot(*runs.T)
    if heights.min() > SLIVER * heights.max():
        hub = len(xy)
        return np.vstack([xy, centre]), [[a, b, hub] for a, b in sides(loop)]
    return xy, _by_diagonals(xy, loop)


def _by_diagonals(xy: Array, loop: list[int]) -> list[list[int]]:
    """Triangles from the shortest diagonals that lie in the cell and cross nothing."""
    polygon = xy[loop]
    nodes = sorted(set(loop))
    corners = xy[nodes]
    boundary = sides([nodes.index(node) for node in loop])
    edges = {(min(pair), max(pair)) for pair in boundary}
    diagonals = set(combinations(range(len(nodes)), 2)) - edges
    most_edges = 3 * len(nodes)  # of any plane figure, by Euler's formula

    by_length = sorted((np.hypot(*(corners[a] - corners[b])), a, b) for a, b in diagonals)
    for _, a, b in by_length:
        middle = (corners[a] + corners[b]) / 2
        if len(edges) < most_edges and _encloses(polygon, middle):
            _, touching, crossing = faults(corners, np.array([(a, b), *edges]))
            if not (touching[0].any() or crossing[0].any()):
                edges.add((a, b))

    found = []
    for face in cells(corners, tuple(sorted(edges))):
        three = [nodes[i] for i in face]
        if len(three) == 3 and _encloses(polygon, xy[three].mean(axis=0)):
            found.append(three)
    return found


def _neighbours(xy: Array, ends: Ends) -> dict[int, list[int]]:
    """For each node, those that a wall joins it to, in anticlockwise order."""
    point = (xy[:, 0] + 1j * xy[:, 1]).tolist()
    around: dict[int, list[int]] = {}
    for a, b in ends:
        around.setdefault(a, []).append(b)
        around.setdefault(b, []).append(a)
    for node, others in around.items():
        others.sort(key=lambda other: cmath.phase(point[other] - point[node]))
    return around


def _swept(corners: Array) -> Array:
    """Twice the signed area that each side sweeps about the origin."""
    x, y = corners.T
    next_x, next_y = np.concatenate([corners[1:], corners[:1]]).T
    return x * next_y - y * next_x


def _encloses(corners: Array, point: Array) -> bool:
    """Whether the polygon winds round the point: by 2 pi inside, pi on a side, and 0 outside."""
    rays = (corners - point) @ (1, 1j)
    angles = np.angle(np.roll(rays, -1) * rays.conj())
    return bool(angles.sum() > 1.5 * np.pi)
