"""Tasks and commands on a file of many series."""

from functools import partial
from time import sleep

import numpy as np
import pandas as pd
import pytest
from support.projects import Finished, write
from support.running import edit, planned, run, santafe, scores

from santafe import load, score
from santafe.config.settings import Settings
from santafe.errors import InputError
from santafe.methods import AR
from santafe.processes.isolation import each_isolated
from santafe.tables import read_csv

CONFIG = """
claims: false
time_limit: 60
datasets: {shops: {path: shops.csv, id: all}}
methods:
  fragile: {class: fragile.Fragile}
  hopeless: {class: fragile.Fragile, params: {limit: 0}}
  outside: {forecast: outside.csv, task: sales}
tasks:
  sales: {dataset: shops, train: -6, horizons: [1, 6], methods: [ar, mean, fragile, hopeless]}
"""
FRAGILE = """
import os

class Fragile:
    def __init__(self, limit=1100):
        self.limit = limit

    def fit(self, series):
        if 1350 > series[0] > 1250:
            os.abort()
        if series[0] > self.limit + 50:
            raise ValueError("too large")

    def predict(self, histories, horizon):
        return [[history[-1]] * horizon for history in histories]
"""
NAMES = ["=1+1", "<b>shop</b>", *(f"shop {n}" for n in range(3, 15))]


def shops():
    """Monthly series of different lengths, at levels of 100 to 1,400, and one that is too short."""
    rng = np.random.default_rng(0)
    parts = []
    for number, name in enumerate([*NAMES, "new"], 1):
        length = 4 if name == "new" else 40 + number
        months = pd.date_range("2020-01-01", periods=length, freq="MS")
        values = 100 * number + rng.normal(size=length).cumsum()
        parts.append(pd.DataFrame({"unique_id": name, "ds": months, "y": values}))
    return pd.concat(parts)


def perfect_but_for_one():
    ends = shops().groupby("unique_id").tail(6).rename(columns={"y": "mean"})
    return ends[ends.unique_id != "shop 3"][["unique_id", "mean"]].to_csv(index=False)


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    files = {"my.yaml": CONFIG, "fragile.py": FRAGILE, "shops.csv": shops().to_csv(index=False)}
    files["outside.csv"] = perfect_but_for_one()
    return Finished(write(tmp_path_factory.mktemp("shops"), files), tmp_path_factory.mktemp("kept"))


@pytest.fixture
def folder(finished):
    return finished.afresh()


def board(folder, results="results", task="sales"):
    return {row["method"]: row for row in read_csv(folder / results / f"tables/tasks/{task}.csv")}


def test_each_series_is_fitted_by_itself(folder):
    each = []
    for name in NAMES:
        values = load(folder / "shops.csv", id=name).series
        mean = AR().fit(values[:-6]).forecast(6).mean
        each.append(score(values[-6:], mean, training=values[:-6])["MASE"])
    row = board(folder)["ar"]
    assert float(row["median MASE"]) == pytest.approx(np.median(each))
    assert float(row["mean from"]) < float(row["mean MASE"]) == pytest.approx(np.mean(each))
    assert row["median sMASE"]
    key = {"method": "ar", "metric": "MASE", "horizon": "6"}
    (stored,) = [own for own in scores(folder) if key.items() <= own.items()]
    assert float(stored["value"]) == pytest.approx(np.mean(each))


def test_a_failure_or_a_crash_costs_one_series_and_no_other(folder, finished):
    rows = board(folder)
    assert {name: (row["status"], row["failed series"]) for name, row in rows.items()} == {
        "outside": ("ok", "1"),
        "ar": ("ok", "0"),
        "mean": ("ok", "0"),
        "fragile": ("ok", "3"),
        "hopeless": ("failed", "14"),
    }
    assert float(rows["outside"]["share won"]) == pytest.approx(13 / 14)
    assert float(rows["outside"]["mean MASE"]) > 0
    by_series = read_csv(folder / "results/tables/series/sales.csv")
    notes = [row["note"] for row in by_series if row["method"] == "fragile"][-3:]
    assert "too large" in notes[0] and "crashed" in notes[1] and "too large" in notes[2]
    assert "fragile on sales failed: On 3 of 14 series" in finished.terminal


def test_ids_stay_text_and_what_is_left_out_is_named(folder):
    page = (folder / "results/report.html").read_text()
    assert "<b>shop</b>" not in page and "Left out for all methods: new." in page
    assert read_csv(folder / "results/tables/series/sales.csv")[0]["series"] == "'=1+1"


def test_only_what_an_edit_touches_reruns(folder):
    assert planned(folder) == {}
    assert planned(folder, "--retry-failed")["batch"] == 2
    edit(folder / "my.yaml", "horizons: [1, 6]", "horizons: [3, 6], ranked_by: sMAPE")
    assert "batch" not in planned(folder)
    run(folder)
    assert "median sMAPE" in list(board(folder)["ar"])[:6]


def test_a_filled_template_scores_as_on_the_board(folder):
    config = "--task", "sales", "--configfile", "my.yaml"
    santafe(folder, "export", *config)
    training, template = (pd.read_csv(folder / f"sales-{k}.csv") for k in ("train", "template"))
    assert len(training) == len(shops()) - 4 - 6 * 14
    template["mean"] = template["id"].map(training.groupby("id")["value"].mean())
    template.to_csv(folder / "filled.csv", index=False)
    lines = santafe(folder, "score", "filled.csv", "--csv", *config).stdout.splitlines()
    (value,) = [line.split(",")[2] for line in lines if line.startswith("median MASE,6,")]
    assert float(value) == pytest.approx(float(board(folder)["mean"]["median MASE"]))


@pytest.mark.parametrize("piped", [False, True])
def test_compare_takes_all_the_series_of_a_file(tmp_path, piped):
    text = shops().groupby("unique_id").head(25).tail(54).to_csv(index=False)
    (tmp_path / "series.csv").write_text(text)
    file = "-" if piped else "series.csv"
    said = santafe(tmp_path, "compare", file, "--horizon", 3, input=text).stderr
    assert "Read 3 series of 4 to 25 steps" in said and "Nothing failed" in said
    rows = board(tmp_path, "series-comparison/results", "series-3")
    ahead = read_csv(tmp_path / "series-comparison/results/tables/outlook/series-3.csv")
    assert [row["id"] for row in ahead[::3]] == ["shop 13", "shop 14", "new"]
    assert rows["auto"]["absolute errors of"] == "median" and not rows["auto"]["tied with best"]


def test_forecast_continues_each_series(folder):
    flags = "--id", "all", "--horizon", 2, "--method", "persistence", "--timestamps"
    santafe(folder, "forecast", "shops.csv", *flags, "--output", "next.csv")
    table = pd.read_csv(folder / "next.csv")
    last = shops().groupby("unique_id", sort=False).y.last()
    assert table["mean"].tolist() == pytest.approx(last.repeat(2).tolist())
    assert table.iloc[-1][["id", "step", "time"]].tolist() == ["new", 2, "2020-06"]


def test_load_gives_a_collection_by_id_from_any_order_or_a_tsf_file(tmp_path):
    members = load(shops().sort_values("ds", kind="stable"), id="all")
    assert list(members) == [*NAMES, "new"] and members["shop 3"].seasons == (12,)
    head = "@attribute series_name string\n@attribute start_timestamp date\n@frequency monthly\n"
    rows = "T1:2020-01-01 00-00-00:1,2,4,8\nT2:2021-01-01 00-00-00:5,6,5\n"
    (tmp_path / "two.tsf").write_text(f"{head}@data\n{rows}")
    two = load(tmp_path / "two.tsf", id="all")
    assert two["T2"].series.tolist() == [5, 6, 5] and two["T2"].times[0].year == 2021


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("train: -6", "train: -600", "no series can be scored.* 600 values are held out"),
        ("train: -6", "train: -6, published: true", "only gilpin-15 and gilpin-100"),
        ("shops, train: -6", "gilpin-15, train: 140, published: true", "Give train: 150"),
    ],
)
def test_a_faulty_task_is_explained(folder, old, new, words):
    edit(folder / "my.yaml", old, new)
    with pytest.raises(InputError, match=words):
        Settings(folder / "my.yaml").task("sales")


def test_without_its_files_the_chaos_run_is_skipped(tmp_path):
    one_task = "{dataset: gilpin-15, train: 150, horizons: [29], published: true, methods: [mean]}"
    write(tmp_path, {"my.yaml": f"claims: false\nmirrors: []\ntasks: {{chaos: {one_task}}}"})
    assert "Skipped for lack of data: gilpin-15" in run(tmp_path).stderr
    assert {row["status"] for row in board(tmp_path, task="chaos").values()} == {"skipped"}


def test_the_time_limit_holds_for_each_work():
    results = each_isolated([partial(abs, -1), partial(sleep, 60), partial(abs, -3)], 2, None)
    assert [value for _, value in results] == [1, None, 3]
    assert "time limit" in results[1][0].reason
