"""A map of a flange, seen from above."""

from typing import NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.ticker import MaxNLocator

from boxstrip.arrays import Array
from boxstrip.model.case import Case
from boxstrip.plots._common.canvas import axes
from boxstrip.plots._common.labels import label
from boxstrip.plots._common.overlay import one_of
from boxstrip.plots._common.style import INK, SIGNED, colour_bar, frame, legend, rings
from boxstrip.plots._common.walls import flange_walls, outline_of, supports_and_diaphragms
from boxstrip.plots.stress import NOTHING, oriented
from boxstrip.results.error_estimate import Estimate
from boxstrip.results.grid import Sample, sections
from boxstrip.results.result import Result
from boxstrip_kernels.fields import QUANTITIES

TRUSTED = 0.05  # of a quantity's scale: a value with a greater error does not set the range of the colours

# The colour bar's pointed ends, by whether values lie below it and above it.
_EXTEND = {(False, False): "neither", (True, False): "min", (False, True): "max", (True, True): "both"}


class Bands(NamedTuple):
    """Bands of colour: red for positive and blue for negative. Those at the ends take all that is beyond."""

    levels: Array
    colours: Array  # (bands, 4)
    extend: str

    @classmethod
    def of(cls, field: Estimate, scale: float) -> "Bands":
        """The range is that of the converged values, since a singular one depends only on the order."""
        trusted = field.value[field.error <= TRUSTED * scale]
        low, high = trusted.min(initial=0), trusted.max(initial=0)
        least = max(0.01 * (high - low), NOTHING * scale) or 1.0  # a smaller value counts as zero
        low *= low < -least
        high *= high > least
        locator = MaxNLocator(16, steps=[1, 2, 2.5, 5, 10])
        levels = np.array(locator.tick_values(low, max(high, low + least)))

        middles = (levels[1:] + levels[:-1]) / 2
        darkest = max(abs(middles).max(), 20 * least)
        colours = colormaps[SIGNED](0.5 + 0.47 * middles / darkest)

        below = field.value.min() < levels[0] - least
        above = field.value.max() > levels[-1] + least
        return cls(levels, colours, _EXTEND[below, above])

    def paint(self, values: Array) -> Array:
        """(..., 4): each value's colour."""
        return self.colours[self.levels[1:-1].searchsorted(values)]

    def bar(self, ax: Axes, text: str, height: float = 1.0) -> None:
        """A colour bar beside the axes, with a tick at every second level."""
        scale = ScalarMappable(BoundaryNorm(self.levels, len(self.colours)), ListedColormap(self.colours))
        ticks = self.levels[np.round(self.levels / np.diff(self.levels)[0]) % 2 == 0]
        colour_bar(ax, scale, text, height, extend=self.extend, ticks=ticks)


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
    s = (1 - np.cos(np.linspace(0, np.pi, 25))) / 2
    sample = Sample(result, s, sections(result, 120, graded=True), flange_walls(outline_of(case), flange))
    field = oriented(sample, quantity)
    bands = Bands.of(field, result.summary["scale"][quantity])
    x = sample.points[:, :, 0, 0]  # (walls, s)

    ax = axes(ax)
    inset = 1e-6 * np.diff(bands.levels)[0]  # so that the end bands take what is beyond them
    clipped = field.value.clip(bands.levels[0] + inset, bands.levels[-1] - inset)
    for across, values in zip(x, clipped, strict=True):
        ax.contourf(sample.z, across, values, bands.levels, colors=bands.colours)
    _draw_lines(ax, case, x[:, [0, -1]])
    marked = np.unique(sample.points[field.singular], axis=0)
    rings(ax, marked[:, 2], marked[:, 0], ms=4.5 if len(marked) < 100 else 2, mew=0.8, clip_on=False)

    sign = "; positive toward +x" if quantity == "tau" else ""
    bands.bar(ax, label(quantity, units))
    frame(ax, label("z", units), label("x", units), f"{flange.capitalize()} flange, from above{sign}")
    ax.set(xlim=(0, case.length), ylim=(x.min(), x.max()))
    legend(ax)
    return ax


def _draw_lines(ax: Axes, case: Case, wall_ends: Array) -> None:
    """Along the nodes, and across at supports and diaphragms unless they would crowd the map."""
    ax.hlines(np.unique(wall_ends), 0, case.length, colors=INK, linewidths=0.6)
    stations = supports_and_diaphragms(case)
    if len(stations) < 60:
        for left, right in wall_ends:
            ax.vlines(stations, left, right, colors=INK, linewidths=0.6, linestyles="dashed")
