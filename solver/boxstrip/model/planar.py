"""Whether walls drawn between nodes make a proper plane figure."""

import numpy as np

from boxstrip.arrays import Array

TOUCHING = 1e-7  # of the section's size


def faults(xy: Array, ends: Array) -> tuple[Array, Array, Array]:
    """Flags for walls of no length (..., walls), for nodes on a wall that does not end at them
    (..., walls, nodes), and for walls that cross (..., walls, walls). `xy` is (..., nodes, 2)."""
    point = xy[..., 0] + 1j * xy[..., 1]
    size = np.ptp(xy, axis=-2).max(axis=-1)
    near = TOUCHING * size[..., None]
    first, second = ends.T
    run = point[..., second] - point[..., first]
    width = np.abs(run)
    short = width <= near

    # Every node in each wall's own axes: along it, and to its left.
    from_first = point[..., None, :] - point[..., first, None]
    turn = run.conj() / (width + short)  # a wall of no length must not divide by zero
    local = from_first * turn[..., None]
    along, left = local.real, local.imag

    nearest = np.clip(along, 0, width[..., None])
    touching = np.abs(local - nearest) <= near[..., None]
    walls = np.arange(len(ends))
    touching[..., walls, first] = False
    touching[..., walls, second] = False

    # Two walls cross if each has its ends on opposite sides of the other.
    side = np.sign(left) * (np.abs(left) > near[..., None])
    straddles = side[..., first] * side[..., second] < 0
    crossing = straddles & straddles.swapaxes(-1, -2)
    return short, touching, crossing


def pieces(count: int, ends: Array) -> list[int]:
    """For each of `count` nodes, the lowest node that the walls `ends` join it to."""
    root = list(range(count))

    def find(node: int) -> int:
        while root[node] != node:
            node = root[node]
        return node

    for a, b in ends.tolist():
        low, high = sorted((find(a), find(b)))
        root[high] = low
    return [find(node) for node in range(count)]
