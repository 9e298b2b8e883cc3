"""Trials of a binary design that know its encoder and nothing of its plan."""

from contextlib import contextmanager
from functools import partial
from itertools import combinations
from math import comb

import numpy as np

import majlogic
from majlogic.sim.engines import Bench
from support import need

_PROGRAMS = {"icarus": "iverilog", "verilator": "verilator"}


def row(value, n):
    """A number as a word, its most significant bit first."""
    return np.array([value >> bit & 1 for bit in reversed(range(n))], np.uint8)


def patterns_of_weight(n, weight):
    places = np.array(list(combinations(range(n), weight)), np.intp).reshape(comb(n, weight), -1)
    patterns = np.zeros((len(places), n), np.uint8)
    np.put_along_axis(patterns, places, 1, axis=1)
    return patterns


def every_pattern(n, t):
    return np.vstack([patterns_of_weight(n, weight) for weight in range(t + 1)])


def random_patterns(n, weight, count):
    ranks = np.random.default_rng(weight).random((count, n)).argsort(axis=1)
    return (ranks < weight).astype(np.uint8)


def patterns_up_to(n, t, most):
    """All of them if they are no more than `most`, and otherwise that many of the full weight."""
    if sum(comb(n, weight) for weight in range(t + 1)) <= most:
        return every_pattern(n, t)
    return random_patterns(n, t, most)


def random_messages(design, count):
    """None of them zero."""
    messages = np.random.default_rng(1).integers(0, 2, (count, design.code.k), np.uint8)
    messages[~messages.any(axis=1), 0] = 1
    return messages


@contextmanager
def verilog_decoder(design, engine="icarus"):
    """A function that decodes a batch in the exported Verilog."""
    need(_PROGRAMS[engine])
    with Bench(majlogic.decoder(design), engine) as bench:
        yield lambda words: bench.run(np.atleast_2d(words)).decoded


def assert_corrects(design, patterns, decode=None):
    messages = random_messages(design, len(patterns))
    words = majlogic.encode(design, messages)
    decoded = (decode or partial(majlogic.decode, design))(words ^ patterns)
    assert not decoded.failed.any()
    assert np.array_equal(decoded.words, words if design.output == "codeword" else messages)
    assert np.array_equal(decoded.errors, patterns.sum(axis=1))


def assert_keeps_the_promise(design, t, count, decode=None):
    """Against a search of all codewords, on random words and on words just past t."""
    n, k = design.code.n, design.code.k
    received = np.random.default_rng(2).integers(0, 2, (count, n), np.uint8)
    near = majlogic.encode(design, random_messages(design, count))
    received = np.vstack([received, near ^ random_patterns(n, t + 1, count)])
    decoded = (decode or partial(majlogic.decode, design))(received)

    messages = (np.arange(1 << k)[:, None] >> np.arange(k) & 1).astype(np.uint8)
    places = 1 << np.arange(n)
    codewords = majlogic.encode(design, messages) @ places
    for index, word in enumerate(received @ places):
        distances = np.bitwise_count(codewords ^ word)
        assert decoded.failed[index] == (distances.min() > t)
        assert decoded.errors[index] == (0 if decoded.failed[index] else distances.min())
        if not decoded.failed[index]:
            assert np.array_equal(decoded.words[index], messages[distances.argmin()])
