from dataclasses import dataclass, replace

from santafe.methods.core.forecaster import fit_seeds
from santafe.methods.networks.dense.feedforward import FeedforwardNet
from santafe.model.parameters import Count, Positive
from santafe.specs import Findings, Row, Table
from santafe.studies.base import WEIGEND, Data, Models, Study
from santafe.studies.rows import choose
from santafe.studies.weigend.sunspot_years import TRAIN, arv, held_out_arv


@dataclass(kw_only=True)
class InputNoise(Study):
    """Section 5.4: noise on the inputs, against overfitting.

    An oversize 12-16-1 net, with about as many weights as data points, learns the sunspots of
    1700-1920 and forecasts 1921-79 one year ahead. The noise is chosen by leaving out each fifth
    of 1712-1920 in turn. The paper's other simple remedy is early stopping, for which the last
    fifth is held out.
    """

    section = WEIGEND
    datasets = ("sunspots",)
    effort = 15

    seeds: Count = 16
    epochs: Count = 2000
    noises: tuple[Positive, ...] = (0.05, 0.1, 0.2, 0.4)

    def run(self, data: Data, models: Models) -> Findings:
        x = data["sunspots"].series
        plain = FeedforwardNet(hidden=(16,), epochs=self.epochs, holdout=0)
        choice: list[Row] = []
        for noise in (0.0, *self.noises):
            error = held_out_arv(replace(plain, input_noise=noise), x, self.seeds)
            choice.append({"noise": noise, "held-out ARV": error, "chosen": False})
        chosen = choose(choice[1:], "held-out ARV")["noise"]  # The first row is for comparison.
        remedies = {
            "none": plain,
            "input noise": replace(plain, input_noise=chosen),
            "early stopping": replace(plain, holdout=0.2),
        }
        rows, tested = [], {}
        for name, net in remedies.items():
            nets = fit_seeds(net, x[:TRAIN], 1, range(self.seeds))
            learned = arv(nets, x, slice(net.lags, TRAIN))
            tested[name] = arv(nets, x, slice(TRAIN, len(x)))
            rows.append({"remedy": name, "on 1712-1920": learned.value} | tested[name].as_cells())
        tables = [
            Table("remedies", "ARV on the training years, then on 1921-79 by seed.", rows),
            Table("noises", "Choosing the noise, in sds of the series.", choice),
        ]
        ratio = tested["input noise"].over(tested["none"].value)
        return Findings(tables, measured={"noise over none": ratio})
