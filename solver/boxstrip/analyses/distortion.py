"""The warping shapes of distortion, and the generalized force on each.

With u linear between nodes, as in Vlasov's hinged model, a motion V of the section in its plane shears the
walls least when it comes with the warping U = -B^+ C V. Some motions then shear nothing: the translations,
the twist of an open section, and the distortion that turns each cell into a parallelogram. Others, such as a
middle web that sinks between its neighbours, must shear the flanges. The shapes here are the warpings of the
shear-free distortions and then of the others, each made orthogonal under A to all before it.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import eigh, null_space

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.girder.stations import geometry_of
from boxstrip.results.places import along
from boxstrip.results.result import Result
from boxstrip.section.beam_theory import centroid
from boxstrip.section.cells import cells
from boxstrip.section.outline import Outline
from boxstrip.section.strips import Strips

ZERO = 1e-9
_HINT = "draw another generalized force"


def distortional_shapes(outline: Outline) -> Array:
    """(shapes, nodes): phi, scaled so that int E phi^2 dA = int E y^2 dA about the centroid."""
    try:
        strips, origin = Strips(outline, "hinged", False, 1), centroid(outline)
    except InputError as error:
        cause = error.problem.partition(";")[0]
        raise InputError(f"{cause}, so it has no distortional shapes; {_HINT}", "section") from None
    A, B, C, R = strips.A, strips.B, strips.C, strips.R
    warping, rigid = -np.linalg.pinv(B, 1e-12, hermitian=True) @ C, strips.rigid(origin).T
    sheared, motions = eigh(R + C.T @ warping, R)
    free = motions[:, sheared < ZERO]
    spanned = np.hstack([rigid / np.sqrt(np.diag(rigid.T @ R @ rigid)), free])
    others = motions @ null_space(spanned.T @ R @ motions, 1e-6)

    known = beam = _beam_shapes(strips, origin)
    for group in (warping @ free, warping @ others):
        if group.size:
            group = _orthogonal(group / np.sqrt(np.diag(group.T @ A @ group).max()), known, A)
            sizes, turn = eigh(group.T @ A @ group)
            group = group @ turn[:, sizes > ZERO] / np.sqrt(sizes[sizes > ZERO])
            known = np.hstack([known, group @ np.linalg.eigh(group.T @ B @ group)[1]])  # smoothest first
    shapes = known[:, beam.shape[1] :].T * np.sqrt(beam[:, 2] @ A @ beam[:, 2])
    if not len(shapes):
        raise InputError(f"cannot distort with its walls hinged; {_HINT}", "section")
    weights = abs(shapes @ A)
    first = (weights > 0.7 * weights.max(axis=1, keepdims=True)).argmax(axis=1)  # of nodes that nearly tie
    return shapes * np.sign(shapes[np.arange(len(shapes)), first, None])


def distortional_forces(result: Result, z: ArrayLike) -> Array:
    """(..., shapes): M_d = int sigma_z phi dA at each z, in any theory. It has the unit of a moment, and
    M_d phi / I is the stress that it stands for, as M y / I is in bending. Plane sections give none."""
    result.case.require_prismatic("a distortional force")
    geometry, z = geometry_of(result.case), along(result.case, z)
    shapes = distortional_shapes(geometry.outline).T
    M = result.generalized(z).M[..., : len(shapes)]  # the first coordinates of U are the nodes' own
    section, out = geometry.section_index(z), np.empty((*z.shape, shapes.shape[1]))
    for k, outline in enumerate(geometry.outlines):  # else bending would leak in where the plates step
        strips = Strips(outline, "hinged", False, 1)
        out[section == k] = M[section == k] @ _orthogonal(
            shapes, _beam_shapes(strips, centroid(outline)), strips.A
        )
    return out


def _beam_shapes(strips: Strips, origin: Array) -> Array:
    """(nodes, 3 or 4): 1, x, y, and an open section's warping in torsion."""
    plane, outline = strips.plane(origin).T, strips.outline
    if cells(outline.xy, outline.ends):
        return plane
    twist = np.linalg.pinv(strips.B, 1e-12, hermitian=True) @ strips.C @ strips.rigid(origin)[2]
    return np.column_stack([plane, twist])


def _orthogonal(shapes: Array, others: Array, A: Array) -> Array:
    others = others / np.sqrt(np.diag(others.T @ A @ others))
    return shapes - others @ np.linalg.lstsq(others.T @ A @ others, others.T @ A @ shapes, rcond=1e-12)[0]
