"""The section's geometry as figures need it."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from boxstrip.arrays import Array
from boxstrip.errors import InputError, suggest
from boxstrip.model.case import Case
from boxstrip.plots._common.style import INK
from boxstrip.section.outline import Outline
from boxstrip.section.panels import roles


def outline_of(case: Case) -> Outline:
    """The section as it was typed."""
    case.require_prismatic("a picture")
    return Outline.of(case.section, case.material)


def segments(outline: Outline) -> Array:
    """(walls, 2, 2): each wall's ends."""
    return outline.xy[np.array(outline.ends)]


def draw_walls(ax: Axes, outline: Outline, **style: Any) -> None:
    look: dict[str, Any] = {"colors": INK, "linewidths": 1.5, "capstyle": "round", "zorder": 3} | style
    ax.add_collection(LineCollection(list(segments(outline)), **look))


def reach(outline: Outline) -> float:
    """A length for ordinates and arrows that suits a deep section and a flat one."""
    width, depth = np.ptp(outline.xy, axis=0)
    return float(max(0.33 * min(width, depth), 0.055 * outline.size, 0.12 * depth))


def is_flange(outline: Outline) -> Array:
    return roles(outline.xy, outline.ends)[0]


def senses(outline: Outline) -> Array:
    """+1 for a flange that runs toward +x and any other wall that runs toward +y, or else -1."""
    return np.sign(np.where(is_flange(outline), *outline.runs.T))


def outward(outline: Outline) -> Array:
    """(walls, 2): the normal that points away from the middle of the section; in the middle, up or right."""
    middle = (outline.xy.min(axis=0) + outline.xy.max(axis=0)) / 2
    away = segments(outline).mean(axis=1) - middle + 1e-6 * outline.size * np.array([1, 2])
    return outline.normals * np.where((away * outline.normals).sum(axis=1) < 0, -1, 1)[:, None]


def flanges(outline: Outline) -> dict[str, list[int]]:
    """The walls of the top flange and of the bottom one, from the left, where the section has them."""
    ends, flat = segments(outline), is_flange(outline)
    (x, y), slope = ends.mean(axis=1).T, outline.runs[:, 1] / np.where(flat, outline.runs[:, 0], 1)
    spanned = flat & (abs(x[:, None] - x) <= abs(outline.runs[:, 0]) / 2)
    rise = spanned * (y + slope * (x[:, None] - x) - y[:, None]) / outline.size
    covered, covers = (rise > 1e-9).any(axis=1), (rise < -1e-9).any(axis=1)
    high = y >= (ends[..., 1].min() + ends[..., 1].max()) / 2
    found = {"top": flat & ~covered & (covers | high), "bottom": flat & ~covers & (covered | ~high)}
    order = x.argsort()
    return {name: order[chosen[order]].tolist() for name, chosen in found.items() if chosen.any()}


def flange_walls(outline: Outline, name: str) -> list[int]:
    found = flanges(outline)
    if name not in found:
        hint = suggest(name, found) if found else "draw the stress around it instead"
        raise InputError(f"the section has no '{name}' flange; {hint}")
    return found[name]
