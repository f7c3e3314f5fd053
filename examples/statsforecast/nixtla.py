"""Any statsforecast model that has `forward`, as a santafe method."""

import numpy as np
from statsforecast import models

ONE_SD = 68.27  # The interval, in percent, that reaches one standard deviation either way.


class StatsForecastModel:
    strategy = "iterated"

    def __init__(self, model: str, season_length: int = 1) -> None:
        self.model = getattr(models, model)(season_length=season_length)

    def fit(self, series: np.ndarray) -> None:
        gaps = np.flatnonzero(np.isnan(series))
        self.model.fit(series[gaps[-1] + 1 :] if gaps.size else series)

    def predict(self, histories: list[np.ndarray], horizon: int) -> tuple[np.ndarray, np.ndarray]:
        # forward applies the fitted parameters to a new history, without fitting again.
        answers = [
            self.model.forward(np.array(past), horizon, level=[ONE_SD]) for past in histories
        ]
        widths = [answer[f"hi-{ONE_SD}"] - answer[f"lo-{ONE_SD}"] for answer in answers]
        return np.array([answer["mean"] for answer in answers]), np.array(widths) / 2
