"""Nodal forces, consistent with linear interpolation between the nodes."""

import numpy as np
from numpy.typing import ArrayLike

from .case import Array, Link
from .mesh import Mesh, nearest


def shares(x: Array, start: float, end: float, first: float = 1.0, last: float = 1.0) -> Array:
    """Each grid point's share of a density linear from `first` to `last`; one point takes a unit total."""
    lo, hi = nearest(x, start), nearest(x, end)
    share = np.zeros(len(x))
    if lo == hi:
        share[lo] = 1.0
        return share
    q, h = np.interp(x[lo : hi + 1], [start, end], [first, last]), np.diff(x[lo : hi + 1])
    share[lo:hi] += h * (2 * q[:-1] + q[1:]) / 6
    share[lo + 1 : hi + 1] += h * (q[:-1] + 2 * q[1:]) / 6
    return share


def _halves(per_element: ArrayLike) -> Array:
    return np.convolve(np.asarray(per_element), [0.5, 0.5])


def _jumps(per_element: ArrayLike) -> Array:
    """The integral of a piecewise constant times the slope of each node's shape function."""
    return np.convolve(np.asarray(per_element), [-1.0, 1.0])


def applied_forces(mesh: Mesh) -> Array:
    """The case's loads, (nodes, 3)."""
    case, f = mesh.case, np.zeros(mesh.xyz.shape)
    for load in case.loads:
        if load["type"] == "weight":
            for i in range(len(case.walls)):
                along = _halves(case.thickness(i, mesh.z_mid) * np.diff(mesh.z))
                across = case.width(i) * shares(mesh.s[i], 0, 1)
                f[mesh.wall_nodes(i)] += np.outer(along, across)[:, :, None] * load["force"]
            for node, area in case.booms.items():
                f[mesh.node_line(node)] += np.outer(area * _halves(np.diff(mesh.z)), load["force"])
        elif load["type"] != "temperature":
            start, end = case.extent(load)
            along = np.outer(shares(mesh.z, start, end), load["force"])
            if "force_to" in load:
                rise = np.subtract(load["force_to"], load["force"])
                along += np.outer(shares(mesh.z, start, end, first=0.0), rise)
            if "node" in load:
                f[mesh.node_line(load["node"])] += along
            else:
                i, (s0, s1) = case.across(load)
                f[mesh.wall_nodes(i)] += along[:, None] * case.width(i) * shares(mesh.s[i], s0, s1)[:, None]
    if any(load["type"] == "temperature" for load in case.loads):
        f += _thermal_forces(mesh)
    return f


def _thermal_forces(mesh: Mesh) -> Array:
    """The integral of N grad(shape function), with N = E t alpha dT / (1 - nu) in both directions."""
    case, f = mesh.case, np.zeros(mesh.xyz.shape)
    for i, wall in enumerate(case.walls):
        N = wall.E * case.thickness(i, mesh.z_mid) * case.thermal_strain(i, mesh.z_mid) / (1 - wall.nu)
        nodes, ds = mesh.wall_nodes(i), case.width(i) * np.diff(mesh.s[i])
        outward = np.outer(_halves(N * np.diff(mesh.z)), _jumps(np.ones(len(ds))))
        f[nodes, :2] += outward[:, :, None] * case.chord(i) / case.width(i)
        f[nodes, 2] += np.outer(_jumps(N), _halves(ds))
    for node, area in case.booms.items():
        f[mesh.node_line(node), 2] += _jumps(case.material["E"] * area * case.boom_strain(node, mesh.z_mid))
    return f


def unit_force(mesh: Mesh, link: Link) -> Array:
    """A unit force spread over a link's length, (nodes, 3). Its work is the mean displacement there."""
    f, share = np.zeros(mesh.xyz.shape), shares(mesh.z, *link.extent)
    f[mesh.node_line(link.node)] = np.outer(share / share.sum(), link.direction)
    return f
