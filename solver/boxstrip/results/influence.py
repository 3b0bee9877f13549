"""Influence lines by reciprocity: the line is the displacement under the quantity's own dual load."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.errors import InputError, suggest
from boxstrip.girder.division import graded_toward
from boxstrip.girder.reciprocity import Dual, FieldDual, ReactionDual, ordinates
from boxstrip.girder.response import Response
from boxstrip.girder.route import Resolution
from boxstrip.girder.routes import structure_of
from boxstrip.girder.structure import Structure
from boxstrip.model.case import ROUNDING
from boxstrip.model.loads import PointLoad
from boxstrip.results.error_estimate import LAYER, MARGIN, Estimate
from boxstrip.results.fields import REACTIONS
from boxstrip.results.places import Places, along, probe_places
from boxstrip.results.refinement import Refinement
from boxstrip.results.singular import DISPLACEMENTS, Singularities
from boxstrip.section.hinges import check_carried
from boxstrip.threads import one_thread
from boxstrip_kernels.fields import QUANTITIES

POSITIONS = 800  # equal steps of a train in the first search for its worst place
CLOSER_SEARCHES = 4  # each ten times finer than the one before


class Extreme(NamedTuple):
    """The least or the greatest value under a train.

    Attributes
    ----------
    value, error : float
        The value and its estimated error.
    axles : ndarray
        The z at which each axle then stands. Some may be off the girder.
    """

    value: float
    error: float
    axles: Array


class InfluenceLine:
    """A probe's quantity or a reaction, as a force moves along a node's line. Made by `Result.influence`.

    Call it with the force's z, as a number or an array, to get ordinates of the same shape.

    Attributes
    ----------
    target, quantity, node : str
        As given to `Result.influence`.

    Examples
    --------
    >>> import boxstrip as bs
    >>> line = bs.solve(bs.read_case("cantilever_4.toml")).influence("root", "Mx", "T1")
    >>> line([10, 20]).round(3).tolist()
    [-10.0, -20.0]
    >>> least, greatest = line.envelope(weights=[100, 150], spacings=[4])
    >>> round(least.value)
    -7100
    """

    def __init__(
        self, refinement: Refinement, target: str, quantity: str, node: str, force: ArrayLike
    ) -> None:
        self._refinement, self._case = refinement, refinement.case
        self._main = main = refinement.main.structure
        self.target, self.quantity, self.node = target, quantity, node
        self._node = self._case.section.node(node)
        self._force = np.array(force, float)
        if self._force.shape != (3,) or not np.isfinite(self._force).all():
            raise InputError("should be three finite numbers; give [x, y, z]", "force")
        check_carried(main.sections[0], [self._node], self._force)
        self._probe = self._find_probe()
        with one_thread():
            if self._force[2] and main.slides:
                problem = "nothing holds the girder along z"
                raise InputError(f"{problem}; leave that part of the force out", "force")
            self._duals: dict[Resolution, Response] = {main.resolution: self._dual(main)}

    def __reduce__(self) -> tuple[Any, ...]:
        return InfluenceLine, (self._refinement, self.target, self.quantity, self.node, self._force)

    def __call__(self, z: ArrayLike) -> Array:
        places = along(self._case, z)
        return self._ordinates(self._main, places.ravel()).reshape(places.shape)[()]

    def estimate(self, z: ArrayLike) -> Estimate:
        """The ordinates with their errors.

        Parameters
        ----------
        z : array_like
            Where the force stands.

        Returns
        -------
        Estimate
            Of the shape of `z`. An ordinate is singular if the probe would be, with the force there.
        """
        places = along(self._case, z)
        flat = places.ravel()
        both = np.concatenate([flat, self._outside_layer(flat)])
        with one_thread():
            sequence = self._refinement.summary.sequence
            found = sequence.estimate(lambda solution: self._ordinates(solution.structure, both))
        (value, outside), errors = np.reshape(found, (2, 2, len(flat)))
        error = errors.max(axis=0) + MARGIN * abs(value - outside)
        singular = self._singular(flat)
        parts = value, np.where(singular, np.inf, error), singular
        return Estimate(*(part.reshape(places.shape)[()] for part in parts))

    def envelope(self, weights: Sequence[float], spacings: Sequence[float] = ()) -> tuple[Extreme, Extreme]:
        """The extremes as a train runs on and off the girder, in either direction.

        Parameters
        ----------
        weights : sequence of float
            Axle i carries `weights[i]` times the line's force.
        spacings : sequence of float
            The gaps between the axles, one fewer than there are weights.

        Returns
        -------
        least, greatest : Extreme
        """
        loads, gaps = np.array(weights, float), np.array(spacings, float)
        matched = loads.ndim == 1 and gaps.shape == (len(loads) - 1,)
        if not matched or not np.isfinite([*loads, *gaps]).all() or (gaps <= 0).any():
            hint = "give a finite weight for each axle, and a positive gap between each two"
            raise InputError(hint, "axles")
        offsets = np.concatenate([[0], gaps.cumsum()])
        trains = offsets, -offsets
        least = min((self._extreme(loads, train, -1) for train in trains), key=lambda found: found.value)
        greatest = max((self._extreme(loads, train, 1) for train in trains), key=lambda found: found.value)
        return least, greatest

    def _extreme(self, loads: Array, offsets: Array, sign: int) -> Extreme:
        """Where `sign` times the value is greatest, for axles at these offsets from the first."""
        length = self._case.length

        def total(fronts: Array) -> Array:
            z = fronts[:, None] + offsets
            on_girder = (z >= 0) & (z <= length)
            return sign * (self(z.clip(0, length)) * on_girder) @ loads

        fronts = self._first_fronts(offsets)
        step = (length + np.ptp(offsets)) / POSITIONS
        for _ in range(CLOSER_SEARCHES):
            best = fronts[total(fronts).argmax()]
            fronts = best + step * np.arange(-10, 11) / 10
            step /= 10

        axles = best + offsets
        on = (axles >= 0) & (axles <= length)
        found = self.estimate(axles[on])
        sizes = np.maximum(abs(loads[on]), 1e-300)  # an infinite error times a weight of zero is no NaN
        return Extreme(float(found.value @ loads[on]), float(found.error @ sizes), axles)

    def _first_fronts(self, offsets: Array) -> Array:
        """The first axle's places in equal steps. The line has kinks and jumps, so each axle is also tried
        on each of those, and to either side."""
        case, length = self._case, self._case.length
        probes = [case.z_of(probe.z) for probe in case.probes]
        seats = [case.z_of(item.z) for _, item in case.attachments()]
        kinks = np.unique([*self._main.stations.z, *probes, *seats])
        on_kinks = np.add.outer(np.subtract.outer(kinks, offsets), np.array([-1e-9, 0, 1e-9]) * length)
        steps = np.linspace(-offsets.max(), length - offsets.min(), POSITIONS + 1)
        return np.unique([*steps, *on_kinks.ravel()])

    def _outside_layer(self, z: Array) -> Array:
        """Each z, or the nearest outside the layer around the probe's section. Within that, strips of every
        order give much the same wrong stress."""
        if self._probe is None or DISPLACEMENTS[QUANTITIES.index(self.quantity)]:
            return z
        probe, _ = self._probe_place()
        layer = LAYER * self._main.geometry.widths.max() / self._main.order**2
        is_before = ((z <= probe.z) & (probe.z > layer)) | (probe.z + layer > self._case.length)
        edge = (probe.z + np.where(is_before, -layer, layer)).clip(0, self._case.length)
        return np.where(np.maximum(abs(z - probe.z), probe.gauge / 2) < layer, edge, z)

    def _singular(self, z: Array) -> Array:
        """Whether the probe's value is singular, with the force at each z."""
        if self._probe is None:
            return np.zeros(len(z), bool)
        probe, _ = self._probe_place()
        load = PointLoad(type="point", node=self.node, z=float(probe.z[0]), force=self._force.tolist())

        def is_marked(*loads: PointLoad) -> bool:
            loaded = self._case.model_copy(update={"loads": loads})
            marks = Singularities(loaded, self._main.stations, None).marks(*probe)
            return bool(marks[0, QUANTITIES.index(self.quantity)])

        at_probe = abs(z - probe.z) <= ROUNDING * self._case.length
        return np.where(at_probe, is_marked(load), is_marked())

    def _probe_place(self) -> tuple[Places, Array]:
        """The probe's one place, and its sign for each quantity."""
        places, signs = probe_places(self._case)
        at = np.array([self._probe])
        return Places(*(axis[at] for axis in places)), signs[at][0]

    def _find_probe(self) -> int | None:
        """The target's index among the probes; None for a reaction."""
        case = self._case
        probes = [probe.name for probe in case.probes]
        reactions = [name for name, _ in case.restraints()]
        if self.target not in probes + reactions:
            raise InputError(
                f"no probe or reaction is called '{self.target}'; {suggest(self.target, probes + reactions)}"
            )
        known = QUANTITIES * (self.target in probes) + REACTIONS * (self.target in reactions)
        if self.quantity not in known:
            raise InputError(
                f"'{self.target}' has no '{self.quantity}'; {suggest(self.quantity, known)}", "quantity"
            )
        return probes.index(self.target) if self.quantity in QUANTITIES else None

    def _ordinates(self, structure: Structure, z: Array) -> Array:
        if structure.resolution not in self._duals:
            self._duals[structure.resolution] = self._dual(structure)
        dual = self._duals[structure.resolution]
        return ordinates(structure, dual, self._node, self._force, z, beyond=self._probe is not None)

    def _dual(self, structure: Structure) -> Response:
        dual: Dual
        if self._probe is None:
            dual = ReactionDual(self.target, REACTIONS.index(self.quantity))
        else:
            probe, signs = self._probe_place()
            column = QUANTITIES.index(self.quantity)
            wall, _, z, gauge = probe.one(0)
            dual = FieldDual(column, wall, probe.s, signs[[column]], z, gauge)
            structure = self._finer_at_probe(structure, probe)
        return structure.respond_to_duals([dual])[0]

    def _finer_at_probe(self, structure: Structure, probe: Places) -> Structure:
        """The dual load stands at the probe, where the case's own loads may have asked for no elements."""
        resolution, stations = structure.resolution, structure.stations
        if resolution.along is None:
            return structure
        order = self._main.order if resolution.mesh else resolution.across  # twins share their elements
        window = np.unique(stations.geometry.window(probe.z, probe.gauge))
        along = graded_toward(resolution.along, stations, order, window)
        structure.release()  # two factorisations of a bridge might not fit
        return structure_of(self._case, stations, resolution._replace(along=along))
