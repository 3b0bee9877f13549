"""A frame of walls that do not stretch: the coordinates V of the hinged and Vlasov theories."""

from typing import NamedTuple

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import inner, kernel
from boxstrip_kernels.dense import divide, dots, null_space, product, transposed
from boxstrip_kernels.strips import COS, SIN, WIDTH

IN_LINE = 1e-9  # the sine of the angle below which two walls are in line
SHALLOW = 1e-3  # a fold flatter than this would carry a load by forces a thousand times as great
_UX, _UY, _TURN = range(3)  # the motions of a node, or of the whole section


class Frame(NamedTuple):
    """What a section's figure settles, whatever its plates. V is the slides of some walls along themselves.
    If every wall passes through one point, a turn slides none: it becomes the third V, of wall -1."""

    kept: Array  # the nodes' (ux, uy, theta) for each V, as rows, with the loose motions at zero
    loose: Array  # the nodes' motions that slide no wall, as rows
    leaders: Array  # the wall that each V slides
    rigid: Array  # the V of a unit ux, uy and turn about node 0, as rows
    unsheared: int  # how many warping shapes are free of shear
    shallow: int  # a node whose fold is too shallow, or -1


@inner
def _joints(factors: Array, ends: Array, nodes: int) -> tuple[Array, Array, Array, int]:
    """Each node's (ux, uy, theta) from the walls' slides; the conditions on the slides; the node motions
    that slide no wall, as rows; and a node whose fold is too shallow, or -1."""
    walls = len(ends)
    moved = np.zeros((3 * nodes, walls))
    conditions = np.zeros((2 * walls, walls))
    loose = np.zeros((2 * nodes, 3 * nodes))
    condition_count = 0
    loose_count = nodes  # each node's rotation comes first
    shallow = -1
    for node in range(nodes):
        x, y, theta = 3 * node + _UX, 3 * node + _UY, 3 * node + _TURN
        loose[node, theta] = 1.0

        # The node's first wall, and the one that is most nearly square to it.
        first = second = -1
        sine = 0.0
        for wall in range(walls):
            if ends[wall, 0] == node or ends[wall, 1] == node:
                if first < 0:
                    first = wall
                turn = factors[first, COS] * factors[wall, SIN] - factors[first, SIN] * factors[wall, COS]
                if abs(turn) > max(abs(sine), IN_LINE):
                    second, sine = wall, turn

        cos, sin = factors[first, COS], factors[first, SIN]
        if second < 0:  # no fold: the node slides with its wall, and is loose across it
            moved[x, first], moved[y, first] = cos, sin
            loose[loose_count, x] = -sin
            loose[loose_count, y] = cos
            loose_count += 1
        else:  # the two slides fix the node: ux cos + uy sin = slide, for each wall
            moved[x, first] = factors[second, SIN] / sine
            moved[y, first] = -factors[second, COS] / sine
            moved[x, second] = -sin / sine
            moved[y, second] = cos / sine
            if abs(sine) < SHALLOW:
                shallow = node

        # Any further wall must slide as the node does.
        for wall in range(first + 1, walls):
            if wall != second and (ends[wall, 0] == node or ends[wall, 1] == node):
                cos, sin = factors[wall, COS], factors[wall, SIN]
                for k in range(walls):
                    conditions[condition_count, k] = cos * moved[x, k] + sin * moved[y, k]
                conditions[condition_count, wall] -= 1.0
                condition_count += 1
    return moved, conditions[:condition_count], loose[:loose_count], shallow


@inner
def frame_of(xy: Array, ends: Array, factors: Array, cycles: Array) -> Frame:
    """`cycles` (cells, walls) gives each wall's sense around each cell."""
    moved, conditions, loose, shallow = _joints(factors, ends, len(xy))
    slides, leaders = null_space(conditions)
    kept = transposed(product(moved, slides))

    # Warping is free of shear if it is uniform, or if its slides add up to nothing round every cell.
    closure = cycles.copy()
    for cell in range(len(cycles)):
        for wall in range(len(ends)):
            closure[cell, wall] *= factors[wall, WIDTH]
    gaps = product(closure, slides)
    for cell in range(len(cycles)):  # a closed loop of slides cancels only to rounding
        perimeter = 0.0
        for wall in range(len(ends)):
            perimeter += abs(closure[cell, wall])
        for k in range(len(leaders)):
            if abs(gaps[cell, k]) < IN_LINE * perimeter:
                gaps[cell, k] = 0.0
    unsheared = 1 + len(null_space(gaps)[1])

    if len(leaders) == 2:  # every wall passes through one point
        three = np.zeros((3, 3 * len(xy)))
        walls = np.full(3, -1)
        for k in range(2):
            walls[k] = leaders[k]
            for j in range(3 * len(xy)):
                three[k, j] = kept[k, j]
        three[2, _TURN] = 1.0  # the rotation of node 0 is kept, and so is no longer loose
        kept, leaders = three, walls
        loose = loose[1:]

    rigid = np.zeros((3, len(kept)))
    for k in range(len(kept)):
        wall = leaders[k]
        if wall < 0:
            rigid[_TURN, k] = 1.0
        else:
            cos, sin = factors[wall, COS], factors[wall, SIN]
            node = ends[wall, 0]
            dx = xy[node, 0] - xy[0, 0]
            dy = xy[node, 1] - xy[0, 1]
            rigid[_UX, k] = cos
            rigid[_UY, k] = sin
            rigid[_TURN, k] = sin * dx - cos * dy
    return Frame(kept, loose, leaders, rigid, unsheared, shallow)


@inner
def condensed(kept: Array, loose: Array, S: Array) -> Array:
    """The `kept` motions, with as much of the `loose` ones as leaves those free of force from S."""
    forces = product(loose, S)
    relaxed = dots(forces, kept)
    divide(dots(forces, loose), relaxed)
    motions = kept.copy()
    for i in range(len(loose)):
        for j in range(loose.shape[1]):
            if loose[i, j] != 0:
                for k in range(len(kept)):
                    motions[k, j] -= relaxed[i, k] * loose[i, j]
    return motions


@kernel
def fold(
    xy: Array, ends: Array, factors: Array, cycles: Array, S: Array
) -> tuple[Array, Array, Array, int, int]:
    """The nodes' (ux, uy, theta) for each V, `condensed` through S, and the rest of the `Frame`."""
    kept, loose, leaders, rigid, unsheared, shallow = frame_of(xy, ends, factors, cycles)
    return condensed(kept, loose, S), leaders, rigid, unsheared, shallow
