"""Mirror symmetry about a vertical axis, which splits the shell theory into two problems of half the size."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.section.coordinates import Layout
from boxstrip.section.outline import Outline
from boxstrip.section.strips import Strips
from boxstrip_kernels import strips as k

EXACT = 1e-13  # asymmetry below this is rounding


class SymmetryClass(NamedTuple):
    """A subspace that the matrices do not couple to the rest."""

    U: Array | None  # (m, its size); None is everything
    V: Array | None
    plane: list[int]  # which of the warping shapes 1, x, y lie in it
    rigid: list[int]  # and which of ux, uy and the turn


WHOLE = (SymmetryClass(None, None, [0, 1, 2], [0, 1, 2]),)


def symmetry_classes(sections: Sequence[Strips]) -> tuple[SymmetryClass, ...]:
    """Two families if all these variants of one section are symmetric; otherwise the whole."""
    base = sections[0]
    found = {images(strips.outline) if base.theory == "shell" else None for strips in sections}
    image = found.pop() if len(found) == 1 else None
    return WHOLE if image is None else _halves(base.layout, image)


def images(outline: Outline) -> tuple[int, ...] | None:
    """Each node's mirror image, or None if the section is not symmetric."""
    x, y = outline.xy.T
    gap = abs(x[:, None] + x - (x.min() + x.max())) + abs(y[:, None] - y)
    image = gap.argmin(axis=1)
    if gap.min(axis=1).max() > EXACT * outline.size or (outline.booms != outline.booms[image]).any():
        return None
    nodes = tuple(image.tolist())
    twins = _twins(outline.ends, nodes)
    if twins is None:
        return None
    mirrored = outline.plate_table[twins[:, 0]]
    mirrored[:, k.RIB_OFFSET] *= 2 * twins[:, 1] - 1
    return nodes if (mirrored == outline.plate_table).all() else None


@lru_cache(maxsize=64)
def _twins(ends: tuple[tuple[int, int], ...], image: tuple[int, ...]) -> Array | None:
    """Each wall's image, and whether that runs the other way."""
    walls = {pair: (i, 0) for i, pair in enumerate(ends)} | {(b, a): (i, 1) for i, (a, b) in enumerate(ends)}
    twins = [walls.get((image[a], image[b])) for a, b in ends]
    return None if None in twins else np.array(twins)


@lru_cache(maxsize=16)
def _halves(plan: Layout, image: tuple[int, ...]) -> tuple[SymmetryClass, ...]:
    """The symmetric and the antisymmetric family."""
    U: dict[int, tuple[int, int]] = {node: (twin, 1) for node, twin in enumerate(image)}
    V = {
        3 * i + d: (3 * twin + d, sign) for i, twin in enumerate(image) for d, sign in enumerate((-1, 1, -1))
    }
    twins = _twins(plan.ends, image)
    assert twins is not None
    for wall, (twin, reverse) in enumerate(twins.tolist()):
        own, other = plan.terms[wall].tolist(), plan.terms[twin].tolist()
        # In its own axes an image has the same v and the opposite w; running the other way turns both.
        turn = -1 if reverse else 1
        bubbles = (k.U, U, 2, 2, 1), (k.V, V, 4, 2, turn), (k.W, V, 6, 4, -turn), (k.BETA, U, 4, 4, -turn)
        for field, pairs, first, degree, sign in bubbles:
            for i in range(first, plan.counts[field]):
                pairs[own[field][i][k.DOF]] = other[field][i][k.DOF], sign * turn ** (degree + i - first)
        for end in (0, 1):
            (value, slope), (twin_value, twin_slope) = (
                terms[k.BETA][2 * e : 2 * e + 2] for terms, e in ((own, end), (other, end ^ reverse))
            )
            U[value[k.DOF]] = twin_value[k.DOF], -turn if value[k.KIND] == twin_value[k.KIND] else turn
            U[slope[k.DOF]] = twin_slope[k.DOF], -1
    return SymmetryClass(_span(U, 1), _span(V, 1), [0, 2], [1]), SymmetryClass(
        _span(U, -1), _span(V, -1), [1], [0, 2]
    )


def _span(pairs: dict[int, tuple[int, int]], parity: int) -> Array:
    """Orthonormal columns that the reflection multiplies by `parity`."""
    kept = [(i, j, sign) for i, (j, sign) in sorted(pairs.items()) if i < j or (i == j and sign == parity)]
    basis = np.zeros((len(pairs), len(kept)))
    for column, (i, j, sign) in enumerate(kept):
        basis[j, column], basis[i, column] = sign * parity, 1
    return basis / np.linalg.norm(basis, axis=0)
