"""The whole picture of an input. It needs no solve, and nothing here imports numba."""

from matplotlib.figure import Figure

from boxstrip.model.case import Case
from boxstrip.plots._common.labels import wrapped
from boxstrip.plots._common.page import Page
from boxstrip.plots.elevation import elevation_height, plot_elevation
from boxstrip.plots.loads import PROBE
from boxstrip.plots.section import MOST_PROBES, plot_section


def input_figure(case: Case) -> Figure:
    """The section, the elevation, and the names of the numbered probes."""
    page = Page()
    plot_section(case, page.row()[0])
    if case.girder is not None:
        plot_elevation(case, page.row(elevation_height(case))[0])
    if case.probes:
        names = [f"{i}  {wrapped(probe.name, 36, 1)}" for i, probe in enumerate(case.probes[:MOST_PROBES], 1)]
        if rest := len(case.probes) - len(names):
            names.append(f"and {rest} more")
        rows = -(-len(names) // 3)
        ax = page.row(0.15 * rows)[0]
        ax.set_axis_off()
        for i, name in enumerate(names):
            ax.text(
                i // rows / 3, 1 - i % rows / rows, name, size=7.5, color=PROBE, va="top", in_layout=False
            )
    return page.done()
