"""Write the expected files of cases/plates: python -m benchmarks.plates"""

import json
from pathlib import Path

import numpy as np

from benchmarks.peers.case import Entry, read_data

from .levy import levy
from .plate import Plate, x_at

FOLDER = Path(__file__).parents[2] / "cases" / "plates"
TERMS = 1000
TOLERANCE = 0.0005  # of scale


def expected(path: Path) -> Entry:
    """The contents of a case's expected file. The uncertainty is what the later half of the terms adds."""
    data = read_data(path)
    plate, probes = Plate.of(data), data["probes"]
    x, z = np.array([(x_at(data, probe["wall"], probe["s"]), probe["z"]) for probe in probes]).T
    whole, half = levy(plate, x, z, TERMS), levy(plate, x, z, TERMS // 2)

    def entry(quantity: str, i: int) -> Entry:
        value, change = whole[quantity][i], abs(whole[quantity][i] - half[quantity][i])
        return {"value": float(f"{value:.7g}"), "uncertainty": float(f"{change:.1g}")}

    values = {probe["name"]: {q: entry(q, i) for q in probe["quantities"]} for i, probe in enumerate(probes)}
    source = f"Levy's series for a thin plate with two free sides, exact across its width; {TERMS} harmonics"
    return {"source": source, "tolerance": TOLERANCE, "probes": values}


def main() -> None:
    """Overwrite every expected file."""
    for path in sorted(FOLDER.glob("*.toml")):
        target = path.with_suffix(".expected.json")
        target.write_text(json.dumps(expected(path), indent=1) + "\n", encoding="utf-8")
        print(f"wrote {target}")


if __name__ == "__main__":
    main()
