"""Where a batch of rows is read, and what is made of the values there."""

from typing import Any

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.response import SIGMA_Z, UY, SectionPoints
from boxstrip.model.case import Case
from boxstrip.results.effective_width import PanelPlaces, probe_panels, ratio, stress_level
from boxstrip.results.peak_deflection import scan_sections
from boxstrip.results.places import node_places, probe_places
from boxstrip.section.outline import Outline


class OutputPoints:
    """`points` are each listed once, and are shared by all the rows.
    `z` and `gauge` are (rows, sections). `case` holds columns, and `template` is one of its rows."""

    def __init__(self, template: Case, case: Case, count: int, load_case: str | None) -> None:
        self.template = outline = Outline.of(template.section, template.material)
        self.outline = Outline.of(case.section, case.material, count)
        self.order = template.analysis.order or 0
        self._count, self._length = count, case.length
        self._sections: dict[bytes, int] = {}
        self._across: dict[float, int] = {}
        self._points: dict[tuple[int, int, int, bool], int] = {}

        wall, s = node_places(outline)
        for z in scan_sections(case, case.loads_in(load_case)):
            self._add(wall, s, np.full(len(s), self._section(z, 0.0)))
        self._scanned = len(self._sections), len(s)

        places, self._signs = probe_places(template)
        at = np.array([self._section(case.z_of(probe.z), probe.gauge) for probe in case.probes], int)
        self._probes = self._add(places.wall, places.s, at)
        owners = probe_panels(outline, places.wall)
        self._flanged = list(owners)
        self._panel_places = PanelPlaces(list(owners.values()), at[self._flanged], at[self._flanged])
        self._panels = self._add(
            *self._panel_places.places[:3], with_ribs=template.analysis.theory == "shell"
        )

        table = np.array(list(self._points))
        self.points = SectionPoints(np.array(list(self._across)), table[:, :3].copy(), table[:, 3] > 0)
        columns = np.frombuffer(b"".join(self._sections)).reshape(-1, 2, count)
        self.z, self.gauge = columns.transpose(1, 2, 0).copy()

    def deflections(self, values: Array, rows: Any = slice(None)) -> tuple[Array, Array]:
        """The scanned sections' z, and uy there (..., sections, nodes), from `values` (..., points, 5)."""
        sections, nodes = self._scanned
        return self.z[rows, :sections], values[..., : sections * nodes, UY].reshape(
            *values.shape[:-2], -1, nodes
        )

    def probes(self, values: Array) -> Array:
        """(rows, probes, 6): the five quantities and the effective width, from (rows, points, 5)."""
        out = np.full((len(values), len(self._probes), 6), np.nan)
        out[..., :5] = values.take(self._probes, axis=1) * self._signs[:, :5]
        if self._flanged:
            level = stress_level(values[:, : np.prod(self._scanned)], self.outline, self._length)[:, None]
            weights = self._panel_places.weights(self.outline)
            means = self._panel_places.means(values[:, self._panels, SIGMA_Z], weights)
            out[:, self._flanged, 5] = ratio(*means, level)
        return out

    def _section(self, z: Any, gauge: Any) -> int:
        pair = np.empty((2, self._count))
        pair[0], pair[1] = z, gauge
        return self._sections.setdefault(pair.tobytes(), len(self._sections))

    def _add(self, walls: Array, across: Array, sections: Array, *, with_ribs: bool = False) -> list[int]:
        places = [self._across.setdefault(s, len(self._across)) for s in across.tolist()]
        points = zip(walls.tolist(), places, sections.tolist(), strict=True)
        return [self._points.setdefault((*point, with_ribs), len(self._points)) for point in points]
