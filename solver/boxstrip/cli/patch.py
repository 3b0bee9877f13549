import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from boxstrip.cli._options import (
    FILE,
    check_csv,
    check_plot,
    json_option,
)
from boxstrip.cli._output import print_json, print_table, warn, with_error
from boxstrip.cli._terminal import unfiltered
from boxstrip.errors import InputError

if TYPE_CHECKING:
    from boxstrip.patch import Assessment

_MEAN = "P_u is a mean strength, not a design resistance."
_MODES = {"a": "the web folds", "b": "the web yields"}


@click.command()
@click.argument("file", type=FILE)
@click.option("-o", "--output", type=FILE, help="Write every result to this CSV file.")
@click.option("--plot", type=FILE, help="Draw one panel's buckling modes (.png, .svg or .pdf).")
@click.option("--length-unit", metavar="UNIT", help="mm, cm, m or in, where the file gives none.")
@click.option("--stress-unit", metavar="UNIT", help="MPa, kgf/mm2, kN/m2 or ksi, where the file gives none.")
@click.option(
    "--numerical/--no-numerical", default=True, help="Solve for buckling too, or use formulas only."
)
@json_option
def patch(
    file: Path, output: Path | None, plot: Path | None, numerical: bool, as_json: bool, **units: str | None
) -> None:
    """Buckling and ultimate load of a web under a patch load.

    FILE is one panel (.toml) or a table of panels (.csv).
    """
    from boxstrip import patch as api

    check_csv(output, file)
    if plot and not numerical:
        raise InputError("draws the numerical solution; leave out --no-numerical", "--plot")
    check_plot(plot)
    defaults = {key: unit for key, unit in units.items() if unit}
    is_table = file.suffix.lower() in (".csv", ".tsv", ".txt")
    panels = api.read_panels(file, **defaults) if is_table else [api.read_panel(file, **defaults)]
    if plot and len(panels) > 1:
        raise InputError(
            f"draws one panel, but there are {len(panels)}; give a file of one", "--plot", str(file)
        )

    quiet = len(panels) == 1 or not sys.stderr.isatty()
    work = api.assess_all(panels, numerical=numerical)
    with click.progressbar(work, length=len(panels), file=unfiltered(sys.stderr), hidden=quiet) as progress:
        results = list(progress)
    for result in results:
        for warning in result.warnings:
            warn(f"{result.panel.title}: {warning}" if is_table else warning)
    if plot:
        from boxstrip.plots._common.canvas import save_figure
        from boxstrip.plots.patch import patch_figure

        save_figure(patch_figure(results[0]), plot)
    if output:
        api.write_results(output, results)

    statistics = api.prediction_statistics(results)
    if as_json:
        body = {"panels": [result.to_dict() for result in results]} if is_table else results[0].to_dict()
        print_json(body | {"statistics": statistics, "notice": _MEAN})
        return
    if is_table:
        _print_panels(results)
    else:
        _print_panel(results[0])
    if statistics:
        rows = [[name, *summary.values()] for name, summary in statistics.items()]
        print_table("Test over prediction", ["ratio", "n", "mean", "sd", "cov", "min", "max"], rows)
    click.echo(f"\n{_MEAN}")


def _print_panel(r: "Assessment") -> None:
    from boxstrip.patch.units import MM, MPA
    from boxstrip.rounding import figures

    p = r.panel
    webs = "one web" if p.webs == 1 else f"{p.webs} webs together"
    for line in filter(None, (p.title, p.note, f"Forces in {r.force_unit}, for {webs}")):
        click.echo(line)
    _print_buckling(r)

    loads = {
        "P_cr": "Moriwaki et al.: buckling, with the inelastic correction",
        "P_u_a": f"Moriwaki et al.: mode (a), {_MODES['a']}",
        "P_u_b": f"Moriwaki et al.: mode (b), {_MODES['b']}",
        "P_u": f"Moriwaki et al.: mean ultimate load, mode ({r['mode']})",
        "F_Rk": f"EN 1993-1-5: characteristic resistance, type ({p.load_type})",
        "F_Rd": f"EN 1993-1-5: design resistance, gamma_M1 = {p.gamma_M1:g}",
    }
    kN = MPA[p.stress_unit] * MM[p.length_unit] ** 2 / 1000
    columns = {r.force_unit: [r[name] for name in loads], "kN": [r[name] * kN for name in loads]}
    if p.P:
        columns["P / load"] = [p.P / r[name] for name in loads]
    rows = zip(loads, *columns.values(), loads.values(), strict=True)
    print_table(
        "Strength" + (f", against P = {figures(p.P, 6)}" if p.P else ""), ["", *columns, "method"], rows
    )


def _print_buckling(r: "Assessment") -> None:
    from boxstrip.rounding import figures

    p = r.panel
    names = {
        "k_p": "paper, eq. 6",
        "K": "paper, k_p c0/d",
        "K_numerical": "plane stress",
        "P_e": "paper, patch alone",
        "P_e_numerical": "plane stress, patch alone",
    }
    title = "Elastic buckling"
    if p.stressed:
        names["P_combined"] = "paper, with the stresses, eq. 7"
        names["P_combined_numerical"] = "plane stress, with the stresses"
        stresses = (f"{name} = {figures(getattr(p, name), 5)}" for name in ("sigma_b", "sigma_c", "tau"))
        title += f" ({', '.join(stresses)} {p.stress_unit})"
    rows = [[name, _cell(r, name), _cell(r, name, "_FS"), method] for name, method in names.items()]
    rows = [row for row in rows if r.buckling or "numerical" not in row[0]]
    print_table(title, ["", "simply supported", "flanges clamped", "method"], rows)


def _cell(r: "Assessment", name: str, edges: str = "") -> Any:
    """A numerical result has an error: its change in the last refinement."""
    value = r[name + edges]
    return with_error(value, value * r["error_numerical" + edges]) if "numerical" in name else value


def _print_panels(results: list["Assessment"]) -> None:
    names = ["k_p", "K", "K_numerical", "P_cr", "P_u", "mode", "F_Rk", "F_Rd"]
    if any(r.panel.stressed for r in results):
        names[3:3] = ["P_combined", "P_combined_numerical"]
    if any(r.panel.P for r in results):
        names.append("utilisation")
    names = [name for name in names if "numerical" not in name or any(r.buckling for r in results)]
    rows = [[r.panel.title, *(_cell(r, name) for name in names), r.force_unit] for r in results]
    print_table("Panels, simply supported", ["title", *names, "forces"], rows)
