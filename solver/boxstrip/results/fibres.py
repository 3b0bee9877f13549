"""The stresses away from a wall's mid-surface: at the two faces of its plate, and at the tip of its ribs.

Each is the sum of a membrane part and a bending part, and both are linear in the nine fields. The weights
depend on the plate, so a gauge is cut into pieces wherever the plate changes.
"""

from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError, suggest
from boxstrip.girder.geometry import Geometry
from boxstrip.girder.heating import Heatings
from boxstrip.girder.response import SIGMA_S, SIGMA_Z, TAU
from boxstrip.girder.stations import MERGED
from boxstrip.model.case import Case
from boxstrip.model.probes import EVERY_QUANTITY
from boxstrip.model.walls import Ribs
from boxstrip.results.places import REVERSED, Places
from boxstrip.section.plate_stress import face_stresses, strain_along
from boxstrip.section.plates import Plates
from boxstrip_kernels.fields import QUANTITIES

Fibre = Literal["middle", "faces", "tip"]

M_Z, M_S, M_SZ = (QUANTITIES.index(name) for name in ("m_z", "m_s", "m_sz"))
MEMBRANE, BENDING = [SIGMA_Z, TAU, SIGMA_S], [M_Z, M_SZ, M_S]  # each stress, and the moment that adds to it
TIP, MID_SURFACE, GREATER_FACE = "sigma_z_tip", "von_mises", "von_mises_face"
# The column of each linear stress's membrane part, that of its bending part, and the latter's sign.
PARTS = {
    f"{QUANTITIES[membrane]}_{face}": (membrane, bending, sign)
    for membrane, bending in zip(MEMBRANE, BENDING, strict=True)
    for face, sign in (("left", 1.0), ("right", -1.0))
} | {TIP: (SIGMA_Z, M_Z, 1.0)}
LINEAR = (*QUANTITIES, *PARTS)

THICKENING = 0.005  # the most by which a haunch thickens a plate within one piece of a gauge
SAMPLES = 400  # steps along a haunch, at which that is looked at


class Pieces(NamedTuple):
    """The pieces of some gauges, gauge by gauge. Each is a `share` of the gauge that is its `owner`."""

    owner: Array
    z: Array
    gauge: Array
    share: Array


class Terms(NamedTuple):
    """A quantity as the sum of `weights` (places, QUANTITIES) times the fields at `places`.
    The fields are those of the wall in its own direction."""

    places: Places
    weights: Array


class Fibres:
    """Where the faces and the tips are, all along one girder."""

    def __init__(self, case: Case, geometry: Geometry) -> None:
        self.case, self.geometry = case, geometry

    def parts(self, fields: Array, wall: Array, s: Array, z: Array, fibre: Fibre) -> Array:
        """`fields` (..., places, QUANTITIES), turned into the two parts of each stress, as in PARTS.
        Those of a tip that is not there are NaN."""
        if fibre == "middle":
            return fields.copy()
        tip = self._tip_at(wall, z) if fibre == "tip" else None
        return parts_in(fibre, fields, *self._plates(wall, s, z), tip)

    def thermal_parts(self, heating: Heatings, places: Places, fibre: Fibre) -> Array:
        """(places, QUANTITIES): what the `parts` lack where the temperature is not linear through a plate
        and its ribs. Each gauge must be one piece."""
        wall, s, z, gauge = places
        found = np.zeros((len(z), len(QUANTITIES)))
        if fibre == "middle":
            return found
        plates, t = self._plates(wall, s, z)
        sections, section = np.unique(z + 1j * gauge, return_inverse=True)

        def strain(n: Array) -> Array:
            return heating.rest(wall, s, n, sections.real.copy(), sections.imag, section)

        if fibre == "tip":
            found[:, M_Z] = plates.E * strain(np.nan_to_num(self._tip_at(wall, z)))
            return found
        k, left, right = plates.rigidities(t), strain(t / 2), strain(-t / 2)
        moduli = np.array([k.A_z + k.A_c, k.A_s + k.A_c]) / t  # for the same strain both ways
        found[:, [SIGMA_Z, SIGMA_S]] = (moduli * (left + right) / 2).T
        found[:, [M_Z, M_S]] = (moduli * (left - right) / 2).T
        return found

    def tips(self, z: Array) -> Array:
        """(z, walls): how far the ribs' tip is to the left of the mid-surface; NaN where there is none."""
        case, here = self.case, z + self.geometry.side(z)
        tips = np.tile([_tip_of(plate.ribs) for plate in case.section.plates], (len(z), 1))
        for step in case.steps:
            if step.ribs is not None:
                start, end = case.extent(step)
                inside = np.flatnonzero((start < here) & (here < end))
                tips[inside[:, None], case.section.walls_among(step.walls)] = _tip_of(step.ribs)
        return tips

    @property
    def least_spacing(self) -> float:
        """That of the closest ribs that have a tip."""
        every = [plate.ribs for plate in self.case.section.plates] + [step.ribs for step in self.case.steps]
        return min((ribs.spacing for ribs in every if ribs and ribs.tip is not None), default=np.inf)

    @cached_property
    def has_tips(self) -> bool:
        """Whether any ribs have a tip."""
        edges = np.concatenate([[0], self._steps, [self.case.length]])
        return bool(np.isfinite(self.tips((edges[:-1] + edges[1:]) / 2)).any())

    def pieces(self, z: Array, gauge: Array, *, roughly: bool = False) -> Pieces:
        """Each gauge, cut at the steps; and unless `roughly`, wherever a haunch has thickened a plate."""
        edges, near = self._steps if roughly else self._changes, MERGED * self.case.length
        start, end = self.geometry.window(z, gauge)
        first = edges.searchsorted(start + near)
        counts = 1 + np.maximum(edges.searchsorted(end - near) - first, 0)
        owner = np.repeat(np.arange(len(z)), counts)
        rank = np.arange(len(owner)) - owner.searchsorted(owner)

        padded = np.append(edges, np.nan)
        low = np.where(rank == 0, start[owner], padded[first[owner] + rank - 1])
        high = np.where(rank == counts[owner] - 1, end[owner], padded[first[owner] + rank])
        is_whole = counts[owner] == 1
        length = np.where(is_whole, gauge[owner], high - low)
        share = np.divide(length, gauge[owner], out=np.ones(len(owner)), where=~is_whole)
        return Pieces(owner, (low + high) / 2, length, share)

    def absent(self, places: Places, fibre: Fibre) -> Array:
        """Whether each place lacks the fibre, anywhere along its gauge. A laced wall has none of them."""
        if fibre != "tip":
            return np.asarray(self.geometry.outline.plates.is_laced[places.wall])
        sections, section = np.unique(places.z + 1j * places.gauge, return_inverse=True)
        return np.asarray(self.lack_tips(sections.real, sections.imag)[section, places.wall])

    def lack_tips(self, z: Array, gauge: Array) -> Array:
        """(z, walls): whether each wall is without a tip, anywhere along each gauge."""
        pieces = self.pieces(z, gauge, roughly=True)
        lacking = np.zeros((len(z), len(self.geometry.outline.ends)), bool)
        np.logical_or.at(lacking, pieces.owner, np.isnan(self.tips(pieces.z)))
        return lacking

    def check(self, quantity: str, places: Places | None = None, key: str = "") -> None:
        """Refuse a quantity that the theory cannot give, or that is not there at one of the `places`."""
        if quantity not in EVERY_QUANTITY:
            raise InputError(f"unknown quantity '{quantity}'; {suggest(quantity, EVERY_QUANTITY)}", key)
        if quantity in QUANTITIES:
            return
        fibre, theory = fibre_of(quantity), self.case.analysis.theory
        if fibre != "middle" and theory != "shell":
            problem = f"{quantity} needs all of the plates' own bending, which the {theory} theory lacks"
            raise InputError(f'{problem}; use theory = "shell"', key)
        hint = "give its ribs a tip, which is their far edge's distance from the mid-surface"
        if fibre == "tip" and places is None and not self.has_tips:
            raise InputError(f"no wall has a {TIP}; {hint}", key)
        if places is None or not (absent := self.absent(places, fibre)).any():
            return
        wall, _, z, gauge = places.one(int(absent.argmax()))
        name = self.geometry.outline.wall_name(wall)
        if self.geometry.outline.plates.is_laced[wall]:
            hint = "its tau is the stress in its diagonals, and its sigma_s that in its struts"
            raise InputError(f"wall {name} is laced, and has no {quantity}; {hint}", key)
        where = f"{'all along the gauge ' * (gauge > 0)}at z = {z:.6g}"
        raise InputError(f"wall {name} has no {TIP} {where}; {hint}", key)

    def terms(self, quantity: str, place: Places, *, against: bool = False) -> Terms:
        """One of the LINEAR quantities at one place, whose `s` is in the wall's own direction.
        If the wall was named `against` that, the quantity is as it was meant then."""
        self.check(quantity, place, "quantity")
        if quantity not in LINEAR:
            problem = f"{quantity} is not linear in the loads, so it cannot be summed over them"
            raise InputError(f"{problem}; ask for a stress such as sigma_z or sigma_z_left", "quantity")
        name, sign = as_named(quantity, against=against)
        unit_fields = np.eye(len(QUANTITIES))
        if name in QUANTITIES:
            return Terms(place, sign * unit_fields[[QUANTITIES.index(name)]])
        owner, z, gauge, share = self.pieces(place.z, place.gauge)
        wall, s = place.wall[owner], place.s[owner]
        parts = self.parts(unit_fields[:, None].repeat(len(z), axis=1), wall, s, z, fibre_of(name))
        membrane, bending, side = PARTS[name]
        weights = sign * share * (parts[..., membrane] + side * parts[..., bending])
        return Terms(Places(wall, s, z, gauge), weights.T)

    def _plates(self, wall: Array, s: Array, z: Array) -> tuple[Plates, Array]:
        """The plate at each place, and its true thickness there."""
        sections, section = self.geometry.distinct_sections(z)
        plates = sections.plates.take((section, wall))
        taper = 0.0 if sections.taper is None else sections.taper[section, wall]
        return plates, plates.t + taper * (s - 0.5)

    def _tip_at(self, wall: Array, z: Array) -> Array:
        z, section = np.unique(z, return_inverse=True)
        return np.asarray(self.tips(z)[section, wall])

    @cached_property
    def _steps(self) -> Array:
        """Where a plate or its ribs may jump."""
        ends = [z for step in self.case.steps for z in self.case.extent(step)]
        return np.union1d(ends, self.geometry.kinks)

    @cached_property
    def _changes(self) -> Array:
        """The steps, and each z by which a haunch has thickened a plate by a further THICKENING."""
        found = [self._steps]
        for haunch in self.geometry.haunches:
            z = np.linspace(haunch.start, haunch.end, SAMPLES + 1)
            t = self.geometry.sections(z).thickness(np.array([0.0, 1.0]))
            growth = abs(np.diff(np.log(t), axis=0)).max(axis=(1, 2))
            growth[np.diff(self._steps.searchsorted(z + self.geometry.side(z))) > 0] = 0  # a jump has its cut
            grown = np.append(0, growth.cumsum())
            found.append(np.interp(np.arange(THICKENING, grown[-1], THICKENING), grown, z))
        return np.unique(np.concatenate(found))


def parts_in(fibre: Fibre, fields: Array, plates: Plates, t: Array, tip: Array | None) -> Array:
    """`Fibres.parts`, given the plate at each place, its thickness, and for a tip how far out that is."""
    found = fields.copy()
    if fibre == "middle":
        return found
    if fibre == "faces":
        left, right = np.moveaxis(face_stresses(plates, t, fields), 1, -1)
        found[..., [SIGMA_Z, SIGMA_S, TAU]] = (left + right) / 2
        found[..., [M_Z, M_S, M_SZ]] = (left - right) / 2
        return found
    # A rib has the plate's strain along z, but no stress across.
    eps_z, kappa_z = strain_along(plates, t, fields)
    found[..., SIGMA_Z] = plates.E * eps_z
    found[..., M_Z] = plates.E * kappa_z * tip
    found[..., [M_S, M_SZ]] = 0
    return found


def fibre_of(stress: str) -> Fibre:
    """Where one of the STRESSES is."""
    return "tip" if stress == TIP else "middle" if stress == MID_SURFACE else "faces"


def as_named(quantity: str, *, against: bool) -> tuple[str, float]:
    """A quantity of a wall that was named `against` its own direction, or not, as one of the wall's own
    and a sign. Naming a wall from its other end turns s, and changes left for right."""
    if not against:
        return quantity, 1.0
    field, _, face = quantity.rpartition("_")
    if face in ("left", "right"):
        other = "left" if face == "right" else "right"
        return f"{field}_{other}", float(REVERSED[QUANTITIES.index(field)])
    return quantity, float(REVERSED[QUANTITIES.index(quantity)]) if quantity in QUANTITIES else 1.0


def singular_column(quantity: str) -> int:
    """Which of the nine fields is singular wherever this quantity is."""
    return QUANTITIES.index(quantity) if quantity in QUANTITIES else SIGMA_Z


def _tip_of(ribs: Ribs | None) -> float:
    return np.nan if ribs is None or ribs.tip is None else ribs.tip
