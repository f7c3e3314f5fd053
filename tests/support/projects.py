"""Small projects that have been run once, and that each test may spoil as it likes."""

import shutil

import numpy as np
from support.running import run

SMALL = """
claims: false
datasets: {mine: {path: mine.csv}}
tasks: {mine: {dataset: mine, train: 60, horizons: [2], methods: [ar]}}
"""


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def small_project(folder, config=SMALL):
    np.savetxt(folder / "mine.csv", np.random.default_rng(0).normal(size=80).cumsum())
    return write(folder, {"my.yaml": config})


class Finished:
    """A folder that is run once, and restored for each test."""

    def __init__(self, folder, backup):
        self.folder = folder
        self.terminal = run(folder, "--cores", 8).stderr
        self._backup = shutil.copytree(folder, backup / "copy")

    def afresh(self):
        shutil.rmtree(self.folder, ignore_errors=True)
        return shutil.copytree(self._backup, self.folder)
