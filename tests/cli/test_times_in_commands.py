"""A file's times and gaps, from the command line to the output and the report."""

import csv
import io
import json
import sys

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm
from support.projects import write
from support.running import run, santafe, scores

from santafe.cli import compare, main
from santafe.config.settings import Settings
from santafe.data.reader.options import ReadOptions
from santafe.data.reader.series import read_series
from santafe.report import forecast_output
from santafe.tables import read_csv

MONTHS = pd.date_range("1949", periods=156, freq="MS", name="Month")
TRUTH = 100 + 30 * np.sin(np.arange(156) * np.pi / 6) + np.random.default_rng(0).normal(0, 1, 156)
SERIES = pd.Series(TRUTH, MONTHS, name="Passengers")[:144]
SUMMARY = "144 monthly values of Passengers, 1949-01 to 1960-12, no gaps"


@pytest.fixture
def forecast(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def forecast(flags="", series=SERIES):
        series.to_csv("air.csv")
        main(f"forecast air.csv --method ar --horizon 12 {flags}".split())
        return capsys.readouterr()

    return forecast


def columns(text):
    return pd.read_csv(io.StringIO(text))


def test_piped_output_is_plain_and_the_summary_stands_apart(forecast):
    out, err = forecast()
    assert out.startswith("step,mean,sd\n1,")
    assert err.startswith(f"santafe: Read {SUMMARY}.\n")


def test_times_and_levels_follow_the_released_columns(forecast):
    table = columns(forecast("--timestamps --level 80,95").out)
    assert list(table) == "step mean sd time median lo-80 hi-80 lo-95 hi-95".split()  # noqa: SIM905
    assert table["time"].tolist() == MONTHS[144:].strftime("%Y-%m").tolist()
    for name, share in {"median": 0.5, "lo-80": 0.1, "hi-95": 0.975}.items():
        np.testing.assert_allclose(table[name], norm.ppf(share, table["mean"], table["sd"]))


def test_a_terminal_gets_an_aligned_table_and_a_file_does_not(forecast, monkeypatch, tmp_path):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    head, *rows = forecast().out.splitlines()
    assert head.split() == ["step", "time", "mean", "sd", "lo-95", "hi-95"]
    assert rows[0].split()[1] == "1961-01" and {len(row) for row in rows} == {len(head)}
    forecast("--output out.csv")
    assert (tmp_path / "out.csv").read_text().startswith("step,mean,sd\n")


@pytest.mark.parametrize("flags", ["--level 0.95", "--level 100", "--level high"])
def test_a_level_is_a_percentage(forecast, flags, capsys):
    with pytest.raises(SystemExit):
        forecast(flags)
    assert "such as 80,95" in capsys.readouterr().err


def test_timestamps_need_times(forecast):
    with pytest.raises(SystemExit, match=r"air\.csv has no times"):
        forecast("--timestamps", SERIES.reset_index(drop=True))


def test_a_gap_near_the_end_is_bridged_and_said(forecast):
    gapped = SERIES.mask(np.arange(144) == 140, -1).mask(np.arange(144) == 80, -2)
    whole = columns(forecast().out)
    out, err = forecast("--missing -1,-2", gapped)
    assert np.abs(columns(out)["mean"] - TRUTH[144:]).mean() < 2 * whole["sd"].mean()
    assert "2 missing in 2 gaps" in err and "ar imputed 2 missing values" in err


def test_a_long_gap_is_said_to_be_a_break(forecast):
    err = forecast("", SERIES.drop(MONTHS[120:141])).err
    assert "Only 3 values follow" in err and "ar imputed" not in err


def test_the_plot_has_dates_on_its_axis(forecast, tmp_path):
    forecast("--plot air.png")
    reading = read_series(tmp_path / "air.csv", ReadOptions())
    columns = dict.fromkeys(["mean", "lo-95", "hi-95"], np.ones(3))
    (panel,) = forecast_output.as_figure(reading, columns, "ar", "").panels
    assert (panel.marks[0].x[-1], panel.marks[1].x[0]) == ("1960-12-01", "1961-01-01")
    assert (tmp_path / "air.png").stat().st_size


def test_compare_keeps_the_times_of_a_pipe(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(compare, "launch", lambda *arguments, **options: None)
    for _ in range(2):
        text = SERIES.drop(MONTHS[5]).to_csv()
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        main(["compare", "-", "--horizon", "3"])
    dataset = Settings(tmp_path / "series-comparison" / "config.yaml").dataset("series")
    assert dataset.times.tolist() == MONTHS[:144].tolist() and np.isnan(dataset.series[5])


@pytest.mark.slow
def test_a_run_keeps_times_seasons_and_bridges(tmp_path):
    config = """
    claims: false
    datasets: {air: {path: air.csv, id: 7, missing: -1}}
    methods: {whole: {class: whole.Whole}}
    tasks: {air: {dataset: air, train: 96, horizons: [3], methods: [ar, seasonal-naive, whole]}}
    """
    whole = """
import numpy as np

class Whole:
    def fit(self, series):
        pass

    def predict(self, histories, horizon):
        return [[np.mean(history)] * horizon for history in histories]
"""
    both = pd.concat({7: SERIES.mask(np.arange(144) == 118, -1), 8: SERIES + 500}, names=["id"])
    write(tmp_path, {"my.yaml": config, "air.csv": both.to_csv(), "whole.py": whole})
    assert "air: read 143 monthly values of Passengers for 7" in run(tmp_path).stderr

    board = {row["method"]: row for row in read_csv(tmp_path / "results/tables/tasks/air.csv")}
    assert {row["status"] for row in board.values()} == {"ok"}
    assert float(board["ar"]["nSSE"]) < 0.01 and "gaps imputed before 8 of" in board["ar"]["note"]
    by_metric = {
        row["metric"]: float(row["value"]) for row in scores(tmp_path) if row["method"] == "ar"
    }
    one_step, seasonal = (np.abs(TRUTH[lag:96] - TRUTH[: 96 - lag]).mean() for lag in (1, 12))
    assert by_metric["sMASE"] == pytest.approx(by_metric["MASE"] * one_step / seasonal)
    stored = json.loads((tmp_path / "results/scores/air.json").read_text())
    assert stored["views"][0]["times"] == ["1957-01-01", "1957-02-01", "1957-03-01"]
    assert "143 monthly values" in (tmp_path / "results/report.html").read_text()

    exported = santafe(tmp_path, "export", "--task", "air", "--configfile", "my.yaml")
    assert "143 monthly values" in exported.stderr
    template = (tmp_path / "air-template.csv").read_text().replace(",,", ",100,")
    (tmp_path / "flat.csv").write_text(template)
    scored = santafe(
        tmp_path, "score", "flat.csv", "--task", "air", "--configfile", "my.yaml", "--csv"
    )
    assert "Read means for 3 steps from 15 origins." in scored.stderr
    assert "sMASE" in [row["metric"] for row in csv.DictReader(io.StringIO(scored.stdout))]


def test_a_time_with_a_comma_stays_one_cell(forecast):
    clocks = pd.date_range("2021-01-01 20:00", periods=144, freq="10min").strftime("%H:%M")
    table = columns(forecast("--timestamps", SERIES.set_axis(clocks)).out)
    assert (table["step"][0], table["time"][0]) == (1, "1 day, 20:00:00")


def test_lines_choose_the_rows_and_a_command_names_flags(forecast):
    assert (
        "Read 120 monthly values of Passengers, 1949-01 to 1958-12" in forecast("--lines :121").err
    )
    with pytest.raises(SystemExit, match="ends on line 145, so --lines 200: leaves nothing"):
        forecast("--lines 200:")
