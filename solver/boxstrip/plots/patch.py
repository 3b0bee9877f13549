"""The buckled shape of a web under a patch load."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from boxstrip.errors import InputError
from boxstrip.formulas.moriwaki import Edges, is_clamped
from boxstrip.patch.assessment import SUFFIX, Assessment
from boxstrip.plots._common.canvas import axes, new_figure, plain


def plot_patch_mode(result: Assessment, edges: Edges = "SS", ax: Axes | None = None) -> Axes:
    """Draw contours of a web's buckling mode under its patch and the girder's stresses.

    The loaded edge is on top, and the deflection is scaled to a peak of 1.

    Parameters
    ----------
    result : Assessment
        From `patch.assess`.
    edges : {"SS", "FS"}
        The web is simply supported at its flanges, or clamped there.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If the assessment has no numerical solution.

    Examples
    --------
    >>> from boxstrip import patch, plots
    >>> result = patch.assess(patch.read_panel("launching_roller.toml"))
    >>> plots.plot_patch_mode(result, "FS").get_ylabel()
    'from the loaded edge (mm)'
    """
    supports = "flanges clamped" if is_clamped(edges) else "simply supported"
    if edges not in result.buckling:
        raise InputError("there is no mode to draw without the numerical solution; see the warnings")
    ax = axes(ax)
    p, buckling = result.panel, result.buckling[edges]
    xi = np.linspace(0, 1, 8 * len(buckling.amplitudes) + 1)
    eta = np.linspace(0, 1, 101)
    deflection = np.clip(buckling.mode(xi, eta).T, -1, 1)
    levels = np.linspace(-1.05, 1.05, 22)  # no contour at zero, where it would trace rounding
    filled = ax.contourf(p.a * xi, p.d * eta, deflection, levels, cmap="RdBu_r")
    ax.figure.colorbar(filled, ax=ax, ticks=[-1, -0.5, 0, 0.5, 1], label="deflection / peak")

    arrows = 2 + int(25 * p.c0 / p.a)
    under = p.a / 2 + p.c0 * np.linspace(-0.5, 0.5, arrows)
    ax.plot(under[[0, -1]], [0, 0], color="black", linewidth=4, solid_capstyle="butt", clip_on=False)
    ax.plot(under, 0 * under, linestyle="", marker=7, markersize=9, color="black", clip_on=False)

    load = result["P_combined_numerical" + SUFFIX[edges]]
    finding = f"buckles at {load:.5g} {result.force_unit}" if load else "buckles without the patch"
    heading = f"{plain(p.title)}\n" if p.title else ""
    ax.set_title(f"{heading}{supports.capitalize()}: {finding}", pad=14)
    ax.set_xlabel(f"along the panel ({p.length_unit})")
    ax.set_ylabel(f"from the loaded edge ({p.length_unit})")
    ax.set_ylim(p.d, 0)
    ax.set_box_aspect(min(max(p.d / p.a, 0.2), 3))  # true to scale, unless too thin to read
    return ax


def patch_figure(result: Assessment) -> Figure:
    """The modes with the flanges simply supported and clamped."""
    long = result.panel.a > 1.5 * result.panel.d
    height = 2.6 + 13 * max(result.panel.d / result.panel.a, 0.2)
    figure = new_figure((8, height) if long else (11, 4.5))
    first, second = figure.subplots(2, 1) if long else figure.subplots(1, 2)
    plot_patch_mode(result, "SS", first)
    plot_patch_mode(result, "FS", second)
    return figure
