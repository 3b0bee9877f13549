import errno
import os
from pathlib import Path

import pytest

import boxstrip as bs
from boxstrip.sweep.storage.checkpoints import Checkpoints, keeping
from boxstrip.sweep.workers import dispatch
from sweeping import assert_same_rows, base_data, study

STUDY = study({"section.depth": {"from": 1.5, "to": 3, "num": 12}})


@pytest.fixture
def out(tmp_path, monkeypatch):
    monkeypatch.setattr(dispatch, "MAX_ROWS", 2)
    return tmp_path / "out.h5"


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return bs.run_sweep(STUDY, tmp_path_factory.mktemp("whole") / "out.h5", workers=1)


def interrupted(out, given=STUDY, **options):
    """Stop a sweep once it has five rows or more. Returns their number and their files."""
    add, done = Checkpoints.add, []

    def stopping(checkpoints, *chunk):
        if checkpoints.done >= 5:
            done.append(checkpoints.done)
            raise KeyboardInterrupt
        return add(checkpoints, *chunk)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Checkpoints, "add", stopping)
        with pytest.raises(KeyboardInterrupt):
            bs.run_sweep(given, out, workers=1, **options)
    return done[0], sorted(Path(f"{out}.parts").iterdir())


def test_a_stopped_sweep_carries_on_and_clears_up(out, whole):
    done, _ = interrupted(out)
    assert not out.exists()
    sweep = bs.run_sweep(STUDY, out, workers=1)
    assert sweep.reused == done
    assert_same_rows(sweep, whole)
    assert list(out.parent.iterdir()) == [out]


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: data[:-20] + bytes(20)]
)
def test_a_damaged_chunk_is_solved_again(out, whole, damage):
    done, (first, *_) = interrupted(out)
    first.write_bytes(damage(first.read_bytes()))
    sweep = bs.run_sweep(STUDY, out, workers=1)
    assert sweep.reused == done - 1
    assert_same_rows(sweep, whole)


def test_a_full_disk_loses_only_the_chunk_in_hand(out, whole, monkeypatch):
    write = Path.write_bytes

    def filling(path, data):
        if len(list(path.parent.glob("*-*.rows"))) < 3:
            return write(path, data)
        write(path, data[:50])
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", filling)
        with pytest.raises(bs.InputError, match=r"out.h5: cannot be written \(No space.*rows are kept"):
            bs.run_sweep(STUDY, out, workers=1)
    sweep = bs.run_sweep(STUDY, out, workers=1)
    assert 3 <= sweep.reused < 12
    assert_same_rows(sweep, whole)


def test_no_room_for_the_file_itself_loses_no_row(out, whole):
    resource = pytest.importorskip("resource")
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (6000, usual[1]))
    try:
        with pytest.raises(bs.InputError, match=r"out.h5: cannot be written \(File too large.*rows are kept"):
            bs.run_sweep(STUDY, out, workers=1)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    sweep = bs.run_sweep(STUDY, out, workers=1)
    assert sweep.reused == 12
    assert_same_rows(sweep, whole)


def test_a_finished_sweep_is_left_alone(out, caplog):
    assert bs.run_sweep(STUDY, out, workers=1).reused == 0
    before = out.stat()
    assert bs.run_sweep(STUDY, out, theory="hinged").reused == 12
    assert "nothing to do" in caplog.text
    assert (out.stat().st_ino, out.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)
    assert bs.run_sweep(STUDY, out, workers=1, overwrite=True).reused == 0


def test_chunks_that_outlive_their_file_are_cleared(out):
    _, files = interrupted(out)
    kept = {path: path.read_bytes() for path in files}
    bs.run_sweep(STUDY, out, workers=1)
    files[0].parent.mkdir()
    for path, data in kept.items():
        path.write_bytes(data)
    bs.run_sweep(STUDY, out)
    assert list(out.parent.iterdir()) == [out]


OTHERS = [
    (STUDY.replace(case=base_data(length=31.0)), {}),
    (study({"section.depth": {"from": 1.5, "to": 3.1, "num": 12}}), {}),
    (STUDY, {"theory": "vlasov"}),
    (STUDY, {"measure": lambda result: {}}),
]


@pytest.mark.parametrize(("other", "options"), OTHERS)
def test_another_study_is_never_mixed_in_or_replaced(out, whole, other, options):
    _, files = interrupted(out, other, **options)
    with pytest.raises(bs.InputError, match="unfinished rows of another study"):
        bs.run_sweep(STUDY, out, workers=1)
    assert sorted(files[0].parent.iterdir()) == files
    assert_same_rows(bs.run_sweep(STUDY, out, workers=1, overwrite=True), whole)

    before = out.read_bytes()
    with pytest.raises(bs.InputError, match="holds another study"):
        bs.run_sweep(other, out, **options)
    assert out.read_bytes() == before


def test_an_overwriting_sweep_spares_the_old_file_until_it_ends_and_resumes_too(out):
    out.write_text("notes")
    with pytest.raises(bs.InputError, match="is not a sweep"):
        bs.run_sweep(STUDY, out)
    done, files = interrupted(out, overwrite=True)
    assert out.read_text() == "notes"
    (mine := files[0].with_name("mine.txt")).write_text("kept")
    assert bs.run_sweep(STUDY, out, workers=1, overwrite=True).reused == done
    assert list(mine.parent.iterdir()) == [mine]


def test_a_second_run_in_the_same_process_is_refused(out):
    with keeping(out), pytest.raises(bs.InputError, match="another sweep is writing it now"):
        bs.run_sweep(STUDY, out, overwrite=True)
