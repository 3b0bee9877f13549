"""Checks what mypy sees of the boxstrip that one Python has installed: python typing_check.py PYTHON"""

import subprocess
import sys
import tempfile
from pathlib import Path

SCRIPT = """\
import boxstrip as bs
import boxstrip.plots as plots
import boxstrip.verify

case = bs.read_case("girder.toml")
result = bs.solve(case, order=6)
reveal_type(result.estimate("tau", ("T0", "T1"), 0.5, 2.0).error.shape)
reveal_type(bs.solve)
plots.plot_section(case)
print(bs.__version__, boxstrip.verify.verify().passed)
bs.sovle(case)
bs.solve(case, order="six")
plots.plot_sektion(case)
"""
# What mypy must say, by line. Of the other lines it must say nothing.
EXPECTED = {
    7: 'Revealed type is "tuple[',
    8: "*, theory: str | None =, order: int | None =) -> boxstrip.results.result.Result",
    11: 'Module has no attribute "sovle"',
    12: 'Argument "order" to "solve" has incompatible type "str"',
    13: 'Module has no attribute "plot_sektion"',
}


def check(python):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "user.py").write_text(SCRIPT)
        command = [sys.executable, "-m", "mypy", "--python-executable", python, "user.py"]
        output = subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout
    lines = [line.replace("builtins.", "") for line in output.splitlines() if line.startswith("user.py:")]
    said = {int(line.split(":")[1]): line for line in lines}
    assert said.keys() == EXPECTED.keys(), output
    assert all(words in said[line] for line, words in EXPECTED.items()), output


if __name__ == "__main__":
    check(sys.argv[1])
    print("mypy sees the public interface")
