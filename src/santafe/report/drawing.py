"""From a stored figure to PNG and PDF."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from PIL import Image

from santafe.exhibits import TRUTH
from santafe.report.style import MATPLOTLIB, PALETTE, Look, known_look, method_look
from santafe.storage import atomic

_WIDTH, _DPI = 8.0, 120


def draw(stored: dict[str, Any], paths: Sequence[Path]) -> None:
    """Write a figure to each path, as PNG or PDF by its suffix."""
    panels, columns = stored["panels"], min(stored["columns"], len(stored["panels"]))
    # With a panel left over, the first takes a whole row.
    spare = -len(panels) % columns
    rows = (len(panels) + spare) // columns
    with matplotlib.rc_context(MATPLOTLIB):
        figure = Figure((_WIDTH, 3.6 if rows == 1 else 2.2 * rows), _DPI, layout="constrained")
        grid, canvas = figure.add_gridspec(rows, columns), FigureCanvasAgg(figure)
        for index, panel in enumerate(panels):
            cell = grid[index + spare] if index else grid[: 1 + spare]
            _draw_panel(figure.add_subplot(cell), panel)
        _add_legends(figure, beside=columns == 1)
        if figure.axes[0].texts:
            canvas.draw()
            _separate_names(figure.axes[0])
        canvas.draw()
        image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        figure.set_layout_engine("none")
        for path in paths:
            with atomic(path) as partial:
                if path.suffix == ".pdf":
                    figure.savefig(partial, metadata={"CreationDate": None})
                else:  # A palette saves two thirds of the size, and the report holds a hundred.
                    image.quantize(96, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
                        partial
                    )


def _draw_panel(axes: Any, panel: dict[str, Any]) -> None:
    marks = panel["marks"]
    for index, mark in enumerate(marks):
        by_place = Look(PALETTE[index % len(PALETTE)])
        name = mark["like"] or mark["label"] * (mark["kind"] == "named")
        _draw_mark(
            axes, mark, method_look(name) if name else known_look(mark["label"]) or by_place, marks
        )
    axes.set(title=panel["title"], xlabel=panel["xlabel"], ylabel=panel["ylabel"])
    for name in panel["log"]:
        if any((np.array(mark[name], float) > 0).any() for mark in marks):
            axes.set(**{f"{name}scale": "log"})
            axis = getattr(axes, f"{name}axis")
            low, high = axis.get_view_interval()
            if high < 30 * low:
                axis.set_major_locator(
                    LogLocator(subs=(1, 2, 5) if high > 4 * low else range(1, 10))
                )
            axis.set_major_formatter(FuncFormatter(_short))
            axis.set_minor_formatter(NullFormatter())
    if panel["ylim"]:
        axes.set_ylim(panel["ylim"])


def _separate_names(axes: Any) -> None:
    """Move each point's name to the first place around it that is free."""
    taken = [line.get_window_extent() for line in axes.lines]
    places = [
        (5, -2, "left"),
        (-5, -2, "right"),
        (0, 6, "center"),
        (0, -11, "center"),
        (4, 5, "left"),
        (4, -10, "left"),
    ]
    for name in axes.texts:
        for x, y, side in places:
            name.set(position=(x, y), horizontalalignment=side)
            if not name.get_window_extent().count_overlaps(taken):
                break
        taken.append(name.get_window_extent())


def _short(value: float, _: int) -> str:
    return f"{value / 1000:g}k" if 1e4 <= value < 1e6 else f"{value:g}"


def _add_legends(figure: Figure, beside: bool) -> None:
    """One legend under the figure if all panels would have the same, else one for each."""
    entries = [axes.get_legend_handles_labels() for axes in figure.axes]
    if entries[0][1] and all(labels == entries[0][1] for _, labels in entries):
        figure.legend(*entries[0], loc="outside lower center", ncols=min(len(entries[0][1]), 4))
        return
    for axes, (handles, _) in zip(figure.axes, entries, strict=True):
        if handles and beside:
            axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
        elif handles:
            axes.legend()


def _draw_mark(axes: Any, mark: dict[str, Any], look: Look, marks: list[dict[str, Any]]) -> None:
    kind, x, y, label = mark["kind"], mark["x"], np.array(mark["y"], float), mark["label"]
    spread, colour = mark["spread"], look.colour
    if kind == "bars":
        axes.bar(x, y, color=[method_look(name).colour for name in x])
        axes.set_xticks(range(len(x)), x, rotation=35, ha="right")
    elif kind == "histogram":
        edges = np.histogram_bin_edges(np.concatenate([other["x"] for other in marks]), 40)
        axes.hist(x, edges, histtype="step", color=colour, label=label, linewidth=1.3)
    elif kind == "notes":
        axes.hlines(y, x, np.add(x, x[1] - x[0]), colour, linewidth=4, label=label)
    elif kind == "named":
        axes.plot(x, y, "o", color=colour, markersize=5)
        axes.margins(x=0.13)
        axes.annotate(label, (x[0], y[0]), (5, -2), textcoords="offset points", fontsize=7.5)
    elif kind == "points" and spread is not None:
        order = np.argsort(spread)
        dots = axes.scatter(
            *np.array([x, y])[:, order], 4, np.array(spread)[order], cmap="viridis_r", norm="log"
        )
        ticks = LogLocator(subs=(1, 3))
        axes.figure.colorbar(dots, label=label, ticks=ticks, format="%g").minorticks_off()
    elif kind == "points":
        axes.plot(
            x,
            y,
            "o",
            color=colour,
            label=label,
            markersize=3 if len(x) < 500 else 1,
            markeredgewidth=0,
        )
    else:
        thin = TRUTH in (label, mark["like"])
        dashes = (0, look.dashes) if look.dashes else "-"
        dots = (
            {"marker": "o", "markersize": 2 if thin else 3}
            if kind == "joined" or len(x) == 1
            else {}
        )
        axes.plot(
            x,
            y,
            color=colour,
            label=label,
            linestyle=dashes,
            linewidth=0.7 if thin else None,
            **dots,
        )
        if spread is not None:
            axes.fill_between(x, y - spread, y + spread, color=colour, alpha=0.22, linewidth=0)
