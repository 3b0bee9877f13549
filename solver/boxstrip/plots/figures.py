"""Whole figures of results, one function for each kind that `boxstrip plot` and the report draw."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

from matplotlib.figure import Figure

from boxstrip.analyses.mode_records import GirderModes
from boxstrip.errors import InputError
from boxstrip.model.section import Pair
from boxstrip.plots._common.canvas import new_figure
from boxstrip.plots._common.labels import FORCE, MOMENT, amount, wrapped
from boxstrip.plots._common.overlay import named, units_of
from boxstrip.plots._common.page import Page
from boxstrip.plots._common.walls import flanges, outline_of
from boxstrip.plots.along import Trace, draw_traces
from boxstrip.plots.deformed import plot_deformed
from boxstrip.plots.distortion import plot_distortion
from boxstrip.plots.flange import plot_flange_map
from boxstrip.plots.forces import FORCES, plot_section_force, section_forces
from boxstrip.plots.generalized import (
    chosen_shape,
    plot_distortional_force,
    plot_distortional_shape,
    plot_generalized,
)
from boxstrip.plots.mode_shape import plot_mode_shape
from boxstrip.plots.modes import distinct_modes, plot_mode
from boxstrip.plots.stress import plot_flange_stress, plot_stress
from boxstrip.plots.widths import plot_effective_width, stressed_panels
from boxstrip.results.result import Result
from boxstrip.section.panels import panel_named

if TYPE_CHECKING:
    from boxstrip.sweep.result import Sweep

Named = Mapping[str, Result]
MOST_SHAPES = 12  # that are drawn unless others are chosen
SLIGHT_FORCE = 0.005  # of the greatest section force, or of the greatest moment


def stress(results: Named, at: Sequence[float] = (), quantity: str = "sigma_z", gauge: float = 0.0) -> Figure:
    """Around the section, over graphs across the flanges."""
    page = Page()
    shared = [name for name in ("top", "bottom") if all(name in _flanges(r) for r in results.values())]
    for z in at or (None,):
        plot_stress(results, z, quantity, gauge=gauge, ax=page.row()[0])
        for name, ax in zip(shared, page.row(1.8, len(shared)), strict=True):
            plot_flange_stress(results, z, quantity, flange=name, gauge=gauge, ax=ax)
    return page.done()


def distortion(
    results: Named, at: Sequence[float] = (), rigid: bool = False, magnify: float | None = None
) -> Figure:
    """The displaced section at each z."""
    page = Page()
    for z in at or (None,):
        plot_distortion(results, z, rigid=rigid, magnify=magnify, ax=page.row()[0])
    return page.done()


def deformed(results: Named, quantity: str = "sigma_z", magnify: float | None = None) -> Figure:
    """The whole girder, once for each result."""
    page = Page()
    for name, result in results.items():
        plot_deformed(result, quantity, magnify=magnify, ax=page.row(heading=_heading(results, name))[0])
    return page.done()


def flange(results: Named, quantity: str = "sigma_z") -> Figure:
    """A map of each flange of each result."""
    page = Page()
    for name, result in results.items():
        for i, side in enumerate(_flanges(result) or ["top"]):
            ax = page.row(2.0, heading="" if i else _heading(results, name))[0]
            plot_flange_map(result, quantity, flange=side, ax=ax)
    return page.done()


def along(
    results: Named,
    quantity: str | None = None,
    wall: Pair | None = None,
    s: float | None = None,
    gauge: float = 0.0,
) -> Figure:
    """A quantity along the girder; by default sigma_z over uy."""
    page = Page()
    names = [quantity] if quantity else ["sigma_z", "uy"]
    traces = [Trace.of(_first(results), name, wall, s) for name in names]
    graphs = [page.row(3.1 if quantity else 2.0)[0] for _ in traces]
    draw_traces(graphs, named(results), traces, gauge)
    return page.done()


def forces(results: Named, quantity: str | None = None) -> Figure:
    """The section forces that matter. A note gives the peak of any other that is not zero."""
    page, found = Page(), [section_forces(result) for result in results.values()]
    peaks = {name: max(own.peak(name) for own in found) for name in FORCES}
    names = [quantity] if quantity else [name for name in FORCES if _matters(name, peaks)]
    if not quantity and (slight := [name for name in FORCES if peaks[name] and name not in names]):
        units = units_of(named(results))
        sizes = [f"{name} {amount(peaks[name], _unit_of(name), units, 2)}" for name in slight]
        page.note("Too small to draw, with their peaks: " + ", ".join(sizes))
    for name in names or ["Mx"]:
        plot_section_force(results, name, ax=page.row(1.4 if len(names) > 1 else 3.1)[0])
    return page.done()


def _unit_of(force: str) -> str:
    return MOMENT if force[0] in "MT" else FORCE


def _matters(force: str, peaks: dict[str, float]) -> bool:
    """Drawn to its own scale, a trace of a force would look as important as the greatest."""
    greatest = max(peak for name, peak in peaks.items() if _unit_of(name) == _unit_of(force))
    return peaks[force] > SLIGHT_FORCE * greatest


def generalized(results: Named, quantity: str | None = None, shape: int | None = None) -> Figure:
    """The distortional force under its shape, or a quantity such as "M u T1"."""
    page = Page()
    if quantity is None:
        first, shape = _first(results), chosen_shape(list(results.values()), shape)
        plot_distortional_shape(first, shape, ax=page.row(1.9)[0])
        plot_distortional_force(results, shape, ax=page.row(2.7)[0])
    elif shape is not None:
        raise InputError("belongs to the distortional force; leave out it or the quantity", "shape")
    else:
        name, _, coordinate = quantity.strip().partition(" ")
        plot_generalized(results, name, coordinate, ax=page.row(3.1)[0])
    return page.done()


def widths(results: Named, panel: Sequence[str] = (), gauge: float | None = None) -> Figure:
    """The panels named; or else a graph for each flange, or with several results for each panel."""
    page, outline = Page(one_legend=len(results) > 1), outline_of(_first(results).case)
    stressed = stressed_panels(_first(results))
    sides = [
        [name for name in stressed if panel_named(outline, name).walls[0] in walls]
        for walls in flanges(outline).values()
    ]
    graphs = [list(panel)] if panel else [side for side in sides if side] or [[]]
    if len(results) > 1:
        graphs = [[name] for names in graphs for name in names] or [[]]
    heading = _heading(results, "")  # several results are named in the legend
    for i, names in enumerate(graphs):
        ax = page.row(3.1 if len(graphs) == 1 else 2.0, heading="" if i else heading)[0]
        plot_effective_width(results, names, gauge=gauge, ax=ax)
    return page.done()


def modes(results: Named, mode: Sequence[int] = ()) -> Figure:
    """By default the six slowest, two to a row."""
    page = Page()
    for name, result in results.items():
        chosen, heading = mode or distinct_modes(result)[:6], wrapped(name, 45, 1) if len(results) > 1 else ""
        for i in range(0, len(chosen), 2):
            row = page.row(None, min(len(chosen), 2), "" if i else heading)
            for index, ax in zip_longest(chosen[i : i + 2], row):
                ax.set_axis_off() if index is None else plot_mode(result, index, ax=ax)
    return page.done()


def shapes(found: GirderModes, mode: Sequence[int] = ()) -> Figure:
    """Modes of vibration or buckling, two to a row. By default the lowest twelve."""
    page, count = Page(), len(found.kinds)
    chosen = mode or range(1, min(max(count, 1), MOST_SHAPES) + 1)
    for i in range(0, len(chosen), 2):
        row = page.row(count=min(len(chosen), 2), tallest=0.7 if len(chosen) > 1 else 0.55)
        for number, ax in zip_longest(chosen[i : i + 2], row):
            ax.set_axis_off() if number is None else plot_mode_shape(found, number, ax=ax)
    if not mode and count > MOST_SHAPES:
        page.note(f"The lowest {MOST_SHAPES} of {count} modes; boxstrip plot --mode draws any other.")
    return page.done()


def sweep(found: "Sweep", kind: str, quantity: str | None = None, **options: Any) -> Figure:
    """`kind` is "curves" or "map"."""
    from boxstrip.plots.sweep import plot_sweep_curves, plot_sweep_map  # only this one needs sweeps

    figure = new_figure()  # not a `Page`: its ticks may be words of any length
    draw = plot_sweep_map if kind == "map" else plot_sweep_curves
    draw(found, quantity, ax=figure.add_subplot(), **options)
    return figure


def _first(results: Named) -> Result:
    return next(iter(results.values()))


def _flanges(result: Result) -> list[str]:
    return list(flanges(outline_of(result.case)))


def _heading(results: Named, name: str) -> str:
    return wrapped(name if len(results) > 1 else _first(results).name or "", 90, 1)
