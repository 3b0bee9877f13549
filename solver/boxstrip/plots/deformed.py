"""The whole girder, deformed and coloured, in a parallel projection.

The facets are painted from the back on ordinary axes: matplotlib's 3D axes cannot hide lines behind them.
"""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba

from boxstrip.arrays import Array
from boxstrip.girder.geometry import Geometry
from boxstrip.model.case import Case
from boxstrip.plots._common.bands import Bands
from boxstrip.plots._common.canvas import axes
from boxstrip.plots._common.diagram import bare
from boxstrip.plots._common.facets import Facets
from boxstrip.plots._common.labels import label, number
from boxstrip.plots._common.overlay import one_of
from boxstrip.plots._common.readings import oriented, survey
from boxstrip.plots._common.shape import is_curved, traced
from boxstrip.plots._common.style import BEAM, GREY, INK, key, legend, rings, to_scale
from boxstrip.plots._common.walls import main_nodes, supports_and_diaphragms
from boxstrip.plots.distortion import magnification
from boxstrip.results.grid import Lines
from boxstrip.results.result import Result, refinement_of
from boxstrip_kernels.fields import QUANTITIES

SLENDER = 6  # times the section's size: a longer girder is drawn shortened to about this
FINEST = 300  # parts of the picture's length: a narrower or a shorter facet would hardly be seen
MOST_LINES = 25  # around the girder: more would hide its colours
_LIGHT = np.array([-0.35, 0.9, 0.25])


def plot_deformed(
    result: Result, quantity: str = "sigma_z", *, magnify: float | None = None, ax: Axes | None = None
) -> Axes:
    """Draw the deformed girder in bands of colour, with lines at its nodes, ends, supports and diaphragms.

    A slender girder is drawn shortened if it is straight, and the title says by how much. A curved one keeps
    its true shape, with its unloaded edges in dashes, and the arrows are the axes of its section at z = 0.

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
    geometry = refinement_of(result).geometry
    lines, bands = survey(result), Bands.of(result, quantity)
    size = max(section.size for section in geometry.figures)
    shortening = 1 if is_curved(case) else max(round(case.length / (SLENDER * size)), 1)
    extent = max(case.length / shortening, size)
    factor = magnification(0.06 * extent, float(abs(lines.displacements).max()), magnify)
    camera = _camera(geometry)
    moved = (lines.points + factor * lines.displacements) / (1, 1, shortening)
    seen = moved @ camera.T  # right, up, and toward the eye

    kept = _thinned(lines.wall, lines.s * geometry.widths[lines.wall], extent / FINEST)
    steps = _thinned(np.zeros(len(lines.z)), lines.z / shortening, extent / FINEST)
    mesh, walls = np.ix_(kept, steps), lines.wall[kept]
    on_wall = np.diff(walls) == 0  # the last line of one wall and the first of the next bound no facet
    facets = _corners(seen[mesh])[on_wall].reshape(-1, 4, 3)
    facet_depth = np.ptp(facets[..., 2], axis=1).max()
    normals = _normals(geometry, lines.z[steps])[walls]
    colours = _corners(_lit(bands.paint(oriented(lines, quantity)[mesh]), normals))
    colours = colours[on_wall].reshape(-1, 4, 4)

    ax = axes(ax)
    if any(support.type == "clamped" and case.z_of(support.z) == 0 for support in case.supports):
        _draw_clamp(ax, geometry.nodes(0.0), camera)
    stations = _stations(case)
    edges = _edges(lines, seen, kept, steps, _nearest(lines.z, stations))
    _paint_from_back(ax, facets, colours, _widened(edges, extent / 4000), facet_depth)
    ringed = lines.singular(quantity) & _on_main_nodes(lines)[:, None]
    diaphragms = [z for z, _ in case.diaphragm_places()]
    on_diaphragm = np.isin(np.arange(len(lines.z)), _nearest(lines.z, set(diaphragms) - set(stations)))
    if ringed[:, on_diaphragm].any():
        ringed[:, on_diaphragm] = False
        key(ax, "corners at diaphragms are singular, but not ringed", linestyle="")
    marked = _in_sight(np.unique(seen[ringed].round(9), axis=0), facets, 2 * facet_depth)
    rings(ax, marked[:, 0], marked[:, 1], ms=4 if len(marked) < 60 else 2, mew=0.7)

    _draw_triad(ax, camera)
    if is_curved(case):
        _draw_unloaded(ax, geometry, camera)
        key(ax, "arrows: the axes at z = 0", linestyle="")
    bands.bar(ax, label(quantity, case.units), 0.8)
    shortened = f", lengths along z \u00f7 {shortening}" if shortening > 1 else ""
    ax.set_title(
        f"Deformed girder: displacements \u00d7 {number(factor)}{shortened}", loc="left", fontsize="medium"
    )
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


def _camera(geometry: Geometry) -> Array:
    """The eye turns with the girder's middle, but stays in front of the section at z = 0."""
    headings = np.degrees(geometry.alignment.heading(np.linspace(0, geometry.length, 50)))
    middle = (headings.min() + headings.max()) / 2
    return view(np.clip(middle - 52, -70, 70), 24)


def _thinned(run: Array, distance: Array, least: float) -> Array:
    """The indices of places about `least` apart or more, with the first and the last of each `run`."""
    new_run = np.diff(run, prepend=-1, append=-1) != 0
    new_step = np.diff(distance // least, prepend=-1) != 0
    return np.flatnonzero(new_run[:-1] | new_run[1:] | new_step)


def _normals(geometry: Geometry, z: Array) -> Array:
    """(walls, z, 3): each wall's normal in the section's plane, in fixed axes."""
    return np.asarray((geometry.sections(z).normals @ geometry.axes(z)[:, :2]).swapaxes(0, 1))


def _lit(colours: Array, normals: Array) -> Array:
    """(lines, z, 4): a little darker on a wall that faces from the light."""
    brightness = 0.87 + 0.13 * abs(normals @ _LIGHT) / _LIGHT[1]
    colours[..., :3] *= brightness.clip(0, 1)[..., None]
    return colours


def _on_main_nodes(lines: Lines) -> Array:
    """For each line, whether it runs along one of the `main_nodes`."""
    nearer = lines.outline.end_nodes[lines.wall, lines.s.round().astype(int)]
    return np.isin(lines.s, (0, 1)) & main_nodes(lines.outline)[nearer]


def _stations(case: Case) -> list[float]:
    """The z of the lines around the girder: its ends, and the supports and diaphragms if they are few."""
    held = {case.z_of(item.z) for item in case.supports} | {case.z_of(item.z) for item in case.bearings}
    for stations in (set(supports_and_diaphragms(case)), held):
        if len(stations) <= MOST_LINES:
            return [0, case.length, *stations]
    return [0, case.length]


def _nearest(z: Array, wanted: Iterable[float]) -> Array:
    return np.unique(abs(z[:, None] - list(wanted)).argmin(axis=0))


def _edges(lines: Lines, seen: Array, kept: Array, steps: Array, sections: Array) -> Array:
    """The `_pieces` of the lines along the nodes, and around the `sections`."""
    kept = kept[~bare(lines.outline)[lines.wall[kept]]]  # or stiffeners would show through their flange
    around = _pieces(seen[np.ix_(kept, sections)].swapaxes(0, 1))[:, np.diff(lines.wall[kept]) == 0]

    on_nodes = np.flatnonzero(_on_main_nodes(lines))
    _, once = np.unique(lines.points[on_nodes, 0].round(9), axis=0, return_index=True)
    along = _pieces(seen[np.ix_(on_nodes[once], steps)])
    return np.concatenate([along.reshape(-1, 4, 3), around.reshape(-1, 4, 3)])


def _paint_from_back(ax: Axes, facets: Array, colours: Array, lines: Array, facet_depth: float) -> None:
    """A line is brought forward a little, so that it goes on after the facets that it borders."""
    facet_nearness = facets[..., 2].mean(axis=1)
    line_nearness = lines[..., 2].mean(axis=1) + facet_depth
    order = np.concatenate([facet_nearness, line_nearness]).argsort()

    ink = np.tile(to_rgba(INK), (len(lines), 4, 1))
    paint = np.concatenate([colours, ink])[order]
    shapes = np.concatenate([facets, lines])[order, :, :2]
    Facets(ax, shapes, paint)


def _corners(mesh: Array) -> Array:
    """(lines, z, ...) at the points, as (lines - 1, z - 1, 4, ...) around each facet."""
    low, high = slice(-1), slice(1, None)
    around = (low, low), (high, low), (high, high), (low, high)
    return np.stack([mesh[s, z] for s, z in around], axis=2)


def _pieces(lines: Array) -> Array:
    """Polylines (lines, points, 3) as facets of no width, (lines, points - 1, 4, 3)."""
    a, b = lines[:, :-1], lines[:, 1:]
    return np.stack([a, b, b, a], axis=2)


def _widened(pieces: Array, width: float) -> Array:
    """`_pieces` as facets of this width in the picture."""
    run = pieces[:, 1, :2] - pieces[:, 0, :2]
    angle = np.arctan2(run[:, 1], run[:, 0])
    aside = width / 2 * np.column_stack([-np.sin(angle), np.cos(angle), np.zeros(len(angle))])
    return pieces + np.array([1, 1, -1, -1])[:, None] * aside[:, None]


def _in_sight(points: Array, facets: Array, margin: float) -> Array:
    """Those of the points (n, 3) that have no facet more than `margin` in front of them."""
    left, bottom, back = facets.min(axis=1).T.copy()
    right, top, _ = facets.max(axis=1).T.copy()
    clear = np.zeros(len(points), bool)
    for i, (x, y, nearness) in enumerate(points):
        in_line = (left <= x) & (x <= right) & (bottom <= y) & (y <= top)
        clear[i] = not (back[in_line] > nearness + margin).any()
    return points[clear]


def _draw_clamp(ax: Axes, xy: Array, camera: Array) -> None:
    """A wall behind the girder."""
    border = 0.12 * np.ptp(xy, axis=0).max()
    (left, low), (right, high) = xy.min(axis=0) - border, xy.max(axis=0) + border
    corners = np.array([(left, low), (right, low), (right, high), (left, high)]) @ camera[:2, :2].T
    ax.fill(*corners.T, facecolor="0.88", edgecolor="0.7", linewidth=0.6, zorder=0)


def _draw_unloaded(ax: Axes, geometry: Geometry, camera: Array) -> None:
    """The two edges before they moved. Without them, a curve in plan could not be told from a sag."""
    z, (x, y) = traced(geometry), geometry.outline.xy.T
    edges = [np.lexsort((-y, x))[0], np.lexsort((y, x))[-1]]  # the outermost nodes; of several, the highest
    left, right = geometry.alignment.place(geometry.nodes(z)[:, edges].swapaxes(0, 1), z) @ camera[:2].T
    ax.plot(*np.concatenate([left, right[::-1], left[:1]]).T, color=GREY, **BEAM)
    key(ax, "unloaded edges", color=GREY, **BEAM)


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
