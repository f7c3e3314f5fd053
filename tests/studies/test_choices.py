"""What a study chooses must not depend on the values that it is then scored on."""

from dataclasses import replace

import numpy as np
import pytest
from sklearn.linear_model import LinearRegression
from support.studies import dataset, miniature, perform, rows, small_settings

from santafe.data.systems import SYSTEMS
from santafe.methods import AR
from santafe.series import lag_windows
from santafe.studies.forecasts import cross_validated

CASES = {
    # By study: the length of the training part, and the table and the columns that choose.
    "wan-mackey-glass": (3000, "schedules", ["training error", "chosen"]),
    "wan-candidates": (1000, "architectures", ["chosen by both runs"]),
    "drossu-video": (1000, "learning-rates", ["r²", "chosen"]),
    "weigend-error-bars": (1000, "scores", ["widening"]),
    "weigend-input-noise": (221, "noises", ["held-out ARV", "chosen"]),
    "weigend-sunspots": (221, "adaptive", ["held-out ARV", "chosen"]),
}


@pytest.mark.parametrize("name", CASES)
def test_other_test_values_change_the_scores_and_no_choice(name):
    train, table, columns = CASES[name]

    def with_other_test_values(set_name):
        data = dataset(set_name)
        values = data.values.copy()
        values[train:] = 1.5 * values[train:][::-1]
        return replace(data, values=values)

    def choices(findings):
        return [[row[column] for column in columns] for row in rows(findings, table)]

    first = miniature(name).findings
    second = perform(name, with_other_test_values, **small_settings(name))
    assert repr(first.tables) != repr(second.tables)
    np.testing.assert_array_equal(choices(first), choices(second))


@pytest.mark.parametrize(
    ("name", "table", "column", "best"),
    [
        ("drossu-video", "learning-rates", "r²", max),
        ("weigend-sunspots", "adaptive", "held-out ARV", min),
        ("weigend-sunspots", "penalties", "ARV 1877-1920", min),
    ],
)
def test_the_best_candidate_is_the_chosen_one(name, table, column, best):
    candidates = rows(miniature(name).findings, table)
    scores = [row[column] for row in candidates]
    assert len(set(scores)) > 1
    assert [row[column] for row in candidates if row["chosen"]] == [best(scores)]


def test_held_out_forecasts_come_from_a_fit_that_never_saw_their_block(rng):
    series = SYSTEMS["arma"](rng, 102)
    windows, targets = lag_windows(series, 2)
    block, touching = slice(40, 60), range(40, 62)  # Two more windows read from the third block.
    rest = LinearRegression().fit(*(np.delete(part, touching, 0) for part in (windows, targets)))
    forecasts = cross_validated(AR(order=2), series, start=2, seeds=1).mean
    np.testing.assert_allclose(forecasts[0, block], rest.predict(windows[block])[:, 0])
