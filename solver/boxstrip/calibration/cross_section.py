"""One section of one girder: what the I-girder method knows of it, and what a stress field makes of that."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.formulas import reduction
from boxstrip.formulas.cell import Flange
from boxstrip.formulas.reduction import Profile, Reduction
from boxstrip.formulas.validity import note
from boxstrip.girder.stations import Stations
from boxstrip.model.case import Case
from boxstrip.results.places import Places, place
from boxstrip.section.outline import Outline
from boxstrip.width.beam import line_of
from boxstrip.width.cell_row import FLANGES, Row, Sheet, row_of
from boxstrip.width.gauge import clearance, gauges

Profiles = Mapping[Flange, Sequence[Profile]]
_ETA, _WEIGHTS = reduction.quadrature()


@dataclass(frozen=True)
class FlangeReduction(Reduction):
    """One flange at one section, reduced as Nakai, Taido and Hayashi (1983) reduce their gauges.

    Attributes
    ----------
    T, C, zeta : ndarray
        (cells,), from the left: b_m/b of the least-squares quartic, that of the cell alone by the one-term
        theory, and T / C.
    lambda_1 : float
        The stress over the left outer web, over that at the next.
    rho_1 : float
        The root of equation 25, or NaN if it has none, as for a single cell.
    webs : ndarray
        (cells + 1,): sigma_z over each web, tension positive.
    exponent : float
        The n of 1 - abs(y/b)^n that fits the cells best.
    parabola, quartic : float
        What n = 2 and n = 4 leave: the root mean square, over the stress at the webs.
    """

    webs: Array
    exponent: float
    parabola: float
    quartic: float

    def to_dict(self) -> dict[str, Any]:
        """As in the JSON, where T, C and zeta are grouped under "cells"."""
        rest = dict(vars(self))
        columns = [rest.pop(name).tolist() for name in ("T", "C", "zeta")]
        cells = [{"T": T, "C": C, "zeta": zeta} for T, C, zeta in zip(*columns, strict=True)]
        return {"cells": cells, **rest}


def row_noting_gaps(case: Case, outline: Outline) -> Row:
    """The row of cells. A joint that misses is noted, or named in the refusal that it may be the cause of."""
    try:
        row = row_of(outline)
        row.deck()  # refuses an open cell
    except InputError as error:
        raise InputError("; ".join([error.problem, *case.section.gap_notes]), error.key) from None
    for gap in case.section.gap_notes:
        note(True, gap)
    return row


class Cut:
    """The section at `at`. A gauge that would run off the girder moves in, and takes the section with it."""

    def __init__(self, case: Case, at: float | str, gauge: float | None, load_case: str | None) -> None:
        case.require_prismatic("the I-girder method")
        case.require_no_tendons("the I-girder method")
        stations, asked = Stations(case), np.array(place(case, at))
        self.load_case, self.outline = load_case, stations.geometry.outline_at(float(asked))
        self._section = case.section
        self.row = row_noting_gaps(case, self.outline)
        self.deck, self.line = self.row.deck(), line_of(case, load_case)
        if not self.line.stressed(float(asked)):
            raise InputError(f"there is no bending moment at z = {asked:g}; choose another section", "at")
        self.clear = float(clearance(case, stations, load_case, asked))
        self.gauge = float(gauges(stations, np.array(self.clear), gauge))
        self.z = float(np.clip(asked, self.gauge / 2, case.length - self.gauge / 2))
        self.C = self.deck.widths(self.line, self.z)
        note(
            gauge is None and self.gauge > 0,
            f"z = {asked:g} is at or near a diaphragm, a support or a point load, where the stress over a "
            f"web has no finite value; the stresses are means over a gauge of {self.gauge:g}, and the "
            "factors depend on it",
        )
        note(self.z != asked, f"the section is taken at z = {self.z:g}, the middle of the gauge")
        note(
            stations.geometry.varies,
            "the section changes along z, and C takes the one at this z throughout",
        )
        note(
            self.C > 1 + 1e-9, "the shear lag is negative (C > 1), which the I-girder method was not made for"
        )

    @cached_property
    def places(self) -> Places:
        """Where the continuous form needs the stress: flange by flange, cell by cell, and from the left."""
        across = [self._across(cell) for flange in FLANGES for cell in self.row.cells(flange)]
        wall, s = map(np.concatenate, zip(*across, strict=True))
        return Places(wall, s, np.full(len(s), self.z), np.full(len(s), self.gauge))

    def profiles(self, sigma: Array) -> Profiles:
        """Each cell's, from sigma_z at the `places`."""
        by_flange = zip(FLANGES, sigma.reshape(len(FLANGES), -1, len(_ETA)), strict=True)
        return {flange: [Profile(_ETA, own, _WEIGHTS) for own in cells] for flange, cells in by_flange}

    def factors(self, profiles: Profiles) -> Array:
        """(flange, cells + 2): each zeta, then lambda_1 and rho_1, for comparing two orders."""
        each = (reduction.reduce(self.deck, cells, self.C, flange) for flange, cells in profiles.items())
        return np.array([[*found.zeta, found.lambda_1, found.rho_1] for found in each])

    def reduce(self, profiles: Profiles) -> dict[Flange, FlangeReduction]:
        """Each flange's factors, and how well a parabola and a quartic fit its stress."""
        return {flange: self._reduce(cells, flange) for flange, cells in profiles.items()}

    def _reduce(self, cells: Sequence[Profile], flange: Flange) -> FlangeReduction:
        # Each web's stress, in the cell on its left and on its right. An outer web has only one.
        on_left = [cells[0].left, *(cell.right for cell in cells)]
        on_right = [*(cell.left for cell in cells), cells[-1].right]

        def misfit(exponent: int) -> float:
            squares = [cell.misfit(exponent) ** 2 for cell in cells]
            return float(np.sqrt(np.mean(squares)))

        parabola, quartic = misfit(2), misfit(4)
        return FlangeReduction(
            **vars(reduction.reduce(self.deck, cells, self.C, flange)),
            webs=np.mean([on_left, on_right], axis=0),
            exponent=reduction.best_exponent(*cells),
            parabola=parabola,
            quartic=quartic,
        )

    def _across(self, cell: Sheet) -> tuple[Array, Array]:
        """The wall and s of the quadrature's places, from eta = -1 to 1. A cell may have several walls."""
        x = cell.x[0] + cell.width * (1 + _ETA) / 2
        piece = cell.x[1:-1].searchsorted(x)
        s = ((x - cell.x[piece]) / np.diff(cell.x)[piece]).clip(0, 1)
        wall, against = np.array([self._section.wall(pair) for pair in pairwise(cell.nodes)])[piece].T
        return wall, np.where(against, 1 - s, s)
