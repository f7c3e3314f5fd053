"""A method's own distribution, from its fit to the scores."""

import numpy as np
import pytest
from scipy import stats
from support.projects import write
from support.running import run, scores

CONFIG = """
claims: false
datasets: {coin: {path: coin.csv, time: none}}
methods: {two-modes: {class: modes.TwoModes}}
tasks: {coin: {dataset: coin, train: 40, horizons: [1, 2], methods: [mean, two-modes]}}
"""
MODES = """
import numpy as np
import santafe

class TwoModes(santafe.Forecaster):
    preprocessing = santafe.Preprocessing(scale="none")
    traits = santafe.Traits(own_error_bars=True)

    def extend(self, past, horizon):
        ones = np.ones((len(past.recent), horizon, 2))
        return santafe.Mixture(ones / 2, ones * [-1, 1], ones / 10)
"""


def test_logs_and_crps_judge_the_mixture_and_nall_the_gaussian(tmp_path, rng):
    np.savetxt(tmp_path / "coin.csv", rng.choice([-1.0, 1.0], 80))
    run(write(tmp_path, {"my.yaml": CONFIG, "modes.py": MODES}))
    value = {(r["method"], r["metric"]): float(r["value"]) for r in scores(tmp_path)}
    assert value["mean", "logS"] == value["mean", "nalL"]
    assert value["two-modes", "nalL"] == pytest.approx(-stats.norm.logpdf(1, 0, np.sqrt(1.01)))
    assert value["two-modes", "logS"] == pytest.approx(-np.log(stats.norm.pdf(0, 0, 0.1) / 2))
    # The mean distance from the truth is 1 + 0.05 sqrt(2/pi); between draws, 1 + 0.1/sqrt(pi).
    expected = 1 + 0.05 * np.sqrt(2 / np.pi) - (1 + 0.1 / np.sqrt(np.pi)) / 2
    assert value["two-modes", "CRPS"] == pytest.approx(expected)
