from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from santafe.analysis.networks import hidden_activations
from santafe.methods.core.forecaster import fit_seeds
from santafe.methods.core.recipe import Fit, Recipe
from santafe.methods.linear.ar import AR
from santafe.methods.linear.threshold import TAR
from santafe.methods.networks.dense.feedforward import FeedforwardNet
from santafe.model.parameters import Count, Positive
from santafe.series import Array
from santafe.specs import TRUTH, Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.studies.base import WEIGEND, Data, Models, Study
from santafe.studies.forecasts import one_step
from santafe.studies.rows import choose
from santafe.studies.weigend.sunspot_years import TRAIN, arv, held_out_arv

_HELD_OUT = slice(177, TRAIN)  # 1877-1920.
_PERIODS = {"1921-55": slice(TRAIN, 256), "1956-79": slice(256, 280)}
_ALIVE = 0.01  # A unit survives if it moves the output by this share of the series' sd.
_ALIVE_LIMITS = 0.0001, 0.001, 0.01, 0.03, 0.1


@dataclass(kw_only=True)
class Sunspots(Study):
    """Sunspots: threshold autoregression and weight elimination.

    Both learn 1700-1920 and forecast one year ahead. ARV divides by the variance of 1700-1979.
    Weight elimination adds a penalty that drives small weights of the 12-8-1 net to zero. The
    penalty starts at zero, and adapts to keep the training error at a desired level. That level
    and the weights' scale are chosen by leaving out each fifth of 1712-1920 in turn. For
    comparison, a constant penalty is chosen on 1877-1920 after learning the years before.
    """

    section = WEIGEND
    datasets = ("sunspots",)
    effort = 15

    seeds: Count = 16
    epochs: Count = 3000
    penalties: tuple[Positive, ...] = (0.03, 0.1, 0.3, 1.0, 3.0)
    desired_errors: tuple[Positive, ...] = (0.1, 0.12, 0.14, 0.16)
    weight_scales: tuple[Positive, ...] = (0.1, 0.3, 1.0)

    @property
    def _net(self) -> FeedforwardNet:
        return FeedforwardNet(
            hidden=(8,),
            activation="logistic",
            direct_connections=False,
            epochs=self.epochs,
            learning_rate=0.01,
            holdout=0,
        )

    def fits(self) -> dict[str, Fit]:
        fits = {
            "tar": Fit("sunspots", TRAIN, Recipe.of(TAR())),
            "ar": Fit("sunspots", TRAIN, Recipe.of(AR(order=12))),
        }
        for penalty, stop in product(self.penalties, (_HELD_OUT.start, TRAIN)):
            net = replace(self._net, weight_elimination=penalty)
            fits[f"{penalty} {stop}"] = Fit("sunspots", stop, Recipe.of(net), range(self.seeds))
        return fits

    def run(self, data: Data, models: Models) -> Findings:
        x = data["sunspots"].series
        adaptive, search = self._adaptive(x)
        constant, penalties = self._constant(models, x)
        groups = {
            "AR(12)": models["ar"],
            "TAR": models["tar"],
            "weight elimination": adaptive,
            "constant penalty": constant,
        }
        measured = {
            f"{name} {period}": arv(group, x, years)
            for name, group in groups.items()
            for period, years in _PERIODS.items()
        }
        scores = [
            {"method": name} | {period: measured[f"{name} {period}"].value for period in _PERIODS}
            for name in groups
        ]
        units = [
            {"least influence, in sds": share} | _survivors(adaptive, share).as_cells()
            for share in _ALIVE_LIMITS
        ]
        tables = [
            Table("arv", "ARV on the two test periods; medians over seeds.", scores),
            Table("adaptive", "Choosing the adaptive penalty; medians over seeds.", search),
            Table("units", "Its surviving units, by where the line is drawn.", units),
            Table("penalties", "Choosing the constant penalty; medians over seeds.", penalties),
        ]
        measured["surviving units"] = _survivors(adaptive)
        return Findings(tables, [_forecasts_figure(groups, x)], measured)

    def _adaptive(self, x: Array) -> tuple[list[FeedforwardNet], list[Row]]:
        """The nets whose settings do best on held-out training years, and the table of all."""
        nets, rows = [], []
        for scale, error in product(self.weight_scales, self.desired_errors):
            nets.append(replace(self._net, desired_error=error, weight_scale=scale))
            score = held_out_arv(nets[-1], x, self.seeds)
            rows.append({"weight scale": scale, "desired error": error, "held-out ARV": score})
        chosen = nets[rows.index(choose(rows, "held-out ARV"))]
        return fit_seeds(chosen, x[:TRAIN], 1, range(self.seeds)), rows

    def _constant(self, models: Models, x: Array) -> tuple[list[FeedforwardNet], list[Row]]:
        """The same for the nets with a constant penalty."""
        rows: list[Row] = []
        for penalty in self.penalties:
            score = arv(models[f"{penalty} {_HELD_OUT.start}"], x, _HELD_OUT)
            rows.append({"penalty": penalty, "ARV 1877-1920": score.value})
        chosen = choose(rows, "ARV 1877-1920")["penalty"]
        for row in rows:
            row["surviving units"] = _survivors(models[f"{row['penalty']} {TRAIN}"]).value
        return models[f"{chosen} {TRAIN}"], rows


def _survivors(nets: list[FeedforwardNet], share: float = _ALIVE) -> Measured:
    """How many hidden units move the output by more than this share of the series' sd."""
    counts = []
    for net in nets:
        hidden = hidden_activations(net)
        to_output = net.network_.matrix(net.weights_[0], layer=2, source=1)[0]
        influence = hidden.std(axis=0) * np.abs(to_output)
        counts.append((influence > share).sum())
    return Measured.median(counts)


def _forecasts_figure(groups: Models, x: Array) -> Figure:
    years = 1700 + np.arange(TRAIN, len(x))
    looks = {"AR(12)": "ar", "TAR": "tar", "weight elimination": "feedforward"}
    marks = [Mark("joined", years, x[TRAIN:], TRUTH)] + [
        Mark("line", years, one_step(groups[name][0], x, slice(TRAIN, None)), name, like=like)
        for name, like in looks.items()
    ]
    caption = "One-step forecasts. The peak of 1957 is higher than any that was learned."
    return Figure("forecasts", caption, [Panel("", "year", "sunspot number", marks)])
