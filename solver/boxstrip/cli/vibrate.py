from pathlib import Path
from typing import Any

import click

from boxstrip.cli._modes import find_modes
from boxstrip.cli._options import FILE, json_option, order_option


@click.command()
@click.argument("path", metavar="CASE.toml", type=FILE)
@click.option("--modes", type=click.IntRange(1), default=6, metavar="N", help="How many; by default 6.")
@click.option("--girder-only", is_flag=True, help="Leave out the modes of single panels.")
@click.option("--added-mass", metavar="LOAD_CASE", help="Its downward forces move with the girder, as mass.")
@click.option("--gravity", type=float, metavar="G", help="For --added-mass; by default from units.length.")
@order_option
@click.option("--plot", type=FILE, help="Draw the modes: PNG, SVG or PDF.")
@click.option("-o", "--output", type=FILE, metavar="FILE.h5", help="Also write the modes to HDF5.")
@json_option
def vibrate(path: Path, plot: Path | None, output: Path | None, as_json: bool, **options: Any) -> None:
    """Natural frequencies of a girder, with error estimates, and what each mode is."""
    find_modes("vibrate", path, output, plot, as_json, **options)
