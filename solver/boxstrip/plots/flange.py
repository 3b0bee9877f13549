"""A map of a flange, seen from above."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from boxstrip.arrays import Array
from boxstrip.model.case import Case
from boxstrip.plots._common.bands import Bands
from boxstrip.plots._common.canvas import axes
from boxstrip.plots._common.labels import label
from boxstrip.plots._common.overlay import one_of
from boxstrip.plots._common.readings import oriented, survey
from boxstrip.plots._common.style import INK, frame, legend, rings
from boxstrip.plots._common.walls import flange_walls, main_nodes, outline_of, supports_and_diaphragms
from boxstrip.results.result import Result
from boxstrip_kernels.fields import QUANTITIES

MOST_VERTICES = 4000  # of the contours: with more, an SVG or a PDF holds them as an image
MOST_LINES = 25  # across the map: more would hide it, and become ticks on its edges
MOST_RINGS = 60  # at their full size


def plot_flange_map(
    result: Result, quantity: str = "sigma_z", *, flange: str = "top", ax: Axes | None = None
) -> Axes:
    """Map a field over a flange, seen from above, with the nodes' lines and the diaphragms.

    Red is positive and blue is negative. Only converged values set the range of the colours.

    Parameters
    ----------
    result : Result
        A solved girder.
    quantity : str
        Any that `Result.field` takes, with the signs of `plot_stress`.
    flange : {"top", "bottom"}
        Which flange.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If the quantity is unknown, or the section has no such flange.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> result = bs.solve(bs.read_case("cantilever_4.toml"), theory="hinged", order=4)
    >>> ax = plots.plot_flange_map(result, flange="bottom")
    >>> ax.get_title("left")
    'Bottom flange, from above'
    """
    case, units = result.case, result.case.units
    quantity = one_of(quantity, QUANTITIES, "quantity")
    outline = outline_of(case)
    walls = flange_walls(outline, flange)
    lines = survey(result)
    x = lines.points[:, 0, 0]
    from_left = [np.flatnonzero(lines.wall == wall)[:: int(np.sign(outline.runs[wall, 0]))] for wall in walls]
    chosen = np.concatenate(from_left)
    bands = Bands.of(result, quantity, chosen)
    # A flange may be in several pieces, as the soffits of twin tubs are.
    apart = (np.diff(lines.wall[chosen]) != 0) & (abs(np.diff(x[chosen])) > 1e-9 * outline.size)
    pieces = np.split(chosen, np.flatnonzero(apart) + 1)

    ax = axes(ax)
    inset = 1e-6 * np.diff(bands.levels)[0]  # so that the end bands take what is beyond them
    clipped = oriented(lines, quantity).clip(bands.levels[0] + inset, bands.levels[-1] - inset)
    for piece in pieces:
        contours = ax.contourf(lines.z, x[piece], clipped[piece], bands.levels, colors=bands.colours)
        contours.set_rasterized(sum(map(len, contours.get_paths())) > MOST_VERTICES)
    nodes = np.unique(outline.end_nodes[walls])
    node_x = outline.xy[nodes[main_nodes(outline)[nodes]], 0]
    ax.hlines(node_x, 0, case.length, colors=INK, linewidths=0.6)
    _draw_stations(ax, case, np.array([x[piece[[0, -1]]] for piece in pieces]))
    marked = np.unique(lines.points[chosen][lines.singular(quantity)[chosen]], axis=0)
    if len(marked) > MOST_RINGS:  # those at stiffeners would hide the map
        marked = marked[np.isin(marked[:, 0].round(9), node_x.round(9))]
    size = 4.5 if len(marked) <= MOST_RINGS else 2
    rings(ax, marked[:, 2], marked[:, 0], ms=size, mew=0.18 * size, clip_on=False)

    sign = "; positive toward +x" if quantity == "tau" else ""
    bands.bar(ax, label(quantity, units))
    frame(ax, label("z", units), label("x", units), f"{flange.capitalize()} flange, from above{sign}")
    ax.set(xlim=(0, case.length), ylim=(x[chosen].min(), x[chosen].max()))
    legend(ax)
    return ax


def _draw_stations(ax: Axes, case: Case, edges: Array) -> None:
    """Supports and diaphragms, across each piece of the flange. `edges` is (pieces, 2)."""
    stations, dashes = supports_and_diaphragms(case), "dashed"
    if len(stations) > MOST_LINES:
        tick = 0.03 * np.ptp(edges)
        edges, dashes = np.concatenate([edges[:, :1] + (0, tick), edges[:, 1:] - (0, tick)]), "solid"
    across = [[(z, left), (z, right)] for z in stations for left, right in edges]
    ax.add_collection(LineCollection(across, colors=INK, linewidths=0.6, linestyles=dashes), autolim=False)
