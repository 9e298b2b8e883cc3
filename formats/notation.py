"""How the positions of a word are spelled: as bits, as field symbols or as signed samples."""

import re
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from majlogic.formats.numerals import bit_string, fields, whole_number
from majlogic.formats.quoting import quoted
from majlogic.gen.algebra import bits
from majlogic.gen.codes.code import BIT, Alphabet
from majlogic.gen.errors import InputError
from majlogic.gen.soft.alphabet import SoftAlphabet

ERASED = np.iinfo(np.int64).min
"""Stands in a row for a position that is erased."""

_BIT_VALUES = np.full(128, ERASED)
_BIT_VALUES[[ord("0"), ord("1")]] = 0, 1

_PLAIN_SAMPLES = re.compile(r"-?[0-9]{1,18}(?: -?[0-9]{1,18})*")
_REAL = re.compile(r"[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|inf)")
_PYTHON = re.compile(r"0|[1-9][0-9]{0,8}")
_BARE_HEX = re.compile(r"[0-9a-f]+")
_OTHER_SEPARATOR = re.compile(r'\d\s*[;\t]\s*[-\d]|\d -?\d|"-?\d+,\d+"')


@dataclass(frozen=True)
class Notation:
    """Reads and writes words of one length and alphabet; if `hexadecimal`, as for `$readmemh`."""

    length: int
    alphabet: Alphabet
    hexadecimal: bool = False
    shortest: int | None = None
    """The fewest positions in a word, where words vary in length."""
    decimals: bool = False
    """Whether the values are real numbers, which a gain is to turn into soft values."""
    lsb_first: bool = False
    """Whether a binary word's hexadecimal digits are read as bytes, with bit 0 of each first."""

    @property
    def lengths(self) -> range:
        return range(self.shortest or self.length, self.length + 1)

    @property
    def digits(self) -> int:
        """The number of hexadecimal digits in a binary word, or else in one position."""
        if self.alphabet == BIT and self.lsb_first:
            return 2 * -(-self.length // 8)
        digits = -(-(self.length if self.alphabet == BIT else self.alphabet.bits) // 4)
        return digits if self.alphabet == BIT or self.alphabet.signed else max(2, digits)

    @property
    def scaling_advice(self) -> str:
        """The end of a message about a value that is no soft value."""
        soft = isinstance(self.alphabet, SoftAlphabet) and not self.hexadecimal
        return "; a demodulator's values need --gain, or --from f32 or u8" if soft else ""

    def write(self, words: np.ndarray) -> list[str]:
        """Spell each word as a line of text."""
        length = words.shape[1]
        if self.alphabet == BIT and self.hexadecimal:
            return [f"{word:0{-(-length // 4)}x}" for word in bits.from_array(words)]
        if self.alphabet == BIT:
            text = (words.astype(np.uint8) + ord("0")).tobytes().decode()
            return [text[start : start + length] for start in range(0, len(text), length)]
        if self.alphabet.signed and not self.hexadecimal:
            return [" ".join(map(str, word)) for word in words.tolist()]
        if not self.alphabet.signed and self.digits in (2, 4):
            size = self.digits // 2
            return [word.tobytes().hex(" ", size) for word in words.astype(f">u{size}")]
        digits, ones = self.digits, (1 << self.alphabet.bits) - 1
        return [" ".join(f"{v & ones:0{digits}x}" for v in word) for word in words.tolist()]

    def read(self, text: str, *, listed: bool = False) -> np.ndarray:
        """The positions in a text, which is `listed` if it stood in brackets."""
        if self.alphabet == BIT:
            return _BIT_VALUES.take(np.frombuffer(self._bits(text).encode(), np.uint8))
        if self.decimals and not self.hexadecimal:
            return np.array([_real_number(item) for item in _cells(text)])
        values = self._samples(text) if self.alphabet.signed else self._symbols(text, listed)
        row, valid = np.asarray(values, np.int64), self.alphabet.values
        if isinstance(values, np.ndarray) and self.alphabet.bits == 8:
            return row
        for value in row[((row < valid[0]) | (row > valid[-1])) & (row != ERASED)].tolist():
            if self.alphabet.signed:
                advice = self.scaling_advice
                raise InputError(f"a value must be {valid[0]} to {valid[-1]}, not {value}{advice}")
            symbol = f"a symbol of GF({len(valid)}) must be 00 to {valid[-1]:02x}"
            raise InputError(f"{symbol}, not {value:02x} (decimal {value})")
        return row

    def _bits(self, text: str) -> str:
        if self.hexadecimal and _BARE_HEX.fullmatch(number := "".join(fields(text))):
            text = f"0x{number}"
        if not (self.shortest or self.lsb_first):
            return bit_string(text, self.length)
        if not (digits := re.fullmatch(r"0x([0-9a-f]+)", "".join(fields(text)))):
            return bit_string(text, None if self.shortest else self.length)
        # A number without a size is shorter than a whole word by the digits that it lacks.
        length = self.length - 4 * (self.digits - len(digits[1]))
        if not self.lsb_first:
            return bit_string(text, length)
        if len(digits[1]) % 2 or length not in self.lengths:
            raise InputError(
                f"with --lsb-first a word is {self.digits // 2} bytes, not {quoted(text)}"
            )
        return "".join(f"{byte:08b}"[::-1] for byte in bytes.fromhex(digits[1]))[:length]

    def _symbols(self, text: str, listed: bool) -> list[int] | np.ndarray:
        if not listed and self.digits == 2:
            with suppress(ValueError):
                return np.frombuffer(bytes.fromhex(text), np.uint8)
        if not listed and re.fullmatch(rf"(?:[0-9a-fA-F]{{{self.digits}}}(?: |$))+", text):
            return [int(item, 16) for item in text.split()]
        items = fields(text.replace(":", " "))
        bare = [item for item in items if not re.match(r"0x|\?|\d+'", item)]
        decimal = all(map(_PYTHON.fullmatch, bare))
        if listed and not self.hexadecimal and bare:
            if not decimal:
                raise InputError(f"numbers in a list are decimal; give --hex for {quoted(text)}")
            items = [f"{int(item):#x}" if item in bare else item for item in items]
            if any(len(item) > 2 + self.digits for item in items):
                raise InputError(f"{quoted(text)} holds a number that is too large for a symbol")
        elif decimal and len(set(map(len, bare))) > 1 and not self.hexadecimal:
            raise InputError(
                f"{quoted(text)} may be decimal or hexadecimal; give each symbol {self.digits} "
                "hexadecimal digits or --hex, or put decimal numbers in [ ] as Python does"
            )
        return [symbol for item in items for symbol in self._run_of_symbols(item)]

    def _run_of_symbols(self, item: str) -> list[int]:
        """Read one symbol, or several that have no space between them."""
        digits = self.digits
        if re.fullmatch(r"\d+'\w+", item) and int(item.split("'")[0][:9]) <= 4 * digits:
            item = hex(value) if (value := whole_number(item)) is not None else item
        most = 4 if digits > 2 else 2
        symbol = rf"[0-9a-f]{{{digits}}}|\?{{{digits}}}"
        alone = rf"[0-9a-f]{{1,{most}}}|\?{{1,{most}}}"
        run = re.fullmatch(rf"(?:0x|(\d+)'h)?(({alone})|(?:{symbol})+)", item)
        if not run or run[1] not in (None, str(4 * len(run[2]))):
            raise InputError(
                f"{quoted(item)} is not made of symbols; "
                f"write each as {digits} hexadecimal digits, or ??"
            )
        parts = [run[3]] if run[3] else re.findall(symbol, run[2])
        return [ERASED if "?" in part else int(part, 16) for part in parts]

    def _samples(self, text: str) -> list[int]:
        if not self.hexadecimal and _PLAIN_SAMPLES.fullmatch(text):
            return list(map(int, text.split()))
        return [ERASED if item in ("?", "??") else self._sample(item) for item in _cells(text)]

    def _sample(self, item: str) -> int:
        value = whole_number(
            f"0x{item}" if self.hexadecimal and _BARE_HEX.fullmatch(item) else item
        )
        if value is None or abs(value) >= -ERASED:
            scalable = _REAL.fullmatch(item) and self.scaling_advice
            advice = scalable or "; write whole numbers like -3"
            raise InputError(f"{quoted(item)} is not a {self.alphabet.unit}{advice}")
        negative = self.hexadecimal and value >> self.alphabet.bits - 1 == 1
        return value - (1 << self.alphabet.bits) if negative else value


def _cells(text: str) -> list[str]:
    """Split a row of samples, unless a comma could be a decimal mark or a sample is missing."""
    if re.search(r"\d,\d", text) and _OTHER_SEPARATOR.search(text):
        raise InputError(
            f"{quoted(text)} has commas inside its numbers; write them like 1500 or 1.5"
        )
    if re.search(r"\d\s*(,\s*,|;\s*;)[\s,;]*[-\d]", text):
        raise InputError(f"{quoted(text)} has an empty cell; give every sample")
    return fields(text)


def _real_number(item: str) -> float:
    if not _REAL.fullmatch(item):
        raise InputError(f"{quoted(item)} is not a sample; write numbers like -0.75")
    return float(item)
