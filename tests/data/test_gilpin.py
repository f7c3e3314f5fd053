"""Gilpin's benchmark. His own files are used if they are at hand, and small look-alikes always."""

import gzip
import json

import numpy as np
import pytest

from santafe.config.settings import Settings
from santafe.data.catalogue import CATALOGUE
from santafe.data.gilpin import MODELS, SYSTEMS
from santafe.data.sources import Source
from santafe.evaluation.forecasts import Forecasts
from santafe.evaluation.leaderboard import Leaderboard
from santafe.paths import DEFAULT_CONFIG
from santafe.storage import sha256
from santafe.workflow.steps import external


def our_scores(name, cache):
    """Each model's sMAPE on each system, by way of the chaos config and the pipeline's step."""
    task = Settings(DEFAULT_CONFIG.with_name("chaos.yaml")).task(name)
    collection = CATALOGUE[name].prepare(cache)
    collection.save(cache / "data.npz")
    made = {}
    for model in MODELS.values():
        asked = external.Settings(task, model, cache)
        external.run(asked, cache / "data.npz", [], cache / "out.npz", None)
        made[model] = Forecasts.open([cache / "out.npz"])
    board = Leaderboard(task, collection, made)
    return list(board.truths), {model: board.losses[model]["sMAPE"][-1, 0] for model in made}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["gilpin-15", "gilpin-100"])
def test_all_his_stored_scores_follow_from_his_stored_forecasts(name, tmp_path):
    if skipped := CATALOGUE[name].fetch(tmp_path, Settings().places.mirrors):
        pytest.skip(skipped)
    file = tmp_path / list(CATALOGUE[name].files)[1]
    with (gzip.open if file.suffix == ".gz" else open)(file) as opened:
        stored = json.load(opened)
    systems, ours = our_scores(name, tmp_path)
    assert systems == SYSTEMS and len(ours) == 16
    for model, scores in ours.items():
        theirs = [stored[system][model]["smape"] for system in systems]
        np.testing.assert_allclose(scores, theirs, rtol=1e-3, err_msg=model)


def test_only_scored_systems_enter_and_the_last_value_is_not_scored(tmp_path, monkeypatch):
    ramp = np.arange(1.0, 181)
    forecast = {"prediction": [*(3 * ramp[150:179]), -1]}
    series, results = CATALOGUE["gilpin-15"].files
    trajectories = {system: {"values": ramp.tolist()} for system in ("Ramp", "Unscored")}
    (tmp_path / series).write_bytes(gzip.compress(json.dumps(trajectories).encode()))
    (tmp_path / results).write_text(json.dumps({"Ramp": dict.fromkeys(MODELS.values(), forecast)}))
    for file in (series, results):
        monkeypatch.setitem(CATALOGUE["gilpin-15"].files, file, Source(sha256(tmp_path / file), ()))
    systems, ours = our_scores("gilpin-15", tmp_path)
    assert systems == ["Ramp"] and ours["NBEATSModel"] == pytest.approx([100])
