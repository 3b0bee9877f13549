"""A girder's vibration on one mesh of strips and elements: all its modes, or only its own."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.eigenproblems import Eigenmodes, eigenmodes
from boxstrip.girder.elements.mass import FrameMass, mass_of
from boxstrip.girder.elements.pencil import Modes, Pencil
from boxstrip.girder.elements.products import Product
from boxstrip.girder.elements.structure import ElementStructure
from boxstrip.girder.route import Resolution
from boxstrip.girder.stations import Stations
from boxstrip.model.case import Case
from boxstrip.model.loads import ForceLoad

ABOVE = 1.35  # times a frame's eigenvalue: up to here its true mode is looked for
MOST_TRUE, FEWEST_SPARE = 120, 12  # true modes that are looked through: at most, and beyond those wanted
AFFORDABLE = 1_500_000  # unknowns of the first mesh, times the true modes
MOSTLY = 0.6  # of a true mode's kinetic energy: with so much in the frame's modes, it is the girder's own


class Inertia:
    """K x = omega^2 M x, with one `mass`. A free slide's zero is left out."""

    def __init__(self, structure: ElementStructure, mass: Product | FrameMass) -> None:
        self._structure, self.mass = structure, mass

    def pencil(self) -> Pencil:
        """The eigenproblem."""
        equations = self._structure.equations

        def inertia(motion: Array) -> Array:
            return self.mass.times(self._without_slide(motion))

        return Pencil(equations.holding, inertia, equations.stiffness, 0.0, self.below)

    def below(self, value: float) -> int:
        """How many eigenvalues are below this one."""
        structure = self._structure
        shifted = structure.equations.stiffness.plus(self.mass.added(-value), structure.seats)
        return shifted.negative_pivots() - structure.slides

    def modes(self, count: int, within: float | None) -> Modes:
        """The lowest: counted, or else roughly, `within` a share."""
        values, motions = self.pencil().roughly(count, within) if within else self.pencil().lowest(count)
        return Modes(values, self._without_slide(motions))

    def products(self, motions: Array) -> Array:
        """x_i^T M x_j."""
        return np.tensordot(motions, self.mass.times(motions), ((0, 1), (0, 1)))

    def _without_slide(self, motion: Array) -> Array:
        """A free girder moves so that it has no momentum along its slide."""
        if not self._structure.slides:
            return motion
        slide, momentum = self._slide
        return np.asarray(motion - slide * np.tensordot(momentum, motion, 2))

    @cached_property
    def _slide(self) -> tuple[Array, Array]:
        """The free motion, and the load whose work on any motion is how much of that it holds."""
        slide = self._structure.sliding[0][..., None]
        inertia = self.mass.times(slide)
        return slide, inertia[..., 0] / np.vdot(inertia, slide)


@dataclass
class OwnModes:
    """Asks for the girder's own modes. It keeps which of the frame's are `matched` by true ones. The first
    mesh decides that, so that every other answers the same question."""

    matched: Array | None = None


class Vibrating:
    """The loads that are `carried` add mass, as `mass_of` takes them.

    The girder's `own` modes are first found with the panels following the section's frame. Each is then
    replaced by the true mode that is most like it. It stays `approximate` if it is spread over several true
    modes, or lies above too many.
    """

    def __init__(
        self,
        case: Case,
        stations: Stations,
        resolution: Resolution,
        carried: Sequence[tuple[ForceLoad, float]],
        own: OwnModes | None = None,
    ) -> None:
        self._structure = structure = ElementStructure(case, stations, resolution)
        mass = mass_of(structure.model, case, carried)
        self._own, self.true = own, Inertia(structure, mass)
        self.frame = Inertia(structure, FrameMass(structure.model, mass)) if own else self.true

    def lowest(self, count: int, _guess: float | None = None) -> Eigenmodes:
        """The squares of the circular frequencies."""
        self._modes, self.approximate = self._found(count, None)
        self._structure.equations.stiffness.release()
        return eigenmodes(self._structure, self._modes)

    def roughly(self, count: int, _guess: float | None, within: float) -> Array:
        """Upper bounds of those."""
        return self._found(count, within)[0].values

    def masses(self) -> tuple[float, Array]:
        """The whole mass, and (modes, 3) the effective masses of the `lowest` modes along the fixed axes."""
        model = self._structure.model
        slides = model.rigid_motions(np.arange(len(model.z)))[..., :3]
        both = np.concatenate([slides, self._modes.motions], axis=2)
        products = self.true.products(both)
        if self.approximate.any():
            products[3:][self.approximate] = self.frame.products(both)[3:][self.approximate]
        return float(products[1, 1]), products[3:, :3] ** 2 / products.diagonal()[3:, None]

    def _found(self, count: int, within: float | None) -> tuple[Modes, Array]:
        """The modes, and which of them are approximate."""
        values, motions = frame = self.frame.modes(count, within)
        if self._own is None:
            return frame, np.zeros(len(values), bool)
        matched = self._own.matched
        if true_count := self._true_count(values, count):
            from scipy.optimize import linear_sum_assignment  # slow to import

            true = self.true.modes(true_count, within)
            likeness = self._likeness(frame, true)
            rows, columns = linear_sum_assignment(likeness, maximize=True)
            if matched is None:
                is_own = (likeness.sum(axis=0)[columns] > MOSTLY) & (likeness[rows, columns] > MOSTLY / 2)
                matched = np.isin(np.arange(count), rows[is_own])
            rows, columns = rows[matched[rows]], columns[matched[rows]]
            values[rows], motions[..., rows] = true.values[columns], true.motions[..., columns]
        self._own.matched = matched = np.zeros(count, bool) if matched is None else matched
        rising = values.argsort()
        return Modes(values[rising], motions[..., rising]), ~matched[rising]

    def _true_count(self, of_frame: Array, count: int) -> int:
        """How many true modes are looked through."""
        assert self._own is not None
        if self._own.matched is not None:
            matched = of_frame[self._own.matched[: len(of_frame)]]
            return max(self.true.below(ABOVE * matched[-1]), len(matched)) if len(matched) else 0
        unknowns = self._structure.equations.stiffness.unknowns
        most = max(min(MOST_TRUE, AFFORDABLE // unknowns), count + FEWEST_SPARE)
        counts = (self.true.below(ABOVE * value) for value in of_frame[::-1])
        return next((below for below in counts if below <= most), 0)

    def _likeness(self, frame: Modes, true: Modes) -> Array:
        """(frame's modes, true modes): the share of each true mode's kinetic energy that is in each."""
        count = len(frame.values)
        products = self.true.products(np.concatenate([frame.motions, true.motions], axis=2))
        squares = products.diagonal()
        return np.asarray(products[:count, count:] ** 2 / np.outer(squares[:count], squares[count:]))
