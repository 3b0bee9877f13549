from pathlib import Path

import click

from boxstrip import progress
from boxstrip.cli._options import (
    FILE,
    check_output,
    json_option,
    load_case_option,
    order_option,
    theory_option,
)
from boxstrip.cli._output import print_json, print_text
from boxstrip.errors import in_file
from boxstrip.io.file_kinds import stored


@click.command()
@click.argument("path", metavar="CASE.toml", type=FILE)
@theory_option
@order_option
@load_case_option
@click.option("-o", "--output", type=FILE, metavar="FILE.h5", help="Also write the fields to HDF5.")
@json_option
def solve(
    path: Path,
    theory: str | None,
    order: int | None,
    load_case: str | None,
    output: Path | None,
    as_json: bool,
) -> None:
    """Solve a girder, and print a summary with error estimates."""
    from boxstrip.io.case import read_case

    case = read_case(path)
    check_output(output, path, kind=stored("result"))

    import boxstrip as bs
    from boxstrip.results.formatting import text_summary

    with in_file(path), progress.task("solving"):
        result = bs.solve(case, theory=theory, order=order)
        result = result if load_case is None else result.load_case(load_case)
        parts = {name: result.load_case(name).summary for name in case.load_cases if load_case is None}
        summary = result.summary
        if output:
            bs.save(result, output)
    if as_json:
        print_json(summary | ({"load_cases": parts} if parts else {}))
        return
    click.echo(case.title or path.name)
    for name, figures in (parts or {load_case or "": summary}).items():
        if name:
            click.echo(f"\n== {name} ==")
        print_text(text_summary(figures, case))
