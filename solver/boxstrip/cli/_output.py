"""What the commands print: tables, JSON and warnings."""

import json
import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import click

from boxstrip._json import json_ready
from boxstrip.cli._terminal import printable

if TYPE_CHECKING:
    from boxstrip.results.formatting import TextSummary


def print_json(data: Mapping[str, Any]) -> None:
    """Print strict JSON: arrays become lists, and a number that is not finite becomes null."""
    click.echo(json.dumps(json_ready(data), allow_nan=False))


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Print rows under a header, floats to five figures. Text is never read as markup or cut short."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    def text(value: Any) -> Text:
        return Text(printable(_cell(value), sys.stdout))

    body = list(rows)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column, name in enumerate(header):
        numeric = any(isinstance(row[column], int | float) for row in body)
        table.add_column(text(name), justify="right" if numeric else "left", overflow="fold")
    for row in body:
        table.add_row(*map(text, row))
    click.echo(f"\n{title}")
    Console(width=None if sys.stdout.isatty() else 200).print(table)


def print_text(text: "TextSummary") -> None:
    """Print a summary's heading, tables and notes."""
    click.echo(text.heading)
    for table in text.tables:
        print_table(*table)
    click.echo("".join(f"\nnote: {note}" for note in text.notes), nl=bool(text.notes))


def with_error(value: float, error: float) -> str:
    """A cell for a value and its error estimate, which is not finite at a singular place."""
    from boxstrip.rounding import measured

    if not math.isfinite(value):
        return _cell(value)
    return measured(value, error if math.isfinite(error) else None)


def rounded_up(error: float) -> str:
    """A bound to one figure, which never understates it."""
    from boxstrip.rounding import figures

    if not 0 < error < math.inf:
        return _cell(error)
    unit = 10.0 ** math.floor(math.log10(error))
    return figures(math.ceil(error / unit - 1e-9) * unit, 1)


def warn(message: str) -> None:
    """Print a warning to standard error."""
    click.echo(f"warning: {message}", err=True)


def _cell(value: Any) -> str:
    from boxstrip.rounding import figures

    if isinstance(value, float):
        return "-" if math.isnan(value) else figures(value, 5)
    return "-" if value is None else str(value)
