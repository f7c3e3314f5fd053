import csv
import io
import subprocess
import sys

import numpy as np
import pytest
import yaml
from support.running import santafe

from santafe import __version__
from santafe.cli import compare, main


@pytest.fixture
def call(tmp_path, monkeypatch, capsys):
    """Run a command in this process, in a folder that holds wave.csv."""
    monkeypatch.chdir(tmp_path)
    np.savetxt("wave.csv", np.sin(0.5 * np.arange(200)))

    def call(line):
        main(line.split())
        return capsys.readouterr().out

    return call


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_help_and_version_load_nothing_heavy(tmp_path):
    assert santafe(tmp_path, "--version").stdout == f"santafe {__version__}\n"
    traced = [sys.executable, "-X", "importtime", "-m", "santafe", "--help"]
    done = subprocess.run(traced, capture_output=True, text=True)
    assert "forecast" in done.stdout and "numpy" not in done.stderr


def test_forecast_prints_steps_means_and_sds(call):
    printed = rows(call("forecast wave.csv --horizon 4"))
    assert [list(row) for row in printed] == [["step", "mean", "sd"]] * 4
    np.testing.assert_allclose(
        [float(row["mean"]) for row in printed], np.sin(0.5 * np.arange(200, 204)), atol=1e-3
    )


def test_the_plots_band_is_the_printed_interval(call, monkeypatch, rng):
    drawn = []
    monkeypatch.setattr("santafe.report.drawing.draw", lambda figure, *_: drawn.append(figure))
    np.savetxt("counts.csv", rng.poisson(0.7, 80), "%d")
    printed = rows(call("forecast counts.csv --horizon 3 --level 95 --plot counts.png"))
    line = drawn[0].panels[0].marks[1]
    np.testing.assert_array_equal(line.y - line.spread[0], 0)
    np.testing.assert_allclose(line.y + line.spread[1], [float(row["hi-95"]) for row in printed])


@pytest.mark.slow
def test_forecast_says_when_the_guard_has_replaced_steps(call, tmp_path):
    (tmp_path / "rocket.py").write_text(
        "import numpy as np\n"
        "class Rocket:\n"
        "    def fit(self, series): pass\n"
        "    def predict(self, histories, horizon):\n"
        "        return np.tile(np.arange(horizon) * 1.5, (len(histories), 1))\n"
    )
    (tmp_path / "my.yaml").write_text("methods: {rocket: {class: rocket.Rocket}}")
    done = santafe(
        tmp_path,
        *[
            "forecast",
            "wave.csv",
            "--horizon",
            "4",
            "--method",
            "rocket",
            "--configfile",
            "my.yaml",
        ],
    )
    assert "The forecast diverged at step 3" in done.stderr and "Warning" not in done.stderr


def test_forecast_keeps_the_digits_of_a_large_offset(call, tmp_path):
    np.savetxt("far.csv", 1e12 + np.arange(100) % 4, "%.1f")
    call("forecast far.csv --horizon 2 --method ar --output out.csv --plot out.png")
    assert [
        float(row["mean"]) - 1e12 for row in rows((tmp_path / "out.csv").read_text())
    ] == pytest.approx([0, 1], abs=0.01)
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("forecast none.csv --horizon 2", "Cannot read none.csv"),
        ("forecast wave.csv --horizon 0", "from 1 to 100,000"),
        ("forecast wave.csv --horizon 2 --method aar", "Did you mean 'ar'"),
        ("forecast wave.csv --horizon 2 --output wave.csv", "overwrites no file"),
        ("forecast wave.csv --horizon 2 --plot x.gif", ".png or .pdf"),
        ("forecast wave.csv --horizon 2 --method mean --output wave.csv/x", "wave.csv"),
        ("forecast short.csv --horizon 2", "short.csv: The series is too short"),
        ("compare short.csv --horizon 2", "short.csv: the series is too short"),
        ("score wave.csv --task laser-contest", "200 rows, and the task needs 100"),
        ("score wave.csv --task laser", "Did you mean"),
        ("verify", "holds no finished run"),
    ],
)
def test_bad_input_exits_with_a_message(call, line, words):
    np.savetxt("short.csv", [1, 5])
    with pytest.raises(SystemExit, match=words):
        call(line)


def test_export_holds_no_truth_and_its_filled_template_is_scored(call, tmp_path, laser):
    call("export --task laser-contest")
    training = [
        float(row["value"]) for row in rows((tmp_path / "laser-contest-train.csv").read_text())
    ]
    assert training == laser[:1000].tolist()
    head, *lines = (tmp_path / "laser-contest-template.csv").read_text().splitlines()
    filled = [
        line.replace(",,", f",{value},5")
        for line, value in zip(lines, training[545:645], strict=True)
    ]
    (tmp_path / "replay.csv").write_text("\n".join([head, *filled]))
    printed = rows(call("score replay.csv --task laser-contest --csv"))
    scores = {(row["metric"], row["horizon"]): float(row["value"]) for row in printed}
    assert scores["nSSE", "100"] == pytest.approx(0.0268, abs=5e-5) and ("nalL", "100") in scores
    assert "only 1 independent window of" in call("score replay.csv --task laser-contest")


def test_list_shows_parameters(call):
    printed = call("list")
    assert all(
        words in printed
        for words in ["A: far-infrared laser", "laser-rolling", "taps=(25, 5, 5)", "wan-laser"]
    )


@pytest.mark.slow
def test_compare_says_everywhere_that_overlapping_windows_allow_no_test(tmp_path, rng):
    np.savetxt(tmp_path / "walk.csv", rng.normal(size=56).cumsum())
    closing = santafe(tmp_path, "compare", "walk.csv", "--horizon", "5").stderr
    results = tmp_path / "walk-comparison" / "results"
    table = results / "tables" / "tasks" / "walk-5.csv"
    for text in (
        closing,
        (results / "report.html").read_text(),
        table.with_suffix(".md").read_text(),
    ):
        assert "No test and no interval" in text and "score 60 values instead of 14" in text
    for row in rows(table.read_text()):
        assert row["nSSE"] and not row["95% from"] and not row["tied with best"]
        assert row["no test because"].startswith("only 2 independent windows")


def test_compare_suits_the_methods_to_the_length_and_keeps_an_edited_config(
    call, tmp_path, monkeypatch
):
    monkeypatch.setattr(compare, "launch", lambda *arguments, **options: None)
    for _ in range(2):
        call("compare wave.csv --horizon 5")
    config = tmp_path / "wave-comparison" / "config.yaml"
    methods = yaml.safe_load(config.read_text())["tasks"]["wave-5"]["methods"]
    assert "knn" in methods and "fir" not in methods
    older = config.read_text().replace("theta, ", "")
    assert older != config.read_text()
    config.write_text(older)
    call("compare wave.csv --horizon 5")
    assert config.read_text() == older
    config.write_text("edited")
    with pytest.raises(SystemExit, match="exists and says something else"):
        call("compare wave.csv --horizon 5")
    assert config.read_text() == "edited"
