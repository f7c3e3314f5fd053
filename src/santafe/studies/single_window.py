from dataclasses import dataclass

from santafe.methods.local.neighbours import KNN
from santafe.model.parameters import Count
from santafe.specs import Findings, Row, Table
from santafe.studies import contest
from santafe.studies.base import Data, Models, Study


@dataclass(kw_only=True)
class SingleWindow(Study):
    """A warning about single windows: a copy of the past can win the contest.

    The method parrot finds the stretch of the training set that is most like the last few values,
    and copies what followed it. Its only setting is how many values it compares. Wan's winning
    entry scored 0.0273 on the contest window, and a flat line scores about 1.
    """

    datasets = ("laser",)

    lags: tuple[Count, ...] = (2, 4, 8, 12, 16, 20, 24, 28, 32, 48, 64)

    def run(self, data: Data, models: Models) -> Findings:
        x = data["laser"].series
        rows: list[Row] = []
        for lags in self.lags:
            parrot = KNN(lags=lags, neighbours=1, strategy="direct")
            errors = contest.window_errors(contest.fitted(parrot, x), x)
            scores = {"contest window": errors[0], "mean of 90 windows": errors.mean()}
            rows.append({"values compared": lags} | scores)
        return Findings([Table("parrot", "nSSE over 100 steps.", rows)])
