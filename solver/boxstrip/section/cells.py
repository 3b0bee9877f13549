"""The closed cells of a section, and triangles that fill them."""

from collections.abc import Iterator
from itertools import combinations, compress

import numpy as np

from boxstrip.arrays import Array
from boxstrip.model.loops import cells, sides, swept
from boxstrip.model.planar import clearances, sides_of_nodes
from boxstrip.section.outline import Ends

SLIVER = 0.01  # of the tallest triangle of a fan: one that is flatter spoils the mesh
RING_GROWTH = 3.0  # of the distance from a hole, from one ring of points to the next


def cycles(xy: Array, ends: Ends) -> Array:
    """(cells, walls): +1 where a wall runs anticlockwise around a cell, -1 where clockwise."""
    loops = cells(xy, ends)
    senses = []
    for loop in loops:
        anticlockwise = set(sides(loop))
        senses.append([((a, b) in anticlockwise) - ((b, a) in anticlockwise) for a, b in ends])
    return np.array(senses, float).reshape(len(loops), len(ends))


def area_and_centroid(corners: Array) -> tuple[float, Array]:
    """Of an anticlockwise polygon."""
    own = corners - corners[0]
    areas = swept(own)
    return areas.sum() / 2, corners[0] + areas @ (own + np.roll(own, -1, axis=0)) / (3 * areas.sum())


def triangles(xy: Array, loop: list[int], hole: Array | None = None) -> tuple[Array, list[list[int]]]:
    """Points and anticlockwise triangles that fill a cell; the points begin with the section's nodes.

    A fan about the mean of the corners serves where it can, as it turns and mirrors with the cell.
    Any other polygon, and one with a `hole`, takes its shortest diagonals first.
    """
    corners = xy[loop]
    if hole is not None:
        points = np.vstack([xy, hole, *_rings(corners, hole)])
        return points, _by_diagonals(points, loop, list(range(len(xy), len(points))), len(hole))
    return fan(xy, loop) if takes_a_fan(corners) else (xy, _by_diagonals(xy, loop, [], 0))


def fan(xy: Array, loop: list[int]) -> tuple[Array, list[list[int]]]:
    """As `triangles`, with one on each side of the cell. `xy` is (..., nodes, 2)."""
    hub = xy.shape[-2]
    return np.concatenate([xy, _hub(xy[..., loop, :])], axis=-2), [[a, b, hub] for a, b in sides(loop)]


def takes_a_fan(corners: Array) -> Array:
    """Whether the `fan` of each polygon (..., corners, 2) has no sliver, and no triangle inside out."""
    x, y = np.moveaxis(corners - _hub(corners), -1, 0)
    next_x, next_y = np.roll(x, -1, axis=-1), np.roll(y, -1, axis=-1)
    heights = (x * next_y - y * next_x) / np.hypot(next_x - x, next_y - y)
    return np.asarray(heights.min(axis=-1) > SLIVER * heights.max(axis=-1))


def _hub(corners: Array) -> Array:
    """(..., 1, 2): their mean. A running sum rounds alike for one polygon and for many."""
    return corners.cumsum(axis=-2)[..., -1:, :] / corners.shape[-2]


def _rings(corners: Array, hole: Array) -> Iterator[Array]:
    """Points on ever wider rings about a hole, as far as they keep clear of the cell's walls."""
    centre, half = (hole.max(axis=0) + hole.min(axis=0)) / 2, np.ptp(hole, axis=0) / 2
    square = np.array([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)])
    walls = np.array(sides(list(range(len(corners)))))
    distance = half.min() / 2
    while distance < np.ptp(corners, axis=0).max():
        ring = centre + square * half + square * distance / np.hypot(*square.T)[:, None]
        gaps = clearances(np.vstack([corners, ring]), walls)[0][:, len(corners) :].min(axis=0)
        yield ring[(gaps > distance / 2) & encloses(corners, ring)]
        distance *= RING_GROWTH


def _by_diagonals(xy: Array, loop: list[int], inner: list[int], around_hole: int) -> list[list[int]]:
    """Triangles from the shortest diagonals that lie in the cell and cross nothing.
    They also meet at the `inner` points, of which the first so many lie `around_hole`."""
    hole = inner[:around_hole]
    nodes = sorted({*loop, *inner})
    corners = xy[nodes]

    def in_plate(points: Array) -> Array:
        return encloses(xy[loop], points) & ~encloses(xy[hole], points)

    boundary = [side for ring in (loop, hole) if ring for side in sides([nodes.index(node) for node in ring])]
    edges = {(min(pair), max(pair)) for pair in boundary}
    diagonals = np.array(sorted(set(combinations(range(len(nodes)), 2)) - edges)).reshape(-1, 2)
    diagonals = diagonals[np.hypot(*np.diff(corners[diagonals], axis=1)[:, 0].T).argsort(kind="stable")]

    # Two lines cross if each has its ends on opposite sides of the other.
    lines = np.vstack([sorted(edges), diagonals])
    side, touching = sides_of_nodes(corners, lines)
    is_open = ~touching.any(axis=1) & in_plate(corners[lines].mean(axis=1))
    for i, (a, b) in enumerate(lines.tolist()):
        if (a, b) in edges or is_open[i]:
            edges.add((a, b))
            is_open &= (side[:, a] * side[:, b] >= 0) | (side[i, lines].prod(axis=1) >= 0)

    faces = [[nodes[i] for i in face] for face in cells(corners, tuple(sorted(edges))) if len(face) == 3]
    return list(compress(faces, in_plate(xy[np.array(faces, int).reshape(-1, 3)].mean(axis=1))))


def encloses(corners: Array, points: Array) -> Array:
    """Whether the polygon winds round each point (..., 2): by 2 pi inside, pi on a side, and 0 outside."""
    offsets = corners - points[..., None, :]
    rays = offsets[..., 0] + 1j * offsets[..., 1]
    angles = np.angle(np.roll(rays, -1, axis=-1) * rays.conj())
    return np.asarray(angles.sum(axis=-1) > 1.5 * np.pi)
