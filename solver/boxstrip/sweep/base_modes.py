"""What the base case's modes tell a sweep: the order at which they converge, and the solver's notes."""

from collections.abc import Sequence
from contextlib import suppress

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.model.case import Case
from boxstrip.sweep.mode_tables import ModeTable
from boxstrip.sweep.paths import changed
from boxstrip.sweep.plan import Plan
from boxstrip.sweep.solving.modes import Found, find_modes

HIGHEST = 12  # a mode that needs more wants its wall cut, and every row would pay for the attempt


class BaseModes:
    """The modes are solved at once, so that input which no row could use is refused before the run.
    `notes` are the solver's, for each table by its name, and `warnings` are of the order."""

    def __init__(self, base: Case, plan: Plan, tables: Sequence[ModeTable]) -> None:
        self._found = {table: _solvable(base, plan, table) for table in tables}
        self.notes = {table.group: found.record.summary["notes"] for table, (_, found) in self._found.items()}
        self.warnings: list[str] = []

    def lowest_order(self, order: int) -> int:
        """The lowest, from that of the statics, that gives converged modes."""
        for table, (case, found) in self._found.items():
            order, converged = _lowest_order(case, table, found, order)
            if not converged:
                self.warnings.append(
                    f"the base case's modes of {table.group} have not converged on whole walls at order "
                    f"{order}; put nodes where a wall moves locally, or set [analysis] order in the case"
                )
        return order


def _solvable(base: Case, plan: Plan, table: ModeTable) -> tuple[Case, Found]:
    """The base case and its modes. The first row stands in if the base lacks what varies, as a density."""
    try:
        return base, find_modes(base, table)
    except InputError as error:
        first = {key_path: column.tolist()[0] for key_path, column in plan.columns(0, 1).items()}
        with suppress(InputError):
            row = changed(base, first)
            return row, find_modes(row, table)
        raise InputError(f"cannot be solved for the base case: {error}", table.group) from None


def _lowest_order(case: Case, table: ModeTable, converged: Found, least: int) -> tuple[int, bool]:
    """And whether it is enough.
    Two coarse orders may agree in missing a short mode, so each is held to the refined solution too."""
    tolerance, reached, refusal = case.analysis.tolerance, 0, ""
    for order in range(least, max(least, HIGHEST) + 1):
        try:
            found = find_modes(case, table, order)
            if _within(found.change_to(converged), tolerance) and _within(found.estimates, tolerance):
                return order, True
            reached = order
        except InputError as error:  # too large to solve, or too coarse to have a mode
            refusal = refusal or str(error)
    if not reached:
        problem = f"cannot be solved for the base case at order {least}, which its other results need"
        raise InputError(f"{problem} ({refusal}); set a lower [analysis] order in the case", table.group)
    return reached, False


def _within(shares: Array, tolerance: float) -> bool:
    return not (shares > tolerance).any()  # NaN is a mode that the girder lacks
