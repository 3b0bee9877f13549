"""Whether stored rows, finished or not, may stand for those of a study."""

import logging
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import NamedTuple, NoReturn

import numpy as np

from boxstrip._version import __version__
from boxstrip.errors import InputError
from boxstrip.io import hdf5
from boxstrip.model.case import MAX_ORDER
from boxstrip.sweep import earlier
from boxstrip.sweep.plan import Plan
from boxstrip.sweep.solving.job import Job
from boxstrip.sweep.storage.checkpoints import Checkpoints, folder_of, keeping, stamp_of
from boxstrip.sweep.storage.fingerprint import fingerprint
from boxstrip.sweep.study import Study

# Of the rows' numbers and columns. Raise it when either changes, and say in `earlier` what has.
REVISION = 2
_FIRST_REVISION = 1  # whose files do not state it

_OVERWRITE = "choose another output, or add --overwrite (in Python, overwrite=True)"
_log = logging.getLogger("boxstrip")


class Begun(NamedTuple):
    """The `order` of a stopped sweep. If it chose that itself, `afterwards` are the finished rows that raised
    it each time. Otherwise that is None, and the order stays."""

    order: int
    afterwards: list[list[int]] | None


class Reuse:
    """`mark` is the fingerprint of the study and its measure. Nothing is discarded without `overwrite`."""

    def __init__(self, study: Study, job: Job, plan: Plan) -> None:
        self._study, self._job, self._plan = study, job, plan
        self.mark, self._doubt = fingerprint(study, job.measure)
        # A library's sample may change with its version, so the first row is part of the stamp.
        self._first_row = plan.parameters(0, 1)
        self._earlier_stamps: dict[int, str] = {}  # by order

    def holds(self, output: Path) -> bool:
        """Whether the output is this study, finished, with the right numbers. Anything else is refused."""
        if not output.is_file() or not output.stat().st_size:
            return False
        mark, revision = _marks_of(output)
        if mark != self.mark:
            changed = (
                "holds another study, or this one before a change to it or to its case, theory or measure"
            )
            self._refuse(changed, output)
        if revision > REVISION:
            self._refuse("holds this study as a later release of boxstrip solved it", output)
        if revision < REVISION and (
            wrong := earlier.corrections(self._job, self._plan, [(0, self._plan.count)])
        ):
            self._refuse(
                f"holds this study as an earlier release solved it, and this one corrects {wrong}", output
            )
        return True

    def leave_finished(self, output: Path) -> None:
        """Say that an output which `holds` the study needs no work, and what it lacks."""
        _log.warning(f"boxstrip: {output} already holds this study, finished; nothing to do")
        if _marks_of(output)[1] < REVISION:  # any chunks beside it are then the start of its successor
            levels = ", and its ranges hold values such as 1.2000000000000002" if self._levels_moved() else ""
            _log.warning(
                f"warning: an earlier release wrote {output}: it has no shear_lag, and its singular rows are "
                f"not flagged{levels}; to bring it up to date, add --overwrite (in Python, overwrite=True)"
            )
        elif folder_of(output.resolve()).exists():  # of a run that was killed as it cleared up
            with suppress(InputError, OSError), keeping(output) as checkpoints:
                checkpoints.clear(self.mark)

    def begun(self, checkpoints: Checkpoints, overwrite: bool) -> Begun | None:
        """How far this study had come, by the stamps in its folder. Rows of any other kind are refused."""
        held, found = checkpoints.held(), None
        problem = "holds unfinished rows of another study, theory, measure or version of boxstrip"
        for order in range(
            1, MAX_ORDER + 1
        ):  # a run that was stopped as it raised its order may have left two
            stamp, afterwards = self._stamp(order), checkpoints.choice(self._stamp(order))
            if afterwards and not all(0 <= row < self._plan.count for rows in afterwards for row in rows):
                afterwards = None
            if held.pop(stamp, None) or afterwards is not None:
                found = Begun(order, afterwards)
            if held and (spans := held.get(stamp := self._first_release_stamp(order))):
                if wrong := earlier.corrections(self._job, self._plan, spans):
                    problem = (
                        f"holds unfinished rows that an earlier release solved, and this one corrects {wrong}"
                    )
                else:
                    del held[stamp]
                    found, self._earlier_stamps[order] = Begun(order, None), stamp
        if held and not overwrite:
            self._refuse(problem, checkpoints.folder, " to discard them")
        if self._doubt:
            _log.warning(f"warning: if this sweep is stopped, it cannot carry on: {self._why_unsure()}")
        return found

    def resume(self, checkpoints: Checkpoints, order: int, afterwards: list[list[int]] | None) -> None:
        """Take up the chunks of this study at this order, and those of the first release that `begun` found
        to be right. A choice is noted before any row of a lower order is discarded."""
        stamps = [self._stamp(order)]
        if afterwards is not None:
            checkpoints.keep_choice(stamps[0], afterwards)
        if order in self._earlier_stamps:
            stamps.append(self._earlier_stamps[order])
        checkpoints.resume(stamps)

    def _stamp(self, order: int) -> str:
        return stamp_of(self.mark, fingerprint(__version__, order, self._first_row, REVISION).mark)

    def _first_release_stamp(self, order: int) -> str:
        return stamp_of(
            self.mark, fingerprint(earlier.RELEASE, order, self._earlier_plan.parameters(0, 1)).mark
        )

    @cached_property
    def _earlier_plan(self) -> Plan:
        return Plan(self._study, as_typed=False)

    def _levels_moved(self) -> bool:
        pairs = zip(self._plan.values.values(), self._earlier_plan.values.values(), strict=True)
        return any(isinstance(now, np.ndarray) and (now != then).any() for now, then in pairs)

    def _why_unsure(self) -> str:
        advice = "read such input beforehand, and let the measure refer to the values"
        return f"a change to the measure could go unnoticed, since {self._doubt} ({advice})"

    def _refuse(self, problem: str, path: Path, purpose: str = "") -> NoReturn:
        if self._doubt:
            problem = f"holds rows that are not reused: {self._why_unsure()}"
        raise InputError(f"{problem}; {_OVERWRITE}{purpose}", file=str(path))


def _marks_of(output: Path) -> tuple[str | None, int]:
    """A finished sweep's fingerprint and revision."""
    with suppress(InputError), hdf5.opening(output, "sweep") as file:
        return file.attrs.get("fingerprint"), int(file.attrs.get("revision", _FIRST_REVISION))
    raise InputError(f"exists, and is not a sweep that can be read; {_OVERWRITE}", file=str(output))
