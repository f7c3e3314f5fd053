"""The forecasting benchmark of Gilpin (2021): 131 chaotic systems, and 16 models' forecasts."""

import gzip
import json
from pathlib import Path
from typing import Any

import numpy as np

from santafe.data.built_in import BuiltIn, PublishedForecasts
from santafe.data.dataset import Dataset
from santafe.data.sources import Source, github
from santafe.series import Array

# By name, so that a task's `ids` can be checked before the files are there.
_SYSTEMS = """
    Aizawa AnishchenkoAstakhov Arneodo ArnoldBeltramiChildress ArnoldWeb BeerRNN BelousovZhabotinsky
    BickleyJet Blasius BlinkingRotlet BlinkingVortex Bouali Bouali2 BurkeShaw CaTwoPlus
    CaTwoPlusQuasiperiodic CellCycle CellularNeuralNetwork Chen ChenLee Chua CircadianRhythm
    CoevolvingPredatorPrey Colpitts Coullet Dadras DequanLi DoubleGyre DoublePendulum Duffing
    ExcitableCell Finance FluidTrampoline ForcedBrusselator ForcedFitzHughNagumo ForcedVanDerPol
    GenesioTesi GuckenheimerHolmes Hadley Halvorsen HastingsPowell HenonHeiles HindmarshRose
    Hopfield HyperBao HyperCai HyperJha HyperLorenz HyperLu HyperPang HyperQi HyperRossler HyperWang
    HyperXu HyperYan HyperYangChen IkedaDelay IsothermalChemical ItikBanksTumor JerkCircuit
    KawczynskiStrizhak Laser LiuChen Lorenz Lorenz84 Lorenz96 LorenzBounded LorenzCoupled
    LorenzStenflo LuChen LuChenCheng MacArthur MackeyGlass MooreSpiegel MultiChua NewtonLiepnik
    NoseHoover NuclearQuadrupole OscillatingFlow PanXuZhou PehlivanWei PiecewiseCircuit Qi QiChen
    RabinovichFabrikant RayleighBenard RikitakeDynamo Rossler Rucklidge Sakarya SaltonSea
    SanUmSrisuchinwong ScrollDelay ShimizuMorioka SprottA SprottB SprottC SprottD SprottDelay
    SprottE SprottF SprottG SprottH SprottI SprottJ SprottJerk SprottK SprottL SprottM SprottMore
    SprottN SprottO SprottP SprottQ SprottR SprottS SprottTorus StickSlipOscillator SwingingAtwood
    Thomas ThomasLabyrinth Torus Tsucs2 TurchinHanski VallisElNino VossDelay WangSun WindmiReduced
    YuWang YuWang2 ZhouChen
"""
SYSTEMS = _SYSTEMS.split()
_NOISE = 0.05
_DYSTS = github("williamgilpin/dysts", "dc780a381123ff38f9f39c72d56007a626efbbb4")
# Our name for each model, and the one in his files.
MODELS = {
    "gilpin-n-beats": "NBEATSModel",
    "gilpin-transformer": "TransformerModel",
    "gilpin-rnn": "RNNModel",
    "gilpin-tcn": "TCNModel",
    "gilpin-random-forest": "RandomForest",
    "gilpin-linear": "LinearRegressionModel",
    "gilpin-arima": "ARIMA",
    "gilpin-auto-arima": "AutoARIMA",
    "gilpin-smoothing": "ExponentialSmoothing",
    "gilpin-theta": "Theta",
    "gilpin-four-theta": "FourTheta",
    "gilpin-fft": "FFT",
    "gilpin-prophet": "Prophet",
    "gilpin-drift": "NaiveDrift",
    "gilpin-mean": "NaiveMean",
    "gilpin-seasonal-naive": "NaiveSeasonal",
}


def _sampled(points: int, series_sha256: str, results_sha256: str, suffix: str) -> BuiltIn:
    """Twelve periods of each system. His models learned ten, and the last value is not scored."""
    about = Dataset(
        f"gilpin-{points}",
        f"{len(SYSTEMS)} chaotic systems, {points} values a period",
        channels=("first coordinate",),
        time_unit="period",
        source="The test trajectories of W. Gilpin, Chaos as an interpretable benchmark for "
        "forecasting and data-driven modelling (NeurIPS 2021), and the stored forecasts of his "
        "16 models, from the dysts repository (Apache-2.0).",
    )
    stem = f"test_univariate__pts_per_period_{points}__periods_12"
    files = {
        f"{stem}.json.gz": Source(series_sha256, (f"{_DYSTS}/dysts/data",)),
        f"results_{stem}{suffix}": Source(results_sha256, (f"{_DYSTS}/benchmarks/results",)),
    }
    published = PublishedForecasts(MODELS, "Gilpin (2021)", 10 * points, 2 * points - 1, _forecasts)
    return BuiltIn(
        about,
        12 * points,
        _systems,
        files,
        ids=SYSTEMS,
        steps_in_unit=points,
        published=published,
    )


def _systems(series: Path, results: Path) -> dict[str, Array]:
    """The systems that his results cover. The file of series has two more."""
    systems = _read(series)
    return {name: np.array(systems[name]["values"], float)[:, None] for name in _read(results)}


def _forecasts(model: str, series: Path, results: Path) -> dict[str, Array]:
    systems = _read(results).items()
    return {name: np.array(models[model]["prediction"], float) for name, models in systems}


def _read(file: Path) -> Any:
    content = file.read_bytes()
    return json.loads(gzip.decompress(content) if file.suffix == ".gz" else content)


_CLEAN = [
    _sampled(
        15,
        "aead65acb429acca2ea1341b0a1b38e4eda6d10675787f43894875280d0c3c30",
        "dfaef1e200496c168a2e3d2085c35c6e2ddf8b0f1599dbc586812c756076a24f",
        ".json",
    ),
    _sampled(
        100,
        "becf974b528c3e8cc2a681616fe0aee192a9b1503d17903cabe8265ea367337a",
        "95db63e6e31d27f6c8f27fd0ea076bcb4c6c69d95bb0530339afd4914419723c",
        ".json.gz",
    ),
]
DATASETS = [*_CLEAN, *(each.variant(f"{each.about.name}-noisy", _NOISE) for each in _CLEAN)]
