"""A girder at one order, ready for loads."""

from functools import cached_property
from itertools import pairwise

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.girder.bearings import link_actions, links_of
from boxstrip.girder.cantilever import CantileverRoute, well_spaced, why_not_applicable
from boxstrip.girder.exact.decay_modes import ill_conditioned
from boxstrip.girder.exact.route import GeneralRoute
from boxstrip.girder.loading import Action, actions, work_on
from boxstrip.girder.response import Response
from boxstrip.girder.rigid_motions import AXIAL, rigid_motions, unit_motions
from boxstrip.girder.stations import RIGID, SIMPLE, Stations
from boxstrip.model.case import Case
from boxstrip.model.girder import Bearing
from boxstrip.section.strips import layout_of, strips

MAX_COORDINATES = 4000
MAX_BYTES = 4e9
IMBALANCE = 1e-6  # of the loads


def demands(stations: Stations, theory: str, order: int) -> tuple[int, float]:
    """The number of generalized coordinates, and about how many bytes the girder needs."""
    plan = layout_of(stations.outline, theory, order)
    size = plan.m + (plan.n if theory == "shell" else len(plan.ends))
    z = stations.z.tolist()
    lengths = len({round((b - a) / z[-1], 12) for a, b in pairwise(z)}) * len(stations.outlines)
    return size, 8.0 * size**2 * (
        12 * len(stations.outlines) + 5 * min(lengths, len(z)) + 2 * len(stations.z)
    )


def check_size(stations: Stations, theory: str, order: int) -> None:
    size, memory = demands(stations, theory, order)
    hint = "use fewer walls or diaphragms, a lower order, or the vlasov theory"
    if size > MAX_COORDINATES:
        raise InputError(
            f"order {order} makes {size} coordinates, past the limit of {MAX_COORDINATES}; {hint}", "section"
        )
    if memory > MAX_BYTES:
        problem = f"order {order} would need {memory / 1e9:.1f} GB, past the limit of {MAX_BYTES / 1e9:g} GB"
        raise InputError(f"{problem}; {hint}", "diaphragms")


class Structure:
    """Picks the route, and checks the equilibrium of what it returns."""

    def __init__(self, case: Case, stations: Stations, order: int) -> None:
        analysis = case.analysis
        self.case, self.stations, self.order = case, stations, order
        restrained = analysis.transverse == "restrained"
        self.sections = [strips(outline, analysis.theory, restrained, order) for outline in stations.outlines]
        self.rigid = rigid_motions(self.sections[0], stations.origin)
        self.links = links_of(case, stations, self.sections)

        needs = why_not_applicable(case)
        if not needs and not well_spaced(stations.z[stations.hold == RIGID], stations.length):
            needs = "fewer diaphragms, further apart and from the clamp"
        if needs and analysis.route == "cantilever":
            raise InputError(f'the cantilever route needs {needs}; use "auto"', "analysis.route")
        general = needs or analysis.route == "general"
        self.route = self.general if general else CantileverRoute(stations, self.sections[0])

    @cached_property
    def general(self) -> GeneralRoute:
        return GeneralRoute(self.stations, self.sections, self.rigid, self.links)

    def respond(self, load_case: str | None) -> Response:
        case = self.case
        loads = actions(case, self.sections, load_case)
        if isinstance(self.route, CantileverRoute):
            response = self.route.respond(loads)
        else:
            factors = {
                name: case.factor(b, load_case) for name, b in case.attachments() if isinstance(b, Bearing)
            }
            response = self.route.respond(
                loads, np.array([factors.get(k.name, 0) * k.settlement for k in self.links])
            )
        self._check_equilibrium(loads, response)
        return response

    def resultants(self, forces: Array) -> Array:
        """Rows of (M, Q) as a force and a moment (x, y, z) about the origin of their own section."""
        return forces @ self.rigid[0, :, : forces.shape[-1]].T

    def _check_equilibrium(self, loads: list[Action], response: Response) -> None:
        stations, unit = self.stations, unit_motions(self.rigid, self.stations)
        size, supports = response.restraints.shape[1], stations.hold >= SIMPLE
        start, rate = response.restraints[supports] @ unit[..., :size].transpose(0, 2, 1)
        held = start + stations.z[supports, None] * rate
        loads = loads + link_actions(self.links, response.links)
        applied = work_on(loads, stations, unit)
        reach, residual = abs(unit[0, :, :size]).max(axis=0), abs(applied + held.sum(axis=0))
        # A temperature or a settlement counts by the forces that would prevent it.
        sizes = (np.concatenate([reach * load.amount, reach * abs(load.first)]) for load in loads)
        scale = abs(held).sum() + sum(
            (abs(load.work) @ w).max() for load, w in zip(loads, sizes, strict=True)
        )
        if self.links and self.general.redundancy:
            scale += (
                1e-3 * max(abs(link.settlement) for link in self.links) / self.general.redundancy.flexibility
            )
        if isinstance(self.route, GeneralRoute) and self.route.slides:
            push = applied[AXIAL]
            if abs(push) > 1e-9 * scale:
                problem = f"nothing holds the girder along z against a net load of {push:g}"
                raise InputError(f'{problem}; clamp a support, or add a bearing with fixed = "z"', "loads")
        if not (residual.max() <= IMBALANCE * scale and np.isfinite(response.restraints).all()):
            raise ill_conditioned("the reactions do not balance the loads")
