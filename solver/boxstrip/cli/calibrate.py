from pathlib import Path
from typing import Any

import click

from boxstrip.cli._options import (
    FILE,
    as_options,
    check_output,
    check_plot,
    json_option,
    option_name,
    order_option,
    theory_option,
)
from boxstrip.cli._output import print_json, print_table, rounded_up, warn, with_error
from boxstrip.errors import InputError, in_file

_OPTIONS = {
    "case file": ("at", "gauge", "load_case", "measured", "theory", "order"),
    "study file": ("output", "plot", "theory", "order", "workers", "scheduler"),
    "finished calibration": ("plot",),
}
_METHODS = {"none": "no factors", "paper": "paper's", "recalibrated": "recalibrated", "en1993": "EN 1993-1-5"}

Fits = dict[tuple[str, str], dict[str, Any]]  # by support and load


@click.command()
@click.argument("path", metavar="CASE.toml|STUDY.toml|OUT.h5", type=FILE)
@click.option("--at", metavar="Z", help="Case: the section's z, or a share of the length such as 50%.")
@click.option("--gauge", type=float, help="Case: average the solver's stresses over this length along z.")
@click.option("--load-case", metavar="NAME", help="Case: only this load case or combination.")
@click.option(
    "--measured", type=FILE, metavar="FILE.csv", help="Case: reduce these stresses, not the solver's."
)
@click.option("-o", "--output", type=FILE, metavar="OUT.h5", help="Study: write everything to HDF5.")
@click.option("--plot", type=FILE, metavar="FILE.png", help="Study: draw the factors, as PNG, SVG or PDF.")
@click.option(
    "--workers", type=click.IntRange(1), metavar="N", help="Study: local processes; by default all cores."
)
@click.option("--scheduler", metavar="ADDRESS", help="Study: run on this Dask scheduler instead.")
@theory_option
@order_option
@json_option
def calibrate(path: Path, as_json: bool, **options: Any) -> None:
    """The factors zeta and rho of the parallel I-girder method.

    CASE.toml --at Z reduces one section. STUDY.toml fits a family. OUT.h5 shows a finished fit again.
    """
    from boxstrip.io.text import read_toml

    kind = "finished calibration"
    if path.suffix.lower() not in (".h5", ".hdf5"):
        keys = {key.strip().casefold() for key in read_toml(path)}
        kind = "study file" if keys & {"case", "vary", "rows", "calibration"} else "case file"
    given = {key: value for key, value in options.items() if value is not None}
    for key in given.keys() - _OPTIONS[kind]:
        in_table = kind == "study file" and key in ("at", "gauge")
        hint = "set gauge and offset in its [calibration] table" if in_table else "leave it out"
        raise InputError(f"does not go with a {kind}; {hint}", option_name(key), str(path))
    with as_options(*_OPTIONS[kind]), in_file(path):
        found = _of_a_case(path, **given) if kind == "case file" else _of_a_family(path, kind, **given)
    for message in found["notes"]:
        warn(message)
    if as_json:
        print_json(found)
    else:
        (_print_section if kind == "case file" else _print_family)(found)


def _of_a_case(path: Path, at: str | None = None, **options: Any) -> dict[str, Any]:
    import boxstrip as bs

    case = bs.read_case(path)
    if at is None:
        raise InputError("missing; give the section's z, or a share of the length such as 50%", "at")
    analysis = {key: options.pop(key) for key in ("theory", "order") if key in options}
    return bs.reduce_section(case.with_analysis(**analysis), at, **options).to_dict()


def _of_a_family(path: Path, kind: str, plot: Path | None = None, **options: Any) -> dict[str, Any]:
    import boxstrip as bs

    check_plot(plot)
    if kind == "study file":
        from boxstrip.sweep.study import named_files

        check_output(options.get("output"), path, *named_files(path).values())
        calibration = bs.calibrate(path, **options)
    else:
        calibration = bs.load_calibration(path)
    if plot:
        from boxstrip.plots._common.canvas import save_figure
        from boxstrip.plots.calibration import calibration_sheet

        save_figure(calibration_sheet(calibration), plot)
    return calibration.summary


def _print_section(found: dict[str, Any]) -> None:
    from boxstrip.rounding import figures

    change = found["change"]

    def factor(value: float | None) -> str | float | None:
        """Measured stresses give no error."""
        return _rounded(value)[0] if change is None or value is None else with_error(value, change)

    click.echo(f"Section at z = {figures(found['z'], 6)}, l/b_1 = {figures(found['l_over_b'], 4)}")
    if found["theory"]:
        click.echo("{theory} theory, {transverse} plates, order {order}, gauge {gauge:g}".format(**found))
        click.echo(f"two orders higher, no factor changes by more than {rounded_up(change)}")
    flanges = {name: found[name] for name in ("top", "bottom") if found[name]}
    cells = [
        [name, j, *_rounded(cell["T"], cell["C"]), factor(cell["zeta"])]
        for name, flange in flanges.items()
        for j, cell in enumerate(flange["cells"], start=1)
    ]
    print_table("Cells, from the left", ["flange", "cell", "T", "C", "zeta"], cells)
    rows = []
    for name, flange in flanges.items():
        shape = _rounded(flange["exponent"], flange["parabola"], flange["quartic"])
        rows.append([name, factor(flange["lambda_1"]), factor(flange["rho_1"]), *shape])
    print_table(
        "The left outer web, and the shape across the cells",
        ["flange", "lambda_1", "rho_1", "best exponent", "parabola's misfit", "quartic's misfit"],
        rows,
    )


def _print_family(found: dict[str, Any]) -> None:
    orders = found["orders"]
    settings = "patch {patch:g}, gauge {gauge:g} and offset {offset:g} cell widths; load spread by {spread}"
    click.echo(
        f"{found['title']}\n{found['rows']} girders: {found['solved']} solved, {found['failed']} failed; "
        f"{_range(found['cells'])} cells, l/b_1 {_range(found['l_over_b'])}\n"
        f"{found['theory']} theory, {found['transverse']} plates, order {_range([orders[0], orders[-1]])}\n"
        f"{settings.format(**found['settings'])}\n"
        f"two orders higher, the fitted factors change by {rounded_up(found['change'])} at most"
    )
    if found["failures"]:
        _print_failures(found["failures"])
    fits = {(support, load): fit for support, loads in found["fits"].items() for load, fit in loads.items()}
    _print_zeta(fits)
    single_loads = {group: fit for group, fit in fits.items() if "rho_1" in fit}
    _print_rho(single_loads)
    _print_shapes(single_loads)
    _print_errors(found["errors"])


def _print_failures(failures: list[dict[str, Any]]) -> None:
    rows = []
    for failure in failures:
        girder = ", ".join(f"{path} = {value}" for path, value in failure["parameters"].items())
        rows.append([failure["row"], girder, failure["message"]])
    print_table("Failed rows, left out of the fit", ["row", "girder", "why"], rows)


def _print_zeta(fits: Fits) -> None:
    from boxstrip.formulas.nakai import PAPER

    keys = ["mean", "low", "high", "deviation", "least", "most"]
    rows = []
    for (support, load), fit in fits.items():
        for cells in ("end", "inner"):
            zeta = fit[f"zeta_{cells}"]
            if zeta["girders"]:
                figures = _rounded(*map(zeta.get, keys), digits=3)
                rows.append([support, load, cells, *figures, getattr(PAPER, f"zeta_{cells}")])
    title = "zeta = T/C, with the 95 % confidence interval of its mean"
    print_table(title, ["support", "load", "cells", *keys, "paper"], rows)


def _print_rho(fits: Fits) -> None:
    from boxstrip.formulas.nakai import PAPER

    rows = []
    for (support, load), fit in fits.items():
        rows.append([support, load, *_line(**fit["rho_1"]), *getattr(PAPER, load)])
    header = ["support", "load", "a", "b", "cut-off", "residuals: rms", "least", "most", "paper: a", "b"]
    print_table("rho_1 = min(1, a + b l/b_1)", header, rows)


def _print_shapes(fits: Fits) -> None:
    rows = []
    for (support, load), fit in fits.items():
        figures = _rounded(fit["exponent"], 100 * fit["quartic_fits_better"], digits=1)
        rows.append([support, load, *figures])
    header = ["support", "load", "median best exponent", "% that a quartic fits better than a parabola"]
    print_table("The shape across a cell", header, rows)


def _print_errors(errors: dict[str, Any]) -> None:
    keys = ["mean", "mean_absolute", "percentile_95", "worst_unsafe"]
    rows = []
    for support, methods in errors.items():
        for method, error in methods.items():
            per_cent = _rounded(*(100 * error[key] for key in keys), digits=1)
            rows.append([support, _METHODS[method], *per_cent, _where(error)])
    print_table(
        "Error of the design stress over each web, in %, on girders left out of the fit; negative is unsafe",
        ["support", "widths", "mean", "mean size", "95th percentile", "worst unsafe", "where"],
        rows,
    )


def _line(a: float, b: float, cutoff: float, **residuals: float) -> list[float | None]:
    return [
        *_rounded(a, digits=3),
        *_rounded(b, digits=5),
        *_rounded(cutoff, digits=1),
        *_rounded(*residuals.values(), digits=3),
    ]


def _where(error: dict[str, Any]) -> str | None:
    text = "row {girder}, {support}, {load} load, {flange} of web {web}"
    return text.format(**error["where"]) if error["worst_unsafe"] else None


def _rounded(*values: float | None, digits: int = 4) -> list[float | None]:
    return [None if value is None else round(value, digits) for value in values]


def _range(ends: list[float]) -> str:
    from boxstrip.rounding import figures

    return " to ".join(dict.fromkeys(figures(end, 3) for end in ends))
