"""The words that the testbench sends, and the answers that it expects."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from majlogic.gen.interface import Interface
from majlogic.hdl.core import Core
from majlogic.sim import stimulus
from majlogic.sim.any_length import assorted_lengths
from majlogic.sim.models import Decoded, Model
from majlogic.sim.shortened import shortened
from majlogic.sim.syndromes import syndromes

_MOST_SAMPLED = 2000


@dataclass(frozen=True)
class Vectors:
    words: np.ndarray
    erased: np.ndarray
    answers: Decoded
    coverage: str
    """Completes "The core is given ___"."""
    syndromes: Sequence[int] = ()
    unsent: Sequence[int] = ()
    """How many first positions each word leaves out, where words vary in length."""
    ungiven: Sequence[int] = ()
    """The same for each answer, if that is another number."""


def encoder_vectors(model: Model, count: int, rng: np.random.Generator) -> Vectors:
    """Draw random messages and, if there is room, the extremes, which make the largest sums."""
    messages = stimulus.messages(model.design, count, rng)
    if count > 8:
        values = model.design.code.message_alphabet.values
        messages[-2], messages[-1] = values[0], values[-1]
    nothing = np.zeros(count, int)
    answers = Decoded(model.encode(messages), nothing.astype(bool), nothing)
    return Vectors(messages, np.zeros(messages.shape, bool), answers, f"{count} messages")


def decoder_vectors(model: Model, affordable: int, rng: np.random.Generator) -> Vectors:
    """List every error pattern up to an affordable weight, and a sample of the rest."""
    design = model.design
    patterns, weight = design.guarantee.patterns(affordable * 7 // 8)
    if design.code.alphabet.bits > 1:
        patterns = patterns[:0]
    listed = model.encode(stimulus.messages(design, len(patterns) + 1, rng))[1:] ^ patterns

    listed = stimulus.as_taken(design, listed)

    sampled, erased = stimulus.assortment(model, min(affordable - len(listed), _MOST_SAMPLED), rng)
    if noise := design.options.noise:
        values = design.code.alphabet.values
        hiss = rng.integers(-noise, noise + 1, sampled.shape)
        sampled = (sampled + hiss).clip(values[0], values[-1])

    order = rng.permutation(len(listed) + len(sampled))
    words = np.concatenate([listed, sampled])[order]
    erased = np.concatenate([np.zeros(listed.shape, bool), erased])[order]
    coverage = f"{len(sampled)} sampled words within and past {design.guarantee.size_name}"
    if len(listed):
        errors = design.guarantee.damage(weight)
        coverage = f"all {len(listed)} patterns of up to {errors}, and {coverage}"
    checks = syndromes(design, words) if design.options.syndrome else []
    return Vectors(words, erased, model.decode(words, erased), coverage, checks)


def varying_vectors(
    model: Model, interface: Interface, count: int, rng: np.random.Generator
) -> Vectors:
    """Draw words of many lengths, for an encoder or a decoder with these ports."""
    words, erased, unsent, answers = shortened(model, interface, count, rng)
    coverage = f"{count} sampled words of many lengths"
    return Vectors(words, erased, answers, coverage, unsent=unsent.tolist())


def with_shorter_frames(
    vectors: Vectors, model: Model, core: Core, rng: np.random.Generator
) -> Vectors:
    """Cut every other word short, to any length that the core takes, even an impossible one."""
    words, results = vectors.words.copy(), vectors.answers.words.copy()
    failed, errors = vectors.answers.failed.copy(), vectors.answers.errors.copy()
    unsent, ungiven = [0] * len(words), [0] * len(words)
    lengths = [n for n in assorted_lengths(core, len(words), rng) if n < words.shape[1]]
    for row, length in zip(range(1, len(words), 2), lengths, strict=False):
        frame = vectors.words[[row], :length]
        if core.has_status:
            answer = model.decode(frame)
            result, failed[row], errors[row] = answer.words, answer.failed[0], answer.errors[0]
        else:
            result = model.encode(frame)
        unsent[row], ungiven[row] = words.shape[1] - length, results.shape[1] - result.size
        words[row] = np.pad(frame[0], (unsent[row], 0))
        results[row] = np.pad(result[0], (ungiven[row], 0))
    coverage = f"{len(words)} sampled frames of many lengths"
    answers = Decoded(results, failed, errors)
    return Vectors(words, vectors.erased, answers, coverage, unsent=unsent, ungiven=ungiven)
