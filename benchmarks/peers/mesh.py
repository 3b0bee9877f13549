"""A graded grid across the section, swept along z into four-node elements."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .case import Array, Case, CaseError, Indices


class Sizes(NamedTuple):
    """Element sizes, in depths of the section."""

    across: float  # the largest across a wall
    across_edge: float  # at a wall's or a patch's edge
    along: float  # the largest along the girder
    along_edge: float  # at a singular plane
    growth: float  # of the size, per unit distance from an edge or a plane


class Group(NamedTuple):
    """Elements of one thickness and material; `quads` is (elements, 4)."""

    quads: Indices
    t: float
    E: float
    nu: float
    in_plane_only: bool = False
    shear_factor: float = 1.0


def graded(
    keys: ArrayLike, attractors: ArrayLike, smallest: float, largest: float, growth: float, refine: int
) -> Array:
    """Points through every key, finer toward the attractors.

    `refine` splits each element along one smooth map, so that the errors are regular enough to extrapolate.
    """
    fixed = np.unique(np.round(np.asarray(keys, float), 10))
    points = [fixed[:1]]
    for lo, hi in pairwise(fixed):
        x = np.linspace(lo, hi, 801)
        distance = np.abs(x - np.asarray(attractors)[:, None]).min(axis=0)
        density = 1 / np.minimum(largest, smallest + growth * distance)
        count = np.concatenate([[0], np.cumsum((density[1:] + density[:-1]) / 2 * np.diff(x))])
        n = max(1, round(count[-1])) * refine
        points.append(np.interp(np.linspace(0, count[-1], n + 1), count, x)[1:])
    return np.concatenate(points)


def nearest(grid: Array, value: float) -> int:
    return int(np.abs(grid - value).argmin())


def _quads(grid: Indices) -> Indices:
    corners = grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]
    return np.stack([corner.ravel() for corner in corners], axis=1)


class Mesh:
    """Section point i on plane k is node k * per_plane + i; the inner nodes of plate diaphragms follow."""

    def __init__(self, case: Case, sizes: Sizes, refine: int = 1) -> None:
        self.case = case
        h = Sizes._make([*(case.depth * size for size in sizes[:4]), sizes[4]])
        plates = [d for d in case.diaphragms if "t" in d]
        cells = case.cells() if plates else []
        planes = case.singular_planes()
        keys = [*planes, *(probe["z"] for probe in case.probes)]
        self.z = graded(keys, planes, h.along_edge, h.along, h.growth, refine)
        self.z_mid = (self.z[1:] + self.z[:-1]) / 2
        self.s = self._wall_grids(h, refine, cells)

        self.corner = {name: i for i, name in enumerate(case.nodes)}
        self.points: list[Indices] = []  # each wall's section points, from a to b
        xy = list(case.nodes.values())
        for w, s in zip(case.walls, self.s, strict=True):
            inner = range(len(xy), len(xy) + len(s) - 2)
            self.points.append(np.array([self.corner[w.a], *inner, self.corner[w.b]]))
            xy += [(1 - f) * case.nodes[w.a] + f * case.nodes[w.b] for f in s[1:-1]]
        self.per_plane = len(xy)
        self.xyz = np.column_stack([np.tile(xy, (len(self.z), 1)), np.repeat(self.z, len(xy))])

        self.groups: list[Group] = []
        for i, w in enumerate(case.walls):
            quads = _quads(self.wall_nodes(i))
            t = np.repeat(case.thickness(i, self.z_mid), len(self.s[i]) - 1)
            self.groups += [
                Group(quads[t == value], float(value), w.E, w.nu, shear_factor=w.shear_factor)
                for value in np.unique(t)
            ]
        E, nu = case.material["E"], case.material["nu"]
        self.groups += [
            Group(_quads(self._fill(c, d["z"])), d["t"], E, nu, True) for d in plates for c in cells
        ]

    @property
    def unknowns(self) -> int:
        """Six for each node, held or not."""
        return 6 * len(self.xyz)

    def plane(self, z: float) -> Indices:
        return nearest(self.z, z) * self.per_plane + np.arange(self.per_plane)

    def node_line(self, name: str) -> Indices:
        return np.arange(len(self.z)) * self.per_plane + self.corner[name]

    def bars(self) -> list[tuple[int, int, float]]:
        """The booms as two-node elements: each one's nodes and area."""
        booms = self.case.booms.items()
        return [(a, b, area) for name, area in booms for a, b in pairwise(self.node_line(name).tolist())]

    def wall_nodes(self, i: int) -> Indices:
        """Node numbers of a wall, (planes, points across)."""
        return np.arange(len(self.z))[:, None] * self.per_plane + self.points[i]

    def _wall_grids(self, h: Sizes, refine: int, cells: list[list[str]]) -> list[Array]:
        """Positions 0..1 across each wall. Opposite walls of a plated cell share theirs."""
        case = self.case
        family = {i: (i, False) for i in range(len(case.walls))}  # wall -> (leader, runs against it)
        for cell in cells:
            if len(cell) != 4:
                raise CaseError("a plate diaphragm needs cells of exactly four walls")
            a, b, c, d = cell
            for one, other in (((a, b), (d, c)), ((a, d), (b, c))):
                (i, ri), (j, rj) = case.find_wall(*one), case.find_wall(*other)
                (li, fi), (lj, fj) = family[i], family[j]
                flip = fi ^ fj ^ ri ^ rj
                family = {k: (li, f ^ flip) if lead == lj else (lead, f) for k, (lead, f) in family.items()}
        probes: dict[int, list[float]] = {lead: [] for lead, _ in family.values()}
        edges = {lead: [0.0, 1.0] for lead in probes}
        for entries, marks in ((case.probes, probes), ([x for x in case.loads if "s" in x], edges)):
            for i, places in map(case.across, entries):
                lead, flipped = family[i]
                marks[lead] += [1 - s if flipped else s for s in places]
        grids = {}
        for lead, ends in edges.items():
            width = case.width(lead)
            largest = min(h.across / width, 0.5)  # at least two elements, however narrow the wall
            grids[lead] = graded(probes[lead] + ends, ends, h.across_edge / width, largest, h.growth, refine)
        return [1 - grids[lead][::-1] if flipped else grids[lead] for lead, flipped in family.values()]

    def _fill(self, cell: list[str], z: float) -> Indices:
        """Add the nodes of a plate that fills one four-walled cell, and return its grid."""

        def edge(p: str, q: str) -> tuple[Indices, Array]:
            i, against = self.case.find_wall(p, q)
            ids = self.plane(z)[self.points[i]]
            return (ids[::-1], 1 - self.s[i][::-1]) if against else (ids, self.s[i])

        a, b, c, d = cell
        (ab, u), (dc, _), (ad, v), (bc, _) = edge(a, b), edge(d, c), edge(a, d), edge(b, c)
        grid = np.empty((len(v), len(u)), int)
        grid[0], grid[-1], grid[:, 0], grid[:, -1] = ab, dc, ad, bc
        up = v[1:-1, None, None]
        inner = (1 - up) * self.xyz[ab[1:-1]] + up * self.xyz[dc[1:-1]]
        grid[1:-1, 1:-1] = len(self.xyz) + np.arange(inner.size // 3).reshape(inner.shape[:2])
        self.xyz = np.vstack([self.xyz, inner.reshape(-1, 3)])
        return grid
