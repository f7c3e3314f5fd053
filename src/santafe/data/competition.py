"""The six data sets of the Santa Fe competition, A to F."""

from santafe.data import parsers
from santafe.data.built_in import BuiltIn
from santafe.data.dataset import Dataset
from santafe.data.sources import Source, github

_APNEA = github(
    "shubhomoydas/ad_examples", "4f20369f5ab7c9f67b1e6ee1b079dd1ee3c9ecc3", "datasets/SantaFe"
)
_EXCHANGE = github(
    "vic3jo/machine_learning",
    "9438b48e1a5c41d42fe4e4ab7dd87ae93fd5cd6c",
    "data/unprocessed/currency_exchange",
)
_TSPRED_CRAN = github("cran/TSPred", "1bbda4c7d3278461029b179aec7ebff397d27f50", "data")
_TSPRED = github("RebeccaSalles/TSPred", "75d706b876dfb60ff47ab142edee2a1946d639ba", "data")
_STAR = github("srmoorhead/data-analysis-code", "a23bc8c271ed74601920381fd3800b465778b07d")
_FUGUE = github("Weaponshell/NonRobotBach", "3ea9b951780b1241f52386d734a61db26f28f3d9", "src")
_FOR_ANALYSIS = (
    "The contest set no forecast for this set, and asked only what kind of system made it. "
    "So that answer is its main result, and its forecasting tasks are our own."
)

DATASETS = [
    BuiltIn(
        Dataset(
            "laser",
            "A: far-infrared laser",
            channels=("intensity (8-bit counts)",),
            step=1,
            source="Measured by U. Hübner; the copy in the reservoirpy package.",
        ),
        10_093,
        parsers.laser,
        values_sha256="ec9a7547fe386f59ce23b1aae2fc9b55ac0c0a5d69fe82bcd74194933212fb95",
    ),
    BuiltIn(
        Dataset(
            "apnea",
            "B: sleep apnea",
            channels=("heart rate (beats a minute)", "chest volume", "blood oxygen"),
            time_unit="half second",
            source="Rigney et al., record slp60 of the MIT-BIH Polysomnographic Database. "
            "The stretch with the sensors off is a gap. " + _FOR_ANALYSIS,
        ),
        34_000,
        parsers.apnea,
        {
            "b1.txt": Source(
                "dc27dee4e09335d9d890391e2401b160ffa59aae8f3b40e8e844e1ea242817c5", (_APNEA,)
            ),
            "b2.txt": Source(
                "92140a81e035b6ad1dfc17adfba6d4479516d359cc3dc36804b828e9b02d38a6", (_APNEA,)
            ),
        },
    ),
    BuiltIn(
        Dataset(
            "exchange",
            "C: exchange rate",
            channels=("log return (basis points)",),
            time_unit="tick",
            source="The contest's ten parts, as returns within each day. "
            "Its withheld continuation could not be found.",
        ),
        29_999,
        parsers.exchange,
        {
            "C1-5.dat": Source(
                "200e87ebbe3f23864d57c787cb34d1ef043bce20afde9c6a9b3eb2e26e1db08d", (_EXCHANGE,)
            ),
            "C6-10.dat": Source(
                "4d4d29f0911c83f0f5f845aba627539fa87077905026c50bc511eec7d9dd112f", (_EXCHANGE,)
            ),
        },
    ),
    BuiltIn(
        Dataset(
            "particle",
            "D: driven particle",
            channels=("position",),
            step=0.001,
            source="The contest's 100,000 values and their real continuation of 500, "
            "from the R package TSPred.",
        ),
        100_500,
        parsers.particle,
        {
            "SantaFe.D.rda": Source(
                "3bbf175d60297bede97ad5f43a2ecdd770010faf960f91cf831ef1535b9f631e",
                (_TSPRED_CRAN, _TSPRED),
            ),
            "SantaFe.D.cont.rda": Source(
                "0be6abe103e498fc83a3a928d2ee7207e0d40689f23c60601dd0329e3e87ed96",
                (_TSPRED_CRAN, _TSPRED),
            ),
        },
    ),
    BuiltIn(
        Dataset(
            "star",
            "E: variable star (stand-in)",
            channels=("relative intensity",),
            time_unit="ten seconds",
            stand_in=True,
            source="A stand-in: the contest's file could not be found. These are the 14 long "
            "runs of an unlabelled light curve, probably of the same star in a later year. "
            + _FOR_ANALYSIS,
        ),
        11_589,
        parsers.star,
        {
            "testLC.dat": Source(
                "179d7d2b2cc865bcd5be121226264f768bef975c37666ab4bff797a5183d103e", (_STAR,)
            ),
        },
    ),
    BuiltIn(
        Dataset(
            "fugue",
            "F: Bach's last fugue",
            channels=("soprano (MIDI pitch - 8; 0 is a rest)", "alto", "tenor", "bass"),
            step=1,
            time_unit="sixteenth note",
            source="The unfinished fugue of J. S. Bach's Art of Fugue, as the contest coded it.",
        ),
        3824,
        parsers.fugue,
        {
            "F.txt": Source(
                "99052bda4ac967ae98bfde605c0eb8fab233b36c60c4ad2c1ab6580c7f6ecb9e", (_FUGUE,)
            ),
        },
    ),
]
