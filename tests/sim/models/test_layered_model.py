"""The layered model, judged by the words that were sent and by the matrix itself."""

import numpy as np
import pytest
from sparse_codes import dense

import support
from majlogic.sim import stimulus
from majlogic.sim.models import model

pytestmark = pytest.mark.slow


def received(design, decibels, count):
    """Random messages, and their soft values after a Gaussian channel."""
    rng, code = np.random.default_rng(27), design.code
    messages = stimulus.messages(design, count, rng)
    noise = (2 * code.k / code.n * 10 ** (decibels / 10)) ** -0.5
    samples = (
        1 - 2.0 * model(design).encode(messages) + noise * rng.standard_normal((count, code.n))
    )
    nominal = 2 ** (design.options.soft - 2)
    return messages, np.rint(nominal * samples).clip(1 - 2 * nominal, 2 * nominal - 1).astype(int)


@pytest.mark.parametrize(
    ("name", "options", "decibels", "count"),
    [
        ("ccsds-tc-512-256", {"soft": 5}, 3.25, 2000),
        ("ccsds-tc-512-256", {"soft": 5, "lanes": 64}, 3.25, 2000),
        ("ccsds-ar4ja-2048-1024", {"soft": 5}, 2, 600),
        ("wifi-1944-1620", {"soft": 4}, 4, 600),
        ("wimax-576-288", {"soft": 4}, 2.75, 2000),
        ("wimax-576-288", {"soft": 8}, 2.75, 2000),
        ("wimax-576-288", {"soft": 2}, 4, 2000),
        ("wimax-576-288", {"soft": 4, "shorten": 100}, 3, 2000),
        ("ft8-174-91", {"soft": 5}, 3.75, 4000),
    ],
)
def test_fewer_than_one_word_in_200_is_lost_near_the_waterfall(name, options, decibels, count):
    design = support.design(name, **options)
    messages, values = received(design, decibels, count)
    decoded = model(design).decode(values)
    assert (decoded.failed | (decoded.words != messages).any(axis=1)).sum() < count / 200


@pytest.mark.parametrize("passes", [1, 3])
def test_a_word_is_accepted_just_when_it_satisfies_every_check(passes):
    design = support.design("ccsds-tc-128-64", soft=4, output="codeword", passes=passes)
    _, values = received(design, 3, 1000)
    decoded = model(design).decode(values)
    assert 20 < decoded.failed.sum() < 980
    assert (decoded.failed == (decoded.words @ dense(design.code).T % 2).any(axis=1)).all()
    changes = (decoded.words != (values < 0)).sum(axis=1)
    assert (decoded.errors == np.where(decoded.failed, 0, changes)).all()


def test_it_stops_at_the_first_pass_that_gives_a_codeword():
    designs = [support.design("ccsds-tc-128-64", soft=4, lanes=2, passes=p) for p in (1, 2, 3, 20)]
    _, values = received(designs[0], 3, 300)
    taken = model(designs[-1]).passes(values)
    for design in designs[:-1]:
        assert (model(design).decode(values).failed == (taken > design.plan.passes)).all()


@pytest.mark.parametrize("name", ["ccsds-tc-128-64", "ccsds-ar4ja-1280-1024", "wifi-648-540"])
def test_noise_and_a_dead_input_fail_and_a_faint_codeword_does_not(name):
    design, rng = support.design(name, soft=4), np.random.default_rng(1)
    golden, messages = model(design), stimulus.messages(design, 3, rng)
    noise = np.rint(5 * rng.standard_normal((200, design.code.n))).clip(-7, 7).astype(int)
    assert golden.decode(np.vstack([noise, 0 * noise[:1]])).failed.all()
    faint = golden.decode(1 - 2 * golden.encode(messages).astype(int))
    assert not faint.failed.any() and (faint.words == messages).all()
