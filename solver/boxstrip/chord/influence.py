"""Influence lines of the chord's moment, by Mueller-Breslau's principle (Seki and Sasaki, 5)."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.chord.beam import Beam
from boxstrip.chord.case import ChordCase, keyword
from boxstrip.chord.piecewise import areas, extremes
from boxstrip.chord.stage import METHODS, Stage
from boxstrip.errors import InputError, suggest


class Hinge(NamedTuple):
    """The structure with a hinge at one joint of the chord, under a unit sagging pair there."""

    M: Array  # (n + 1,)
    w: Array  # (n + 1,)
    phi: float  # the angle by which the hinge opens


def open_hinge(stage: Stage, joint: int, method: str) -> Hinge:
    """In the paper's one pass the other moments ignore the deflection that they themselves cause."""
    k = joint - 1  # among the inner joints
    coupled = stage.B + stage.F
    others = np.arange(len(coupled)) != k
    flexibility = stage.B if method == "kani" else coupled
    M = np.ones(len(coupled))
    M[others] = np.linalg.solve(flexibility[np.ix_(others, others)], -coupled[others, k])
    w = -M @ stage.sinking(stage.groups.displacements)
    phi = float(coupled[k] @ M)
    return Hinge(np.pad(M, 1), w, phi)


@dataclass(frozen=True)
class InfluenceLine:
    """The moment at one section of the chord under a moving unit load. Call it with the load's x.

    Attributes
    ----------
    case : ChordCase
        The truss.
    name : str
        The joint's name, or "x = ..." for a section given by its x.
    at : float
        The section's x.
    method : {"exact", "kani"}
        How the line was found.
    stage : {"steel", "composite"}
        The chord that carries the load.

    Examples
    --------
    >>> from boxstrip import chord
    >>> from boxstrip.io.examples import shipped
    >>> case = chord.read_chord(shipped("nakatani"))
    >>> line = chord.influence_line(case, "U4")
    >>> print(f"{line([20.0, 24.0]) @ [8.0, 2.0]:.3f}")  # the moment under two axles
    -0.475
    """

    case: ChordCase = field(repr=False)
    name: str
    at: float
    method: str
    stage: str
    _beam: Beam = field(repr=False)
    _w: Array = field(repr=False)  # the line is the shape of a beam with these deflections and moments
    _M: Array = field(repr=False)

    def __call__(self, x: ArrayLike) -> Array:
        """The ordinates of the line.

        Parameters
        ----------
        x : array_like
            Places of a unit downward load along the chord.

        Returns
        -------
        array
            The sagging moment at `at` per unit load, a length, in the shape of x.

        Raises
        ------
        InputError
            If an x is off the chord.
        """
        panel, section = self._beam.locate(self.at)
        loaded_panel, u = self._beam.locate(x)
        triangle = np.minimum(u, section) - u * section  # the line of a simple beam of unit length
        simple = (loaded_panel == panel) * self._beam.l[panel] * triangle
        return simple + self._beam.deflection(x, self._w, self._M)

    @property
    def x(self) -> Array:
        """Places that trace the line.

        Returns
        -------
        array, shape (places,)
            Rising: twenty to a panel, and the section.
        """
        return self._beam.stations(self._breaks)

    def to_dict(self) -> dict[str, Any]:
        """The line as plain numbers.

        Returns
        -------
        dict
            "at", "method" and "stage"; the lists "x" and "ordinates"; the exact "max" and "min" at "x_max"
            and "x_min"; and "positive_area" and "negative_area", the moments under a unit uniform load on
            each part.
        """
        least, greatest = extremes(self, self._breaks, degree=3)
        negative, positive = areas(self, self._breaks, degree=3)
        return {
            "at": self.at,
            "method": self.method,
            "stage": self.stage,
            "max": greatest.value,
            "x_max": greatest.x,
            "min": least.value,
            "x_min": least.x,
            "positive_area": positive,
            "negative_area": negative,
            "x": self.x.tolist(),
            "ordinates": self(self.x).tolist(),
        }

    @property
    def _breaks(self) -> Array:
        return np.union1d(self._beam.x, self.at)


def influence_line(
    case: ChordCase, at: str | float, method: str = "exact", stage: str | None = None
) -> InfluenceLine:
    """The influence line of the chord's moment, after section 5 of Seki and Sasaki.

    At a joint the ordinate is -w(x)/phi. Inside a panel it is that of the two joints, in proportion, plus
    the simple beam's.

    Parameters
    ----------
    case : ChordCase
        The truss. Its loads are not used.
    at : str or float
        A joint of the chord by name, or any x along it.
    method : {"exact", "kani"}, default "exact"
        "kani" is the paper's approximation.
    stage : {"steel", "composite"}, optional
        By default "composite" if the case has one, as for live load.

    Returns
    -------
    InfluenceLine

    Raises
    ------
    InputError
        If `at` is not on the chord, the method or the stage is unknown, or the truss is a mechanism.

    Examples
    --------
    >>> from boxstrip import chord
    >>> from boxstrip.io.examples import shipped
    >>> case = chord.read_chord(shipped("nakatani"))
    >>> line = chord.influence_line(case, "U4")
    >>> print(line.stage, line.at, f"{line(line.at):.3f}")
    composite 24.6 0.591
    """
    method = keyword(method, METHODS, "method")
    stage = keyword(stage or case.stages[-1], case.stages, "stage")
    structure = Stage(case, stage)
    beam = structure.beam
    name, x = _section(case, at)
    panel, u = beam.locate(x)
    w, M = np.zeros((2, len(beam.x)))
    for joint, share in ((int(panel), 1 - u), (int(panel) + 1, u)):
        if 0 < joint < len(beam.l):  # the chord's two ends have no moment
            hinge = open_hinge(structure, joint, method)
            w = w - share * hinge.w / hinge.phi
            M = M - share * hinge.M / hinge.phi
    on_chord = float(np.clip(x, *case.extent))
    return InfluenceLine(case, name, on_chord, method, stage, beam, w, M)


def _section(case: ChordCase, at: str | float) -> tuple[str, float]:
    if isinstance(at, str) and at in case.joints:
        return at, case.nodes[at][0]
    try:
        return f"x = {float(at):.10g}", float(at)
    except ValueError:
        hint = suggest(str(at), case.joints)
        raise InputError(f"'{at}' is neither an x nor a joint of the chord; {hint}", "influence") from None
