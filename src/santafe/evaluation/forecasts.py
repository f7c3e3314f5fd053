"""One method's forecasts for one task, and how they stand in a file."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from santafe.data.collection import ONLY, Collection
from santafe.distributions.interface import Distribution
from santafe.distributions.stored import from_arrays
from santafe.evaluation.stored import ForecastFacts
from santafe.processes.isolation import Outcome
from santafe.series import Array
from santafe.storage import read_arrays, read_facts, write_arrays

EXTERNAL = "external"  # The strategy of a forecast that was made elsewhere.
_MEANS_ALONE = "there are means alone, without an sd or quantiles"


class Undefined(Exception):
    """A forecast has no score by some metric, as means alone have no CRPS. The text says why."""


@dataclass(eq=False)
class SeriesForecast:
    """The forecasts of one series. `mean` and `sd` have the shape (seeds, origins, steps).

    `santafe.distributions.stored` describes the further arrays. `origins` and `median` may be
    there too.
    """

    arrays: dict[str, Array]
    strategy: str = EXTERNAL
    chosen: str = ""  # What its tuning chose.
    ran_away: float | None = None  # The share in which the divergence guard acted.
    cap: int | None = None  # On the training values, if the budget set one.
    used_inputs: bool | None = None
    weights: str = ""  # A pretrained model's, with their revision.

    @property
    def mean(self) -> Array:
        return self.arrays["mean"]

    @property
    def sd(self) -> Array:
        if "sd" not in self.arrays:
            raise Undefined(_MEANS_ALONE)
        return self.arrays["sd"]

    @cached_property
    def distribution(self) -> Distribution:
        if distribution := from_arrays(self.arrays):
            return distribution
        raise Undefined(_MEANS_ALONE)

    def quantiles(self, levels: ArrayLike) -> Array:
        return self.distribution.quantiles(levels)

    @property
    def has_median(self) -> bool:
        """Whether it is more than a mean and a Gaussian around it."""
        return not self.arrays.keys() <= {"origins", "mean", "sd"}

    @cached_property
    def median(self) -> Array:
        if "median" in self.arrays:
            return self.arrays["median"]
        return self.quantiles(0.5) if self.has_median else self.mean

    def part(self, seed: int, horizon: int) -> "SeriesForecast":
        """A copy of one seed's first steps, without the axis of the seeds."""
        cuts: dict[str, Any] = {
            "mixture": np.s_[:, seed, :, :horizon],
            "samples": np.s_[seed, ..., :horizon],
            "floor": seed,
            "levels": ...,
            "origins": ...,
        }
        usual = np.s_[seed, :, :horizon]
        arrays = {key: array[cuts.get(key, usual)].copy() for key, array in self.arrays.items()}
        return replace(self, arrays=arrays)


class Failure(NamedTuple):
    reason: str
    log: str = ""


@dataclass
class Forecasts:
    """`finished` and `failed` are keyed by the series' ids."""

    finished: dict[str, SeriesForecast] = field(default_factory=dict)
    failed: dict[str, Failure] = field(default_factory=dict)
    single: bool = False  # Whether the data set is one series.
    skipped: str = ""  # Why there were no data, or no weights.
    seeds: list[int] = field(default_factory=lambda: [0])
    strategy: str = ""  # What it was meant to be, in case no series finished.
    learned_from: int | None = None
    used_inputs: bool | None = None
    note: str = ""
    cpu_seconds: float = 0.0
    weights: str = ""
    fit_mb: float = 0.0

    @classmethod
    def for_data(cls, collection: Collection, **facts: Any) -> "Forecasts":
        return cls(single=collection.single, skipped=collection.about.skipped, **facts)

    def add(self, label: str, outcome: Outcome, made: SeriesForecast | None) -> None:
        """Take in how a fitted method did on one series."""
        if made and self.single:
            self.note, self.used_inputs = made.chosen, made.used_inputs
            self.learned_from = made.cap or self.learned_from
        if made:
            self.finished[label], self.weights = made, made.weights
        elif outcome.status == "skipped" and not self.finished:
            self.skipped = outcome.reason
        else:
            self.failed[label] = Failure(outcome.reason, outcome.log)

    def facts(self) -> ForecastFacts:
        """The status is ok if any series finished. `reason` then tells of the others."""
        finished = self.finished.values()
        reason, log = self.skipped, ""
        if self.failed:
            label, (reason, log) = next(iter(self.failed.items()))
            if not self.single:
                total = len(self.failed) + len(finished)
                reason = f"On {len(self.failed):,} of {total:,} series. {label}: {reason}"
        strategies = Counter(forecast.strategy for forecast in finished).most_common()
        diverged = [forecast.ran_away for forecast in finished if forecast.ran_away is not None]
        return ForecastFacts(
            status="skipped" if self.skipped else "ok" if finished else "failed",
            reason=reason,
            log=log,
            seeds=self.seeds,
            strategy=" or ".join(strategy for strategy, _ in strategies) or self.strategy,
            learned_from=self.learned_from,
            used_inputs=self.used_inputs,
            chosen=self.note,
            ran_away=float(np.mean(diverged)) if diverged else None,
            cpu_seconds=self.cpu_seconds or None,
            weights=self.weights,
            fit_mb=self.fit_mb,
        )

    @property
    def job_status(self) -> str:
        """One failed series marks the job, so that --retry-failed finds it."""
        return "skipped" if self.skipped else "failed" if self.failed else "ok"

    def save(self, path: Path) -> None:
        """One series has the arrays `mean`, `sd` and so on. In a batch, the n-th has `n/mean`."""
        facts: dict[str, object] = {**self.facts()}
        if self.single:
            arrays = self.finished[ONLY].arrays if self.finished else {}
        else:
            arrays = {
                f"{number}/{key}": array
                for number, forecast in enumerate(self.finished.values())
                for key, array in forecast.arrays.items()
                if key != "origins"
            }
            finished = {
                label: {"strategy": made.strategy, "chosen": made.chosen, "ran_away": made.ran_away}
                for label, made in self.finished.items()
            }
            facts |= {"finished": finished, "failed": self.failed, "note": self.note}
            facts["cpu_seconds"] = self.cpu_seconds
        write_arrays(path, facts, **arrays)

    @classmethod
    def open(cls, paths: Iterable[Path]) -> "Forecasts":
        """A method's file, or all its batches joined."""
        whole, *batches = map(cls._open_one, paths)
        for batch in batches:
            whole.finished |= batch.finished
            whole.failed |= batch.failed
            whole.cpu_seconds += batch.cpu_seconds
            whole.skipped = whole.skipped or batch.skipped
        if whole.skipped:  # It has no score on any series, or on all.
            whole.finished = {}
        return whole

    @classmethod
    def _open_one(cls, path: Path) -> "Forecasts":
        facts, arrays = read_facts(path), read_arrays(path)
        forecasts = cls(
            single="finished" not in facts,
            skipped=facts["reason"] if facts["status"] == "skipped" else "",
            note=facts["chosen"],
            cpu_seconds=facts["cpu_seconds"] or 0.0,
            weights=facts.get("weights", ""),
            fit_mb=facts.get("fit_mb", 0.0),
            **{key: facts[key] for key in ("seeds", "strategy", "learned_from", "used_inputs")},
        )
        if not forecasts.single:
            each = [SeriesForecast({}, **about) for about in facts["finished"].values()]
            for name, array in arrays.items():
                number, key = name.split("/")
                each[int(number)].arrays[key] = array
            forecasts.finished = dict(zip(facts["finished"], each, strict=True))
            forecasts.failed = {label: Failure(*why) for label, why in facts["failed"].items()}
        elif facts["status"] == "ok":
            about = facts["strategy"], facts["chosen"], facts["ran_away"]
            forecasts.finished[ONLY] = SeriesForecast(arrays, *about)
        elif facts["status"] == "failed":
            forecasts.failed[ONLY] = Failure(facts["reason"], facts["log"])
        return forecasts
