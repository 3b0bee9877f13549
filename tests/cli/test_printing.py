"""What every command prints: users' text as text, and numbers as an engineer writes them."""

import json
import logging
import re
import sys
import warnings
from pathlib import Path

import pytest
from click.testing import CliRunner

import boxstrip as bs
from boxstrip.cli import main
from boxstrip.cli._output import rounded_up
from boxstrip.cli._terminal import printable_output
from boxstrip.io.examples import copy_example, shipped
from boxstrip.sweep.workers.progress import Progress
from commands import run, run_line

CONTROLS = "\x1b]0;x\x07\r\x7f\x9b\u202e\u2066"
SHOWN = r"\x1b]0;x\x07\r\x7f\x9b\u202e\u2066"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def case_named(text):
    """A case file with this text as its title and as a probe's name."""
    quoted = json.dumps(text)
    case = shipped("cantilever_4").read_text().replace('"middle web"', quoted)
    Path("case.toml").write_text(re.sub("(?m)^title = .*", lambda _: f"title = {quoted}", case))
    return "case.toml"


def test_controls_in_a_title_and_a_table():
    printed = run("solve", case_named(CONTROLS), "--order", 2).stdout
    assert printed.startswith(SHOWN + "\n")
    assert printed.count(SHOWN) >= 2
    assert printed.replace("\n", "").isprintable()


@pytest.mark.parametrize("arguments", [["example", CONTROLS], ["example", "one", CONTROLS]])
def test_controls_in_an_error(arguments):
    assert SHOWN in run(*arguments).stderr


def test_controls_in_a_log_and_a_warning(monkeypatch):
    def speak(path):
        logging.lastResort.handle(logging.makeLogRecord({"msg": CONTROLS}))
        sys.stderr.write(warnings.formatwarning(CONTROLS, UserWarning, "file", 1))
        raise bs.InputError("enough")

    monkeypatch.setattr(bs, "read_case", speak)
    assert run("section", "case.toml").stderr.count(SHOWN) == 2


@pytest.mark.parametrize(
    ("encoding", "shown"),
    [
        ("utf-8", "Brücke 橋"),
        ("cp1252", r"Brücke \u6a4b"),
        ("cp932", r"Br\xfccke 橋"),
        ("ascii", r"Br\xfccke \u6a4b"),
    ],
)
def test_an_encoding_that_lacks_a_letter(encoding, shown):
    arguments = ["solve", case_named("Brücke 橋"), "--order", "2"]
    ran = CliRunner(charset=encoding).invoke(main, arguments, catch_exceptions=False)
    assert ran.stdout.count(shown) >= 2


def test_a_progress_bar_still_moves_the_cursor(monkeypatch, capsys):
    monkeypatch.setenv("FORCE_COLOR", "1")  # rich then takes any stream for a terminal
    monkeypatch.setenv("TERM", "xterm")
    with printable_output(), Progress(shown=True).stage("solving", 2) as tick:
        tick(2)
    drawn = capsys.readouterr().err
    assert "\r\x1b[2Ksolving" in drawn
    assert r"\x1b" not in drawn


def test_json_loses_nothing():
    name = f"a{CONTROLS}\x1b[31m橋"
    ran = CliRunner(charset="cp1252").invoke(main, ["solve", case_named(name), "--order", "2", "--json"])
    assert name in json.loads(ran.stdout)["probes"]


def test_an_early_end_of_file_is_not_taken_for_ctrl_d(monkeypatch):
    def cut_short(path):
        raise EOFError("Ran out of input")

    monkeypatch.setattr(bs, "read_case", cut_short)
    ran = run("section", "case.toml")
    assert ran.exit_code == 1
    assert re.fullmatch(r"error: .*ended too soon.*Ran out of input.*test_printing\.py.*\n", ran.stderr)


@pytest.mark.parametrize(
    ("example", "line"),
    [
        ("four_cell_model", "section {} --modes 1 --theory vlasov"),
        ("stiffened_box", "buckle {} --length 240000"),
        ("four_cell_model", "width {} --at 25% --theory vlasov"),
        ("four_cell_model", "calibrate {} --at 400 --theory vlasov"),
        ("launching_roller", "patch {}"),
        ("cantilever_4", "influence {} --of root --quantity Mx --node T1 --force 0 -1e5 0 --order 2"),
    ],
)
def test_a_value_has_its_error_beside_it_and_no_needless_exponent(example, line):
    copy_example(example)
    printed = run_line(line.format(f"{example}.toml")).stdout
    assert re.search(r"\d \+- \d", printed)
    assert not re.search(r"\de(\+0\d|-0[1-7])", printed)


def test_a_bound_is_never_rounded_down():
    assert [rounded_up(bound) for bound in (0.00241, 0.002, 0.00096, 0.0)] == ["0.003", "0.002", "0.001", "0"]


def test_verify_names_every_shipped_folder():
    for printed in (run("verify", "--help").stdout, run("verify", "--only", "zzz").stderr):
        assert all(f"{folder}/" in printed for folder in ("shell", "plates", "published", "papers"))
