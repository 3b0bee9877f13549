"""Raising the order of the strips until the factors stand still, and refusing them if they do not."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.calibration.cross_section import Cut, Profiles
from boxstrip.calibration.stresses import stresses
from boxstrip.errors import InputError
from boxstrip.formulas.validity import range_notes
from boxstrip.girder.response import SHORTEST_GAUGE
from boxstrip.girder.stations import MERGED
from boxstrip.model.case import MAX_ORDER, Case
from boxstrip.refining import refine
from boxstrip.results.error_estimate import LAYER
from boxstrip.results.structures import Structures
from boxstrip.rounding import figures

LIMIT = 0.005  # a factor that moves this much when the order rises by two has not converged


class Reading(NamedTuple):
    """The cuts' stresses and factors at one order."""

    order: int
    profiles: list[Profiles]  # for each cut
    factors: Array  # (cut, flange, cells + 2)


class Settled(NamedTuple):
    """The order that is reported, and the one two above it."""

    main: Reading
    above: Reading

    @property
    def change(self) -> float:
        """The most that any factor moves. One that exists at only one of the orders moves without limit."""
        low, high = self.main.factors, self.above.factors
        steps = np.where(np.isnan(low) & np.isnan(high), 0, abs(high - low))
        return float(np.nan_to_num(steps, nan=np.inf).max())


def settle(case: Case, cuts: Sequence[Cut]) -> Settled:
    """Read the cuts at the case's own order, or else at the first that changes by less than its tolerance,
    or at the highest."""

    def read(order: int) -> Reading:
        profiles = list(map(Cut.profiles, cuts, stresses(case, cuts, order)))
        with range_notes():  # the reported order says what there is to say
            return Reading(order, profiles, np.array([*map(Cut.factors, cuts, profiles)]))

    def stands_still(readings: list[Reading]) -> bool:
        return Settled(*readings[-2:]).change < min(case.analysis.tolerance, LIMIT)

    readings, _ = refine(map(read, orders(case, cuts)), stands_still, at_least=2)
    return Settled(*readings[-2:])


def orders(case: Case, cuts: Sequence[Cut]) -> list[int]:
    """The orders to try. Inside the layer beside a singular section every order gives much the same wrong
    value, so the second must make that layer thinner than the distance, or half the gauge."""
    fixed = case.analysis.order
    every = [fixed, fixed + 2] if fixed else [r.across for r in Structures(case).rising() if r.across >= 4]
    if every[-1] > MAX_ORDER or len(every) < 2:
        hint = f"use {MAX_ORDER - 2} or less" if fixed else "use fewer walls, or the vlasov theory"
        raise InputError(f"there is no higher order to check the factors against; {hint}", "analysis.order")
    for cut in cuts:
        if cut.clear <= MERGED * case.length and cut.gauge <= SHORTEST_GAUGE * case.length:
            raise InputError(
                f"the factors do not converge at z = {cut.z:g}: the stress over a web has no finite value "
                "at a diaphragm, a support or a point load; give a gauge length, or move the section",
                "gauge",
            )
        layer = LAYER * cut.outline.widths.max() / np.array(every[1:]) ** 2
        resolved = layer <= max(cut.clear, cut.gauge / 2)
        if not resolved.any():
            hint = "raise the order, " if fixed else ""
            raise InputError(
                f"the factors have not converged: at order {every[-2]} the strips cannot follow the stress "
                f"so near a diaphragm, a support or a point load; {hint}use a gauge of "
                f"{figures(2.1 * layer[-1], 2)} or more, or move the section",
                "gauge",
            )
        every = every[int(resolved.argmax()) :]
    return every


def unconverged(case: Case, order: int, change: float, what: str) -> InputError:
    """The refusal of factors that still move. `what` is its subject and verb, as "the factors have"."""
    hint = "raise analysis.order or leave it out, " if case.analysis.order else ""
    return InputError(
        f"{what} not converged: from order {order} to {order + 2} a factor changes by {figures(change, 2)}, "
        f"and the limit is {LIMIT}; {hint}lengthen the gauge or the patch, or move the section"
    )
