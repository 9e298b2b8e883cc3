"""The picture of a sweep: a panel for each rate, a colour for each design."""

from pathlib import Path

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from majlogic.gen.guarantee import binomial_tail
from majlogic.sim.curves.channels import CHANNELS
from majlogic.sim.curves.results import RATES, Curve, Curves

_TITLES = {
    "bit": "wrong message bits",
    "word": "words lost: flagged or wrong",
    "flagged": "words flagged",
    "undetected": "wrong words accepted",
}
_MARKERS = "osD^PX*"
# Names stay text, and the same sweep gives the same bytes.
_STYLE = {"font.size": 9, "text.usetex": False, "svg.hashsalt": "majlogic"}
_NO_DATE: dict[str, dict[str, None]] = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}}


def write(curves: Curves, path: Path, creator: str) -> None:
    metadata = {"Creator": creator, **_NO_DATE.get(path.suffix.lower(), {})}
    with matplotlib.style.context(["default", _STYLE]):
        draw(curves).savefig(path, dpi=110, metadata=metadata)


def draw(curves: Curves) -> Figure:
    channel = CHANNELS[curves.channel]
    figure = Figure(figsize=(8, 6 + 0.1 * len(curves.curves)), layout="constrained")
    grid = figure.subplots(2, 2, sharex=True, sharey=True)
    panels: dict[str, Axes] = dict(zip(RATES, grid.flat, strict=True))
    for name, axes in panels.items():
        axes.set(title=_TITLES[name], yscale="log", ylim=(_floor(curves), 1.5))
        axes.grid(color="0.9")
    for axes in grid[1]:
        axes.set_xlabel(channel.axis)

    keys = []
    for index, curve in enumerate(curves.curves):
        colour, marker = f"C{index % 10}", _MARKERS[index % len(_MARKERS)]
        for name, axes in panels.items():
            _draw_points(axes, curve, name, colour, marker)
        levels = [point.level for point in curve.points]
        formula = [point.bounded_distance or np.nan for point in curve.points]
        uncoded = [binomial_tail(curve.message_bits, 0, p.uncoded_bit) for p in curve.points]
        panels["word"].plot(levels, formula, "--", color=colour, linewidth=1)
        panels["word"].plot(levels, uncoded, ":", color=colour, linewidth=1)
        label = curve.label.replace("$", r"\$")
        if (gain := curve.gain) and gain.over_hard is not None:
            label += f": gains {gain.over_hard:.1f} dB at {gain.at:g}"
        keys.append((Line2D([], [], color=colour, marker=marker, markersize=4), label))
    levels = sorted({point.level for curve in curves.curves for point in curve.points})
    panels["bit"].plot(levels, list(map(channel.wrong_rate, levels)), "k:", linewidth=1)
    if channel.logarithmic:
        _probability_axis(panels["bit"], levels)

    keys += [
        (Line2D([], [], color="k", linestyle=":"), "uncoded"),
        (Line2D([], [], color="k", linestyle="--"), "bounded-distance formula"),
        (Line2D([], [], color="k", linestyle="", marker="v", fillstyle="none"), "none seen: below"),
    ]
    figure.legend(*zip(*keys, strict=True), loc="outside lower center", ncols=2, frameon=False)
    figure.suptitle(f"Error rates on the {channel.title}, with 95% intervals")
    return figure


def _draw_points(axes: Axes, curve: Curve, name: str, colour: str, marker: str) -> None:
    levels = np.array([point.level for point in curve.points])
    rates = [getattr(point, name) for point in curve.points]
    value, low, high = np.array([(rate.value, rate.low, rate.high) for rate in rates]).T
    seen = np.where(value > 0, value, np.nan)
    bars = (seen - low, high - seen)
    axes.errorbar(levels, seen, bars, color=colour, marker=marker, ms=3, linewidth=1, capsize=2)
    axes.plot(levels[value == 0], high[value == 0], "v", color=colour, fillstyle="none", ms=4)


def _floor(curves: Curves) -> float:
    """The foot of the axis lies a little below the measurements, as formulas fall far lower."""
    rates = [getattr(p, name) for c in curves.curves for p in c.points for name in RATES]
    return min(rate.value or rate.high for rate in rates) / 5


def _probability_axis(axes: Axes, levels: list[float]) -> None:
    axes.set_xscale("log")
    if max(levels) / min(levels) < 300:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axes.xaxis.set_minor_formatter(NullFormatter())
