"""Whether stored rows, finished or not, may stand for those of a study."""

import logging
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import NoReturn

import numpy as np

from boxstrip._version import __version__
from boxstrip.errors import InputError
from boxstrip.io import hdf5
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


class Reuse:
    """`mark` is the fingerprint of the study and its measure. Nothing is discarded without `overwrite`."""

    def __init__(self, study: Study, job: Job, plan: Plan) -> None:
        self._study, self._job, self._plan = study, job, plan
        self.mark, self._doubt = fingerprint(study, job.measure)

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

    def resume(self, checkpoints: Checkpoints, order: int | None, overwrite: bool) -> None:
        """Take up the chunks of this study at this order, and those of the first release that are right."""
        # A library's sample may change with its version, so the first row is part of the stamp.
        solver = fingerprint(__version__, order, self._plan.parameters(0, 1), REVISION)
        stamps = [stamp_of(self.mark, solver.mark)]
        held = checkpoints.held()
        problem = "holds unfinished rows of another study, theory, measure or version of boxstrip"
        if held.keys() - stamps:
            solver = fingerprint(earlier.RELEASE, order, self._earlier_plan.parameters(0, 1))
            stamp = stamp_of(self.mark, solver.mark)
            if wrong := earlier.corrections(self._job, self._plan, held.get(stamp, [])):
                problem = (
                    f"holds unfinished rows that an earlier release solved, and this one corrects {wrong}"
                )
            else:
                stamps.append(stamp)
        if held.keys() - stamps and not overwrite:
            self._refuse(problem, checkpoints.folder, " to discard them")
        checkpoints.resume(stamps)
        if self._doubt:
            _log.warning(f"warning: if this sweep is stopped, it cannot carry on: {self._why_unsure()}")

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
