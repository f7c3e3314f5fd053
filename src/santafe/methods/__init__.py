"""The forecasting methods. Each has `fit(series, horizon)` and `predict(histories, horizon)`."""

from santafe._lazy import lazy_exports

__all__, __getattr__, __dir__ = lazy_exports(
    AR="santafe.methods.linear.ar",
    ARMA="santafe.methods.linear.arma",
    ARSeededNet="santafe.methods.networks.dense.seeded",
    Auto="santafe.methods.auto.method",
    BidirectionalNet="santafe.methods.networks.bidirectional",
    Chronos="santafe.methods.pretrained.chronos",
    DensityNet="santafe.methods.networks.dense.density",
    EchoStateNet="santafe.methods.networks.reservoir",
    ErrorBarNet="santafe.methods.networks.dense.error_bars",
    ExponentialSmoothing="santafe.methods.linear.smoothing",
    FIRNet="santafe.methods.networks.fir",
    FeedforwardNet="santafe.methods.networks.dense.feedforward",
    GaussianProcess="santafe.methods.regression.on_lags",
    KNN="santafe.methods.local.neighbours",
    LocalLinear="santafe.methods.local.neighbours",
    LocalSVD="santafe.methods.local.svd",
    Mean="santafe.methods.baselines.naive",
    NARMANet="santafe.methods.networks.dense.narma",
    NVAR="santafe.methods.regression.on_lags",
    Persistence="santafe.methods.baselines.naive",
    Regressor="santafe.methods.regression.on_lags",
    SeasonalNaive="santafe.methods.baselines.naive",
    TAR="santafe.methods.linear.threshold",
    Theta="santafe.methods.linear.theta",
    TimesFM="santafe.methods.pretrained.timesfm",
    Tuned="santafe.methods.core.tuned",
)
