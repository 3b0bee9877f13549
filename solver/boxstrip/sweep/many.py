"""Many girders from arrays to arrays, with no file between."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.model.case import Case
from boxstrip.results.result import Result
from boxstrip.sweep.paths import ORDER, changed, resolve
from boxstrip.sweep.solving.rows import BLOCK, PROBED, Rows, solve_rows
from boxstrip.sweep.workers.local import cores
from boxstrip.threads import one_thread


class Many(NamedTuple):
    """Arrays have the shape of the broadcast inputs. A girder that failed holds NaN, and has a message."""

    probes: dict[str, dict[str, Array]]
    peak_deflection: Array
    status: Array
    messages: dict[tuple[int, ...], str]
    order: int


def solve_many(case: Case, values: Mapping[str, ArrayLike], *, workers: int | None = None) -> Many:
    """Solve `case` with the numbers at some dotted paths replaced by arrays, which broadcast together.

    All are solved at the case's order, or else at the one that `solve` settles on for it, and carry no error
    estimate. Hinged cantilevers go through the compiled batch kernel, in `workers` threads.
    """
    try:
        arrays = np.broadcast_arrays(*map(np.asarray, values.values()))
    except ValueError:
        raise InputError("the arrays do not broadcast together; give them one shape", "values") from None
    if not arrays or not arrays[0].size or (workers is not None and workers < 1):
        raise InputError('give at least one value, as {"section.depth": [2, 3]}, and at least one worker')
    columns = {resolve(case, path): array.ravel() for path, array in zip(values, arrays, strict=True)}
    shape = arrays[0].shape
    order = Result(case).order
    base = changed(case, {ORDER: order})

    def solve_block(start: int) -> Rows:
        block = {key_path: column[start : start + BLOCK] for key_path, column in columns.items()}
        return solve_rows(base, block)

    starts = range(0, arrays[0].size, BLOCK)
    with one_thread(), ThreadPoolExecutor(workers or cores()) as pool:
        blocks = list(pool.map(solve_block, starts))

    probes = np.concatenate([rows.probes for rows in blocks])
    named = {}
    for i, probe in enumerate(case.probes):
        named[probe.name] = {name: probes[:, i, q].reshape(shape) for q, name in enumerate(PROBED)}
    peak_uy, _ = np.concatenate([rows.peak for rows in blocks]).T
    status = np.concatenate([rows.status for rows in blocks])
    messages = {}
    for start, rows in zip(starts, blocks, strict=True):
        for i, message in rows.messages.items():
            index = np.unravel_index(start + i, shape)
            messages[tuple(map(int, index))] = message
    return Many(named, peak_uy.reshape(shape), status.reshape(shape), messages, order)
