"""Beams across the walls, which stretch and bend in the section's plane together with the plate.

A beam's energy per length is (EA (eps_s + offset kappa_s)^2 + EI kappa_s^2) / 2, where eps_s = v_s and
kappa_s = -w_ss are the wall's own.
"""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.gauss import gauss
from boxstrip.section.parts import Beam
from boxstrip.section.strip_rows import StripRows
from boxstrip_kernels.strips import WIDTH


def beam_stiffness(beam: Beam, sections: StripRows, strip: int) -> tuple[Array, Array]:
    """The coordinates of V that move a strip, and the beam's stiffness on them, (rows, those, those)."""
    places, weights = gauss(max(sections.layout.order, 3))
    used, stretch, curvature = beam_strains(beam, sections, strip, places)
    ds = sections.factors[:, strip, WIDTH, None, None] * weights[:, None]
    N, M = beam.EA * stretch, beam.EI * curvature
    return used, stretch.swapaxes(1, 2) @ (ds * N) + curvature.swapaxes(1, 2) @ (ds * M)


def beam_strains(beam: Beam, sections: StripRows, strip: int, s: Array) -> tuple[Array, Array, Array]:
    """The coordinates of V that move a strip; and as (rows, s, those), the strain at the beam's centroid and
    its curvature, at these s of the strip's own."""
    used, v_s, w_ss = sections.motions(np.full(len(s), strip), s, times=(1, 2))
    return used, v_s - beam.offset * w_ss, -w_ss
