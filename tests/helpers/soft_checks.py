"""What every soft decoder with a guarantee is held to."""

import json
import subprocess
import sys

import numpy as np
from c_model import CModel

import majlogic
from majlogic.export.certificate import certificate_files
from majlogic.sim import stimulus
from majlogic.sim.models import model


def random_words(design, count, rng):
    """Messages, and their words as +1 and -1."""
    messages = rng.integers(2, size=(count, design.code.k), dtype=np.uint8)
    return messages, 1 - 2 * majlogic.encode(design, messages).astype(int)


def assert_c_agrees(design, folder, count=90):
    golden, rng, in_c = model(design), np.random.default_rng(1), CModel(design, folder)
    messages, (words, _) = (
        stimulus.messages(design, 9, rng),
        stimulus.assortment(golden, count, rng),
    )
    assert np.array_equal(in_c.encode(messages), golden.encode(messages))
    assert not in_c.decode(words).differences(golden.decode(words)).size


def assert_restores_up_to(design, distance, count=400):
    """Words are damaged, a step at a time, until one more would reach the generalized distance."""
    rng, surest = np.random.default_rng(2), 2 ** (design.options.soft - 1) - 1
    messages, sent = random_words(design, count, rng)
    agreements = np.full(sent.shape, surest)
    for row in agreements:
        left = distance * surest - 1
        for at in np.roll(np.arange(len(row)), rng.integers(len(row)))[:: rng.choice([1, -1])]:
            loss = min(left, rng.choice([0, 2 * surest, *rng.integers(2 * surest, size=2)]))
            row[at], left = surest - loss, left - loss
    assert design.guarantee.distance == distance
    assert design.guarantee.covers(agreements).mean() > 0.9
    decoded = majlogic.decode(design, sent * agreements)
    assert not decoded.failed.any()
    assert np.array_equal(decoded.words, messages)


def assert_favours_no_codeword(design, count=400):
    """The same noise on two words changes them alike. Few magnitudes make many ties."""
    rng, shape = np.random.default_rng(3), (count, design.code.n)
    wrong = rng.random(shape) < (design.t + 1) / design.code.n
    noise = rng.integers(1, 3, shape) * np.where(wrong, -1, 1)
    (first, one), (second, other) = (random_words(design, count, rng) for _ in range(2))
    a, b = (majlogic.decode(design, sent * noise) for sent in (one, other))
    assert (a.words != first)[~a.failed].any()
    assert np.array_equal(a.failed, b.failed)
    assert np.array_equal((a.words ^ first)[~a.failed], (b.words ^ second)[~a.failed])


def checker_verdict(design, folder, **forged):
    """What the exported checker prints of the certificate, with some of its fields replaced."""
    files = certificate_files(design)
    files["certificate.json"] = json.dumps(json.loads(files["certificate.json"]) | forged)
    for name, text in files.items():
        (folder / name).write_text(text)
    command = [sys.executable, "-I", folder / "check_certificate.py"]
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout
