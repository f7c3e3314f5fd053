import json

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from santafe.cli import main
from santafe.data.systems import quadratic_map

WAVE = np.sin(2 * np.pi * np.arange(400) / 12)


@pytest.fixture
def call(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def call(line):
        main(line.split())
        return capsys.readouterr()

    return call


@pytest.mark.slow
def test_json_has_the_exponent_in_the_units_of_dt_and_progress_stays_out_of_it(call):
    np.savetxt("map.txt", quadratic_map(500))
    printed = call("analyze map.txt --dt 0.5 --json --plot evidence.png")
    found = json.loads(printed.out)
    assert (found["verdict"], found["p_nonlinear"], found["notices"]) == ("chaotic", 0.025, [])
    assert found["lyapunov"]["low"] < 2 * np.log(2) < found["lyapunov"]["high"]
    assert set(found["horizon"]) == {"value", "low", "high"}
    assert "Fitting models" in printed.err and Image.open("evidence.png").width > 500


@pytest.mark.parametrize(
    ("times", "flags", "period"),
    [
        (pd.date_range("2000", periods=400, freq="MS"), "", "12 months"),
        (pd.date_range("2000", periods=400, freq="2h"), "", "24 hours"),
        (pd.bdate_range("2000", periods=400), "", "16.8 days"),
        (np.arange(1600, 2000), "", "12 years"),
        (0.25 * np.arange(400), "", "3 time units"),
        (0.25 * np.arange(400), "--dt 2", "24 time units"),
    ],
)
def test_sentences_use_the_files_times(times, flags, period, call):
    pd.DataFrame({"time": times, "value": WAVE}).to_csv("wave.csv", index=False)
    assert f"repeats itself every {period}." in call(f"analyse wave.csv {flags}").out


def test_a_short_series_is_no_error(call):
    np.savetxt("short.txt", WAVE[:20])
    found = json.loads(call("analyse short.txt --json --plot short.pdf").out)
    assert found["verdict"] == "cannot tell"
    assert [found[key] for key in ("p_nonlinear", "lyapunov", "dimension", "horizon")] == [None] * 4


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--plot wave.txt", "overwrites no file"),
        ("--plot a.svg", ".png"),
        ("--id all", "one series"),
    ],
)
def test_mistakes_get_a_clear_error(flags, words, call):
    np.savetxt("wave.txt", WAVE)
    with pytest.raises(SystemExit, match=words):
        call(f"analyse wave.txt {flags}")
