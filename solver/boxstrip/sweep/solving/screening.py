"""Which rows may be solved together without being validated one by one.

These tests are stricter than the model's, never looser: a row that fails one is only solved the slow way.
"""

import re
from typing import Any

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.loading import SHORTEST_RAMP
from boxstrip.model.base import HUGE
from boxstrip.model.case import LIMITS, Case
from boxstrip.model.loads import RoadLoad
from boxstrip.model.planar import faults
from boxstrip.model.plating import Flange
from boxstrip.model.section import BUILDERS, Section
from boxstrip.section.outline import Outline
from boxstrip.section.panels import roles
from boxstrip.section.strips import MOST_WALLS
from boxstrip.sweep.paths import KeyPath

NARROWEST = 1e-5  # wall, as a share of the section's size
_BELOW_ZERO = -5e-324  # the nearest float, so that an open range takes in zero
_ANY, _NOT_NEGATIVE, _POSITIVE = (-HUGE, HUGE), (_BELOW_ZERO, HUGE), (1 / HUGE, HUGE)

# A wall's thickness or modulus, or a builder's boom, in any form of section.
_BUILDER = rf"({'|'.join(BUILDERS)})"
_PLATING = (
    r"section\.((top|bottom|webs)(\.\d+)?|walls\.\d+\.(t|E)"
    rf"|{_BUILDER}\.(deck|bottom|webs|slab|top_flanges|bottom_flanges)(\.\d+)?(\.(t|E))?"
    rf"|{_BUILDER}\.(overhang|noses)(\.\d+)?\.(t|E))"
)
_RIBS = r"(section\..*|steps\.\d+\.)ribs"
_OPEN_RANGES = {
    r"(material|section\.walls\.\d+)\.nu": (-1, 0.5),
    rf"section\.nodes\..+\.\d|loads\.\d+\.force(_to)?\.\d|{_RIBS}\.eccentricity": _ANY,
    r"(loads|probes|diaphragms|steps|supports|bearings|springs)\.\d+\.(z|from|to|gauge)": _NOT_NEGATIVE,
    r"(bearings|springs)\.\d+\.length|bearings\.\d+\.stiffness\.\d": _NOT_NEGATIVE,
    r"(bearings\.\d+\.settlement|springs\.\d+\.direction)\.\d|combinations\..+\..+": _ANY,
    r"springs\.\d+\.stiffness|steps\.\d+\.(t|E)|diaphragms\.\d+\.t": _POSITIVE,
    # A row with any of these has its shape checked when it is solved.
    r"haunches\.\d+\.move\.\d|loads\.\d+\.path\.\d+\.1": _ANY,
    r"haunches\.\d+\.t|loads\.\d+\.force(_to)?": _POSITIVE,
    r"section\.booms\..+\.E": _POSITIVE,
    r"section\.booms\..+\.alpha": _ANY,
    rf"{_RIBS}\.(area|inertia)|section\.booms\..+": _NOT_NEGATIVE,
    rf"material\.E|girder\.length|{_RIBS}\.spacing|{_PLATING}": _POSITIVE,
    r"section\.(depth|width|cell_width|overhang|cells\.\d+)": _POSITIVE,
}
_MOVES_NO_NODE = rf"{_PLATING}|{_RIBS}\.[a-z]+|section\.(booms\..+|walls\.\d+\.nu)"
_SWITCHES = (
    r"(bearings|springs)\.\d+\.(length|(stiffness|settlement|direction)\.\d)"
    r"|combinations\..+|loads\.\d+\.force(_to)?\.2"
)


def sound_values(key_path: KeyPath, column: Array) -> Array | None:
    """Which of a column's numbers are in range; None if it changes the layout, and so cannot be a column."""
    if column.dtype.kind not in "fiu":
        return None
    if _matches(r"curves\.\d+\.radius(_to)?", key_path):
        return abs(column) > 1 / HUGE
    for pattern, (low, high) in _OPEN_RANGES.items():
        if _matches(pattern, key_path):
            return (column > low) & (column < high)
    return None


def is_a_switch(key_path: KeyPath) -> bool:
    """Whether a zero for this key changes what is held or what acts, and not only by how much."""
    return _matches(_SWITCHES, key_path)


def may_be_a_column(template: Case, key_path: KeyPath) -> bool:
    """False if a key may change what the girder is made of, or how many parts it has.
    Only the model can check braces and envelopes, so with those no key may."""
    if template.braces or template.envelopes:
        return False
    section = template.section
    moves_a_joint = section.join_within is not None and key_path[:2] == ("section", "nodes")
    lays_out = section.is_generated and _moves_a_node(section, key_path)
    moves_a_place = key_path == ("girder", "length") and (bool(template.haunches) or template.has_tendons)
    is_spaced = any(row.spacing is not None for row in (*template.diaphragms, *template.crossbeams))
    changes_a_count = (
        is_spaced and key_path[0] in ("girder", "diaphragms", "supports") and key_path[-1] != "t"
    )
    return not (
        moves_a_joint or lays_out or moves_a_place or changes_a_count or _moves_the_road(template, key_path)
    )


def _matches(pattern: str, key_path: KeyPath) -> bool:
    return re.fullmatch(pattern, ".".join(map(str, key_path))) is not None


def _moves_a_node(section: Section, key_path: KeyPath) -> bool:
    """Whether a key may. A flange that is a wall lies under the slab, by half their two thicknesses."""
    girders = section.tubs or section.i_girders
    if girders and _matches(r"section\.\w+\.(slab|overhang|top_flanges)\b.*", key_path):
        flanges = girders.top_flanges if isinstance(girders.top_flanges, tuple) else (girders.top_flanges,)
        if any(isinstance(flange, Flange) for flange in flanges):
            return True
    return key_path[0] == "section" and not _matches(_MOVES_NO_NODE, key_path)


def _moves_the_road(case: Case, key_path: KeyPath) -> bool:
    """Whether a key may change the surface loads that a deck load, a lane or a vehicle stands for."""
    on_road = [i for i, load in enumerate(case.loads) if isinstance(load, RoadLoad)]
    if not on_road:
        return False
    if key_path[0] == "loads":
        return len(key_path) == 1 or key_path[1] in on_road
    return key_path[0] in ("girder", "curves", "haunches") or _moves_a_node(case.section, key_path)


def sound_girders(case: Case, template: Outline, outline: Outline) -> Array:
    """Which rows of a case of columns are proper girders, with the flanges and webs of the template."""
    sound = _sound_walls(case, outline)
    if case.section.nodes is not None and (outline.xy != template.xy).any():
        sound &= _same_figure(template, outline)
    for key in LIMITS:
        for item in getattr(case, key):
            sound &= _within_girder(case, item)
    return sound


def _sound_walls(case: Case, outline: Outline) -> Array:
    """No wall is thicker than the section is large, and none all but vanishes."""
    width = np.ptp(outline.xy[..., 0], axis=1)
    depth = np.ptp(outline.xy[..., 1], axis=1)
    size = np.maximum(width, depth)
    thickest = outline.thickness(np.array([0.0, 1.0])).max(axis=(1, 2))
    for t in [step.t for step in case.steps] + [haunch.t for haunch in case.haunches]:
        thickest = np.maximum(thickest, 0 if t is None else t)
    narrowest = outline.widths.min(axis=1)
    return (thickest <= size) & (narrowest > NARROWEST * size) & (len(outline.ends) <= MOST_WALLS)


def _same_figure(template: Outline, outline: Outline) -> Array:
    """No walls touch or cross, and each is a flange or a web as it is in the template."""
    count = len(outline.xy)
    same = np.ones(count, bool)
    for flags in faults(outline.xy, outline.end_nodes):
        same &= ~flags.reshape(count, -1).any(axis=1)
    template_first = np.concatenate([template.xy[None], outline.xy])
    for flags in roles(template_first, outline.ends):
        same &= (flags[1:] == flags[0]).all(axis=1)
    return same


def _within_girder(case: Case, item: Any) -> Any:
    """It lies on the girder, and if it is spread along z, it is not too short."""
    length = case.length
    start, end = case.extent(item)
    within = (start >= 0) & (end <= length) & (getattr(item, "gauge", 0) <= length)
    if getattr(item, "z", None) is None:
        return within & (end - start > SHORTEST_RAMP * length)
    return within
