"""Comparing two files of results, number by number."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from os import PathLike
from typing import Any

import h5py

from boxstrip.errors import InputError
from boxstrip.io import hdf5
from boxstrip.model.case import Case
from boxstrip.verify.compare import stored
from boxstrip.verify.compare.variables import Difference, compare, unshared
from boxstrip.verify.folders import chosen
from boxstrip.verify.scales import UNCHANGED, check_tolerance

KINDS = ("result", "sweep", "calibration")
BLOCK = 2**21  # numbers of a sweep that are held at once
SIDES = "AB"
LISTED = 6  # labels that a message names

Reader = Callable[[h5py.File], stored.Variables]
Block = tuple[str | None, Reader, Reader]  # a load case, and how to read it from each file


@dataclass(frozen=True, repr=False)
class Comparison:
    """Made by `diff`. `differences` has one entry for each quantity, the largest first. `unmatched` says what
    only one file holds. `inputs` gives the two values of each key that changed, which alone is no difference.
    """

    kind: str
    tolerance: float
    differences: list[Difference]
    unmatched: list[str]
    inputs: dict[str, tuple[Any, Any]]
    warnings: list[str]

    @property
    def same(self) -> bool:
        return not self.unmatched and not any(d.differs for d in self.differences)

    @property
    def worst(self) -> Difference | None:
        """None if the files share no value."""
        return next((d for d in self.differences if d.compared), None)

    @property
    def summary(self) -> dict[str, Any]:
        """What `boxstrip diff --json` prints."""
        return {"same": self.same, "worst": self.worst and asdict(self.worst), **asdict(self)}

    def __bool__(self) -> bool:
        raise TypeError("a comparison is neither true nor false; ask for its `same`")

    def __str__(self) -> str:
        compared, beyond = (sum(getattr(d, key) for d in self.differences) for key in ("compared", "beyond"))
        within = f"{100 * self.tolerance:g} % of scale"
        if self.same:
            return f"same: {compared:,} values agree within {within}"
        if beyond:
            return f"DIFFERENT: {beyond:,} of {compared:,} values differ by more than {within}"
        return f"DIFFERENT in what they hold; the {compared:,} values that both have agree within {within}"

    def __repr__(self) -> str:
        return f"<Comparison {self}>"


def diff(
    a: str | PathLike[str],
    b: str | PathLike[str],
    *,
    tolerance: float = UNCHANGED,
    only: str | Sequence[str] = (),
    clear: bool = False,
) -> Comparison:
    """Compare the stored numbers of two result, sweep or calibration files, within a share of each scale.

    Walls, probes, supports and load cases are paired by name, sections by z, and a sweep's rows by number.
    `only` keeps the quantities whose names contain one of its words. `clear` leaves out each section of a
    result's grid that has a singular place, since values converge slowly all over it.
    """
    check_tolerance(tolerance)
    first, second = _File(a), _File(b)
    if first.kind != second.kind:
        raise InputError(
            f"holds a {second.kind}, but {a} holds a {first.kind}; give two of a kind", file=str(b)
        )
    if clear and first.kind != "result":
        raise InputError(f"is for results, and these files hold a {first.kind}; leave it out", "clear")
    blocks, unmatched = _blocks(first, second, clear)
    found: dict[tuple[str | None, str], Difference] = {}
    for load_case, *readers in blocks:
        x, y = first.read(readers[0]), second.read(readers[1])
        wanted = chosen(x | y, only)
        x, y = ({name: v[name] for name in wanted if name in v} for v in (x, y))
        names = [name for name in x if name in y and list(x[name].axes) == list(y[name].axes)]
        unmatched += _alone("variable", *([name for name in v if name not in names] for v in (x, y)))
        for name in names:
            unmatched += [_only(*labels) for labels in unshared(x[name], y[name])]
            new = compare(name, load_case, x[name], y[name], tolerance)
            found[load_case, name] = found[load_case, name].joined(new) if (load_case, name) in found else new
    differences = sorted(found.values(), key=lambda d: -d.share)
    keys = first.input | second.input
    inputs = {
        k: (first.input.get(k), second.input.get(k))
        for k in keys
        if first.input.get(k) != second.input.get(k)
    }
    warnings = [
        f"{side}: {text}" for side, f in zip(SIDES, (first, second), strict=True) for text in f.warnings()
    ]
    if first.kind == "result" and first.input["order"] != second.input["order"] and not clear:
        warnings.append("the orders differ, so values beside singular places will too; try --clear")
    return Comparison(first.kind, tolerance, differences, list(dict.fromkeys(unmatched)), inputs, warnings)


class _File:
    """Opened for each reading, so that an error names the right one of the two."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self.path = path
        self.kind = self.read(hdf5.kind_of)
        self.case = self.read(lambda file: Case(**stored.stored_json(file["input"])))
        self.summary = self.read(lambda file: stored.stored_json(file["summary"]))
        more = {key: self.summary.get(key) for key in ("order", "load_case", "settings")}
        self.input = dict(stored.flattened(self.case.to_dict() | more))
        self.input["boxstrip_version"] = self.read(lambda file: str(file.attrs["boxstrip_version"]))

    def read(self, reader: Callable[[h5py.File], Any]) -> Any:
        with hdf5.opening(self.path, *KINDS) as file:
            return reader(file)

    def warnings(self) -> Iterator[str]:
        if self.summary.get("failed"):
            yield f"{self.summary['failed']:,} of {self.summary['rows']:,} rows failed, and hold no values"
        if singular := (self.summary.get("check") or {}).get("singular"):
            names = ", ".join(f"'{name}'" for name in singular)
            yield f"a sweep does not mark singular probes by row, so these are compared as stored: {names}"


def _blocks(a: _File, b: _File, clear: bool) -> tuple[list[Block], list[str]]:
    """What both files hold, in pieces that fit in memory; and the pieces that only one holds."""
    if a.kind == "calibration":
        return [(None, stored.calibration_variables, stored.calibration_variables)], []
    return _result_blocks(a, b, clear) if a.kind == "result" else _sweep_blocks(a, b)


def _result_blocks(a: _File, b: _File, clear: bool) -> tuple[list[Block], list[str]]:
    def reader(case: Case, name: str | None) -> Reader:
        return lambda file: stored.result_variables(stored.load_case_groups(file)[name], case, clear)

    x, y = (list(f.read(stored.load_case_groups)) for f in (a, b))
    single = len(x) == len(y) == 1  # then their numbers are worth comparing, whatever their names
    pairs = [(x[0], y[0])] if single else [(name, name) for name in x if name in y]
    alone = (
        ["all loads at once" if n is None else n for n in own if n not in other]
        for own, other in ((x, y), (y, x))
    )
    blocks = [(i if i == j else None, reader(a.case, i), reader(b.case, j)) for i, j in pairs]
    return list(blocks), _alone("load case", *alone)


def _sweep_blocks(a: _File, b: _File) -> tuple[list[Block], list[str]]:
    counts = [f.read(lambda file: len(file["case"])) for f in (a, b)]
    shared, step = min(counts), max(BLOCK // max(f.read(stored.sweep_row_size) for f in (a, b)), 1)
    blocks: list[Block] = []
    for start in range(0, shared, step):
        rows = slice(start, min(start + step, shared))
        x, y = (partial(stored.sweep_variables, case=f.case, rows=rows) for f in (a, b))
        blocks.append((None, x, y))
    return blocks, _alone("row", *(range(shared, count) for count in counts))


def _alone(what: str, *labels: Sequence[Any]) -> list[str]:
    return [_only(side, what, own) for side, own in enumerate(labels) if own]


def _only(side: int, what: str, labels: Sequence[Any]) -> str:
    named = ", ".join(f"{label:g}" if isinstance(label, float) else repr(label) for label in labels[:LISTED])
    more = f" and {len(labels) - LISTED:,} more" if len(labels) > LISTED else ""
    return f"only in {SIDES[side]}: {what} {named}{more}"
