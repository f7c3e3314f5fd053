"""The forecasting methods. Each has `fit(series, horizon)` and `predict(histories, horizon)`."""

from santafe._lazy import lazy_exports

__all__, __getattr__ = lazy_exports(
    AR="santafe.methods.linear",
    ARMA="santafe.methods.arma",
    ARSeededNet="santafe.methods.dense.seeded",
    Auto="santafe.methods.auto.method",
    BidirectionalNet="santafe.methods.bidirectional",
    DensityNet="santafe.methods.dense.density",
    EchoStateNet="santafe.methods.reservoir",
    ErrorBarNet="santafe.methods.dense.error_bars",
    ExponentialSmoothing="santafe.methods.smoothing",
    FIRNet="santafe.methods.fir",
    FeedforwardNet="santafe.methods.dense.feedforward",
    GaussianProcess="santafe.methods.regressors",
    KNN="santafe.methods.local",
    LocalLinear="santafe.methods.local",
    LocalSVD="santafe.methods.local_svd",
    Mean="santafe.methods.baselines",
    NARMANet="santafe.methods.dense.narma",
    NVAR="santafe.methods.regressors",
    Persistence="santafe.methods.baselines",
    Regressor="santafe.methods.regressors",
    TAR="santafe.methods.threshold",
    Tuned="santafe.methods.tuned",
)
