"""The one plot style, shared by the figures and the report's forecast explorer."""

import zlib
from typing import Any, NamedTuple

from santafe.exhibits import TRUTH

# Paul Tol's and Okabe and Ito's colours, which readers with a colour deficiency can tell apart.
PALETTE = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#AA4499",
    "#E69F00",
    "#332288",
    "#56B4E9",
    "#882255",
    "#999933",
)
_DASHES: tuple[tuple[int, ...], ...] = (), (5, 2), (1, 2)
# Nine colours times three dashes. Methods that are often seen together differ in colour.
_METHODS = (
    *(
        "fir",
        "auto",
        "local-svd",
        "local-linear",
        "ar",
        "kernel-ridge",
        "esn",
        "feedforward",
        "knn",
    ),
    *(
        "gaussian-process",
        "error-bar-net",
        "nvar",
        "gradient-boosting",
        "ar25",
        "tar",
        "arma",
        "density-net",
        "parrot",
    ),
    *("ar-seeded", "bidirectional", "narma", "exponential-smoothing", "mean", "persistence"),
)

MATPLOTLIB: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "lines.linewidth": 1.3,
    "text.parse_math": False,  # A user's $x$ is text.
}


class Look(NamedTuple):
    colour: str
    dashes: tuple[int, ...] = ()


def known_look(name: str) -> Look | None:
    if name == TRUTH:
        return Look("#333333")
    if name not in _METHODS:
        return None
    dash, colour = divmod(_METHODS.index(name), len(PALETTE))
    return Look(PALETTE[colour], _DASHES[dash])


def method_look(name: str) -> Look:
    """A method's look depends on its name alone, so it is the same in every figure and run."""
    return known_look(name) or Look(PALETTE[zlib.crc32(name.encode()) % len(PALETTE)], (6, 2, 1, 2))
