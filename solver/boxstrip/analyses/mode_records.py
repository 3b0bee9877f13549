"""The modes of a whole girder, in vibration or in buckling, as users get them."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.model.case import Case


class Shapes(NamedTuple):
    """Mode shapes on a grid. Each is scaled so that its greatest displacement is 1.

    Attributes
    ----------
    wall : list of str
        The walls' names, as "T0-T1".
    s, z : ndarray
        The places across each wall, and the sections. Those crowd where the shapes may be short.
    ux, uy, uz : ndarray
        (modes, wall, s, z), in the axes of each section.
    """

    wall: list[str]
    s: Array
    z: Array
    ux: Array
    uy: Array
    uz: Array


class GirderModes:
    """What `Vibration` and `GirderBuckling` share.

    Attributes
    ----------
    case : Case
        The input.
    """

    def __init__(
        self, case: Case, summary: dict[str, Any] | Callable[[], dict[str, Any]], shapes: Callable[[], Shapes]
    ) -> None:
        self.case, self._summary, self._shapes = case, summary, shapes

    def __reduce__(self) -> tuple[Any, ...]:
        return restored, (self.case, self.summary, self.shapes)

    @cached_property
    def summary(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        return self._summary() if callable(self._summary) else self._summary

    @cached_property
    def shapes(self) -> Shapes:
        """The modes' displacements on a grid."""
        return self._shapes()

    @property
    def errors(self) -> Array:
        """How far each frequency or factor may be from the converged one, in its own unit."""
        return np.array(self.summary["errors"], float)

    @property
    def kinds(self) -> list[str]:
        """What moves most in each mode: "vertical", "lateral", "axial", "torsion", "distortion" or "local"."""
        return [mode["kind"] for mode in self.summary["modes"]]


class Vibration(GirderModes):
    """Natural frequencies and their modes. Made by `vibrate` and `load_modes`.

    Attributes
    ----------
    frequencies : ndarray
        In cycles per unit of time, lowest first.
    """

    def __init__(
        self,
        case: Case,
        frequencies: Array,
        summary: dict[str, Any] | Callable[[], dict[str, Any]],
        shapes: Callable[[], Shapes],
    ) -> None:
        super().__init__(case, summary, shapes)
        self.frequencies = frequencies

    @property
    def effective_mass(self) -> Array:
        """(modes, 3): along x, y and z of the section at z = 0. The whole mass is `summary["mass"]`."""
        return np.array([mode["effective_mass"] for mode in self.summary["modes"]])


class GirderBuckling(GirderModes):
    """Buckling factors and their modes. Made by `buckle_under_loads` and `load_modes`.

    Attributes
    ----------
    factors : ndarray
        The multiples of the loads at which the girder buckles elastically, lowest first.
    """

    def __init__(
        self,
        case: Case,
        factors: Array,
        summary: dict[str, Any] | Callable[[], dict[str, Any]],
        shapes: Callable[[], Shapes],
    ) -> None:
        super().__init__(case, summary, shapes)
        self.factors = factors


def restored(case: Case, summary: dict[str, Any], shapes: Shapes) -> Vibration | GirderBuckling:
    """The record that had this summary and these shapes."""
    if "frequencies" in summary:
        return Vibration(case, np.array(summary["frequencies"]), summary, lambda: shapes)
    return GirderBuckling(case, np.array(summary["factors"]), summary, lambda: shapes)
