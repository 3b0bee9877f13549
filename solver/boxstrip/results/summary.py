"""The figures that decide whether the order is high enough, and any other value with its error."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.response import SIGMA_Z
from boxstrip.results.effective_width import PanelPlaces, beam_correction, ratio
from boxstrip.results.error_estimate import Estimate, OrderSequence
from boxstrip.results.fields import Solution
from boxstrip.results.gauges import bay_gauges
from boxstrip.results.peaks import PEAKS, PeakSearch
from boxstrip.results.places import Places, probe_places
from boxstrip.results.singular import Singularities
from boxstrip.section.panels import Panel
from boxstrip_kernels.fields import QUANTITIES

FLOOR = 1e-4  # of scale: allows for rounding, and for orders that agree by chance


class Widths(NamedTuple):
    """Effective width ratios, and the sigma_z at the webs that each is a ratio to."""

    ratio: Estimate
    at_webs: Array


class Summary:
    """`values`, `errors` and `marks` (whether singular) have a row for each probe, then for each peak.
    Those that are `counted` must be `within` the tolerance of their `scale` for it to have `converged`.
    So must the `reactions`, a row for each of the `names`, of their `force_scale`."""

    def __init__(self, sequence: OrderSequence, singular: Singularities) -> None:
        self.sequence, self.singular, self.case = sequence, singular, singular.case
        self.geometry = sequence.main.geometry
        self.outline = self.geometry.outline
        self.tolerance = max(self.case.analysis.tolerance, 2 * FLOOR)

        search = PeakSearch(sequence.main, singular)
        self.scale, self.force_scale, self.level = search.scale, search.forces, search.level
        self.peak_sections = search.places.z
        self.probes, signs = probe_places(self.case)
        self.places = Places(*map(np.concatenate, zip(self.probes, search.places, strict=True)))
        self.values, self.errors, self.marks = self.read(self.places)
        self.values[: len(signs)] *= signs

        listed: list[Sequence[str]] = [probe.quantities for probe in self.case.probes]
        listed += [[QUANTITIES[column]] for column in PEAKS.values()]
        self.wanted = np.array([[name in names for name in QUANTITIES] for names in listed])
        self.counted = self.wanted & ~self.marks
        self.within = self.errors <= self.tolerance * self.scale

        self.names = list(sequence.main.reactions())
        self.reactions, self.reaction_errors = sequence.estimate(_reactions)
        reactions_within = self.reaction_errors <= self.tolerance * self.force_scale
        self.converged = bool(self.within[self.counted].all() and reactions_within.all())

    def read(self, places: Places, *, with_ribs: bool = False) -> Estimate:
        """(places, QUANTITIES) of values, of their errors, and of whether each is singular."""
        values, errors = self.sequence.read(places, self.singular.planes, with_ribs=with_ribs)
        marks = self.singular.marks(*places)
        return Estimate(values, np.where(marks, np.inf, errors + FLOOR * self.scale), marks)

    def widths(self, wanted: Sequence[Panel], z: Array, gauge: Array | None) -> Widths:
        """The effective width ratio of each panel, at its own z and gauge; for None, over the bay there."""
        over_bay = gauge is None
        panel_places = PanelPlaces(
            wanted, z, bay_gauges(self.case, self.geometry, z) if gauge is None else gauge
        )
        places = panel_places.places
        own_section = self.geometry.section_index(places.z), np.arange(len(places.z))
        weights = np.array([panel_places.weights(outline) for outline in self.geometry.outlines])[own_section]
        shaped = np.array([panel_places.shaped(outline) for outline in self.geometry.outlines])[own_section]

        values, errors, marks = (part[:, SIGMA_Z] for part in self.read(places, with_ribs=True))
        mean, at_webs = panel_places.means(values, weights)
        mean_error, web_error = panel_places.means(errors, weights)
        singular = panel_places.means(marks, weights)[1] > 0
        relative = over_bay | (panel_places.means(shaped, weights)[0] > 0)
        correction = np.ones(len(mean))
        if relative.any():
            beam_stress = self.sequence.main.response.beam_stress(*places, with_ribs=True)
            correction[relative] = beam_correction(*panel_places.means(beam_stress, weights), self.level)[
                relative
            ]

        plain = ratio(mean, at_webs, self.level)
        plain_error = ratio(mean_error + np.where(singular, 0, web_error) * abs(plain), at_webs, self.level)
        error = np.where(singular, np.inf, abs(plain_error * correction))
        return Widths(Estimate(plain * correction, error, singular), at_webs)

    def widths_along(self, wanted: Sequence[Panel], z: Array, gauge: Array | None) -> Widths:
        """(panels, z): the effective width ratio of each panel at every z."""
        repeated = [panel for panel in wanted for _ in z]
        gauges = None if gauge is None else np.tile(gauge, len(wanted))
        found = self.widths(repeated, np.tile(z, len(wanted)), gauges)
        shape = len(wanted), len(z)
        return Widths(Estimate(*(part.reshape(shape) for part in found.ratio)), found.at_webs.reshape(shape))


def _reactions(solution: Solution) -> Array:
    return np.array(list(solution.reactions().values()))
