import os
import shutil
import subprocess
import sys

import pytest

from santafe.paths import PACKAGE

# Imports every kernel and compiles the smallest: one step of a one-tap filter toward a target.
SCRIPT = """
import numpy as np
from santafe.kernels import bidirectional, dense, fir, lanes

weights, ones = lanes.pack([np.zeros(2)]), lanes.pack([np.ones(1)])
fir.train(weights, (1, 1), (1,), ones, ones, np.array([0.25]))
print(fir.__file__)
print(weights[:, 0].tolist())
"""


@pytest.mark.parametrize("writable", [False, True])
def test_kernels_compile_anywhere_and_are_cached_where_they_can_be(writable, tmp_path):
    """Permissions do not stop root, so every candidate folder is put under a regular file."""
    package = shutil.copytree(
        PACKAGE, tmp_path / "santafe", ignore=shutil.ignore_patterns("__pycache__")
    )
    (package / "kernels" / "__pycache__").touch()
    (file := tmp_path / "file").touch()
    environment = os.environ | {
        "PYTHONPATH": str(tmp_path),
        "HOME": str(file / "home"),
        "XDG_CACHE_HOME": str(file / "cache"),
        "NUMBA_CACHE_DIR": str((tmp_path if writable else file) / "numba"),
    }
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.splitlines() == [str(package / "kernels" / "fir.py"), "[0.5, 0.5]"]
    assert any(tmp_path.rglob("*.nbi")) == writable
