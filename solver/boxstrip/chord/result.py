"""The solved chord: the sum of its stages."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.chord.case import ChordCase, keyword
from boxstrip.chord.piecewise import extremes
from boxstrip.chord.stage import METHODS, Stage
from boxstrip.chord.truss import Response
from boxstrip.rounding import figures

_SPAN_OVER_DEFLECTION = 50
_CLOSE = 0.05  # of the largest exact value
_ROUNDING = 1e-12  # as a share of the largest value, or of a panel's length


@dataclass(frozen=True)
class ChordResult:
    """The solved chord, summed over its stages, in the units of the case.

    Moments are sagging positive, forces tension positive, and deflections downward.

    Attributes
    ----------
    case : ChordCase
        What was solved.
    method : {"exact", "kani"}
        How it was solved.

    Examples
    --------
    >>> from boxstrip import chord
    >>> from boxstrip.io.examples import shipped
    >>> case = chord.read_chord(shipped("nakatani"))
    >>> steel = chord.solve_chord(case).stage("steel")
    >>> print(steel.moment([3.075, 6.15]).round(3))  # the middle of the first panel, and U1
    [ 5.914 -8.879]
    """

    case: ChordCase = field(repr=False)
    method: str
    _stages: tuple[Stage, ...] = field(repr=False)

    @property
    def stages(self) -> tuple[str, ...]:
        """The stages that this result adds up.

        Returns
        -------
        tuple of str
            "steel", "composite" or both.
        """
        return tuple(stage.name for stage in self._stages)

    def stage(self, name: str) -> "ChordResult":
        """The share of one stage. Each stresses its own section.

        Parameters
        ----------
        name : {"steel", "composite"}
            The stage.

        Returns
        -------
        ChordResult

        Raises
        ------
        InputError
            If the result has no such stage.
        """
        name = keyword(name, self.stages, "stage")
        return replace(self, _stages=tuple(stage for stage in self._stages if stage.name == name))

    @property
    def moments(self) -> dict[str, float]:
        """The chord's moments at its joints.

        Returns
        -------
        dict of str to float
            By joint, from left to right; sagging positive, and zero at the two ends.
        """
        return self.comparison[self.method]

    @property
    def comparison(self) -> dict[str, dict[str, float]]:
        """The joints' moments by every method.

        Returns
        -------
        dict of str to dict
            `moments` on "rigid" supports, "exact", and by the paper's one pass, "kani".
        """
        return {method: _named(self.case.joints, self._moments(method)) for method in ("rigid", *METHODS)}

    @property
    def difference(self) -> dict[str, float]:
        """The error of the one pass.

        Returns
        -------
        dict of str to float
            At each joint of the chord, the moment by "kani" less the exact one.
        """
        return _named(self.case.joints, self._moments("kani") - self._moments("exact"))

    @property
    def member_forces(self) -> dict[str, float]:
        """The axial forces. With the method "kani" they are those of the pin-jointed truss, as in the paper.

        Returns
        -------
        dict of str to float
            By "from-to", tension positive.
        """
        return _named((member.name for member in self.case.members), self._response.forces)

    @property
    def deflections(self) -> dict[str, float]:
        """The deflection of every joint of the truss.

        Returns
        -------
        dict of str to float
            By joint, downward.
        """
        return _named(self.case.nodes, -self._response.displacements[:, 1])

    @property
    def reactions(self) -> dict[str, list[float]]:
        """The force of each support on the truss.

        Returns
        -------
        dict of str to list of float
            By joint, [x, y]: to the right and upward.
        """
        reactions = _named(self.case.nodes, self._response.reactions)
        return {node: reactions[node] for node in self.case.supports}

    @property
    def panels(self) -> dict[str, dict[str, float]]:
        """The moments and shears in each panel of the chord.

        Returns
        -------
        dict of str to dict
            By "left-right": the moment at the "middle", its "max" and "min" at "x_max" and "x_min", and
            "shear_left" and "shear_right" just inside the panel's ends.
        """
        panels = {}
        breaks = self._breaks
        for left, right in pairwise(self.case.joints):
            a, b = self.case.nodes[left][0], self.case.nodes[right][0]
            in_panel = breaks[(a <= breaks) & (breaks <= b)]
            least, greatest = extremes(self.moment, in_panel, degree=2)
            panels[f"{left}-{right}"] = {
                "middle": float(self.moment((a + b) / 2)),
                "max": greatest.value,
                "x_max": greatest.x,
                "min": least.value,
                "x_min": least.x,
                "shear_left": float(self.shear(a)),
                "shear_right": float(self.shear(b - _ROUNDING * (b - a))),
            }
        return panels

    @property
    def x(self) -> Array:
        """Places that trace the diagrams.

        Returns
        -------
        array, shape (places,)
            Rising: twenty to a panel, and wherever a load starts, ends or stands.
        """
        return self._stages[0].beam.stations(self._breaks)

    def moment(self, x: ArrayLike) -> Array:
        """The chord's bending moment.

        Parameters
        ----------
        x : array_like
            Places along the chord, in the case's coordinates.

        Returns
        -------
        array
            Sagging positive, in the shape of x.

        Raises
        ------
        InputError
            If an x is off the chord.
        """
        simple = sum(stage.spans.moment(x) for stage in self._stages)
        return simple + np.interp(np.asarray(x, float), self._stages[0].beam.x, self._moments(self.method))

    def shear(self, x: ArrayLike) -> Array:
        """The chord's shear force.

        Parameters
        ----------
        x : array_like
            Places along the chord, in the case's coordinates.

        Returns
        -------
        array
            dM/dx, in the shape of x. Where it jumps, the value just to the right, except at the right end.

        Raises
        ------
        InputError
            If an x is off the chord.
        """
        beam = self._stages[0].beam
        slopes = np.diff(self._moments(self.method)) / beam.l
        panel, _ = beam.locate(x)
        simple = sum(stage.spans.shear(x) for stage in self._stages)
        return simple + slopes[panel]

    def deflection(self, x: ArrayLike) -> Array:
        """The chord's deflection, with its bending between the joints.

        Parameters
        ----------
        x : array_like
            Places along the chord, in the case's coordinates.

        Returns
        -------
        array
            Downward, in the shape of x.

        Raises
        ------
        InputError
            If an x is off the chord.
        """
        total = np.zeros(np.shape(x))
        for stage in self._stages:
            w = stage.sinking(stage.response(self.method).displacements)
            from_joints = stage.beam.deflection(x, w, stage.moments[self.method])
            total = total + from_joints + stage.spans.deflection(x)
        return total

    @property
    def warnings(self) -> list[str]:
        """Reasons to doubt the result.

        Returns
        -------
        list of str
            A motion over 1/50 of the chord's length; an error of the one pass over 5 %.
        """
        return [*self._large_motions(), *self._one_pass_errors()]

    def to_dict(self) -> dict[str, Any]:
        """What `boxstrip chord --json` prints.

        Returns
        -------
        dict
            "title", "method", "moments", "panels", "member_forces", "deflections", "reactions", "comparison",
            "difference" and "warnings"; and under "stages", each stage's own effects.
        """
        return {
            "title": self.case.title,
            "method": self.method,
            **self._effects(),
            "comparison": self.comparison,
            "difference": self.difference,
            "stages": {name: self.stage(name)._effects() for name in self.stages},
            "warnings": self.warnings,
        }

    def _large_motions(self) -> Iterator[str]:
        left, right = self.case.extent
        places = (f"joint '{node}'" for node in self.case.nodes)
        motions = dict(zip(places, np.hypot(*self._response.displacements.T), strict=True))
        motions["the chord"] = np.abs(self.deflection(self.x)).max()
        place = max(motions, key=motions.__getitem__)
        if motions[place] > (right - left) / _SPAN_OVER_DEFLECTION:
            yield (
                f"{place} moves {figures(motions[place], 3)}, "
                f"over 1/{_SPAN_OVER_DEFLECTION} of the chord's length "
                "and beyond small deflections; check the units of E, A and I, and that each joint is held"
            )

    def _one_pass_errors(self) -> Iterator[str]:
        if self.method == "exact":
            return
        exact = replace(self, method="exact")
        forces = (np.append(r._response.forces, r._response.reactions) for r in (self, exact))
        moments = (r.moment(self.x) for r in (self, exact))
        for kind, (ours, true) in {"moment": moments, "member force or reaction": forces}.items():
            error = np.abs(ours - true).max()
            largest = np.abs(true).max()
            if error > _CLOSE * largest:
                yield (
                    f"the one pass is off by {figures(error, 3)} in a {kind}, "
                    f"where the largest is {figures(largest, 3)}; "
                    "use the exact method"
                )

    def _effects(self) -> dict[str, Any]:
        names = ("moments", "panels", "member_forces", "deflections", "reactions")
        return {name: getattr(self, name) for name in names}

    def _moments(self, method: str) -> Array:
        return np.sum([stage.moments[method] for stage in self._stages], axis=0)

    @cached_property
    def _response(self) -> Response:
        responses = [stage.response(self.method) for stage in self._stages]
        return Response(*(np.sum(parts, axis=0) for parts in zip(*responses, strict=True)))

    @property
    def _breaks(self) -> Array:
        return np.unique(np.concatenate([stage.spans.breaks for stage in self._stages]))


def solve_chord(case: ChordCase, method: str = "exact") -> ChordResult:
    """Bend the chord under the loads of every stage, after section 4 of Seki and Sasaki.

    Parameters
    ----------
    case : ChordCase
        The truss and its loads.
    method : {"exact", "kani"}, default "exact"
        "exact" couples the chord's moments with the truss. "kani" is the paper's one pass: the joints
        sink as those of the pin-jointed truss, and Kani's iteration gives the moments.

    Returns
    -------
    ChordResult

    Raises
    ------
    InputError
        If the method is unknown, or the truss is a mechanism with its joints pinned.

    Examples
    --------
    >>> from boxstrip import chord
    >>> from boxstrip.io.examples import shipped
    >>> case = chord.read_chord(shipped("nakatani"))
    >>> round(chord.solve_chord(case, "kani").stage("steel").moments["U1"], 3)  # tf m, hogging
    -9.302
    """
    method = keyword(method, METHODS, "method")
    return ChordResult(case, method, tuple(Stage(case, name) for name in case.stages))


def tidy(values: Array) -> list[Any]:
    """Values of one kind as a list, with zero for what is only rounding beside the largest."""
    largest = np.abs(values).max(initial=0)
    return np.where(np.abs(values) <= _ROUNDING * largest, 0.0, values).tolist()


def _named(names: Iterable[str], values: Array) -> dict[str, Any]:
    return dict(zip(names, tidy(values), strict=True))
