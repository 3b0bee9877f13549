"""Panels from TOML and CSV files, and their results to CSV."""

from collections.abc import Iterable
from math import isnan, nan
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field

from boxstrip.errors import InputError, in_file, suggest
from boxstrip.io.case import read_case
from boxstrip.io.csv_table import Table, read_table, write_table
from boxstrip.io.text import read_toml
from boxstrip.model.base import Model
from boxstrip.model.girder import Place
from boxstrip.model.section import Pair
from boxstrip.patch.assessment import Assessment
from boxstrip.patch.from_girder import panel_from_girder
from boxstrip.patch.panel import Panel
from boxstrip.patch.statistics import measured_over_predicted

if TYPE_CHECKING:
    from boxstrip.results.result import Result

_TEXT = ("title", "note", "length_unit", "stress_unit", "load_type")
_TITLES = ("name", "id")  # what a table's first column is often called
_REMARKS = ("notes", "remark", "remarks", "comment", "comments", "source", "reference")  # not read


class _Source(Model):
    """Where in which girder the panel lies. `case` is relative to the panel's file."""

    case: Annotated[str, Field(description="The girder's case file, relative to this one.")]
    wall: Annotated[Pair, Field(description="The web's two nodes, the loaded edge first.")]
    z: Annotated[Place, Field(description='The middle of the panel: a z, or a share of the length as "50%".')]
    load_case: Annotated[str | None, Field(description="One load case or combination of the girder.")] = None


class GirderTable(Model):
    """What a panel's file may hold beside the keys of a Panel."""

    girder: Annotated[
        _Source, Field(description="Take the web, its flange and its stresses from a solved girder.")
    ]


def read_panel(path: str | PathLike[str], **defaults: Any) -> Panel:
    """Read one panel from a TOML file.

    With a [girder] table, the case that it names is solved and the panel is taken from its wall.

    Parameters
    ----------
    path : str or path
        The file, with the keys of `Panel`.
    **defaults
        Values for the keys that the file lacks.

    Returns
    -------
    Panel

    Raises
    ------
    InputError
        If the file cannot be read or a key is wrong. The message names the file and the key.

    Examples
    --------
    >>> from boxstrip import patch
    >>> from boxstrip.io.examples import shipped
    >>> panel = patch.read_panel(shipped("launching_roller"), gamma_M1=1.0)
    >>> panel.t_w, panel.gamma_M1
    (5.5, 1.0)
    """
    with in_file(path):
        given = read_toml(path)
        table = next((key for key in given if key.casefold() == "girder"), None)
        if table is None:
            return Panel(**_filled(given, defaults))
        source = GirderTable(girder=given.pop(table)).girder
        result = _solved(Path(path).parent / source.case, source.load_case)
        return panel_from_girder(result, source.wall, source.z, **_filled(given, defaults))


def read_panels(path: str | PathLike[str], **defaults: Any) -> list[Panel]:
    """Read a panel from each row of a CSV file.

    Parameters
    ----------
    path : str or path
        The file, with a column for each key of `Panel`. "name" or "id" serves as the title, and columns
        of remarks are skipped.
    **defaults
        Values for the columns that the file lacks, and for its empty cells.

    Returns
    -------
    list of Panel
        A row without a title is named for its line.

    Raises
    ------
    InputError
        If the file cannot be read, a column is unknown or given twice, or a row is no valid panel.

    Examples
    --------
    >>> from boxstrip import patch
    >>> from boxstrip.io.examples import shipped
    >>> [panel.title for panel in patch.read_panels(shipped("moriwaki_tests"))]
    ['PB-1', 'PB-2', 'PI-1']
    """
    table = read_table(path)
    with in_file(path):
        columns = _columns(table)
        panels = []
        for row, line in enumerate(table.lines):
            given = {key: cells[row] for key, cells in columns.items() if cells[row] is not None}
            try:
                panels.append(Panel(**_filled(given, {"title": f"line {line}"} | defaults)))
            except InputError as error:
                raise InputError(error.problem, f"line {line}, column {error.key}") from None
    return panels


def write_results(path: str | PathLike[str], results: Iterable[Assessment]) -> None:
    """Write a CSV row for each panel: its input, every result, the ratios to any tests, and its warnings.

    Parameters
    ----------
    path : str or path
        The file. One that exists is replaced.
    results : iterable of Assessment
        A value that was not computed leaves its cell empty.

    Examples
    --------
    >>> from pathlib import Path
    >>> from boxstrip import patch
    >>> steel = dict(length_unit="mm", stress_unit="MPa", f_yw=355, f_yf=345, E=205000)
    >>> panel = patch.Panel(a=1600, d=800, t_w=5.5, b_f=250, t_f=15, c=180, **steel)
    >>> patch.write_results("results.csv", [patch.assess(panel, numerical=False)])
    >>> "P_u" in Path("results.csv").read_text().split(",")
    True
    """
    rows = [
        dict(result.panel)
        | {"force_unit": result.force_unit}
        | result.values
        | measured_over_predicted(result)
        | {"warnings": ". ".join(result.warnings)}
        for result in results
    ]
    names = dict.fromkeys(name for row in rows for name in row)
    header = sorted(names, key=lambda name: name == "warnings")  # which come last
    write_table(path, header, ([row.get(name) for name in header] for row in rows))


def _solved(path: Path, load_case: str | None) -> "Result":
    from boxstrip.results.result import solve  # here, so that a plain panel does not load the kernels

    case = read_case(path)
    if load_case is not None and load_case not in case.load_cases:
        raise InputError(
            f"{path.name} has no such case; {suggest(load_case, case.load_cases)}", "girder.load_case"
        )
    with in_file(path):
        result = solve(case)
    return result if load_case is None else result.load_case(load_case)


def _filled(given: dict[str, Any], defaults: dict[str, Any]) -> dict[str, Any]:
    present = {Panel.key(key) for key in given}
    return {key: value for key, value in defaults.items() if Panel.key(key) not in present} | given


def _columns(table: Table) -> dict[str, list[Any]]:
    """Each column under its key, an empty cell as None."""
    keys = {table.find(key): key for key in Panel.model_fields}
    keys |= {table.find(name): "title" for name in _TITLES}
    remarks = {table.find(name) for name in _REMARKS}
    columns: dict[str, list[Any]] = {}
    for name in table.columns:
        if name in remarks:
            continue
        key = keys.get(name) or Panel.key(name)  # which refuses it: a misspelt stress must not pass as zero
        if key in columns:
            raise InputError(f"is a second column for {key}; remove one", name)
        if key in _TEXT:
            columns[key] = [cell or None for cell in table.text(name)]
        else:
            columns[key] = [None if isnan(x) else x for x in table.numbers(name, nan).tolist()]
    return columns
