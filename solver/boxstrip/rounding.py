"""Numbers as an engineer writes them: to the figures that mean something, and without needless exponents."""

import math

import numpy as np

PLAIN = range(-7, 12)  # powers of ten that are written out


def figures(value: float, count: int) -> str:
    """To `count` significant figures, as 230 rather than 2.3e+02."""
    if not math.isfinite(value) or (value and math.floor(math.log10(abs(value))) not in PLAIN):
        return f"{value:.{count}g}"
    return np.format_float_positional(value + 0.0, precision=count, fractional=False, trim="-")


def percent(share: float, count: int = 2) -> str:
    """A share as a percentage."""
    return f"{figures(100 * share, count)} %"


def measured(value: float | None, error: float | None) -> str:
    """A value with its error, to the figures that the error leaves meaningful. The error is rounded up.
    A value that is singular has None for its error."""
    if value is None:
        return "-"
    if error is None:
        return f"{figures(value, 3)} singular"
    if error == 0:
        return figures(value, 6)
    last = math.floor(math.log10(error))  # the power of ten of the last figure that is shown
    if error > 0.1 * abs(value) > 0.01 * error:  # one figure would then move the value noticeably
        last -= 1
    units, error_units = round(value / 10.0**last), math.ceil(error / 10.0**last - 1e-9)
    if last in PLAIN:
        decimals = max(-last, 0)
        return f"{units * 10.0**last:.{decimals}f} +- {error_units * 10.0**last:.{decimals}f}"
    decimals = len(str(max(abs(units), error_units))) - 1
    mantissas = (f"{count / 10**decimals:.{decimals}f}" for count in (units, error_units))
    return f"({' +- '.join(mantissas)})e{last + decimals}"
