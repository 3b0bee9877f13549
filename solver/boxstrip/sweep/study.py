"""A study: a base case, what varies in it, and what is kept of each row."""

import math
from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, field_serializer, field_validator, model_validator

from boxstrip.errors import InputError, in_file, suggest
from boxstrip.io.case import read_case
from boxstrip.io.csv_table import Table, read_table
from boxstrip.io.text import read_toml
from boxstrip.model.base import Count, Model, Positive
from boxstrip.model.case import Case
from boxstrip.model.girder import Place
from boxstrip.model.probes import AnyQuantity
from boxstrip.sweep.mode_tables import BucklingTable, ModeTable, VibrationTable
from boxstrip.sweep.paths import resolve, value_at

MAX_ROWS = 10**9
MAX_LEVELS = 10**7  # of one range in a grid, which is held whole
DEEPEST = 12  # tables or lists within each other; no value of a case lies so deep


class Range(Model):
    """From `from` to `to`, both included: `num` values, or one at every `step`.
    With neither it is every whole number, or in a sample the whole interval."""

    from_: Place = Field(alias="from", description="The first value.")
    to: Place = Field(description="The last value.")
    num: Annotated[Count, Field(ge=1, le=MAX_LEVELS)] | None = Field(
        default=None, description="How many values."
    )
    step: Positive | None = Field(default=None, description="In place of num: the distance between values.")
    scale: Literal["linear", "log"] = Field(
        default="linear", description="Whether the values, or their logarithms, are equally spaced."
    )

    @property
    def of_shares(self) -> bool:
        """Whether its ends are shares of the length, such as "10%"."""
        return isinstance(self.to, str)

    @property
    def ends(self) -> tuple[float, float]:
        """`from` and `to` as numbers; shares are in per cent."""
        return float(str(self.from_).rstrip("%")), float(str(self.to).rstrip("%"))

    @model_validator(mode="after")
    def _check(self) -> Self:
        if isinstance(self.from_, str) != self.of_shares:
            raise InputError("one end is a share and the other is not; write both alike", "to")
        if self.step is not None and (self.num is not None or self.scale == "log"):
            raise InputError("goes with neither num nor a log scale; remove one", "step")
        if self.scale == "log" and np.prod(np.sign(self.ends)) <= 0:
            raise InputError("a log scale cannot reach or cross zero; move an end", "scale")
        if not math.isfinite(self.ends[1] - self.ends[0]):
            raise InputError("is too far from the other end; move it", "to")
        return self


class Design(Model):
    """How rows are chosen: every combination, or `samples` of them from `seed`."""

    method: Literal["grid", "latin-hypercube", "sobol"] = Field(
        default="grid", description="grid takes every combination; the others draw samples."
    )
    samples: Annotated[Count, Field(ge=1, le=MAX_ROWS)] | None = Field(
        default=None, description="How many rows to draw."
    )
    seed: Count = Field(default=0, description="The same seed draws the same rows.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.method == "grid" and self.samples is not None:
            raise InputError('a grid has every combination; remove it, or add method = "sobol"', "samples")
        if self.method != "grid" and self.samples is None:
            raise InputError("missing; give the number of rows", "samples")
        return self


class Fields(Model):
    """Whole fields, at `s` places across each wall and `z` along the girder, equally spaced."""

    quantities: Annotated[tuple[AnyQuantity, ...], Field(min_length=1)] = Field(
        default=("sigma_z", "tau", "ux", "uy", "uz"), description="The fields to keep."
    )
    s: Annotated[Count, Field(ge=2, le=101)] = Field(
        default=9, description="How many places across each wall."
    )
    z: Annotated[Count, Field(ge=2, le=1001)] = Field(
        default=61, description="How many places along the girder."
    )


class Study(Model):
    """A base case and the values that vary in it: everything in a study file.

    A path is the dotted key of a value in the case, such as "section.depth" or "loads.0.force.1".
    Give `vary`, `rows` or both.

    Parameters
    ----------
    title : str, optional
        By default the case's.
    case : Case or path-like
        The base case. Its probes are the outputs.
    vary : dict, optional
        Paths, each with a list or a range such as {"from": 1.5, "to": 3.0, "num": 100}. Every combination
        is a row, and the last path runs fastest.
    rows : dict, data frame or path-like, optional
        Paths with columns of equal length, or a CSV file of them. Each is crossed with all of `vary`.
    together : sequence of sequences of str, optional
        Groups of paths in `vary` that move as one.
    design : dict, optional
        A sample in place of every combination: `method` ("sobol" or "latin-hypercube"), `samples`, `seed`.
    load_case : str, optional
        One load case or combination. Without it, all loads act at once, unfactored.
    fields : dict, optional
        Also keep whole fields: `quantities`, at `s` places across each wall and `z` along the girder.
    vibration : dict, optional
        Also keep natural frequencies: `modes`, `girder_only`, `added_mass` and `gravity`, as in `vibrate`.
    buckling : dict, optional
        Also keep buckling factors: `modes`, `load_case` and `constant`, as in `buckle_under_loads`.
        Its `load_case` is by default the study's.
    envelopes : sequence of str, optional
        Those of the case's envelopes whose extremes are kept. By default all.
    check : int, default 10
        How many rows to solve again at a higher order, to find the error of the sweep's one order.
        An order that the sweep chose is raised if they are outside the tolerance.

    Raises
    ------
    InputError
        If a key or a range is not valid. The paths of `vary` are checked when the study is run.

    Examples
    --------
    >>> import boxstrip as bs
    >>> study = bs.Study(case="swept_cantilever.toml", vary={"section.depth": [2, 2.5, 3]})
    >>> study.case.length, study.vary["section.depth"].tolist()
    (30.0, [2.0, 2.5, 3.0])
    """

    title: str = Field(default="", description="A name for the study; by default the case's.")
    case: Case = Field(description="The base case's file, relative to this one.")
    vary: dict[str, Any] = Field(
        default_factory=dict,
        description='Dotted paths into the case, each with a list or a range, as "section.depth" = [2, 3].',
    )
    rows: dict[str, Any] = Field(
        default_factory=dict, description="A CSV file of rows, with a column for each path."
    )
    together: tuple[tuple[str, ...], ...] = Field(default=(), description="Groups of paths that move as one.")
    design: Design = Field(default_factory=Design, description="A sample in place of the full grid.")
    load_case: str | None = Field(
        default=None,
        description="One load case or combination. Without it, all loads act at once, unfactored.",
    )
    fields: Fields | None = Field(default=None, description="Also keep whole fields.")
    vibration: VibrationTable | None = Field(default=None, description="Also keep natural frequencies.")
    buckling: BucklingTable | None = Field(
        default=None, description="Also keep the factors on the loads at which the girder buckles."
    )
    envelopes: tuple[str, ...] | None = Field(
        default=None, description="Those of the case's envelopes whose extremes are kept; by default all."
    )
    check: Annotated[Count, Field(le=10_000)] = Field(
        default=10, description="How many rows of a sweep to solve again at a higher order."
    )

    def __init__(self, /, **data: Any) -> None:
        data = self._canonical_keys(data)
        if isinstance(data.get("case"), str | PathLike):
            data["case"] = read_case(data["case"])
        if isinstance(data.get("rows"), str | PathLike):
            base = Study(case=data.get("case"), vary={"title": [""]}).case
            data["rows"] = _columns(read_table(data["rows"]), base)
        elif hasattr(data.get("rows"), "items"):  # a dictionary, or a data frame
            data["rows"] = dict(data["rows"].items())
        super().__init__(**data)

    @field_validator("vary")
    @classmethod
    def _values(cls, vary: dict[str, Any]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for path, values in _flattened(vary):
            if path in found:
                raise InputError("is given twice; remove one", path)
            try:
                found[path] = Range(**values) if isinstance(values, Mapping) else _listed(values)
            except InputError as error:
                problem = error.problem.replace("is no place; give a finite z", "is no end; give a number")
                raise InputError(problem, f"{path}.{error.key}".rstrip(".")) from None
        return found

    @field_validator("rows")
    @classmethod
    def _rows(cls, rows: dict[str, Any]) -> dict[str, Any]:
        found = {}
        for path, values in rows.items():
            try:
                found[path] = _listed(values)
            except InputError as error:
                raise InputError(error.problem, path) from None
        return found

    @field_serializer("vary", "rows")
    def _lists(self, paths: dict[str, Any]) -> dict[str, Any]:
        return {path: v.to_dict() if isinstance(v, Range) else v.tolist() for path, v in paths.items()}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Study) and self.to_dict() == other.to_dict()

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not (self.vary or self.rows):
            raise InputError('missing; add a [vary] table, with a line as "section.depth" = [2, 3]', "vary")
        if self.rows and self.design.method != "grid":
            raise InputError("rows that are given cannot be sampled; remove rows or [design]", "rows")
        self.case.check_load_case(self.load_case, "load_case")
        known = [each.name for each in self.case.envelopes]
        for name in (name for name in self.envelopes or () if name not in known):
            raise InputError(f"the case has no envelope '{name}'; {suggest(name, known)}", "envelopes")
        if self.vibration is not None:
            self.case.check_load_case(self.vibration.added_mass, "vibration.added_mass")
        if self.buckling is not None:
            self.case.check_load_case(self.buckling.load_case, "buckling.load_case")
            self.case.check_load_case(self.buckling.constant, "buckling.constant")
        return self


def mode_tables(study: Study) -> tuple[ModeTable, ...]:
    """The tables of modes that a study has. Unless it names others, the study's loads are those that grow."""
    buckling = study.buckling
    if buckling is not None and buckling.load_case is None and buckling.constant != study.load_case:
        buckling = buckling.replace(load_case=study.load_case)
    return tuple(table for table in (study.vibration, buckling) if table is not None)


def read_study(path: str | PathLike[str]) -> Study:
    """Read and check a TOML study file, with the case and the rows that it names.

    Parameters
    ----------
    path : path-like
        The files that it names are relative to its own folder.

    Returns
    -------
    Study

    Raises
    ------
    InputError
        If any of the files cannot be read or is not valid.

    Examples
    --------
    >>> import boxstrip as bs
    >>> list(bs.read_study("depth_study.toml").vary)
    ['section.depth', 'section.top', 'diaphragms.0.count']
    """
    with in_file(path):
        return Study(**read_toml(path) | named_files(path))


def named_files(path: str | PathLike[str]) -> dict[str, Path]:
    """The files that a study file names, by key."""
    return {
        key: Path(path).parent / Path(value.replace("\\", "/")).expanduser()
        for key, value in read_toml(path).items()
        if key.strip().casefold() in ("case", "rows") and isinstance(value, str)
    }


def _flattened(table: Mapping[str, Any], prefix: str = "", depth: int = 0) -> Iterator[tuple[str, Any]]:
    """TOML reads a path without quotes as tables within tables."""
    if depth > DEEPEST:
        raise InputError('has too many parts for a path; give one as "section.depth"', f"{prefix}..")
    for key, value in table.items():
        if isinstance(value, Mapping) and any(isinstance(item, list | Mapping) for item in value.values()):
            yield from _flattened(value, f"{prefix}{key}.", depth + 1)
        else:
            yield f"{prefix}{key}", value


def _listed(values: Any) -> Any:
    """A path's values: an array of floats if all are numbers, else one of objects."""
    if isinstance(values, Range):
        return values
    if hasattr(values, "__array__") and np.ndim(values) == 1 and np.asarray(values).dtype.kind in "iuf":
        array = np.array(values, float)
    else:
        items = _plain(values)
        items = items if isinstance(items, list) else [items]
        numeric = all(isinstance(item, int | float) for item in items)
        array = np.fromiter(items, float if numeric else object, len(items))
    if not len(array):
        raise InputError("is empty; give at least one value")
    if array.dtype == float and not np.isfinite(array).all():
        raise InputError(f"holds {array[~np.isfinite(array)][0]}; give finite numbers")
    return array


def _plain(value: Any, depth: int = 0) -> Any:
    if depth > DEEPEST:
        raise InputError("has lists or tables nested too deeply; give a list of values, as [2, 3]")
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list | tuple | range):
        return [_plain(item, depth + 1) for item in value]
    if isinstance(value, Mapping):
        return {str(key): _plain(item, depth + 1) for key, item in value.items()}
    number = isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e308
    if not (number or isinstance(value, str)):
        raise InputError(f"holds {value!r:.40}; give finite numbers, text or lists of them")
    return value


def _columns(table: Table, base: Case) -> dict[str, Any]:
    """A column is of text where the case has a name or a keyword, or where its cells are shares."""
    columns: dict[str, Any] = {}
    for path in table.columns:
        try:
            old, cells = value_at(base, resolve(base, path)), table.text(path)
        except InputError as error:
            aside = (
                "" if "." in path else " (a column is a path into the case; head one of labels with title)"
            )
            raise InputError(error.problem + aside, path, table.file) from None
        worded = isinstance(old, str) and not old.endswith("%")
        if worded or all(cell.endswith("%") for cell in cells):
            columns[path] = cells if worded else [cell.replace(",", ".") for cell in cells]
        else:
            columns[path] = table.numbers(path)
    return columns
