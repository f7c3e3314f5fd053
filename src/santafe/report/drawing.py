"""From a figure as data to PNG and PDF."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure as Sheet
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from PIL import Image

from santafe.report.style import MATPLOTLIB, PALETTE, Lines, Look, known_look, method_look
from santafe.specs import TRUTH, Figure, Mark, Panel
from santafe.storage import atomic

_WIDTH = 8.0  # Inches.
_HEIGHT_OF_A_NAME = 0.24
_AROUND_A_NAME = 2  # Pixels that stay free.
_DPI = 120
# From its point, in points: beside it, then above and below, then further and further out.
_PLACES_FOR_A_NAME = [
    *[(5, -2), (-5, -2), (0, 7), (0, -12), (4, 6), (4, -11), (-4, 6), (-4, -11)],
    *((x, y) for far in range(14, 100, 9) for y in (far - 2, -far - 4) for x in (8, -8, 40, -40)),
]


def draw(figure: Figure, paths: Sequence[Path], lines: Lines) -> None:
    """Write a figure to each path, as PNG or PDF by its suffix."""
    columns = min(figure.columns, len(figure.panels))
    rows = math.ceil(len(figure.panels) / columns)
    spare = rows * columns - len(figure.panels)  # The first panel also takes these cells.
    with matplotlib.rc_context(MATPLOTLIB):
        sheet = Sheet((_WIDTH, _height(figure, rows)), _DPI, layout="constrained")
        canvas = FigureCanvasAgg(sheet)
        grid = sheet.add_gridspec(rows, columns)
        for index, panel in enumerate(figure.panels):
            cell = grid[index + spare] if index else grid[: 1 + spare]
            _draw_panel(sheet.add_subplot(cell), panel, lines)
        _add_legends(sheet, beside=columns == 1)
        if sheet.axes[0].texts:
            canvas.draw()
            sheet.set_layout_engine(None)  # The names' places hold only for this layout.
            _separate_names(sheet.axes[0])
        canvas.draw()
        image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        sheet.set_layout_engine(None)  # Saving would otherwise lay it out, and draw it, again.
        for path in paths:
            with atomic(path) as partial:
                if path.suffix == ".pdf":
                    sheet.savefig(partial, metadata={"CreationDate": None})
                else:  # A palette saves two thirds of the size, and the report holds a hundred.
                    small = image.quantize(96, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
                    small.save(partial)


def _height(figure: Figure, rows: int) -> float:
    """In inches. Named points need room for their names."""
    names = sum(mark.kind == "named" for mark in figure.panels[0].marks)
    return max(3.6 if rows == 1 else 2.2 * rows, min(names * _HEIGHT_OF_A_NAME, _WIDTH))


def _draw_panel(axes: Any, panel: Panel, lines: Lines) -> None:
    for place, mark in enumerate(panel.marks):
        _draw_mark(axes, mark, _look_of(mark, place, lines), panel, lines)
    if isinstance(locator := axes.xaxis.get_major_locator(), AutoDateLocator):
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))
    axes.set(title=panel.title, xlabel=panel.xlabel, ylabel=panel.ylabel)
    for name in panel.log:
        if any((np.array(getattr(mark, name), float) > 0).any() for mark in panel.marks):
            axes.set(**{f"{name}scale": "log"})
            _label_log_axis(getattr(axes, f"{name}axis"))
    if panel.ylim:
        axes.set_ylim(panel.ylim)


def _look_of(mark: Mark, place: int, lines: Lines) -> Look:
    if mark.like:
        return method_look(mark.like, lines)
    if mark.kind == "named":
        return method_look(mark.label, lines)
    return known_look(mark.label, lines) or Look(PALETTE[place % len(PALETTE)])


def _label_log_axis(axis: Any) -> None:
    low, high = axis.get_view_interval()
    if high < 30 * low:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high > 4 * low else range(1, 10)))
    axis.set_major_formatter(FuncFormatter(_short))
    axis.set_minor_formatter(NullFormatter())


def _separate_names(axes: Any) -> None:
    """Move each point's name to the nearest place that is free. A thin line leads to a far one."""
    taken = [line.get_window_extent() for line in axes.lines]
    frame = axes.get_window_extent()
    for name in list(axes.texts):
        for x, y in _PLACES_FOR_A_NAME:
            side = "left" if x > 0 else "right" if x < 0 else "center"
            name.set(position=(x, y), horizontalalignment=side)
            box = name.get_window_extent().padded(_AROUND_A_NAME)
            if not box.count_overlaps(taken) and all(frame.contains(*at) for at in box.corners()):
                break
        taken.append(box)
        if abs(y + 2) > 10:
            leader = {"arrowstyle": "-", "color": "#999999", "linewidth": 0.4, "shrinkA": 0}
            end = x, y + (7 if y < 0 else 0)
            axes.annotate("", name.xy, end, textcoords="offset points", arrowprops=leader)


def _short(value: float, _: int) -> str:
    return f"{value / 1000:g}k" if 1e4 <= value < 1e6 else f"{value:g}"


def _add_legends(sheet: Sheet, beside: bool) -> None:
    """One legend under the figure if all panels would have the same, else one for each."""
    entries = [axes.get_legend_handles_labels() for axes in sheet.axes]
    first_handles, first_labels = entries[0]
    if first_labels and all(labels == first_labels for _, labels in entries):
        columns = min(len(first_labels), 4)
        sheet.legend(first_handles, first_labels, loc="outside lower center", ncols=columns)
        return
    for axes, (handles, _) in zip(sheet.axes, entries, strict=True):
        if handles and beside:
            axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
        elif handles:
            axes.legend()


def _draw_mark(axes: Any, mark: Mark, look: Look, panel: Panel, lines: Lines) -> None:
    x, y = np.asarray(mark.x), np.array(mark.y, float)
    if x.dtype.kind == "U" and mark.kind != "bars":
        x = x.astype("datetime64[us]")
    style = {"color": look.colour, "label": mark.label}
    if mark.kind == "bars":
        axes.bar(x, y, color=[method_look(name, lines).colour for name in x])
        axes.set_xticks(range(len(x)), x, rotation=35, ha="right")
    elif mark.kind == "histogram":
        edges = np.histogram_bin_edges(np.concatenate([other.x for other in panel.marks]), 40)
        axes.hist(x, edges, histtype="step", linewidth=1.3, **style)
    elif mark.kind == "notes":
        axes.hlines(y, x, x + (x[1] - x[0]), linewidth=4, **style)
    elif mark.kind == "named":
        axes.plot(x, y, "o", color=look.colour, markersize=5)
        axes.margins(x=0.13)
        axes.annotate(mark.label, (x[0], y[0]), (5, -2), textcoords="offset points", fontsize=7.5)
    elif mark.kind == "points" and mark.spread is not None:
        shades = np.asarray(mark.spread)
        order = np.argsort(shades)
        dots = axes.scatter(x[order], y[order], 4, shades[order], cmap="viridis_r", norm="log")
        ticks = LogLocator(subs=(1, 3))
        axes.figure.colorbar(dots, label=mark.label, ticks=ticks, format="%g").minorticks_off()
    elif mark.kind == "points":
        axes.plot(x, y, "o", markersize=3 if len(x) < 500 else 1, markeredgewidth=0, **style)
    else:
        thin = TRUTH in (mark.label, mark.like)
        dotted = mark.kind == "joined" or len(x) == 1
        axes.plot(
            x,
            y,
            linestyle=(0, look.dashes) if look.dashes else "-",
            linewidth=look.width,
            marker="o" if dotted else "none",
            markersize=2 if thin else 3,
            **style,
        )
        if mark.spread is not None:
            below, above = np.broadcast_to(np.asarray(mark.spread), (2, len(y)))
            axes.fill_between(x, y - below, y + above, color=look.colour, alpha=0.22, linewidth=0)
