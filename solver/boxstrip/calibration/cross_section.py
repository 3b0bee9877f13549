"""One section of one girder: what the I-girder method knows of it, and what a stress field makes of that."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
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
from boxstrip.results.places import place
from boxstrip.results.result import Result
from boxstrip.width.beam import line_of
from boxstrip.width.cell_row import FLANGES, Sheet, row_of
from boxstrip.width.gauge import clearance, gauges

Profiles = Mapping[Flange, Sequence[Profile]]


@dataclass(frozen=True)
class FlangeReduction(Reduction):
    """`webs` is the stress over each web. `exponent` fits the cells best; `parabola` and `quartic` are the
    root mean squares of what those shapes leave, over the stress at the webs."""

    webs: Array
    exponent: float
    parabola: float
    quartic: float

    def to_dict(self) -> dict[str, Any]:
        rest = {key: value for key, value in vars(self).items() if key not in ("T", "C", "zeta")}
        cells = zip(self.T.tolist(), self.C.tolist(), self.zeta.tolist(), strict=True)
        return {"cells": [{"T": T, "C": C, "zeta": zeta} for T, C, zeta in cells], **rest}


class Cut:
    """The section at `at`. A gauge that would run off the girder moves in, and takes the section with it."""

    def __init__(self, case: Case, at: float | str, gauge: float | None, load_case: str | None) -> None:
        case.require_prismatic("the I-girder method")
        stations, asked = Stations(case), np.array(place(case, at))
        self.load_case, self.outline = load_case, stations.geometry.outline_at(float(asked))
        self.row = row_of(self.outline)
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

    def read(self, result: Result) -> Profiles:
        """The solver's stress across each cell, at the places of the continuous form."""
        loaded = result if self.load_case is None else result.load_case(self.load_case)
        return {flange: [self._across(loaded, cell) for cell in self.row.cells(flange)] for flange in FLANGES}

    def factors(self, profiles: Profiles) -> Array:
        """(flange, cells + 2): each zeta, then lambda_1 and rho_1, for comparing two orders."""
        each = (reduction.reduce(self.deck, cells, self.C, flange) for flange, cells in profiles.items())
        return np.array([[*found.zeta, found.lambda_1, found.rho_1] for found in each])

    def reduce(self, profiles: Profiles) -> dict[Flange, FlangeReduction]:
        return {flange: self._reduce(cells, flange) for flange, cells in profiles.items()}

    def _reduce(self, cells: Sequence[Profile], flange: Flange) -> FlangeReduction:
        sides = [[cells[0].left, *(c.right for c in cells)], [*(c.left for c in cells), cells[-1].right]]
        parabola, quartic = (float(np.sqrt(np.mean([c.misfit(n) ** 2 for c in cells]))) for n in (2, 4))
        return FlangeReduction(
            **vars(reduction.reduce(self.deck, cells, self.C, flange)),
            webs=np.mean(sides, axis=0),
            exponent=reduction.best_exponent(*cells),
            parabola=parabola,
            quartic=quartic,
        )

    def _across(self, result: Result, cell: Sheet) -> Profile:
        eta, weights = reduction.quadrature()
        x = cell.x[0] + cell.width * (1 + eta) / 2
        owner, sigma = cell.x[1:-1].searchsorted(x), np.empty(len(x))
        for i in np.unique(owner):
            s = np.interp(x[owner == i], cell.x[i : i + 2], [0, 1])
            sigma[owner == i] = result.sigma_z((cell.nodes[i], cell.nodes[i + 1]), s, self.z, self.gauge)
        return Profile(eta, sigma, weights)
