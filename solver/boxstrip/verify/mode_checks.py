"""A girder's frequencies and buckling factors against its expected file."""

from collections.abc import Iterator, Sequence
from math import nan

from boxstrip.analyses.girder_buckling import buckle_under_loads
from boxstrip.analyses.vibration import vibrate
from boxstrip.arrays import Array
from boxstrip.model.case import Case
from boxstrip.rounding import percent
from boxstrip.verify.expected import Expected, Value
from boxstrip.verify.girder_checks import ScaledCheck


def mode_checks(group: str, case: Case, expected: Expected) -> Iterator[ScaledCheck | str]:
    """A check for each listed frequency and factor, and a warning of those that have not converged."""
    share = expected.mode_share
    aim = max(case.analysis.tolerance, share)

    def compared(
        what: str, listed: Sequence[Value], values: Array, errors: Array
    ) -> Iterator[ScaledCheck | str]:
        for i, given in enumerate(listed):
            name, tolerance = f"{what} {i + 1}", share * given.value + given.uncertainty
            value, problem = (float(values[i]), "") if i < len(values) else (nan, f"{name} was not found")
            yield ScaledCheck(
                group, name, value, given.value, tolerance, expected.source, given.value, problem
            )
        if unsettled := [str(i + 1) for i, error in enumerate(errors) if not error <= aim * values[i]]:
            names = f"{what} {', '.join(unsettled)}"
            yield f"the solver's own error estimate exceeds {percent(aim, 6)} for {names}"

    if listed := expected.frequencies:
        vibration = vibrate(case, len(listed))
        yield from compared("frequency", listed, vibration.frequencies, vibration.errors)
    if listed := expected.buckling_factors:
        buckling = buckle_under_loads(
            case, len(listed), load_case=expected.load_case, constant=expected.constant
        )
        yield from compared("buckling factor", listed, buckling.factors, buckling.errors)
