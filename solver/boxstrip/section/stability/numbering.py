"""The numbering that keeps a section's buckling matrices sparse when they are factorised."""

from functools import lru_cache

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from boxstrip.arrays import Array
from boxstrip.section.outline import Ends

AT_NODE = 4  # coordinates: u, ux, uy and theta
OF_BEAM = 4  # it stretches, bends both ways, and turns


class Skyline:
    """Where each wall's coordinates stand in the section's matrices, which are stored as skylines.

    Nodes are in reverse Cuthill-McKee order, each wall's own shapes come just before its first node,
    and the beam's coordinates are last. `places` is (walls, coordinates), in the order u, V (of size `n`),
    beam. The `anchors`, which the beam's replace, are counted four to a node and have the place -1.
    Each of the `size` rows is stored from its index in `starts` to that in `diagonal`.
    """

    def __init__(self, ends: Ends, order: int, n: int, anchors: tuple[int, ...]) -> None:
        self.places, self.size = _numbered(ends, order, n, anchors)

        # The entries of the walls' matrices that fall in the section's lower triangle.
        rows, columns = np.broadcast_arrays(self.places[:, :, None], self.places[:, None, :])
        self._kept = np.flatnonzero((rows >= columns) & (columns >= 0))
        row = rows.ravel()[self._kept]
        left_of_diagonal = row - columns.ravel()[self._kept]

        # A row is stored from its first entry to the diagonal.
        lengths = np.zeros(self.size, int)
        np.maximum.at(lengths, row, left_of_diagonal + 1)
        stops = lengths.cumsum()
        self.starts = np.append(0, stops).astype(np.uint64)
        self.diagonal = stops - 1
        self._entries = self.diagonal[row] - left_of_diagonal

    def gather(self, walls: Array) -> Array:
        """The sum of the walls' matrices (walls, coordinates, coordinates)."""
        return np.bincount(self._entries, walls.ravel()[self._kept])


skyline = lru_cache(maxsize=8)(Skyline)


def _numbered(ends: Ends, order: int, n: int, anchors: tuple[int, ...]) -> tuple[Array, int]:
    """`Skyline.places`, and the number of coordinates."""
    pairs = np.array(ends, np.int32)
    nodes = pairs.max() + 1
    walls = len(pairs)
    V_at_ends = 6  # (ux, uy, theta) at each
    u_bubbles = order - 1
    bubbles = u_bubbles + n - V_at_ends

    joins = csr_array((np.ones(walls), tuple(pairs.T)), (nodes, nodes))
    node_rank = np.argsort(reverse_cuthill_mckee(joins))
    wall_rank = node_rank[pairs].min(axis=1) - 0.5
    rank = np.concatenate([node_rank.repeat(AT_NODE), wall_rank.repeat(bubbles), [nodes] * OF_BEAM])
    rank[list(anchors)] = -1  # so they are numbered first, and then dropped
    position = np.argsort(np.argsort(rank, kind="stable"))
    number = np.maximum(position - len(anchors), -1)

    of_nodes, of_walls, of_beam = np.split(number, [AT_NODE * nodes, -OF_BEAM])
    at_ends = of_nodes.reshape(nodes, AT_NODE)[pairs]
    inside = of_walls.reshape(walls, bubbles)
    u = at_ends[..., 0], inside[:, :u_bubbles]
    V = at_ends[..., 1:].reshape(walls, V_at_ends), inside[:, u_bubbles:]
    beam = np.tile(of_beam, (walls, 1))
    return np.hstack([*u, *V, beam]), len(number) - len(anchors)
