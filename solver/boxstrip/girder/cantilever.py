"""The route of Fujii, Suda and Kambe, for a hinged cantilever with rigid diaphragms."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.loading import Action, Loading, ramp_events
from boxstrip.girder.prismatic import PrismaticResponse
from boxstrip.girder.response import Response
from boxstrip.girder.states import States
from boxstrip.girder.stations import RIGID, Stations
from boxstrip.model.case import Case
from boxstrip.model.loads import ForceLoad
from boxstrip.section.strips import Strips
from boxstrip_kernels import cantilever
from boxstrip_kernels.hinged_modes import SYMMETRIC, DecayModes, modes

# The flexibility matrix is dense, and loses digits as diaphragms crowd each other or the clamp.
MOST_DIAPHRAGMS = 12
CLOSEST = 0.02  # of the length


def why_not_applicable(case: Case) -> str | None:
    """What this route needs and the case lacks, if anything. The case's numbers may be columns."""
    if not case.is_prismatic:
        return "a straight, prismatic girder"
    if case.analysis.theory != "hinged":
        return "the hinged theory"
    if [s.type for s in case.supports] != ["clamped"] or np.any(case.z_of(case.supports[0].z)):
        return "one clamped support, at z = 0"
    if case.bearings or case.springs or case.steps or any(d.t is not None for d in case.diaphragms):
        return "no bearings, springs, steps or plate diaphragms"
    if case.crossbeams or case.braces:
        return "no crossbeams or braces"
    for load in case.plain_loads:
        if not isinstance(load, ForceLoad) or any(np.any(along) for _, _, along in load.end_forces()):
            return "no load along z and no temperature"
    return None


def well_spaced(diaphragms: Array, length: Any) -> Array:
    """Whether the flexibility equations are the better route for diaphragms at these z (..., count)."""
    gaps = np.diff(np.sort(diaphragms), prepend=0.0).min(axis=-1, initial=np.inf)
    return (gaps >= CLOSEST * length) & (diaphragms.shape[-1] <= MOST_DIAPHRAGMS)


def hinged_modes_of(strips: Strips) -> DecayModes:
    """All the modes of a hinged section, as one class."""
    C_at_nodes = strips.C[: len(strips.outline.xy)]
    one_class = np.eye(strips.m), np.full(strips.m, SYMMETRIC, np.int64)
    return modes(strips.A, strips.B, C_at_nodes, strips.R, strips.unsheared, *one_class, SYMMETRIC)


class CantileverRoute:
    """A `Route` for forces in the section's plane. The diaphragms' forces are the redundants."""

    name = "cantilever"
    slides = False
    flexibility = np.inf

    def __init__(self, stations: Stations, strips: Strips, motions: Array) -> None:
        self.notes: list[str] = []
        self._stations, self._strips, self._motions = stations, strips, motions
        self._modes = hinged_modes_of(strips)
        self._Gamma = cantilever.self_equilibrated(strips.slides)

    def respond(self, loadings: Sequence[Loading]) -> list[Response]:
        """The girder under each loading."""
        return [self._respond(loading) for loading in loadings]

    def release(self) -> None:
        """It keeps nothing outside itself."""

    def _respond(self, loading: Loading) -> Response:
        stations, strips, length = self._stations, self._strips, self._stations.length
        braced = stations.restraint == RIGID
        events, q = self._events(loading.actions)
        loaded = cantilever.carry(self._modes, length, self._Gamma, stations.z[braced], events, q)

        def evaluate(segment: Array, z: Array, side: Array, integral: int, only: Array | None) -> Array:
            states = cantilever.states(self._modes, length, loaded, np.ascontiguousarray(z), side, integral)
            return states if only is None else states[:, only]

        # At the clamp U = V = 0, so it holds M = A U' and Q = R V'.
        m, n = strips.m, strips.n
        root = evaluate(np.zeros(1), np.zeros(1), np.array([-length]), 0, None)[0]
        dU, dV = root[m + n : -n], root[-n:]
        station_forces = np.zeros((len(stations.z), m + n))
        station_forces[0] = -np.concatenate([strips.A @ dU, strips.R @ dV])
        station_forces[braced, m:] = loaded.q[len(q) :]
        return PrismaticResponse(States(stations, [evaluate], station_forces), [strips], self._motions, ())

    def _events(self, loads: list[Action]) -> tuple[Array, Array]:
        """Rows of (z, order) at which a load starts, and rows of its q."""
        m, n, length = self._strips.m, self._strips.n, self._stations.length
        places, forces = [], []
        for start, end, first, last, work in loads:
            q = work.by_section[0, m : m + n]
            parts = ramp_events(start, end, first, last, length) if end > start else [(start, 0, first)]
            places += [(z, order) for z, order, _ in parts]
            forces += [factor * q for _, _, factor in parts]
        return np.array(places, float).reshape(-1, 2), np.array(forces).reshape(-1, n)
