"""The route of Fujii, Suda and Kambe, for a hinged cantilever with rigid diaphragms."""

from typing import Any

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.loading import Action, ramp_events
from boxstrip.girder.response import Response
from boxstrip.girder.stations import RIGID, Stations
from boxstrip.model.case import Case
from boxstrip.section.strips import Strips
from boxstrip_kernels import cantilever

# The flexibility matrix is dense, and loses digits as diaphragms crowd each other or the clamp.
MOST_DIAPHRAGMS = 12
CLOSEST = 0.02  # of the length


def why_not_applicable(case: Case) -> str | None:
    """What keeps a case from this route, if anything. Its numbers may be columns."""
    if case.analysis.theory != "hinged":
        return "the hinged theory"
    if [s.type for s in case.supports] != ["clamped"] or np.any(case.z_of(case.supports[0].z)):
        return "one clamped support, at z = 0"
    if case.bearings or case.springs or case.steps or any(d.t is not None for d in case.diaphragms):
        return "no bearings, springs, steps or plate diaphragms"
    for load in case.loads:
        if load.force is None or any(np.any(force[2]) for force in (load.force, load.force_to or load.force)):
            return "no load along z and no temperature"
    return None


def well_spaced(diaphragms: Array, length: Any) -> Array:
    """Whether the flexibility equations are the better route for diaphragms at these z (..., count)."""
    gaps = np.diff(np.sort(diaphragms), prepend=0.0).min(axis=-1, initial=np.inf)
    return (gaps >= CLOSEST * length) & (diaphragms.shape[-1] <= MOST_DIAPHRAGMS)


class CantileverRoute:
    name = "cantilever"

    def __init__(self, stations: Stations, strips: Strips) -> None:
        self.stations, self.strips = stations, strips
        self.solved = cantilever.modes(strips.A, strips.B, strips.C, strips.R, strips.unsheared)

    def respond(self, loads: list[Action]) -> Response:
        stations, m, n = self.stations, self.strips.m, self.strips.n
        length, places, forces = stations.length, [], []
        for start, end, first, last, work in loads:
            parts = ramp_events(start, end, first, last, length) if end > start else [(start, 0, first)]
            places += [(z, order) for z, order, _ in parts]
            forces += [factor * work[0, m : m + n] for _, _, factor in parts]
        braced = stations.hold == RIGID
        events, q = np.array(places, float).reshape(-1, 2), np.array(forces).reshape(-1, n)
        loaded = cantilever.carry(self.solved, length, self.strips.slides, stations.z[braced], events, q)

        def evaluate(segment: Array, z: Array, side: Array, integral: int) -> Array:
            return cantilever.states(self.solved, length, loaded, np.ascontiguousarray(z), side, integral)

        restraints = np.zeros((len(stations.z), m + n))
        root = evaluate(np.zeros(1), np.zeros(1), np.array([-length]), 0)[0]
        restraints[0] = -np.concatenate([self.strips.A @ root[m + n : -n], self.strips.R @ root[-n:]])
        restraints[braced, m:] = loaded.q[len(q) :]
        return Response(stations, [evaluate], restraints)
