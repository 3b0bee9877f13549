"""A panel taken from a web of a girder, with the stresses that the solver finds there."""

from math import dist
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.special import roots_legendre

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.formulas.en1993_patch import flange_reach
from boxstrip.girder.stations import geometry_of
from boxstrip.model.case import Case
from boxstrip.model.section import Pair, Plate, Ribs
from boxstrip.patch.panel import Panel
from boxstrip.patch.units import MM, MPA

if TYPE_CHECKING:
    from boxstrip.results.result import Result

FROM_THE_CASE = ("d", "t_w", "E", "nu", "sigma_b", "sigma_c", "tau")


def panel_from_girder(result: "Result", /, wall: Pair, z: float | str, **given: Any) -> Panel:
    """The panel of `wall` centred on `z`, loaded at the wall's first node. `given` are keys of Panel.

    The solved girder supplies d, t_w, E, nu and the stresses, and b_f and t_f unless they are given.
    """
    given = {Panel.key(key): value for key, value in given.items()}
    if clash := [key for key in FROM_THE_CASE if key in given]:
        raise InputError("comes from the girder's case; remove it", clash[0])
    case = result.case
    case.require_prismatic("a web panel")
    z = case.z_of(z)
    plates = _plates_at(case, z)
    web = plates[case.section.wall(wall, "girder.wall")[0]]
    flanges = [plates[index] for index in _flanges(case, wall)]
    given |= {"d": _width(case, web), "t_w": web.t, "E": web.E, "nu": web.nu}
    panel = _with_flange(case, wall[0], [plate for plate in flanges if plate.E == web.E], given)
    if not panel.a / 2 * (1 - 1e-9) <= z <= case.length - panel.a / 2 * (1 - 1e-9):
        problem = f"a panel {panel.a:g} long, centred on {z:g}, leaves the girder (0 to {case.length:g})"
        raise InputError(f"{problem}; move it, or shorten a", "girder.z")
    if case.units.length in MM and case.units.length != panel.length_unit:
        raise InputError(f"the case is in {case.units.length}; use its units here too", "length_unit")

    note = f"Wall {wall[0]}-{wall[1]} at z = {z:g}: d = {panel.d:g}, t_w = {panel.t_w:g}"
    note += f", b_f = {panel.b_f:.4g}, t_f = {panel.t_f:g}" + ("; its ribs are ignored" if web.ribs else "")
    stresses = _stresses(result, wall, z, panel.c0)
    return panel.replace(**stresses, note=". ".join(filter(None, [panel.note, note])))


def _stresses(result: "Result", wall: Pair, z: float, c0: float) -> dict[str, float]:
    """The linear stress with the web's own force and moment, and the mean shear.

    Each is a mean over the patch's length. That tames a point load's singularity, and takes out the jump
    in shear, which the patch's own field holds.
    """
    u, weights = roots_legendre(24)
    sigma, tau = (result.field(quantity, wall, (u + 1) / 2, z, c0) for quantity in ("sigma_z", "tau"))
    return {"sigma_c": -weights @ sigma / 2, "sigma_b": 1.5 * weights * u @ sigma, "tau": weights @ tau / 2}


def _with_flange(case: Case, node: str, flanges: list[Plate], given: dict[str, Any]) -> Panel:
    """On each side, an overhang or half of a flange panel acts with the web, up to 15 epsilon t_f."""
    if not 1 <= len(flanges) <= 2:
        if missing := [key for key in ("b_f", "t_f") if key not in given]:
            raise InputError(
                f"missing, as {node} has no single flange of the web's material; add it", missing[0]
            )
        return Panel(**given)
    t_f = min(plate.t for plate in flanges)
    first: dict[str, Any] = {"t_f": t_f, "b_f": t_f} | given | {"outstand": None}
    panel = Panel(**first)  # with a stand-in for b_f, which needs the validated f_yf
    reach = flange_reach(panel.t_f, panel.f_yf * MPA[panel.stress_unit])
    tips = [len(_walls_at(case, plate.a if plate.b == node else plate.b)) == 1 for plate in flanges]
    sides = [min(_width(case, p) / (1 if tip else 2), reach) for p, tip in zip(flanges, tips, strict=True)]
    b_f = panel.b_f if "b_f" in given else sum(sides)
    outstand = min(*sides, b_f / 2) if len(sides) == 2 else 0.0
    return panel.replace(b_f=b_f, outstand=given.get("outstand", outstand))


def _flanges(case: Case, wall: Pair) -> list[int]:
    """The other walls at the loaded node. A web in several pieces is refused: each is not a panel."""
    index = case.section.wall(wall)[0]
    plates = case.section.plates
    for node in wall:
        for other in set(_walls_at(case, node)) - {index}:
            if abs(_direction(case, plates[index]) @ _direction(case, plates[other])) > np.cos(
                np.radians(15)
            ):
                problem = f"carries straight on at {node}, so it is a flange or only part of a web"
                raise InputError(f"{problem}; name a web that is one wall between flanges", "girder.wall")
    return [other for other in _walls_at(case, wall[0]) if other != index]


def _plates_at(case: Case, z: float) -> list[Plate]:
    """The walls with their material, and their thickness and ribs at z."""
    here = geometry_of(case).outline_at(z).plates
    found = []
    for i, plate in enumerate(case.section.plates):
        ribs = Ribs(area=here.rib_area[i], spacing=1.0) if here.rib_area[i] else None
        found.append(Plate(plate.a, plate.b, float(here.t[i]), ribs, float(here.E[i]), float(here.nu[i])))
    return found


def _walls_at(case: Case, node: str) -> list[int]:
    return [index for index, plate in enumerate(case.section.plates) if node in (plate.a, plate.b)]


def _width(case: Case, plate: Plate) -> float:
    return dist(case.section.points[plate.a], case.section.points[plate.b])


def _direction(case: Case, plate: Plate) -> Array:
    return np.subtract(case.section.points[plate.b], case.section.points[plate.a]) / _width(case, plate)
