"""What the commands print: tables, JSON and warnings."""

import json
import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import click

from boxstrip._json import json_ready
from boxstrip.cli._terminal import printable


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


def warn(message: str) -> None:
    """Print a warning to standard error."""
    click.echo(f"warning: {message}", err=True)


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return "-" if math.isnan(value) else f"{value + 0.0:.5g}"
    return "-" if value is None else str(value)
