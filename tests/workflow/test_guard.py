"""The board says how often the runaway rule acted."""

import numpy as np
from support.projects import write
from support.running import run

from santafe.tables import read_csv

CONFIG = """
claims: false
datasets: {saw: {path: saw.csv, time: none}}
methods: {tenfold: {class: tenfold.Tenfold}}
tasks: {saw: {dataset: saw, train: 40, horizons: [1], methods: [mean, tenfold]}}
"""
TENFOLD = """
class Tenfold:
    def fit(self, series):
        pass

    def predict(self, histories, horizon):
        return [[10 * history[-1]] * horizon for history in histories]
"""


def test_a_users_class_is_guarded_too_and_the_board_gives_the_share(tmp_path):
    np.savetxt(tmp_path / "saw.csv", np.tile([0, 0, 0, 4], 20))
    run(write(tmp_path, {"my.yaml": CONFIG, "tenfold.py": TENFOLD}))
    board = read_csv(tmp_path / "results/tables/tasks/saw.csv")
    assert {row["method"]: float(row["ran away"]) for row in board} == {"mean": 0, "tenfold": 0.25}
