"""From a message's size and the errors to correct, to the designs that fit."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from majlogic._designs import design
from majlogic.boards.devices import Technology, lookup_device
from majlogic.boards.fitting import TooLarge
from majlogic.boards.synthesis import synthesize
from majlogic.gen import limits, progress
from majlogic.gen.codes.families.ldpc import fitting_presets
from majlogic.gen.designer import architecture
from majlogic.gen.detection import detects
from majlogic.gen.errors import InputError
from majlogic.gen.fitting import fitting_codes, fitting_reed_solomon
from majlogic.gen.options import Options
from majlogic.hdl.cores import decoder

_SHAPES: tuple[dict[str, Any], ...] = (
    {"width": 1},
    {"width": 1, "optimize": "speed"},
    {"width": 8},
    {"width": 8, "optimize": "speed"},
    {"form": "parallel"},
    {"form": "parallel", "optimize": "speed"},
)


@dataclass(frozen=True, kw_only=True)
class Candidate:
    """A design that fits; `majlogic.design(name, **options)` makes it. Costs are the decoder's."""

    name: str
    options: dict[str, Any]
    n: int
    k: int
    """The bits in a word and in a message, whatever the code's symbols."""
    t: int
    detects: int
    """Up to so many errors are corrected or flagged, and never pass as another word."""
    check_bits: int
    method: str
    form: str
    cycles_per_word: int
    latency: int
    cells: int
    fmax_mhz: float
    estimated: bool
    """Whether `cells` and `fmax_mhz` are estimates for an iCE40 HX8K, rather than measured."""
    beaten: bool = False
    """Whether another of those found `beats` it."""

    @property
    def mbit_per_s(self) -> float:
        return self.k * self.fmax_mhz / self.cycles_per_word

    def beats(self, other: "Candidate") -> bool:
        """Whether it is no worse in check bits, cells and throughput, and better in one.

        A soft decoder and a hard one correct too differently for either to beat the other.
        """
        if ("soft" in self.options) != ("soft" in other.options):
            return False
        mine, theirs = ((c.check_bits, c.cells, -c.mbit_per_s) for c in (self, other))
        return mine != theirs and all(a <= b for a, b in zip(mine, theirs, strict=True))


def find(
    data_bits: int,
    correct: int,
    *,
    detect: int | None = None,
    soft: int | None = None,
    measure: bool = False,
    device: str = "ice40-hx8k",
) -> list[Candidate]:
    """The designs that carry `data_bits`, correct `correct` errors and notice `detect`.

    Those that no other beats come first, and within each group the most throughput for a cell.
    With `soft`, LDPC decoders for values of so many bits are added, although they certify no t.
    With `measure` each is placed and routed on `device`; one that does not fit keeps its estimate.
    """
    detect = correct if detect is None else detect
    asked = {"--data-bits": (data_bits, 1), "--correct": (correct, 1), "--detect": (detect, 0)}
    for option, (value, least) in asked.items():
        if not least <= value < limits.CYCLIC_LENGTH:
            raise InputError(f"{option} must be {least} to {limits.CYCLIC_LENGTH - 1}, not {value}")
    detect = max(detect, correct)
    Options(soft=soft)  # A bad value must be refused here, or it would only drop the rows.
    if measure and isinstance(lookup_device(device), Technology):
        raise InputError(f"--measure ranks by clock rate, and --device {device} gives none")
    wanted = [
        (name, options | shape)
        for name, options in fitting_codes(data_bits, correct, detect)
        for shape in _SHAPES
    ] + [
        (name, options | shape)
        for name, options in fitting_reed_solomon(data_bits, correct, detect)
        for shape in ({}, {"optimize": "speed"})
    ]
    if soft:
        wanted += [
            (name, options | {"soft": soft} | shape)
            for name, options in fitting_presets(data_bits)
            for shape in ({}, {"optimize": "speed"})
        ]
    found = []
    with progress.task("Trying designs", len(wanted)) as advance:
        for name, options in wanted:
            found += _candidate(name, options, correct, detect, device if measure else None)
            advance(1)
    if not found:
        raise InputError(
            f"no code of the catalogue carries {data_bits} bits, corrects {correct} "
            f"and detects {detect}; ask for fewer"
        )
    # Optimizing for speed may give the very design that optimizing for area did.
    distinct = {(c.name, c.form, c.cells, c.mbit_per_s, c.latency): c for c in reversed(found)}
    judged = (replace(c, beaten=any(o.beats(c) for o in found)) for c in distinct.values())
    return sorted(judged, key=lambda c: (c.beaten, -c.mbit_per_s / c.cells))


def _candidate(
    name: str, options: dict[str, Any], correct: int, detect: int, device: str | None
) -> list[Candidate]:
    """The design's row, or none if it is too large to build or corrects too little."""
    try:
        made = design(name, buildable=True, **options)
    except InputError:
        return []
    noticed = 0 if "soft" in options else detects(made)
    if "soft" not in options and (made.guarantee.sure < correct or noticed < detect):
        return []
    guess, core = architecture(made).forecast(made), decoder(made)
    symbol = made.code.alphabet.bits
    cells, fmax_mhz, estimated = guess.cells, round(guess.fmax_mhz, 1), True
    if device:
        with suppress(TooLarge):
            cost = synthesize(made, device)
            cells, fmax_mhz, estimated = cost.cells, cost.fmax_mhz or fmax_mhz, False
    return [
        Candidate(
            name=name,
            options=options,
            n=made.code.n * symbol,
            k=made.code.k * symbol,
            t=made.guarantee.sure,
            detects=noticed,
            check_bits=(made.code.n - made.code.k) * symbol,
            method=made.method,
            form=made.form,
            cycles_per_word=core.cycles_per_word,
            latency=core.latency,
            cells=cells,
            fmax_mhz=fmax_mhz,
            estimated=estimated,
        )
    ]
