"""The stiffness that a plate or a beam adds to its section, on the coordinates V."""

from collections.abc import Iterable

import numpy as np

from boxstrip.arrays import Array
from boxstrip.section.cell_mesh import cell_meshes
from boxstrip.section.coordinates import folds
from boxstrip.section.crossbeams import beam_stiffness
from boxstrip.section.diaphragm import cell_stiffness
from boxstrip.section.parts import Beam, Part
from boxstrip.section.strip_rows import StripRows
from boxstrip.section.strips import Strips


def piece_stiffnesses(part: Part, strips: Strips) -> list[tuple[Array, Array]]:
    """For each cell or strip of a part: the nodes' own coordinates that move it, and its stiffness on them.
    In the shell theory those are coordinates of V."""
    return [(used, own[0]) for used, own in _pieces(part, strips)]


def part_stiffness(part: Part, strips: Strips) -> Array:
    """(n, n): the sum of the `piece_stiffnesses`, on V."""
    frames = None if strips.frame is None else strips.frame[None]
    return summed(_pieces(part, strips), StripRows.of(strips), frames)[0]


def summed(pieces: Iterable[tuple[Array, Array]], sections: StripRows, frames: Array | None) -> Array:
    """(rows, n, n): the sum of some pieces. Outside the shell theory, `frames` are each row's `frame`."""
    n = sections.layout.n
    K = np.zeros((len(sections.factors), n, n))
    for used, own in pieces:
        K[:, used[:, None], used] += own
    return K if frames is None else frames @ K @ frames.swapaxes(1, 2)


def _pieces(part: Part, strips: Strips) -> list[tuple[Array, Array]]:
    section, outline = StripRows.of(strips), strips.outline
    if isinstance(part, Beam):
        under = np.flatnonzero(np.isin(strips.mesh.wall, part.walls))
        return [beam_stiffness(part, section, strip) for strip in under.tolist()]
    folded = None if strips.theory == "shell" else np.array(folds(strips.cut))
    return [
        cell_stiffness(section, points[None], triangles, outline.E, outline.nu, folded)
        for points, triangles in cell_meshes(part, outline, strips.mesh)
    ]
