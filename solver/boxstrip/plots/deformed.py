"""The whole girder, deformed and coloured, in a parallel projection.

The facets are painted from the back on ordinary axes: matplotlib's 3D axes cannot hide lines behind them.
"""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba

from boxstrip.arrays import Array
from boxstrip.model.case import Case
from boxstrip.plots._common.canvas import axes
from boxstrip.plots._common.labels import label, number
from boxstrip.plots._common.overlay import one_of
from boxstrip.plots._common.style import INK, legend, rings, to_scale
from boxstrip.plots._common.walls import outline_of, supports_and_diaphragms
from boxstrip.plots.distortion import magnification
from boxstrip.plots.flange import Bands
from boxstrip.plots.stress import oriented
from boxstrip.results.grid import Sample, sections
from boxstrip.results.result import Result
from boxstrip.section.outline import Outline
from boxstrip_kernels.fields import QUANTITIES

FACETS = 60_000  # about
STEPS = 240  # along the girder
_LIGHT = np.array([-0.35, 0.9, 0.25])


def plot_deformed(
    result: Result, quantity: str = "sigma_z", *, magnify: float | None = None, ax: Axes | None = None
) -> Axes:
    """Draw the deformed girder in bands of colour, with lines at its nodes, ends, supports and diaphragms.

    Parameters
    ----------
    result : Result
        A solved girder.
    quantity : str
        Any that `Result.field` takes, with the signs of `plot_stress`.
    magnify : float, optional
        What multiplies the displacements. By default a round factor that suits the picture.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If the quantity is unknown, or `magnify` is negative or not finite.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> result = bs.solve(bs.read_case("cantilever_4.toml"), theory="hinged", order=4)
    >>> ax = plots.plot_deformed(result, "tau", magnify=50)
    >>> ax.get_title("left").endswith("50")
    True
    """
    case = result.case
    quantity = one_of(quantity, QUANTITIES, "quantity")
    outline = outline_of(case)
    across = int(np.clip(FACETS / STEPS / len(outline.ends), 4, 32))
    sample = Sample(result, np.linspace(0, 1, across + 1), sections(result, STEPS))
    field = oriented(sample, quantity)
    bands = Bands.of(field, result.summary["scale"][quantity])

    room = 0.06 * max(case.length, outline.size)
    factor = magnification(room, float(abs(sample.displacements).max()), magnify)
    camera = view(-52, 24)
    seen = (sample.points + factor * sample.displacements) @ camera.T  # right, up, and toward the eye
    facets = _corners(seen).reshape(-1, 4, 3)
    facet_depth = np.ptp(facets[..., 2], axis=1).max()

    ax = axes(ax)
    if any(support.type == "clamped" and case.z_of(support.z) == 0 for support in case.supports):
        _draw_clamp(ax, outline.xy, camera)
    colours = _facet_colours(bands, field.value, outline)
    _paint_from_back(ax, facets, colours, _lines(case, sample.z, seen), facet_depth)
    marked = _in_sight(seen, field.singular, facets, 2 * facet_depth)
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


def _facet_colours(bands: Bands, values: Array, outline: Outline) -> Array:
    """(facets, 4): the band of each one's mean value, a little darker on a wall that faces from the light."""
    means = _corners(values[..., None]).mean(axis=(-2, -1))
    colours = bands.paint(means)
    normals = np.pad(outline.normals, ((0, 0), (0, 1)))
    brightness = 0.87 + 0.13 * abs(normals @ _LIGHT) / _LIGHT[1]
    colours[..., :3] *= brightness.clip(0, 1)[:, None, None, None]
    return colours.reshape(-1, 4)


def _lines(case: Case, z: Array, seen: Array) -> Array:
    """The `_pieces` of the lines along the nodes, and around the ends, supports and diaphragms."""
    stations = [0, case.length, *supports_and_diaphragms(case)]
    nearest = np.unique(abs(z[:, None] - stations).argmin(axis=0))
    along = seen[:, [0, -1]]
    around = seen[:, :, nearest].swapaxes(1, 2)
    return np.concatenate([_pieces(along), _pieces(around)])


def _paint_from_back(ax: Axes, facets: Array, colours: Array, lines: Array, facet_depth: float) -> None:
    """A line is brought forward a little, so that it goes on after the facets that it borders."""
    facet_nearness = facets[..., 2].mean(axis=1)
    line_nearness = lines[..., 2].mean(axis=1) + 0.6 * facet_depth
    order = np.concatenate([facet_nearness, line_nearness]).argsort()

    ink = np.tile(to_rgba(INK), (len(lines), 1))
    paint = np.concatenate([colours, ink])[order]
    shapes = np.concatenate([facets, lines])[order, :, :2]
    look = {"linewidths": np.where(order < len(facets), 0.3, 0.6), "rasterized": True}
    ax.add_collection(PolyCollection(shapes, facecolors=paint, edgecolors=paint, **look))  # type: ignore[arg-type]


def _corners(mesh: Array) -> Array:
    """(walls, s, z, k) at the points, as (walls, s - 1, z - 1, 4, k) around each facet."""
    low, high = slice(-1), slice(1, None)
    around = (low, low), (high, low), (high, high), (low, high)
    return np.stack([mesh[:, s, z] for s, z in around], axis=3)


def _pieces(lines: Array) -> Array:
    """Polylines (..., points, 3) as facets of no width, (pieces, 4, 3)."""
    a, b = lines[..., :-1, :], lines[..., 1:, :]
    return np.stack([a, b, b, a], axis=-2).reshape(-1, 4, 3)


def _in_sight(seen: Array, wanted: Array, facets: Array, margin: float) -> Array:
    """Whether each wanted point has no facet more than `margin` in front of it."""
    left, bottom, back = facets.min(axis=1).T
    right, top, _ = facets.max(axis=1).T
    clear = np.zeros_like(wanted)
    for place in zip(*np.nonzero(wanted), strict=True):
        x, y, nearness = seen[place]
        in_line = (left <= x) & (x <= right) & (bottom <= y) & (y <= top)
        clear[place] = not (back[in_line] > nearness + margin).any()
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
