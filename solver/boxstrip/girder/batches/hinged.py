"""A batch of hinged cantilevers, by the route of Fujii, Suda and Kambe."""

from functools import lru_cache

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.batches.girders import Batch, alike
from boxstrip.girder.cantilever import well_spaced, why_not_applicable
from boxstrip.girder.geometry import side, window
from boxstrip.girder.loading import force_events, forces_in
from boxstrip.girder.response import SHORTEST_GAUGE
from boxstrip.girder.shares import shares
from boxstrip.girder.stations import MERGED
from boxstrip.model.case import Case
from boxstrip.section.cells import cycles
from boxstrip.section.coordinates import Layout
from boxstrip.section.hinges import dangling
from boxstrip.section.outline import Outline, table
from boxstrip.section.points import SectionPoints
from boxstrip.section.shapes import Shapes
from boxstrip.section.strips import layout_of
from boxstrip.section.symmetry import WHOLE, halves, row_images
from boxstrip_kernels.batch import cantilevers
from boxstrip_kernels.hinged_modes import ANTISYMMETRIC, SYMMETRIC


def read_cantilevers(
    batch: Batch, load_case: str | None, points: SectionPoints, z: Array, gauge: Array, values: Array
) -> Array:
    """Fill `values` (rows, points, 5) for the sections `z` and `gauge` (rows, sections), and say which rows
    are done. Whatever is in doubt is left for a `Structure` to answer or refuse."""
    case, outline, template, order = batch
    count = len(values)
    if (
        why_not_applicable(case)
        or case.analysis.route in ("general", "elements")
        or _near_a_free_edge(case, outline)
    ):
        return np.zeros(count, bool)

    plan = layout_of(template, case.analysis.theory, order)
    restrained = case.analysis.transverse == "restrained"
    topology = template.end_nodes, cycles(template.xy, template.ends)
    layout = *topology, plan.terms, plan.counts, plan.shapes.integrals, plan.m, restrained
    sections = outline.xy, outline.plate_table, outline.boom_stiffness

    length = table([[case.length]], count)[:, 0]
    diaphragms = np.sort(table([[place for place, _ in case.diaphragm_places()]], count)[:, 0])
    loads = _loads(case, load_case, outline, plan.shapes, count)

    gauge = gauge * (gauge > SHORTEST_GAUGE * length)
    start, _ = window(z, gauge, length)
    readings = points.shapes(plan.shapes), points.rows, start, side(z, length), gauge
    images = row_images(outline)
    for rows in alike([images], np.ones(count, bool)):
        mirror = _mirror(plan, tuple(images[rows[0]].tolist()))
        cantilevers(layout, mirror, sections, length.ravel(), diaphragms, loads, readings, rows, values)

    # `Stations` moves a diaphragm that is all but at the tip onto it, and the kernel does not.
    from_tip = 1 - diaphragms / length
    unmoved = ((from_tip > 2 * MERGED) | (from_tip < 1e-15)).all(axis=1)
    return well_spaced(diaphragms, length[:, 0]) & unmoved & np.isfinite(values.sum(axis=(1, 2)))


@lru_cache(maxsize=16)
def _mirror(plan: Layout, image: tuple[int, ...]) -> tuple[Array, Array, Array, Array]:
    """Shapes of warping, the nodal ones first, and their classes; then motions of the nodes, and theirs.
    A section without a mirror `image` has only the one class."""
    found = WHOLE if image[0] < 0 else halves(plan, image)
    warpings, classes = _stacked([each.U for each in found], plan.m)
    order = np.argsort(warpings[:, len(image) :].any(axis=1), kind="stable")
    return warpings[order], classes[order], *_stacked([each.V for each in found], plan.n)


def _stacked(bases: list[Array | None], size: int) -> tuple[Array, Array]:
    """The columns of each class's basis as rows, and the class of each."""
    shapes = [np.eye(size) if basis is None else basis.T for basis in bases]
    classes = np.array([SYMMETRIC, ANTISYMMETRIC], np.int64)[: len(shapes)]
    return np.ascontiguousarray(np.vstack(shapes)), classes.repeat([len(own) for own in shapes])


def _near_a_free_edge(case: Case, outline: Outline) -> bool:
    """Whether a load may bear on an overhang, which depends on each row's geometry."""
    loose = set(dangling(outline, [len(walls) > 2 for walls in outline.walls_at]))
    parts = (share for load in forces_in(case, None) for share in shares(case.section, load, outline))
    return any(loose.intersection(share.nodes(outline.ends)) for share in parts)


def _loads(
    case: Case, load_case: str | None, outline: Outline, basis: Shapes, count: int
) -> tuple[Array, Array, Array, Array]:
    """For each event of each share of each load: its wall, shapes, (z, order) and force."""
    walls, shapes, events, forces = [], [], [], []
    for load in forces_in(case, load_case):
        case_factor = case.factor(load, load_case)
        for force, parts in force_events(case, load):
            for share in shares(case.section, load, outline):
                for z, order, factor in parts:
                    walls.append(share.wall)
                    shapes.append(basis.over(*share.s)[0])
                    events.append((z, order))
                    forces.append([component * share.amount * factor * case_factor for component in force])
    shapes_table = np.array(shapes).reshape(-1, basis.whole.shape[1])
    return np.array(walls, np.int64), shapes_table, table(events, count), table(forces, count)
