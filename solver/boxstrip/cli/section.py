from pathlib import Path

import click

from boxstrip.cli._options import (
    FILE,
    json_option,
    theory_option,
)
from boxstrip.cli._output import print_json, print_table
from boxstrip.errors import in_file

# Each constant of the shape, its weighted fellow, and what they are.
_ROWS = (
    ("A", "EA", "area"),
    ("centroid", "centroid", "x, y"),
    ("Ixx", "EIxx", "of y^2, about the centroid"),
    ("Iyy", "EIyy", "of x^2"),
    ("Ixy", "EIxy", "of x y"),
    ("I1", "EI1", "greater principal inertia"),
    ("I2", "EI2", "lesser principal inertia"),
    ("angle", "angle", "degrees anticlockwise from x to the axis of I1"),
    ("J", "GJ", "St Venant torsion"),
    ("Iw", "EIw", "warping, about the shear centre"),
    ("shear_centre", "shear_centre", "x, y"),
)


@click.command()
@click.argument("path", metavar="CASE.toml", type=FILE)
@click.option("--at", metavar="Z", help="The section of a stepped girder at this z, or at a share as 50%.")
@click.option("--modes", type=int, default=6, show_default=True, help="How many decay lengths.")
@theory_option
@json_option
def section(path: Path, at: str | None, modes: int, theory: str | None, as_json: bool) -> None:
    """Area, inertias, torsion and warping constants, shear centre and decay lengths."""
    import boxstrip as bs
    from boxstrip.rounding import measured

    case = bs.read_case(path)
    with in_file(path):
        found = bs.section_constants(case, at=at, theory=theory, modes=modes)
    if as_json:
        print_json(found.to_dict())
        return
    click.echo(case.title or path.name)
    rows = [
        [name, _figures(getattr(found, name)), other, _figures(getattr(found.weighted, other)), meaning]
        for name, other, meaning in _ROWS
    ]
    print_table("Mid-line constants", ["of the shape", "", "modulus-weighted", "", ""], rows)
    if found.decay_lengths:
        lengths = map(measured, found.decay_lengths, found.decay_errors)
        title = f"Lengths over which a disturbance falls by e, {found.theory} theory"
        print_table(title, ["mode", "decay length"], enumerate(lengths, 1))
    for note in found.notes:
        click.echo(f"\nnote: {note}")


def _figures(value: float | tuple[float, float]) -> str:
    from boxstrip.rounding import figures

    return ", ".join(figures(part, 6) for part in (value if isinstance(value, tuple) else [value]))
