"""What users made with a released version still opens."""

import csv
import json
import re
import shutil
from pathlib import Path

import pytest
from support.running import run, santafe, scores

from santafe.tables import read_csv

RELEASED = Path(__file__).with_name("released") / "format-1"


@pytest.fixture
def project(tmp_path):
    return shutil.copytree(RELEASED, tmp_path / "project")


def test_a_forecast_is_ranked_against_released_results(project):
    arguments = "score", "outside.csv", "--task", "wave-3", "--configfile", "my.yaml"
    assert re.search(r"ranks \d of 7", santafe(project, *arguments).stdout)


def test_released_results_rerun_to_the_same_scores_files_and_columns(project):
    run(project)
    assert {row["status"] for row in scores(project) if row["method"] != "outside"} == {"ok"}
    # The built-in entry is tuned now. The class's defaults are what it ran with.
    config = project / "my.yaml"
    untuned = "class: santafe.methods.FeedforwardNet"
    config.write_text(config.read_text().replace("like: feedforward", untuned))
    run(project)
    metrics = {row["metric"] for row in scores(RELEASED)}
    again = [row for row in scores(project) if row["metric"] in metrics]
    for new, old in zip(again, scores(RELEASED), strict=True):
        # The nets learn in float32, which processors round differently.
        tolerance = 1e-3 if old["method"] == "net" else 1e-7
        value, expected = (float(row.pop("value") or "nan") for row in (new, old))
        assert new == old
        if old["metric"] not in ("nalL", "CRPS", "coverage"):  # Error bars now come from all folds.
            assert value == pytest.approx(expected, rel=tolerance, nan_ok=True)

    for old in (RELEASED / "results").glob("**/*.*"):
        new = project / old.relative_to(RELEASED)
        if old.is_file() and not {"logs", "fits", ".santafe.json"} & set(old.parts):
            assert new.stat().st_mtime > old.stat().st_mtime, "It was not made again."
        if old.suffix == ".csv" and (rows := read_csv(old)):
            # From the header, since six windows are too few for comparisons.csv to have rows.
            columns = next(csv.reader(new.read_text().splitlines()))
            assert columns[: len(rows[0])] == list(rows[0])
            assert read_csv(new) or new.name == "comparisons.csv"

    report = santafe(project, "verify", "--reference", RELEASED / "results").stdout
    assert "5 results compared with the reference: all agree" in report


def test_a_users_class_is_compared_with_a_manifest_that_knows_it_by_its_folder(project):
    config = project / "my.yaml"
    config.write_text(config.read_text().replace("mean, ar, by-module, ridge, net", "ridge"))
    run(project, "results/manifest.json", "results/tables/scores.csv")
    older = shutil.copytree(project / "results", project / "older")
    manifest = json.loads((older / "manifest.json").read_text())
    manifest["settings"] |= manifest.pop("settings_in_place")
    (older / "manifest.json").write_text(json.dumps(manifest))
    assert "other settings" not in santafe(project, "verify", "--reference", older).stdout
