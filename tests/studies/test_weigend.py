"""Weigend's studies, each against something independent."""

from copy import deepcopy

import numpy as np
import pytest
from scipy.signal import lfilter
from scipy.spatial.distance import cdist
from scipy.stats import entropy, norm
from sklearn.decomposition import PCA
from sklearn.linear_model import LinearRegression
from sklearn.neighbors import KNeighborsRegressor
from sklearn.pipeline import make_pipeline
from statsmodels.tsa.ar_model import AutoReg
from support.studies import (
    dataset,
    forecasts_of,
    miniature,
    perform,
    planted,
    rounded_nall,
    row,
    rows,
    unexplained,
)

from santafe.analysis.embedding import lookup_error
from santafe.analysis.information import prediction_horizon
from santafe.data.systems import SYSTEMS, quadratic_map
from santafe.methods import FeedforwardNet, LocalSVD
from santafe.methods.networks.dense.trials import Patterns
from santafe.series import lag_windows, upsampled_phases
from santafe.studies.weigend.density import Densities
from santafe.studies.weigend.multi_step import ThreeCases
from santafe.studies.weigend.nyse import _split
from santafe.studies.weigend.sauer import variants
from santafe.studies.weigend.sunspots import _survivors


def test_the_redundancy_of_a_markov_chain_has_its_closed_form(rng):
    # Each step keeps its symbol with chance 0.9, and otherwise draws any of the eight.
    draws = np.cumsum(rng.random(10_000) > 0.9)
    symbols = rng.integers(8, size=10_000)[draws]
    new_bits = entropy([0.9 + 0.1 / 8] + [0.1 / 8] * 7, base=2)
    findings = perform("weigend-redundancy", planted(laser=32 * symbols))

    # About 900 changes leave a sampling error of 0.02 bits.
    pairs = row(findings, "redundancy", {"dimension": 2})
    assert findings.measured["entropy"].value == pytest.approx(3, abs=0.08)
    assert pairs["source entropy"] == pytest.approx(new_bits, abs=0.08)
    assert pairs["redundancy at delay 1"] == pytest.approx(3 - new_bits, abs=0.08)
    assert pairs["at delay 100"] == pytest.approx(0, abs=0.08)
    assert findings.measured["lags"].value == 1


@pytest.mark.filterwarnings("ignore::santafe.analysis.information.SmallSampleWarning")
def test_the_horizons_are_those_of_the_public_function(laser):
    findings = miniature("weigend-redundancy").findings
    x = laser[:10_000]
    assert findings.measured["horizon"].value == (prediction_horizon(x, 4, most=400) or 400)
    expected = prediction_horizon(x, 4, most=400, share=0.3)
    assert row(findings, "memory", {"share": 0.3})["horizon"] == expected


def test_dvs_tells_a_map_from_a_linear_process_and_from_noise(rng):
    linear = lfilter([1], [1, -0.8], rng.normal(size=1200))
    source = planted(laser=quadratic_map(1200), particle=linear, apnea=rng.normal(size=1200))
    findings = perform("weigend-dvs", source, queries=200)
    measured = {key: each.value for key, each in findings.measured.items()}

    assert measured["A local over global"] < 0.1
    assert measured["B local over global"] > 0.85
    # The mean size of a Gaussian is sqrt(2 / pi) sds, and the linear process has 0.6 sds of news.
    # 200 queries leave a sampling error of about 7%.
    assert measured["B error"] == pytest.approx(np.sqrt(2 / np.pi), rel=0.2)
    assert measured["error D over B"] == pytest.approx(0.6, rel=0.3)
    for quarter in rows(findings, "quarters"):
        assert (quarter["local over global"] < 0.5) == (quarter["set"] == "A")


def test_a_lookup_errs_as_scikit_learns_nearest_neighbour_does(rng):
    series = SYSTEMS["lorenz"](rng, 500)
    windows, targets = lag_windows((series - series.mean()) / series.std(), 3)
    nearest = KNeighborsRegressor(1).fit(windows[:397], targets[:397])
    expected = np.abs(nearest.predict(windows[397:]) - targets[397:]).mean()
    assert lookup_error(series, 3, queries=100) == pytest.approx(expected)


def test_the_distance_from_the_attractor_is_that_of_a_search_through_all_windows(laser):
    run = miniature("weigend-continuation")
    phases = upsampled_phases(laser[:1000], 16)
    attractor = np.vstack([lag_windows(phase, 8, 0)[0] for phase in phases])

    def distance(path):
        return cdist(lag_windows(path[100:], 8, 0)[0], attractor).min(axis=1).mean()

    path = run.models["local-svd"][0].protocol_.transformed.means([laser[:1000]], 500)[0]
    cells = row(run.findings, "attractor", {"forecast": "local-svd"})
    assert cells["nSSE at 100"] == pytest.approx(unexplained(laser[1000:1100], path[:100]))
    ratio = distance(path) / distance(laser[1000:1500])
    assert run.findings.measured["local over truth"].value == pytest.approx(ratio)


def test_sauers_table_scores_consecutive_windows_after_the_training_set(laser):
    run = miniature("weigend-sauer")
    whole = run.models["local-svd"][0]
    origins = 1000 + 100 * np.arange(run.study.windows)

    def errors(model):
        forecasts = model.protocol_.transformed.means([laser[:origin] for origin in origins], 100)
        truths = [laser[origin : origin + 100] for origin in origins]
        return np.array(list(map(unexplained, truths, forecasts)))

    plain = errors(LocalSVD(**whole.get_params() | {"upsample": 1}).fit(laser[:1000]))
    cells = row(run.findings, "steps", {"variant": "2 off: no interpolation"})
    assert cells["contest window"] == pytest.approx(plain[0])
    assert cells["mean"] == pytest.approx(plain.mean())
    assert cells["share of windows made worse"] == np.mean(plain > errors(whole))


@pytest.fixture
def sauer(rng):
    """A variant's one-step forecasts without filter or interpolation, and what to compare with."""
    series = SYSTEMS["lorenz"](rng, 400)
    queries = 0.9 * lag_windows(series[300:], 6)[0]
    whole = LocalSVD(lags=6, discard=0, upsample=1, directions=2)

    def forecasts(name, **settings):
        variant = variants(whole)[name].set_params(**settings)
        return variant.fit(series[:300]).predict(queries, 1).mean

    return forecasts, lag_windows(series[:300], 6), queries


def test_sauer_without_neighbours_is_principal_component_regression(sauer):
    forecasts, examples, queries = sauer
    expected = make_pipeline(PCA(2), LinearRegression()).fit(*examples).predict(queries)
    np.testing.assert_allclose(forecasts("3 off: all points, not neighbours"), expected)


def test_sauer_without_passes_regresses_on_the_plain_nearest_neighbours(sauer):
    forecasts, (windows, targets), queries = sauer
    near = np.argsort(((windows - queries[0]) ** 2).sum(axis=1))[:4]
    local = make_pipeline(PCA(2), LinearRegression()).fit(windows[near], targets[near])
    assert forecasts("several neighbours from one pass")[0] == pytest.approx(
        local.predict(queries[:1])[0]
    )


def test_low_passed_targets_differ_only_when_something_is_filtered(sauer):
    forecasts = sauer[0]
    np.testing.assert_allclose(forecasts("low-passed targets"), forecasts("all five steps"))
    assert not np.allclose(
        forecasts("low-passed targets", discard=0.5), forecasts("all five steps", discard=0.5)
    )


@pytest.mark.parametrize(
    ("case", "settings"),
    [("1, iterated", {}), ("3, direct", {"strategy": "direct", "direct_steps": (2,)})],
)
def test_table_12_1_scores_one_step_alone_at_the_rate_that_learns(laser, case, settings):
    run = miniature("weigend-multi-step")
    cells = row(run.findings, "table-12-1", {"series": "laser", "steps ahead": 2, "case": case})
    assert cells["learning rate"] == 0.005  # The other rate is too small to learn anything.
    times = range(1001, 3000)
    errors = []
    for seed in range(run.study.seeds):
        net = FeedforwardNet(epochs=run.study.epochs, learning_rate=0.005, seed=seed, **settings)
        net.fit(laser[:1000], 2)
        errors.append(unexplained(laser[times], forecasts_of(net, laser, times, 2)))
    assert cells["median"] == pytest.approx(np.median(errors))


def test_case_2_starts_from_the_nets_of_case_1():
    study = ThreeCases(seeds=2, learning_rates=(1e-12,))  # Too small to move a weight.
    x = quadratic_map(1000)
    trained = [FeedforwardNet(lags=1, epochs=5, seed=seed).fit(x) for seed in range(2)]
    cases = study._three_cases(FeedforwardNet(lags=1, epochs=1), [trained], x, horizon=3)
    for start, further in zip(trained, cases["2, trained through iterations"], strict=True):
        assert further.unroll == 3
        np.testing.assert_allclose(further.weights_[0], start.weights_[0], atol=1e-6)


def test_the_claims_on_table_12_1_are_about_the_longest_horizon():
    findings = miniature("weigend-multi-step").findings
    where = {"series": "quadratic map", "steps ahead": 5}
    iterated = row(findings, "table-12-1", where | {"case": "1, iterated"})["median"]
    direct = row(findings, "table-12-1", where | {"case": "3, direct"})["median"]
    assert findings.measured["quadratic map, iterated over direct"].value == iterated / direct


def test_input_noise_is_judged_at_the_level_that_does_best_on_held_out_years():
    run = miniature("weigend-input-noise")
    x = run.data["sunspots"].series
    levels = [cells for cells in rows(run.findings, "noises") if cells["noise"] > 0]
    best = min(levels, key=lambda cells: cells["held-out ARV"])["noise"]

    def arv(noise):
        errors = []
        for seed in range(run.study.seeds):
            net = FeedforwardNet(
                hidden=(16,), epochs=run.study.epochs, holdout=0, input_noise=noise, seed=seed
            )
            misses = forecasts_of(net.fit(x[:221]), x, range(221, 280)) - x[221:]
            errors.append(np.mean(misses**2) / x.var())
        return np.median(errors)

    plain = arv(0.0)
    assert row(run.findings, "remedies", {"remedy": "none"})["median"] == pytest.approx(plain)
    assert run.findings.measured["noise over none"].value == pytest.approx(arv(best) / plain)


def test_local_error_bars_are_scored_as_scipy_scores_them(laser):
    run = miniature("weigend-error-bars")
    scores = row(run.findings, "scores", {"seed": 0})
    truth = laser[1000:]
    forecast = run.models["net"][0].predict([laser[:t] for t in range(1000, len(laser))], 1)
    mean, sd = forecast.mean[:, 0], forecast.sd[:, 0]
    low, high = norm.interval(0.95, mean, sd)
    assert scores["NMSE phase 3"] == pytest.approx(unexplained(truth, mean))
    assert scores["coverage"] == pytest.approx(np.mean((low <= truth) & (truth <= high)))
    assert scores["nalL local"] == pytest.approx(rounded_nall(truth, mean, sd))
    widened = scores["widening"] * sd
    assert scores["nalL widened"] == pytest.approx(rounded_nall(truth, mean, widened))


def test_the_gain_of_local_bars_is_over_a_constant_that_the_best_one_beats():
    findings = miniature("weigend-error-bars").findings
    seeds = rows(findings, "scores")
    gains = [cells["nalL held-out constant"] - cells["nalL local"] for cells in seeds]
    assert findings.measured["nalL gain"].value == pytest.approx(np.median(gains))
    for cells in seeds:
        assert cells["nalL best constant"] < min(
            cells["nalL constant"], cells["nalL held-out constant"]
        )
        assert cells["NMSE phase 1"] != cells["NMSE phase 3"]


class SplitsAfterBrightValues:
    """Sure of the first of three bins; but after a value over 100, split in two at step 11."""

    def densities(self, histories, steps):
        chances = np.zeros((len(histories), steps, 3))
        chances[..., 0] = 1
        bright = [history[-1] > 100 for history in histories]
        chances[bright, 10] = 0.6, 0, 0.4
        return np.arange(3.0), chances


def test_planted_densities_give_their_modes_and_their_moved_mass(laser):
    findings = Densities().run({"laser": dataset("laser")}, {"net": [SplitsAfterBrightValues()]})
    share = np.mean(laser[9092:-12] > 100)
    steps = rows(findings, "modes")
    assert [cells["share with two modes"] for cells in steps] == pytest.approx(
        [0] * 10 + [share, 0]
    )
    changes = [cells["change from the step before"] for cells in steps[1:]]
    assert changes == pytest.approx([0] * 9 + [0.4 * share] * 2)
    assert findings.measured["two modes"].value == pytest.approx(share)
    assert findings.measured["last change"].value == pytest.approx(0.4 * share)
    still = [cells["share of origins"] for cells in rows(findings, "fixed-point")]
    assert still == pytest.approx([1 - share] * 4 + [1])  # Only the last limit is over 0.4.


@pytest.mark.parametrize(("first", "last"), [(1921, 1955), (1956, 1979)])
def test_the_sunspots_arv_is_statsmodels_error_over_the_variance_of_all_years(first, last):
    run = miniature("weigend-sunspots")
    x = run.data["sunspots"].series
    start, end = first - 1700, last - 1700
    forecasts = AutoReg(x[:221], 12).fit().apply(x).predict(start, end)
    truth = x[start : end + 1]
    arv = run.findings.measured[f"AR(12) {first}-{last % 100}"]
    assert arv.value == pytest.approx(np.mean((forecasts - truth) ** 2) / x.var())
    assert arv.null_values == pytest.approx([np.mean((x[:221].mean() - truth) ** 2) / x.var()])


def test_a_unit_survives_only_if_it_varies_and_reaches_the_output():
    net = deepcopy(miniature("weigend-sunspots").models["0.3 221"][0])
    weights = net.weights_[0]
    weights[:] = 0
    net.network_.matrix(weights, 1, 0)[:5, -1] = 1  # Units 0 to 4 follow the last value.
    net.network_.matrix(weights, 2, 1)[0, 2:] = -1  # Units 2 to 7 reach the output.
    assert _survivors([net]).value == 3


def test_nets_and_linear_models_find_the_planted_share_of_the_volume(rng):
    returns, volatility, noise = rng.normal(size=(3, 6000))
    size = np.abs(returns) / np.abs(returns).std()
    # Yesterday's absolute return makes 70% of the variance. Nothing can forecast the rest.
    volume = np.sqrt(0.7) * np.roll(size, 1) + np.sqrt(0.3) * noise
    source = planted(nyse=np.column_stack([volume, returns, volatility]))
    findings = perform("weigend-nyse", source, splits=8, epochs=10)

    # A test part of 1,500 days leaves a sampling error of 0.015.
    for models in rows(findings, "bootstrap"):
        assert models["mean"] == pytest.approx(0.3, abs=0.05)
    assert findings.measured["explained"].value == pytest.approx(0.7, abs=0.05)
    assert findings.measured["net over linear"].value == pytest.approx(1, abs=0.05)
    # Every net ends near the one linear solution, so its seed hardly matters.
    assert findings.measured["split over seed"].value > 2


def test_a_random_split_puts_each_day_in_one_part():
    days = np.arange(100.0)[:, None]
    split = _split(Patterns(days, days), seed=3)
    parts = [split.training.targets, split.held_out.targets, split.test.targets]
    assert [len(part) for part in parts] == [50, 25, 25]
    assert (split.training.targets.mean(), split.training.targets.std()) == pytest.approx((0, 1))
    # On one scale, and with no day twice, the days are evenly spaced again.
    steps = np.diff(np.sort(np.vstack(parts), axis=0), axis=0)
    np.testing.assert_allclose(steps, steps.mean())
