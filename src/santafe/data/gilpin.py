"""The forecasting benchmark of Gilpin (2021): 131 chaotic systems, and 16 models' forecasts."""

import gzip
import json
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from santafe.data.collection import Collection
from santafe.data.dataset import Dataset
from santafe.data.fetch import fetch
from santafe.data.sources import SOURCES
from santafe.series import Array

SYSTEMS = 131
CREDIT = "Gilpin (2021)"
# Our name for each model, and the one in his files.
MODELS = {
    "gilpin-n-beats": "NBEATSModel",
    "gilpin-transformer": "TransformerModel",
    "gilpin-rnn": "RNNModel",
    "gilpin-tcn": "TCNModel",
    "gilpin-random-forest": "RandomForest",
    "gilpin-linear": "LinearRegressionModel",
    "gilpin-arima": "ARIMA",
    "gilpin-auto-arima": "AutoARIMA",
    "gilpin-smoothing": "ExponentialSmoothing",
    "gilpin-theta": "Theta",
    "gilpin-four-theta": "FourTheta",
    "gilpin-fft": "FFT",
    "gilpin-prophet": "Prophet",
    "gilpin-drift": "NaiveDrift",
    "gilpin-mean": "NaiveMean",
    "gilpin-seasonal-naive": "NaiveSeasonal",
}


@dataclass(frozen=True)
class Sampling:
    """Twelve periods of each system. His models learned ten, and the last value is not scored."""

    points: int  # In a period.
    files: tuple[str, str]  # The series, and his results.

    @property
    def about(self) -> Dataset:
        return Dataset(
            f"gilpin-{self.points}",
            f"{SYSTEMS} chaotic systems, {self.points} values a period",
            channels=("first coordinate",),
            time_unit="period",
            source="The test trajectories of W. Gilpin, Chaos as an interpretable benchmark for "
            "forecasting and data-driven modelling (NeurIPS 2021), and the stored forecasts of his "
            "16 models, from the dysts repository (Apache-2.0).",
        )

    @property
    def length(self) -> int:
        return 12 * self.points

    @property
    def train(self) -> int:
        return 10 * self.points

    @property
    def horizon(self) -> int:
        return self.length - self.train - 1

    def outline(self) -> Collection:
        """A collection of the right size, for planning before the files are there."""
        ramp = replace(self.about, values=np.arange(self.length, dtype=float)[:, None])
        return Collection(self.about, dict.fromkeys(map(str, range(SYSTEMS)), ramp))

    def prepare(self, cache: Path) -> Collection:
        """The systems that his results cover. The file of series has two more."""
        trajectories, results = (_read(file, cache) for file in self.files)
        about = replace(self.about, checksums={file: SOURCES[file].sha256 for file in self.files})
        members = {
            system: replace(about, values=np.array(trajectories[system]["values"], float)[:, None])
            for system in results
        }
        return Collection(about, members, steps_in_unit=self.points)

    def forecasts(self, model: str, cache: Path) -> dict[str, Array]:
        """One model's forecast of each system."""
        results = _read(self.files[1], cache)
        return {
            system: np.array(own[model]["prediction"], float) for system, own in results.items()
        }


def _sampling(points: int, results_suffix: str) -> Sampling:
    stem = f"test_univariate__pts_per_period_{points}__periods_12"
    return Sampling(points, (f"{stem}.json.gz", f"results_{stem}{results_suffix}"))


def _read(file: str, cache: Path) -> Any:
    content = fetch(file, SOURCES[file], cache, []).read_bytes()
    return json.loads(gzip.decompress(content) if file.endswith(".gz") else content)


COLLECTIONS = {own.about.name: own for own in (_sampling(15, ".json"), _sampling(100, ".json.gz"))}
