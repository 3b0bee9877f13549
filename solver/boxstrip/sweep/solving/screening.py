"""Which rows may be solved together without being validated one by one.

These tests are stricter than the model's, never looser: a row that fails one is only solved the slow way.
"""

import re

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.loading import SHORTEST_RAMP
from boxstrip.model.base import HUGE
from boxstrip.model.case import LIMITS, Case
from boxstrip.model.planar import faults
from boxstrip.section.outline import Outline
from boxstrip.section.panels import roles
from boxstrip.sweep.paths import KeyPath

_OPEN_RANGES = {
    r"(material|section\.walls\.\d+)\.nu": (-1, 0.5),
    r"section\.nodes\..+\.\d|loads\.\d+\.force(_to)?\.\d|section\..*ribs\.eccentricity": (-HUGE, HUGE),
    r"(loads|probes|diaphragms)\.\d+\.(z|from|to|gauge)": (-5e-324, HUGE),
    r"section\.(.*ribs\.(area|inertia)|booms\..+)": (-5e-324, HUGE),
    r"material\.E|girder\.length|section\.(.*ribs\.spacing|walls\.\d+\.(t|E)|cells\.\d+)": (1 / HUGE, HUGE),
    r"section\.(depth|width|cell_width|overhang|(top|bottom|webs)(\.\d+)?)": (1 / HUGE, HUGE),
}


def sound_values(key_path: KeyPath, column: Array) -> Array | None:
    """Which of a column's numbers are in range; None if it changes the layout, and so cannot be a column."""
    path = ".".join(map(str, key_path))
    for pattern, (low, high) in _OPEN_RANGES.items():
        if column.dtype.kind in "fiu" and re.fullmatch(pattern, path):
            return (column > low) & (column < high)
    return None


def sound_girders(case: Case, template: Outline, outline: Outline) -> Array:
    """Which rows of a case of columns are proper girders, with the flanges and webs of the template."""
    length = case.length
    size = np.maximum(np.ptp(outline.xy[..., 0], axis=1), np.ptp(outline.xy[..., 1], axis=1))
    thickest = np.maximum(outline.plates.t.max(axis=1), max((step.t or 0 for step in case.steps), default=0))
    sound = (thickest <= size) & (outline.widths.min(axis=1) > 1e-5 * size)
    if case.section.nodes is not None and (outline.xy != template.xy).any():
        for flags in faults(outline.xy, np.array(outline.ends)):
            sound &= ~flags.reshape(len(size), -1).any(axis=1)
        for flags in roles(np.concatenate([template.xy[None], outline.xy]), outline.ends):
            sound &= (flags[1:] == flags[0]).all(axis=1)
    for item in (item for key in LIMITS for item in getattr(case, key)):
        start, end = case.extent(item)
        sound &= (start >= 0) & (end <= length) & (getattr(item, "gauge", 0) <= length)
        if getattr(item, "z", None) is None:
            sound &= end - start > SHORTEST_RAMP * length
    return sound
