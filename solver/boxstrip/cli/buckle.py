import math
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from boxstrip.cli._modes import find_modes
from boxstrip.cli._options import (
    FILE,
    check_csv,
    check_plot,
    json_option,
    order_option,
)
from boxstrip.cli._output import print_json, print_table, warn, with_error
from boxstrip.errors import InputError, in_file

if TYPE_CHECKING:
    from boxstrip.analyses.signature_curve import Buckling

PRINTED_POINTS = 12
_COLUMNS = ["half_wavelength", "critical_stress", "error", "load_factor"]
# The options that only one kind of buckling takes.
_OF_THE_SECTION = {"N", "Mx", "My", "at", "gauge", "span", "points", "lengths"}
_OF_THE_GIRDER = {"modes", "constant"}


@click.command()
@click.argument("path", metavar="CASE.toml", type=FILE)
@click.option("--under-loads", is_flag=True, help="Buckle the whole girder under its own loads.")
@click.option(
    "--modes",
    type=click.IntRange(1),
    default=3,
    metavar="N",
    help="With --under-loads: how many; by default 3.",
)
@click.option("--constant", metavar="NAME", help="With --under-loads: a load case that does not grow.")
@click.option("--N", "N", type=float, help="Axial force, tension positive.")
@click.option("--Mx", "Mx", type=float, help="Moment about x, positive with tension on top.")
@click.option("--My", "My", type=float, help="Moment about y, positive with tension at negative x.")
@click.option("--at", metavar="Z", help="Use the solver's stresses at this z, or at a share as 50%.")
@click.option("--gauge", type=float, help="With --at: average the stresses over this length.")
@click.option(
    "--load-case", metavar="NAME", help="With --at or --under-loads: only this load case or combination."
)
@click.option("--range", "span", nargs=2, type=float, metavar="FROM TO", help="The half-wavelengths' range.")
@click.option("--points", type=click.IntRange(2, 2000), default=100, help="How many; by default 100.")
@click.option("--length", "lengths", type=float, multiple=True, help="Only this one. May be repeated.")
@order_option
@click.option("--plot", type=FILE, help="Draw the modes, and any curve: PNG, SVG or PDF.")
@click.option(
    "-o",
    "--output",
    type=FILE,
    metavar="FILE",
    help="Also write the curve as .csv, or the girder's modes as .h5.",
)
@json_option
def buckle(
    path: Path,
    under_loads: bool,
    modes: int,
    constant: str | None,
    span: tuple[float, float] | None,
    lengths: tuple[float, ...],
    plot: Path | None,
    output: Path | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Elastic buckling of the section: its signature curve, by default under uniform compression.

    With --under-loads, that of the whole girder: the factors on its loads, and where each buckle is.
    """
    _refuse_the_other_kind(under_loads)
    if under_loads:
        loading = {"load_case": options["load_case"], "constant": constant, "order": options["order"]}
        find_modes("buckle_under_loads", path, output, plot, as_json, modes=modes, **loading)
        return

    import numpy as np

    import boxstrip as bs
    from boxstrip.io.csv_table import write_table

    case = bs.read_case(path)
    check_csv(output, path)
    check_plot(plot)
    if span and (lengths or not 0 < span[0] < span[1] < math.inf):
        raise InputError("give two rising lengths above zero, and no --length beside them", "--range")
    wanted = np.geomspace(*span, options["points"]) if span else sorted(lengths) or None
    with in_file(path):
        curve = bs.buckle(case, half_wavelengths=wanted, **options)
    rows = np.column_stack([getattr(curve, name) for name in _COLUMNS]).tolist()
    if output:
        write_table(output, _COLUMNS, rows)
    if plot:
        from boxstrip.plots._common.canvas import save_figure
        from boxstrip.plots.buckling import buckling_figure

        save_figure(buckling_figure(curve), plot)
    if as_json:
        print_json(curve.to_dict())
        for note in curve.notes:
            warn(note)
        return
    click.echo(case.title or path.name)
    if not lengths:
        evenly_spread = np.linspace(0, len(rows) - 1, PRINTED_POINTS, dtype=int)
        rows = [rows[i] for i in np.unique(evenly_spread)]
    _print(curve, rows)


def _refuse_the_other_kind(under_loads: bool) -> None:
    context = click.get_current_context()
    others, problem = _OF_THE_GIRDER, "is for the buckling of the whole girder; add --under-loads"
    if under_loads:
        others, problem = (
            _OF_THE_SECTION,
            "is for the section's signature curve; leave out it or --under-loads",
        )
    for option in context.command.params:
        if option.name in others and context.get_parameter_source(option.name) != ParameterSource.DEFAULT:
            raise InputError(problem, option.opts[0])


def _print(curve: "Buckling", rows: list[list[float]]) -> None:
    from boxstrip.rounding import figures, percent

    verdict = "within" if curve.converged else "NOT all within"
    click.echo(f"Under {curve.loading}; greatest compression {figures(curve.reference_stress, 5)}")
    click.echo(f"order {curve.order}: the strips are {verdict} {percent(curve.case.analysis.tolerance, 6)}")
    header = ["half-wavelength", "critical stress", "load factor"]

    def rounded(row: list[Any]) -> list[Any]:
        half_wavelength, stress, error, factor, *others = row
        factor_error = error / curve.reference_stress
        return [half_wavelength, with_error(stress, error), with_error(factor, factor_error), *others]

    if curve.minima:
        minima = [[*(getattr(m, name) for name in _COLUMNS), "-".join(m.wall)] for m in curve.minima]
        print_table("Minima", [*header, "moves most"], map(rounded, minima))
    elif len(rows) > 1:
        click.echo("\nThe curve has no minimum in this range.")
    shown = f"{len(rows)} of its {len(curve.error)} points; -o writes them all"
    print_table(
        "The curve" + (f" ({shown})" if len(rows) < len(curve.error) else ""), header, map(rounded, rows)
    )
    for note in curve.notes:
        click.echo(f"\nnote: {note}")
