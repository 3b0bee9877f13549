"""Kernels keep their copies of inner functions to themselves."""

import re

import numba
import numpy as np
import pytest

from boxstrip_kernels.compiling import kernel
from boxstrip_kernels.doubling import doubled
from boxstrip_kernels.lapack import new_room
from boxstrip_kernels.prism import Prism


def test_a_kernel_names_no_function_but_its_own(tmp_path, monkeypatch):
    """Other code would be bound to such a copy. It may round differently, or be called differently."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))

    @kernel
    def stiffnesses(prism, levels):  # called twice, so that it is not inlined
        room = new_room()
        return doubled(room, prism, 1.0, levels).stiffness, doubled(room, prism, 2.0, levels).stiffness

    bars = np.array([np.diag([1.0, 0.0]), np.diag([0.0, 1.0])])
    short, long = stiffnesses(Prism(1, np.eye(2), bars, np.eye(2), np.zeros((2, 4)), 1.0), 2)
    assert [short[0, 0, 0], long[0, 0, 0]] == pytest.approx([2, 1])  # 2 E A / L, for half the stretch
    code = stiffnesses.inspect_llvm(stiffnesses.signatures[0])
    named = re.findall(r"^define (?!private)[^@]*@(_ZN\w+)", code, re.MULTILINE)
    assert named
    assert all("stiffnesses" in name for name in named)
