"""Beam theory for a batch of girders, at a small part of the cost of `Response.beam_stress` for each.

The girders are one `Case` whose numbers are columns. Their `resultants` are int sigma (1, x, y) dA.
"""

from typing import Any

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.geometry import window
from boxstrip.girder.loading import force_events, forces_in
from boxstrip.girder.response import SHORTEST_GAUGE
from boxstrip.girder.shares import shares
from boxstrip.model.case import Case
from boxstrip.model.loads import ForceLoad, WeightLoad
from boxstrip.section.mesh import MEAN
from boxstrip.section.outline import Outline, table
from boxstrip_kernels import beam


def follows_from_resultants(case: Case, load_case: str | None = None) -> bool:
    """Whether the girders are straight and have no thermal strain, as this module assumes."""
    return case.is_prismatic and all(isinstance(load, ForceLoad) for load in case.loads_in(load_case))


def resultants_by_statics(
    case: Case, outline: Outline, load_case: str | None, z: Array, gauge: Array
) -> Array | None:
    """(3, rows, sections) for `z` and `gauge` (rows, sections). None unless the girders are all cantilevers
    from z = 0 or all simple spans, with no force along z and no weight that changes at a step."""
    loads = forces_in(case, load_case)
    axial = any(np.any(along) for load in loads for _, _, along in load.end_forces())
    stepped_weight = case.steps and any(isinstance(load, WeightLoad) for load in loads)
    cantilever = _stands_on(case, ("clamped", 0.0))
    if (
        axial
        or stepped_weight
        or not (cantilever or _stands_on(case, ("simple", 0.0), ("simple", case.length)))
    ):
        return None

    events = []
    for load in loads:
        amount = case.factor(load, load_case) * sum(s.amount for s in shares(case.section, load, outline))
        for (x, y, _), parts in force_events(case, load):
            events += [(at, order, amount * factor * x, amount * factor * y) for at, order, factor in parts]
    length = table([[case.length]], len(z))[:, 0]
    low, high = window(z, gauge * (gauge > SHORTEST_GAUGE * length), length)
    windows = np.ascontiguousarray(low), np.ascontiguousarray(high)
    return beam.statics(cantilever, length.ravel(), table(events, len(z)), *windows)


def solved_resultants(section_forces: Array, origin: Array) -> Array:
    """(3, sections) of one girder, from its `Response.section_forces`, whose moments are about `origin`."""
    _, _, N, Mx, My, _ = section_forces.T
    x, y = origin
    return np.array([N, N * x - My, N * y + Mx])


def plane_stress(
    outline: Outline, solid: bool, resultants: Array, wall: Array, s: Array, section: Array, with_ribs: Array
) -> Array:
    """(rows, places) of sigma_z, from `resultants` (3, rows, sections). The last four are (places,).
    Unless `solid`, plates and ribs lie in the mid-surface, as the hinged and Vlasov theories take them."""
    sections = outline.xy, outline.plate_table, outline.boom_stiffness
    places = wall.copy(), np.where(s == MEAN, 0.5, s), section.copy(), with_ribs
    return beam.plane_stress(outline.end_nodes, sections, solid, resultants, places)


def _stands_on(case: Case, *wanted: tuple[str, Any]) -> bool:
    """Whether supports of these types, at these z, are all that holds each girder."""
    return len(case.restraints()) == len(wanted) and all(
        any(support.type == kind and np.all(case.z_of(support.z) == z) for support in case.supports)
        for kind, z in wanted
    )
