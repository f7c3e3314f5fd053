"""The files behind the built-in data sets, with their checksums and pinned addresses."""

from typing import NamedTuple


class Source(NamedTuple):
    sha256: str
    folders: tuple[str, ...]  # Addresses to which the file's name is appended.


def _github(repository: str, commit: str, folder: str = "") -> str:
    return f"https://raw.githubusercontent.com/{repository}/{commit}/{folder}".rstrip("/")


_APNEA = _github(
    "shubhomoydas/ad_examples", "4f20369f5ab7c9f67b1e6ee1b079dd1ee3c9ecc3", "datasets/SantaFe"
)
_EXCHANGE = _github(
    "vic3jo/machine_learning",
    "9438b48e1a5c41d42fe4e4ab7dd87ae93fd5cd6c",
    "data/unprocessed/currency_exchange",
)
_TSPRED_CRAN = _github("cran/TSPred", "1bbda4c7d3278461029b179aec7ebff397d27f50", "data")
_TSPRED = _github("RebeccaSalles/TSPred", "75d706b876dfb60ff47ab142edee2a1946d639ba", "data")
_STAR = _github("srmoorhead/data-analysis-code", "a23bc8c271ed74601920381fd3800b465778b07d")
_FUGUE = _github("Weaponshell/NonRobotBach", "3ea9b951780b1241f52386d734a61db26f28f3d9", "src")
_VIDEO = _github(
    "Wi5/ns3_802.11_frame_aggregation", "26c816727f6d3284bad98851033383a4c4bc0dc4", "traces"
)
_ISLP = _github("intro-stat-learning/ISLP", "d8b3105d5f792c5d0256e5b04284a5f85e2cca2e", "ISLP/data")
_DYSTS = _github("williamgilpin/dysts", "dc780a381123ff38f9f39c72d56007a626efbbb4")
_DYSTS_DATA = f"{_DYSTS}/dysts/data"
_DYSTS_RESULTS = f"{_DYSTS}/benchmarks/results"

SOURCES = {
    "b1.txt": Source("dc27dee4e09335d9d890391e2401b160ffa59aae8f3b40e8e844e1ea242817c5", (_APNEA,)),
    "b2.txt": Source("92140a81e035b6ad1dfc17adfba6d4479516d359cc3dc36804b828e9b02d38a6", (_APNEA,)),
    "C1-5.dat": Source(
        "200e87ebbe3f23864d57c787cb34d1ef043bce20afde9c6a9b3eb2e26e1db08d", (_EXCHANGE,)
    ),
    "C6-10.dat": Source(
        "4d4d29f0911c83f0f5f845aba627539fa87077905026c50bc511eec7d9dd112f", (_EXCHANGE,)
    ),
    "SantaFe.D.rda": Source(
        "3bbf175d60297bede97ad5f43a2ecdd770010faf960f91cf831ef1535b9f631e", (_TSPRED_CRAN, _TSPRED)
    ),
    "SantaFe.D.cont.rda": Source(
        "0be6abe103e498fc83a3a928d2ee7207e0d40689f23c60601dd0329e3e87ed96", (_TSPRED_CRAN, _TSPRED)
    ),
    "testLC.dat": Source(
        "179d7d2b2cc865bcd5be121226264f768bef975c37666ab4bff797a5183d103e", (_STAR,)
    ),
    "F.txt": Source("99052bda4ac967ae98bfde605c0eb8fab233b36c60c4ad2c1ab6580c7f6ecb9e", (_FUGUE,)),
    "Verbose_StarWarsIV.dat": Source(
        "caf9f942a51606fe39fe62436572cfc206cbb4de6904c7d0a431f88bb8119841", (_VIDEO,)
    ),
    "NYSE.csv": Source(
        "4bb3e2e9872b2f7e6e8701afb8873cd9f4b7e66ee0b1ba62c116ff2b3a2eec60", (_ISLP,)
    ),
    "results_test_univariate__pts_per_period_100__periods_12.json.gz": Source(
        "95db63e6e31d27f6c8f27fd0ea076bcb4c6c69d95bb0530339afd4914419723c", (_DYSTS_RESULTS,)
    ),
    "results_test_univariate__pts_per_period_15__periods_12.json": Source(
        "dfaef1e200496c168a2e3d2085c35c6e2ddf8b0f1599dbc586812c756076a24f", (_DYSTS_RESULTS,)
    ),
    "test_univariate__pts_per_period_100__periods_12.json.gz": Source(
        "becf974b528c3e8cc2a681616fe0aee192a9b1503d17903cabe8265ea367337a", (_DYSTS_DATA,)
    ),
    "test_univariate__pts_per_period_15__periods_12.json.gz": Source(
        "aead65acb429acca2ea1341b0a1b38e4eda6d10675787f43894875280d0c3c30", (_DYSTS_DATA,)
    ),
}
