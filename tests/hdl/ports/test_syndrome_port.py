"""The output `syndrome` of any parallel binary decoder."""

import numpy as np
import pytest
from amaranth.sim import Simulator
from binary_trials import random_messages, random_patterns, row

import majlogic
from majlogic.gen.algebra import bits
from majlogic.gen.decoders.syndrome.logic import decoding
from majlogic.gen.logic.network import Network
from majlogic.gen.logic.syndrome import syndrome_of
from support import design


@pytest.mark.parametrize(
    ("name", "options", "method"),
    [
        ("secded-22-16", {"mask": 0x2AAAAB}, "syndrome"),
        ("hamming-15-11", {"extend": True, "mask": 0x8001}, "syndrome"),
        ("dected-16-7", {"method": "peterson", "mask": 0x1234}, "peterson"),
        ("ds-21-11", {}, "one-step"),
        ("rm-16-5", {"mask": 1}, "multi-step"),
    ],
)
def test_it_is_the_manifests_matrix_times_the_errors(name, options, method):
    made = design(name, syndrome=True, ports="plain", **options)
    n, k = made.code.n, made.code.k
    matrix = np.array([list(map(int, check)) for check in majlogic.manifest(made)["parity_check"]])
    assert (made.method, matrix.shape) == (method, (n - k, n))
    assert len({tuple(column) for column in matrix.T}) == n

    errors = np.vstack([random_patterns(n, weight, 5) for weight in range(5)])
    words = majlogic.encode(made, random_messages(made, len(errors))) ^ errors
    decoder, found = majlogic.decoder(made), []

    async def testbench(ctx):
        for word in bits.from_array(words):
            ctx.set(decoder.word, word)
            found.append(row(ctx.get(decoder.syndrome), n - k))

    simulator = Simulator(decoder)
    simulator.add_testbench(testbench)
    simulator.run()
    assert np.array_equal(found, errors @ matrix.T % 2)


def test_it_takes_no_logic_where_the_decoder_has_the_syndrome():
    made, net = design("secded-72-64"), Network(4)
    word = net.inputs(72)
    decoding(net, made, word)
    before = len(net.nodes)
    assert len(syndrome_of(net, made.code, word)) == 8
    assert len(net.nodes) == before


def test_it_makes_a_cyclic_code_parallel_and_is_refused_on_a_serial_core():
    assert design("bch-15-7", syndrome=True).form == "parallel"
    for name, options in (("bch-15-7", {"width": 1}), ("rs-15-11", {})):
        with pytest.raises(majlogic.InputError, match="--syndrome"):
            majlogic.design(name, syndrome=True, **options)
