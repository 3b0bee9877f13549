"""No writer harms a file of another kind, and a replaced file keeps its permissions and its links."""

import errno
import os
import shutil
import stat
from pathlib import Path

import h5py
import pytest

import boxstrip as bs
from boxstrip.io.atomic import replacing
from boxstrip.io.csv_table import write_table
from boxstrip.io.examples import copy_example, shipped
from commands import run, run_line

STORED = Path(__file__).parents[1] / "data"
posix = pytest.mark.skipif(os.name != "posix", reason="needs modes and links")


@pytest.fixture(autouse=True)
def _folder_of_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for kind in ("result", "sweep", "calibration"):
        shutil.copy(STORED / f"{kind}_v1.h5", f"{kind}.h5")
    shutil.copy(shipped("cantilever_4"), "case.toml")
    h5py.File("foreign.h5", "w").close()
    Path("notes.txt").write_text("Deck, as built\n")
    Path("notes.h5").write_text("a note\n")
    Path("case.expected.json").write_text('{"source": "a test"}')
    Path("workbook.csv").write_bytes(b"PK\3\4\0\0")


WRITERS = {
    "result.h5": lambda path: bs.save(bs.load(STORED / "result_v1.h5"), path),
    "calibration.h5": lambda path: bs.load_calibration(STORED / "calibration_v1.h5").save(path),
    "sweep.txt": lambda path: bs.load_sweep(STORED / "sweep_v1.h5").to_csv(path),
    "table.csv": lambda path: write_table(path, ["z", "名前"], [[1.5, "a"]]),
}


@pytest.mark.slow
@pytest.mark.parametrize("own", WRITERS)
def test_a_function_replaces_only_its_own_kind(own):
    others = {path: path.read_bytes() for path in Path().iterdir() if path.name != own}
    for path in others:
        with pytest.raises(bs.InputError, match=f"{path}: holds .*choose another name"):
            WRITERS[own](path)
    WRITERS[own](own)
    WRITERS[own](own)
    assert {path: path.read_bytes() for path in Path().iterdir() if path.name != own} == others


@pytest.mark.parametrize(
    ("line", "held"),
    [
        ("solve case.toml -o sweep.h5", "a boxstrip sweep"),
        ("solve case.toml -o foreign.h5", "another program's HDF5 data"),
        ("calibrate four_cell_study.toml -o result.h5", "a boxstrip result"),
        ("schema -o case.toml", "a TOML file"),
        ("schema -o case.expected.json", "JSON data"),
        ("buckle case.toml -o workbook.csv", "binary data"),
        ("export result.h5 --table reactions -o workbook.csv", "binary data"),
    ],
)
def test_a_command_refuses_another_kind(line, held):
    copy_example("four_cell_study")
    output = Path(line.split()[-1])
    before = output.read_bytes()
    ran = run_line(line)
    assert ran.exit_code == 2
    assert f"{output}: holds {held}, which would be replaced" in ran.stderr
    assert output.read_bytes() == before


@pytest.mark.parametrize("name", ["schema.json", "schema.txt"])
def test_a_schema_replaces_a_schema(name):
    assert [run("schema", kind, "-o", name).exit_code for kind in ("case", "chord")] == [0, 0]


def test_a_file_that_was_saved_again_as_utf16_keeps_its_kind():
    Path("case.expected.json").write_text('{"snapshot": true}', encoding="utf-16")
    with replacing("case.expected.json") as temporary:
        temporary.write_text('{"snapshot": false}')
    assert Path("case.expected.json").read_text() == '{"snapshot": false}'


@pytest.mark.parametrize("size", [0, 9000])
def test_an_empty_file_and_a_truncated_result_are_replaced(size):
    os.truncate("result.h5", size)
    WRITERS["result.h5"]("result.h5")
    assert bs.load("result.h5").summary == bs.load(STORED / "result_v1.h5").summary


def test_a_forced_example_replaces_anything():
    shutil.copy("sweep.h5", "cantilever_4.toml")
    copy_example("cantilever_4", force=True)
    assert Path("cantilever_4.toml").read_bytes() == Path("case.toml").read_bytes()


@posix
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_link_and_the_mode_of_its_target_are_kept(mode):
    target, link = Path("table.csv"), Path("latest.csv")
    target.write_text("old")
    target.chmod(mode)
    link.symlink_to(target)
    with replacing(link) as temporary:
        assert stat.S_IMODE(temporary.stat().st_mode) & ~mode == 0
        temporary.write_text("new")
    assert link.is_symlink()
    assert (target.read_text(), stat.S_IMODE(target.stat().st_mode)) == ("new", mode)


@posix
@pytest.mark.parametrize(
    ("target", "message"), [("case.toml", "holds a TOML"), ("link.csv", "symbolic links")]
)
def test_a_link_to_another_kind_or_to_itself(target, message):
    Path("link.csv").symlink_to(target)
    with pytest.raises(bs.InputError, match=message):
        WRITERS["table.csv"]("link.csv")


@posix
def test_the_data_is_synced_before_the_rename_and_the_folder_after(monkeypatch):
    synced = []

    def fsync(descriptor):
        synced.append((stat.S_ISDIR(os.fstat(descriptor).st_mode), Path("table.csv").exists()))

    monkeypatch.setattr(os, "fsync", fsync)
    WRITERS["table.csv"]("table.csv")
    assert synced == [(False, False), (True, True)]


def test_a_failed_sync_keeps_the_old_file_unless_the_disk_has_no_sync(monkeypatch):
    def fsync(_):
        raise OSError(answer, os.strerror(answer))

    monkeypatch.setattr(os, "fsync", fsync)
    Path("table.csv").write_text("old")
    answer = errno.ENOSPC
    with pytest.raises(bs.InputError, match="No space left"):
        write_table("table.csv", ["z", "x"], [])
    assert Path("table.csv").read_text() == "old"
    answer = errno.EINVAL
    write_table("table.csv", ["z", "x"], [])
    assert Path("table.csv").read_text() == "z,x\n"
