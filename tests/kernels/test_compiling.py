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


@pytest.fixture
def read_only(tmp_path):
    """A copy of the package. Permissions do not stop root, so a file stands in its cache's way."""
    ignore = shutil.ignore_patterns("__pycache__")
    package = shutil.copytree(PACKAGE, tmp_path / "santafe", ignore=ignore)
    (package / "kernels" / "__pycache__").touch()
    return package


def trained_weights(package, **writable):
    nowhere = package / "kernels" / "__pycache__" / "below"
    places = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], nowhere) | writable
    environment = os.environ | places | {"PYTHONPATH": package.parent}
    done = subprocess.run(
        [sys.executable, "-B", "-c", SCRIPT], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    file, weights = done.stdout.splitlines()
    assert file == str(package / "kernels" / "fir.py")
    return weights


@pytest.mark.slow
@pytest.mark.parametrize("writable", [[], ["NUMBA_CACHE_DIR"]])
def test_kernels_compile_anywhere_and_are_cached_where_they_can_be(writable, read_only, tmp_path):
    assert trained_weights(read_only, **dict.fromkeys(writable, tmp_path / "cache")) == "[0.5, 0.5]"
    assert any(tmp_path.rglob("*.nbi")) == bool(writable)


@pytest.mark.slow
def test_a_read_only_install_runs_no_stale_kernel_after_an_upgrade(read_only, tmp_path):
    assert trained_weights(read_only, XDG_CACHE_HOME=tmp_path / "cache") == "[0.5, 0.5]"
    assert any(tmp_path.rglob("*.nbi"))
    # The upgrade changes a helper in another file than the kernel's.
    with (read_only / "kernels" / "lanes.py").open("a") as lanes:
        lanes.write("\n\n@inline\ndef add_scaled(target, factor, source):\n    pass\n")
    assert trained_weights(read_only, XDG_CACHE_HOME=tmp_path / "cache") == "[0.0, 0.5]"
