"""Streams for the tests of links, and a sender that shares no code with the product's."""

import numpy as np

from majlogic.sim.models import model

ASM = "0x1acffc1d"


def bits_of(digits):
    return np.unpackbits(np.frombuffer(bytes.fromhex(digits.removeprefix("0x")), np.uint8))


def plain_sender(words, marker, *, differential=False, generators=(), inverted=()):
    """The bits on the wire for codewords of bytes, with the CCSDS randomiser, a bit at a time."""
    sent, level, register = [], 0, 0
    for word in words:
        key, bits = [1] * 8, np.unpackbits(word).tolist()
        while len(key) < len(bits):
            key.append(key[-1] ^ key[-3] ^ key[-5] ^ key[-8])
        for bit in [*bits_of(marker).tolist(), *(a ^ b for a, b in zip(bits, key, strict=True))]:
            level = level ^ bit if differential else bit
            register = register >> 1 | level << 6
            outputs = zip(generators, inverted, strict=True)
            sent += [(register & taps).bit_count() % 2 ^ flip for taps, flip in outputs] or [level]
    return sent


def frames_of(made, messages):
    """The bits that are sent for each message of one stream."""
    return model(made).transmitter().push(messages)


def air(made, bits, rng=None, deviation=0):
    """What the receiver takes for these bits, with Gaussian noise if there is an `rng`."""
    samples = 1 - 2.0 * np.ravel(bits)
    if rng:
        samples += deviation * rng.standard_normal(len(samples))
    if not (soft := made.options.soft):
        return (samples < 0).astype(np.uint8)
    surest = 2 ** (soft - 1) - 1
    return np.rint(samples * 2 ** (soft - 2)).clip(-surest, surest).astype(np.int64)


def good(found):
    return found.words[~found.failed].tolist()
