"""What a sweep measured, and its forms as a table and as CSV."""

import csv
import io
import math
from dataclasses import asdict, dataclass
from statistics import NormalDist
from typing import Any

from majlogic.sim.curves.channels import CHANNELS
from majlogic.sim.curves.tally import Tally

RATES = ("bit", "word", "flagged", "undetected")

_Z = NormalDist().inv_cdf(0.975)


@dataclass(frozen=True)
class Rate:
    """A measured share, and its 95% confidence interval."""

    value: float
    low: float
    high: float

    @classmethod
    def of(cls, value: float, trials: float) -> "Rate":
        """Use Wilson's interval, which still says something when no error was seen."""
        pull = _Z**2 / trials
        centre = (value + pull / 2) / (1 + pull)
        reach = _Z * math.sqrt((value * (1 - value) + pull / 4) / trials) / (1 + pull)
        low = centre - reach if value > 0 else 0.0
        return cls(value, low, centre + reach if value < 1 else 1.0)

    @classmethod
    def of_bits(cls, tally: Tally) -> "Rate":
        """Wrong bits come in clumps, so the interval follows from the spread between words."""
        mean = tally.damage / tally.words
        variance = tally.damage_squared / tally.words - mean**2
        # So many independent bits would have the same spread; at worst, one for each word.
        per_word = mean * (1 - mean) / variance if variance > 1e-9 * mean else 1
        return cls.of(mean, tally.words * per_word)


@dataclass(frozen=True, kw_only=True)
class Point:
    """One design at one level of the channel."""

    level: float
    words: int
    """The number of words that were sent."""
    bit: Rate
    """Message bits that were wrong. A flagged word counts as passed on uncorrected."""
    word: Rate
    """Words that were flagged or wrong."""
    flagged: Rate
    undetected: Rate
    """Words that were accepted with the wrong message."""
    bounded_distance: float | None
    """The formula for `word`. A soft decoder has none."""
    uncoded_bit: float
    """The bit error rate with no code at this level."""
    tally: Tally


@dataclass(frozen=True)
class Gain:
    """The decibels that a design saves at one word error rate; None where that is not known."""

    at: float
    needed: float | None = None
    """The Eb/N0 at which the measured curve crosses the rate."""
    over_uncoded: float | None = None
    over_hard: float | None = None
    """The gain over the same code's default decoder. Only a soft design has it."""

    def __str__(self) -> str:
        if self.needed is None:
            return f"No two points lie on either side of a word error rate of {self.at:g}."
        hard = "" if self.over_hard is None else f"{self.over_hard:.2f} dB over hard decisions and "
        return (
            f"A word error rate of {self.at:g} takes {self.needed:.2f} dB: "
            f"a gain of {hard}{self.over_uncoded:.2f} dB over no code."
        )


@dataclass(frozen=True)
class Curve:
    label: str
    message_bits: int
    points: tuple[Point, ...]
    gain: Gain | None = None
    fingerprint: str = ""
    """A digest of the design, by which `--resume` knows its rows."""


@dataclass(frozen=True)
class Curves:
    """The curves of several designs over one channel."""

    channel: str
    seed: int
    curves: tuple[Curve, ...]

    def rows(self) -> list[dict[str, Any]]:
        """A flat record for each point, fit for JSON."""
        rows = []
        for curve in self.curves:
            for point in curve.points:
                row = {"design": curve.label, "channel": self.channel, "seed": self.seed}
                for name, value in asdict(point).items():
                    if name in RATES:
                        row[name] = value["value"]
                        row |= {f"{name}_{end}": value[end] for end in ("low", "high")}
                    elif name == "tally":
                        row |= {f"sum_{key}": value[key] for key in value if key != "words"}
                    else:
                        row[name] = value
                row["fingerprint"] = curve.fingerprint
                if curve.gain:
                    row |= {f"gain_{name}": value for name, value in asdict(curve.gain).items()}
                rows.append(row)
        return rows

    def csv(self) -> str:
        rows, text = self.rows(), io.StringIO()
        writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        for row in rows:
            for name, value in row.items():
                # A resumed run reads the level and the sums back, so they keep every digit.
                if isinstance(value, float):
                    exact = name.startswith(("level", "sum_"))
                    row[name] = repr(value).removesuffix(".0") if exact else f"{value:.6g}"
            # A spreadsheet would run a name that starts like a formula.
            if row["design"].startswith(("=", "+", "-", "@")):
                row["design"] = "'" + row["design"]
            writer.writerow(row)
        return text.getvalue()

    def table(self) -> str:
        """The text for a terminal. Where no error was seen, it gives the top of the interval."""
        blocks = []
        for curve in self.curves:
            lines = [table_heading(curve.label, self.channel), *map(table_row, curve.points)]
            blocks.append("\n".join([*lines, str(curve.gain)] if curve.gain else lines))
        return "\n\n".join(blocks)


def table_heading(label: str, channel: str) -> str:
    titles = _in_columns(CHANNELS[channel].level, "words", *RATES, "formula", "uncoded bit")
    return f"{label}, {CHANNELS[channel].title}\n{titles}"


def table_row(point: Point) -> str:
    rates = (getattr(point, name) for name in RATES)
    return _in_columns(
        f"{point.level:g}",
        str(point.words),
        *(f"{rate.value:.2e}" if rate.value else f"<{rate.high:.1e}" for rate in rates),
        "-" if point.bounded_distance is None else f"{point.bounded_distance:.2e}",
        f"{point.uncoded_bit:.2e}",
    )


def _in_columns(*cells: str) -> str:
    """The widths are fixed, since a row is printed before the later ones are measured."""
    return "  ".join(map(str.rjust, cells, (7, 10, 8, 8, 8, 10, 8, 11)))
