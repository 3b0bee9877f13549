"""The figures that a solve reports, each with its error. They decide whether the order is high enough."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from boxstrip._json import json_ready
from boxstrip.arrays import Array
from boxstrip.girder.response import SIGMA_Z
from boxstrip.results.effective_width import panel_means, panel_places, probe_panels, ratio
from boxstrip.results.error_estimate import Estimate, OrderSequence
from boxstrip.results.fields import Solution
from boxstrip.results.notes import notes
from boxstrip.results.peaks import PEAKS, PeakSearch
from boxstrip.results.places import Places, probe_places
from boxstrip.results.singular import ADVICE, Singularities
from boxstrip.section.panels import Panel, panel_name, panels
from boxstrip_kernels.fields import QUANTITIES

FLOOR = 1e-4  # of scale: allows for rounding, and for orders that agree by chance


class Summary:
    """`values` and `errors` have a row for each probe, then for each peak."""

    def __init__(self, sequence: OrderSequence, singular: Singularities) -> None:
        self.sequence, self.singular, self.case = sequence, singular, singular.case
        self.outline = sequence.main.geometry.outline
        search = PeakSearch(sequence.main, singular)
        self.scale, self.level, self._force = search.scale, search.level, search.forces
        self.peaks = {name: (q, len(self.case.probes) + i) for i, (name, q) in enumerate(PEAKS.items())}
        self.probes, signs = probe_places(self.case)
        self.places = Places(*map(np.concatenate, zip(self.probes, search.places, strict=True)))

        self.values, self.errors, self.marks = self.read(self.places)
        self.values[: len(signs)] *= signs
        self.within = self.errors <= self._tolerance * self.scale
        wanted: list[Any] = [probe.quantities for probe in self.case.probes]
        wanted += [[QUANTITIES[column]] for column in PEAKS.values()]
        self.wanted = np.array([[name in names for name in QUANTITIES] for names in wanted])
        self.counted = self.wanted & ~self.marks

        self.names = list(sequence.main.reactions())
        self.reactions, self.reaction_errors = sequence.estimate(
            lambda s: np.array(list(s.reactions().values()))
        )
        self.converged = bool(
            self.within[self.counted].all() and (self.reaction_errors <= self._tolerance * self._force).all()
        )

    @property
    def _tolerance(self) -> float:
        return max(self.case.analysis.tolerance, 2 * FLOOR)

    def read(self, places: Places) -> tuple[Array, Array, Array]:
        """(places, QUANTITIES) of values, of their errors, and of whether each is singular."""
        values, errors = self.sequence.read(places, self.singular.planes)
        marks = self.singular.marks(*places)
        return values, np.where(marks, np.inf, errors + FLOOR * self.scale), marks

    def widths(self, wanted: Sequence[Panel], z: Array, gauge: Array) -> Estimate:
        """The effective width ratio of each panel, at its own z and gauge."""
        places, slot = panel_places(wanted, z, gauge)
        values, errors, marks = (part[:, SIGMA_Z] for part in self.read(places))
        mean, at_webs = panel_means(values, places, slot, self.outline.widths)
        mean_error, web_error = panel_means(errors, places, slot, self.outline.widths)
        singular = panel_means(marks, places, slot, self.outline.widths)[1] > 0

        value = ratio(mean, at_webs, self.level)
        error = abs(ratio(mean_error + np.where(singular, 0, web_error) * abs(value), at_webs, self.level))
        return Estimate(value, np.where(singular, np.inf, error), singular)

    def widths_along(self, wanted: Sequence[Panel], z: Array, gauge: Array) -> Estimate:
        """(panels, z): the effective width ratio of each panel at every z."""
        repeated = [panel for panel in wanted for _ in z]
        found = self.widths(repeated, np.tile(z, len(wanted)), np.tile(gauge, len(wanted)))
        return Estimate(*(part.reshape(len(wanted), len(z)) for part in found))

    def to_dict(self) -> dict[str, Any]:
        """Plain numbers and text, as `--json` prints them. None stands for a value that does not exist."""
        case, structure = self.case, self.sequence.main.structure
        summary = {
            "title": case.title,
            "theory": case.analysis.theory,
            "route": structure.route.name,
            "order": structure.order,
            "tolerance": case.analysis.tolerance,
            "converged": self.converged,
            "scale": dict(zip(QUANTITIES, self.scale.tolist(), strict=True)),
            "probes": self._probes(self.sequence.main),
            "peaks": {name: self._peak(*where) for name, where in self.peaks.items()},
            "clearance": self.singular.clearance,
            "panels": self._panels(),
            "reactions": self._reactions(),
            "notes": notes(structure, self.singular, None if self.converged else self._worst()),
        }
        return json_ready(summary)

    def _worst(self) -> str:
        shares = np.where(self.counted & ~self.within, self.errors / self.scale, 0)
        if not shares.any():
            return "the reactions"
        row, column = np.unravel_index(shares.argmax(), shares.shape)
        places = [f"at '{probe.name}'" for probe in self.case.probes] + ["at its peak"] * len(self.peaks)
        return f"{QUANTITIES[column]} {places[row]}, whose error is {100 * shares.max():.2g} % of scale"

    def _probes(self, main: Solution) -> dict[str, Any]:
        if not self.case.probes:
            return {}
        lag = ratio(
            self.values[: len(self.probes.z), SIGMA_Z], main.response.beam_stress(*self.probes), self.level
        )
        found: list[dict[str, Any]] = []
        for i in range(len(lag)):
            entry: dict[str, Any] = dict(zip(QUANTITIES, self.values[i].tolist(), strict=True))
            entry["shear_lag"] = lag[i]
            entry["error"] = dict(zip(QUANTITIES, self.errors[i].tolist(), strict=True))
            entry["error"]["shear_lag"] = (
                self.errors[i, SIGMA_Z] * abs(lag[i]) / (abs(entry["sigma_z"]) or np.nan)
            )
            entry["converged"] = bool(self.within[i, self.wanted[i]].all())
            entry["singular"] = [
                name for name, marked in zip(QUANTITIES, self.marks[i], strict=True) if marked
            ]
            found.append(entry | ({"advice": ADVICE} if entry["singular"] else {}))
        if owners := probe_panels(self.outline, self.probes.wall):
            at = list(owners)
            widths = self.widths(list(owners.values()), self.probes.z[at], self.probes.gauge[at])
            for i, value, error, singular in zip(at, *widths, strict=True):
                found[i]["effective_width"], found[i]["error"]["effective_width"] = value, error
                found[i]["singular"] += ["effective_width"] * int(singular)
        return {probe.name: entry for probe, entry in zip(self.case.probes, found, strict=True)}

    def _peak(self, quantity: int, row: int) -> dict[str, Any]:
        wall, s, z, _ = (axis[row] for axis in self.places)
        return {
            "value": self.values[row, quantity],
            "error": self.errors[row, quantity],
            "wall": [self.outline.names[node] for node in self.outline.ends[wall]],
            "s": s,
            "z": z,
        }

    def _panels(self) -> dict[str, Any]:
        """At the section of the greatest sigma_z."""
        if not (every := list(panels(self.outline))):
            return {}
        row = max(
            (self.peaks[name][1] for name in ("sigma_z_max", "sigma_z_min")),
            key=lambda i: abs(self.values[i, SIGMA_Z]),
        )
        z = np.full(len(every), self.places.z[row])
        values, errors, _ = self.widths(every, z, np.zeros(len(z)))
        return {
            panel_name(self.outline, panel): {"z": z[0], "effective_width": value, "error": error}
            for panel, value, error in zip(every, values, errors, strict=True)
        }

    def _reactions(self) -> dict[str, Any]:
        places = {name: self.case.z_of(item.z) for name, item in self.case.restraints()}
        cleaned = np.where(abs(self.reactions) > 1e-8 * self._force, self.reactions, 0.0).tolist()
        return {
            name: {
                "z": places[name],
                "force": value[:3],
                "moment": value[3:],
                "error": {"force": error[:3], "moment": error[3:]},
            }
            for name, value, error in zip(self.names, cleaned, self.reaction_errors.tolist(), strict=True)
        }
