"""Solve a case on one mesh, and read its probes.

Stresses are differentiated from the nodal displacements along the mesh lines through the probe, inside the
probe's own wall, in the same way for every program.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from .case import Array, Case, Entry
from .mesh import Mesh, Sizes, nearest
from .programs import PROGRAMS
from .restraints import equilibrium
from .ribs import read_case


class Solution(NamedTuple):
    probes: dict[str, dict[str, float]]  # sigma_z, tau, ux, uy and uz of each
    reactions: dict[str, list[float]]  # the force on the girder at each named bearing and spring
    unknowns: int


def _slope(x: Array, values: Array, at: int, lo: int, hi: int) -> Array:
    """d(values)/dx at a point, from its neighbours in lo..hi: five if centred, else up to four."""
    count = 5 if lo + 2 <= at <= hi - 2 else min(4, hi - lo + 1)
    first = min(max(at - 2, lo), hi - count + 1)
    d = x[first : first + count] - x[at]
    unit = np.abs(d).max()
    return np.linalg.solve(np.vander(d / unit, increasing=True), values[first : first + count])[1] / unit


def _read_probe(mesh: Mesh, u: Array, probe: Entry, planes: list[int]) -> dict[str, float]:
    case = mesh.case
    i, (s,) = case.across(probe)
    wall, nodes, width = case.walls[i], mesh.wall_nodes(i), case.width(i)
    j, k = nearest(mesh.s[i], s), nearest(mesh.z, probe["z"])
    hi = min(p for p in planes[1:] if p >= k)  # never across a singular plane; on one, the side of smaller z
    lo = max(p for p in planes if p < hi)
    d_dz = _slope(mesh.z, u[nodes[:, j]], k, lo, hi)
    d_ds = _slope(mesh.s[i] * width, u[nodes[k]], j, 0, nodes.shape[1] - 1)
    tangent, thermal = case.chord(i) / width, case.thermal_strain(i, mesh.z_mid)[lo]
    sigma = wall.E / (1 - wall.nu**2) * (d_dz[2] - thermal + wall.nu * (d_ds[:2] @ tangent - thermal))
    tau = wall.E / (2 + 2 * wall.nu) * (d_dz[:2] @ tangent + d_ds[2])
    values = sigma, tau if probe["wall"][0] == wall.a else -tau, *u[nodes[k, j]]
    return dict(zip(("sigma_z", "tau", "ux", "uy", "uz"), map(float, values), strict=True))


def solve(case: Case | str | Path, program: str, sizes: Sizes, refine: int = 1) -> Solution:
    """Mesh, solve and recover: all that a user of the program waits for.

    `case` is a Case or its file, `program` a key of PROGRAMS; `refine` splits each element that many times
    in both directions.
    """
    if not isinstance(case, Case):
        case = read_case(case)
    mesh = Mesh(case, sizes, refine)
    u, forces = equilibrium(mesh, PROGRAMS[program])
    planes = [nearest(mesh.z, z) for z in case.singular_planes()]
    reactions: dict[str, list[float]] = {}
    for link, force in zip(case.links, forces, strict=True):
        if link.name is not None:
            reactions[link.name] = (force * link.direction + reactions.get(link.name, 0.0)).tolist()
    probes = {probe["name"]: _read_probe(mesh, u, probe, planes) for probe in case.probes}
    return Solution(probes, reactions, mesh.unknowns)
