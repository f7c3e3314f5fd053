from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from santafe.analysis.design import check_at
from santafe.data.systems import quadratic_map
from santafe.methods.baselines.naive import Mean
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.networks.dense.feedforward import FeedforwardNet
from santafe.methods.networks.dense.per_step import fit_at_rates
from santafe.methods.networks.dense.trials import Patterns, Trial
from santafe.model.parameters import Count, Positive
from santafe.series import Array
from santafe.specs import Findings, Measured, Row, Table
from santafe.studies.base import WEIGEND, Data, Models, Study

_TRAIN = 1000
_HELD_OUT = slice(800, _TRAIN)
_TESTED = slice(_TRAIN, 3000)
_NOISE = 0.3  # Of the oversampled series, in its standard deviations.

Seeds = list[FeedforwardNet]  # One net, trained from each seed.


@dataclass(frozen=True)
class Example:
    series: Array
    lags: int
    horizons: tuple[int, ...]


@dataclass(kw_only=True)
class ThreeCases(Study):
    """Table 12.1: three ways to forecast several steps ahead.

    Case 1 iterates a one-step net, case 2 trains that net further through its own iterations, and
    case 3 jumps there directly. The paper expects iteration to win on noise-free chaos, such as the
    quadratic map, and the jump where noisy data are sampled much faster than they change; for that
    we add noise to Mackey-Glass at unit steps. All nets have 12 hidden units and learn 800 values.
    The next 200 stop them and choose their rate, and 2,000 more test.
    """

    section = WEIGEND
    datasets = ("laser", "mackey-glass")
    effort = 25

    seeds: Count = 4
    epochs: Count = 500
    learning_rates: tuple[Positive, ...] = (0.0005, 0.002, 0.005, 0.02)

    def run(self, data: Data, models: Models) -> Findings:
        length = _TESTED.stop
        smooth = data["mackey-glass"].series[:length]
        noise = _NOISE * smooth.std() * np.random.default_rng(0).standard_normal(length)
        examples = {
            "quadratic map": Example(quadratic_map(length), lags=1, horizons=(2, 5)),
            "laser": Example(data["laser"].series[:length], lags=12, horizons=(2, 10)),
            "noisy, oversampled": Example(smooth + noise, lags=12, horizons=(5, 20)),
        }
        rows: list[Row] = []
        measured: dict[str, Measured] = {}
        for name, example in examples.items():
            x = example.series
            net = FeedforwardNet(lags=example.lags, epochs=self.epochs)
            one_step_nets = self._at_each_rate(net, x[:_TRAIN], horizon=1)
            for horizon in example.horizons:
                cases = self._three_cases(net, one_step_nets, x[:_TRAIN], horizon)
                constant = _error([Mean().fit(x[:_TRAIN])], x, _TESTED, horizon).value
                errors = {
                    case: _error(nets, x, _TESTED, horizon).with_null(constant)
                    for case, nets in cases.items()
                }
                rows += [
                    {"series": name, "steps ahead": horizon, "case": case}
                    | {"learning rate": cases[case][0].learning_rate}
                    | error.as_cells()
                    for case, error in errors.items()
                ]
            # The claims are about the last horizon, whose errors these are.
            iterated, direct = errors["1, iterated"], errors["3, direct"]
            measured[f"{name}, iterated over direct"] = iterated.over(direct.value)
            measured[f"{name}, direct over iterated"] = direct.over(iterated.value)
        caption = "nSSE at that step alone, over the seeds. A constant forecast scores about 1."
        return Findings([Table("table-12-1", caption, rows)], measured=measured)

    def _at_each_rate(self, net: FeedforwardNet, training: Array, horizon: int) -> list[Seeds]:
        return fit_at_rates(net, self.learning_rates, training, horizon, range(self.seeds))

    def _three_cases(
        self, net: FeedforwardNet, one_step_nets: list[Seeds], training: Array, horizon: int
    ) -> dict[str, Seeds]:
        """Each case at the rate that does best this far ahead on the held-out values."""

        def best(by_rate: list[Seeds]) -> Seeds:
            return min(by_rate, key=lambda nets: _error(nets, training, _HELD_OUT, horizon).value)

        iterated = best(one_step_nets)
        starts = [own.weights_[0] for own in iterated]
        further = _TrainedFurther(lags=net.lags, epochs=net.epochs, unroll=horizon, starts=starts)
        direct = replace(net, strategy="direct", direct_steps=(horizon,))
        return {
            "1, iterated": iterated,
            "2, trained through iterations": best(self._at_each_rate(further, training, horizon)),
            "3, direct": best(self._at_each_rate(direct, training, horizon)),
        }


@dataclass(kw_only=True, eq=False)
class _TrainedFurther(FeedforwardNet):
    """Starts from trained weights, as section 5.2 advises: teacher forcing comes first."""

    starts: list[Array]  # For each seed.

    def trial(self, training: Patterns, held_out: Patterns, rng: np.random.Generator) -> Trial:
        return replace(super().trial(training, held_out, rng), weights=self.starts[self.seed])


def _error(models: Sequence[Forecaster], x: Array, stretch: slice, horizon: int) -> Measured:
    """nSSE at step `horizon` alone, from every origin in the stretch."""
    checks = [check_at(model, x[: stretch.stop], stretch.start, horizon) for model in models]
    return Measured.median([1 - check.r2 for check in checks])
