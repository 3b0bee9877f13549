"""What a reader should know before trusting a result."""

import numpy as np

from boxstrip.girder.structure import Structure
from boxstrip.model.loads import ForceLoad, NodeLoad, WallLoad
from boxstrip.results.singular import Singularities
from boxstrip_kernels.frame import IN_LINE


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
    plates = [outline.plates for outline in structure.geometry.outlines]
    if theory != "shell" and any(each.rib_offset.any() or each.rib_inertia.any() for each in plates):
        found.append(f"the {theory} theory puts ribs in the mid-surface, without eccentricity or inertia")
    if theory == "shell" and any(not bearing.length for bearing in case.bearings):
        found.append("a point bearing sinks into the wall without limit as the order rises; give it a length")
    return found + structure.route.notes


def _loaded_across(singular: Singularities) -> bool:
    """Whether any force bends a wall between its folds."""
    normals = singular.geometry.outline.normals
    for load in singular.loads:
        if isinstance(load, ForceLoad):
            forces = np.array(load.end_forces())
            across = normals[_walls_under(load, singular)] @ forces[:, :2].T
            if (abs(across) > IN_LINE * abs(forces).max()).any():
                return True
    return False


def _walls_under(load: ForceLoad, singular: Singularities) -> list[int]:
    section, outline = singular.case.section, singular.geometry.outline
    if isinstance(load, NodeLoad):
        between_folds = [node for node in section.nodes_like(load.node) if not singular.corners[node]]
        return [outline.walls_at[node][0][0] for node in between_folds]
    return section.walls_among((load.wall,) if isinstance(load, WallLoad) else load.walls)
