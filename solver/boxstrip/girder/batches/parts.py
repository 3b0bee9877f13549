"""The stiffness that a plate or a crossbeam adds to each section of a batch."""

from collections.abc import Iterator

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.girder.batches.girders import alike, kinds_of
from boxstrip.section.cell_plates import CellPlate
from boxstrip.section.cells import cycles, fan, takes_a_fan
from boxstrip.section.coordinates import Layout, folds, in_line
from boxstrip.section.crossbeams import beam_stiffness
from boxstrip.section.diaphragm import cell_stiffness
from boxstrip.section.outline import Outline
from boxstrip.section.part_stiffness import part_stiffness, summed
from boxstrip.section.parts import Beam, Part
from boxstrip.section.strip_rows import StripRows
from boxstrip.section.strips import Strips, layout_of
from boxstrip_kernels.frame import fold
from boxstrip_kernels.strips import wall_factors

AT_ONCE = 4096  # rows times the order squared: the triangles of so many rows still fit in the cache

Found = Iterator[tuple[Array | int, Array]]  # some rows, and their stiffnesses


def part_stiffnesses(
    part: Part, outline: Outline, theory: str, restrained: bool, order: int
) -> tuple[Array, Array]:
    """The distinct stiffnesses (distinct, n, n), each on its row's own V, and which one each row has.

    The rows of `outline` have one layout of coordinates. A row that the model would refuse has NaN.
    The walls' thicknesses play no part, in any theory.
    """
    count = len(outline.xy)
    material = [] if isinstance(part, Beam) else [np.full(count, each) for each in (outline.E, outline.nu)]
    which = kinds_of([outline.xy, *material], count)
    firsts = np.unique(which, return_index=True)[1]
    distinct = outline.take(firsts)

    plan = layout_of(distinct.take(0), theory, order)
    if isinstance(part, Beam):
        sections = _strip_rows(plan, distinct)
        return summed((beam_stiffness(part, sections, wall) for wall in part.walls), sections, None), which

    n = plan.n if theory == "shell" else _frames(plan, distinct.take([0])).shape[1]
    K = np.full((len(firsts), n, n), np.nan)
    for group in alike(_figure(distinct), np.ones(len(firsts), bool)):
        for rows, found in _plates(part, distinct.take(group), theory, restrained, plan):
            K[group[rows]] = found
    return K, which


def _figure(outline: Outline) -> list[Array]:
    """What decides a section's cells and folds: the order in which the walls stand around each node, and
    which of them are in line."""
    nodes, others = np.vstack([outline.end_nodes, outline.end_nodes[:, ::-1]]).T
    point = outline.xy[..., 0] + 1j * outline.xy[..., 1]
    angles = np.angle(point[:, others] - point[:, nodes])
    return [np.lexsort([angles, np.broadcast_to(nodes, angles.shape)]), in_line(outline)]


def _plates(plate: CellPlate, outline: Outline, theory: str, restrained: bool, plan: Layout) -> Found:
    """For sections of one figure. Those whose cells are all filled by fans are found together, and any
    other has a mesh of its own. Those that are refused are left out."""
    template = outline.take(0)
    try:
        loops = plate.loops(template)
    except InputError:
        return
    is_plain = np.all([takes_a_fan(outline.xy[:, loop]) for loop in loops], axis=0) & (plate.manhole is None)
    folded = None if theory == "shell" else np.array(folds(template))

    plain, step = np.flatnonzero(is_plain), max(AT_ONCE // plan.order**2, 1)
    for start in range(0, len(plain), step):
        rows = plain[start : start + step]
        some = outline.take(rows)
        sections = _strip_rows(plan, some)
        pieces = (cell_stiffness(sections, *fan(some.xy, loop), some.E, some.nu, folded) for loop in loops)
        yield rows, summed(pieces, sections, None if theory == "shell" else _frames(plan, some))

    for row in np.flatnonzero(~is_plain).tolist():
        try:
            yield row, part_stiffness(plate, Strips(outline.take(row), theory, restrained, plan.order))
        except InputError:
            continue


def _strip_rows(plan: Layout, outline: Outline) -> StripRows:
    rows, nodes, _ = outline.xy.shape
    ends = outline.end_nodes + nodes * np.arange(rows)[:, None, None]  # as if all were one section
    factors = wall_factors(outline.xy.reshape(-1, 2), ends.reshape(-1, 2))
    return StripRows(plan, factors.reshape(rows, len(outline.ends), -1))


def _frames(plan: Layout, outline: Outline) -> Array:
    """Each row's `Strips.frame`, as far as a plate feels it; NaN if a fold is too shallow. The walls' bending
    decides only the nodes' turns and their motions across unfolded walls, so any stiffness will do."""
    loops, any_stiffness = cycles(outline.xy[0], outline.ends), np.eye(plan.n)
    frames = []
    for xy, factors in zip(outline.xy, _strip_rows(plan, outline).factors, strict=True):
        frame, *_, shallow = fold(xy, outline.end_nodes, factors, loops, any_stiffness)
        frames.append(frame if shallow < 0 else frame * np.nan)
    return np.array(frames)
