"""One computed value beside its reference."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Check:
    """One computed value beside its reference.

    Attributes
    ----------
    group : str
        The benchmark or the paper that it belongs to.
    name : str
        What was compared.
    value, reference : float
        Ours and the expected one, in the benchmark's own units. `value` is NaN if there is none to compare.
    tolerance : float
        The largest `error` that passes, in the same units.
    source : str
        Where the reference comes from.
    """

    group: str
    name: str
    value: float
    reference: float
    tolerance: float
    source: str

    @property
    def error(self) -> float:
        """The magnitude of `value` less `reference`."""
        return abs(self.value - self.reference)

    @property
    def passed(self) -> bool:
        """Whether the error is within the tolerance."""
        return bool(self.error <= self.tolerance)  # NaN is a miss
