"""The built-in metrics, by name. A new one goes last, since tables have them in this order."""

from santafe.evaluation.metrics import absolute, probabilistic, squared, valid_time
from santafe.evaluation.metrics.base import Metric
from santafe.evaluation.metrics.squared import nsse

__all__ = ["METRICS", "nsse"]

METRICS: dict[str, Metric] = {
    "nSSE": squared.NormalisedSquaredError(),
    "ARV": squared.AverageRelativeVariance(),
    "nalL": probabilistic.GaussianLogScore(),
    "RMSE": squared.RootMeanSquaredError(),
    "CRPS": probabilistic.RankedProbabilityScore(),
    "MASE": absolute.ScaledError(),
    "coverage": probabilistic.Coverage(),
    "VPT": valid_time.ValidPredictionTime(),
    "logS": probabilistic.LogScore(),
    "sMASE": absolute.SeasonalScaledError(),
    "sMAPE": absolute.SymmetricPercentageError(),
    "pinball": probabilistic.Pinball(),
}
