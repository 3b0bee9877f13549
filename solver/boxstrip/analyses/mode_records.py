"""The modes of a whole girder, in vibration or in buckling, as users get them."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.model.case import Case
from boxstrip.results.formatting import Table, TextSummary, strips_in_words
from boxstrip.rounding import figures, measured, percent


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

    def __repr__(self) -> str:
        values = ", ".join(figures(value, 4) for value in values_of(self)[1])
        return f"<{type(self).__name__} {self.case.title!r}: {values}>"

    def _repr_html_(self) -> str:
        return modes_text(self).html()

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


def values_of(modes: GirderModes) -> tuple[str, Array]:
    """The word for what each mode has, "frequency" or "factor", and those values."""
    if isinstance(modes, Vibration):
        return "frequency", modes.frequencies
    assert isinstance(modes, GirderBuckling)
    return "factor", modes.factors


def values_text(modes: GirderModes) -> list[str]:
    """Each frequency or factor with its error, which is shown as no less than the sixth figure."""
    return [
        measured(value, max(error, 1e-6 * abs(value))) if np.isfinite(error) else f"{figures(value, 3)} +- ?"
        for value, error in zip(values_of(modes)[1], modes.errors, strict=True)
    ]


def modes_text(modes: GirderModes) -> TextSummary:
    """What the commands, a notebook and the report show."""
    summary = modes.summary
    verdict = "within" if summary["converged"] else "NOT all within"
    heading = f"{strips_in_words(summary)}: errors {verdict} {percent(summary['tolerance'], 6)} of each value"
    if units := ", ".join(filter(None, (modes.case.units.force, modes.case.units.length))):
        heading += f". Units: {units}"
    header = ["mode", values_of(modes)[0], "what it is", "moves most", "s", "z"]
    rows = [
        [str(i), value, mode["description"], *_place(mode)]
        for i, (value, mode) in enumerate(zip(values_text(modes), summary["modes"], strict=True), 1)
    ]
    tables = _vibration_tables if isinstance(modes, Vibration) else _buckling_tables
    return TextSummary(heading, tables(summary, header, rows), summary["notes"])


def _place(mode: dict[str, Any]) -> tuple[str, str, str]:
    return "-".join(mode["wall"]), f"{mode['s']:.2f}", figures(mode["z"], 4)


def _vibration_tables(summary: dict[str, Any], header: list[str], rows: list[list[str]]) -> list[Table]:
    title = "The girder's own frequencies" if summary["girder_only"] else "Natural frequencies"
    mass = f"Effective masses, as shares of the whole mass of {figures(summary['mass'], 5)}"
    if summary["added_mass"] is not None:
        mass += f", which includes '{summary['added_mass']}' over a gravity of {summary['gravity']:g}"
    shares = np.reshape([mode["effective_mass"] for mode in summary["modes"]], (-1, 3)) / summary["mass"]
    named = [*enumerate(shares, 1), ("sum", shares.sum(axis=0))]
    masses = [[str(name), *(f"{100 * share:5.1f} %" for share in row)] for name, row in named]
    return [
        Table(f"{title}, in cycles per unit of time", header, rows),
        Table(mass, ["mode", "along x", "along y", "along z"], masses),
    ]


def _buckling_tables(summary: dict[str, Any], header: list[str], rows: list[list[str]]) -> list[Table]:
    growing, constant = summary["load_case"], summary["constant"]
    every = "all the loads" if constant is None else "all the other loads"
    title = f"Elastic buckling factors on {every if growing is None else repr(growing)}"
    title += "" if constant is None else f", with {constant!r} constant"
    for row, mode in zip(rows, summary["modes"], strict=True):
        row += [figures(mode[name], 3) for name in ("sigma_z", "tau")]
    return [Table(f"{title}; the stresses are those at buckling", [*header, "sigma_z", "tau"], rows)]
