"""The golden model of the Reed-Solomon codes, against `galois`, `reedsolo` and plain search."""

import itertools

import numpy as np
import pytest
import symbol_words

from majlogic.sim import stimulus
from majlogic.sim.models import model
from support import design


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "field", "first_root", "root_step"),
    [("rs-15-8", 0x19, 2, 7), ("rs-204-188", 0x11D, 0, 1), ("rs-255-223", 0x187, 112, 11)],
)
def test_it_agrees_with_galois(name, field, first_root, root_step):
    galois = pytest.importorskip("galois")
    made = design(name, field=field, first_root=first_root, root_step=root_step, erasures=True)
    code, golden, rng = made.code, model(made), np.random.default_rng(5)
    size = 1 << code.alphabet.bits
    gf = galois.GF(size, irreducible_poly=field, primitive_element=2, compile="python-calculate")
    oracle = galois.ReedSolomon(
        size - 1, size - 1 - code.redundancy, field=gf, alpha=gf(2) ** root_step, c=first_root
    )
    sent = stimulus.messages(made, 4, rng)
    assert (golden.encode(sent) == np.array(oracle.encode(gf(sent)))).all()

    words, erased = stimulus.assortment(golden, 64 if size == 16 else 6, rng)
    decoded = golden.decode(words, erased)
    messages, counts = oracle.decode(gf(words), erasures=erased, errors=True)
    assert 0 < decoded.failed.sum() < len(words)
    assert (decoded.failed == (counts < 0)).all()
    assert (decoded.errors == counts.clip(0)).all()
    assert (decoded.words == np.array(messages))[~decoded.failed].all()


@pytest.mark.parametrize(
    ("name", "options", "bound"),
    [("rs-7-3", {}, 4), ("rs-5-2", {"root_step": 3}, 3), ("rs-7-2", {"correct": 1}, 2)],
)
def test_a_word_is_accepted_exactly_when_a_codeword_is_near(name, options, bound):
    made = design(name, erasures=True, **options)
    golden, rng = model(made), np.random.default_rng(6)
    messages = np.array(list(itertools.product(range(8), repeat=made.code.k)), np.uint8)
    words = rng.integers(8, size=(4000, made.code.n), dtype=np.uint8)
    erased = rng.random(words.shape) < 0.2
    changes = ((words[:, None] != golden.encode(messages)) & ~erased[:, None]).sum(axis=2)
    near = 2 * changes.min(axis=1) + erased.sum(axis=1) <= bound
    decoded = golden.decode(words, erased)
    assert near.any()
    assert (decoded.failed == ~near).all()
    assert (decoded.words == messages[changes.argmin(axis=1)])[near].all()
    assert (decoded.errors == np.where(near, changes.min(axis=1), 0)).all()


class _Reedsolo:
    """The wire that a seed's options describe, put round `reedsolo` a symbol at a time."""

    def __init__(self, wire):
        self._library = pytest.importorskip("reedsolo")
        self._wire, self._checks = wire, wire.n - wire.k
        alpha = 1
        for _ in range(wire.root_step):
            alpha = self._library.gf_mult_noLUT(alpha, 2, wire.field, 1 << wire.m)
        self._library.init_tables(wire.field, alpha, wire.m)
        self._roots = {"fcr": wire.first_root, "generator": alpha}
        self._gap = [0] * ((1 << wire.m) - 1 - wire.n) * (wire.shorten_at == "end")
        self._sent = [0]
        for row in reversed(wire.basis):
            self._sent += [symbol ^ row for symbol in self._sent]
        self._element = {symbol: element for element, symbol in enumerate(self._sent)}

    def _checks_of(self, message):
        word = self._library.rs_encode_msg([*message, *self._gap], self._checks, **self._roots)
        return list(word[-self._checks :])

    def encode(self, message):
        depth = self._wire.interleave
        elements = [self._element[symbol] for symbol in message]
        checks = zip(*(self._checks_of(elements[i::depth]) for i in range(depth)), strict=True)
        word = [*message, *(self._sent[each] for row in checks for each in row)]
        return np.array(word) ^ self._wire.mask

    def decode(self, word, erased):
        """The message, or None."""
        depth, k = self._wire.interleave, self._wire.k
        elements = [self._element[symbol] for symbol in word ^ self._wire.mask]
        message = np.zeros(k * depth, int)
        for i in range(depth):
            part, marks = elements[i::depth], np.flatnonzero(erased[i::depth])
            places = (marks + len(self._gap) * (marks >= k)).tolist()
            try:
                found = self._library.rs_correct_msg(
                    [*part[:k], *self._gap, *part[k:]],
                    self._checks,
                    erase_pos=places,
                    **self._roots,
                )[0]
            except self._library.ReedSolomonError:
                return None
            message[i::depth] = [self._sent[each] for each in found[:k]]
        # reedsolo knows no gap, and with erasures it may answer from past the bound.
        changed = (self.encode(message.tolist()) != word) & ~erased
        cost = (2 * changed + erased).reshape(-1, depth).sum(axis=0)
        return message if cost.max() <= self._checks else None


@pytest.mark.parametrize("seed", range(16))
def test_a_random_wire_agrees_with_reedsolo(seed):
    wire = symbol_words.random_wire(seed)
    made, oracle = wire.design(erasures=True), _Reedsolo(wire)
    golden, rng = model(made), np.random.default_rng(seed)
    sent = stimulus.messages(made, 2, rng)
    assert (golden.encode(sent) == [oracle.encode(each) for each in sent.tolist()]).all()

    words, erased = stimulus.assortment(golden, 24 if wire.m < 12 else 4, rng)
    decoded = golden.decode(words, erased)
    assert 0 < decoded.failed.sum() < len(words)
    for at, message in enumerate(map(oracle.decode, words, erased)):
        assert decoded.failed[at] == (message is None)
        if message is not None:
            changed = (oracle.encode(message.tolist()) != words[at]) & ~erased[at]
            assert (decoded.words[at] == message).all()
            assert decoded.errors[at] == changed.sum()


@pytest.mark.parametrize(
    ("name", "options", "unsent"),
    [("rs-15-11", {}, 10), ("rs-7-3", {"interleave": 3}, 3), ("bch-31-21", {"extend": True}, 12)],
)
def test_a_short_frame_is_a_word_of_the_shortened_code(name, options, unsent):
    options |= {"method": "berlekamp-massey", "erasures": True}
    golden = model(design(name, variable=True, framed=True, **options))
    fixed = model(design(name, shorten=unsent // options.get("interleave", 1), **options))
    rng = np.random.default_rng(7)
    sent = stimulus.messages(fixed.design, 10, rng)
    assert (golden.encode(sent) == fixed.encode(sent)).all()
    received = stimulus.assortment(fixed, 1000, rng)
    assert not fixed.decode(*received).differences(golden.decode(*received)).size
