"""Finding the convention that made words which a decoder cannot accept."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import comb, log2

import numpy as np

from majlogic.formats.forms import FileFormat
from majlogic.gen.algebra.field import PRIMITIVE, Field, is_primitive
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.code import BIT, Code
from majlogic.gen.codes.families.reed_solomon import DUAL_BASIS
from majlogic.gen.codes.reed_solomon import ReedSolomonCode
from majlogic.gen.design import Design
from majlogic.sim.models import Decoded, model
from majlogic.sim.models.algebraic import Codec

WORDS_TRIED = 8

_READING_BITS, _CODE_BITS = 12, 20
"""The evidence that is needed for one of the few other readings, and for one of the many other
Reed-Solomon codes. Random words give b bits of evidence about once in 2^b times."""

_CCSDS_FIELD = Field(0x187)
_CCSDS_PRESETS = {32: "ccsds-tm", 16: "ccsds-tm-239"}


def convention_that_fits(
    design: Design, file: FileFormat, words: np.ndarray, erased: np.ndarray
) -> str | None:
    """Name the options under which the failed words of a file decode too well for chance."""
    code, golden = design.code, model(design)
    if code.alphabet.signed:
        return None
    for reading, guesses, marks in _readings(design, file, words, erased):
        answers = [golden.decode(guess, marks) for guess in guesses]
        if _evidence(code, answers, marks) >= _READING_BITS:
            return f"this code {reading}"
    if not isinstance(code, ReedSolomonCode):
        return None
    reversal = " without --low-first" if file.low_first else " --low-first"
    for order, suffix in ((1, ""), (-1, reversal)):
        if name := _other_code(code, words[:, ::order], erased[:, ::order]):
            return name + suffix
    return None


def _readings(
    design: Design, file: FileFormat, words: np.ndarray, erased: np.ndarray
) -> Iterator[tuple[str, list[np.ndarray], np.ndarray]]:
    """Yield each other way to read the file: its options, guesses at its words, and their marks."""
    code, length = design.code, words.shape[1]
    orders = [("", [words], erased)]
    if not file.pages:
        options = "without --low-first" if file.low_first else "with --low-first"
        orders.append((options, [words[:, ::-1]], erased[:, ::-1]))
    if design.word.alphabet == BIT and not erased.any() and (file.is_raw or length % 8 == 0):
        options = "without --lsb-first" if file.lsb_first else "with --lsb-first"
        orders.append((options, _reverse_each_byte(words), erased))
    yield from orders[1:]
    if design.options.soft:
        lowest = design.word.alphabet.values[0]
        yield "with the opposite sign of --gain", [-words.clip(min=lowest + 1)], erased
    elif isinstance(code, BinaryCode | ReedSolomonCode):
        # The message of all ones gives all ones under that mask, as zeros give zeros without one.
        mask, value = "with --mask ones", code.alphabet.values[-1]
        if design.options.mask == "ones":
            mask, value = "without --mask ones", 0
        constant = np.full((1, length), value, words.dtype)
        change = constant ^ model(design).encode(constant[:, code.n - code.k :])
        for options, guesses, marks in orders:
            both = f"{options} and {mask}" if options else mask
            yield both, [guess ^ change for guess in guesses], marks


def _reverse_each_byte(words: np.ndarray) -> list[np.ndarray]:
    """The words in the other bit order, once for each value of the bits that were padding."""
    length, padding = words.shape[1], -words.shape[1] % 8
    packed = np.packbits(words, axis=1)
    guesses = []
    for lost in product((0, 1), repeat=min(padding, 8 - padding)):
        guess = np.unpackbits(packed, axis=1, count=length, bitorder="little")
        guess[:, length // 8 * 8 :][:, : len(lost)] = lost
        guesses.append(guess)
    return guesses


def _other_code(code: ReedSolomonCode, words: np.ndarray, erased: np.ndarray) -> str | None:
    """The command-line words of another Reed-Solomon code of this size that fits the words."""
    depth, unsent = code.interleave, ((0, 0), (code.n - words.shape[1], 0))
    symbols = (np.pad(words, unsent) ^ np.array(code.mask_symbols))[:, ::depth]
    marks = np.pad(erased, unsent)[:, ::depth]
    evidence = {}
    for name, other in _usual_codes(code.codeword):
        elements = symbols
        if other.basis:
            elements = np.array(list(map(other.from_wire, other.alphabet.values)))[symbols]
        found = Codec(other).correct(elements, marks, other.redundancy)
        evidence[name] = _evidence(other, [found], marks)
    best = max(evidence, key=evidence.__getitem__)
    if evidence[best] < _CODE_BITS:
        return None
    best += f" --interleave {depth}" if depth > 1 else ""
    return f"{best} --mask {code.mask:#x}" if code.mask else best


def _usual_codes(code: ReedSolomonCode) -> Iterator[tuple[str, ReedSolomonCode]]:
    m, plain = code.field.m, replace(code, basis=())
    # Beyond a byte there are hundreds of primitive polynomials, and few are in use.
    polynomials = filter(is_primitive, range(1 << m, 2 << m)) if m <= 8 else [PRIMITIVE[m]]
    fields = dict.fromkeys([code.field, *map(Field, polynomials)])
    others = [replace(plain, field=gf, first_root=b, root_step=1) for gf in fields for b in (0, 1)]
    if m == 8:
        ccsds = replace(
            plain, field=_CCSDS_FIELD, first_root=128 - code.redundancy // 2, root_step=11
        )
        others.append(ccsds)
        if preset := _CCSDS_PRESETS.get(code.redundancy):
            name = f"{preset} --shorten {255 - code.n}" if code.n < 255 else preset
            yield name, replace(ccsds, basis=DUAL_BASIS, shorten_at="start")
    if code.n < code.field.order:
        others.append(plain.zeros_at("start" if code.gap else "end"))
    for other in others:
        name = f"rs-{code.n}-{code.k} --field {other.field.polynomial:#x}"
        name += f" --first-root {other.first_root}"
        name += f" --root-step {other.root_step}" if other.root_step > 1 else ""
        yield f"{name} --shorten-at end" if other.gap else name, other


def _evidence(code: Code, answers: list[Decoded], erased: np.ndarray) -> float:
    """Minus the logarithm of the chance that as many random words lie as near to codewords.

    `answers` has the results of each guess at the same words.
    """
    m, unknown = code.alphabet.bits, erased.sum(axis=1).tolist()
    telling: dict[int, tuple[float, bytes]] = {}
    for found in answers:
        # A constant word fits every convention.
        for row in np.flatnonzero(~found.failed & (np.ptp(found.words, axis=1) > 0)).tolist():
            errors = int(found.errors[row])
            patterns = comb(code.n, errors) * ((1 << m) - 1) ** errors * len(answers)
            fit = m * (code.n - code.k - unknown[row]) - log2(patterns), found.words[row].tobytes()
            telling[row] = max(fit, telling.get(row, fit))
    # Repeats of a word say nothing new.
    distinct = {word: fit for fit, word in telling.values()}
    return sum(distinct.values()) - log2(comb(len(erased), len(distinct)))
