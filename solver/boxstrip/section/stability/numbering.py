"""The numbering that keeps a section's buckling matrices sparse when they are factorised."""

from functools import lru_cache

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from boxstrip.arrays import Array
from boxstrip.section.outline import Ends


class Skyline:
    """Where each wall's coordinates stand in the section's matrices, which are stored as skylines.

    Nodes are in reverse Cuthill-McKee order, each wall's own shapes come just before its first node,
    and the beam's coordinates are last. `places` is (walls, coordinates), in the order u, V (of size `n`),
    beam. The `anchors`, which the beam's replace, are counted four to a node and have the place -1.
    """

    def __init__(self, ends: Ends, order: int, n: int, anchors: tuple[int, ...]) -> None:
        pairs = np.array(ends, np.int32)
        nodes, walls, inside = pairs.max() + 1, len(pairs), order - 1 + n - 6
        joins = csr_array((np.ones(walls), tuple(pairs.T)), (nodes, nodes))
        rank = np.argsort(reverse_cuthill_mckee(joins))
        when = np.concatenate([rank.repeat(4), rank[pairs].min(axis=1).repeat(inside) - 0.5, [nodes] * 4])
        when[list(anchors)] = -1
        number = np.maximum(np.argsort(np.argsort(when, kind="stable")) - 4, -1)
        at_ends = number[: 4 * nodes].reshape(nodes, 4)[pairs]
        u, V = np.split(number[4 * nodes : -4].reshape(walls, inside), [order - 1], axis=1)
        beam = np.tile(number[-4:], (walls, 1))
        self.places = np.hstack([at_ends[..., 0], u, at_ends[..., 1:].reshape(walls, 6), V, beam])

        rows, columns = np.broadcast_arrays(self.places[:, :, None], self.places[:, None, :])
        self._kept = np.flatnonzero((rows >= columns) & (columns >= 0))
        row, column = rows.ravel()[self._kept], columns.ravel()[self._kept]
        lengths = np.zeros(len(number) - 4, int)
        np.maximum.at(lengths, row, row - column + 1)
        stops = lengths.cumsum()
        self.starts = np.append(0, stops).astype(np.uint64)
        self._entries = stops[row] - 1 - (row - column)

    def gather(self, walls: Array) -> Array:
        """The sum of the walls' matrices (walls, coordinates, coordinates)."""
        return np.bincount(self._entries, walls.ravel()[self._kept])


profile = lru_cache(maxsize=8)(Skyline)
