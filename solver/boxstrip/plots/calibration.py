"""A calibration's factors against l/b_1, beside those of Nakai, Taido and Hayashi (1983)."""

from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from boxstrip.arrays import Array
from boxstrip.calibration.fits import by_place
from boxstrip.calibration.result import Calibration
from boxstrip.formulas.nakai import PAPER
from boxstrip.formulas.validity import one_of
from boxstrip.plots._common.canvas import axes, new_figure, plain

Quantity = Literal["zeta", "lambda_1", "rho_1"]
_LABELS: dict[Quantity, str] = {"zeta": r"$\zeta = T/C$", "lambda_1": r"$\lambda_1$", "rho_1": r"$\rho_1$"}
_MARKERS = {"point": "o", "uniform": "s"}
_TITLES = {"simple": "simple spans", "cantilever": "cantilevers"}


def plot_calibration(
    calibration: Calibration, quantity: Quantity = "zeta", support: str = "simple", ax: Axes | None = None
) -> Axes:
    """Each girder's "zeta", "lambda_1" or "rho_1", with the fit as a full line and the paper's dashed.
    The paper has no line for lambda_1; crosses mark what its factors give on the same girders."""
    one_of("quantity", quantity, _LABELS)
    g, s, fitted = calibration.girders, calibration.index(support), calibration.factors(support)
    ax, L = axes(ax), np.linspace(*fitted.l_over_b, 200)

    def points(values: Array, label: str, color: str, marker: str) -> None:
        rows = values.reshape(len(values), -1)
        x = np.broadcast_to(g.l_over_b[:, None], rows.shape)
        ax.plot(
            x.ravel(),
            rows.ravel(),
            marker,
            color=color,
            fillstyle="none",
            markersize=4,
            alpha=0.6,
            label=label,
        )

    if quantity == "zeta":
        for name, values, color in zip(
            ("end", "inner"), by_place(g.zeta[:, s], g.cells), ("C0", "C1"), strict=True
        ):
            mine, paper = (getattr(factors, f"zeta_{name}") for factors in (fitted, PAPER))
            if not np.isnan(values).all():
                for j, load in enumerate(g.load):
                    points(values[:, j], f"{name} cells, {load} load", color, _MARKERS[load])
                ax.axhline(mine, color=color, label=f"{name}, fitted: {mine:.3f}")
                ax.axhline(paper, color=color, linestyle="--", label=f"{name}, paper: {paper}")
    for j, (load, color) in enumerate(zip(g.load, ("C2", "C3"), strict=True)) if quantity != "zeta" else ():
        points(getattr(g, quantity)[:, s, j], f"{load} load", color, _MARKERS[load])
        if quantity == "lambda_1":
            stress = (g.webs * (1 + g.error[g.method.index("paper")]))[:, s, j]
            points(stress[..., 0] / stress[..., 1], f"{load}, paper's factors", color, "x")
            continue
        for factors, name, style in ((fitted, "fitted", "-"), (PAPER, "paper", "--")):
            a, b = getattr(factors, load)
            ax.plot(
                L, np.minimum(1, a + b * L), style, color=color, label=f"{name}: {a:.3f} {b:+.4f} $l/b_1$"
            )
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
