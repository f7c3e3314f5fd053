"""A user's metrics, study and files of quantiles, from the config to the report."""

import csv
import sys

import numpy as np
import pandas as pd
import pytest
from support.projects import Finished, write
from support.running import edit, planned, run, santafe, scores

from santafe import InputError
from santafe.config.settings import Settings
from santafe.specs import Figure, Findings, Mark, Panel, Table
from santafe.storage import read_arrays, read_json, write_json
from santafe.tables import read_csv
from santafe.workflow.planner import Planner
from santafe.workflow.steps import draw, study

CONFIG = """
claims: claims.yaml
datasets: {one: {path: one.csv}, many: {path: many.csv, id: all}}
metrics:
  bias: {function: measures.bias}
  Width: {class: measures.Width, params: {share: 0.8}}
  VPT: {params: {threshold: 0.4}}
  lenient: {like: VPT, params: {threshold: 100}}
methods:
  means: {forecast: means.csv, task: one}
  deciles: {forecast: one-q.csv, task: one}
  spread: {forecast: many-q.csv, task: many}
tasks:
  one: {dataset: one, train: 50, horizons: [1, 2], methods: [ar, mean], ranked_by: CRPS}
  many: {dataset: many, train: -2, horizons: [2], methods: [mean], ranked_by: bias}
studies:
  level: {class: experiments.Level, factor: 2}
  broken: {class: experiments.Level, factor: 0}
"""
MEASURES = '''
import santafe

def bias(truth, mean):
    """The mean error, with its sign."""
    return (mean - truth).mean(axis=1)

class Width(santafe.Metric):
    def __init__(self, share):
        self.share = share

    def loss(self, truth, forecast, training):
        ends = forecast.quantiles([0.5 - self.share / 2, 0.5 + self.share / 2])
        return (ends[..., 1] - ends[..., 0]).mean(axis=1)
'''
EXPERIMENTS = '''
from dataclasses import dataclass
import santafe

@dataclass
class Level(santafe.Study):
    """The level of <my> series."""

    datasets = ("one",)
    factor: float = 1

    def run(self, data, models):
        value = len(data["one"].series) / self.factor
        table = santafe.Table("level", "Its level.", [{"value": value}])
        return santafe.Findings([table], measured={"value": santafe.Measured(value)})
'''
CLAIMS = """
half: {source: Me, claim: Half of 80, measured: level/value, published: 40, reported: exact,
       absolute: 0, why: A count.}
"""


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    walks = np.random.default_rng(0).normal(size=(13, 80)).cumsum(axis=1).round(2)
    ids = np.repeat([f"s{n}" for n in range(12)], 80)
    many = pd.DataFrame({"id": ids, "value": walks[1:].ravel()})

    def around(truth):
        return pd.DataFrame({"q0.9": truth + 0.5, "q0.1": truth - 0.1, "q0.5": truth})

    ends = many.groupby("id").tail(2)
    files = {
        "my.yaml": CONFIG,
        "claims.yaml": CLAIMS,
        "measures.py": MEASURES,
        "experiments.py": EXPERIMENTS,
        "one.csv": pd.DataFrame({"value": walks[0]}).to_csv(index=False),
        "many.csv": many.to_csv(index=False),
        "means.csv": pd.DataFrame({"mean": walks[0, 50:] + 0.25}).to_csv(index=False),
        "one-q.csv": around(walks[0, 50:]).to_csv(index=False),
        "many-q.csv": around(ends.value).assign(id=ends.id).to_csv(index=False),
    }
    return Finished(write(tmp_path_factory.mktemp("mine"), files), tmp_path_factory.mktemp("kept"))


@pytest.fixture
def folder(finished):
    return finished.afresh()


def board(folder, task):
    return {row["method"]: row for row in read_csv(folder / f"results/tables/tasks/{task}.csv")}


def test_a_users_metrics_stand_in_every_table(folder):
    one, many = board(folder, "one"), board(folder, "many")
    assert list(one) == ["deciles", "ar", "mean", "means"]
    assert float(one["means"]["bias"]) == pytest.approx(0.25) and one["means"]["Width"] == ""
    assert float(one["deciles"]["Width"]) == pytest.approx(0.6)
    assert float(one["mean"]["VPT"]) < float(one["mean"]["lenient"]) == 2
    assert float(many["spread"]["median Width"]) == pytest.approx(0.6)
    for table in ("scores", "summaries"):
        rows = read_csv(folder / f"results/tables/{table}.csv")
        assert {("one", "bias"), ("many", "Width"), ("many", "CRPS")} <= {
            (row["task"], row["metric"]) for row in rows if row["value"]
        }
    assert "bias" in read_csv(folder / "results/tables/series/many.csv")[0]
    metrics = read_json(folder / "results/scores/one.json")["metrics"]
    assert metrics["bias"] == {"meaning": "The mean error, with its sign.", "better": "lower"}
    assert "passes 0.4 standard" in metrics["VPT"]["meaning"]


@pytest.mark.parametrize(("task", "method"), [("one", "deciles"), ("many", "spread")])
def test_the_command_scores_quantiles_as_the_board_does(folder, task, method):
    arguments = "score", f"{task}-q.csv", "--task", task, "--configfile", "my.yaml"
    printed = csv.DictReader(santafe(folder, *arguments, "--csv").stdout.splitlines())
    found = {(row["metric"], row["horizon"]): row["value"] for row in printed}
    stored = [row for row in scores(folder) if (row["task"], row["method"]) == (task, method)]
    assert stored and all(found[row["metric"], row["horizon"]] == row["value"] for row in stored)
    assert found["MASE", "2"] == "0" != found["nSSE", "2"]  # The median is right, the mean is not.


def test_a_collections_file_keeps_the_distribution(folder):
    assert read_arrays(folder / "results/external/many/spread.npz")["0/quantiles"].shape[-1] == 3


def test_a_users_study_is_judged_and_its_failure_is_a_row(folder, finished):
    (claim,) = read_csv(folder / "results/tables/claims.csv")
    assert claim["ours"] == "40"
    assert "study broken failed: ZeroDivisionError" in finished.terminal
    assert "The level of &lt;my&gt; series" in (folder / "results/report.html").read_text()


def test_an_edit_reruns_only_what_it_touches(folder):
    edit(folder / "experiments.py", "/ self.factor", "/ self.factor + 1")
    jobs = planned(folder)
    assert jobs["study"] == 2 and not {"score", "fit"} & set(jobs)
    edit(folder / "measures.py", "(mean - truth).mean(axis=1)", "(mean - truth).mean()")
    jobs = planned(folder)
    assert {"score", "score_collection"} <= set(jobs)
    assert not {"fit", "forecast", "batch", "external"} & set(jobs)
    assert "The metric bias must return a number for each origin" in run(folder, check=False).stderr


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("ranked_by: CRPS", "ranked_by: CRSP", r"line \d+.*ranked_by.*Did you mean 'CRPS'"),
        ("ranked_by: CRPS", "ranked_by: sMASE", "one has no sMASE"),
        ("measures.bias", "measures.bais", "no function 'bais'. Did you mean 'bias'"),
        ("function: measures.bias", "class: measures.bias", "subclass of santafe.Metric"),
        ("function: measures.bias", "function: measures.Width", "For a class, write `class`"),
        ("function: measures.bias", "funtcion: measures.bias", "Did you mean 'function'"),
        ("  bias: {", "  nSSE: {", "nSSE is built in"),
        ("  bias: {", "  note: {", "another column"),
        ("threshold: 0.4", "threshold: -1", "threshold cannot be -1"),
        ("share: 0.8", "shore: 0.8", "Did you mean 'share'"),
        ("experiments.Level, factor: 2", "measures.Width", "subclass of santafe.Study"),
        ("factor: 2", "fator: 2", "Did you mean 'factor'"),
        ("  level: {", "  one: {", "has this name"),
    ],
)
def test_a_faulty_entry_is_explained(folder, monkeypatch, old, new, words):
    monkeypatch.setattr("sys.path", [*sys.path])
    edit(folder / "my.yaml", old, new)
    with pytest.raises(InputError, match=words):
        Planner(Settings(folder / "my.yaml")).plan()


@pytest.mark.parametrize(
    ("findings", "words"),
    [
        (None, "must return santafe.Findings"),
        (Findings(measured={"a": 1.0}), "need a Measured"),
        (Findings([Table("t", "", {"a": [1]})]), "list of dicts"),
        (Findings([Table("../t", "", [])]), "name of a file"),
        (
            Findings([], [Figure("f", "", [Panel("", "", "", [Mark("line", [1], [1, 2])])])]),
            "x as y",
        ),
    ],
)
def test_findings_that_cannot_be_stored_or_drawn_fail_within_the_study(findings, words):
    with pytest.raises(InputError, match=words):
        study.checked_findings(findings)


def test_an_unknown_mark_and_a_name_used_twice_are_refused():
    with pytest.raises(InputError, match=r"no mark 'pints'.*'points'"):
        panel = Panel("", "", "", [Mark("pints", [1], [1])])
        study.checked_findings(Findings(figures=[Figure("f", "", [panel])]))
    with pytest.raises(InputError, match="its own name"):
        study.checked_findings(Findings(tables=[Table("t", "", [])] * 2))


def test_a_figure_that_cannot_be_drawn_blocks_nothing(tmp_path):
    words = Panel("", "", "", [Mark("points", ["ar", "knn"], [3, 4])])
    findings = Findings(figures=[Figure("empty", "", []), Figure("words", "", [words])])
    write_json(tmp_path / "findings.json", findings.to_json())
    outcome = draw.run(draw.Settings(["png"], {}), tmp_path / "findings.json", tmp_path)
    captions = [figure["caption"] for figure in read_json(tmp_path / "index.json")["figures"]]
    assert outcome.status == "failed" and (tmp_path / "words.png").exists()
    assert ["could not be drawn" in caption for caption in captions] == [True, True]
