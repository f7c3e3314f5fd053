"""The Santa Fe time series competition as a reproducible benchmark.

The names below and those in `santafe.methods` and `santafe.analysis` are the public API.
docs/api.md describes them; everything else may change between releases.
"""

from santafe._lazy import lazy_exports

__version__ = "0.1.0"

__all__, __getattr__, __dir__ = lazy_exports(
    DivergenceWarning="santafe.protocol.guard",
    Figure="santafe.specs",
    Findings="santafe.specs",
    Forecast="santafe.distributions.gaussian",
    Forecaster="santafe.methods.core.forecaster",
    InputError="santafe.errors",
    Mark="santafe.specs",
    Measured="santafe.specs",
    Metric="santafe.evaluation.metrics.base",
    Mixture="santafe.distributions.mixture",
    Panel="santafe.specs",
    Past="santafe.model.records",
    Preprocessing="santafe.model.preprocessing",
    Quantiles="santafe.distributions.quantiles",
    Samples="santafe.distributions.samples",
    Study="santafe.studies.base",
    Table="santafe.specs",
    Training="santafe.model.records",
    Traits="santafe.model.records",
    Workload="santafe.model.records",
    check_method="santafe.methods.core.contract",
    evaluate="santafe.notebook",
    load="santafe.api",
    method="santafe.api",
    score="santafe.api",
)
