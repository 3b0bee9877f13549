"""Graphs of the section forces along the girder."""

from typing import Any, NamedTuple

from matplotlib.axes import Axes

from boxstrip.arrays import Array
from boxstrip.plots._common import style
from boxstrip.plots._common.canvas import axes
from boxstrip.plots._common.labels import label
from boxstrip.plots._common.overlay import Results, named, one_of, units_of
from boxstrip.plots._common.readings import force_changes, remembered, spaced, tendons
from boxstrip.plots.along import cleaned, finish
from boxstrip.results.result import Result

FORCES = {
    "Mx": "Moment about x, positive with tension on top",
    "Vy": "Shear force along y",
    "T": "Torque about the centroid",
    "My": "Moment about y, positive with tension at negative x",
    "Vx": "Shear force along x",
    "N": "Axial force, tension positive",
}
SECONDARY: dict[str, Any] = {"linewidth": 0.8, "marker": "o", "ms": 2.5, "markevery": 0.03}


class Forces(NamedTuple):
    """The section forces at each `z`, by name. There are no `secondary` ones without tendons."""

    z: Array
    total: dict[str, Array]
    secondary: dict[str, Array]

    def peak(self, name: str) -> float:
        """The greatest size of one force, or of its secondary part."""
        return float(max(abs(part[name]).max() for part in (self.total, self.secondary) if part))


def plot_section_force(results: Results, force: str = "Mx", *, ax: Axes | None = None) -> Axes:
    """Graph a section force along the girder, on the face whose normal is +z.

    It is the force in the walls. Where there are tendons, a thin line with dots is their secondary part.

    Parameters
    ----------
    results : Result, or a list or dict of them
        A dict's keys go in the legend.
    force : {"Mx", "My", "Vx", "Vy", "N", "T"}
        With the signs of `Result.section_forces`.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If the force is unknown.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> result = bs.solve(bs.read_case("cantilever_4.toml"), theory="hinged", order=4)
    >>> ax = plots.plot_section_force(result, "Mx")
    >>> ax.get_title("left")
    'Moment about x, positive with tension on top'
    """
    every, force, ax = named(results), one_of(force, list(FORCES), "section force"), axes(ax)
    for name, result in every:
        z, forces, secondary = section_forces(result)
        values, look = forces[force], style.next_style(ax, name)
        ax.plot(z, values, **look)
        if len(every) == 1:
            ax.fill_between(z, values, color=look["color"], alpha=0.12, linewidth=0)
        if force in secondary:
            ax.plot(z, secondary[force], color=look["color"], **SECONDARY)
            style.key(
                ax,
                "secondary part, from the tendons",
                color=look["color"] if len(every) == 1 else style.INK,
                **SECONDARY,
            )
    finish(ax, every, label(force, units_of(every)), FORCES[force])
    return ax


@remembered
def section_forces(result: Result) -> Forces:
    """The forces at the z of their graphs. One that is only rounding beside the others is zero."""
    z = spaced(force_changes(result), 100)
    found, case = vars(result.section_forces(z)), result.case
    arms = {name: case.length if name[0] in "MT" else 1.0 for name in FORCES}
    least = result.summary["scale"]["sigma_z"] * case.section.size * min(p.t for p in case.section.plates)
    scale = max(least, *(abs(found[name]).max() / arm for name, arm in arms.items()))
    total = {name: cleaned(found[name], scale * arm) for name, arm in arms.items()}
    if not tendons(result):
        return Forces(z, total, {})
    found = vars(result.secondary_forces(z))
    return Forces(z, total, {name: cleaned(found[name], scale * arm) for name, arm in arms.items()})
