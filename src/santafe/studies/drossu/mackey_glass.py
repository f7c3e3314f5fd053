from dataclasses import dataclass
from functools import partial
from typing import Any, Final, Literal, NamedTuple

import numpy as np

from santafe.methods.core.recipe import Fit, Recipe
from santafe.methods.linear.ar import AR
from santafe.methods.networks.dense.seeded import ARSeededNet, seeded_weights
from santafe.model.parameters import Count
from santafe.specs import Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.studies.base import DROSSU, Data, Models, Study
from santafe.studies.drossu import protocol

_EVERY = 6
_ORDER = 20
_HORIZONS = 1, 10, 20, 30
_SLOPES = 1, 0.5, 0.1
_METHODS = "AR", "seeded", "random", "direct", "4-10-10-1"
_FIG_8 = "AR", "seeded", "direct"
_INTEGRATIONS = {"mackey-glass": "Runge-Kutta", "mackey-glass-euler": "Euler"}


class Setup(NamedTuple):
    """One way to fill in what the paper leaves open."""

    dataset: str
    log_differenced: bool
    scaled: bool  # Centred and scaled into [-1, 1] before a net sees the values.


_PAPERS: Final = "log-differenced"
_SETUPS = {
    _PAPERS: Setup("mackey-glass", log_differenced=True, scaled=False),
    "centred": Setup("mackey-glass", log_differenced=False, scaled=True),
    "scaled": Setup("mackey-glass", log_differenced=True, scaled=True),
    "Euler": Setup("mackey-glass-euler", log_differenced=True, scaled=False),
    "Euler, scaled": Setup("mackey-glass-euler", log_differenced=True, scaled=True),
}
_GAINS = {  # The r² of one method at one horizon, less that of another.
    "net over AR 1": ("seeded 1", "AR 1"),
    "seeded over 4-10-10-1": ("seeded 1", "4-10-10-1 1"),
    "seeded over random": ("seeded 1", "random 1"),
    "iterated over direct 10": ("seeded 10", "direct 10"),
    "direct over AR 30": ("direct 30", "AR 30"),
}


@dataclass(kw_only=True)
class MackeyGlass(Study):
    """Eq. 16, Figs. 7 and 8: Mackey-Glass, up to 30 steps ahead.

    The series is sampled every 6; 1,000 values train and 1,000 test. The "seeded" net starts from
    an AR model's coefficients, and the others at random. All nets but the 4-10-10-1 are 20-20-1,
    and all but the direct one are iterated. The claims are judged on the paper's preprocessing:
    logs and differences alone. "Centred" has neither, and is scaled into [-1, 1]. The paper does
    not say how it integrated the series, or whether it scaled it, so a last table varies both.
    """

    section = DROSSU
    datasets = tuple(_INTEGRATIONS)
    effort = 5

    seeds: Count = 10
    epochs: Count = 2000
    preprocessings: tuple[Literal["log-differenced", "centred"], ...] = (_PAPERS, "centred")
    variants: tuple[Literal["scaled", "Euler", "Euler, scaled"], ...] = (
        "scaled",
        "Euler",
        "Euler, scaled",
    )

    @property
    def _preprocessings(self) -> list[str]:
        return list(dict.fromkeys([_PAPERS, *self.preprocessings]))

    def fits(self) -> dict[str, Fit]:
        wanted = [(setup, method) for setup in self._preprocessings for method in _METHODS]
        wanted += [(setup, method) for setup in self.variants for method in _FIG_8]
        return {f"{setup} {method}": self._fit(_SETUPS[setup], method) for setup, method in wanted}

    def _fit(self, setup: Setup, name: str) -> Fit:
        options: dict[str, Any] = protocol.LOG_DIFFERENCED if setup.log_differenced else {}
        net = partial(
            ARSeededNet,
            order=_ORDER,
            epochs=self.epochs,
            holdout=0,
            scale="peak" if setup.scaled else "none",
            **options,
        )
        methods = {
            "AR": AR(order=_ORDER, **options),
            "seeded": net(),
            "random": net(start="random"),
            "direct": net(start="random", strategy="direct", direct_steps=_HORIZONS),
            "4-10-10-1": net(start="random", order=4, hidden=(10, 10), epochs=2 * self.epochs),
        }
        return Fit(
            setup.dataset,
            protocol.TRAIN * _EVERY,
            Recipe.of(methods[name]),
            range(self.seeds),
            horizon=max(_HORIZONS) if name == "direct" else 1,
            every=_EVERY,
        )

    def run(self, data: Data, models: Models) -> Findings:
        r2 = {
            f"{label} {h}": protocol.r2(models[label], data[fit.dataset].series[::_EVERY], h)
            for label, fit in self.fits().items()
            for h in _HORIZONS
        }
        bounds = {slope: _worst_relative_error(slope) for slope in _SLOPES}
        head_start = protocol.head_start(models[f"{_PAPERS} seeded"], models[f"{_PAPERS} random"])
        measured = r2 | {"head start": head_start}
        for name, (ours, rival) in _GAINS.items():
            measured[name] = r2[f"{_PAPERS} {ours}"].minus(r2[f"{_PAPERS} {rival}"].value)
        measured |= {f"eq. 16 slope {slope}": Measured(error) for slope, error in bounds.items()}

        eq_16 = [{"slope": slope, "worst error, %": error} for slope, error in bounds.items()]
        labels = [f"{setup} {method}" for setup in self._preprocessings for method in _METHODS]
        tables = [
            Table("eq-16", "How far the seeded net starts from its AR model, on [-1, 1].", eq_16),
            Table(
                "r2",
                "r² at each step alone, median over seeds. A net that diverges counts as -10.",
                [{"method": label} | _by_step(r2, label) for label in labels],
            ),
            Table(
                "sensitivity",
                "Fig. 8's r², with logs and differences throughout. Worst and best are seeds.",
                _sensitivity(r2, [_PAPERS, *self.variants]),
            ),
        ]
        panels = [_r2_panel(r2, setup) for setup in (*self._preprocessings, *self.variants)]
        curves = [
            protocol.learning_curves(setup, models[f"{setup} seeded"], models[f"{setup} random"])
            for setup in self._preprocessings
        ]
        caption = "Fig. 8, as printed and in each variant. Watch the seeded net at step 30."
        figures = [
            Figure("fig-8", caption, panels, 2),
            Figure("learning", "What the AR start buys, and how long the lead lasts.", curves, 2),
        ]
        return Findings(tables, figures, measured)


def _by_step(r2: dict[str, Measured], label: str) -> Row:
    return {f"step {h}": r2[f"{label} {h}"].value for h in _HORIZONS}


def _sensitivity(r2: dict[str, Measured], setups: list[str]) -> list[Row]:
    rows = []
    for name in setups:
        setup = _SETUPS[name]
        for method in _FIG_8:
            if method == "AR" and setup.scaled:  # Scaling changes nothing for a linear model.
                continue
            last = r2[f"{name} {method} 30"]
            rows.append(
                {"series": _INTEGRATIONS[setup.dataset], "scaled": setup.scaled, "method": method}
                | _by_step(r2, f"{name} {method}")
                | {"worst at 30": last.low, "best at 30": last.high}
            )
    return rows


def _r2_panel(r2: dict[str, Measured], setup: str) -> Panel:
    marks = [
        Mark("joined", _HORIZONS, list(_by_step(r2, f"{setup} {method}").values()), method)
        for method in _FIG_8
    ]
    return Panel(setup, "steps ahead", "r² (cut off at -0.1)", marks, ylim=(-0.1, 1.03))


def _worst_relative_error(slope: float) -> float:
    """In percent: how far the seeded net of the model y = x is from that model, on [-1, 1]."""
    network = ARSeededNet(slope=slope).build_network(1)
    weights = seeded_weights(network, coefficients=np.ones(1))
    x = np.linspace(-1, 1, 200)[:, None]
    return float(100 * np.abs(network(weights, x) / x - 1).max())
