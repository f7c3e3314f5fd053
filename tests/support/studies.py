"""Running a study in miniature, on simulated stand-ins for the sets that need a download."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy.stats import norm
from sklearn.metrics import r2_score

from santafe.config.settings import Settings
from santafe.data.catalogue import CATALOGUE
from santafe.paths import DEFAULT_CONFIG
from santafe.specs import Findings
from santafe.studies import study_class
from santafe.studies.base import Data, Models, Study

QUICK = Settings(DEFAULT_CONFIG.with_name("quick.yaml"))
# Beyond the quick settings: every value that a claim needs, and something to choose between.
_WIDER = {
    "wakuya-multi-year": {
        "leads": (1, 2, 3, 5, 10),
        "time_constants": (10, 50, 100),
        "trials": 1,
        "epochs": 2,
    },
    "drossu-mackey-glass": {
        "preprocessings": ("log-differenced", "centred"),
        "seeds": 1,
        "epochs": 2,
    },
    "weigend-multi-step": {"learning_rates": (1e-9, 0.005)},
    "weigend-input-noise": {"noises": (0.1, 0.3)},
    "weigend-sunspots": {"desired_errors": (0.1, 0.3), "penalties": (0.3, 30.0)},
}


@dataclass(frozen=True)
class Run:
    study: Study
    data: Data
    models: Models
    findings: Findings


@cache
def dataset(name):
    entry, rng = CATALOGUE[name], np.random.default_rng(0)
    if not entry.files:
        return entry.prepare(None).about
    shape = min(entry.length, 18_000), len(entry.about.channels)
    notes = np.repeat(rng.integers(40, 46, (shape[0] // 4, 4)), 4, axis=0)
    return replace(
        entry.about, values=notes * 1.0 if name == "fugue" else rng.lognormal(0, 0.3, shape)
    )


def planted(**values):
    """A source of data sets, with these values in place of the real ones."""

    def source(name):
        given = np.asarray(values[name], float)
        return replace(CATALOGUE[name].about, values=given.reshape(len(given), -1))

    return source


def perform(name, source=dataset, **settings):
    """The findings of a study with these settings."""
    return _run(name, source, settings).findings


def small_settings(name):
    return QUICK.studies()[name].options | _WIDER.get(name, {})


@cache
def miniature(name):
    """A study's run with `small_settings`. Tests share it, so they must change nothing in it."""
    return _run(name, dataset, small_settings(name))


def _run(name, source, settings):
    study = study_class(name)(**settings)
    data = {set_name: source(set_name) for set_name in study.datasets}
    models = {}
    for label, fit in study.fits().items():
        recipe = QUICK.method(fit.method).recipe if isinstance(fit.method, str) else fit.method
        models |= fit.labelled(label, replace(fit, method=recipe).run(data[fit.dataset].values))
    return Run(study, data, models, study.run(data, models))


def rows(findings, table):
    (found,) = (each for each in findings.tables if each.name == table)
    return found.rows


def row(findings, table, where):
    """The one row of a table that has the cells in `where`."""
    (found,) = (each for each in rows(findings, table) if where.items() <= each.items())
    return found


def marks(findings, figure):
    """The marks of a figure's first panel, by label."""
    (found,) = (each for each in findings.figures if each.name == figure)
    return {mark.label: mark for mark in found.panels[0].marks}


def claims_of(study):
    """Each claim on a study by its name, with the key of the value that it is held against."""
    return {
        name: (claim, claim.measured.partition("/")[2])
        for name, claim in _claims().items()
        if claim.measured.startswith(f"{study}/")
    }


@cache
def _claims():
    return Settings().claims()


def forecasts_of(model, x, times, ahead=1):
    """A model's means for `x[times]`, each made `ahead` steps before."""
    return model.predict([x[: time - ahead + 1] for time in times], ahead).mean[:, -1]


def unexplained(truth, forecast):
    """nSSE, by scikit-learn."""
    return 1 - r2_score(truth, forecast)


def rounded_nall(truth, mean, sd):
    """Minus the mean log of the Gaussian mass within half a count of the truth, by scipy."""
    miss = np.abs(truth - mean)
    near, far = norm.logsf(miss - 0.5, scale=sd), norm.logsf(miss + 0.5, scale=sd)
    return -np.mean(near + np.log1p(-np.exp(far - near)))
