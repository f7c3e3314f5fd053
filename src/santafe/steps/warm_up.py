"""What the warm process does once, so that no job has to."""

import tempfile
from importlib import import_module
from pathlib import Path

import numba
from pydantic import TypeAdapter

from santafe.exhibits import Figure, Mark, Panel
from santafe.report.drawing import draw
from santafe.steps.command import STEPS
from santafe.steps.fit import Settings

_LIBRARIES = """
    scipy.interpolate scipy.optimize scipy.signal scipy.spatial statsmodels.tsa.seasonal
    statsmodels.tsa.arima.estimators.hannan_rissanen
    statsmodels.tsa.holtwinters sklearn.ensemble sklearn.gaussian_process sklearn.kernel_ridge
    reservoirpy.nodes
"""


def warm_up() -> None:
    for module in [*_LIBRARIES.split(), *(f"santafe.steps.{step}" for step in STEPS)]:
        import_module(module)
    # These three libraries set much of themselves up on first use.
    numba.njit(lambda: 0)()
    TypeAdapter(Settings)
    figure = Figure("", "", [Panel("", "", "", [Mark("line", [0, 1], [0, 1])])])
    with tempfile.TemporaryDirectory() as folder:
        draw(figure, [Path(folder, "first.png"), Path(folder, "first.pdf")], {})
