from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from santafe.analysis.design import check_at
from santafe.data.systems import quadratic_map
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.networks.dense.feedforward import FeedforwardNet
from santafe.methods.networks.dense.per_step import fit_at_rates
from santafe.methods.networks.dense.trials import Patterns, Trial
from santafe.model.parameters import Count, Positive
from santafe.series import Array
from santafe.specs import Findings, Measured, Row, Table
from santafe.studies.base import WEIGEND, Data, Models, Study
from santafe.studies.forecasts import median_score

_TRAIN = 1000
_HELD_OUT_FROM = 800
_LENGTH = 3000
_NOISE = 0.3  # Of the oversampled series, in its standard deviations.

Seeds = list[FeedforwardNet]  # One net, trained from each seed.


@dataclass(kw_only=True)
class ThreeCases(Study):
    """Table 12.1: three ways to forecast several steps ahead.

    Case 1 iterates a one-step net, case 2 trains that net further on its iterated forecasts, and
    case 3 forecasts the far step directly. The paper expects iteration to win on noise-free chaos,
    such as the quadratic map. It expects the direct net to win where noisy data are sampled much
    faster than they change; for that we add noise to Mackey-Glass at unit steps. All nets have 12
    hidden units and learn 800 values. The next 200 serve to stop early and to choose the learning
    rate, and 2,000 more test.
    """

    section = WEIGEND
    datasets = ("laser", "mackey-glass")
    effort = 25

    seeds: Count = 4
    epochs: Count = 500
    learning_rates: tuple[Positive, ...] = (0.0005, 0.002, 0.005, 0.02)

    def run(self, data: Data, models: Models) -> Findings:
        smooth = data["mackey-glass"].series[:_LENGTH]
        noise = _NOISE * smooth.std() * np.random.default_rng(0).standard_normal(_LENGTH)
        examples = {  # The series, the nets' lags, and the horizons.
            "quadratic map": (quadratic_map(_LENGTH), 1, (2, 5)),
            "laser": (data["laser"].series[:_LENGTH], 12, (2, 10)),
            "noisy, oversampled": (smooth + noise, 12, (5, 20)),
        }
        rows: list[Row] = []
        measured: dict[str, Measured] = {}
        for name, (x, lags, horizons) in examples.items():
            net = FeedforwardNet(lags=lags, epochs=self.epochs)
            one_step_nets = self._at_each_rate(net, x[:_TRAIN], horizon=1)
            for horizon in horizons:
                cases = self._three_cases(net, one_step_nets, x[:_TRAIN], horizon)
                tested = partial(_error, x=x, start=_TRAIN, horizon=horizon)
                errors = {case: median_score(nets, tested) for case, nets in cases.items()}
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
            held_out = partial(_error, x=training, start=_HELD_OUT_FROM, horizon=horizon)
            return min(by_rate, key=lambda nets: np.median(list(map(held_out, nets))))

        iterated = best(one_step_nets)
        starts = [trained.weights_[0] for trained in iterated]
        further = _TrainedFurther(lags=net.lags, epochs=net.epochs, unroll=horizon, starts=starts)
        direct = replace(net, strategy="direct", direct_steps=(horizon,))
        return {
            "1, iterated": iterated,
            "2, trained through iterations": best(self._at_each_rate(further, training, horizon)),
            "3, direct": best(self._at_each_rate(direct, training, horizon)),
        }


@dataclass(kw_only=True, eq=False)
class _TrainedFurther(FeedforwardNet):
    """Starts from a one-step net's weights: section 5.2 advises training on true inputs first."""

    starts: list[Array]  # For each seed.

    def trial(self, training: Patterns, held_out: Patterns, rng: np.random.Generator) -> Trial:
        return replace(super().trial(training, held_out, rng), weights=self.starts[self.seed])


def _error(model: Forecaster, x: Array, start: int, horizon: int) -> float:
    """nSSE at step `horizon` alone, from every origin from `start` on."""
    return 1 - check_at(model, x, start, horizon).r2
