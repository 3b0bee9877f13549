"""Mirror symmetry about a vertical axis, which splits the shell theory into two problems of half the size."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.section.cell_plates import CellPlate
from boxstrip.section.coordinates import Layout
from boxstrip.section.outline import Ends, Outline
from boxstrip.section.parts import Stiffening, beam_rigidities
from boxstrip.section.strips import Strips
from boxstrip_kernels import strips as k
from boxstrip_kernels.law import RIB_OFFSET

EXACT = 1e-13  # asymmetry below this is rounding

Reflection = dict[int, tuple[int, int]]  # for each coordinate: its image, and the sign between them
_END_TERMS = {k.U: 2, k.BETA: 4, k.V: 4, k.W: 6}  # how many of a field's terms come before its bubbles


class SymmetryClass(NamedTuple):
    """A subspace that the matrices do not couple to the rest."""

    U: Array | None  # (m, its size); None is everything
    V: Array | None
    plane: list[int]  # which of the warping shapes 1, x, y lie in it
    rigid: list[int]  # and which of ux, uy and the turn


WHOLE = (SymmetryClass(None, None, [0, 1, 2], [0, 1, 2]),)


def symmetry_classes(sections: Sequence[Strips]) -> tuple[SymmetryClass, ...]:
    """Two classes if all these variants of one section are symmetric; otherwise the whole."""
    base = sections[0]
    if base.theory != "shell":
        return WHOLE
    image = common_images([strips.cut for strips in sections])
    return WHOLE if image is None else halves(base.layout, image)


def common_images(outlines: Sequence[Outline]) -> tuple[int, ...] | None:
    """The `images` of variants of one section, if all of them are symmetric."""
    found = {images(outline) for outline in outlines}
    return found.pop() if len(found) == 1 else None


def images(outline: Outline) -> tuple[int, ...] | None:
    """Each node's mirror image, or None if the section is not symmetric."""
    image = row_images(outline.take(np.newaxis))[0]
    return None if image[0] < 0 else tuple(image.tolist())


def row_images(outline: Outline) -> Array:
    """(rows, nodes): the `images` of each section of a batch, or -1 throughout for one that has none."""
    is_one_figure = (outline.xy == outline.xy[0]).all()
    x, y = np.moveaxis(outline.xy[: 1 if is_one_figure else None], -1, 0)
    twice_axis = (x.min(axis=1) + x.max(axis=1))[:, None]
    size = np.maximum(np.ptp(x, axis=1), np.ptp(y, axis=1))

    found = np.full(outline.booms.shape, -1)
    ranked = np.sort(x, axis=1)
    pending = abs(ranked + ranked[:, ::-1] - twice_axis).max(axis=1) <= EXACT * size
    while pending.any():  # most batches have one pairing of their nodes, which is then sought only once
        i = pending.argmax()
        gap = abs(x[i, :, None] + x[i] - twice_axis[i]) + abs(y[i, :, None] - y[i])  # from each image
        image = gap.argmin(axis=1)
        misfit = abs(x + x[:, image] - twice_axis) + abs(y - y[:, image])
        fits = pending & (misfit.max(axis=1) <= EXACT * size)
        if fits.any():
            found[fits & _mirrors_its_plates(outline, image)] = image
        pending &= ~fits
        pending[i] = False
    return found


def _mirrors_its_plates(outline: Outline, image: Array) -> Array:
    """Whether each row's walls and booms are like their images."""
    twins = twins_of(outline.ends, tuple(image.tolist()))
    if twins is None:
        return np.zeros(len(outline.xy), bool)
    twin, reverse = twins[:, 0], twins[:, 1]
    mirrored = outline.plate_table.take(twin, axis=1)
    mirrored[..., RIB_OFFSET] *= 2 * reverse - 1  # a mirror swaps left and right, and so does reversing
    booms = outline.booms, outline.boom_stiffness
    like_booms = np.all([own == own[:, image] for own in booms], axis=(0, 2))
    return np.asarray(like_booms & (mirrored == outline.plate_table).all(axis=(1, 2)))


def keeps_symmetry(stiffening: Stiffening, outline: Outline, image: tuple[int, ...]) -> bool:
    """Whether the parts at a section are as symmetric as it is, when each node has this `image`."""
    twins = twins_of(outline.ends, image)
    assert twins is not None
    rigidities = beam_rigidities(stiffening, len(outline.ends))
    mirrored = rigidities[:, twins[:, 0]]
    mirrored[1] *= 2 * twins[:, 1] - 1  # the offset turns as a rib's does
    plates = (part for part, _ in stiffening if isinstance(part, CellPlate))
    are_alike = (abs(mirrored - rigidities) <= EXACT * abs(rigidities)).all()
    return bool(are_alike) and all(plate.is_mirrored(outline, image) for plate in plates)


@lru_cache(maxsize=64)
def twins_of(ends: Ends, image: tuple[int, ...]) -> Array | None:
    """(walls, 2): each wall's image, and 1 if that runs the other way."""
    walls = {}
    for wall, (a, b) in enumerate(ends):
        walls[a, b] = wall, 0
        walls[b, a] = wall, 1
    twins = [walls.get((image[a], image[b])) for a, b in ends]
    return None if None in twins else np.array(twins)


@lru_cache(maxsize=16)
def halves(plan: Layout, image: tuple[int, ...]) -> tuple[SymmetryClass, ...]:
    """The symmetric class, with the warpings 1 and y and the motion uy, and the antisymmetric class."""
    twins = twins_of(plan.ends, image)
    if twins is None or (plan.counts[twins[:, 0]] != plan.counts).any():
        return WHOLE
    U, V = _reflections(plan, image, twins)
    symmetric = SymmetryClass(_span(U, 1), _span(V, 1), plane=[0, 2], rigid=[1])
    antisymmetric = SymmetryClass(_span(U, -1), _span(V, -1), plane=[1], rigid=[0, 2])
    return symmetric, antisymmetric


def excite(works: Array, symmetry_class: SymmetryClass) -> Array:
    """Whether each row of works on (U, V) has a part in this class."""
    U, V = symmetry_class.U, symmetry_class.V
    if U is None or V is None:
        return np.ones(works.shape[:-1], bool)
    rows = works.reshape(-1, works.shape[-1])
    inside = np.concatenate([rows[:, : len(U)] @ U, rows[:, len(U) :] @ V], axis=1)
    has_a_part = abs(inside).max(axis=1) > EXACT * abs(rows).max(axis=1)
    return np.asarray(has_a_part.reshape(works.shape[:-1]))


def _reflections(plan: Layout, image: tuple[int, ...], twins: Array) -> tuple[Reflection, Reflection]:
    """What the mirror does to U and to V."""
    U: Reflection = {}
    V: Reflection = {}
    for node, twin in enumerate(image):
        U[node] = twin, 1
        for part, sign in enumerate((-1, 1, -1)):  # ux, uy, theta
            V[3 * node + part] = 3 * twin + part, sign

    for wall, (twin, reverse) in enumerate(twins.tolist()):
        own, other = plan.terms[wall].tolist(), plan.terms[twin].tolist()
        # In its own axes an image has the same v and the opposite w. Running the other way turns both,
        # and also turns each bubble of odd degree. The first bubble of every field is even.
        turn = -1 if reverse else 1
        for field, reflection, sign in ((k.U, U, 1), (k.V, V, turn), (k.W, V, -turn), (k.BETA, U, -turn)):
            bubbles = range(_END_TERMS[field], plan.counts[wall, field])
            for rank, term in enumerate(bubbles):
                reflection[own[field][term][k.DOF]] = other[field][term][k.DOF], sign * turn**rank

        for end in (0, 1) if plan.lines else ():  # only the shell theory has beta
            value, slope = _beta_at(own, end)
            twin_value, twin_slope = _beta_at(other, end ^ reverse)
            same_sense = value[k.KIND] == twin_value[k.KIND]
            U[value[k.DOF]] = twin_value[k.DOF], -turn if same_sense else turn
            U[slope[k.DOF]] = twin_slope[k.DOF], -1
    return U, V


def _beta_at(terms: list[list[list[int]]], end: int) -> list[list[int]]:
    """Of a wall's terms, those of beta's value and slope at one end."""
    return terms[k.BETA][2 * end : 2 * end + 2]


def _span(reflection: Reflection, parity: int) -> Array:
    """Orthonormal columns that the reflection multiplies by `parity`: one for each pair of coordinates,
    and one for each coordinate that is its own image with that sign."""
    kept = []
    for own, (twin, sign) in sorted(reflection.items()):
        if own < twin or (own == twin and sign == parity):
            kept.append((own, twin, sign))
    basis = np.zeros((len(reflection), len(kept)))
    for column, (own, twin, sign) in enumerate(kept):
        basis[twin, column] = sign * parity
        basis[own, column] = 1
    return basis / np.linalg.norm(basis, axis=0)
