"""A family's figures as plain numbers and text: the fits, and the errors of the design stress."""

from typing import Any

import numpy as np

from boxstrip.arrays import Array
from boxstrip.calibration.fits import by_place, rho_line, scatter
from boxstrip.calibration.records import Girders


def fits(g: Girders) -> dict[str, Any]:
    """By support, then by load. Under "both", zeta is taken over the two kinds of load, as in the paper."""
    found: dict[str, Any] = {}
    for i, support in enumerate(g.support):
        found[support] = {
            load: _zetas(g.zeta[:, i, j], g.cells)
            | {
                "rho_1": rho_line(g.l_over_b, g.rho_1[:, i, j])._asdict(),
                "exponent": _median(g.exponent[:, i, j]),
                "quartic_fits_better": float(np.mean(g.quartic[:, i, j] < g.parabola[:, i, j])),
            }
            for j, load in enumerate(g.load)
        }
        found[support]["both"] = _zetas(g.zeta[:, i], g.cells)
    return found


def errors(g: Girders) -> dict[str, Any]:
    """By support, and for "all"; then by method. A negative error is unsafe."""
    chosen = {support: np.equal(g.support, support) for support in g.support}
    chosen["all"] = np.full(len(g.support), True)
    return {
        name: {
            method: _errors(g, np.where(flags[:, None, None, None], error, np.nan))
            for method, error in zip(g.method, g.error, strict=True)
        }
        for name, flags in chosen.items()
    }


def _zetas(zeta: Array, cells: Array) -> dict[str, Any]:
    end, inner = by_place(zeta, cells)
    return {"zeta_end": scatter(end)._asdict(), "zeta_inner": scatter(inner)._asdict()}


def _median(values: Array) -> float:
    return np.nan if np.isnan(values).all() else float(np.nanmedian(values))


def _errors(g: Girders, error: Array) -> dict[str, Any]:
    known = error[~np.isnan(error)]
    # Of two mirrored webs, name the left one, whatever the rounding.
    girder, support, load, flange, web = np.argwhere(error <= known.min() + 1e-6)[0].tolist()
    return {
        "mean": float(known.mean()),
        "mean_absolute": float(abs(known).mean()),
        "percentile_95": float(np.percentile(abs(known), 95)),
        "worst_unsafe": min(float(known.min()), 0.0),
        "where": {
            "girder": int(g.girder[girder]),
            "support": g.support[support],
            "load": g.load[load],
            "flange": g.flange[flange],
            "web": web + 1,
        },
    }
