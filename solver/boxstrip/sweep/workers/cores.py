"""How many cores this process may use."""

import math
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

CGROUPS = Path("/sys/fs/cgroup")
MEMBERSHIP = Path("/proc/self/cgroup")


def cores() -> int:
    """Those that it may run on, within the quota of its container, batch job or service."""
    count = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    return math.ceil(min([count, *map(_quota, _control_groups())]))


def _control_groups() -> Iterator[Path]:
    """The folders of this process's groups and of all above them, since any of those may set a quota.
    A container may see its own group as the top one, and then the others are not there."""
    yield from (CGROUPS, CGROUPS / "cpu")
    with suppress(OSError, ValueError):
        for line in os.fsdecode(MEMBERSHIP.read_bytes()).splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):  # cgroup v2 names none
                group = PurePosixPath(path.lstrip("/"))
                yield from (CGROUPS / controllers / folder for folder in (group, *group.parents))


def _quota(group: Path) -> float:
    """In cores, from the file of cgroup v2 or the two of v1. Those say "max" and -1 for no limit."""
    for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
        with suppress(OSError, ValueError):
            quota, period = (int(word) for name in names for word in (group / name).read_text().split())
            if quota > 0 and period > 0:
                return quota / period
    return math.inf
