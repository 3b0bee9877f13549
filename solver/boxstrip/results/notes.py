"""What a reader should know before trusting a result."""

import numpy as np

from boxstrip.girder.exact.route import GeneralRoute
from boxstrip.girder.structure import Structure
from boxstrip.results.singular import Singularities
from boxstrip_kernels.frame import IN_LINE
from boxstrip_kernels.strips import RIB_INERTIA, RIB_OFFSET


def notes(structure: Structure, singular: Singularities, worst: str | None) -> list[str]:
    """`worst` names the value furthest outside the tolerance, if any is."""
    case, found = structure.case, []
    theory = case.analysis.theory
    if worst:
        why = "fixed" if case.analysis.order else "the highest that is tried"
        found.append(f"outside the tolerance at order {structure.order}, which is {why}; most of all {worst}")
        found.append(
            "a value converges sooner with a gauge, or further from where a load or a restraint acts"
        )
    if theory != "shell" and _loaded_across(singular):
        found.append(f"a load across a wall loses its local plate bending in the {theory} theory; use shell")
    if theory != "shell" and any(
        o.plates[:, [RIB_OFFSET, RIB_INERTIA]].any() for o in structure.stations.outlines
    ):
        found.append(f"the {theory} theory puts ribs in the mid-surface, without eccentricity or inertia")
    if theory == "shell" and any(not bearing.length for bearing in case.bearings):
        found.append("a point bearing sinks into the wall without limit as the order rises; give it a length")
    redundancy = structure.route.redundancy if isinstance(structure.route, GeneralRoute) else None
    if redundancy and len(redundancy.doubled):
        names = {
            structure.links[i].name: None for i in np.flatnonzero(abs(redundancy.doubled).max(axis=0) > 1e-6)
        }
        found.append(
            f"{', '.join(names)}: held twice over in one direction, so statics cannot split the force"
        )
    return found


def _loaded_across(singular: Singularities) -> bool:
    section, outline = singular.case.section, singular.stations.outline
    for load in singular.loads:
        if load.force is None:
            continue
        if load.node is not None:
            walls = [
                outline.walls_at[i][0][0] for i in section.nodes_like(load.node) if not singular.corners[i]
            ]
        else:
            walls = section.walls_among(load.walls if load.wall is None else (load.wall,))
        forces = np.array([load.force, load.force_to or load.force])
        if (abs(outline.normals[walls] @ forces[:, :2].T) > IN_LINE * abs(forces).max()).any():
            return True
    return False
