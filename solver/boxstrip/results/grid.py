"""A result's fields on a mesh of places, read in one pass, for files and figures."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.errors import InputError, suggest
from boxstrip.girder.stations import MERGED
from boxstrip.results.error_estimate import Estimate
from boxstrip.results.places import along, within
from boxstrip.results.readings import Places
from boxstrip.results.result import Result
from boxstrip.section.outline import Outline
from boxstrip.section.panels import panels
from boxstrip_kernels.fields import QUANTITIES


class Sample:
    """Every array is (walls, s, z), with s and the signs in each wall's own direction."""

    def __init__(
        self, result: Result, s: Array, z: ArrayLike, walls: Sequence[int] | None = None, gauge: float = 0.0
    ) -> None:
        case = result.case
        self.result, self.outline = result, Outline.of(case.section, case.material)
        self.walls = np.arange(len(self.outline.ends)) if walls is None else np.array(walls)
        self.s, self.z = s, along(case, z).ravel()
        mesh = np.meshgrid(self.walls, s, self.z, within(gauge, case.length, "gauge"), indexing="ij")
        self._places, self.shape = Places(*(axis.ravel() for axis in mesh)), mesh[0].shape[:3]
        self._read = result._estimated().read(self._places)

    def __getitem__(self, quantity: str) -> Estimate:
        return Estimate(*(a[:, QUANTITIES.index(quantity)].reshape(self.shape) for a in self._read))

    @cached_property
    def beam_stress(self) -> Array:
        return self.result._main.beam_stress(*self._places).reshape(self.shape)

    @cached_property
    def points(self) -> Array:
        """(walls, s, z, 3): x, y and z."""
        outline = self.outline
        starts = outline.xy[np.array(outline.ends)[self.walls, 0]]
        xy = starts[:, None] + self.s[:, None] * outline.runs[self.walls, None]
        return np.stack(np.broadcast_arrays(xy[..., :1], xy[..., 1:], self.z), axis=-1)

    @cached_property
    def displacements(self) -> Array:
        """(walls, s, z, 3)."""
        return np.stack([self[name].value for name in ("ux", "uy", "uz")], axis=-1)


def effective_widths(result: Result, names: Sequence[str], z: Array, gauge: float = 0.0) -> Estimate:
    """(panels, z): `Result.effective_width` of several panels."""
    if not result.panels:
        raise InputError("has no flange panel, and so no effective width; ask for its stress", "section")
    known = dict(zip(result.panels, panels(result._estimated().outline), strict=True))
    for name in names:
        if name not in known:
            raise InputError(f"there is no flange panel '{name}'; {suggest(name, known)}", "panel")
    places, wanted = np.tile(z, len(names)), [known[name] for name in names for _ in z]
    gauges = np.full(len(places), within(gauge, result.case.length, "gauge"))
    return Estimate(*(a.reshape(len(names), -1) for a in result._estimated().widths(wanted, places, gauges)))


def sections(result: Result, steps: int, *, graded: bool = False) -> Array:
    """Equal steps along the girder, and both sides of each place where a load, a restraint or the section
    changes, so that no peak or jump is cut off. `graded` adds closer steps beside those places."""
    length, planes = result.case.length, result._singular.planes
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
