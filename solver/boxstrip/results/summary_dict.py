"""A summary as plain numbers and text, as `boxstrip solve --json` prints it."""

from typing import Any

import numpy as np

from boxstrip._json import json_ready
from boxstrip.arrays import Array
from boxstrip.girder.response import SIGMA_Z, UY
from boxstrip.results import notes
from boxstrip.results.advice import convergence_notes
from boxstrip.results.design_widths import governing_sections, near_neutral_axis
from boxstrip.results.effective_width import probe_panels, ratio
from boxstrip.results.face_report import add_to_probes, face_notes, face_peaks, probed_scales
from boxstrip.results.gauges import bay_gauges
from boxstrip.results.member_forces import member_extremes
from boxstrip.results.peaks import PEAKS
from boxstrip.results.places import Places
from boxstrip.results.prestress import prestress_table
from boxstrip.results.singular import ADVICE
from boxstrip.results.strip_record import elements_of, strips_of
from boxstrip.results.summary import Summary
from boxstrip.results.wall_deflection import wall_deflections
from boxstrip.section.panels import panel_name, panels
from boxstrip_kernels.fields import QUANTITIES

Entry = dict[str, Any]
NO_FORCE = 1e-8  # of scale: a smaller reaction is rounding


def summary_dict(summary: Summary) -> Entry:
    """None stands for a value that does not exist."""
    case, main = summary.case, summary.sequence.main
    gauged = summary.gauge_peaks
    wall_place, large_deflection = wall_deflections(main, summary.singular, summary.peak_sections)
    searched = Places(*map(np.append, gauged.places, wall_place))
    values, errors, _ = summary.read(searched)

    peaks, over_gauge = _peaks(summary), {}
    for i, (name, column) in enumerate(PEAKS.items()):
        over_gauge[name] = _peak(summary, searched, values, errors, i, column) | {"gauge": searched.gauge[i]}
    of_walls = _peak(summary, searched, values, errors, -1, UY)
    if not (np.isfinite(of_walls["error"]) and abs(of_walls["value"]) > abs(peaks["uy"]["value"])):
        of_walls = peaks["uy"]

    found = {
        "title": case.title,
        "theory": case.analysis.theory,
        "route": main.structure.route_name,
        "order": main.structure.order,
        "strips": strips_of(main.structure.resolution, summary.outline),
        "tolerance": case.analysis.tolerance,
        "converged": summary.converged,
        "scale": _scales(summary),
        "probes": _probes(summary),
        "peaks_over_gauge": over_gauge,
        "peaks": peaks,
        **face_peaks(summary),
        "peak_uy_of_walls": of_walls,
        "clearance": summary.singular.clearance,
        "panels_over_gauge": _panels_over_gauge(summary),
        "panels": _panels(summary, peaks),
        "reactions": _reactions(summary),
        "notes": [
            *case.section.gap_notes,  # first, as a gap may be the cause of the others
            *notes.large_deflection(main.structure, large_deflection),
            *convergence_notes(summary),
            *face_notes(summary),
            *notes.beside_the_peaks(main.structure, gauged),
            *notes.on_the_model(main.structure, summary.singular),
        ],
    }
    if elements := elements_of(main.structure.resolution):
        found["elements"] = elements
    if members := member_extremes(summary):
        found["members"] = members
    if summary.singular.tendons:
        found["prestress"] = prestress_table(summary)
    return json_ready(found)


def probes_and_peaks(summary: Summary) -> Entry:
    """Those entries of `summary_dict`, with the order and the scales. They need no further search."""
    order = summary.sequence.main.structure.order
    return json_ready(
        {"order": order, "scale": _scales(summary), "probes": _probes(summary), "peaks": _peaks(summary)}
    )


def _scales(summary: Summary) -> dict[str, float]:
    return dict(zip(QUANTITIES, summary.scale.tolist(), strict=True)) | probed_scales(summary)


def _peaks(summary: Summary) -> dict[str, Entry]:
    return {
        name: _peak(summary, summary.places, summary.values, summary.errors, row, column)
        for row, (name, column) in enumerate(PEAKS.items(), len(summary.case.probes))
    }


def _peak(summary: Summary, places: Places, values: Array, errors: Array, row: int, column: int) -> Entry:
    """One quantity at one of the places."""
    outline = summary.outline
    return {
        "value": values[row, column],
        "error": errors[row, column],
        "wall": [outline.names[node] for node in outline.ends[places.wall[row]]],
        "s": places.s[row],
        "z": places.z[row],
    }


def _probes(summary: Summary) -> dict[str, Entry]:
    probes, places = summary.case.probes, summary.probes
    if not probes:
        return {}
    beam_stress = summary.sequence.main.response.beam_stress(*places)
    shear_lag = ratio(summary.values[: len(probes), SIGMA_Z], beam_stress, summary.level)

    found = []
    for i, lag in enumerate(shear_lag):
        entry: Entry = dict(zip(QUANTITIES, summary.values[i].tolist(), strict=True))
        entry["shear_lag"] = lag
        entry["error"] = dict(zip(QUANTITIES, summary.errors[i].tolist(), strict=True))
        entry["error"]["shear_lag"] = (
            summary.errors[i, SIGMA_Z] * abs(lag) / (abs(entry["sigma_z"]) or np.nan)
        )
        entry["converged"] = bool(summary.within[i, summary.wanted[i]].all())
        entry["singular"] = [QUANTITIES[column] for column in np.flatnonzero(summary.marks[i])]
        if entry["singular"]:
            entry["advice"] = ADVICE
        found.append(entry)
    add_to_probes(summary, found)

    if owners := probe_panels(summary.outline, places.wall):
        at = list(owners)
        widths = summary.widths(list(owners.values()), places.z[at], places.gauge[at]).ratio
        for i, value, error, singular in zip(at, *widths, strict=True):
            found[i]["effective_width"] = value
            found[i]["error"]["effective_width"] = error
            found[i]["singular"] += ["effective_width"] if singular else []
    return {probe.name: entry for probe, entry in zip(probes, found, strict=True)}


def _panels(summary: Summary, peaks: dict[str, Entry]) -> dict[str, Entry]:
    """The local widths, at the section of the greatest sigma_z clear of singular sections."""
    if not (every := panels(summary.outline)):
        return {}
    z = max(peaks["sigma_z_max"], peaks["sigma_z_min"], key=lambda peak: abs(peak["value"]))["z"]
    values, errors, _ = summary.widths(every, np.full(len(every), z), np.zeros(len(every))).ratio
    return {
        panel_name(summary.outline, panel): {"z": z, "effective_width": value, "error": error}
        for panel, value, error in zip(every, values, errors, strict=True)
    }


def _panels_over_gauge(summary: Summary) -> dict[str, dict[str, Entry]]:
    """By panel, then by "hogging" or "sagging": the widths over a bay, at the greatest such moment."""
    outline, length = summary.outline, summary.case.length
    every = [panel for panel in panels(outline) if not near_neutral_axis(outline, panel)]
    if not every or not (sections := governing_sections(summary)):
        return {}
    z = np.array(list(sections.values()))
    values, errors, _ = summary.widths_along(every, z, None).ratio
    gauge = bay_gauges(summary.case, summary.geometry, z)
    z = z.clip(gauge / 2, length - gauge / 2)  # the gauge's middle
    return {
        panel_name(outline, panel): {
            moment: {"z": z[j], "gauge": gauge[j], "effective_width": values[i, j], "error": errors[i, j]}
            for j, moment in enumerate(sections)
        }
        for i, panel in enumerate(every)
    }


def _reactions(summary: Summary) -> dict[str, Entry]:
    case = summary.case
    places = {name: case.z_of(item.z) for name, item in case.restraints()}
    values = np.where(abs(summary.reactions) > NO_FORCE * summary.force_scale, summary.reactions, 0.0)
    return {
        name: {
            "z": places[name],
            "force": value[:3],
            "moment": value[3:],
            "error": {"force": error[:3], "moment": error[3:]},
        }
        for name, value, error in zip(summary.names, values, summary.reaction_errors, strict=True)
    }
