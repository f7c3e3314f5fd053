import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import argrelmin
from sklearn.linear_model import LinearRegression
from sklearn.neighbors import KNeighborsRegressor, NearestNeighbors

from santafe.data.systems import SYSTEMS
from santafe.kernels.passes import nearest_passes
from santafe.methods import KNN, LocalLinear, LocalSVD, Tuned
from santafe.methods.local.svd import low_pass_basis, surface_regression
from santafe.series import lag_windows


def test_knn_agrees_with_scikit_learn(rng):
    series, queries = rng.normal(size=300), rng.normal(size=(20, 3))
    expected = KNeighborsRegressor(5).fit(*lag_windows(series, 3)).predict(queries)
    np.testing.assert_allclose(
        KNN(lags=3, neighbours=5).fit(series).predict(queries, 1).mean, expected
    )


def test_local_linear_is_a_regression_on_the_neighbours(rng):
    series, query = rng.normal(size=300), rng.normal(size=(1, 3))
    windows, targets = lag_windows(series, 3)
    near = NearestNeighbors(n_neighbors=20).fit(windows).kneighbors(query)[1][0]
    expected = LinearRegression().fit(windows[near], targets[near]).predict(query)
    ours = LocalLinear(lags=3, neighbours=20, ridge=0).fit(series).predict(query, 1).mean
    np.testing.assert_allclose(ours, expected, atol=1e-8)


def test_parroting_copies_what_followed_the_best_match(rng):
    series = rng.normal(size=300)
    parrot = KNN(lags=6, neighbours=1, strategy="direct").fit(series, 20)
    np.testing.assert_allclose(parrot.predict([series[:100] + 0.01], 20).mean[0], series[100:120])


def test_each_pass_gives_one_neighbour():
    distances = np.array([3, 1, 1.1, 1.2, 9, 5, 4, 6, 7, 2, 8.0])
    assert sorted(nearest_passes(distances[None], 2, np.array([], int))[0]) == [1, 9]
    assert sorted(nearest_passes(distances[None], 2, np.array([3]))[0]) == [1, 3]


def test_the_low_pass_basis_drops_the_fastest_wave():
    basis = low_pass_basis(32, 0.5)
    np.testing.assert_allclose(basis.T @ basis, np.eye(16), atol=1e-12)
    assert np.sum(((-1) ** np.arange(32) @ basis) ** 2) < 0.02 * 32


def test_a_query_off_the_surface_is_projected_onto_it():
    points, targets = np.array([[[0, 0], [1, 0], [2, 0.0]]]), np.array([[[10], [12], [14.0]]])
    assert surface_regression(points, targets, np.array([[1.5, 99]]), 1) == pytest.approx(13)


def test_upsampling_helps_on_a_coarsely_sampled_flow(rng):
    series = SYSTEMS["lorenz"](rng, 700)
    windows, targets = lag_windows(series[300:], 8)

    def error(upsample):
        model = LocalSVD(lags=8, upsample=upsample, directions=2).fit(series[:300])
        return np.median(np.abs(model.predict(windows, 1).mean - targets))

    assert error(32) < error(1) / 2


def test_tuning_picks_the_lags_that_a_map_needs_and_survives_too_many():
    x = [0.1, 0.2]
    for _ in range(600):
        x.append(1 - 1.4 * x[-1] ** 2 + 0.3 * x[-2])
    tuned = Tuned(method=LocalLinear(neighbours=12), grid={"lags": [1, 2, 30, 5000]}).fit(x)
    assert tuned.choice_ == {"lags": 2}


@given(length=st.integers(1, 300), count=st.integers(1, 6))
def test_the_nearest_passes_are_scipys_lowest_local_minima(length, count):
    distances = np.random.default_rng(length).random((3, length))
    nearest = nearest_passes(distances, count, np.array([], int))
    for own, found in zip(distances, nearest, strict=True):
        minima = argrelmin(np.pad(own, 1, constant_values=np.inf))[0] - 1
        assert set(found) == set(minima[np.argsort(own[minima])[:count]])
