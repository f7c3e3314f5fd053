"""Wan's studies, each against something independent."""

import numpy as np
import pytest
from scipy.optimize import approx_fprime
from sklearn.linear_model import LinearRegression
from support.studies import (
    claims_of,
    forecasts_of,
    miniature,
    perform,
    rounded_nall,
    row,
    rows,
    unexplained,
)

from santafe.evaluation.claims import judge
from santafe.kernels import fir
from santafe.methods import FIRNet
from santafe.series import lag_windows
from santafe.studies.wan.entry import candidates_of, ideal_nall, submission
from santafe.studies.wan.gradient import _SHAPE, _plant, instantaneous_descent, temporal_descent
from santafe.studies.wan.laser import gain_of_selection


def iterate(model, x, start, steps=100):
    return model.predict([x[:start]], steps).mean[0]


def test_table_1_is_right_but_for_its_misprint():
    measured = perform("wan-size").measured
    wrong = {
        name
        for name, (claim, key) in claims_of("wan-size").items()
        if claim.verdict(measured[key].value) != "reproduced"
    }
    assert wrong == {"wan-5x5x5x5-parameters", "wan-5x5x5x5-static"}
    assert (measured["5x5x5x1 parameters"].value, measured["5x5x5x1 static"].value) == (605, 36_355)


def test_the_entry_has_the_papers_1105_parameters():
    assert miniature("wan-size").findings.measured["entry parameters"].value == 1105


def test_table_2_scores_the_stretches_that_it_names(laser):
    run = miniature("wan-laser")
    net = run.models["fir 0"][0]
    scores = row(run.findings, "seeds", {"seed": 0})
    for name, start, stop in [
        ("900-1000", 900, 1000),
        ("1001-1050", 1000, 1050),
        ("1001-1100", 1000, 1100),
    ]:
        truth = laser[start:stop]
        single = forecasts_of(net, laser, range(start, stop))
        iterated = iterate(net, laser, start, len(truth))
        assert scores[f"single {name}"] == pytest.approx(unexplained(truth, single))
        assert scores[f"iterated {name}"] == pytest.approx(unexplained(truth, iterated))


def test_the_entrys_likelihood_rests_on_iterated_errors_from_400_to_550(laser):
    run = miniature("wan-laser")
    net = run.models["fir 0"][0]
    origins = range(400, 550)
    forecasts = net.predict([laser[:origin] for origin in origins], 100).mean
    errors = forecasts - [laser[origin : origin + 100] for origin in origins]
    bars = np.sqrt(np.mean(errors**2, axis=0))
    nats = rounded_nall(laser[1000:1100], submission(iterate(net, laser, 1000), laser[:1000]), bars)
    scores = row(run.findings, "seeds", {"seed": 0})
    assert scores["nalL nats"] == pytest.approx(nats)
    assert 10 ** -scores["nalL base 10"] == pytest.approx(np.exp(-nats))


def test_the_nets_are_compared_with_the_linear_models_that_the_claims_name(laser):
    run = miniature("wan-laser")
    measured = run.findings.measured
    windows, targets = lag_windows(laser[:1000], 50)

    def left_over(order):
        inputs = windows[:, -order:]
        return 1 - LinearRegression().fit(inputs, targets).score(inputs, targets)

    def contest_error(model):
        return unexplained(laser[1000:1100], iterate(model, laser, 1000))

    assert measured["AR 50 over AR 15"].value == pytest.approx(left_over(50) / left_over(15))
    nets = np.median([contest_error(net) for net in run.models["fir 0"]])
    assert measured["FIR over AR"].value == pytest.approx(
        nets / contest_error(run.models["ar25"][0])
    )


def test_the_spliced_tail_continues_a_periodic_series_in_phase():
    wave = np.sin(2 * np.pi * np.arange(1100) / 37)
    entry = submission(wave[1000:1075], wave[:1000])
    np.testing.assert_allclose(entry, wave[1000:], atol=1e-3)


def test_the_spliced_tail_is_a_stretch_of_the_training_set(laser):
    entry = submission(miniature("wan-laser").models["fir 0"][0].simulate(100), laser[:1000])
    assert len(entry) == 100
    assert any(np.array_equal(entry[75:], laser[t : t + 25]) for t in range(976))


def test_ideal_bars_cost_nothing_when_right_and_the_closed_form_when_far_off():
    truth = np.zeros(2)
    assert ideal_nall(truth, truth) == pytest.approx(0, abs=1e-9)
    # A Gaussian's density at distance e is greatest where its sd is e.
    assert ideal_nall(truth, truth + 20) == pytest.approx(
        0.5 + np.log(20 * np.sqrt(2 * np.pi)), abs=1e-3
    )


def test_a_random_pick_seems_to_help_half_the_time_and_a_perfect_one_beats_it(rng):
    errors = rng.lognormal(size=(16, 4))
    gain = gain_of_selection(errors, errors.argmin(axis=1))
    assert gain.value == pytest.approx(np.median(errors.min(axis=1)) / np.median(errors))
    assert np.mean(np.less(gain.null_values, 1)) == pytest.approx(0.5, abs=0.1)
    assert gain.value <= min(gain.null_values)


@pytest.mark.parametrize(
    ("test", "starts"), [("both runs", [550, 900]), ("the run from 900", [900])]
)
def test_each_seed_keeps_the_architecture_that_iterates_best(laser, test, starts):
    run = miniature("wan-candidates")

    def squared_error(net):
        return sum(np.sum((iterate(net, laser, s) - laser[s : s + 100]) ** 2) for s in starts)

    all_taps = 10, 25, 50, 100
    pools = zip(*(run.models[f"taps {taps}"] for taps in all_taps), strict=True)
    kept = [min(pool, key=squared_error) for pool in pools]
    for taps in all_taps:
        count = row(run.findings, "architectures", {"taps": f"{taps}:5:5"})[f"chosen by {test}"]
        assert count == sum(net.taps[0] == taps for net in kept)
    errors = [unexplained(laser[1000:1100], iterate(net, laser, 1000)) for net in kept]
    arm = row(run.findings, "arms", {"candidates": "Wan's", "chosen by": test})
    assert arm["iterated 1001-1100"] == pytest.approx(np.median(errors))


def test_each_candidate_forecasts_with_its_weights_and_the_kept_one_as_the_net():
    net = miniature("wan-laser").models["fir 0"][0]
    kept = net.selection_errors_.argmin()
    same = [np.array_equal(c.simulate(10), net.simulate(10)) for c in candidates_of(net)]
    assert len(same) > 1 and np.flatnonzero(same).tolist() == [kept]


def test_a_pool_of_all_nets_keeps_the_one_that_iterates_best(laser):
    run = miniature("wan-candidates")
    nets = [net for seed in run.models["fir 0"] for net in candidates_of(seed)]
    best = min(unexplained(laser[900:1000], iterate(net, laser, 900)) for net in nets)
    where = {"nets to choose from": len(nets), "chosen by": "the run from 900"}
    assert row(run.findings, "pool-sizes", where)["iterated 900-1000"] == pytest.approx(best)


def test_each_recipe_is_scored_on_the_contest_window_and_on_all_90(laser):
    run = miniature("wan-start")
    errors = []
    for seed in range(run.study.seeds):
        net = FIRNet(epochs=run.study.epochs, candidates=1, zero_biases=True, seed=seed)
        origins = range(1000, 10_000, 100)
        forecasts = net.fit(laser[:1000]).predict([laser[:o] for o in origins], 100).mean
        errors.append(list(map(unexplained, [laser[o : o + 100] for o in origins], forecasts)))
    cells = row(run.findings, "recipes", {"change": "zero biases"})
    assert cells["contest window"] == pytest.approx(np.median(errors, axis=0)[0])
    assert cells["90 windows"] == pytest.approx(np.mean(errors))


def test_the_plant_is_that_of_fig_9(rng):
    x = rng.uniform(-0.5, 0.5, 20)
    expected = [x[k] + 2 * np.sin(x[k - 1]) + x[k - 5 : k].sum() / (x[k] + 1) for k in range(6, 20)]
    np.testing.assert_allclose(_plant(x[None])[0], [np.nan] * 6 + expected)


def test_the_multiplications_of_the_small_net_counted_by_hand():
    counts = row(miniature("wan-gradient").findings, "operations", {"net": "1x5x1, taps 4:4"})
    # Each layer has 20 coefficients. Unfolded, the first stands once for each of 4 taps above it.
    forward, deltas = 40, 20
    assert counts["temporal"] == forward + deltas + 40
    assert counts["instantaneous"] == forward + deltas + 4 * 20 + 20


def test_instantaneous_descent_follows_the_numerical_gradient_of_each_steps_error(rng):
    start = _SHAPE.random_weights(rng)
    x, desired = rng.normal(size=(2, _SHAPE.window + 1))

    def squared_error(weights, k):
        window = x[None, k + 1 - _SHAPE.window : k + 1]
        return (desired[k] - _SHAPE.extend(weights, window, 1)[0, 0]) ** 2

    # Pass only the newest hidden values: the older ones were made with the weights before the step.
    output_filter, _ = _SHAPE.layers(start)[1]
    output_filter[:, :-1] = 0
    first = _SHAPE.window - 1
    rate = 1e-4
    stepped = start - rate * approx_fprime(start, squared_error, 1e-7, first)
    squares = instantaneous_descent(start[None], x[None], desired[None], rate)[0]
    assert squares[0] == pytest.approx(squared_error(start, first))
    unchanged = squared_error(start, first + 1)
    expected = squared_error(stepped, first + 1)
    assert squares[1] - unchanged == pytest.approx(expected - unchanged, rel=0.01)


def test_the_two_gradients_coincide_as_the_rate_goes_to_zero(rng):
    weights = _SHAPE.random_weights(rng)[None]
    x, desired = rng.normal(size=(2, 1, 400))
    desired[:, : _SHAPE.window - 1] = np.nan

    def progress(descent):
        return (descent(weights, x, desired, 1e-4) - descent(weights, x, desired, 0.0))[0]

    assert np.corrcoef(progress(temporal_descent), progress(instantaneous_descent))[0, 1] > 0.99


def test_a_broken_method_turns_its_claims_to_not_reproduced(monkeypatch):
    def verdict():
        claim, key = claims_of("wan-gradient")["wan-gradients-alike"]
        return judge("", claim, perform("wan-gradient", runs=16).measured[key])["verdict"]

    monkeypatch.setattr("santafe.studies.wan.gradient._RATE", 0.025)  # Here the claim holds.
    assert verdict() == "reproduced"
    train = fir.train
    monkeypatch.setattr(fir, "train", lambda *arguments: train(*arguments[:5], 0 * arguments[5]))
    assert verdict() == "not reproduced"


@pytest.mark.parametrize(("name", "delay"), [("mackey-glass", 17), ("mackey-glass-30", 30)])
def test_mackey_glass_gives_the_log_rms_error_of_the_best_schedule(name, delay):
    run = miniature("wan-mackey-glass")
    schedules = [cells for cells in rows(run.findings, "schedules") if cells["delay"] == delay]
    best = schedules[np.nanargmin([cells["training error"] for cells in schedules])]
    assert [cells for cells in schedules if cells["chosen"]] == [best]

    x = run.data[name].series[::6]
    errors = []
    for seed in range(run.study.seeds):
        net = FIRNet(
            hidden=(15,),
            taps=(8, 2),
            epochs=run.study.epochs,
            learning_rate=best["first rate"],
            final_learning_rate=best["last rate"],
            holdout=0,
            candidates=1,
            seed=seed,
        )
        misses = forecasts_of(net.fit(x[:500]), x, range(500, 2000)) - x[500:]
        errors.append(np.log10(np.sqrt(np.mean(misses**2)) / x[500:].std()))
    assert run.findings.measured[f"delay {delay}"].value == pytest.approx(np.median(errors))
