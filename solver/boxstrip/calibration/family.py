"""Fitting zeta and rho to a family of girders."""

import json
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from boxstrip.arrays import Array
from boxstrip.calibration import cross_validation
from boxstrip.calibration.convergence import LIMIT, unconverged
from boxstrip.calibration.cross_section import Cut
from boxstrip.calibration.fits import SAME, fit_factors, rho_line
from boxstrip.calibration.loading import LOADS, Measure, Trial
from boxstrip.calibration.records import Girders
from boxstrip.calibration.result import Calibration
from boxstrip.calibration.section import basis_of
from boxstrip.calibration.study import girders_alone, study_and_trial
from boxstrip.calibration.summary import errors, fits
from boxstrip.errors import InputError
from boxstrip.formulas.nakai import Factors
from boxstrip.formulas.validity import note, range_notes
from boxstrip.io.atomic import check_writable
from boxstrip.model.case import Case
from boxstrip.rounding import figures
from boxstrip.sweep.paths import changed
from boxstrip.sweep.plan import Plan
from boxstrip.sweep.run import run_sweep
from boxstrip.sweep.study import Study
from boxstrip.width.cell_row import FLANGES


def calibrate(
    study: Study | str | PathLike[str],
    output: str | PathLike[str] | None = None,
    *,
    theory: str | None = None,
    order: int | None = None,
    workers: int | None = None,
    scheduler: Any = None,
    **settings: Any,
) -> Calibration:
    """Fit zeta and rho_1 to a study's girders, and test them by ten-fold cross-validation.

    The case's supports and loads are replaced: each girder is solved as a simple span and as a cantilever,
    under a point load and under a uniform one.

    Parameters
    ----------
    study : Study or path
        It may vary the material, the section, the length and the diaphragms.
    output : path, optional
        An HDF5 file to write, for `load_calibration`.
    theory : {"shell", "vlasov", "hinged"}, optional
        Replaces the case's own.
    order : int, optional
        Fixes the order of the strips. The factors are still checked two orders higher.
    workers, scheduler : optional
        As in `run_sweep`.
    **settings
        Replace the keys of the [calibration] table: `supports` and `spread`, and in widths of the left cell
        `patch`, `gauge` and `offset`.

    Returns
    -------
    Calibration
        A girder that cannot be solved is left out, and named in the summary's "failures".

    Raises
    ------
    InputError
        If fewer than two girders are solved, or the factors of any have not converged.

    Examples
    --------
    >>> import boxstrip as bs
    >>> study = bs.Study(case=bs.read_case("four_cell_model.toml"), vary={"girder.length": [1000, 2000]})
    >>> fit = bs.calibrate(study, theory="vlasov", workers=1, supports=["simple"], gauge=1)
    >>> round(fit.factors("simple").zeta_end, 2)
    1.03
    >>> fit.girders.zeta.shape  # girder, support, load, flange, cell
    (2, 1, 2, 2, 4)
    """
    study, trial = study_and_trial(study, settings)
    base = study.case.with_analysis(theory=theory, order=order)
    family = girders_alone(study)
    if output is not None:
        check_writable(output)
    with TemporaryDirectory() as folder:
        measure = Measure(trial, base.analysis)
        sweep = run_sweep(
            family, Path(folder, "rows.h5"), workers=workers, scheduler=scheduler, measure=measure
        )
        solved, failures = np.flatnonzero(sweep.status == 0), sweep.messages
        found = {name: values[solved] for name, values in sweep.measures.items()}
    plan = Plan(family)
    parameters = {path: values.tolist() for path, values in plan.parameters(0, plan.count).items()}
    _check_solved(solved, failures)
    _check_converged(base, parameters, solved, found)

    with range_notes() as notes:
        basis = basis_of(base)
        cases = (
            changed(family.case, {plan.key_paths[p]: v[i] for p, v in parameters.items()}) for i in solved
        )
        cuts = [[trial.set_up(case, support)[1] for support in trial.supports] for case in cases]
        girders = _girders(trial, solved, cuts, found)
        note(np.isnan(girders.rho_1), "equation 25 has no root for some girders, which the lines leave out")
        note(
            np.ptp(np.log(girders.l_over_b)) < SAME,
            "every girder has the same l/b_1, so the lines of rho_1 are level",
        )
        on_one = np.array([[loads[0].clear <= loads[0].gauge / 2 for loads in girder] for girder in cuts])
        note(
            on_one.any(axis=0) & ~on_one.all(axis=0),
            "the section is on a diaphragm in only some of the girders, which makes their factors unlike",
        )
        change = _change(girders, found["zeta_above"], found["rho_1_above"])
        note(
            change >= LIMIT,
            f"each girder has converged, yet a line of rho_1 moves by {figures(change, 2)} at the higher "
            "order, so these girders hardly determine it; add more",
        )
    summary = {
        "title": study.title or base.title,
        **basis,
        "settings": trial.to_dict(),
        "orders": np.unique(girders.order).tolist(),
        "change": change,
        "girder_change": float(girders.change.max()),
        "rows": plan.count,
        "solved": len(solved),
        "failed": len(failures),
        "failures": [
            {"row": row, "parameters": _row(parameters, row), "message": text}
            for row, text in failures.items()
        ],
        "cells": [int(girders.cells.min()), int(girders.cells.max())],
        "l_over_b": [float(girders.l_over_b.min()), float(girders.l_over_b.max())],
        "fits": json.loads(json.dumps(fits(girders)), parse_constant=lambda _: None),
        "errors": errors(girders),
        "notes": notes,
    }
    calibration = Calibration(summary, girders, parameters, base)
    if output is not None:
        calibration.save(output)
    return calibration


def _check_solved(solved: Array, failures: Mapping[int, str]) -> None:
    """Refuse a family that is too small to fit."""
    if len(solved) >= 2:
        return
    why = "vary more"
    if failures:
        row, text = next(iter(failures.items()))
        why = f"row {row} failed ({text})"
    count = f"{len(solved)} of {len(solved) + len(failures)} girders solved"
    raise InputError(f"{count}, and a fit needs two or more; {why}")


def _check_converged(
    base: Case, parameters: Mapping[str, list[Any]], solved: Array, found: Mapping[str, Array]
) -> None:
    """Refuse a family in which any girder's factors still move with the order."""
    change = np.nan_to_num(found["change"], nan=np.inf)  # (girder, support)
    moving = solved[change.max(axis=1) >= LIMIT]
    if not len(moving):
        return
    rows = ", ".join(map(str, moving[:10]))
    if len(moving) > 10:
        rows += ", ..."
    girder, support = np.unravel_index(change.argmax(), change.shape)
    worst = ", ".join(f"{path} = {value}" for path, value in _row(parameters, solved[girder]).items())
    what = f"{len(moving)} of {len(solved)} girders (rows {rows}; worst {worst}) have"
    raise unconverged(base, int(found["order"][girder, support]), change[girder, support], what)


def _row(parameters: Mapping[str, list[Any]], row: int) -> dict[str, Any]:
    return {path: values[row] for path, values in parameters.items()}


def _girders(trial: Trial, rows: Array, cuts: list[list[list[Cut]]], found: Mapping[str, Array]) -> Girders:
    """`cuts` are by girder, support and load."""
    first = [girder[0][0] for girder in cuts]
    cells = np.array([len(cut.deck.b) for cut in first])
    b_1 = np.array([cut.deck.b[0] for cut in first])
    l_over_b = np.array([cut.line.beam.length for cut in first]) / b_1
    stress = np.full((len(cross_validation.METHODS), *found["webs"].shape), np.nan)
    residual = np.empty_like(found["rho_1"])
    for s in range(len(trial.supports)):
        zeta, rho = found["zeta"][:, s], found["rho_1"][:, s]

        def fit(used: Array, zeta: Array = zeta, rho: Array = rho) -> Factors:
            return fit_factors(cells[used], l_over_b[used], zeta[used], rho[used])

        left_out = cross_validation.left_out_factors(len(rows), fit)
        for j, load in enumerate(LOADS):
            residual[:, s, j] = rho[:, j] - rho_line(l_over_b, rho[:, j]).at(l_over_b)[:, None]
            for i, factors in enumerate(left_out):
                stress[:, i, s, j, :, : cells[i] + 1] = cross_validation.design_stresses(
                    cuts[i][s][j], load, factors
                )
    return Girders(
        girder=rows,
        support=list(trial.supports),
        load=list(LOADS),
        flange=list(FLANGES),
        method=list(cross_validation.METHODS),
        cells=cells,
        l_over_b=l_over_b,
        patch=2 * b_1 * trial.patch,
        gauge=2 * b_1 * trial.gauge,
        z=np.array([[loads[0].z for loads in girder] for girder in cuts]),
        order=found["order"].astype(int),
        residual=residual,
        error=stress / found["webs"] - 1,
        **{name: values for name, values in found.items() if name != "order" and not name.endswith("_above")},
    )


def _change(g: Girders, zeta: Array, rho: Array) -> float:
    """The most that a fitted zeta, or a line of rho_1 in its range, moves when every order rises by two."""

    def values(zeta: Array, rho: Array) -> Array:
        factors = fit_factors(g.cells, g.l_over_b, zeta, rho)
        return np.hstack(
            [factors.zeta_end, factors.zeta_inner, *(factors.rho(g.l_over_b, load) for load in LOADS)]
        )

    steps = [
        values(zeta[:, s], rho[:, s]) - values(g.zeta[:, s], g.rho_1[:, s]) for s in range(len(g.support))
    ]
    return float(np.abs(steps).max())
