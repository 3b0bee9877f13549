"""A girder's vibration, and its buckling under its loads, on one mesh of strips and elements."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.girder.elements.mass import FrameMass, mass_of
from boxstrip.girder.elements.membrane import Membrane
from boxstrip.girder.elements.pencil import Modes, Pencil, block_size
from boxstrip.girder.elements.response import ElementResponse
from boxstrip.girder.elements.size import size_on_elements
from boxstrip.girder.elements.stiffness import Added, Stiffness
from boxstrip.girder.elements.structure import ElementStructure
from boxstrip.girder.response import Response
from boxstrip.girder.route import Resolution, Size
from boxstrip.girder.stations import Stations
from boxstrip.girder.structure import Structure
from boxstrip.girder.waves import Waves, compression
from boxstrip.lanczos import basis_size
from boxstrip.model.case import Case
from boxstrip.model.loads import ForceLoad

SHIFTS = 0.92, 0.75, *(0.4 * 0.25 ** np.arange(12)), 0.0  # of a guess at the lowest factor, tried in turn
ROUGHLY = 0.03  # of an eigenvalue that is only a guide
MOST_IN_A_WALL, MOST_AT_A_POINT = 0.15, 0.25  # strains
NO_STRAIN = 1e-7  # of the strain that the displacements or the heat suggest: less is rounding
_PER_COLUMN = 8  # vectors that a product with the mass or the geometric stiffness takes


class Eigenmodes(NamedTuple):
    """Eigenvalues, lowest first, and the girder in each mode. Those all have the same strain energy."""

    structure: Structure
    values: Array
    shapes: list[Response]


class Vibrating:
    """K x = omega^2 M x. The loads that are `carried` add mass, as `mass_of` takes them.
    With `girder_only`, the panels follow the section's frame."""

    def __init__(
        self,
        case: Case,
        stations: Stations,
        resolution: Resolution,
        carried: Sequence[tuple[ForceLoad, float]],
        *,
        girder_only: bool,
    ) -> None:
        self._structure = structure = ElementStructure(case, stations, resolution)
        mass = mass_of(structure.model, case, carried)
        self._true_mass, self._mass = mass, FrameMass(structure.model, mass) if girder_only else mass

    def lowest(self, count: int, _guess: float | None = None) -> Eigenmodes:
        """The squares of the circular frequencies. A free slide's zero is left out."""
        values, motions = self._pencil().lowest(count)
        self._structure.equations.stiffness.release()
        self._motions = self._without_slide(motions)
        return _eigenmodes(self._structure, Modes(values, self._motions))

    def roughly(self, count: int, _guess: float | None, within: float) -> Array:
        """Upper bounds of those."""
        return self._pencil().roughly(count, within).values

    def masses(self) -> tuple[float, Array]:
        """The whole mass, and (modes, 3) the effective masses of the `lowest` modes along the fixed axes."""
        model = self._structure.model
        slides = model.rigid_motions(np.arange(len(model.z)))[..., :3]
        both = np.concatenate([slides, self._motions], axis=2)
        products = np.tensordot(both, self._mass.times(both), ((0, 1), (0, 1)))
        return float(products[1, 1]), products[3:, :3] ** 2 / products.diagonal()[3:, None]

    def lowest_of_panels(self) -> float:
        """With `girder_only`: about the omega^2 from which the panels have modes of their own."""
        assert isinstance(self._mass, FrameMass)
        equations = self._structure.equations
        pencil = Pencil(equations.holding, self._mass.panels_times, equations.stiffness, 0.0, lambda _: 0)
        values = pencil.roughly(1, ROUGHLY).values
        equations.stiffness.release()
        return float(values.min(initial=np.inf))

    def with_free_panels(self) -> "Vibrating":
        """The same without `girder_only`."""
        free = copy(self)
        free._mass = self._true_mass
        vars(free).pop("_slide", None)
        return free

    def _pencil(self) -> Pencil:
        structure, stiffness = self._structure, self._structure.equations.stiffness

        def below(value: float) -> int:
            return (
                stiffness.plus(self._mass.added(-value), structure.seats).negative_pivots() - structure.slides
            )

        def inertia(motion: Array) -> Array:
            return self._mass.times(self._without_slide(motion))

        return Pencil(structure.equations.holding, inertia, stiffness, 0.0, below)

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
        inertia = self._mass.times(slide)
        return slide, inertia[..., 0] / np.vdot(inertia, slide)


class Loads(NamedTuple):
    """The load cases that are `growing` and `constant`, each with its factor. None is all the loads."""

    growing: dict[str | None, float]
    constant: dict[str | None, float]


class Buckling:
    """(K + K_constant + factor K_growing) x = 0, with the geometric stiffness of the linear `responses`.
    Factors above the `ceiling` would strain a whole wall by MOST_IN_A_WALL, and are not looked for.

    A stress near the shear modulus makes a membrane buckle in its own plane, and beside a point force a fine
    enough mesh finds one at any factor. So the growing stresses are cut off where a factor of `reach` would
    make them MOST_AT_A_POINT of E. None is, for a reach that is `uncut_below`.
    """

    def __init__(
        self, case: Case, stations: Stations, resolution: Resolution, loads: Loads, reach: float = 0.0
    ) -> None:
        self._structure = structure = ElementStructure(case, stations, resolution)
        names = list(loads.growing | loads.constant)
        self.responses = dict(zip(names, structure.respond(names), strict=True))
        structure.equations.stiffness.release()

        self._membrane = Membrane(structure.model)
        forces = np.array([self._membrane.forces(self._response(name)) for name in names])
        self._growing, self._constant = (
            np.tensordot([factors.get(name, 0.0) for name in names], forces, 1) for factors in loads
        )
        self._has_constant = bool(loads.constant)
        plating = self._membrane.plating()
        self.waves = Waves(stations.geometry.outline, plating, self._constant, self._growing)
        strains = compression(self._growing) / plating.stretching
        self.uncut_below = MOST_AT_A_POINT / max(strains.max(), 1e-300)
        self._growing = self._growing / np.maximum(reach * strains / MOST_AT_A_POINT, 1)
        is_stressed = self.waves.strain > NO_STRAIN * max(map(self._apparent_strain, loads.growing))
        self.ceiling = MOST_IN_A_WALL / self.waves.strain if is_stressed else 0.0

    def lowest(self, count: int, guess: float | None = None) -> Eigenmodes:
        """The factors. A `guess` at the lowest makes a cluster quicker to part."""
        return _eigenmodes(self._structure, self._pencil(guess).lowest(count))

    def roughly(self, count: int, guess: float | None, within: float = ROUGHLY) -> Array:
        """Upper bounds of the factors."""
        return self._pencil(guess).roughly(count, within).values

    def _pencil(self, guess: float | None) -> Pencil:
        equations, softening = self._structure.equations, self._membrane.stiffness(-self._growing)
        constant = self._membrane.stiffness(self._constant) if self._has_constant else None

        def at(factor: float) -> Stiffness:
            blocks = (constant.blocks if constant else 0.0) - factor * softening.blocks
            return equations.stiffness.plus(Added(blocks, softening.first))

        def holding(motion: Array) -> Array:
            return equations.holding(motion) + (constant.times(motion) if constant else 0.0)

        if constant and not at(0.0).is_positive:
            problem = "the constant load case buckles the girder by itself"
            raise InputError(f"{problem}; find its own factor, and lessen it to suit", "constant")
        guess = min(guess or 4 * self.waves.first_factor, self.ceiling)
        for shift in guess * np.array(SHIFTS):
            if (shifted := at(shift)).is_positive:
                break
        return Pencil(
            holding, softening.times, shifted, shift, lambda x: at(x).negative_pivots(), self.ceiling
        )

    def _response(self, name: str | None) -> ElementResponse:
        response = self.responses[name]
        assert isinstance(response, ElementResponse)
        return response

    def _apparent_strain(self, name: str | None) -> float:
        model, response = self._structure.model, self._response(name)
        moves = response.solved.motion[:, model.node_dofs(np.arange(model.xy.shape[1]))]
        heat = response.thermal_strains(model.z, np.zeros(len(model.z)))
        return float(max(abs(moves).max() / model.geometry.length, abs(heat).max()))


def size_of_modes(
    case: Case, stations: Stations, resolution: Resolution, count: int, *, shared: bool
) -> Size:
    """What finding so many modes takes. Equal bays have `shared` factors only in vibration."""
    assert resolution.along is not None
    size, block = size_on_elements(case, stations, resolution, shared=shared), block_size(count)
    vectors = basis_size(count, block) + _PER_COLUMN * max(block, count)
    return size._replace(memory=size.memory + 8.0 * size.coordinates * sum(resolution.along.orders) * vectors)


def _eigenmodes(structure: ElementStructure, modes: Modes) -> Eigenmodes:
    shapes = [structure.moved(motion.copy()) for motion in np.moveaxis(modes.motions, 2, 0)]
    return Eigenmodes(structure, modes.values, shapes)
