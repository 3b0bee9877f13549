"""A fault in the cache of compiled kernels costs a compilation, and nothing else."""

import errno
import os
import time

import numba
import pytest
from numba.core.caching import IndexDataCacheFile

from boxstrip_kernels import cache
from boxstrip_kernels.compiling import awaits_caching, kernel


@pytest.fixture(autouse=True)
def _own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(cache._KernelCache, "warned", False)


def run(value=1.5):
    """Call a kernel as a new process would. Returns its result, and whether it came from the cache."""

    def twice(x):
        return 2 * x

    compiled = kernel(twice)
    return compiled(value), bool(compiled.stats.cache_hits)


def with_a_hole(data):
    start = len(data) // 4
    return data[:start] + bytes(start) + data[2 * start :]


def no_room(*_):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:-20], with_a_hole])
def test_a_damaged_file_is_compiled_again_and_mended(tmp_path, suffix, damage):
    run()
    (path,) = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    assert [run(), run()] == [(3.0, False), (3.0, True)]


def test_a_full_disk_gives_one_warning_that_names_the_folder(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", no_room)
    assert [run(), run()] == [(3.0, False), (3.0, False)]
    (warning,) = caplog.messages
    assert str(tmp_path) in warning
    assert "No space left" in warning


def test_an_index_that_points_to_the_code_for_other_types(tmp_path, monkeypatch):
    run(1)
    next(tmp_path.rglob("*.nbi")).unlink()
    with monkeypatch.context() as full:
        full.setattr(IndexDataCacheFile, "_save_data", no_room)
        run(1.25)
    assert run(1.25) == (2.5, False)


def test_compiling_removes_only_the_unused_kernels_of_other_sources(tmp_path):
    run()
    (folder,) = tmp_path.iterdir()
    days_unused = {
        "strips.assemble_0000000a-100.py311.nbi": 8,
        "strips.assemble_0000000a-100.py311.1.nbc": 8,
        "strips.assemble_0000000b-100.py311.nbi": 8,
        "fields.read_0000000b-40.py311.nbi": 1,  # so that version may still be running
        f"strips.assemble_{cache.STAMP}-100.py312.nbi": 400,
        "strips.cpython-311.pyc": 400,
        "theirs.assemble-100.py311.nbi": 400,
    }
    for name, days in days_unused.items():
        (folder / name).touch()
        os.utime(folder / name, (time.time() - days * 86400, 0))
    run(1)
    assert [name for name in days_unused if not (folder / name).exists()] == list(days_unused)[:2]


def test_a_kernel_awaits_caching_until_any_process_has_compiled_it():
    def twice(x):
        return 2 * x

    name = twice.__qualname__
    first = kernel(twice)
    assert awaits_caching(first)
    assert first(1.5) == 3
    twice.__qualname__ = name  # as a new process would find it
    assert not awaits_caching(kernel(twice))
