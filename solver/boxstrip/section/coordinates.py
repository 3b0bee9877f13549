"""Which generalized coordinate multiplies which shape in each wall.

U is u at the nodes, u's bubbles, and in the shell theory beta: its slope at the nodes, its values at the
walls' ends (shared by walls in line), its bubbles. V is (ux, uy, theta) at the nodes, and in the shell
theory the bubbles of v and of w.
"""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import combinations, count

import numpy as np

from boxstrip.arrays import Array
from boxstrip.section.outline import Ends, Outline
from boxstrip.section.shapes import Shapes, shapes
from boxstrip_kernels.frame import IN_LINE
from boxstrip_kernels.strips import COS, MINUS_ONE, MINUS_SIN, ONE, SIN, WIDTH

# For each end of each wall: which of the section's lines it lies on there, and whether it runs against it.
Lines = tuple[tuple[tuple[int, bool], ...], ...]
Term = tuple[int, int, int]  # a coordinate, the shape that it multiplies, and the kind of factor between them


class Layout:
    """`terms` and `counts` as the kernels take them, for `m` coordinates in U and `n` in V.
    Without `lines` there is no beta, and no bubble in V. With `own_beta`, walls share none of it."""

    def __init__(
        self, ends: Ends, orders: tuple[int, ...], lines: Lines | None, own_beta: bool = False
    ) -> None:
        if own_beta:
            lines = tuple(((2 * wall, False), (2 * wall + 1, False)) for wall in range(len(ends)))
        self.ends, self.orders, self.lines = ends, orders, lines
        self.order = max(orders)
        self._degree = max(self.order, 3) if lines else 3  # of w and beta

        # Where each kind of shape stands in `shapes`.
        hermite_value = self.order + 1
        hermite_slope = hermite_value + 2
        legendre_bubbles = [range(2, order + 1) for order in orders]
        no_bubbles = [range(0)] * len(ends)
        hermite_bubbles = [range(hermite_value + 4, hermite_value + order + 1) for order in orders]
        hermite_bubbles = hermite_bubbles if lines else no_bubbles

        nodes = 1 + max(map(max, ends))
        in_U = count(nodes)  # after u at the nodes
        u_inside = _bubbles(in_U, legendre_bubbles)
        beta_slope = [next(in_U) for _ in range(2 * len(ends) if own_beta else nodes)] if lines else []
        beta_value = {line: next(in_U) for line in _line_numbers(lines or ())}
        beta_inside = _bubbles(in_U, hermite_bubbles)
        self.m = next(in_U)

        in_V = count(3 * nodes)  # after (ux, uy, theta) at the nodes
        v_inside = _bubbles(in_V, legendre_bubbles if lines else no_bubbles)
        w_inside = _bubbles(in_V, hermite_bubbles)
        self.n = next(in_V)

        each_wall = []
        for wall, pair in enumerate(ends):
            u, beta, v, w = [], [], [], []
            for end, node in enumerate(pair):
                ux, uy, theta = range(3 * node, 3 * node + 3)
                value, slope = hermite_value + end, hermite_slope + end
                u += [(node, end, ONE)]
                v += [(ux, end, COS), (uy, end, SIN)]  # v = ux cos + uy sin
                w += [(ux, value, MINUS_SIN), (uy, value, COS)]  # w = -ux sin + uy cos
                w += [(theta, slope, WIDTH)]  # w_s = theta
                if lines:
                    line, against = lines[wall][end]
                    beta += [(beta_value[line], value, MINUS_ONE if against else ONE)]
                    beta += [(beta_slope[line if own_beta else node], slope, WIDTH)]
            u += u_inside[wall]
            beta += beta_inside[wall]
            v += v_inside[wall]
            w += w_inside[wall]
            each_wall.append((u, beta, v, w))
        self.terms, self.counts = _packed(each_wall)

    @cached_property
    def shapes(self) -> Shapes:
        """The shapes that `terms` refer to."""
        return shapes(self.order, self._degree)


def _bubbles(numbers: count, bubble_shapes: list[range]) -> list[list[Term]]:
    """For each wall, a new coordinate on each of its shapes."""
    return [[(next(numbers), shape, ONE) for shape in own] for own in bubble_shapes]


def _line_numbers(lines: Lines) -> list[int]:
    return sorted({line for wall in lines for line, _ in wall})


def _packed(each_wall: Sequence[Sequence[list[Term]]]) -> tuple[Array, Array]:
    """The terms as one array (walls, field, term, 3), and how many each field of each wall has."""
    counts = np.array([[len(field) for field in fields] for fields in each_wall])
    terms = np.zeros((*counts.shape, counts.max(), 3), np.int64)
    for wall, fields in enumerate(each_wall):
        for field, own in enumerate(fields):
            if own:
                terms[wall, field, : len(own)] = own
    return terms, counts


layout = lru_cache(maxsize=64)(Layout)


@lru_cache(maxsize=8)
def lines_of(outline: Outline) -> Lines:
    """Group the walls at each node by the line that they lie on."""
    normals = outline.normals.tolist()
    found = [[(0, False), (0, False)] for _ in normals]
    numbers = count()
    for walls in outline.walls_at:
        seen: list[tuple[int, float, float]] = []  # the lines through this node, with their normals
        for wall, end in walls:
            x, y = normals[wall]
            for line, line_x, line_y in seen:
                if abs(x * line_y - y * line_x) <= IN_LINE:
                    against = x * line_x + y * line_y < 0
                    found[wall][end] = line, against
                    break
            else:
                line = next(numbers)
                seen.append((line, x, y))
                found[wall][end] = line, False
    return tuple(map(tuple, found))


def folds(outline: Outline) -> list[bool]:
    """For each node, whether walls meet there at an angle."""
    lines = lines_of(outline)
    return [len({lines[wall][end][0] for wall, end in walls}) > 1 for walls in outline.walls_at]


def in_line(outline: Outline) -> Array:
    """(..., pairs): which of the walls that meet are in line. Sections that agree in this have one layout."""
    pairs = [(a, b) for walls in outline.walls_at for (a, _), (b, _) in combinations(walls, 2)]
    a, b = np.array(pairs, int).reshape(-1, 2).T
    x, y = np.moveaxis(outline.normals, -1, 0)
    return np.asarray(abs(x[..., a] * y[..., b] - y[..., a] * x[..., b]) <= IN_LINE)
