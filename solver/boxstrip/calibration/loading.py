"""How each girder of a family is supported, loaded and read."""

from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import Field

from boxstrip.arrays import Array
from boxstrip.calibration.convergence import settle
from boxstrip.calibration.cross_section import Cut, row_noting_gaps
from boxstrip.errors import InputError
from boxstrip.formulas.nakai import Load
from boxstrip.formulas.validity import range_notes
from boxstrip.girder.stations import MERGED
from boxstrip.model.base import Model, NonNegative
from boxstrip.model.case import Analysis, Case
from boxstrip.results.result import Result
from boxstrip.section.outline import Outline
from boxstrip.width.cell_row import FLANGES, Row

Support = Literal["simple", "cantilever"]

LOADS: tuple[Load, Load] = ("point", "uniform")
_SUPPORTS = {
    "simple": [{"z": 0, "type": "simple"}, {"z": "100%", "type": "simple"}],
    "cantilever": [{"z": 0, "type": "clamped"}],
}


class Trial(Model):
    """The [calibration] table. `patch`, `gauge` and `offset` are in widths of the left cell, 2 b_1."""

    supports: Annotated[tuple[Support, ...], Field(min_length=1)] = Field(
        default=("simple", "cantilever"),
        description="Solve each girder as a simple span, a cantilever, or both.",
    )
    patch: NonNegative = Field(
        default=0.25, description="The length that the point load covers, at mid-span or at the tip."
    )
    gauge: NonNegative = Field(default=0.25, description="The length over which stresses are averaged.")
    offset: NonNegative = Field(
        default=0.0, description="The section's distance from mid-span or from the root."
    )
    spread: Literal["deck", "webs"] = Field(
        default="deck",
        description="The webs share each load by the width of deck beside them (deck), or equally (webs).",
    )

    def set_up(self, girder: Case, support: Support) -> tuple[Case, list[Cut]]:
        """The girder with these supports and a load case for each kind of load, and its section in each."""
        girder.require_prismatic("the I-girder method")
        girder.require_no_tendons("the I-girder method")
        l = girder.length
        row = row_noting_gaps(girder, Outline.of(girder.section, girder.material))
        if len(row.cells("top")) < 2:
            raise InputError("has one cell, and zeta and rho are for two or more", "section")
        patch, gauge, offset = (share * row.top[0].width for share in (self.patch, self.gauge, self.offset))
        for key, length in (("patch", patch), ("gauge", gauge), ("offset", offset)):
            if length >= l / 2:
                raise InputError(
                    f"comes to {length:g}, half the length or more; shorten it", f"calibration.{key}"
                )
        if support == "simple":
            start = (l - patch) / 2
            z = l / 2 + offset
        else:
            start = l - patch
            z = max(offset, gauge / 2)
        point: dict[str, Any] = {"type": "point", "z": start}
        if patch:
            point = {"type": "line", "from": start, "to": min(start + patch, l)}
        loads = [
            {"case": name, "node": node, "force": (0, -share, 0), **extent}
            for name, extent in zip(LOADS, (point, {"type": "line"}), strict=True)
            for node, share in self._shares(row).items()
        ]
        case = held(girder, support).replace(loads=loads)
        return case, [Cut(case, z, gauge, name) for name in LOADS]

    def _shares(self, row: Row) -> dict[str, float]:
        """The share of a load that stands on each web, by the node on top."""
        widths = np.convolve([sheet.width for sheet in row.top], [0.5, 0.5])
        for side, sheet in row.overhangs.items():
            widths[side] += sheet.width
        weights = widths if self.spread == "deck" else np.ones(len(widths))
        nodes = [row.top[0].nodes[0], *(sheet.nodes[-1] for sheet in row.top)]
        return dict(zip(nodes, (weights / weights.sum()).tolist(), strict=True))


def held(girder: Case, support: Support) -> Case:
    """The girder on other supports. A cantilever has the simple span's diaphragms, and one at its tip."""
    simple = girder.replace(supports=_SUPPORTS["simple"])
    if support == "simple":
        return simple
    single = {"count": None, "spacing": None, "from_": None, "to": None}
    placed = sorted(
        ((z, row) for row in simple.diaphragms for z in row.places(simple)), key=lambda each: each[0]
    )
    if placed and placed[-1][0] < (1 - MERGED) * girder.length:
        placed.append((girder.length, placed[-1][1]))
    return girder.replace(
        supports=_SUPPORTS[support], diaphragms=[row.replace(z=z, **single) for z, row in placed]
    )


@dataclass(frozen=True)
class Measure:
    """What a sweep reads from each girder. Arrays are (support, load, flange, ...)."""

    trial: Trial
    analysis: Analysis
    solves_for_itself: ClassVar[bool] = True  # so the sweep only builds each girder

    def __call__(self, result: Result) -> dict[str, Array]:
        girder = result.case.replace(analysis=self.analysis)
        with range_notes():  # numbers alone come back from a sweep, so the notes are found again afterwards
            each = [self._on(girder, support) for support in self.trial.supports]
        return {name: np.array([found[name] for found in each]) for name in each[0]}

    def _on(self, girder: Case, support: Support) -> dict[str, Array]:
        case, cuts = self.trial.set_up(girder, support)
        settled = settle(case, cuts)
        loads = [*map(Cut.reduce, cuts, settled.main.profiles)]
        found = {
            name: np.array([[getattr(load[flange], name) for flange in FLANGES] for load in loads])
            for name in vars(loads[0]["top"])
        }
        return found | {
            "zeta_above": settled.above.factors[..., :-2],
            "rho_1_above": settled.above.factors[..., -1],
            "order": np.array(settled.main.order),
            "change": np.array(settled.change),
        }
