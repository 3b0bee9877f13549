"""Running a study from start to file."""

import json
import logging
import os
from contextlib import closing, suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from boxstrip.errors import InputError, in_file
from boxstrip.io import hdf5
from boxstrip.io.atomic import check_writable, put_in_place
from boxstrip.progress import silenced
from boxstrip.results.result import Result
from boxstrip.sweep.base_modes import BaseModes
from boxstrip.sweep.earlier import Completion
from boxstrip.sweep.first_run import compile_side_by_side
from boxstrip.sweep.order.choice import Outcome
from boxstrip.sweep.passes import Passes
from boxstrip.sweep.paths import ORDER, THEORY, changed
from boxstrip.sweep.plan import Plan
from boxstrip.sweep.result import Sweep
from boxstrip.sweep.reuse import REVISION, Reuse
from boxstrip.sweep.solving.job import Job, Measure, solved
from boxstrip.sweep.storage.checkpoints import Checkpoints, keeping
from boxstrip.sweep.storage.hdf5 import Writer, write_check
from boxstrip.sweep.study import Study, mode_tables, read_study
from boxstrip.sweep.summary import summarise
from boxstrip.sweep.workers.cluster import Cluster
from boxstrip.sweep.workers.cores import cores
from boxstrip.sweep.workers.dispatch import Tick
from boxstrip.sweep.workers.local import Processes
from boxstrip.sweep.workers.pool import InProcess, Pool
from boxstrip.sweep.workers.progress import Progress
from boxstrip.threads import one_thread

_log = logging.getLogger("boxstrip")


def run_sweep(
    study: Study | str | PathLike[str],
    output: str | PathLike[str],
    *,
    theory: str | None = None,
    workers: int | None = None,
    scheduler: Any = None,
    measure: Measure | None = None,
    progress: bool | None = None,
    overwrite: bool = False,
) -> Sweep:
    """Solve every row of a study at one order, and write them to an HDF5 file.

    The order is the case's own, or else the lowest at which the outputs of a sample of the rows are within
    the case's tolerance. `summary["order_choice"]` says how it came about.

    A sweep that was stopped carries on from its finished chunks, and one that is finished is only opened.
    That is refused if the study or the measure has changed or may have, or if the stored rows are of an
    earlier release whose numbers are now corrected.

    Parameters
    ----------
    study : Study or path-like
    output : path-like
        It appears only once it is whole. Until then the rows are kept in the folder `OUTPUT.parts`.
    theory : {"shell", "vlasov", "hinged"}, optional
        Replaces the case's own.
    workers : int, optional
        The number of processes; by default one for each core. 1 solves in this process.
    scheduler : str or distributed.Client, optional
        A Dask scheduler's address, or a client, in place of `workers`.
    measure : callable, optional
        Takes a row's `Result`, and returns a dictionary of real numbers or arrays to keep. If it raises,
        that row fails.
    progress : bool, optional
        Whether to show a bar; by default only on a terminal.
    overwrite : bool
        Solve the study even if `output` exists, and replace that file, whatever it holds.

    Returns
    -------
    Sweep
        A row that cannot be solved raises nothing: look at `status`, and at `summary["warnings"]`.

    Raises
    ------
    InputError
        If the study is not valid or its base case cannot be solved; if `output` holds something else, is
        being written by another run or cannot be written; or if the workers cannot be used.

    Examples
    --------
    >>> import boxstrip as bs
    >>> study = bs.Study(case="swept_cantilever.toml", vary={"girder.length": [20, 30]}, check=0)
    >>> def measure(result):
    ...     return {"root moment": result.section_forces(0.0).Mx}
    >>> sweep = bs.run_sweep(study, "spans.h5", theory="hinged", workers=1, measure=measure)
    >>> sweep.measures["root moment"].round().tolist()  # 10 kN/m on a cantilever
    [2000.0, 4500.0]
    """
    with in_file("" if isinstance(study, Study) else study):
        study = study if isinstance(study, Study) else read_study(study)
        plan = Plan(study)
    output = Path(output)
    _check_options(workers, scheduler, measure)
    if theory is not None:
        if THEORY in plan.key_paths.values():
            raise InputError("is varied by the study too; leave one out", "theory")
        study = study.model_copy(update={"case": changed(study.case, {THEORY: theory})})
    job = Job(study.case, study.load_case, study.fields, measure, mode_tables(study), study.envelopes)
    reuse = Reuse(study, job, plan)

    if not overwrite and reuse.holds(output):
        reuse.leave_finished(output)
        return _opened(output, None)

    check_writable(output)
    display = Progress(progress)
    try:
        with display.listening(), keeping(output) as checkpoints:
            begun = reuse.begun(checkpoints, overwrite)
            with silenced():
                compile_side_by_side(job.base, job.load_case)
            with display.waiting("solving the base case"):
                modes = BaseModes(job.base, plan, job.modes)
            with silenced():
                pool = _pool(job, plan, workers, scheduler)
            with closing(pool):
                passes = Passes(pool, study, job, plan, reuse, checkpoints, display)
                outcome = passes.solve(begun, modes)
            job = replace(job, base=changed(job.base, {ORDER: outcome.order}))
            with display.stage("writing", plan.count) as tick:
                _write(checkpoints, study, job, plan, outcome, modes, reuse.mark, tick)
            if not overwrite:
                reuse.holds(output)  # another file may have been put there meanwhile
            put_in_place(checkpoints.whole, output)
            checkpoints.clear(reuse.mark)
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno else error
        hint = "the finished rows are kept beside it: make room, then run the same sweep to carry on"
        raise InputError(f"cannot be written ({reason}); {hint}", file=str(output)) from None
    return _opened(output, passes.reused)


def _opened(output: Path, reused: int | None) -> Sweep:
    sweep = Sweep(output, reused)
    for warning in sweep.summary["warnings"]:
        _log.warning(f"warning: {warning}")
    return sweep


def _check_options(workers: Any, scheduler: Any, measure: Any) -> None:
    if workers is not None and not (isinstance(workers, int | np.integer) and workers >= 1):
        raise InputError(f"is {workers!r}; give 1 or more, or leave it out for all cores", "workers")
    if workers is not None and scheduler is not None:
        raise InputError("counts local processes, and a cluster has its own; leave it out", "workers")
    if measure is not None and not callable(measure):
        raise InputError("is not a function; give one that takes a Result and returns a dict", "measure")


def _pool(job: Job, plan: Plan, workers: int | None, scheduler: Any) -> Pool:
    if scheduler is not None:
        return Cluster(job, scheduler)
    count = min(workers or cores(), plan.count)
    if count == 1:
        return InProcess(job)
    # Compile the kernels once, here, and not in every worker at the same time.
    cheap = Job(changed(job.base, {ORDER: 2}), job.load_case, job.fields)
    solved(cheap, plan.columns(0, 2))
    with suppress(InputError):
        Result(cheap.base).summary  # noqa: B018
    with one_thread():  # which a forked worker inherits
        return Processes(job, count)


def _write(
    checkpoints: Checkpoints,
    study: Study,
    job: Job,
    plan: Plan,
    outcome: Outcome,
    modes: BaseModes,
    mark: str,
    tick: Tick,
) -> None:
    """Inside the checkpoints' folder, where a file left by a kill is cleared away by the next run."""
    try:
        with hdf5.creating(checkpoints.whole, "sweep") as file:
            writer, completion = Writer(file, job, plan, checkpoints.shapes), Completion(job, plan)
            writer.fill(completion.completed(checkpoints.chunks()), tick)
            if outcome.checks:
                write_check(file, job, outcome.checks)
            summary = summarise(writer, study, job, outcome, modes)
            summary["warnings"] += completion.warnings()
            title = summary["title"].replace("\0", "")
            file.attrs.update(title=title, theory=summary["theory"], order=summary["order"])
            file.attrs.update(fingerprint=mark, revision=REVISION)
            hdf5.write(file, "summary", json.dumps(summary), [], "what `boxstrip sweep --json` prints")
            hdf5.write(file, "input", json.dumps(job.base.to_dict()), [], "the base case, as JSON")
            keys = study.model_copy(update={"rows": {}}).to_dict()
            del keys["case"], keys["rows"]
            hdf5.write(file, "study", json.dumps(keys), [], "the study without its case and rows, as JSON")
    except InputError as error:
        raise error.__context__ if isinstance(error.__context__, OSError) else error from None
