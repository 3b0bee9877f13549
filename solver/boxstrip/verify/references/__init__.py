"""The check values of the papers and of other programs.

Each module has `checks() -> Iterator[Check]`, and is listed in `verification.PAPERS`.
"""
