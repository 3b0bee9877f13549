"""Numbers as spreadsheets write them: with a decimal point or comma, and perhaps grouped in thousands."""

import math
import re

_ASCII = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x2212: ord("-")}
_SPACES = " \xa0\u2009\u202f'\u2019"  # with the Swiss apostrophe
_OTHER = {".": ",", ",": "."}
_NUMBER = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)(?:\d*|[1-9]\d{{0,2}}([{other}{_SPACES}])\d{{3}}(?:\1\d{{3}})*)"
        rf"(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?",
        re.ASCII,
    )
    for mark, other in _OTHER.items()
}
_BARE = {mark: str.maketrans(mark, ".", other + _SPACES) for mark, other in _OTHER.items()}


def number_values(cell: str) -> dict[str, float]:
    """The cell's value under each decimal mark that makes it a finite number.

    "1,5" has one value, "15" two equal ones, "1,500" two that differ, and a word none.
    """
    cell = cell.translate(_ASCII)
    values = {mark: float(cell.translate(_BARE[mark])) for mark in _OTHER if _NUMBER[mark].fullmatch(cell)}
    return {mark: value for mark, value in values.items() if math.isfinite(value)}
