"""Finding the table in a CSV file: its separator, its header and its rows."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from io import StringIO
from itertools import islice
from typing import NamedTuple

from boxstrip.errors import InputError
from boxstrip.io.numerals import number_values

_SEPARATORS = "\t;,"  # a tie goes to the first: commas also stand in numbers and in titles
_SUMMARIES = ("total", "totals", "sum", "合計")
_SAMPLE = 200  # rows in which the header is looked for


class Row(NamedTuple):
    """A row's cells, and the line of the file on which it starts."""

    line: int
    cells: list[str]

    @property
    def filled(self) -> int:
        """How many cells are not empty."""
        return sum(map(bool, self.cells))

    @property
    def extent(self) -> int:
        """How many cells there are, up to the last that is not empty."""
        return max(index for index, cell in enumerate(self.cells, 1) if cell)

    @property
    def is_words(self) -> bool:
        """Whether no cell is a number."""
        return not any(map(number_values, self.cells))


def find_table(text: str) -> tuple[str, Row, list[Row]]:
    """The separator, the header and the data rows, each with a cell for every named column."""
    if hint := re.match(r'(?i)"?sep=([^"\n])"?[,;\t]*(?=\n)', text):  # Excel's own first line
        separator, text = hint[1], text[hint.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(text, candidate))
    rows = list(_rows(text, separator, strict=True))
    header = _header(rows[:_SAMPLE])
    if header is None:
        raise InputError("has no header; add a row that names the columns")
    body = [row for row in rows if row.line > header.line and not _is_comment(row, header)]
    if not body:
        raise InputError(f"has no rows below its header (line {header.line}); add one")
    _check_lengths(header, body)
    line, (label, *_) = body[-1]
    if len(body) > 1 and label.casefold().rstrip(":") in _SUMMARIES:
        raise InputError(f"'{label}' looks like a summary of the rows; remove or rename it", f"line {line}")
    return separator, header, body


def _rows(text: str, separator: str, strict: bool) -> Iterator[Row]:
    """The rows that are not empty. A quoted cell may span lines."""
    reader = csv.reader(StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)
    line = 1
    try:
        for cells in reader:
            if any(stripped := [cell.strip() for cell in cells]):
                yield Row(line, stripped)
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            hint = "close each quote at the end of its cell, and double a quote inside one"
            raise InputError(f"not valid CSV ({error}); {hint}", f"line {line}") from None


def _fit(text: str, separator: str) -> int:
    """How many of the first rows this separator arranges under a header of several columns."""
    rows = list(islice(_rows(text, separator, strict=False), _SAMPLE))
    header = _header(rows)
    if header is None or len(header.cells) < 2:
        return 0
    return sum(row.line >= header.line and len(row.cells) > 1 for row in rows)


def _header(rows: list[Row]) -> Row | None:
    """The fullest row of words that is no wider than the table. Titles have fewer cells."""
    plain = [row for row in rows if not row.cells[0].startswith("# ")]
    if not plain:
        return None
    width = Counter(len(row.cells) for row in reversed(plain)).most_common(1)[0][0]
    lines = {row.line for row in rows}
    if words := [row for row in plain if row.is_words]:
        return max(words, key=lambda row: (row.filled <= width, row.filled, row.line + 1 in lines))
    if above := [row for row in rows if row.line < plain[0].line and len(row.cells) == width]:
        line, (first, *others) = above[-1]  # numpy.savetxt writes its header as a comment
        return Row(line, [first.removeprefix("# "), *others])
    return None


def _is_comment(row: Row, header: Row) -> bool:
    """A specimen may be called #1, so a row that could be data is never taken for a comment."""
    could_be_data = row.filled > 1 and (len(row.cells) == len(header.cells) or not row.is_words)
    return row.cells[0].startswith("#") and not could_be_data


def _check_lengths(header: Row, body: list[Row]) -> None:
    """A cell too many or too few would move numbers into other columns."""
    named = header.extent
    alike = len({len(row.cells) for row in body}) == 1  # some programs end every row with a separator
    for row in body:
        count = len(row.cells)
        if count < named:
            hint = "keep the separators of empty cells, and start a note with #"
        elif count > named and (row.extent > named or (count > len(header.cells) and not alike)):
            hint = "name every column, and quote a cell that holds the separator, such as a decimal comma"
        else:
            continue
        problem = f"has {count} cells, but the header (line {header.line}) names {named}"
        raise InputError(f"{problem}; {hint}", f"line {row.line}")
