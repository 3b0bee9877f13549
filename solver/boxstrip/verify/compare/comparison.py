"""Comparing two files of results, number by number."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from os import PathLike
from typing import Any, NamedTuple

import h5py

from boxstrip.errors import InputError
from boxstrip.io import hdf5
from boxstrip.model.case import Case
from boxstrip.rounding import percent
from boxstrip.verify.compare import stored
from boxstrip.verify.compare.variables import Difference, Variable, compare, unshared
from boxstrip.verify.folders import chosen
from boxstrip.verify.scales import UNCHANGED, check_tolerance

KINDS = ("result", "sweep", "calibration", "modes")
BLOCK = 2**21  # numbers of a sweep that are held at once
SIDES = "AB"
# What a summary says of how it was asked for. It counts as input.
ARGUMENTS = ("order", "load_case", "settings", "constant", "girder_only", "added_mass", "gravity")
LISTED = 6  # labels that a message names


class Block(NamedTuple):
    """A piece of two files that fits in memory: its load case, and how to read it from each."""

    load_case: str | None
    from_a: Callable[[h5py.File], stored.Variables]
    from_b: Callable[[h5py.File], stored.Variables]


@dataclass(frozen=True, repr=False)
class Comparison:
    """What `diff` returns. It is neither true nor false: ask for `same`.

    Attributes
    ----------
    kind : {"result", "sweep", "calibration", "modes"}
        What the two files hold.
    tolerance : float
        The share of scale within which values agree.
    differences : list of Difference
        One for each quantity of each load case, whether it differs or not, the largest first.
    unmatched : list of str
        What only one of the files holds.
    inputs : dict
        Each dotted key of the input that changed, with its two values. That alone is no difference.
    warnings : list of str
    """

    kind: str
    tolerance: float
    differences: list[Difference]
    unmatched: list[str]
    inputs: dict[str, tuple[Any, Any]]
    warnings: list[str]

    @property
    def same(self) -> bool:
        """Whether the files hold the same things, and every value agrees within the tolerance."""
        return not self.unmatched and not any(d.differs for d in self.differences)

    @property
    def worst(self) -> Difference | None:
        """The largest of the `differences`; None if the files share no value."""
        return next((d for d in self.differences if d.compared), None)

    @property
    def summary(self) -> dict[str, Any]:
        """What `boxstrip diff --json` prints."""
        return {"same": self.same, "worst": self.worst and asdict(self.worst), **asdict(self)}

    def __bool__(self) -> bool:
        raise TypeError("a comparison is neither true nor false; ask for its `same`")

    def __str__(self) -> str:
        compared = sum(d.compared for d in self.differences)
        beyond = sum(d.beyond for d in self.differences)
        within = f"{percent(self.tolerance, 6)} of scale"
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
    """Compare the stored numbers of two files of results, sweeps, calibrations or modes. Nothing is solved.

    Walls, probes, supports and load cases are paired by name, sections by z, and a sweep's rows by number.
    Modes are paired by number too. Their values, kinds and effective masses count, but not their shapes.

    Parameters
    ----------
    a, b : path-like
        Two HDF5 files of one kind.
    tolerance : float
        A share of the larger of the two files' scales, from 0 to less than 1.
    only : str or sequence of str, optional
        Keeps the quantities whose names contain one of these words.
    clear : bool
        For results: leave out each section of the grid that has a singular place, since values converge
        slowly all over it. Use it to compare two orders.

    Returns
    -------
    Comparison

    Raises
    ------
    InputError
        If a file cannot be read, the two are of different kinds, a word matches no quantity, or `tolerance`
        or `clear` does not apply.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip.verify import diff
    >>> case = bs.read_case("cantilever_4.toml")
    >>> stiffer = case.replace(material={"E": 2.5e8, "nu": 0.3})
    >>> bs.save(bs.solve(case, order=2), "a.h5")
    >>> bs.save(bs.solve(stiffer, order=2), "b.h5")
    >>> found = diff("a.h5", "b.h5")
    >>> found.same, found.worst.quantity, round(found.worst.share, 2), list(found.inputs)
    (False, 'uy', 0.2, ['material.E'])
    """
    check_tolerance(tolerance)
    first, second = _File(a), _File(b)
    if first.holds != second.holds:
        raise InputError(
            f"holds {second.holds}, but {a} holds {first.holds}; give two of a kind", file=str(b)
        )
    if clear and first.kind != "result":
        raise InputError(f"is for results, and these files hold {first.holds}; leave it out", "clear")
    blocks, unmatched = _blocks(first, second, clear)
    found: dict[tuple[str | None, str], Difference] = {}
    for block in blocks:
        pairs, unpaired = _paired(first.read(block.from_a), second.read(block.from_b), only)
        unmatched += unpaired
        for name, (x, y) in pairs.items():
            key = block.load_case, name
            difference = compare(name, block.load_case, x, y, tolerance)
            found[key] = found[key].joined(difference) if key in found else difference
    return Comparison(
        kind=first.kind,
        tolerance=tolerance,
        differences=sorted(found.values(), key=lambda d: -d.share),
        unmatched=list(dict.fromkeys(unmatched)),
        inputs=_changed_inputs(first, second),
        warnings=_warnings(first, second, clear),
    )


class _File:
    """Opened anew each time it is read, so that an error names the right one of the two."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self.path = path
        self.kind = self.read(hdf5.kind_of)
        self.case = self.read(lambda file: Case(**hdf5.read_json(file["input"])))
        self.summary = self.read(lambda file: hdf5.read_json(file["summary"]))
        self.holds = f"a {self.kind}"
        if self.kind == "modes":
            self.holds = "natural frequencies" if "frequencies" in self.summary else "buckling factors"
        self.flagged = self.kind != "sweep" or self.read(stored.has_singular_flags)
        self.strips = self.summary.get("order"), self.summary.get("strips")
        more = {key: self.summary.get(key) for key in ARGUMENTS}
        self.input = dict(stored.flattened(self.case.to_dict() | more))
        self.input["boxstrip_version"] = self.read(lambda file: str(file.attrs["boxstrip_version"]))

    def read(self, extract: Callable[[h5py.File], Any]) -> Any:
        with hdf5.opening(self.path, *KINDS) as file:
            return extract(file)

    def warnings(self, other: "_File") -> Iterator[str]:
        if self.summary.get("failed"):
            yield f"{self.summary['failed']:,} of {self.summary['rows']:,} rows failed, and hold no values"
        if self.flagged:
            return
        if other.flagged:
            yield "has no shear_lag to compare, and no singular flags, so the other's serve for both"
        elif singular := (self.summary.get("check") or {}).get("singular"):
            names = ", ".join(f"'{name}'" for name in singular)
            yield f"has no singular flags, so these are compared as stored: {names}"


def _paired(
    a: stored.Variables, b: stored.Variables, only: str | Sequence[str]
) -> tuple[dict[str, tuple[Variable, Variable]], list[str]]:
    """The wanted variables that both have, with the same dimensions; and what only one has."""
    wanted = chosen(a | b, only)
    pairs = {}
    for name in wanted:
        if name in a and name in b and list(a[name].axes) == list(b[name].axes):
            pairs[name] = a[name], b[name]
    unpaired = [name for name in wanted if name not in pairs]
    only_a = [name for name in unpaired if name in a]
    only_b = [name for name in unpaired if name in b]
    unmatched = _alone("variable", only_a, only_b)
    for x, y in pairs.values():
        unmatched += [_only(side, axis, labels) for side, axis, labels in unshared(x, y)]
    return pairs, unmatched


def _changed_inputs(a: _File, b: _File) -> dict[str, tuple[Any, Any]]:
    both = {key: (a.input.get(key), b.input.get(key)) for key in a.input | b.input}
    return {key: (old, new) for key, (old, new) in both.items() if old != new}


def _warnings(a: _File, b: _File, clear: bool) -> list[str]:
    warnings = []
    for side, file, other in zip(SIDES, (a, b), (b, a), strict=True):
        warnings += [f"{side}: {text}" for text in file.warnings(other)]
    if a.kind == "result" and a.strips != b.strips and not clear:
        what = "orders" if a.input["order"] != b.input["order"] else "strips"
        warnings.append(f"the {what} differ, so values beside singular places will too; try --clear")
    return warnings


def _blocks(a: _File, b: _File, clear: bool) -> tuple[list[Block], list[str]]:
    """What both files hold, in pieces that fit in memory; and the pieces that only one holds."""
    if a.kind == "calibration":
        return [Block(None, stored.calibration_variables, stored.calibration_variables)], []
    if a.kind == "modes":
        return [Block(None, stored.mode_variables, stored.mode_variables)], []
    return _result_blocks(a, b, clear) if a.kind == "result" else _sweep_blocks(a, b)


def _result_blocks(a: _File, b: _File, clear: bool) -> tuple[list[Block], list[str]]:
    def variables(file: h5py.File, case: Case, load_case: str | None) -> stored.Variables:
        group = stored.load_case_groups(file)[load_case]
        return stored.result_variables(group, case, clear)

    in_a = list(a.read(stored.load_case_groups))
    in_b = list(b.read(stored.load_case_groups))
    if len(in_a) == len(in_b) == 1:  # then their numbers are worth comparing, whatever their names
        pairs = [(in_a[0], in_b[0])]
    else:
        pairs = [(name, name) for name in in_a if name in in_b]
    blocks = []
    for name_a, name_b in pairs:
        from_a = partial(variables, case=a.case, load_case=name_a)
        from_b = partial(variables, case=b.case, load_case=name_b)
        blocks.append(Block(name_a if name_a == name_b else None, from_a, from_b))
    return blocks, _alone("load case", _missing_from(in_b, in_a), _missing_from(in_a, in_b))


def _missing_from(held: list[str | None], load_cases: list[str | None]) -> list[str]:
    return ["all loads at once" if name is None else name for name in load_cases if name not in held]


def _sweep_blocks(a: _File, b: _File) -> tuple[list[Block], list[str]]:
    count_a = a.read(stored.sweep_row_count)
    count_b = b.read(stored.sweep_row_count)
    shared = min(count_a, count_b)
    row_size = max(a.read(stored.sweep_row_size), b.read(stored.sweep_row_size))
    step = max(BLOCK // row_size, 1)
    blocks = []
    for start in range(0, shared, step):
        rows = slice(start, min(start + step, shared))
        from_a = partial(
            stored.sweep_variables, case=a.case, rows=rows, with_shear_lag=a.flagged and b.flagged
        )
        from_b = partial(
            stored.sweep_variables, case=b.case, rows=rows, with_shear_lag=a.flagged and b.flagged
        )
        blocks.append(Block(None, from_a, from_b))
    return blocks, _alone("row", range(shared, count_a), range(shared, count_b))


def _alone(what: str, *labels: Sequence[Any]) -> list[str]:
    return [_only(side, what, own) for side, own in enumerate(labels) if own]


def _only(side: int, what: str, labels: Sequence[Any]) -> str:
    named = ", ".join(f"{label:g}" if isinstance(label, float) else repr(label) for label in labels[:LISTED])
    more = f" and {len(labels) - LISTED:,} more" if len(labels) > LISTED else ""
    return f"only in {SIDES[side]}: {what} {named}{more}"
