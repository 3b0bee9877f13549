"""Influence lines by reciprocity: the line is the displacement under the quantity's own dual load."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.errors import InputError, suggest
from boxstrip.girder.loading import Action
from boxstrip.girder.response import SHORTEST_GAUGE, Response
from boxstrip.girder.stations import CLAMPED
from boxstrip.girder.structure import Structure
from boxstrip.model.case import ROUNDING
from boxstrip.model.loads import Load
from boxstrip.results.error_estimate import Estimate, OrderSequence
from boxstrip.results.places import along
from boxstrip.results.readings import probe_places
from boxstrip.results.refinement import one_thread
from boxstrip.results.singular import Singularities
from boxstrip.section.hinges import check_carried
from boxstrip_kernels.fields import QUANTITIES

REACTIONS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")


class Extreme(NamedTuple):
    """A value under a train, with its error, and where each axle then stands."""

    value: float
    error: float
    axles: Array


class InfluenceLine:
    """A probe's quantity or a reaction, as `force` moves along a node's line. Call it with the load's z."""

    def __init__(
        self,
        ladder: Callable[[], OrderSequence],
        main: Structure,
        target: str,
        quantity: str,
        node: str,
        force: ArrayLike,
    ) -> None:
        self._ladder, self._main, self._case = ladder, main, main.case
        self.target, self.quantity, self.node = target, quantity, node
        self._node, self._force = main.case.section.node(node), np.array(force, float)
        if self._force.shape != (3,) or not np.isfinite(self._force).all():
            raise InputError("should be three finite numbers; give [x, y, z]", "force")
        check_carried(main.sections[0], [self._node], self._force)
        self._probe = self._find_probe()
        with one_thread():
            if self._force[2] and main.general.slides:
                raise InputError(
                    "nothing holds the girder along z; leave that part of the force out", "force"
                )
            self._duals = {main.order: self._dual(main)}

    def __call__(self, z: ArrayLike) -> Array:
        places = along(self._case, z)
        return self._ordinates(self._main, places.ravel()).reshape(places.shape)[()]

    def estimate(self, z: ArrayLike) -> Estimate:
        """The ordinates with their errors. One is singular if the probe would be, with the load there."""
        places = along(self._case, z)
        flat = places.ravel()
        with one_thread():
            value, error = self._ladder().estimate(lambda solution: self._ordinates(solution.structure, flat))
        singular = np.zeros(len(flat), bool)
        if self._probe is not None:
            spot = [axis[[self._probe]] for axis in probe_places(self._case)[0]]
            load = {"type": "point", "node": self.node, "z": float(spot[2][0]), "force": self._force.tolist()}
            under = abs(flat - spot[2]) <= ROUNDING * self._case.length
            for loads, where in (([], ~under), ([load], under)):
                loaded = self._case.model_copy(update={"loads": tuple(Load(**entry) for entry in loads)})
                marks = Singularities(loaded, self._main.stations, None).marks(*spot)
                singular[where] = marks[0, QUANTITIES.index(self.quantity)]
        return Estimate(
            *(a.reshape(places.shape)[()] for a in (value, np.where(singular, np.inf, error), singular))
        )

    def envelope(self, weights: Sequence[float], spacings: Sequence[float] = ()) -> tuple[Extreme, Extreme]:
        """The least and the greatest value as a train runs on and off the girder, in either direction.
        Axle i carries weights[i] times the force; `spacings` are the gaps between axles."""
        loads, gaps = np.array(weights, float), np.array(spacings, float)
        if (
            loads.ndim != 1
            or gaps.shape != (len(loads) - 1,)
            or not np.isfinite([*loads, *gaps]).all()
            or (gaps <= 0).any()
        ):
            raise InputError(
                "give a finite weight for each axle, and a positive gap between each two", "axles"
            )
        offsets = np.concatenate([[0], gaps.cumsum()])
        least, most = (
            max((self._extreme(loads, way * offsets, sign) for way in (1, -1)), key=lambda e: sign * e.value)
            for sign in (-1, 1)
        )
        return least, most

    def _extreme(self, loads: Array, offsets: Array, sign: int) -> Extreme:
        case, length = self._case, self._case.length

        def total(fronts: Array) -> Array:
            z = fronts[:, None] + offsets
            return sign * (self(z.clip(0, length)) * ((z >= 0) & (z <= length))) @ loads

        # The line has kinks and jumps, so an axle is also tried on each of them and to either side.
        breaks = [
            *self._main.stations.z,
            *(case.z_of(probe.z) for probe in case.probes),
            *(case.z_of(item.z) for _, item in case.attachments()),
        ]
        stops = np.add.outer(
            np.subtract.outer(np.unique(breaks), offsets), np.array([-1e-9, 0, 1e-9]) * length
        )
        fronts = np.unique([*np.linspace(-offsets.max(), length - offsets.min(), 801), *stops.ravel()])
        step = (length + np.ptp(offsets)) / 800
        for _ in range(4):
            best = fronts[total(fronts).argmax()]
            fronts, step = best + step * np.arange(-10, 11) / 10, step / 10
        axles = best + offsets
        on = (axles >= 0) & (axles <= length)
        found = self.estimate(axles[on])
        return Extreme(
            float(found.value @ loads[on]), float(found.error @ np.maximum(abs(loads[on]), 1e-300)), axles
        )

    def _find_probe(self) -> int | None:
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
        if structure.order not in self._duals:
            self._duals[structure.order] = self._dual(structure)
        stations = structure.stations
        works = np.array([strips.node_force(self._node, self._force) for strips in structure.sections])
        states = self._duals[structure.order].state(z, beyond=self._probe is not None)
        return (states * works[stations.kind[stations.segment(z)]]).sum(axis=1)

    def _dual(self, structure: Structure) -> Response:
        """For a probe, the load that does the work it reads. For a reaction, a unit settlement against it."""
        case, stations, links, route = structure.case, structure.stations, structure.links, structure.general
        settlements = np.zeros(len(links))
        if self._probe is not None:
            places, signs = probe_places(case)
            wall, s, z, gauge = (axis[[self._probe]] for axis in places)
            column, base = QUANTITIES.index(self.quantity), structure.sections[0]
            size = 2 * (base.m + base.n)
            points = np.column_stack([wall.repeat(size), np.zeros(size, int), np.arange(size)])
            unit = base.layout.shapes.at(s), np.eye(size), points
            works = np.array([strips.read(*unit)[:, column] for strips in structure.sections])
            start, end = stations.window(z, gauge * (gauge > SHORTEST_GAUGE * case.length))
            return route.respond(
                [Action.spread(start[0], end[0], signs[self._probe, column], works)], settlements
            )

        component = REACTIONS.index(self.quantity)
        supports = dict(case.named_supports())
        if self.target in supports:
            size = structure.rigid.shape[2] // 2
            station, settled = (
                stations.nearest(case.z_of(supports[self.target].z)),
                np.zeros((len(stations.z), size)),
            )
            if stations.hold[station] == CLAMPED or component in (0, 1, 5):
                settled[station] = -structure.rigid[0, component, :size]
            return route.respond([], settlements, settled)
        if component < 3 and route.redundancy:
            settlements = -np.array(
                [link.direction[component] * (link.name == self.target) for link in links]
            )
            settlements -= settlements @ route.redundancy.doubled.T @ route.redundancy.doubled
        return route.respond([], settlements)
