"""Seeded streams with all that a link's receiver meets: bursts, gaps, slips and false markers."""

import numpy as np

from majlogic.gen.link.plan import LinkPlan
from majlogic.sim import stimulus
from majlogic.sim.models.link import StreamModel
from majlogic.sim.models.link.stages import key, to_bits, to_symbols

_DECIBELS = (9, 5, 3.5, 7, 1)
"""The bursts' Eb/N0 in turn, for the bits of a frame. The last is too noisy for most codes."""


def assorted_stream(model: StreamModel, frames: int, rng: np.random.Generator) -> np.ndarray:
    """About so many frames as the receiver takes them, the first of them clean."""
    plan, code = model.plan, model.plan.code
    sender, pieces = model.transmitter(), []
    rate = code.convolutional.rate if code.convolutional else 1
    for burst in range(-(-frames // 3)):
        count = min(3, frames - 3 * burst)
        if code.marker:
            signs = 1 - 2.0 * (_burst(model, count, burst, rng) ^ burst % 2)
            signs = np.concatenate([np.zeros(rng.integers(4 * code.marker_length)), signs])
        else:
            sent = sender.push(stimulus.messages(model.design, count, rng))
            signs = 1 - 2.0 * np.concatenate(sent)
        decibels = _DECIBELS[burst % len(_DECIBELS)] + (0 if plan.viterbi else 1)
        decibels += 0 if plan.soft else 1
        deviation = (2 * rate * 10 ** (decibels / 10)) ** -0.5
        pieces.append(signs + deviation * rng.standard_normal(len(signs)))
    samples = np.concatenate(pieces)
    if not plan.soft:
        return (samples < 0).astype(np.uint8)
    values = plan.alphabet.values
    return np.rint(samples * 2.0 ** (plan.soft - 2)).clip(values[0], values[-1]).astype(np.int64)


def _burst(model: StreamModel, count: int, number: int, rng: np.random.Generator) -> np.ndarray:
    """The bits of some frames. Each frame but the first burst's has one of the mishaps."""
    plan, code = model.plan, model.plan.code
    sender, pieces = model.transmitter(), []
    for mishap in rng.integers(8, size=count) if number else [0, 1, 2][:count]:
        marker, message = code.marker_bits, stimulus.messages(model.design, 1, rng)
        if mishap in (1, 3):
            message = with_false_marker(plan, message, rng)
        if mishap == 4:
            marker[rng.choice(len(marker), rng.integers(len(marker) // 3 + 1), replace=False)] ^= 1
        sent = sender.send(np.concatenate([marker, sender.codewords(message)[0]]))
        if mishap == 2:
            fill = rng.integers(2, size=rng.choice([1, 8, len(marker) + 3]), dtype=np.uint8)
            sent = np.concatenate([sent, sender.send(fill)])
        if mishap in (3, 5):
            sent = sent[: len(sent) - rng.integers(1, len(sent) // rng.choice([1, 8]) + 2)]
        if mishap == 7:
            kept = code.marker_length + rng.integers(3) * code.block.alphabet.bits
            sent = sent[: round(kept * len(sent) / (code.marker_length + code.codeword_bits))]
        if mishap == 6:
            sent = np.delete(sent, rng.integers(len(sent)))
        pieces.append(sent)
    return np.concatenate(pieces)


def with_false_marker(plan: LinkPlan, messages: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """The messages, each changed so that a systematic code sends the marker somewhere within it."""
    code = plan.code
    bits, length = to_bits(messages, code.message_alphabet), code.marker_length
    added = to_bits(key(code)[None], code.block.alphabet)[0]
    for row in bits if bits.shape[1] >= length else ():
        at = rng.integers(len(row) - length + 1)
        row[at : at + length] = code.marker_bits ^ added[at : at + length]
    return to_symbols(bits, code.message_alphabet)
