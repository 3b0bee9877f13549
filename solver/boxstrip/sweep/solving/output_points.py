"""Where a batch of rows is read."""

from typing import Any

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.batches.girders import Readings, Scan
from boxstrip.girder.response import UY
from boxstrip.model.case import Case
from boxstrip.results.effective_width import PanelPlaces, probe_panels
from boxstrip.results.peak_deflection import scan_sections
from boxstrip.results.places import node_places, probe_places
from boxstrip.section.outline import Outline
from boxstrip.section.points import SectionPoints
from boxstrip.sweep.solving.scan import clear_nodes


class OutputPoints:
    """`points` are each listed once, and are shared by all the rows.
    `z` and `gauge` are (rows, sections). `case` holds columns, and `template` is one of its rows.

    `probes` and `panels` are indices of points, and the first `scanned` points are the nodes of the sections
    that are scanned for the peak. `panels` are the `panel_places` of the probes that are `flanged`.
    """

    def __init__(self, template: Case, case: Case, count: int, load_case: str | None) -> None:
        self.template = outline = Outline.of(template.section, template.material)
        self.outline = Outline.of(case.section, case.material, count)
        self.order = template.analysis.order or 0
        self._case, self._load_case, self._count = case, load_case, count
        self._sections: dict[bytes, int] = {}
        self._across: dict[float, int] = {}
        self._points: dict[tuple[int, int, int, bool], int] = {}

        wall, s = node_places(outline)
        for z in scan_sections(case, case.loads_in(load_case)):
            self._add(wall, s, np.full(len(s), self._section(z, 0.0)))
        self._scan = len(self._sections), len(s)
        self.scanned = len(self._points)

        places, self._signs = probe_places(template)
        at = np.array([self._section(case.z_of(probe.z), probe.gauge) for probe in case.probes], int)
        self.probes = self._add(places.wall, places.s, at)
        owners = probe_panels(outline, places.wall)
        self.flanged = list(owners)
        self.panel_places = PanelPlaces(list(owners.values()), at[self.flanged], at[self.flanged])
        self.panels = self._add(*self.panel_places.places[:3], with_ribs=template.analysis.theory == "shell")

        table = np.array(list(self._points))
        self.points = SectionPoints(np.array(list(self._across)), table[:, :3].copy(), table[:, 3] > 0)
        columns = np.frombuffer(b"".join(self._sections)).reshape(-1, 2, count)
        self.z, self.gauge = columns.transpose(1, 2, 0).copy()

    def readings(self) -> Readings:
        """The points and the scan, as a compiled route takes them."""
        sections, _ = self._scan
        clear = clear_nodes(self._case, self._load_case, self.outline, self.z[:, :sections])
        is_close = np.isin(np.arange(self.z.shape[1]), self.places(self.probes)[2])
        return Readings(self.points, self.z, self.gauge, Scan(clear, is_close))

    def deflections(self, values: Array, row: int) -> tuple[Array, Array]:
        """A row's scanned sections' z, and uy there (sections, nodes), from its `values` (points, 5)."""
        sections, nodes = self._scan
        return self.z[row, :sections], values[: sections * nodes, UY].reshape(sections, nodes)

    def at_probes(self, values: Array) -> Array:
        """(rows, probes, 5) from (rows, points, 5), with the signs of the way each probe names its wall."""
        found = values.take(self.probes, axis=1)
        found *= self._signs[:, :5]
        return found

    def places(self, points: Array) -> tuple[Array, Array, Array]:
        """The wall, the s and the index of the section, of each of these points."""
        wall, across, section = self.points.rows[points].T
        return wall, self.points.s[across], section

    def _section(self, z: Any, gauge: Any) -> int:
        pair = np.empty((2, self._count))
        pair[0], pair[1] = z, gauge
        return self._sections.setdefault(pair.tobytes(), len(self._sections))

    def _add(self, walls: Array, across: Array, sections: Array, *, with_ribs: bool = False) -> Array:
        places = [self._across.setdefault(s, len(self._across)) for s in across.tolist()]
        points = zip(walls.tolist(), places, sections.tolist(), strict=True)
        indices = [self._points.setdefault((*point, with_ribs), len(self._points)) for point in points]
        return np.array(indices, int)
