"""CSV files: the one reader and the one writer of all commands."""

import codecs
import csv
import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from io import StringIO
from os import PathLike
from typing import Any

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError, in_file
from boxstrip.io.atomic import replacing
from boxstrip.io.csv_dialect import find_table
from boxstrip.io.numerals import number_values
from boxstrip.io.text import read_text

_FORMULA = "'*\\s*[=+@\uff1d\uff0b\uff0d\uff20-]"  # how a cell starts that a spreadsheet would evaluate


@dataclass(frozen=True)
class Table:
    """Named columns of cells. `lines` holds each row's line in the file, for messages."""

    file: str
    columns: tuple[str, ...]
    lines: tuple[int, ...]
    _cells: dict[str, list[str]] = field(repr=False)
    _separator: str = field(repr=False)

    def __len__(self) -> int:
        return len(self.lines)

    def find(self, name: str) -> str | None:
        """The column spelt `name`, or else the one that differs only in letter case or spacing."""
        if name in self.columns:
            return name
        matches = [column for column in self.columns if _folded(column) == _folded(name)]
        if len(matches) > 1:
            raise InputError(f"could be column {' or '.join(matches)}; rename one", name, self.file)
        return matches[0] if matches else None

    def text(self, name: str) -> list[str]:
        """A column's cells, less surrounding spaces and the apostrophe that `write_table` adds."""
        return [cell[1:] if re.match("'" + _FORMULA, cell) else cell for cell in self._column(name)]

    def numbers(self, name: str, default: float | None = None) -> Array:
        """A column as finite floats, shape (rows,). An empty cell is `default`, or an error if None."""
        values = np.empty(len(self))
        for row, cell in enumerate(self._column(name)):
            try:
                values[row] = self._number(cell, default)
            except InputError as error:
                place = f"line {self.lines[row]}, column {self.find(name)}"
                raise InputError(error.problem, place, self.file) from None
        return values

    def _column(self, name: str) -> list[str]:
        if (column := self.find(name)) is None:
            found = ", ".join(self.columns)
            raise InputError(f"no such column in the header ({found:.200}); add it", name, self.file)
        return self._cells[column]

    def _number(self, cell: str, default: float | None) -> float:
        if not cell:
            if default is None:
                raise InputError("is empty; give a number")
            return default
        values = number_values(cell)
        if not values:
            raise InputError(f"{cell!r:.60} is not a number; give a finite number, without a unit")
        if len(set(values.values())) == 1:
            return next(iter(values.values()))
        mark = min(values, key=lambda mark: abs(values[mark]))
        if self._decimal_marks == {mark}:
            return values[mark]
        whole = max(values.values(), key=abs)
        # Any number of decimals but three can be read in one way only.
        decimal = cell.rstrip("0").rstrip(mark) if cell.endswith("0") else f"{cell}0"
        raise InputError(f"'{cell}' could be {values[mark]:g} or {whole:.0f}; write {decimal} or {whole:.0f}")

    @cached_property
    def _decimal_marks(self) -> set[str]:
        """The marks shown by cells that can be read one way only, which settle a cell such as 1,500."""
        cells = {cell for column in self._cells.values() for cell in column}
        marks = {mark for values in map(number_values, cells) if len(values) == 1 for mark in values}
        # Semicolons come from countries where a point groups thousands, so there it proves nothing.
        return marks or (set() if self._separator == ";" else {"."})


def read_table(path: str | PathLike[str]) -> Table:
    """A CSV file as a spreadsheet saves it: any separator, decimal mark and encoding, a title, empty rows."""
    with in_file(path):
        separator, header, rows = find_table(read_text(path))
        cells: dict[str, list[str]] = {}
        for index, name in enumerate(header.cells):
            if name in cells:
                raise InputError(f"two columns are named '{name}'; rename one", f"line {header.line}")
            if name:
                cells[name] = [row.cells[index] for row in rows]
    return Table(str(path), tuple(cells), tuple(row.line for row in rows), cells, separator)


def write_table(path: str | PathLike[str], header: Sequence[str], rows: Iterable[Iterable[Any]]) -> None:
    """Write CSV atomically, with the cells of `csv_text`."""
    text = csv_text([header]) + csv_text(rows)
    mark = b"" if text.isascii() else codecs.BOM_UTF8  # without it Excel assumes the local code page
    with replacing(path) as temporary:
        temporary.write_bytes(mark + text.encode(errors="replace"))


def csv_text(rows: Iterable[Iterable[Any]]) -> str:
    """Rows as lines of CSV, numbers in full. None and numbers that are not finite leave the cell empty."""
    buffer = StringIO()
    csv.writer(buffer).writerows(map(_cell, row) for row in rows)
    return buffer.getvalue()


def _cell(value: Any) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if value is None or isinstance(value, int):
        return value
    return f"'{value}" if re.match(_FORMULA, str(value)) else value


def _folded(name: str) -> str:
    return re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFKC", name).strip().casefold())
