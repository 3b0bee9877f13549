import math
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from boxstrip.cli._options import (
    FILE,
    json_option,
)
from boxstrip.cli._output import print_json, print_table, warn

if TYPE_CHECKING:
    from boxstrip.verify.compare.comparison import Comparison
    from boxstrip.verify.compare.variables import Difference

SHOWN = 12  # lines of each list


@click.command()
@click.argument("a", metavar="A.h5", type=FILE)
@click.argument("b", metavar="B.h5", type=FILE)
@click.option("--tolerance", type=float, metavar="SHARE", help="Of each scale; by default 0.0001, or 0.01 %.")
@click.option("--only", metavar="WORD", multiple=True, help="Only quantities whose names contain this word.")
@click.option("--clear", is_flag=True, help="Leave out each whole section that has a singular place.")
@json_option
def diff(
    a: Path, b: Path, tolerance: float | None, only: tuple[str, ...], clear: bool, as_json: bool
) -> None:
    """Compare two result files; exit 1 if they differ.

    It also takes two sweeps, two calibrations or two sets of modes. It compares their stored numbers, and
    solves nothing.
    """
    import boxstrip.verify as benchmarks

    found = benchmarks.diff(
        a, b, only=only, clear=clear, **({} if tolerance is None else {"tolerance": tolerance})
    )
    for message in found.warnings:
        warn(message)
    if as_json:
        print_json(found.summary)
    else:
        click.echo(f"A: {a}\nB: {b}")
        _print(found)
    if not found.same:
        raise SystemExit(1)


def _print(found: "Comparison") -> None:
    from boxstrip.rounding import percent

    rows: list[list[Any]] = [
        [key, *(None if v is None else str(v) for v in values)] for key, values in found.inputs.items()
    ]
    _table("Inputs that differ", ["key", "A", "B"], rows)
    rows = [
        [
            _name(d),
            100 * d.share,
            *map(_value, (d.a, d.b)),
            _place(d.where),
            f"{d.beyond:,} of {d.compared:,}",
        ]
        for d in found.differences
        if d.beyond
    ]
    _table("Largest differences", ["quantity", "% of scale", "A", "B", "where", "values beyond"], rows)
    rows = [[_name(d), d.one_sided, _place(d.first_one_sided)] for d in found.differences if d.one_sided]
    _table("Singular or without a value, in one file only", ["quantity", "values", "first at"], rows)

    lines = list(found.unmatched)
    if left_out := sum(d.left_out for d in found.differences):
        lines.append(f"left out: {left_out:,} values that are singular or missing in both")
    if (worst := found.worst) and worst.share:
        size = f": {percent(worst.share, 3)} of scale" if worst.share < math.inf else ""  # text has no scale
        lines.append(f"they differ most in {_name(worst)} at {_place(worst.where)}{size}")
    click.echo("\n".join(["", *lines, str(found)]))


def _table(title: str, header: list[str], rows: list[list[Any]]) -> None:
    if rows:
        print_table(title, header, rows[:SHOWN])
    if len(rows) > SHOWN:
        click.echo(f"and {len(rows) - SHOWN} more, which --json lists")


def _name(difference: "Difference") -> str:
    return difference.quantity + (f" ({difference.load_case})" if difference.load_case else "")


def _place(where: Mapping[str, Any] | None) -> str:
    return ", ".join(f"{axis} {_value(label)}" for axis, label in (where or {}).items())


def _value(value: Any) -> str:
    from boxstrip.rounding import figures

    return figures(value, 7) if isinstance(value, float) else str(value)
