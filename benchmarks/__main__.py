"""Measure everything in one run: python -m benchmarks [PART ...]. Prints JSON; redraws the docs' figure."""

import json
import logging
import os
import sys
from importlib import import_module
from pathlib import Path

PARTS = "shell", "shaped", "modes", "bridges", "sweeps", "growth", "buckling", "coverage"


def main(parts: list[str]) -> None:
    if unknown := set(parts) - set(PARTS):
        sys.exit(f"there is no benchmark '{unknown.pop()}'; use {', '.join(PARTS)}")
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ[name] = "1"  # before any library is loaded
    logging.getLogger("boxstrip").setLevel(logging.ERROR)
    found = {}
    for part in parts or PARTS:
        print(f"measuring {part}", file=sys.stderr)
        found[part] = import_module(f"benchmarks.{part}").measure()
    print(json.dumps(found, indent=1))
    if "shell" in found:
        path = Path(__file__).parents[1] / "docs" / "images" / "error_against_time.png"
        import_module("benchmarks.figure").draw(found["shell"], path)


if __name__ == "__main__":
    main(sys.argv[1:])
