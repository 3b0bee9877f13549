"""Kernels keep their copies of inner functions to themselves."""

import re

import numba
import numpy as np

from boxstrip_kernels.compiling import kernel
from boxstrip_kernels.lapack import factorise, multiply, new_room


def test_a_kernel_names_no_function_but_its_own(tmp_path, monkeypatch):
    """Other code would be bound to such a copy. It may round differently, or be called differently."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))

    @kernel
    def root_of_a_power(a, transposed):
        room, square, fourth = new_room(), np.zeros(a.shape), np.zeros(a.shape)
        multiply(room, 1.0, a, transposed, a, 0.0, square)
        multiply(room, 1.0, square, transposed, square, 0.0, fourth)
        factorise(room, fourth)
        return fourth

    assert root_of_a_power(np.diag([2.0, 3.0]), True).tolist() == [[4, 0], [0, 9]]
    code = root_of_a_power.inspect_llvm(root_of_a_power.signatures[0])
    named = re.findall(r"^define (?!private)[^@]*@(_ZN\w+)", code, re.MULTILINE)
    assert named
    assert all("root_of_a_power" in name for name in named)
