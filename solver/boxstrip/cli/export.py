from pathlib import Path
from typing import Any

import click

from boxstrip.cli._options import (
    FILE,
    check_output,
    json_option,
    load_case_option,
    order_option,
    theory_option,
)
from boxstrip.cli._sources import (
    kind_of,
    modes_in,
    result_in,
    warn_of_doubts,
    writing,
)
from boxstrip.errors import InputError, in_file


@click.command()
@click.argument("path", metavar="CASE.toml|RESULT.h5|SWEEP.h5|MODES.h5", type=FILE)
@click.option("-o", "--output", type=FILE, required=True, metavar="FILE", help="A .csv or a .vtu file.")
@click.option(
    "--table", metavar="NAME", help="For CSV: fields (default), forces, widths, probes or reactions."
)
@click.option("--at", type=float, multiple=True, metavar="Z", help="For CSV: only this section; repeatable.")
@theory_option
@order_option
@load_case_option
@json_option
def export(
    path: Path, output: Path, table: str | None, at: tuple[float, ...], as_json: bool, **solving: Any
) -> None:
    """Write a result or modes as CSV, or as VTU for ParaView; or a sweep as CSV."""
    import boxstrip as bs

    check_output(output, path)
    with writing(output, as_json), in_file(path):
        if kind_of(path) == "sweep":
            if (
                output.suffix.lower() != ".csv"
                or at
                or any(v is not None for v in (table, *solving.values()))
            ):
                raise InputError("holds a sweep, which is exported whole; give only -o FILE.csv")
            bs.load_sweep(path).to_csv(output)
            return
        if kind_of(path) == "modes":
            bs.export(modes_in(path, table=table, at=at or None, **solving), output)
            return
        from boxstrip.io.export import check_export
        from boxstrip.results.grid import each_load_case

        check_export(output, table, bool(at))
        result = result_in(path, **solving)
        bs.export(result, output, table, at or None)
        for part in each_load_case(result):
            warn_of_doubts(part, part.name or path.name)
