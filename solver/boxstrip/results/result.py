"""A solved girder: fields anywhere, and how far to trust them."""

import warnings
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.errors import InputError, suggest
from boxstrip.model.case import Case
from boxstrip.model.section import Pair
from boxstrip.results import tables
from boxstrip.results.error_estimate import Estimate, OrderSequence
from boxstrip.results.fields import REVERSED, Solution
from boxstrip.results.formatting import text_summary
from boxstrip.results.influence import InfluenceLine
from boxstrip.results.places import along, within
from boxstrip.results.readings import Places, ratio
from boxstrip.results.records import Generalized, Grid, Matrices, Modes, Redundants, SectionForces
from boxstrip.results.refinement import Orders, one_thread
from boxstrip.results.singular import ADVICE, Singularities
from boxstrip.results.summary import Summary
from boxstrip.section.panels import panel_name, panels
from boxstrip_kernels.fields import QUANTITIES


def solve(case: Case, *, theory: str | None = None, order: int | None = None) -> "Result":
    """Solve a girder under all its loads at once. `theory` and `order` replace those in the case.

    Without an order, it rises until the probes, the peaks and the reactions are within the tolerance.
    """
    result = Result(case.with_analysis(theory=theory, order=order))
    result._main  # noqa: B018  (bad input is refused here, not at first use)
    return result


class Result:
    """Made by `solve` and `load`. A wall is a pair of nodes, with `s` from 0 at the first to 1 at the second.
    `s`, `z` and `gauge` broadcast. With a gauge, a value is the mean over that length along z."""

    def __init__(self, case: Case, load_case: str | None = None, **known: Any) -> None:
        case.check_load_case(load_case)
        self.case, self.name = case, load_case
        self._solutions: dict[int, Solution] = {}
        self._lowest = 0  # the order from which to rise
        vars(self).update(known)  # stands in for cached properties: what a file holds, or what is shared

    def load_case(self, name: str, *, refine: bool = True) -> Self:
        """The result for one load case or combination, from the same factorisations.

        It starts from this result's order, and goes higher if its own errors ask for that. Without `refine`
        it stays at this order, and costs only a back-substitution.
        """
        if not refine:
            return type(self)(self.case, name, _orders=self._orders, order=self.order)
        if name not in self._load_cases:
            start = vars(self).get("order", 0)
            self._load_cases[name] = type(self)(self.case, name, _orders=self._orders, _lowest=start)
        return self._load_cases[name]

    @cached_property
    def order(self) -> int:
        """The order of the strips."""
        if self.case.analysis.order:
            return self.case.analysis.order
        orders = self._orders.rising()
        first = max(min(3, len(orders)), sum(order <= self._lowest for order in orders))
        with one_thread():
            for top in range(first, len(orders) + 1):
                self._summary = self._summarise(orders[max(top - 3, 0) : top], orders[top - 1])
                if self._summary.converged:
                    break
        return orders[top - 1]

    @cached_property
    def summary(self) -> dict[str, Any]:
        """What `boxstrip solve --json` prints: probes, peaks, panels, reactions, errors and notes."""
        with one_thread():
            return self._estimated().to_dict()

    def field(self, quantity: str, wall: Pair, s: ArrayLike, z: ArrayLike, gauge: ArrayLike = 0.0) -> Array:
        """sigma_z, tau, sigma_s, ux, uy, uz, m_z, m_s or m_sz. Warns at a singular place."""
        column, sign = self._column(quantity, wall)
        shape, places = self._places(wall, s, z, gauge)
        if self._singular.marks(*places)[:, column].any():
            warnings.warn(f"{quantity} is asked for at a singular place: {ADVICE}", stacklevel=2)
        return sign * self._main.read(*places)[:, column].reshape(shape)[()]

    def sigma_z(self, wall: Pair, s: ArrayLike, z: ArrayLike, gauge: ArrayLike = 0.0) -> Array:
        """The membrane stress along the girder, tension positive."""
        return self.field("sigma_z", wall, s, z, gauge)

    def tau(self, wall: Pair, s: ArrayLike, z: ArrayLike, gauge: ArrayLike = 0.0) -> Array:
        """The membrane shear stress, positive along s on the face whose normal is +z."""
        return self.field("tau", wall, s, z, gauge)

    def estimate(
        self, quantity: str, wall: Pair, s: ArrayLike, z: ArrayLike, gauge: ArrayLike = 0.0
    ) -> Estimate:
        """As `field`, with each value's error and whether it is singular."""
        column, sign = self._column(quantity, wall)
        shape, places = self._places(wall, s, z, gauge)
        value, error, marks = (a[:, column].reshape(shape)[()] for a in self._estimated().read(places))
        return Estimate(sign * value, error, marks)

    def beam_stress(self, wall: Pair, s: ArrayLike, z: ArrayLike, gauge: ArrayLike = 0.0) -> Array:
        """sigma_z if sections stayed plane under the same axial force and moments."""
        shape, places = self._places(wall, s, z, gauge)
        return self._main.beam_stress(*places).reshape(shape)[()]

    def shear_lag(self, wall: Pair, s: ArrayLike, z: ArrayLike, gauge: ArrayLike = 0.0) -> Estimate:
        """sigma_z over beam theory's; NaN where that all but vanishes."""
        value, error, singular = self.estimate("sigma_z", wall, s, z, gauge)
        beam, level = self.beam_stress(wall, s, z, gauge), self._estimated().level
        return Estimate(ratio(value, beam, level), abs(ratio(error, beam, level)), singular)

    @property
    def panels(self) -> list[str]:
        """The flange panels, each named by its end nodes from left to right, as "T0-T1"."""
        outline = self._orders.stations.outline
        return [panel_name(outline, panel) for panel in panels(outline)]

    def effective_width(self, panel: str | Pair, z: ArrayLike, gauge: ArrayLike = 0.0) -> Estimate:
        """A panel's mean sigma_z over the mean at its webs. It exceeds 1 under negative shear lag,
        and is NaN at a pole, where the stress at the webs all but vanishes."""
        names = [panel] if isinstance(panel, str) else ["-".join(panel), "-".join(panel[::-1])]
        known = dict(zip(self.panels, panels(self._orders.stations.outline), strict=True))
        if not (found := [known[name] for name in names if name in known]):
            raise InputError(f"there is no flange panel '{names[0]}'; {suggest(names[0], known)}", "panel")
        shape, (z, gauge) = self._sections(z, gauge)
        return Estimate(
            *(a.reshape(shape)[()] for a in self._estimated().widths(found[:1] * len(z), z, gauge))
        )

    def section_forces(self, z: ArrayLike) -> SectionForces:
        """N, V, M and T of the whole section."""
        shape, flat = self._sections(z, 0.0)
        return SectionForces(*(force.reshape(shape)[()] for force in self._main.section_forces(*flat).T))

    def generalized(self, z: ArrayLike) -> Generalized:
        """U, V, M and Q, with the coordinates on the last axis."""
        shape, flat = self._sections(z, 0.0)
        return Generalized(*(a.reshape(*shape, a.shape[1]) for a in self._main.generalized(*flat)))

    def influence(
        self, target: str, quantity: str, node: str, force: ArrayLike = (0, -1, 0)
    ) -> InfluenceLine:
        """The line of a probe's quantity, or of a reaction's Fx, Fy, Fz, Mx, My or Mz, as `force` moves
        along `node`. It has this result's order."""
        structure = self._orders.structure(self.order)
        return InfluenceLine(lambda: self._estimated().ladder, structure, target, quantity, node, force)

    @cached_property
    def matrices(self) -> Matrices:
        return tables.matrices(self._main)

    @cached_property
    def modes(self) -> Modes:
        with one_thread():
            return tables.modes(self._main.structure.sections[0])

    @cached_property
    def redundants(self) -> Redundants:
        return tables.redundants(self._main)

    @cached_property
    def grid(self) -> Grid:
        """The fields at 9 places across each wall, and at 60 equal steps and the probes along the girder."""
        return tables.grid(self._estimated())

    def __repr__(self) -> str:
        return f"<Result {self.case.title!r}: {self.case.analysis.theory} theory, order {self.order}>"

    def _repr_html_(self) -> str:
        return text_summary(self.summary, self.case).html()

    @cached_property
    def _orders(self) -> Orders:
        return Orders(self.case)

    @cached_property
    def _load_cases(self) -> dict[str, Self]:
        return {}

    @cached_property
    def _singular(self) -> Singularities:
        return Singularities(self.case, self._orders.stations, self.name)

    @property
    def _main(self) -> Solution:
        return self._solution(self.order)

    def _solution(self, order: int) -> Solution:
        if order not in self._solutions:
            with one_thread():
                self._solutions[order] = Solution(self._orders.structure(order), self.name)
        return self._solutions[order]

    def _summarise(self, orders: list[int], main: int) -> Summary:
        return Summary(
            OrderSequence([self._solution(order) for order in orders], self._solution(main)), self._singular
        )

    def _estimated(self) -> Summary:
        order = self.order
        if "_summary" not in vars(self):
            orders = (
                self._orders.around(order) if self.case.analysis.order else [*range(2, order + 1, 2)][-3:]
            )
            self._summary = self._summarise(orders, order)
        return self._summary

    def _column(self, quantity: str, wall: Pair) -> tuple[int, float]:
        if quantity not in QUANTITIES:
            raise InputError(f"unknown quantity '{quantity}'; {suggest(quantity, QUANTITIES)}")
        column = QUANTITIES.index(quantity)
        return column, REVERSED[column] if self.case.section.wall(wall)[1] else 1.0

    def _sections(self, z: ArrayLike, gauge: ArrayLike, *more: Array) -> tuple[tuple[int, ...], list[Array]]:
        arrays = along(self.case, z), within(gauge, self.case.length, "gauge"), *more
        try:
            spread = np.broadcast_arrays(*arrays)
        except ValueError:
            raise InputError("s, z and gauge do not broadcast together; add an axis, as s[:, None]") from None
        return spread[0].shape, [array.flatten() for array in spread]

    def _places(
        self, wall: Pair, s: ArrayLike, z: ArrayLike, gauge: ArrayLike
    ) -> tuple[tuple[int, ...], Places]:
        index, against = self.case.section.wall(wall)
        shape, (z, gauge, s) = self._sections(z, gauge, within(s, 1.0, "s"))
        return shape, Places(np.full(len(z), index), 1 - s if against else s, z, gauge)
