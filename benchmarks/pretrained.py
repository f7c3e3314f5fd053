"""Chronos-2 through the workflow, against its library called directly: make bench-pretrained

Each side is a fresh process on one thread, so both pay for imports and for loading the model. Ours
is the whole command, from Snakemake's start to the table of scores.
"""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import publish

import santafe
from santafe.methods import Chronos
from santafe.specs import Row
from santafe.storage import read_arrays

# On the laser: the training values, the horizon, and the steps between origins.
CASES = [(1000, 100, 100), (4000, 1, 101)]
CONFIG = """
claims: false
tasks:
  case: {{dataset: laser, train: {0}, horizons: [{1}], stride: {2}, methods: [chronos-2]}}
"""
DIRECT = """
import sys
import numpy as np
from chronos import BaseChronosPipeline

model, revision, horizon = sys.argv[1:]
pipeline = BaseChronosPipeline.from_pretrained(model, revision=revision)
quantiles, _ = pipeline.predict_quantiles(
    list(np.load("contexts.npy")), int(horizon), pipeline.quantiles
)
np.save("quantiles.npy", np.concatenate(quantiles))
"""


def cpu_seconds(folder: Path, *arguments: object) -> float:
    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    before = used()
    cold = os.environ | {"SANTAFE_WARM": "0"}  # A warm process's time would escape the count.
    command = [sys.executable, *map(str, arguments)]
    subprocess.run(command, cwd=folder, env=cold, check=True, capture_output=True)
    return used() - before


def measure(folder: Path, train: int, horizon: int, stride: int) -> Row:
    laser, model = santafe.load("laser").series, Chronos().model
    origins = range(train, len(laser) - horizon + 1, stride)
    np.save(folder / "contexts.npy", [laser[origin - train : origin] for origin in origins])
    (folder / "case.yaml").write_text(CONFIG.format(train, horizon, stride))
    theirs = cpu_seconds(folder, "-c", DIRECT, model, Chronos.pinned[model], horizon)
    command = "-m santafe run --configfile case.yaml results/tables/scores.csv"
    ours = cpu_seconds(folder, *command.split())
    (quantiles,) = read_arrays(folder / "results/forecasts/case/chronos-2.npz")["quantiles"]
    difference = np.abs(quantiles - np.sort(np.load(folder / "quantiles.npy"))).max()
    return {
        "forecasts": len(origins),
        "context": train,
        "horizon": horizon,
        "direct, CPU seconds": theirs,
        "ours": ours,
        "ratio": ours / theirs,
        "largest difference": float(difference),
    }


def main() -> None:
    Chronos().fit(range(5))  # The download is not timed.
    rows = []
    for case in CASES:
        with tempfile.TemporaryDirectory() as folder:
            rows.append(measure(Path(folder), *case))
    publish("pretrained", rows)


if __name__ == "__main__":
    main()
