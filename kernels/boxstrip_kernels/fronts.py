"""Moving numbers between the dense fronts of a sparse Cholesky factorisation."""

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import kernel


@kernel
def add_to_front(part: Array, places: Array, inner: Array, coupling: Array, outer: Array) -> None:
    """Add a symmetric `part`, whose rows belong at these `places`, to [[inner, coupling], [..., outer]].
    Of each symmetric matrix only the upper triangle is used."""
    count = len(inner)
    for i in range(len(places)):
        for j in range(i, len(places)):
            low, high = min(places[i], places[j]), max(places[i], places[j])
            if low >= count:
                outer[low - count, high - count] += part[i, j]
            elif high >= count:
                coupling[low, high - count] += part[i, j]
            else:
                inner[low, high] += part[i, j]


@kernel
def subtract_rows(table: Array, rows: Array, amounts: Array) -> None:
    """table[rows] -= amounts, where a row may be named more than once."""
    for i in range(len(rows)):
        for column in range(table.shape[1]):
            table[rows[i], column] -= amounts[i, column]
