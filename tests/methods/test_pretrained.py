"""The real pretrained models, against their libraries called directly.

The smallest is downloaded by name. `make test-rivals` adds the two large ones.
"""

import pickle
import sys

import numpy as np
import pytest
from support.pretrained import TINY, TINY_COMMIT, large, tiny

import santafe
from santafe import InputError, check_method
from santafe.methods import AR, Chronos, Ensemble, TimesFM
from santafe.series import BREAK

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore")]

SERIES = 20 + 5 * np.sin(np.arange(400) / 2) + np.random.default_rng(0).normal(size=400)
DECILES = [level / 10 for level in range(1, 10)]


def bolt_deciles(contexts, horizon):
    import torch
    from chronos import BaseChronosPipeline

    pipeline = BaseChronosPipeline.from_pretrained(TINY, revision=TINY_COMMIT)
    each = [pipeline.predict(torch.tensor(context), horizon)[0].T for context in contexts]
    return np.sort(each)


def test_it_reads_as_many_values_as_it_was_fitted_to_and_gives_its_own_quantiles():
    model = tiny().fit(SERIES[:100], 6)
    ours = model.distribution([SERIES[:100], SERIES[:333], SERIES[:40]], 6).quantiles(DECILES)
    theirs = bolt_deciles([SERIES[:100], SERIES[233:333], SERIES[:40]], 6)
    np.testing.assert_allclose(ours, theirs, rtol=1e-5)
    assert model.protocol_.intervals.cross_validation is None
    assert model.describe() == "a context of 100 values"
    assert tiny().fit(np.tile(SERIES, 6)).describe() == "a context of 2,048 values"


def test_it_can_be_a_member_of_an_ensemble():
    alone = [method.fit(SERIES[:200], 3).forecast(3).mean for method in (tiny(), AR())]
    model = Ensemble([tiny(), AR()], "cross-validated").fit(SERIES[:200], 3)
    assert model.traits.pretrained and model.weights_[0].min() > 0
    np.testing.assert_allclose(model.forecast(3).mean, (model.weights_ * alone).sum(axis=0))


def test_it_reads_across_gaps_and_fills_only_one_at_the_end():
    gapped = SERIES[:120].copy()
    gapped[[60, 110]] = BREAK, np.nan
    model = tiny().fit(gapped, 3)
    ours = model.quantiles(3, DECILES).T
    np.testing.assert_allclose(ours, bolt_deciles([gapped], 3)[0], rtol=1e-5)
    assert np.isfinite(model.predict([gapped[:111]], 3)).all()


def test_a_fit_holds_no_weights_and_all_fits_share_one_load(monkeypatch):
    first = tiny().fit(SERIES)
    first.forecast(2)
    assert len(pickle.dumps(first)) < 30_000
    monkeypatch.setattr(sys.modules["chronos"].BaseChronosPipeline, "from_pretrained", None)
    assert np.isfinite(pickle.loads(pickle.dumps(tiny().fit(SERIES[:50]))).forecast(2)).all()


def test_a_high_level_does_not_swallow_the_variation():
    centred = SERIES - SERIES.mean()
    low, high = (tiny().fit(centred + level).forecast(5).mean - level for level in (0, 1e9))
    np.testing.assert_allclose(high, low, atol=1e-3)


def test_it_keeps_the_contract():
    check_method(tiny())


def test_it_loads_from_a_folder_or_a_branch():
    pinned = tiny().fit(SERIES)
    from_folder = Chronos(pinned.folder_).fit(SERIES)
    np.testing.assert_array_equal(from_folder.forecast(3), pinned.forecast(3))
    assert len(Chronos(TINY).fit(SERIES).weights_.partition("@")[2]) == 40


def test_a_model_of_one_channel_says_that_it_cannot_use_inputs():
    with pytest.warns(UserWarning, match="cannot use inputs"):
        model = tiny().fit(SERIES, inputs=SERIES**2)
    np.testing.assert_array_equal(model.forecast(2), tiny().fit(SERIES).forecast(2))


def test_the_series_of_a_collection_share_batches_and_get_their_own_forecasts(monkeypatch):
    collection = {f"s{n}": (1 + n) * SERIES[n : 100 + 9 * n] for n in range(6)}
    sizes, forecast_batch = [], Chronos.forecast_batch

    def counting(self, contexts, horizon):
        sizes.append(len(contexts))
        return forecast_batch(self, contexts, horizon)

    monkeypatch.setattr(Chronos, "forecast_batch", counting)
    board = santafe.evaluate([tiny()], collection, horizons=[4], ranked_by="RMSE")
    assert sorted(sizes) == [1, 1, 4] and board.pretrained[0]
    errors = [tiny().fit(s[:-4]).forecast(4).mean - s[-4:] for s in collection.values()]
    expected = np.sqrt(np.mean(np.square(errors), axis=1)).mean()
    assert board["mean RMSE"][0] == pytest.approx(expected, rel=1e-4)


def test_a_model_that_would_learn_across_a_batch_is_told_not_to(monkeypatch):
    """As Chronos-3 does by default, though a later history holds an earlier one's truth."""
    model, asked = tiny().fit(SERIES), {}
    predict = model.network_.predict

    def sharing(inputs, prediction_length, cross_learning=True):
        asked["cross_learning"] = cross_learning
        return predict(inputs, prediction_length)

    monkeypatch.setattr(model.network_, "predict", sharing)
    model.forecast(2)
    assert asked == {"cross_learning": False}


def test_without_the_extra_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "timesfm", None)
    with pytest.raises(InputError, match=r"TimesFM needs timesfm.*pip install '.\[pretrained\]'"):
        TimesFM().fit(SERIES)


def test_chronos_2_takes_inputs_as_past_covariates():
    model = large(Chronos)
    inputs = np.roll(SERIES, -3)[:, None]
    model.fit(SERIES[:200], 5, inputs[:200])
    ours = model.distribution([SERIES[:200], SERIES[:390]], 5, [inputs[:200], inputs[:390]])
    given = {"target": SERIES[190:390], "past_covariates": {"lead": inputs[190:390, 0]}}
    (theirs,) = model.network_.predict([given], 5)
    assert len(ours.levels) == 21
    np.testing.assert_allclose(ours.values[1], np.sort(theirs[0].T), rtol=1e-4)
    check_method(Chronos)


def test_timesfm_gives_each_history_the_forecast_that_it_would_get_alone():
    model = large(TimesFM).fit(SERIES[:200], 5)
    histories = [SERIES[:390], SERIES[:40], SERIES[:200], SERIES[:60]]
    ours = model.distribution(histories, 5).quantiles(DECILES)
    import timesfm

    flags = "normalize_inputs", "use_continuous_quantile_head", "fix_quantile_crossing"
    for history, deciles in zip(histories, ours, strict=True):
        context = history[-200:]
        config = timesfm.ForecastConfig(len(context), 256, **dict.fromkeys(flags, True))
        model.network_.compile(config)
        _, theirs = model.network_.forecast(5, [context])
        np.testing.assert_allclose(deciles, theirs[0, :, 1:], rtol=1e-4)
    check_method(TimesFM)
