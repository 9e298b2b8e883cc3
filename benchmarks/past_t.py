"""What majority logic gains when --correct exceeds t, and how many wrong words that costs."""

from collections.abc import Iterator

import numpy as np
from _script import Row, parser, print_table

import majlogic

# A code, its method, the --correct that is tried, and the numbers of errors.
CASES = [
    ("bch-15-7", "one-step", 3, (3,)),
    ("ds-73-45", "one-step", 6, (5, 6)),
    ("rm-31-16", "scr", 5, (4,)),
    ("eg-1023-288", "scr", 60, (43, 48, 52, 56)),
]


def shares(design: majlogic.Design, errors: int, words: int) -> tuple[str, str]:
    """The shares of words with so many errors that are restored, and that are wrong unflagged."""
    rng = np.random.default_rng(errors)
    messages = rng.integers(0, 2, (words, design.code.k), np.uint8)
    struck = rng.random((words, design.code.n)).argsort(axis=1) < errors
    decoded = majlogic.decode(design, majlogic.encode(design, messages) ^ struck)
    right = (decoded.words == messages).all(axis=1)[~decoded.failed]
    return f"{right.sum() / words:.1%}", f"{(~right).sum() / words:.1%}"


def rows(cases: list[tuple[str, str, int, tuple[int, ...]]], words: int) -> Iterator[Row]:
    yield ["design", "t", "`--correct`", "errors", "restored", "wrong", "wrong by default"]
    for name, method, correct, counts in cases:
        usual, bold = (majlogic.design(name, method=method, correct=c) for c in (None, correct))
        for errors in counts:
            figures = *shares(bold, errors, words), shares(usual, errors, words)[1]
            yield [f"`{name} --method {method}`", usual.t, correct, errors, *figures]


if __name__ == "__main__":
    quick = parser(__doc__).parse_args().quick
    print_table(rows(CASES[:1], 20) if quick else rows(CASES, 4000))
