"""The whole girder, deformed and coloured, in a parallel projection.

The facets are painted from the back on ordinary axes: matplotlib's 3D axes cannot hide lines behind them.
"""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba

from boxstrip.arrays import Array
from boxstrip.plots._common.canvas import axes
from boxstrip.plots._common.labels import label, number
from boxstrip.plots._common.overlay import one_of
from boxstrip.plots._common.style import INK, legend, rings, to_scale
from boxstrip.plots._common.walls import outline_of
from boxstrip.plots.distortion import magnification
from boxstrip.plots.flange import Bands
from boxstrip.plots.stress import oriented
from boxstrip.results.grid import Sample, sections
from boxstrip.results.result import Result
from boxstrip_kernels.fields import QUANTITIES

FACETS = 60_000  # about
_LIGHT = np.array([-0.35, 0.9, 0.25])


def plot_deformed(
    result: Result, quantity: str = "sigma_z", *, magnify: float | None = None, ax: Axes | None = None
) -> Axes:
    """The deformed girder in bands of a quantity, with lines at its nodes, ends, supports and diaphragms."""
    case, quantity = result.case, one_of(quantity, QUANTITIES, "quantity")
    outline, scale = outline_of(case), result.summary["scale"]
    across = int(np.clip(FACETS / 240 / len(outline.ends), 4, 32))
    sample = Sample(result, np.linspace(0, 1, across + 1), sections(result, 240))
    room = 0.06 * max(case.length, outline.size)
    factor = magnification(room, float(abs(sample.displacements).max()), magnify)
    field, camera = oriented(sample, quantity), view(-52, 24)
    bands, seen = Bands.of(field, scale[quantity]), (sample.points + factor * sample.displacements) @ camera.T

    facets = _corners(seen).reshape(-1, 4, 3)
    colours = bands.paint(_corners(field.value[..., None]).mean(axis=(-2, -1)))
    normals = np.pad(outline.normals, ((0, 0), (0, 1)))
    colours[..., :3] *= (0.87 + 0.13 * abs(normals @ _LIGHT) / _LIGHT[1]).clip(0, 1)[:, None, None, None]
    stations = [0, case.length, *(z for z, _ in case.diaphragm_places())]
    stations += [case.z_of(support.z) for support in case.supports]
    at = np.unique(abs(sample.z[:, None] - stations).argmin(axis=0))
    lines = np.concatenate([_pieces(seen[:, [0, -1]]), _pieces(seen[:, :, at].swapaxes(1, 2))])

    # A line goes on after the facets that it borders.
    lead = np.ptp(facets[..., 2], axis=1).max()
    order = np.concatenate([facets[..., 2].mean(axis=1), lines[..., 2].mean(axis=1) + 0.6 * lead]).argsort()
    paint = np.concatenate([colours.reshape(-1, 4), np.tile(to_rgba(INK), (len(lines), 1))])[order]
    shapes = np.concatenate([facets, lines])[order, :, :2]
    ax = axes(ax)
    if any(support.type == "clamped" and case.z_of(support.z) == 0 for support in case.supports):
        _draw_clamp(ax, outline.xy, camera)
    look = {"linewidths": np.where(order < len(facets), 0.3, 0.6), "rasterized": True}
    ax.add_collection(PolyCollection(shapes, facecolors=paint, edgecolors=paint, **look))  # type: ignore[arg-type]

    marked = field.singular & _in_sight(seen, field.singular, facets, 2 * lead)
    rings(ax, *seen[marked][:, :2].T, ms=4 if marked.sum() < 100 else 2, mew=0.8)
    _draw_triad(ax, camera)
    bands.bar(ax, label(quantity, case.units), 0.8)
    ax.set_title(f"Deformed girder: displacements \u00d7 {number(factor)}", loc="left", fontsize="medium")
    ax.update_datalim(ax.dataLim.padded(0.02 * ax.dataLim.width).get_points())
    to_scale(ax)
    ax.set_axis_off()
    legend(ax)
    return ax


def view(azimuth: float, elevation: float) -> Array:
    """Rows: right, up, and toward an eye that is turned from +z toward +x and then raised, in degrees."""
    a, e = np.radians([azimuth, elevation])
    eye = np.array([np.sin(a) * np.cos(e), np.sin(e), np.cos(a) * np.cos(e)])
    right = np.array([np.cos(a), 0, -np.sin(a)])
    return np.array([right, np.cross(eye, right), eye])


def _corners(mesh: Array) -> Array:
    """(walls, s, z, k) at the points, as (walls, s - 1, z - 1, 4, k) around each facet."""
    return np.stack([mesh[:, :-1, :-1], mesh[:, 1:, :-1], mesh[:, 1:, 1:], mesh[:, :-1, 1:]], axis=3)


def _pieces(lines: Array) -> Array:
    """Polylines (..., points, 3) as facets of no width, (pieces, 4, 3)."""
    a, b = lines[..., :-1, :], lines[..., 1:, :]
    return np.stack([a, b, b, a], axis=-2).reshape(-1, 4, 3)


def _in_sight(seen: Array, wanted: Array, facets: Array, margin: float) -> Array:
    """Whether each wanted point has no facet more than `margin` in front of it."""
    clear, (low, high) = np.zeros_like(wanted), (facets.min(axis=1), facets.max(axis=1))
    for place in zip(*np.nonzero(wanted), strict=True):
        x, y, depth = seen[place]
        near = (low[:, 0] <= x) & (x <= high[:, 0]) & (low[:, 1] <= y) & (y <= high[:, 1])
        clear[place] = not (low[near, 2] > depth + margin).any()
    return clear


def _draw_clamp(ax: Axes, xy: Array, camera: Array) -> None:
    """A wall behind the girder."""
    border = 0.12 * np.ptp(xy, axis=0).max()
    (left, low), (right, high) = xy.min(axis=0) - border, xy.max(axis=0) + border
    corners = np.array([(left, low), (right, low), (right, high), (left, high)]) @ camera[:2, :2].T
    ax.fill(*corners.T, facecolor="0.88", edgecolor="0.7", linewidth=0.6, zorder=0)


def _draw_triad(ax: Axes, camera: Array) -> None:
    for name, way in zip("xyz", camera[:2].T, strict=True):
        arrow = {
            "arrowstyle": "<|-",
            "color": INK,
            "lw": 0.8,
            "shrinkA": 0,
            "shrinkB": 0,
            "mutation_scale": 8,
        }
        tip = tuple(34 * way / np.hypot(*way) ** 0.5)
        where = {"xycoords": "axes fraction", "textcoords": "offset points", "ha": "center", "va": "center"}
        ax.annotate(f"${name}$", (0.06, 0.12), tip, arrowprops=arrow, **where)  # type: ignore[arg-type]
