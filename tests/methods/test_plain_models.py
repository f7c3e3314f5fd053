"""The protocol leaves a model alone, and goes by what it declares."""

from copy import copy
from dataclasses import dataclass

import numpy as np
import pytest

from santafe import Forecaster, InputError, Traits, check_method
from santafe import methods as m

WAVE = np.sin(0.5 * np.arange(1000))
LEARNED = []  # The parameters and the number of values, for each fit.


@dataclass
class Watched(Forecaster):
    holdout: object = None
    epochs: int = 100
    lags: object = "many"
    difference: bool = False

    def cost(self, work):
        return 1e-5 * self.epochs * work.values

    def learn(self, training):
        LEARNED.append((self.get_params(), np.isfinite(training.values).sum()))

    def extend(self, past, horizon):
        return np.repeat(past.recent, horizon, axis=1)


@pytest.fixture(autouse=True)
def nothing_learned():
    LEARNED.clear()


@pytest.mark.parametrize("holdout", [50, 1, -3, "last year", [1, 2]])
def test_a_holdout_that_is_no_share_means_nothing_to_the_protocol(holdout):
    found = Watched(holdout).fit(WAVE).forecast(3)
    np.testing.assert_array_equal(found, Watched().fit(WAVE).forecast(3))


def test_a_holdout_that_is_a_share_takes_the_place_of_cross_validation():
    Watched(0.2).fit(WAVE).forecast(3)
    assert len(LEARNED) == 1


def test_a_declared_holdout_must_be_a_share():
    with pytest.raises(InputError, match="share of the training part"):
        Traits(holdout=50)


def test_a_budget_cuts_epochs_only_if_they_are_declared():
    class Declared(Watched):
        traits = Traits(epochs_parameter="epochs")

    assert m.Tuned(method=Watched(), grid={}, budget=1).fit(WAVE).epochs == 100
    assert {params["epochs"] for params, _ in LEARNED} == {100}
    assert m.Tuned(method=Declared(), grid={}, budget=1).fit(WAVE).epochs < 30


def test_a_setting_called_difference_is_tuned_like_any_other():
    m.Tuned(method=Watched(), grid={"difference": [False, True]}).fit(WAVE + np.arange(1000))
    assert {params["difference"] for params, _ in LEARNED} == {False, True}


def test_a_forecast_fits_nothing_however_far_it_goes():
    model = m.Tuned(method=Watched(), grid={"epochs": [1, 2]}, steps=None).fit(WAVE)
    LEARNED.clear()
    model.forecast(30), model.sample(40), model.simulate(5)
    assert not LEARNED


def test_the_protocol_keeps_its_state_in_one_place():
    added = vars(Watched().fit(WAVE)).keys() - vars(Watched()).keys()
    assert added == {"protocol_", "timeline_"}


def test_a_users_wrapper_passes_settings_on_to_its_method():
    @dataclass
    class Around(Forecaster):
        method: Forecaster

        def learn(self, training):
            self.method.fit(training.values)

        def extend(self, past, horizon):
            return self.method.predict(past.recent, horizon).mean

        context = 2

    assert m.Tuned(method=Around(m.AR()), grid={"order": [1, 2]}).fit(WAVE).describe() == "order 2"


def test_check_method_sees_what_the_guard_would_hide():
    class Broken(Watched):
        def extend(self, past, horizon):
            return np.where(np.arange(horizon) > 0, np.nan, past.recent)

    with pytest.raises(AssertionError, match="NaN or infinite"):
        check_method(Broken)


def test_a_shallow_copy_forecasts_for_itself():
    model = m.AR(order=2).fit(WAVE)
    twin = copy(model)
    twin.coefficients_ = 0 * model.coefficients_
    assert np.ptp(twin.forecast(9).mean) == 0 < np.ptp(model.forecast(9).mean)
