"""Graphs of the section forces along the girder."""

from matplotlib.axes import Axes

from boxstrip.arrays import Array
from boxstrip.plots._common import style
from boxstrip.plots._common.canvas import axes
from boxstrip.plots._common.labels import label
from boxstrip.plots._common.overlay import Results, named, one_of, units_of
from boxstrip.plots._common.readings import force_changes, remembered, spaced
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


def plot_section_force(results: Results, force: str = "Mx", *, ax: Axes | None = None) -> Axes:
    """Graph a section force along the girder, on the face whose normal is +z.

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
        z, forces = section_forces(result)
        values, look = forces[force], style.next_style(ax, name)
        ax.plot(z, values, **look)
        if len(every) == 1:
            ax.fill_between(z, values, color=look["color"], alpha=0.12, linewidth=0)
    finish(ax, every, label(force, units_of(every)), FORCES[force])
    return ax


@remembered
def section_forces(result: Result) -> tuple[Array, dict[str, Array]]:
    """The z of their graphs, and the forces by name. One that is only rounding beside the others is zero."""
    z = spaced(force_changes(result), 100)
    found, case = vars(result.section_forces(z)), result.case
    arms = {name: case.length if name[0] in "MT" else 1.0 for name in FORCES}
    least = result.summary["scale"]["sigma_z"] * case.section.size * min(p.t for p in case.section.plates)
    scale = max(least, *(abs(found[name]).max() / arm for name, arm in arms.items()))
    return z, {name: cleaned(found[name], scale * arm) for name, arm in arms.items()}
