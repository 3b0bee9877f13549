"""The mass of the walls, ribs and booms, lumped at the nodes. It has no rotary inertia."""

import numpy as np

from .case import Array, CaseError
from .loads import add_on_line, add_on_wall
from .mesh import Mesh


def nodal_masses(mesh: Mesh) -> Array:
    """Each node's share of the mass, (nodes,): its share of the weight under a unit acceleration."""
    case, weight = mesh.case, np.zeros(mesh.xyz.shape)
    densities = [wall.density for wall in case.walls]
    if None in densities or (case.booms and "density" not in case.material):
        raise CaseError("frequencies need a mass: give [material] a density")
    gravity = {"force": [1.0, 0.0, 0.0]}
    for i, (density, t) in enumerate(zip(densities, mesh.thickness, strict=True)):
        add_on_wall(mesh, gravity, weight, i, density * t)
    for node, area in case.booms.items():
        add_on_line(mesh, gravity, weight, node, case.material["density"] * area)
    return weight[:, 0]
