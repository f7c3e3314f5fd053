import os
import subprocess
import sys
import zipfile

import numpy as np
from support.running import santafe

from santafe.paths import ROOT


def test_the_wheel_alone_writes_a_report_and_nothing_into_itself(tmp_path):
    build = [
        sys.executable,
        "-m",
        "hatchling",
        "build",
        "--target",
        "wheel",
        "--directory",
        tmp_path,
    ]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    site, work = tmp_path / "site packages", tmp_path / "my work"
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site)
    work.mkdir()

    def files():
        return {path for path in site.rglob("*") if "__pycache__" not in path.parts}

    before, series = files(), "\n".join(map(str, np.random.default_rng(0).normal(size=40)))
    environment = os.environ | {"PYTHONPATH": str(site)}
    done = santafe(work, "compare", "-", "--horizon", 2, input=series, env=environment)
    assert str(site) in done.stderr and "Nothing failed" in done.stderr
    assert (work / "series-comparison" / "results" / "report.html").exists()
    assert files() == before
