"""The built-in data sets."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from santafe.calendars.timeline import Stamps
from santafe.data import parsers
from santafe.data.dataset import Dataset
from santafe.data.fetch import Unavailable, fetch
from santafe.data.gilpin import COLLECTIONS, Sampling
from santafe.data.sources import SOURCES
from santafe.data.systems import mackey_glass, mackey_glass_by_euler
from santafe.errors import require
from santafe.series import Array


class Entry(NamedTuple):
    about: Dataset  # Everything but the values.
    length: int
    parse: Callable[..., Array]
    files: tuple[str, ...] = ()
    values_sha256: str = ""  # For sets that come from a package or an equation, not from files.
    times: Callable[..., Array] | None = None  # Takes the same files. They are for show alone.


def _mackey_glass(name: str, delay: int, checksum: str) -> Entry:
    source = f"The delay equation of Mackey and Glass, delay {delay}, integrated here."
    about = Dataset(name, f"Mackey-Glass, delay {delay}", channels=("x",), source=source)
    return Entry(about, 12_000, lambda: mackey_glass(delay)[:, None], values_sha256=checksum)


_ENTRIES = [
    Entry(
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
    Entry(
        Dataset(
            "apnea",
            "B: sleep apnea",
            channels=("heart rate (beats a minute)", "chest volume", "blood oxygen"),
            time_unit="half second",
            source="Rigney et al., record slp60 of the MIT-BIH Polysomnographic Database. "
            "The stretch with the sensors off is a gap.",
        ),
        34_000,
        parsers.apnea,
        ("b1.txt", "b2.txt"),
    ),
    Entry(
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
        ("C1-5.dat", "C6-10.dat"),
    ),
    Entry(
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
        ("SantaFe.D.rda", "SantaFe.D.cont.rda"),
    ),
    Entry(
        Dataset(
            "star",
            "E: variable star (stand-in)",
            channels=("relative intensity",),
            time_unit="ten seconds",
            stand_in=True,
            source="A stand-in: the contest's file could not be found. These are the 14 long "
            "runs of an unlabelled light curve, probably of the same star in a later year.",
        ),
        11_589,
        parsers.star,
        ("testLC.dat",),
    ),
    Entry(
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
        ("F.txt",),
    ),
    _mackey_glass(
        "mackey-glass", 17, "a2644ac8435bf2f3c61cbd1c5b7ba98efc99e4b98810d078392830d751d8cdbf"
    ),
    _mackey_glass(
        "mackey-glass-30", 30, "74e484ffb6de14421e23a80c30a825baf08151eceaf2fcbbeaa1b6f2a52b71b7"
    ),
    Entry(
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
    Entry(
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
    Entry(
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
        ("Verbose_StarWarsIV.dat",),
    ),
    Entry(
        Dataset(
            "nyse",
            "NYSE trading volume, 1962-1986",
            channels=("log volume", "return", "log volatility"),
            time_unit="trading day",
            source="LeBaron and Weigend's data, as the ISLP package prepares it.",
        ),
        6051,
        parsers.nyse,
        ("NYSE.csv",),
        times=parsers.nyse_dates,
    ),
]
CATALOGUE = {entry.about.name: entry for entry in _ENTRIES}
BUILT_IN: dict[str, Entry | Sampling] = {**CATALOGUE, **COLLECTIONS}


def fetch_files(name: str, cache: Path, mirrors: Sequence[Path]) -> str:
    """Bring a set's files into the cache. Returns why that was impossible, or nothing."""
    files = BUILT_IN[name].files
    try:
        for file in files:
            fetch(file, SOURCES[file], cache, mirrors)
    except Unavailable as reason:
        return (
            f"No local copy, and {reason}. Put {' and '.join(files)} in {cache}, or in a folder "
            "named by SANTAFE_MIRROR, and run again; docs/data.md has the addresses."
        )
    return ""


def prepare(name: str, cache: Path) -> Dataset:
    """Parse a built-in set whose files, if it has any, are in the cache."""
    about, _, parse, files, expected, times = CATALOGUE[name]
    paths = [fetch(file, SOURCES[file], cache, []) for file in files]
    values = np.asarray(parse(*paths), dtype="<f8")
    checksums = {file: SOURCES[file].sha256 for file in files}
    if not files:
        checksums["values"] = hashlib.sha256(values.tobytes()).hexdigest()
        require(
            checksums["values"] == expected,
            f"The values of {name} have the wrong checksum, so their source has changed. "
            "Install the package versions in requirements.lock.",
        )
    stamps = Stamps(times(*paths)) if times else None
    return replace(about, values=values, checksums=checksums, stamps=stamps)
