"""A level plate with simply supported ends, and the loads on it."""

from typing import Any, NamedTuple, Self

import numpy as np

from benchmarks.peers.case import Array, CaseError


class Patch(NamedTuple):
    """A force per unit area, along x and along y, between two x and two z."""

    fx: float
    fy: float
    x: tuple[float, float]
    z: tuple[float, float]


class Plate(NamedTuple):
    """It runs from x = 0 to `width`. The ribs' area and inertia are per unit width, and they lie `offset`
    above the mid-surface."""

    width: float
    length: float
    t: float
    E: float
    nu: float
    patch: Patch
    rib_area: float = 0.0
    rib_offset: float = 0.0
    rib_inertia: float = 0.0

    @classmethod
    def of(cls, data: dict[str, Any]) -> Self:
        """The plate of a case file, under its one surface load."""
        nodes, material, (load,) = data["section"]["nodes"], data["material"], data["loads"]
        wall, *others = walls = data["section"]["walls"]
        x, y = np.array([nodes[each[end]] for each in walls for end in ("from", "to")]).T
        if x[0] or y.any() or (np.diff(x) < 0).any():
            raise CaseError("the walls must run in order along +x from the origin")
        if any((other["t"], other.get("ribs")) != (wall["t"], wall.get("ribs")) for other in others):
            raise CaseError("the walls must be alike")
        fx, fy, fz = load["force"]
        if fz:
            raise CaseError("the series take no load along z")
        left, right = (x_at(data, load["wall"], s) for s in load.get("s", (0, 1)))
        patch = Patch(fx, fy, (left, right), (load["from"], load["to"]))
        plate = cls(x[-1], data["girder"]["length"], wall["t"], material["E"], material["nu"], patch)
        if ribs := wall.get("ribs"):
            area, inertia = ribs["area"] / ribs["spacing"], ribs["inertia"] / ribs["spacing"]
            return plate._replace(rib_area=area, rib_offset=ribs["eccentricity"], rib_inertia=inertia)
        return plate

    @property
    def rigidity(self) -> float:
        """D, of the plate without its ribs."""
        return self.E * self.t**3 / (12 * (1 - self.nu**2))


def x_at(data: dict[str, Any], wall: list[str], s: float) -> float:
    """Where a place on a wall of a case file lies across the plate."""
    first, last = (data["section"]["nodes"][name][0] for name in wall)
    return first + s * (last - first)


def sine_series(span: float, loaded: tuple[float, float], terms: int) -> tuple[Array, Array]:
    """Wave numbers k, and the amplitudes of sin(k x) that sum to 1 on the `loaded` part of a span."""
    k = np.pi * np.arange(1, terms + 1) / span
    return k, 2 * (np.cos(k * loaded[0]) - np.cos(k * loaded[1])) / (k * span)
