"""The layouts are those of the Linux kernel's documents on cgroup v1 and v2."""

import os

import pytest

from boxstrip.sweep.workers import cores as module


def v1(folder, quota):
    return {f"{folder}/cpu.cfs_quota_us": f"{quota}\n", f"{folder}/cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("membership", "files", "count"),
    [
        ("0::/", {"cpu.max": "250000 100000\n"}, 3),
        ("0::/", {"cpu.max": "max 100000\n"}, 16),
        ("0::/jobs/7", {"jobs/cpu.max": "200000 100000", "jobs/7/cpu.max": "max 100000"}, 2),
        ("0::/jobs/7", {"jobs/cpu.max": "800000 100000", "jobs/7/cpu.max": "5000 100000"}, 1),
        ("0::/jobs/7", {"jobs/8/cpu.max": "100000 100000", "cpu.max": "9900000 100000"}, 16),
        ("5:cpuset:/b\n4:cpu,cpuacct:/a/b", v1("cpu,cpuacct/a", 400000) | v1("cpu,cpuacct/a/b", -1), 4),
        ("4:cpu,cpuacct:/docker/unseen", v1("cpu,cpuacct", 150000), 2),
        ("4:cpu:/", v1("cpu", -1), 16),
        ("nonsense", v1("cpu", 300000) | {"cpu.max": "1 0"}, 3),
        (None, {}, 16),
    ],
)
def test_the_tightest_quota_counts(tmp_path, monkeypatch, membership, files, count):
    for name, text in (files | ({"self": membership} if membership else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(module, "CGROUPS", tmp_path)
    monkeypatch.setattr(module, "MEMBERSHIP", tmp_path / "self")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 16)
    assert module.cores() == count
