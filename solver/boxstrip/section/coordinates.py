"""Which generalized coordinate multiplies which shape in each wall.

U is u at the nodes, u's bubbles, and in the shell theory beta: its slope at the nodes, its values at the
walls' ends (shared by walls in line), its bubbles. V is (ux, uy, theta) at the nodes, and in the shell
theory the bubbles of v and of w.
"""

from functools import cached_property, lru_cache
from itertools import count

import numpy as np

from boxstrip.section.outline import Ends, Outline
from boxstrip.section.shapes import Shapes, shapes
from boxstrip_kernels.frame import IN_LINE
from boxstrip_kernels.strips import COS, MINUS_ONE, MINUS_SIN, ONE, SIN, WIDTH

# For each end of each wall: which of the section's lines it lies on there, and whether it runs against it.
Lines = tuple[tuple[tuple[int, bool], ...], ...]


class Layout:
    """`terms` and `counts` as the kernels take them. Without `lines` there is no beta, and no bubble in V."""

    def __init__(self, ends: Ends, order: int, lines: Lines | None) -> None:
        nodes, p = 1 + max(map(max, ends)), order
        q = max(order, 3) if lines else 3
        self.ends, self.order, self.lines, self._degree = ends, order, lines, q

        def bubbles(dofs: count, first: int, last: int) -> list[list[tuple[int, int, int]]]:
            return [[(next(dofs), shape, ONE) for shape in range(first, last + 1)] for _ in ends]

        warping, plane, h = count(nodes), count(3 * nodes), p + 1
        u_inside, v_inside = bubbles(warping, 2, p), bubbles(plane, 2, p if lines else 0)
        w_inside = bubbles(plane, h + 4, h + q)
        slope = [next(warping) for _ in range(nodes if lines else 0)]
        value = {line: next(warping) for line in sorted({line for wall in lines or () for line, _ in wall})}
        beta_inside = bubbles(warping, h + 4, h + q)
        self.m, self.n = next(warping), next(plane)

        self.counts = np.array([p + 1, q + 1 if lines else 0, 4 + len(v_inside[0]), q + 3])
        self.terms = np.zeros((len(ends), 4, self.counts.max(), 3), np.int64)
        for wall, pair in enumerate(ends):
            u, beta, v, w = fields = [], [], [], []  # type: ignore[var-annotated]
            for end, node in enumerate(pair):
                x, y, theta = range(3 * node, 3 * node + 3)
                u += [(node, end, ONE)]
                v += [(x, end, COS), (y, end, SIN)]
                w += [(x, h + end, MINUS_SIN), (y, h + end, COS), (theta, h + 2 + end, WIDTH)]
                if lines:
                    line, against = lines[wall][end]
                    beta += [(value[line], h + end, MINUS_ONE if against else ONE)]
                    beta += [(slope[node], h + 2 + end, WIDTH)]
            for f, inside in enumerate((u_inside, beta_inside, v_inside, w_inside)):
                if self.counts[f]:
                    self.terms[wall, f, : self.counts[f]] = fields[f] + inside[wall]

    @cached_property
    def shapes(self) -> Shapes:
        return shapes(self.order, self._degree)


layout = lru_cache(maxsize=64)(Layout)


@lru_cache(maxsize=8)
def lines_of(outline: Outline) -> Lines:
    """Group the walls at each node by the line that they lie on."""
    normals = outline.normals.tolist()
    found = [[(0, False), (0, False)] for _ in normals]
    number = count()
    for walls in outline.walls_at:
        seen: list[tuple[int, float, float]] = []
        for wall, end in walls:
            x, y = normals[wall]
            match = [(line, x * a + y * b < 0) for line, a, b in seen if abs(x * b - y * a) <= IN_LINE]
            if not match:
                seen.append((next(number), x, y))
            found[wall][end] = match[0] if match else (seen[-1][0], False)
    return tuple(map(tuple, found))


def folds(outline: Outline) -> list[bool]:
    """For each node, whether walls meet there at an angle."""
    lines = lines_of(outline)
    return [len({lines[wall][end][0] for wall, end in walls}) > 1 for walls in outline.walls_at]
