"""The picture and the CSV file of a sweep, and reading that file back to resume it."""

import csv
from collections import defaultdict
from collections.abc import Collection
from importlib.util import find_spec
from pathlib import Path

from majlogic.gen.errors import InputError, ToolError
from majlogic.sim.curves.results import Curves
from majlogic.sim.curves.tally import Tally
from majlogic.sim.staging import refuse_to_replace, staged_folder

PICTURES = (".png", ".svg", ".pdf")

# By these majlogic knows its own files.
_CREATOR = "majlogic curve"
_FIRST_COLUMNS = b"design,channel,seed,level,words,bit,"


class Files:
    """The files of `-o`. What could not be written is refused here, and not after the sweep."""

    def __init__(self, path: Path, *, force: bool) -> None:
        self._picture = path if path.suffix.lower() in PICTURES else None
        self._table = path.with_suffix(".csv") if self._picture else path
        if self._table.suffix.lower() != ".csv":
            raise InputError(f"{path} must end in {', '.join(PICTURES)} or .csv")
        if self._picture and not find_spec("matplotlib"):
            raise ToolError(
                "a plot needs Matplotlib: run `pip install matplotlib`, or ask for a .csv file"
            )
        marks = {path: _CREATOR.encode(), self._table: _FIRST_COLUMNS}
        for file in marks:
            if file.exists() and not file.is_file():
                raise InputError(f"{file} is a folder or a device, where a file has to go")
        with staged_folder(path.parent):
            if not force:
                there = filter(Path.exists, marks)
                refuse_to_replace([file for file in there if marks[file] not in file.read_bytes()])

    def save(self, curves: Curves, *, picture: bool) -> None:
        """Replace the CSV file, and then the picture if one is wanted."""
        with staged_folder(self._table.parent) as scratch:
            (scratch / self._table.name).write_text(curves.csv(), encoding="utf-8", newline="")
        if picture and self._picture:
            from majlogic.sim.curves import plot

            with staged_folder(self._picture.parent) as scratch:
                plot.write(curves, scratch / self._picture.name, _CREATOR)

    def read(
        self, channel: str, seed: int, fingerprints: Collection[str]
    ) -> dict[str, dict[float, Tally]]:
        """The tallies in the CSV file, by fingerprint and level. All must be of this sweep."""
        tallies = defaultdict[str, dict[float, Tally]](dict)
        if not self._table.exists():
            return tallies
        refusal = f"--resume cannot go on from {self._table}"
        try:
            for row in csv.DictReader(self._table.read_text(encoding="utf-8-sig").splitlines()):
                tallies[row["fingerprint"]][float(row["level"])] = _tally(row)
                if (row["channel"], row["seed"]) != (channel, str(seed)):
                    stated = f"--channel {row['channel']} --seed {row['seed']}"
                    raise InputError(f"{refusal}, which was measured with {stated}")
                if row["fingerprint"] not in fingerprints:
                    raise InputError(
                        f"{refusal}: its curve {row['design']!r} is of another code, other design "
                        "options or another release"
                    )
        except InputError:
            raise
        except (KeyError, TypeError, ValueError, csv.Error):
            raise InputError(f"{refusal}, whose columns of counts are missing or changed") from None
        return tallies


def _tally(row: dict[str, str]) -> Tally:
    words, flagged, wrong = (int(row[name]) for name in ("words", "sum_flagged", "sum_undetected"))
    if not 0 <= flagged <= flagged + wrong <= words or not words:
        raise ValueError(row)
    return Tally(words, flagged, wrong, float(row["sum_damage"]), float(row["sum_damage_squared"]))
