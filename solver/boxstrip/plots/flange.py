"""A map of a flange, seen from above."""

from typing import NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.ticker import MaxNLocator

from boxstrip.arrays import Array
from boxstrip.plots._common.canvas import axes
from boxstrip.plots._common.labels import label
from boxstrip.plots._common.overlay import one_of
from boxstrip.plots._common.style import INK, SIGNED, colour_bar, frame, legend, rings
from boxstrip.plots._common.walls import flange_walls, outline_of
from boxstrip.plots.stress import NOTHING, oriented
from boxstrip.results.error_estimate import Estimate
from boxstrip.results.grid import Sample, sections
from boxstrip.results.result import Result
from boxstrip_kernels.fields import QUANTITIES

TRUSTED = 0.05  # of a quantity's scale: a value with a greater error does not set the range of the colours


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
        least = max(0.01 * (high - low), NOTHING * scale) or 1.0
        low, high = low * (low < -least), high * (high > least)
        levels = np.array(MaxNLocator(16, steps=[1, 2, 2.5, 5, 10]).tick_values(low, max(high, low + least)))
        middles = (levels[1:] + levels[:-1]) / 2
        colours = colormaps[SIGNED](0.5 + 0.47 * middles / max(abs(middles).max(), 20 * least))
        beyond = int(field.value.min() < levels[0] - least) + 2 * int(field.value.max() > levels[-1] + least)
        return cls(levels, colours, ("neither", "min", "max", "both")[beyond])

    def paint(self, values: Array) -> Array:
        return self.colours[self.levels[1:-1].searchsorted(values)]

    def bar(self, ax: Axes, text: str, height: float = 1.0) -> None:
        scale = ScalarMappable(BoundaryNorm(self.levels, len(self.colours)), ListedColormap(self.colours))
        ticks = self.levels[np.round(self.levels / np.diff(self.levels)[0]) % 2 == 0]
        colour_bar(ax, scale, text, height, extend=self.extend, ticks=ticks)


def plot_flange_map(
    result: Result, quantity: str = "sigma_z", *, flange: str = "top", ax: Axes | None = None
) -> Axes:
    """Bands of a quantity over the top or the bottom flange, with the nodes' lines and the diaphragms."""
    case, quantity = result.case, one_of(quantity, QUANTITIES, "quantity")
    s = (1 - np.cos(np.linspace(0, np.pi, 25))) / 2
    sample = Sample(result, s, sections(result, 120, graded=True), flange_walls(outline_of(case), flange))
    ax, field = axes(ax), oriented(sample, quantity)
    bands, x, z = Bands.of(field, result.summary["scale"][quantity]), sample.points[..., 0], sample.z
    inset = 1e-6 * np.diff(bands.levels)[0]
    for across, values in zip(x, field.value.clip(*bands.levels[[0, -1]] + (inset, -inset)), strict=True):
        ax.contourf(z, across[:, 0], values, bands.levels, colors=bands.colours)
    ax.hlines(np.unique(x[:, [0, -1], 0]), 0, case.length, colors=INK, linewidths=0.6)
    stations = [z for z, _ in case.diaphragm_places()] + [case.z_of(item.z) for item in case.supports]
    for left, right in x[:, [0, -1], 0] if len(stations) < 60 else ():
        ax.vlines(stations, left, right, colors=INK, linewidths=0.6, linestyles="dashed")
    marked = np.unique(sample.points[field.singular], axis=0)
    rings(ax, marked[:, 2], marked[:, 0], ms=4.5 if len(marked) < 100 else 2, mew=0.8, clip_on=False)
    sign = "; positive toward +x" if quantity == "tau" else ""
    bands.bar(ax, label(quantity, case.units))
    frame(
        ax, label("z", case.units), label("x", case.units), f"{flange.capitalize()} flange, from above{sign}"
    )
    ax.set(xlim=(0, case.length), ylim=(x.min(), x.max()))
    legend(ax)
    return ax
