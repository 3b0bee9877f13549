"""Filling a result's records."""

import numpy as np

from boxstrip.girder.spectrum import decay_lengths, spectrum
from boxstrip.girder.stations import RIGID, SIMPLE
from boxstrip.results.fields import SIGMA_S, SIGMA_Z, TAU, UX, UZ, Solution
from boxstrip.results.readings import Places
from boxstrip.results.records import Grid, Matrices, Modes, Redundants
from boxstrip.results.summary import Summary
from boxstrip.section.panels import panel_name, panels
from boxstrip.section.strips import Strips
from boxstrip_kernels.fields import QUANTITIES


def matrices(solution: Solution) -> Matrices:
    s = solution.structure.sections[0]
    H = s.B - s.C @ np.linalg.solve(s.R, s.C.T)
    return Matrices(*s.labels(), s.A.copy(), s.B.copy(), s.C.copy(), s.R.copy(), s.S.copy(), s.D.copy(), H)


def modes(strips: Strips) -> Modes:
    squares, U, V = spectrum(strips)
    return Modes(*strips.labels(), squares, decay_lengths(squares), U, V)


def redundants(solution: Solution) -> Redundants:
    """A diaphragm on a support adds nothing to it, and is left out."""
    stations, strips = solution.stations, solution.structure.sections[0]
    at = ((stations.hold == RIGID) | (stations.plate > 0)) & (stations.hold < SIMPLE)
    return Redundants(stations.z[at], strips.labels()[1], solution.response.restraints[at, strips.m :])


def grid(summary: Summary) -> Grid:
    outline, main = summary.outline, summary.ladder.main
    walls, s = range(len(outline.ends)), np.linspace(0, 1, 9)
    steps = summary.case.length * np.arange(61) / 60
    extra = np.unique(summary.probes.z)[:200]
    z = np.union1d(steps, extra[abs(extra[:, None] - steps).min(axis=1) > 1e-9 * steps[-1]])
    places = Places.grid(np.repeat(walls, len(s)), np.tile(s, len(walls)), z)
    shape = len(walls), len(s), len(z)
    values, errors = (a.T.reshape(-1, *shape) for a in summary.read(places)[:2])
    xy = outline.xy[np.array(outline.ends)[:, :1]] + s[:, None] * outline.runs[:, None]
    every = panels(outline)
    sections = np.tile(z, len(every))
    widths = summary.widths([panel for panel in every for _ in z], sections, np.zeros(len(sections)))
    return Grid(
        wall=[outline.wall_name(wall) for wall in walls],
        s=s,
        z=z,
        panel=[panel_name(outline, panel) for panel in every],
        x=xy[..., 0],
        y=xy[..., 1],
        **dict(zip(QUANTITIES, values, strict=True)),
        sigma_z_error=errors[SIGMA_Z],
        tau_error=errors[TAU],
        u_error=errors[UX : UZ + 1].max(axis=0),
        sigma_s_error=errors[SIGMA_S],
        m_error=errors[SIGMA_S + 1 :].max(axis=0),
        beam_stress=main.beam_stress(*places).reshape(shape),
        effective_width=widths[0].reshape(-1, len(z)),
        effective_width_error=widths[1].reshape(-1, len(z)),
    )
