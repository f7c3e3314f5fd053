"""The one plot style, shared by the figures and the report's forecast explorer."""

import zlib
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from santafe.report.legends import FORECAST
from santafe.specs import TRUTH

# Paul Tol's and Okabe and Ito's colours, which readers with a colour deficiency can tell apart.
COLOURS = {
    "blue": "#0072B2",
    "red": "#D55E00",
    "green": "#009E73",
    "purple": "#AA4499",
    "orange": "#E69F00",
    "indigo": "#332288",
    "sky": "#56B4E9",
    "wine": "#882255",
    "olive": "#999933",
    "rose": "#CC6677",
    "teal": "#44AA99",
}
PALETTE = tuple(COLOURS.values())
_DASHES: dict[str, tuple[int, ...]] = {"": (), " dashed": (5, 2), " dotted": (1, 2)}

MATPLOTLIB: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "lines.linewidth": 1.3,
    "text.parse_math": False,  # A user's $x$ is text.
}


class Look(NamedTuple):
    colour: str
    dashes: tuple[int, ...] = ()
    width: float | None = None  # In points, unless the usual.


# What a config may give as a method's `line`, such as "blue" or "blue dashed".
LINES = {
    colour + dash: Look(code, pattern)
    for dash, pattern in _DASHES.items()
    for colour, code in COLOURS.items()
}

Lines = Mapping[str, str]  # The line of each method that has one.


def known_look(name: str, lines: Lines) -> Look | None:
    if name == TRUTH:
        return Look("#333333", width=0.7)
    if name == FORECAST:
        return Look(COLOURS["red"], width=2.2)
    return LINES[lines[name]] if name in lines else None


def method_look(name: str, lines: Lines) -> Look:
    """A method without a line gets one from its name, so it is the same in every figure and run."""
    by_name = Look(PALETTE[zlib.crc32(name.encode()) % len(PALETTE)], (6, 2, 1, 2))
    return known_look(name, lines) or by_name


def distinct_looks(names: Iterable[str], lines: Lines) -> dict[str, Look]:
    """Each method's own look or, if an earlier one has that, a free one while they last."""
    looks = {name: method_look(name, lines) for name in names}
    free = (look for look in LINES.values() if look not in looks.values())
    taken = set()
    for name, look in looks.items():
        looks[name] = next(free, look) if look in taken else look
        taken.add(looks[name])
    return looks
