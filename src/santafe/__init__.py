"""The Santa Fe time series competition as a reproducible benchmark.

The names below and those in `santafe.methods` and `santafe.analysis` are the public API.
docs/api.md describes them; everything else may change between releases.
"""

from santafe._lazy import lazy_exports

__version__ = "0.1.0"

__all__, __getattr__, __dir__ = lazy_exports(
    Forecast="santafe.methods.core.protocol",
    Forecaster="santafe.methods.core.forecaster",
    InputError="santafe.errors",
    Mixture="santafe.methods.core.distribution",
    Past="santafe.methods.core.protocol",
    Preprocessing="santafe.methods.core.preprocessing",
    Training="santafe.methods.core.protocol",
    Traits="santafe.methods.core.protocol",
    Workload="santafe.methods.core.protocol",
    check_method="santafe.methods.core.contract",
    load="santafe.api",
    method="santafe.api",
    score="santafe.api",
)
