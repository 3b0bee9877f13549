"""The modes of a whole girder, in vibration or in buckling, as users get them."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from boxstrip.analyses.mode_text import modes_text
from boxstrip.arrays import Array
from boxstrip.model.case import Case
from boxstrip.rounding import figures

APPROXIMATE = " (approximate)"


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


class Pending(NamedTuple):
    """What is worked out only when it is asked for. The `entries` are those of `mode_shapes.described`."""

    summary: Callable[[], dict[str, Any]]
    shapes: Callable[[], Shapes]
    entries: Callable[[], list[dict[str, Any]]]


class GirderModes:
    """What `Vibration` and `GirderBuckling` share.

    Attributes
    ----------
    case : Case
        The input.
    """

    def __init__(self, case: Case, pending: Pending) -> None:
        self.case, self._pending = case, pending

    def __reduce__(self) -> tuple[Any, ...]:
        return restored, (self.case, self.summary, self.shapes)

    def __repr__(self) -> str:
        values = ", ".join(figures(value, 4) for value in values_of(self)[1])
        return f"<{type(self).__name__} {self.case.title!r}: {values}>"

    def _repr_html_(self) -> str:
        return modes_text(self.summary, self.case).html()

    @cached_property
    def summary(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        return self._pending.summary()

    @cached_property
    def shapes(self) -> Shapes:
        """The modes' displacements on a grid."""
        return self._pending.shapes()

    @property
    def errors(self) -> Array:
        """How far each frequency or factor may be from the converged one, in its own unit."""
        return np.array(self.summary["errors"], float)

    @property
    def kinds(self) -> list[str]:
        """What each mode mostly is: "vertical", "lateral", "axial", "torsion", "distortion" or "local"."""
        return [mode["kind"] for mode in self._pending.entries()]


class Vibration(GirderModes):
    """Natural frequencies and their modes. Made by `vibrate` and `load_modes`.

    Attributes
    ----------
    frequencies : ndarray
        In cycles per unit of time, lowest first.
    """

    def __init__(self, case: Case, frequencies: Array, pending: Pending) -> None:
        super().__init__(case, pending)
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

    def __init__(self, case: Case, factors: Array, pending: Pending) -> None:
        super().__init__(case, pending)
        self.factors = factors


def restored(case: Case, summary: dict[str, Any], shapes: Shapes) -> Vibration | GirderBuckling:
    """The record that had this summary and these shapes."""
    pending = Pending(lambda: summary, lambda: shapes, lambda: summary["modes"])
    if "frequencies" in summary:
        return Vibration(case, np.array(summary["frequencies"]), pending)
    return GirderBuckling(case, np.array(summary["factors"]), pending)


def marked_kinds(modes: GirderModes) -> list[str]:
    """The `kinds`, with APPROXIMATE after those that are."""
    return [mode["kind"] + APPROXIMATE * mode.get("approximate", False) for mode in modes._pending.entries()]


def values_of(modes: GirderModes) -> tuple[str, Array]:
    """The word for what each mode has, "frequency" or "factor", and those values."""
    if isinstance(modes, Vibration):
        return "frequency", modes.frequencies
    assert isinstance(modes, GirderBuckling)
    return "factor", modes.factors
