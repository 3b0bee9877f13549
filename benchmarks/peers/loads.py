"""Nodal forces in each node's own section axes, consistent with linear interpolation between the nodes."""

import numpy as np

from .case import Array, Entry, Link
from .mesh import Mesh, midpoints, nearest
from .self_balanced import tendon_forces, thermal_forces

GAUSS_PLACES = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)  # as shares of an element's side


def applied_forces(mesh: Mesh) -> Array:
    """The case's loads, (nodes, 3)."""
    case, f = mesh.case, np.zeros(mesh.xyz.shape)
    by_type = {"point": _point, "line": _line, "edge": _edge, "surface": _surface, "weight": _weight}
    for load in case.loads:
        if load["type"] != "temperature":
            by_type[load["type"]](mesh, load, f)
    if any(load["type"] == "temperature" for load in case.loads):
        f += thermal_forces(mesh)
    for tendon in case.tendons:
        f += tendon_forces(mesh, tendon)
    return f


def unit_force(mesh: Mesh, link: Link) -> Array:
    """A unit force spread evenly in z over a link, (nodes, 3). Its work is the mean displacement there."""
    share = _halves(np.diff(mesh.z) * _within(mesh.z, *link.extent))
    if not share.any():
        share[nearest(mesh.z, link.extent[0])] = 1.0
    f = np.zeros(mesh.xyz.shape)
    f[mesh.node_line(link.node)] = np.outer(share / share.sum(), link.direction)
    return f


def _halves(per_element: Array) -> Array:
    """Each node of a row takes half from the element on either side."""
    return np.convolve(per_element, [0.5, 0.5])


def _within(grid: Array, start: float, end: float) -> Array:
    """1 for the elements between two points of a grid, and 0 for the others."""
    middle = midpoints(grid)
    return 1.0 * (start < middle) * (middle < end)


def _side_lengths(points: Array) -> Array:
    return np.linalg.norm(np.diff(points, axis=0), axis=1)


def _intensity(mesh: Mesh, load: Entry, along: float) -> Array:
    """A load's force at one share of each element's length, (elements along, 3); zero beyond its ends."""
    start, end = mesh.case.extent(load)
    z = mesh.z[:-1] + along * np.diff(mesh.z)
    rise = np.subtract(load.get("force_to", load["force"]), load["force"])
    force = load["force"] + np.outer((z - start) / (end - start), rise)
    return force * _within(mesh.z, start, end)[:, None]


def _point(mesh: Mesh, load: Entry, f: Array) -> None:
    f[mesh.node_line(load["node"])[nearest(mesh.z, load["z"])]] += load["force"]


def _edge(mesh: Mesh, load: Entry, f: Array) -> None:
    i, (first, last) = mesh.case.across(load)
    nodes = mesh.wall_nodes(i)[nearest(mesh.z, load["z"])]
    widths = _side_lengths(mesh.xyz[nodes]) * _within(mesh.s[i], first, last)
    f[nodes] += np.outer(_halves(widths), load["force"])


def _line(mesh: Mesh, load: Entry, f: Array) -> None:
    add_on_line(mesh, load, f, load["node"], 1.0)


def _surface(mesh: Mesh, load: Entry, f: Array) -> None:
    i, (first, last) = mesh.case.across(load)
    add_on_wall(mesh, load, f, i, _within(mesh.s[i], first, last))


def _weight(mesh: Mesh, load: Entry, f: Array) -> None:
    for i, t in enumerate(mesh.thickness):
        add_on_wall(mesh, load, f, i, t)
    for node, area in mesh.case.booms.items():
        add_on_line(mesh, load, f, node, area)


def add_on_line(mesh: Mesh, load: Entry, f: Array, node: str, factor: float) -> None:
    """Add `factor` times a load per true length of a node's own line."""
    nodes = mesh.node_line(node)
    lengths = _side_lengths(mesh.xyz[nodes])
    for along in GAUSS_PLACES:
        force = factor * lengths[:, None] / 2 * _intensity(mesh, load, along)
        f[nodes[:-1]] += (1 - along) * force
        f[nodes[1:]] += along * force


def add_on_wall(mesh: Mesh, load: Entry, f: Array, i: int, factors: Array) -> None:
    """Add a load per true area of wall i, times a factor for each element, by 2 x 2 Gauss points."""
    nodes = mesh.wall_nodes(i)
    points, total = mesh.xyz[nodes], np.zeros((*nodes.shape, 3))
    sides_along, sides_across = np.diff(points, axis=0), np.diff(points, axis=1)
    for along in GAUSS_PLACES:
        intensity = _intensity(mesh, load, along)[:, None]
        breadth = (1 - along) * sides_across[:-1] + along * sides_across[1:]
        on_row = np.zeros(sides_along.shape)
        for across in GAUSS_PLACES:
            length = (1 - across) * sides_along[:, :-1] + across * sides_along[:, 1:]
            area = np.linalg.norm(np.cross(breadth, length), axis=2) / 4
            force = (factors * area)[:, :, None] * intensity
            on_row[:, :-1] += (1 - across) * force
            on_row[:, 1:] += across * force
        total[:-1] += (1 - along) * on_row
        total[1:] += along * on_row
    f[nodes] += total
