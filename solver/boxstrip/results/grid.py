"""A result's fields on a mesh of places, read in one pass, for files and figures."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.girder.stations import MERGED
from boxstrip.results.error_estimate import Estimate
from boxstrip.results.gauges import bay_gauges
from boxstrip.results.places import Places, along, within
from boxstrip.results.result import Result, refinement_of
from boxstrip.results.summary import Widths
from boxstrip.section.panels import panel_named
from boxstrip_kernels.fields import QUANTITIES


class Sample:
    """Every array is (walls, s, z), with s and the signs in each wall's own direction."""

    def __init__(
        self, result: Result, s: Array, z: ArrayLike, walls: Sequence[int] | None = None, gauge: float = 0.0
    ) -> None:
        case = result.case
        self.result, self._refinement = result, refinement_of(result)
        self.outline = self._refinement.geometry.outline
        self.walls = np.arange(len(self.outline.ends)) if walls is None else np.array(walls)
        self.s, self.z = s, along(case, z).ravel()
        mesh = np.meshgrid(self.walls, s, self.z, within(gauge, case.length, "gauge"), indexing="ij")
        self.shape = mesh[0].shape[:3]
        self._places = Places(*(axis.ravel() for axis in mesh))
        self._read = self._refinement.summary.read(self._places)

    def __getitem__(self, quantity: str) -> Estimate:
        return Estimate(*(part[:, QUANTITIES.index(quantity)].reshape(self.shape) for part in self._read))

    @cached_property
    def beam_stress(self) -> Array:
        """sigma_z if sections stayed plane."""
        return self._refinement.main.response.beam_stress(*self._places).reshape(self.shape)

    @cached_property
    def points(self) -> Array:
        """(walls, s, z, 3): x, y and z in fixed axes."""
        return self._refinement.geometry.points(self.walls[:, None, None], self.s[:, None], self.z)

    @cached_property
    def displacements(self) -> Array:
        """(walls, s, z, 3), in fixed axes."""
        own = np.stack([self[name].value for name in ("ux", "uy", "uz")], axis=-1)
        return np.einsum("wszi,zij->wszj", own, self._refinement.geometry.axes(self.z))


def effective_widths(result: Result, names: Sequence[str], z: Array, gauge: float | None = 0.0) -> Widths:
    """(panels, z): `Result.effective_width` of several panels, read in one pass. None is the bay."""
    if not result.panels:
        raise InputError("has no flange panel, and so no effective width; ask for its stress", "section")
    refinement = refinement_of(result)
    wanted = [panel_named(refinement.geometry.outline, name) for name in names]
    gauges = None if gauge is None else np.full(len(z), within(gauge, result.case.length, "gauge"))
    return refinement.summary.widths_along(wanted, z, gauges)


def bays(result: Result, z: Array) -> Array:
    """The gauge at each z over which an effective width is averaged by default."""
    return bay_gauges(result.case, refinement_of(result).geometry, z)


def sections(result: Result, steps: int, *, graded: bool = False) -> Array:
    """Equal steps along the girder, and both sides of each place where a load, a restraint or the section
    changes, so that no peak or jump is cut off. `graded` adds closer steps beside those places."""
    length, planes = result.case.length, refinement_of(result).singular.planes
    offsets = [0.0, 4 * MERGED]
    if graded and len(planes) < steps:
        offsets += [sign * share / steps for sign in (-1, 1) for share in (0.1, 0.25, 0.5)]
    beside = np.add.outer(planes[1:-1], length * np.array(offsets)).ravel()
    near = length * np.array(offsets[2:])
    wanted = np.concatenate([planes, beside, near, length + near])
    equal = length * np.arange(steps + 1) / steps
    apart = abs(equal[:, None] - planes).min(axis=1) > 8 * MERGED * length
    return np.union1d(equal[apart], wanted[(wanted >= 0) & (wanted <= length)])


def each_load_case(result: Result) -> list[Result]:
    """A result's load cases and combinations, or else itself. Their plain sum is seldom a real loading."""
    names = result.case.load_cases if result.name is None else ()
    return [result.load_case(name) for name in names] or [result]
