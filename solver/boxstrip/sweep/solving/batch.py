"""Rows that are hinged cantilevers, solved as columns: no Python object is made for any one of them."""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.cantilever import well_spaced, why_not_applicable
from boxstrip.girder.loading import ramp_events, ramps, shares
from boxstrip.girder.response import SHORTEST_GAUGE
from boxstrip.girder.stations import MERGED, side, window
from boxstrip.model.case import Case
from boxstrip.results.readings import first_largest
from boxstrip.section.cells import cycles
from boxstrip.section.hinges import dangling
from boxstrip.section.outline import Outline, table
from boxstrip.section.shapes import Shapes
from boxstrip.sweep.solving.output_points import OutputPoints
from boxstrip_kernels.batch import cantilevers


def solve_cantilevers(
    case: Case, load_case: str | None, outputs: OutputPoints, values: Array, peak: Array
) -> Array:
    """Fill `values` (rows, points, 5) and `peak` (rows, 2) for a case of columns; say which rows are done.
    Whatever is in doubt is left for the ordinary path to answer or refuse."""
    count, outline, one, plan = len(values), outputs.outline, outputs.template, outputs.layout
    if why_not_applicable(case) or case.analysis.route == "general" or _near_a_free_edge(case, outline):
        return np.zeros(count, bool)

    length = table([[case.length]], count)[:, 0]
    diaphragms = np.sort(table([[z for z, _ in case.diaphragm_places()]], count)[:, 0])
    restrained = case.analysis.transverse == "restrained"
    shared = plan.terms, plan.counts, plan.shapes.integrals, plan.m, restrained
    layout = np.array(one.ends), cycles(one.xy, one.ends), *shared
    sections = (
        outline.xy,
        outline.plates,
        np.ascontiguousarray(outline.booms * np.reshape(outline.E, (-1, 1))),
    )
    gauge = outputs.gauge * (outputs.gauge > SHORTEST_GAUGE * length)
    readings = (
        outputs.shapes,
        outputs.points,
        window(outputs.z, gauge, length)[0],
        side(outputs.z, length),
        gauge,
    )
    loads = _loads(case, load_case, outline, plan.shapes, count)
    cantilevers(layout, sections, length.ravel(), diaphragms, loads, readings, values)

    z, uy = outputs.deflections(values)
    rows, (at, node) = np.arange(count), np.divmod(first_largest(abs(uy).reshape(count, -1)), uy.shape[2])
    peak[:, 0], peak[:, 1] = uy[rows, at, node], z[rows, at]
    at_tip = peak[:, 1] == length[:, 0]  # a peak short of it is rare, and has to be searched for
    short = 1 - diaphragms / length  # `solve` moves a diaphragm that is all but at the tip onto it
    regular = well_spaced(diaphragms, length[:, 0]) & ((short > 2 * MERGED) | (short < 1e-15)).all(axis=1)
    return at_tip & regular & np.isfinite(values.sum(axis=(1, 2)))


def _near_a_free_edge(case: Case, outline: Outline) -> bool:
    """Whether a load may bear on an overhang, which depends on each row's geometry."""
    loose = set(dangling(outline, [len(walls) > 2 for walls in outline.walls_at]))
    loaded = (
        share.nodes(outline.ends) for load in case.loads for share in shares(case.section, load, outline)
    )
    return any(loose.intersection(nodes) for nodes in loaded)


def _loads(
    case: Case, load_case: str | None, outline: Outline, basis: Shapes, count: int
) -> tuple[Array, Array, Array, Array]:
    walls, shapes, events, forces = [], [], [], []
    for load in case.loads_in(load_case):
        weight = case.factor(load, load_case)
        start, end = case.extent(load)
        for force, first, last in ramps(load):
            parts = (
                ramp_events(start, end, first, last, case.length) if load.z is None else [(start, 0, first)]
            )
            for share in shares(case.section, load, outline):
                for z, order, factor in parts:
                    walls.append(share.wall)
                    shapes.append(share.shapes(basis)[0])
                    events.append((z, order))
                    forces.append([component * share.amount * factor * weight for component in force])
    shapes_table = np.array(shapes).reshape(-1, basis.whole.shape[1])
    return np.array(walls, np.int64), shapes_table, table(events, count), table(forces, count)
