"""The signature curve and the buckled section."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from boxstrip.analyses.signature_curve import Buckling
from boxstrip.plots._common.canvas import axes, new_figure, plain
from boxstrip.plots._common.labels import LENGTH, STRESS, captioned


def plot_signature(curve: Buckling, ax: Axes | None = None) -> Axes:
    """Graph the critical stress against the half-wavelength, with its error as a band and its minima marked.

    Parameters
    ----------
    curve : Buckling
        From `buckle`.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> curve = bs.buckle(bs.read_case("stiffened_box.toml"), points=20, order=6)
    >>> plots.plot_signature(curve).get_xlabel()
    'half-wavelength (mm)'
    """
    ax, rising = axes(ax), np.argsort(curve.half_wavelength)
    length, stress, error = (a[rising] for a in (curve.half_wavelength, curve.critical_stress, curve.error))
    stress = np.where(np.isfinite(stress), stress, np.nan)
    ax.set(xscale="log", yscale="log")
    (line,) = ax.plot(length, stress, marker="." if len(length) < 20 else "")
    lower = np.maximum(stress - error, stress / 2)
    ax.fill_between(length, lower, np.minimum(stress + error, 2 * stress), color=line.get_color(), alpha=0.25)
    for minimum in curve.minima:
        place = minimum.half_wavelength, minimum.critical_stress
        ax.plot(*place, "o", color=line.get_color())
        label = f"{place[1]:.5g} at {place[0]:.4g}"
        ax.annotate(label, place, xytext=(0, -7), textcoords="offset points", ha="center", va="top")
    ax.margins(y=0.12)
    ax.grid(which="both", alpha=0.25)
    units = curve.case.units
    ax.set_xlabel(captioned("half-wavelength", LENGTH, units))
    ax.set_ylabel(captioned("critical stress", STRESS, units))
    ax.set_title(plain("\n".join(filter(None, [curve.case.title, f"under {curve.loading}"]))))
    return ax


def plot_buckled_section(
    curve: Buckling, half_wavelength: float | None = None, ax: Axes | None = None
) -> Axes:
    """Draw the section as it buckles. The title gives the critical stress and the half-wavelength.

    Parameters
    ----------
    curve : Buckling
        From `buckle`.
    half_wavelength : float, optional
        Any length. By default that of the lowest minimum, or else of the lowest point.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If the length is out of range, or nothing buckles at it.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> curve = bs.buckle(bs.read_case("stiffened_box.toml"), points=20, order=6)
    >>> plots.plot_buckled_section(curve, 3000).get_title().endswith("at 3000")
    True
    """
    if half_wavelength is None and curve.minima:
        half_wavelength = min(curve.minima, key=lambda minimum: minimum.critical_stress).half_wavelength
    elif half_wavelength is None:
        half_wavelength = curve.half_wavelength[curve.critical_stress.argmin()]
    buckle, size = curve.at(half_wavelength), curve.case.section.size
    ax, (x, y, ux, uy, _) = axes(ax), buckle.mode
    # A buckle is drawn no deeper than a fifth of its length, so that a small one stays in its panel.
    scale = min(0.07 * size, 0.2 * buckle.half_wavelength)
    ax.plot(x.T, y.T, color="0.7", linewidth=1)
    ax.plot((x + scale * ux).T, (y + scale * uy).T, color="C3", linewidth=1.5)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_xlabel(captioned("x", LENGTH, curve.case.units))
    ax.set_ylabel(captioned("y", LENGTH, curve.case.units))
    ax.set_title(f"{buckle.critical_stress:.5g} at {buckle.half_wavelength:.4g}")
    return ax


def buckling_figure(curve: Buckling) -> Figure:
    """The curve above the modes at its three lowest minima and at its longest half-wavelength."""
    lowest = sorted(curve.minima, key=lambda minimum: minimum.critical_stress)[:3]
    longest = np.sort(curve.half_wavelength[np.isfinite(curve.critical_stress)])[-1:]
    lengths = [*sorted(minimum.half_wavelength for minimum in lowest), *longest]
    figure = new_figure((max(9.0, 3.2 * len(lengths)), 7.5))
    grid = figure.add_gridspec(2, max(len(lengths), 1), height_ratios=[3, 2])
    plot_signature(curve, figure.add_subplot(grid[0, :]))
    for column, length in enumerate(lengths):
        plot_buckled_section(curve, length, figure.add_subplot(grid[1, column]))
    return figure
