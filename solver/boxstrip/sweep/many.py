"""Many girders from arrays to arrays, with no file between."""

import logging
import math
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.model.case import Case
from boxstrip.progress import silenced
from boxstrip.results.result import on_whole_walls
from boxstrip.sweep.first_run import compile_side_by_side
from boxstrip.sweep.order.extreme_rows import extremes_of_columns, extremes_of_outputs
from boxstrip.sweep.order.near_rows import near_rows, scattered
from boxstrip.sweep.order.search import LOWEST, OrderSearch, kept_order
from boxstrip.sweep.paths import ORDER, changed, resolve
from boxstrip.sweep.solving.batches import BLOCK
from boxstrip.sweep.solving.job import Job
from boxstrip.sweep.solving.quantities import MARKS, VALUES, is_singular
from boxstrip.sweep.solving.rows import Rows, solve_rows
from boxstrip.sweep.workers.cores import cores
from boxstrip.sweep.workers.pool import Columns, InProcess
from boxstrip.threads import one_thread

AFTERWARDS = 10  # girders with extreme outputs that are looked at, as in a sweep with the usual check


class Many(NamedTuple):
    """What `solve_many` returns. Each array has the broadcast shape of its `values`.

    Attributes
    ----------
    probes : dict
        `probes[name][quantity]` is an array of sigma_z, tau, ux, uy, uz, effective_width or shear_lag, in the
        units and signs of `Result`. A ratio is NaN at a pole, and an effective width off a flange too.
        `probes[name]["singular"]` is true where a quantity that the probe lists, or the effective width that
        goes with sigma_z, has no true value.
    peak_deflection : ndarray
        The uy of greatest magnitude, negative downward.
    status : ndarray of int
        0 solved, 1 refused as bad input, 2 crashed. A girder that failed has NaN in the other arrays.
    messages : dict
        Why each failed girder failed, by its index in the arrays.
    order : int
        The order of the strips, which all share.
    """

    probes: dict[str, dict[str, Array]]
    peak_deflection: Array
    status: Array
    messages: dict[tuple[int, ...], str]
    order: int


def solve_many(case: Case, values: Mapping[str, ArrayLike], *, workers: int | None = None) -> Many:
    """Solve a case many times in memory, with some of its numbers replaced by arrays.

    All are solved at one order and under all their loads at once. They carry no error estimate.

    Parameters
    ----------
    case : Case
        Its probes are the outputs. The order is its own, or else the lowest at which they are within its
        tolerance in a sample of the girders, as in `run_sweep`. If none is, a warning is logged.
    values : mapping of str to array_like
        Dotted paths, such as "section.depth" or "loads.0.force.1", with arrays that broadcast together.
    workers : int, optional
        The number of threads; by default one for each core. They speed up straight girders, which go
        through compiled kernels. For other girders `run_sweep` makes better use of the cores.

    Returns
    -------
    Many
        A girder that cannot be solved raises nothing: look at `status`.

    Raises
    ------
    InputError
        If a path is not in the case, or the arrays are empty or do not broadcast.

    Examples
    --------
    >>> import boxstrip as bs
    >>> case = bs.read_case("cantilever_4.toml").replace(analysis={"theory": "hinged", "order": 4})
    >>> many = bs.solve_many(case, {"section.depth": [[1.5], [2.0], [3.0]], "section.top": [0.012, 0.02]})
    >>> many.probes["middle web"]["sigma_z"].shape
    (3, 2)
    >>> [round(1000 * uy) for uy in many.peak_deflection[:, 0].tolist()]  # mm
    [-58, -32, -14]
    """
    try:
        arrays = np.broadcast_arrays(*map(np.asarray, values.values()))
    except ValueError:
        raise InputError("the arrays do not broadcast together; give them one shape", "values") from None
    if not arrays or not arrays[0].size or (workers is not None and workers < 1):
        raise InputError('give at least one value, as {"section.depth": [2, 3]}, and at least one worker')
    columns = {resolve(case, path): array.ravel() for path, array in zip(values, arrays, strict=True)}
    shape = arrays[0].shape
    threads = workers or cores()
    block = min(math.ceil(arrays[0].size / threads), BLOCK)
    starts = range(0, arrays[0].size, block)

    def solve_all(order: int) -> list[Rows]:
        base = changed(case, {ORDER: order})
        with one_thread(), ThreadPoolExecutor(threads) as pool:
            return list(
                pool.map(lambda start: solve_rows(base, _stretch(columns, start, start + block)), starts)
            )

    if order := kept_order(case, columns):
        blocks = solve_all(order)
    else:
        with silenced():
            compile_side_by_side(case, None)
            order, blocks = _at_chosen_order(case, columns, solve_all)

    probes = np.concatenate([rows.probes for rows in blocks], axis=-1)
    named = {}
    for probe, own in zip(case.probes, probes, strict=True):
        named[probe.name] = {name: own[q].reshape(shape) for q, name in enumerate(VALUES)}
        named[probe.name]["singular"] = is_singular(probe, own[MARKS]).reshape(shape)
    peak_uy, _ = np.concatenate([rows.peak for rows in blocks]).T
    status = np.concatenate([rows.status for rows in blocks])
    messages = {}
    for start, rows in zip(starts, blocks, strict=True):
        for i, message in rows.messages.items():
            index = np.unravel_index(start + i, shape)
            messages[tuple(map(int, index))] = message
    return Many(named, peak_uy.reshape(shape), status.reshape(shape), messages, order)


def _stretch(columns: Columns, start: int, stop: int) -> Columns:
    return {key_path: column[start:stop] for key_path, column in columns.items()}


def _at_chosen_order(
    case: Case, columns: Columns, solve_all: Callable[[int], list[Rows]]
) -> tuple[int, list[Rows]]:
    """Solve all the girders, and again at a higher order if those with extreme outputs need one."""
    pool, every = InProcess(Job(case)), list(columns.values())
    search = OrderSearch(pool, pool.job, partial(_stretch, columns), _unheeded)
    search.add_sample(extremes_of_columns(every), len(every[0]))
    scanned = scattered(len(every[0]))
    search.add(near_rows(pool, scanned, {key: own[scanned] for key, own in columns.items()}, _unheeded))
    order, solved_at = search.lowest(LOWEST) if search.rows else on_whole_walls(case).order, 0
    while solved_at != order:
        blocks, solved_at = solve_all(order), order
        extremes = extremes_of_outputs(case.probes, ((rows.probes, rows.peak[:, 0]) for rows in blocks))
        search.add([row for row in extremes if row not in search.rows][:AFTERWARDS])
        order = search.lowest(order)
    if warning := search.warning(order):
        logging.getLogger("boxstrip").warning(f"warning: {warning}")
    return order, blocks


def _unheeded(done: int) -> None:
    """There is no bar to draw."""
