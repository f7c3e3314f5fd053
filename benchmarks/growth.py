"""How time and memory grow with ten times the input: python benchmarks/growth.py"""

from timing import alternate, publish  # isort: skip

import tempfile
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

import santafe
from santafe import analysis
from santafe.data.collection import ONLY, Collection
from santafe.data.dataset import Dataset
from santafe.data.systems import SYSTEMS
from santafe.evaluation.forecasts import Forecasts, SeriesForecast
from santafe.evaluation.leaderboard import Leaderboard
from santafe.evaluation.task import Task
from santafe.methods.core.forecaster import fit_seeds
from santafe.modelling.real_data import RealData
from santafe.series import histories_before

Work = Callable[[], object]
Case = tuple[str, int, Callable[[int], Work]]  # What grows, its first size, and the work at a size.
SERIES = SYSTEMS["noisy-lorenz"](np.random.default_rng(0), 100_000)
FOLDER = tempfile.TemporaryDirectory()


def reading(rows: int) -> Work:
    path = Path(FOLDER.name, f"{rows}.csv")
    times = pd.date_range("2000-01-01", periods=rows, freq="min")
    pd.DataFrame({"time": times, "value": np.resize(SERIES, rows)}).to_csv(path, index=False)
    return lambda: santafe.method("ar").fit(santafe.load(path).series).forecast(10)


def fitting(name: str, length: int, seeds: int = 1, **params: int) -> Work:
    method = santafe.method(name, **params)
    return lambda: fit_seeds(method, SERIES[:length], 10, range(seeds))


def forecasting(name: str, origins: int, **params: int) -> Work:
    model = santafe.method(name, **params).fit(SERIES[:1000], 10)
    return lambda: model.predict(histories_before(SERIES, 1000 + np.arange(origins)), 10)


def scoring(origins: int) -> Work:
    truth, *means = np.random.default_rng(0).normal(size=(11, origins, 10))
    data = Collection.of_one(Dataset("x", "x", np.append(SERIES[:10], truth)[:, None]))
    made = [SeriesForecast({"mean": mean[None], "sd": np.abs(mean[None])}) for mean in means]
    forecasts = {str(number): Forecasts({ONLY: each}) for number, each in enumerate(made)}
    return lambda: Leaderboard(Task("x", 10, [10], 10, 10), data, forecasts).summaries


def judging(steps: int) -> Work:
    """A long run's distances, fate and test, against six run lengths of held-out values."""

    def work() -> object:
        real = RealData(SERIES[:1000], SERIES[1000 : 1000 + 6 * steps], steps)
        return real.limit, real.verdict(SERIES[::-1][:steps], 0)

    return work


CASES: list[Case] = [
    ("rows: read a dated CSV, fit ar, forecast", 100_000, reading),
    (
        "length: redundancy",
        10_000,
        lambda n: lambda: [analysis.redundancy(SERIES[:n], 4, d) for d in range(1, 30)],
    ),
    ("length: DVS curve", 10_000, lambda n: lambda: analysis.dvs_curve(SERIES[:n], 6)),
    ("length: characterise", 10_000, lambda n: lambda: analysis.characterise(SERIES[:n])),
    ("length: fit fir", 1000, lambda n: fitting("fir", n, epochs=50)),
    ("length: fit feedforward", 1000, lambda n: fitting("feedforward", n, epochs=50)),
    ("length: fit local-linear", 5000, lambda n: fitting("local-linear", n)),
    ("length: fit auto", 1000, lambda n: fitting("auto", n)),
    ("seeds: fit fir", 4, lambda n: fitting("fir", 1000, n, epochs=20)),
    ("origins: forecast fir", 1000, lambda n: forecasting("fir", n, epochs=5)),
    (
        "origins: forecast local-svd",
        200,
        lambda n: forecasting("local-svd", n, lags=32, neighbours=4),
    ),
    ("steps: judge a free run", 1500, judging),
    ("origins: score ten methods", 1000, scoring),
]


def peak_bytes(work: Work) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main(cases: list[Case]) -> None:
    rows = []
    for name, size, make in cases:
        works = make(size), make(10 * size)
        (small, large), memory = alternate(*works, rounds=2), list(map(peak_bytes, works))
        rows.append(
            {
                "ten times the": name,
                "from": size,
                "time ratio": large / small,
                "memory ratio": memory[1] / memory[0],
            }
        )
    publish("growth", rows)


if __name__ == "__main__":
    main(CASES)
