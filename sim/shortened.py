"""Words of many lengths, for the cores of `--variable`."""

from typing import NamedTuple

import numpy as np

from majlogic.gen.interface import Interface
from majlogic.sim import stimulus
from majlogic.sim.models import Decoded, Model


class Shortened(NamedTuple):
    """Words of many lengths. Each row is whole, with zeros in its first `unsent` positions."""

    words: np.ndarray
    erased: np.ndarray
    unsent: np.ndarray
    answers: Decoded


def shortened(
    model: Model, interface: Interface, count: int, rng: np.random.Generator
) -> Shortened:
    """Draw a core's words and answers: the shortest, the longest, and some between."""
    takes, design = interface.takes, model.design
    cuts = sorted(
        takes.length - (count - 1) * takes.lanes - positions
        for positions, beats in interface.endings
        for count in beats
    )
    ends = [cuts[-1], cuts[0], *cuts[1:2], *cuts[-2:-1]]
    unsent = np.concatenate([ends, rng.choice(cuts, count)])[:count]
    sent = np.arange(design.code.n) >= unsent[:, None]
    in_message = sent[:, : design.code.k]
    messages = stimulus.messages(design, count, rng)
    messages[~in_message] = design.code.filler
    # A short word need not be the end of a whole one: a randomiser starts with the first bit sent.
    whole, moved = model.encode(messages), np.zeros(sent.shape, messages.dtype)
    for cut in np.unique(unsent):
        rows = unsent == cut
        moved[rows, cut:] = model.encode(messages[rows, cut:]) ^ whole[rows, cut:]
    if not interface.count_width:
        nothing = np.zeros(count, np.int64)
        answers = Decoded((whole ^ moved) * sent, nothing.astype(bool), nothing)
        return Shortened(messages * in_message, np.zeros(messages.shape, bool), unsent, answers)

    # Every fourth word lies next to a codeword that differs from the filler where nothing is sent.
    strays = np.flatnonzero((np.arange(count) % 4 == 3) & (unsent > 0))
    messages[strays, rng.integers(unsent[strays])] ^= 1
    words, erased = _damage(model, (model.encode(messages) ^ moved) * sent, sent, rng)
    if design.blank is not None:
        words[2::3], erased[2::3] = (
            each * sent[2::3] for each in stimulus.near_blank(design, len(words[2::3]), rng)
        )
    results = np.zeros((count, interface.gives.length), words.dtype)
    failed, errors = np.zeros(count, bool), np.zeros(count, np.int64)
    for cut in np.unique(unsent):
        rows = unsent == cut
        part = model.decode(words[rows, cut:], erased[rows, cut:])
        results[rows, cut:], failed[rows], errors[rows] = part.words, part.failed, part.errors
    return Shortened(words, erased, unsent, Decoded(results, failed, errors))


def _damage(
    model: Model, words: np.ndarray, sent: np.ndarray, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Add errors within and past t, and any erasures, to the positions that are sent."""
    design, t = model.design, model.design.guarantee.reach
    errors = np.resize([t, 1, t + 1, t - 1, 0], len(words))[:, None]
    traded = rng.integers(0, np.maximum(errors, 0) + 1) * design.erasures
    rank = np.where(sent, rng.random(sent.shape), 2).argsort().argsort()
    struck = sent & (rank < errors + traded)
    noise = rng.integers(1, len(design.code.alphabet.values), words.shape, words.dtype)
    return words ^ noise * struck, sent & (rank < 2 * traded)
