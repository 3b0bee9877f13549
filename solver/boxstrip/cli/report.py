from pathlib import Path

import click

from boxstrip.cli._options import (
    FILE,
    check_output,
    json_option,
    load_case_option,
    order_option,
    theory_option,
)
from boxstrip.cli._sources import kind_of, modes_in, result_in, writing
from boxstrip.errors import in_file


@click.command()
@click.argument("path", metavar="CASE.toml|RESULT.h5|MODES.h5", type=FILE)
@click.option("-o", "--output", type=FILE, metavar="FILE.html", help="By default the input's name, here.")
@theory_option
@order_option
@load_case_option
@click.option("--frequencies", type=click.IntRange(1), metavar="N", help="Add this many modes of vibration.")
@click.option(
    "--buckling", type=click.IntRange(1), metavar="N", help="Add this many buckles under the loads."
)
@click.option("--modes", "stored", type=FILE, multiple=True, metavar="FILE.h5", help="Add these; repeatable.")
@json_option
def report(
    path: Path,
    output: Path | None,
    theory: str | None,
    order: int | None,
    load_case: str | None,
    frequencies: int | None,
    buckling: int | None,
    stored: tuple[Path, ...],
    as_json: bool,
) -> None:
    """Write one HTML page of a result or of modes: input, summary, error estimates and figures."""
    import boxstrip as bs
    from boxstrip.plots.report import check_report_path, write_report

    output = output or Path(f"{path.stem}.html")
    check_output(output, path, *stored)
    check_report_path(output)
    with writing(output, as_json), in_file(path):
        modes = [modes_in(file) for file in stored]
        if kind_of(path) == "modes":
            solving = {"theory": theory, "order": order, "load_case": load_case}
            alone = modes_in(path, **solving, frequencies=frequencies, buckling=buckling)
            write_report(alone, output, modes=modes)
            return
        result = result_in(path, theory, order, load_case)
        if frequencies:
            modes.append(bs.vibrate(result.case, frequencies, order=order))
        if buckling:
            modes.append(bs.buckle_under_loads(result.case, buckling, load_case=result.name, order=order))
        write_report(result, output, modes=modes)
