"""A calibration's factors against l/b_1, beside those of Nakai, Taido and Hayashi (1983)."""

from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from boxstrip.arrays import Array
from boxstrip.calibration.fits import by_place
from boxstrip.calibration.records import Girders
from boxstrip.calibration.result import Calibration
from boxstrip.formulas.nakai import PAPER, Factors
from boxstrip.formulas.validity import one_of
from boxstrip.plots._common.canvas import axes, new_figure, plain

Quantity = Literal["zeta", "lambda_1", "rho_1"]
_LABELS: dict[Quantity, str] = {"zeta": r"$\zeta = T/C$", "lambda_1": r"$\lambda_1$", "rho_1": r"$\rho_1$"}
_MARKERS = {"point": "o", "uniform": "s"}
_COLOURS = {"point": "C2", "uniform": "C3"}
_TITLES = {"simple": "simple spans", "cantilever": "cantilevers"}


def plot_calibration(
    calibration: Calibration, quantity: Quantity = "zeta", support: str = "simple", ax: Axes | None = None
) -> Axes:
    """Graph a factor of each girder against l/b_1, with the fit as a full line and the paper's dashed.

    Parameters
    ----------
    calibration : Calibration
        From `calibrate` or `load_calibration`.
    quantity : {"zeta", "lambda_1", "rho_1"}
        The paper has no line for lambda_1; crosses mark what its factors give on the same girders.
    support : {"simple", "cantilever"}
        One of those that were calibrated.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If the quantity is unknown, or that support was not calibrated.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> study = bs.Study(case=bs.read_case("four_cell_model.toml"), vary={"girder.length": [1000, 2000]})
    >>> fit = bs.calibrate(study, theory="vlasov", workers=1, supports=["simple"], gauge=1)
    >>> plots.plot_calibration(fit, "rho_1").get_title()
    'Simple spans'
    """
    one_of("quantity", quantity, _LABELS)
    index, fitted = calibration.index(support), calibration.factors(support)
    ax = axes(ax)
    if quantity == "zeta":
        _draw_zeta(ax, calibration.girders, index, fitted)
    elif quantity == "lambda_1":
        _draw_lambda(ax, calibration.girders, index)
    else:
        _draw_rho(ax, calibration.girders, index, fitted)
    ax.set(xlabel="$l/b_1$", ylabel=_LABELS[quantity], title=_TITLES[support].capitalize())
    ax.grid(alpha=0.3)
    ax.legend(fontsize="small", ncols=2, loc="upper center", bbox_to_anchor=(0.5, -0.16), frameon=False)
    return ax


def calibration_sheet(calibration: Calibration) -> Figure:
    """All three, in a row for each kind of support."""
    supports = calibration.girders.support
    figure = new_figure((14.0, 4.8 * len(supports)))
    for row, support in zip(figure.subplots(len(supports), 3, squeeze=False), supports, strict=True):
        for ax, quantity in zip(row, _LABELS, strict=True):
            plot_calibration(calibration, quantity, support, ax)
    figure.suptitle(plain(calibration.summary["title"]))
    return figure


def _draw_zeta(ax: Axes, girders: Girders, support: int, fitted: Factors) -> None:
    end, inner = by_place(girders.zeta[:, support], girders.cells)
    for name, zeta, mean, paper, colour in (
        ("end", end, fitted.zeta_end, PAPER.zeta_end, "C0"),
        ("inner", inner, fitted.zeta_inner, PAPER.zeta_inner, "C1"),
    ):
        if np.isnan(zeta).all():
            continue
        for j, load in enumerate(girders.load):
            _draw_points(ax, girders, zeta[:, j], f"{name} cells, {load} load", colour, _MARKERS[load])
        ax.axhline(mean, color=colour, label=f"{name}, fitted: {mean:.3f}")
        ax.axhline(paper, color=colour, linestyle="--", label=f"{name}, paper: {paper}")


def _draw_lambda(ax: Axes, girders: Girders, support: int) -> None:
    paper_error = girders.error[girders.method.index("paper")]
    paper_stress = girders.webs * (1 + paper_error)
    paper_lambda = paper_stress[..., 0] / paper_stress[..., 1]
    for j, load in enumerate(girders.load):
        colour = _COLOURS[load]
        _draw_points(ax, girders, girders.lambda_1[:, support, j], f"{load} load", colour, _MARKERS[load])
        _draw_points(ax, girders, paper_lambda[:, support, j], f"{load}, paper's factors", colour, "x")


def _draw_rho(ax: Axes, girders: Girders, support: int, fitted: Factors) -> None:
    l_over_b = np.linspace(*fitted.l_over_b, 200)
    for j, load in enumerate(girders.load):
        colour = _COLOURS[load]
        _draw_points(ax, girders, girders.rho_1[:, support, j], f"{load} load", colour, _MARKERS[load])
        for factors, name, dashes in ((fitted, "fitted", "-"), (PAPER, "paper", "--")):
            a, b = getattr(factors, load)
            rho = np.minimum(1, a + b * l_over_b)
            ax.plot(l_over_b, rho, dashes, color=colour, label=f"{name}: {a:.3f} {b:+.4f} $l/b_1$")


def _draw_points(ax: Axes, girders: Girders, values: Array, label: str, colour: str, marker: str) -> None:
    """Every one of the values (girders, ...), at its girder's l/b_1."""
    rows = values.reshape(len(values), -1)
    x = np.broadcast_to(girders.l_over_b[:, None], rows.shape)
    ax.plot(x.ravel(), rows.ravel(), marker, color=colour, fillstyle="none", ms=4, alpha=0.6, label=label)
