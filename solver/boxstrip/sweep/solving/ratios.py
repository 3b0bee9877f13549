"""The shear lag and the effective width at a batch's probes, which `Summary` gives for one girder."""

from dataclasses import replace

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.batches.beam import (
    follows_from_resultants,
    plane_stress,
    resultants_by_statics,
    solved_resultants,
)
from boxstrip.girder.batches.girders import Sections
from boxstrip.girder.geometry import Geometry
from boxstrip.girder.response import SIGMA_Z
from boxstrip.results.effective_width import beam_correction, ratio, stress_level
from boxstrip.results.fields import Solution
from boxstrip.section.outline import Outline
from boxstrip.sweep.solving.batches import RowBatch


class Ratios:
    """Beam theory's stress is found in the quickest way that applies: from statics, for all rows at once;
    from each solved row's resultants; or, under a temperature, across a step or on a shaped girder, from its
    own response."""

    def __init__(self, batch: RowBatch) -> None:
        self._case, self._outputs = case, outputs = batch.case, batch.outputs

        # Beam theory drops out of the width of a plain level panel.
        shaped = case.steps or case.haunches or outputs.panel_places.shaped(outputs.outline).any()
        self._corrected = bool(outputs.flanged and shaped)
        self._points = np.append(outputs.probes, outputs.panels) if self._corrected else outputs.probes
        self._wall, self._s, section = outputs.places(self._points)
        self._with_ribs = np.asarray(outputs.points.with_ribs)[self._points]
        self._read, self._section = np.unique(section, return_inverse=True)
        self._z, self._gauge = outputs.z[:, self._read], outputs.gauge[:, self._read]

        self._from_resultants = follows_from_resultants(case, batch.load_case)
        known = None
        if self._from_resultants:
            known = resultants_by_statics(case, outputs.outline, batch.load_case, self._z, self._gauge)
        self._determinate = known is not None
        self._resultants = np.zeros((3, *self._z.shape)) if known is None else known
        self._section_index = np.zeros(self._z.shape, int)
        self._stepped: list[Array] = []  # the first of every row's plate tables, then the second, and so on
        self._own_beam_stress: dict[int, Array] = {}  # by row
        self._own_panels: dict[int, tuple[Array, Array]] = {}  # by row: the weights, and whether shaped

    def note(self, i: int, solution: Solution) -> None:
        """Take what is needed from a row that was solved on its own."""
        if not len(self._points):
            return
        geometry, response, z, gauge = solution.geometry, solution.response, self._z[i], self._gauge[i]
        if self._case.haunches and self._corrected:
            at_panels = z[self._section[len(self._outputs.probes) :]]
            self._own_panels[i] = self._outputs.panel_places.in_own_sections(geometry, at_panels)
        elif self._case.steps and not self._case.haunches:
            plates = np.array([outline.plate_table for outline in geometry.outlines])
            self._note_steps(i, plates, geometry.section_index(z))
        if not self._from_resultants or _crosses_a_step(geometry, z, gauge):
            places = self._wall, self._s, z[self._section], gauge[self._section]
            self._own_beam_stress[i] = response.beam_stress(*places, self._with_ribs)
        elif not self._determinate:
            self._resultants[:, i] = solved_resultants(response.section_forces(z, gauge), geometry.origin)

    def note_together(self, sections: Sections) -> None:
        """The same, from rows that a compiled route solved."""
        if self._case.steps:
            plates = sections.plates.swapaxes(0, 1)
            self._note_steps(sections.rows, plates, sections.section_index[:, self._read])
        if not self._determinate:
            self._resultants[:, sections.rows] = sections.resultants[:, self._read].transpose(2, 0, 1)

    def _note_steps(self, rows: Array | int, plates: Array, section_index: Array) -> None:
        self._section_index[rows] = section_index
        for index, own in enumerate(plates):
            if index == len(self._stepped):
                self._stepped.append(self._outputs.outline.plate_table.copy())
            self._stepped[index][rows] = own

    def of(self, values: Array) -> tuple[Array, Array]:
        """The effective width and the shear lag, each (rows, probes), from `values` (rows, points, 5)."""
        outputs, probes = self._outputs, len(self._outputs.probes)
        widths = np.full((len(values), probes), np.nan)
        if not probes:
            return widths, widths
        level = stress_level(values[:, : outputs.scanned], outputs.outline, self._case.length)[:, None]
        beam_stress, weights, shaped = self._in_own_sections()
        for i, own in self._own_beam_stress.items():
            beam_stress[i] = own
        for i, own_panels in self._own_panels.items():
            weights[i], shaped[i] = own_panels
        shear_lag = ratio(values[:, outputs.probes, SIGMA_Z], beam_stress[:, :probes], level)

        means = outputs.panel_places.means
        if outputs.flanged:
            widths[:, outputs.flanged] = ratio(*means(values[:, outputs.panels, SIGMA_Z], weights), level)
        if self._corrected:
            correction = beam_correction(*means(beam_stress[:, probes:], weights), level)
            widths[:, outputs.flanged] *= np.where(means(shaped, weights)[0] > 0, correction, 1)
        return widths, shear_lag

    def _in_own_sections(self) -> tuple[Array, Array, Array]:
        """As `_in_section`, with each point in the section at its z."""
        if not self._stepped:
            return self._in_section(self._outputs.outline)
        at_points = self._section_index[:, self._section]
        at_panels = at_points[:, len(self._outputs.probes) :]

        first, *others = (replace(self._outputs.outline, plate_table=own) for own in self._stepped)
        beam_stress, weights, shaped = self._in_section(first)
        for index, outline in enumerate(others, 1):
            own_stress, own_weights, own_shaped = self._in_section(outline)
            np.copyto(beam_stress, own_stress, where=at_points == index)
            np.copyto(weights, own_weights, where=at_panels == index)
            np.copyto(shaped, own_shaped, where=at_panels == index)
        return beam_stress, weights, shaped

    def _in_section(self, outline: Outline) -> tuple[Array, Array, Array]:
        """Beam theory's stress at the points; the panel places' weights; and whether those are shaped."""
        places, solid = self._outputs.panel_places, self._case.analysis.theory == "shell"
        points = self._wall, self._s, self._section, self._with_ribs
        beam_stress = plane_stress(outline, solid, self._resultants, *points)
        return beam_stress, places.weights(outline), places.shaped(outline)


def _crosses_a_step(geometry: Geometry, z: Array, gauge: Array) -> bool:
    if not (geometry.varies and gauge.any()):
        return False
    start, end = geometry.window(z, gauge)
    return bool((geometry.breaks.searchsorted(start) != geometry.breaks.searchsorted(end)).any())
