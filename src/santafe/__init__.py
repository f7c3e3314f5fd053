"""The Santa Fe time series competition as a reproducible benchmark.

The names below and those in `santafe.methods` and `santafe.analysis` are the public API.
docs/api.md describes them; everything else may change between releases.
"""

from santafe._lazy import lazy_exports

__version__ = "0.1.0"

__all__, __getattr__ = lazy_exports(
    Forecast="santafe.methods.base",
    InputError="santafe.errors",
    check_method="santafe.methods.contract",
    load="santafe.api",
    method="santafe.api",
    score="santafe.api",
)
