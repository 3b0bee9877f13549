"""Joints that miss: a node that is close to a wall, although the way to it along the walls is long.

That detour tells a gap from a short wall, a rounded corner or a haunch, whose nodes are as close.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.model.planar import TOUCHING, clearances
from boxstrip.rounding import figures

# The least detour, as a multiple of the gap.
DETOUR_FROM_FREE_EDGE = 10  # for a warning
DETOUR_FROM_FOLD = 40  # for a warning; a node in a wedge of 3 degrees has as much
DETOUR_TO_JOIN = 3  # a corner, sharp or rounded, has less
MOST_NOTED = 5


class Miss(NamedTuple):
    """A `node` that is a `gap` from a `wall`. `corner` is that wall's end, if it too is within reach."""

    gap: float
    node: int
    wall: int
    corner: int | None


class Joined(NamedTuple):
    """A figure with its joints closed. Each wall as given has become a chain of nodes, from its first to
    its second. `kept_as` is the node that each has been merged into, or itself."""

    xy: Array
    chains: list[list[int]]
    kept_as: list[int]


def gap_notes(names: Sequence[str], xy: Array, ends: Array, t: Array) -> list[str]:
    """A warning for each joint that misses by less than the thickest of its plates."""
    found = hairline_gaps(xy, ends, t)
    if not found:
        return []
    advice = advice_for(xy, found)
    notes = [
        f"{describe(names, xy, ends, miss)}, so the section is taken as slit there, which can make it far "
        f"softer in torsion; unless a slit is meant, {advice}"
        for miss in found[:MOST_NOTED]
    ]
    if others := [names[miss.node] for miss in found[MOST_NOTED:]]:
        notes.append(f"joints also miss by less than the plates' thickness at {', '.join(others)}")
    return notes


def hairline_gaps(xy: Array, ends: Array, t: Array) -> list[Miss]:
    """The joints that miss by less than the thickest of their plates, each once and the narrowest first."""
    thickest_at_node = np.zeros(len(xy))
    np.maximum.at(thickest_at_node, ends, t[:, None])
    reach = np.maximum(t[:, None], thickest_at_node)
    is_free_edge = np.bincount(ends.ravel()) == 1
    detour = np.where(is_free_edge, DETOUR_FROM_FREE_EDGE, DETOUR_FROM_FOLD)
    found = _misses(xy, ends, reach, detour)
    return _one_at_each_place(xy, found, [3 * miss.gap for miss in found])


def describe(names: Sequence[str], xy: Array, ends: Array, miss: Miss) -> str:
    """A hairline gap in words."""
    node, gap = names[miss.node], figures(_reach_needed(xy, miss), 3)
    if miss.corner is None:
        wall = "-".join(names[end] for end in ends[miss.wall])
        where = f"node {node} is {gap} from wall {wall}"
    else:
        where = f"nodes {node} and {names[miss.corner]} are {gap} apart"
    return f"{where}, less than the plates' thickness, but not joined"


def join_advice(xy: Array, gap: float) -> str:
    """The key that closes a gap, with a round value that is a little more."""
    gap = max(gap, 10 * TOUCHING * np.ptp(xy, axis=0).max())
    unit = 10.0 ** math.floor(math.log10(gap))
    return f"set join_within = {figures(math.ceil(1.01 * gap / unit) * unit, 2)} in [section]"


def advice_for(xy: Array, misses: list[Miss]) -> str:
    """`join_advice` that closes all of these."""
    return join_advice(xy, max(_reach_needed(xy, miss) for miss in misses))


def join(xy: Array, ends: Array, reach: float) -> Joined:
    """Merge nodes that are within `reach` of each other, and split a wall at a node within reach of it.

    Of two nodes, the one with more walls stays, or else the first. A wall that is split stays straight.
    """
    xy, chains, kept_as = xy.copy(), ends.tolist(), list(range(len(xy)))
    while True:
        owners = [wall for wall, chain in enumerate(chains) for _ in chain[1:]]
        pieces = np.array([pair for chain in chains for pair in pairwise(chain)])
        found = _to_join(xy, pieces, reach)
        if not found:
            return Joined(xy, chains, kept_as)

        walls_at = np.bincount(pieces.ravel())
        for _, node, piece, corner in found:
            if corner is None:
                chains[owners[piece]].insert(1, node)
                continue
            kept, gone = sorted((node, corner), key=lambda each: (-walls_at[each], each))
            chains = [[kept if each == gone else each for each in chain] for chain in chains]
            kept_as = [kept if each == gone else each for each in kept_as]
        _straighten(xy, chains)


def _to_join(xy: Array, ends: Array, reach: float) -> list[Miss]:
    """Misses that are far enough apart to be closed at once. No wall may vanish between merged nodes."""
    walls = {frozenset(pair) for pair in ends.tolist()}
    found = _misses(xy, ends, reach, DETOUR_TO_JOIN)
    found = [miss for miss in found if frozenset((miss.node, miss.corner)) not in walls]
    found.sort(key=lambda miss: miss.corner is None)  # merges first, so that no wall is split twice there
    return _one_at_each_place(xy, found, [2 * reach] * len(found))


def _misses(xy: Array, ends: Array, reach: Array | float, detour: Array | float) -> list[Miss]:
    """The narrowest first. `reach` may be (walls, nodes), and `detour` (nodes,)."""
    gap, along = clearances(xy, ends)
    in_use = np.isin(np.arange(len(xy)), ends)
    walls, nodes = np.nonzero((gap < reach) & in_use)
    if not len(nodes):
        return []

    first, second = ends.T
    widths = np.hypot(*(xy[second] - xy[first]).T)
    paths = _paths(len(xy), ends, widths)
    gaps, from_first = gap[walls, nodes], along[walls, nodes]
    by_first = paths[nodes, first[walls]] + from_first
    by_second = paths[nodes, second[walls]] + widths[walls] - from_first
    rounding = TOUCHING * np.ptp(xy, axis=0).max()
    long_way = np.broadcast_to(detour, len(xy))[nodes] * np.maximum(gaps, rounding)
    missed = np.minimum(by_first, by_second) > long_way

    reaches = np.broadcast_to(reach, gap.shape)
    found = []
    for wall, node in zip(walls[missed].tolist(), nodes[missed].tolist(), strict=True):
        to_end, end = min((math.dist(xy[node], xy[end]), end) for end in ends[wall].tolist())
        found.append(Miss(float(gap[wall, node]), node, wall, end if to_end < reaches[wall, node] else None))
    return sorted(found, key=lambda miss: miss.gap)


def _paths(count: int, ends: Array, widths: Array) -> Array:
    """(nodes, nodes): the shortest way along the walls; infinite between separate pieces."""
    from scipy.sparse import csr_matrix  # slow to import, and few sections have a node so close to a wall
    from scipy.sparse.csgraph import dijkstra

    return dijkstra(csr_matrix((widths, tuple(ends.T)), shape=(count, count)), directed=False)


def _one_at_each_place(xy: Array, misses: list[Miss], radii: list[float]) -> list[Miss]:
    """Those that have no earlier one within their radius."""
    kept: list[Miss] = []
    for miss, radius in zip(misses, radii, strict=True):
        to_earlier = xy[[other.node for other in kept]] - xy[miss.node]
        if (np.hypot(*to_earlier.T) > radius).all():
            kept.append(miss)
    return kept


def _reach_needed(xy: Array, miss: Miss) -> float:
    return miss.gap if miss.corner is None else math.dist(xy[miss.node], xy[miss.corner])


def _straighten(xy: Array, chains: list[list[int]]) -> None:
    """Put each chain's inner nodes in order, and on the line between its ends."""
    split = [chain for chain in chains if len(chain) > 2]
    for _ in range(2 * len(split)):  # a node that moves may be the end of another chain
        before = xy.copy()
        for chain in split:
            first, *inner, last = chain
            run = xy[last] - xy[first]
            s = (xy[inner] - xy[first]) @ run / (run @ run)
            xy[inner] = xy[first] + s[:, None] * run
            chain[1:-1] = [inner[i] for i in s.argsort()]
        if abs(xy - before).max() <= 1e-15 * abs(xy).max():
            return
