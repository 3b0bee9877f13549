"""Which nodes of a batch's scanned sections may be the peak deflection: `Singularities.clear_nodes`, for all
the rows at once."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.bearings import held_directions
from boxstrip.girder.stations import CLAMPED, FREE, MERGED, RIGID, SIMPLE
from boxstrip.model.case import Case
from boxstrip.model.loads import PointLoad
from boxstrip.results.singular import CLEARANCE, has_no_finite_motion
from boxstrip.section.outline import Outline, table


def clear_nodes(case: Case, load_case: str | None, outline: Outline, z: Array) -> Array:
    """(rows, sections, nodes), for `z` (rows, sections) of straight girders without braces."""
    count = len(z)
    clear = np.ones((*z.shape, outline.xy.shape[1]), bool)
    if not (forces := list(_point_forces(case, load_case))):
        return clear
    held = [(case.z_of(each.z), CLAMPED if each.type == "clamped" else SIMPLE) for each in case.supports]
    held += [(place, RIGID) for place, t in case.diaphragm_places() if t is None]
    held_z, firmness = table(held, count).reshape(count, -1, 2).transpose(2, 0, 1)
    near, clearance = MERGED * np.reshape(case.length, (-1, 1)), CLEARANCE * outline.widths.max(axis=1)
    for place, nodes, acts, axial in forces:
        at = np.reshape(place, (-1, 1))
        restraint = np.max(firmness, axis=1, where=abs(held_z - at) <= near, initial=FREE)
        is_singular = acts & has_no_finite_motion(restraint, axial, case.analysis.theory == "shell")
        if is_singular.any():
            clear[..., nodes] &= ~(is_singular[:, None] & (abs(z - at) < clearance[:, None]))[..., None]
    return clear


def _point_forces(case: Case, load_case: str | None) -> Iterator[tuple[Any, list[int], Any, Any]]:
    """Each one's z and nodes, whether it acts, and whether it has a part along z."""
    for load in case.loads_in(load_case):
        if isinstance(load, PointLoad):
            x, y, along = (np.not_equal(part, 0) for part in load.force)
            yield case.extent(load)[0], case.section.nodes_like(load.node), x | y | along, along
    for _, item in case.attachments():
        axial = np.any([direction[..., 2].any() for direction, _, _ in held_directions(item)])
        yield case.z_of(item.z), [case.section.node(item.node)], np.equal(item.length, 0), axial
