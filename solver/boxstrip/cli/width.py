import math
from pathlib import Path
from typing import Any

import click

from boxstrip.cli._options import (
    FILE,
    as_options,
    json_option,
    load_case_option,
    option_name,
    order_option,
    theory_option,
)
from boxstrip.cli._output import print_json, print_table, warn, with_error
from boxstrip.errors import InputError, in_file

_RATIOS = ("omega", "kappa", "l_over_b", "load")
_SOLVED = ("solver", "error")
_OVER_A_WEB = (*_SOLVED, "nakai")
_OF_A_CASE = ("gauge", "load_case", "factors", "transverse", "theory", "order")


@click.command()
@click.argument("path", metavar="[CASE.toml]", type=FILE, required=False)
@click.option(
    "--at",
    multiple=True,
    help="With a case: a section's z or a share such as 50%; repeat for more. Without: the section's share "
    "of the span (default 0.5), where a point load stands.",
)
@click.option("--gauge", type=float, help="Average the solver's stresses over this length along z.")
@load_case_option
@click.option("--factors", type=FILE, metavar="FILE.h5", help="zeta and rho from `boxstrip calibrate`.")
@click.option(
    "--transverse",
    type=click.Choice(["restrained", "free"], case_sensitive=False),
    help="The plates of the papers' formulas: restrained (the default) as published, or free to contract.",
)
@theory_option
@order_option
@click.option("--omega", type=float, help="1/(1-nu) + (1+nu) x rib area/plate area.")
@click.option("--kappa", type=float, help="The flange's share of the section's stiffness, 0 to 1.")
@click.option("--l-over-b", type=float, help="The span over half the web spacing.")
@click.option("--load", type=click.Choice(["point", "uniform"], case_sensitive=False))
@click.option("--exponent", type=float, help="n of the flange's shape 1 - |y/b|^n (default 2).")
@json_option
def width(path: Path | None, at: tuple[str, ...], as_json: bool, **options: Any) -> None:
    """Effective flange width b_m/b, by the papers, the codes and the solver.

    Give CASE.toml to compare them along a girder. Or give --omega, --kappa, --l-over-b and --load for the
    one-term theory on a simple span.
    """
    given = {key: value for key, value in options.items() if value is not None}
    for key in given:
        if (key in _OF_A_CASE) != (path is not None):
            hint = "does not go with a case file; remove one" if path else "needs a case file; name one"
            raise InputError(hint, option_name(key))
    if path:
        _compare(path, at, as_json, **given)
        return
    for key in _RATIOS:
        if key not in given:
            raise InputError(
                "missing; give --omega, --kappa, --l-over-b and --load, or a case file", option_name(key)
            )
    _one_term(at, as_json, **given)


def _one_term(places: tuple[str, ...], as_json: bool, exponent: float = 2.0, **ratios: Any) -> None:
    from boxstrip.formulas import kondo
    from boxstrip.formulas.validity import range_notes, within

    with as_options(*_RATIOS, "exponent", "at"), range_notes() as notes:
        at = float(within("at", places[-1] if places else 0.5))
        if not 0 < at < 1:
            raise InputError(
                f"is {at:g}; give a share of the span between the supports, above 0 and below 1", "at"
            )
        ratio = float(kondo.width(**ratios, at=at, exponent=exponent))
    for message in notes:
        warn(message)
    if as_json:
        print_json({"ratio": ratio})
    else:
        header = ["omega", "kappa", "l/b", "load", "exponent", "x/l", "b_m/b"]
        print_table(
            "One-term theory, simple span", header, [[*map(ratios.get, _RATIOS), exponent, at, ratio]]
        )


def _compare(
    path: Path, at: tuple[str, ...], as_json: bool, factors: Path | None = None, **options: Any
) -> None:
    import boxstrip as bs
    from boxstrip.width.beam import held_places
    from boxstrip.width.comparison import METHODS

    case = bs.read_case(path)
    analysis = {key: options.pop(key) for key in ("theory", "order") if key in options}
    with in_file(path), as_options("at", "gauge", *analysis):
        case = case.with_analysis(**analysis)
        if factors:
            support = "cantilever" if list(held_places(case).values()) == [True] else "simple"
            calibration = bs.load_calibration(factors)
            with in_file(factors):
                options["factors"] = calibration.factors(support)
        found = bs.compare_widths(case, at or None, **options)
    for message in found.notes:
        warn(message)
    if as_json:
        print_json(found.to_dict())
        return
    click.echo(case.title or path.name)
    click.echo(f"{found.theory} theory, order {found.order}; the papers' plates are {found.transverse}")
    for name, columns in found.panels.items():
        formulas = {
            METHODS.get(key, key): column.round(4) for key, column in columns.items() if key not in _SOLVED
        }
        solver = map(with_error, columns["solver"], columns["error"])
        rows = zip(found.z, found.gauge, solver, *formulas.values(), strict=True)
        print_table(f"b_m/b of panel {name}", ["z", "gauge", "solver", *formulas], rows)
    if found.webs:
        stresses = []
        for i, z in enumerate(found.z):
            for node, columns in found.webs.items():
                value, error, by_method = (
                    columns[key][i] if key in columns else math.nan for key in _OVER_A_WEB
                )
                stresses.append([z, node, with_error(value, error), by_method])
        print_table("Stress over each web", ["z", "node", "solver", "I-girder method"], stresses)
