"""What a study is."""

import inspect
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from santafe.data.dataset import Dataset
from santafe.evaluation.metrics import nsse
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.recipe import Fit
from santafe.series import Array, futures_from, histories_before
from santafe.specs import Findings, Heading

Data = dict[str, Dataset]
Models = dict[str, list[Any]]  # For each requested fit, the fitted method of each seed.


# The sections of the report.
WAN = "Wan"
WAKUYA = "Wakuya and Zurada"
DROSSU = "Drossu and Obradovic"
WEIGEND = "Weigend"
BEYOND = "Beyond the papers"
PORTRAITS = "Data"

LASER_TRAIN = 1000  # The contest's training set.
LASER_STEPS = 100  # That the contest asked for.
LASER_AXES = "sample", "intensity"


@dataclass(kw_only=True)
class Study:
    """One experiment. Its fields are its settings, and its docstring heads it in the report.

    The fits that it asks for run as jobs of their own, and are shared with tasks and other
    studies that need the same ones.
    """

    section: ClassVar[str]  # Of the report: usually the paper.
    datasets: ClassVar[tuple[str, ...]] = ()
    effort: ClassVar[int] = 2  # Roughly its seconds, fits not counted.

    @classmethod
    def heading(cls) -> Heading:
        title, _, text = (inspect.getdoc(cls) or "").partition("\n\n")
        return Heading(cls.section, title.rstrip("."), text)

    def fits(self) -> dict[str, Fit]:
        return {}

    def run(self, data: Data, models: Models) -> Findings:
        raise NotImplementedError


def one_step(model: Forecaster, series: Array, start: int, stop: int) -> Array:
    """The means for `series[start:stop]`, each forecast from the true values before it."""
    return model.protocol_.learned.means(histories_before(series, np.arange(start, stop)), 1)[:, 0]


def iterated(model: Forecaster, history: Array, steps: int) -> Array:
    """The means for the `steps` values after one history."""
    return model.protocol_.learned.means([history], steps)[0]


def laser_window_errors(model: Forecaster, laser: Array, windows: int | None = None) -> Array:
    """The nSSE in each window of the task laser-rolling. The first is the contest's."""
    origins = np.arange(LASER_TRAIN, len(laser) - LASER_STEPS + 1, LASER_STEPS)[:windows]
    histories, fitted = histories_before(laser, origins), model.protocol_
    with np.errstate(all="ignore"):
        forecasts = fitted.guard(fitted.learned.means(histories, LASER_STEPS), histories).mean
    return np.array(list(map(nsse, futures_from(laser, origins, LASER_STEPS), forecasts)))
