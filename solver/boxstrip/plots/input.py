"""The whole picture of an input. It needs no solve, and nothing here imports numba."""

from matplotlib.figure import Figure

from boxstrip.model.case import Case
from boxstrip.plots._common.labels import wrapped
from boxstrip.plots._common.page import Page
from boxstrip.plots.elevation import elevation_height, plot_elevation
from boxstrip.plots.input_marks import MOST_PROBES, PROBE
from boxstrip.plots.plan import needs_plan, plot_plan
from boxstrip.plots.section import plot_section


def input_figure(case: Case, load_case: str | None = None) -> Figure:
    """The section, the elevation, the plan if it tells more, and the names of the numbered probes.
    `load_case` leaves out all others."""
    page = Page()
    plot_section(case, page.row(tallest=0.7)[0], load_case=load_case)  # tiers of loads need the height
    if case.girder is not None:
        plot_elevation(case, page.row(elevation_height(case, load_case))[0], load_case=load_case)
        if needs_plan(case):
            plot_plan(case, page.row()[0], load_case=load_case)
    if load_case is not None and load_case in case.combinations:
        terms = " + ".join(f"{factor:g} {name}" for name, factor in case.combinations[load_case].items())
        page.note(wrapped(f"{load_case} = {terms}".replace("+ -", "\u2212 "), 110, 4))
    if case.probes:
        names = [f"{i}  {wrapped(probe.name, 36, 1)}" for i, probe in enumerate(case.probes[:MOST_PROBES], 1)]
        if rest := len(case.probes) - len(names):
            names.append(f"and {rest} more")
        rows = -(-len(names) // 3)
        page.note(*("\n".join(names[i : i + rows]) for i in range(0, len(names), rows)), colour=PROBE)
    return page.done()
