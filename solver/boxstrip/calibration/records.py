"""What a calibration found on each girder. Each field names its dimensions, for the HDF5 file."""

from dataclasses import dataclass

from boxstrip.arrays import Array
from boxstrip.results.records import column

_FLANGE = "girder support load flange"


@dataclass(frozen=True)
class Girders:
    """A calibration's solved girders.

    Cells and webs count from the left, and are NaN beyond a girder's last. Lengths and stresses are in the
    case's units, for a downward load of 1, or of 1 per unit length where it is spread along z.

    Attributes
    ----------
    girder : ndarray
        (girder,): each one's row in the study, from 0.
    support, load, flange, method : list of str
        The names along those axes.
    cells, l_over_b, patch, gauge : ndarray
        (girder,): the number of cells, l / b_1, and the lengths of the point load and of the gauge.
    z, order, change : ndarray
        (girder, support): the section, the order, and the most that a factor moves two orders higher.
    T, C, zeta : ndarray
        (girder, support, load, flange, cell), as in `FlangeReduction`.
    lambda_1, rho_1, exponent, parabola, quartic : ndarray
        (girder, support, load, flange), as in `FlangeReduction`.
    residual : ndarray
        (girder, support, load, flange): rho_1 less the fitted line.
    webs : ndarray
        (girder, support, load, flange, web): the solver's sigma_z over each web, tension positive.
    error : ndarray
        (method, girder, support, load, flange, web): the design stress over the solver's, less 1, with that
        girder left out of the fit. Negative is unsafe.
    """

    girder: Array = column("girder", "the girder's row in the study, from 0")
    support: list[str] = column("support", "how it is held")
    load: list[str] = column("load", "the kind of load")
    flange: list[str] = column("flange", "which flange")
    method: list[str] = column("method", "the widths in the I-girder method")
    cells: Array = column("girder", "the number of cells")
    l_over_b: Array = column("girder", "its length over half the width of its left cell")
    patch: Array = column("girder", "the length that the point load covers")
    gauge: Array = column("girder", "the length over which stresses are averaged")
    z: Array = column("girder support", "the section's place")
    order: Array = column("girder support", "the order of the strips")
    change: Array = column("girder support", "the most that a factor moves when the order rises by two")
    T: Array = column(f"{_FLANGE} cell", "b_m/b of the least-squares quartic")
    C: Array = column(f"{_FLANGE} cell", "b_m/b of the cell alone, by the one-term theory")
    zeta: Array = column(f"{_FLANGE} cell", "T/C")
    lambda_1: Array = column(_FLANGE, "the stress over the left outer web, over that at the next")
    rho_1: Array = column(_FLANGE, "the root of equation 25")
    residual: Array = column(_FLANGE, "rho_1 less the fitted line")
    exponent: Array = column(_FLANGE, "the exponent that fits the cells best")
    parabola: Array = column(_FLANGE, "what a parabola leaves: root mean square, over the stress at the webs")
    quartic: Array = column(_FLANGE, "what a quartic leaves")
    webs: Array = column(f"{_FLANGE} web", "the solver's stress over each web")
    error: Array = column(
        f"method {_FLANGE} web",
        "design stress over the solver's, less 1, with this girder left out of the fit",
    )
