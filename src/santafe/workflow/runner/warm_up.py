"""What the warm process does once, so that no job has to."""

import tempfile
from importlib import import_module
from pathlib import Path

import numba

from santafe import methods
from santafe.report.drawing import draw
from santafe.specs import Figure, Mark, Panel
from santafe.workflow.runner.command import STEPS, prepared

_MODULES = """
    scipy.interpolate scipy.optimize scipy.signal scipy.spatial
    statsmodels.tsa.arima.estimators.hannan_rissanen
    statsmodels.tsa.holtwinters sklearn.ensemble sklearn.gaussian_process sklearn.kernel_ridge
    reservoirpy.nodes encodings.cp437 multiprocessing.popen_fork
    santafe.kernels.bidirectional santafe.kernels.dense santafe.kernels.fir santafe.kernels.momentum
    santafe.kernels.exponentials santafe.kernels.nearest santafe.kernels.passes
    santafe.kernels.reservoir
"""


def warm_up() -> None:
    for module in _MODULES.split():
        import_module(module)
    for name in methods.__all__:
        getattr(methods, name)
    for step in STEPS:
        prepared(step)
    # numba and matplotlib set much of themselves up on first use.
    numba.njit(lambda: 0)()
    figure = Figure("", "", [Panel("", "", "", [Mark("line", [0, 1], [0, 1])])])
    with tempfile.TemporaryDirectory() as folder:
        draw(figure, [Path(folder, "first.png"), Path(folder, "first.pdf")], {})
