"""The further data sets that the replicated papers use."""

import numpy as np

from santafe.data import parsers
from santafe.data.built_in import BuiltIn
from santafe.data.dataset import Dataset
from santafe.data.sources import Source, github
from santafe.data.systems import mackey_glass, mackey_glass_by_euler

_VIDEO = github(
    "Wi5/ns3_802.11_frame_aggregation", "26c816727f6d3284bad98851033383a4c4bc0dc4", "traces"
)
_ISLP = github("intro-stat-learning/ISLP", "d8b3105d5f792c5d0256e5b04284a5f85e2cca2e", "ISLP/data")


def _mackey_glass(name: str, delay: int, lyapunov: float, checksum: str) -> BuiltIn:
    """The exponent comes from the equation, by `dynamics.System`. A test computes it again."""
    source = f"The delay equation of Mackey and Glass, delay {delay}, integrated here."
    about = Dataset(
        name, f"Mackey-Glass, delay {delay}", channels=("x",), source=source, lyapunov=lyapunov
    )
    return BuiltIn(about, 12_000, lambda: mackey_glass(delay)[:, None], values_sha256=checksum)


DATASETS = [
    _mackey_glass(
        "mackey-glass",
        17,
        0.0051,
        "a2644ac8435bf2f3c61cbd1c5b7ba98efc99e4b98810d078392830d751d8cdbf",
    ),
    _mackey_glass(
        "mackey-glass-30",
        30,
        0.0071,
        "74e484ffb6de14421e23a80c30a825baf08151eceaf2fcbbeaa1b6f2a52b71b7",
    ),
    BuiltIn(
        Dataset(
            "mackey-glass-euler",
            "Mackey-Glass, delay 17, by Euler steps",
            channels=("x",),
            source="The delay equation of Mackey and Glass, in Euler steps of one time unit.",
        ),
        12_000,
        lambda: mackey_glass_by_euler(17)[:, None],
        values_sha256="14d02577939a49dc0040221e406376c4ecfdf5f763cb3ff94c08736e424f1b53",
    ),
    BuiltIn(
        Dataset(
            "sunspots",
            "Sunspots, 1700-1979",
            channels=("sunspot number",),
            time_unit="year",
            source="Yearly means on the old scale; the copy in the statsmodels package.",
        ),
        280,
        parsers.sunspots,
        values_sha256="1bea023f51ce9a7ec781f0f357f0aee91ac379f393239a4b18bba3aedd688b93",
        times=lambda: np.arange(1700.0, 1980),
    ),
    BuiltIn(
        Dataset(
            "video",
            "Video traffic (stand-in)",
            channels=("frame size (bytes)",),
            step=1,
            time_unit="frame",
            stand_in=True,
            source="A stand-in for Drossu and Obradovic's unpublished trace: "
            "an MPEG-4 trace from TU Berlin.",
        ),
        89_998,
        parsers.video,
        {
            "Verbose_StarWarsIV.dat": Source(
                "caf9f942a51606fe39fe62436572cfc206cbb4de6904c7d0a431f88bb8119841", (_VIDEO,)
            ),
        },
    ),
    BuiltIn(
        Dataset(
            "nyse",
            "NYSE trading volume, 1962-1986",
            channels=("log volume", "return", "log volatility"),
            time_unit="trading day",
            source="LeBaron and Weigend's data, as the ISLP package prepares it.",
        ),
        6051,
        parsers.nyse,
        {
            "NYSE.csv": Source(
                "4bb3e2e9872b2f7e6e8701afb8873cd9f4b7e66ee0b1ba62c116ff2b3a2eec60", (_ISLP,)
            ),
        },
        times=parsers.nyse_dates,
    ),
]
