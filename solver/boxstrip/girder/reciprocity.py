"""The dual loads of influence lines.

By Betti's theorem, a quantity under a unit force at z equals the displacement at z under the quantity's
dual load: for a field, the load that does the work it reads; for a reaction, a unit settlement against it.
"""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.bearings import redundant_sets
from boxstrip.girder.loading import Action, Loading, Work, node_work
from boxstrip.girder.response import SHORTEST_GAUGE, Response
from boxstrip.girder.rigid_motions import IN_PLANE, in_plane_motions
from boxstrip.girder.stations import CLAMPED
from boxstrip.girder.structure import Structure


def field_load(
    structure: Structure, column: int, wall: int, s: Array, weights: Array, z: float, gauge: float
) -> Action:
    """The dual load of a weighted sum of one of the QUANTITIES, at some places across one wall."""
    geometry = structure.geometry
    work = np.array([strips.reading(wall, s, weights, column) for strips in structure.sections])
    start, end = geometry.window(np.array(z), np.array(gauge * (gauge > SHORTEST_GAUGE * geometry.length)))
    return Action.spread(float(start), float(end), 1.0, Work(geometry, work))


def reaction_loading(structure: Structure, name: str, component: int) -> Loading:
    """A unit settlement against one of a reaction's six parts."""
    case, stations, restraints = structure.case, structure.stations, structure.restraints
    settlements = np.zeros(len(restraints))
    support_motions = None
    if support := dict(case.named_supports()).get(name):
        station = stations.nearest(case.z_of(support.z))
        support_motions = np.zeros((len(stations.z), structure.motions.shape[1]))
        if stations.restraint[station] == CLAMPED or component in IN_PLANE:
            support_motions[station] = -structure.motions[component]
    elif component < 3:  # a bearing or a spring has no moment
        settlements = -np.array([held.direction[component] * (held.name == name) for held in restraints])
        in_plane = in_plane_motions(structure.motions, structure.geometry, structure.sections[0])
        redundant = redundant_sets(restraints, stations, in_plane)
        settlements -= settlements @ redundant.T @ redundant  # those that share a force settle together
    return Loading([], settlements, support_motions=support_motions)


def ordinates(structure: Structure, dual: Response, node: int, force: Array, z: Array, beyond: bool) -> Array:
    """The work of `force` on a node at each z. With `beyond`, a jump in the line is read after it."""
    work = node_work(structure.geometry, structure.sections, node, force)
    return (dual.state(z, beyond=beyond) * work(z)).sum(axis=1)
