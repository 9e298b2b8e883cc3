"""The encoder and the decoder inside a memory, found by their wiring and taken out as functions."""

from collections import defaultdict

from majlogic.formal import sat
from majlogic.formal.effort import Deadline, Undecided
from majlogic.formal.framing import Answer
from majlogic.formal.graph import XOR, Cone
from majlogic.formal.logic import Bits
from majlogic.formal.memory.circuit import ANSWER, MemoryCircuit
from majlogic.formal.specification import LinearSpecification
from majlogic.formal.words import WordFunction
from majlogic.gen.algebra import bits, linear


def encoder_inputs(
    circuit: MemoryCircuit, specification: LinearSpecification
) -> tuple[list[int], list[int]]:
    """The literals `message` and `upset`, where what is written is one's word plus the other."""
    graph, (enable,) = circuit.graph, circuit.outputs["WR_EN"]
    written = circuit.substitute(circuit.outputs["WR_DATA"], {enable: 1})
    sums = Cone(graph, written, lambda literal: graph.kind(literal) != XOR)
    # A sum's term may be an inverted gate. Which way up it counts is told by all zeros.
    behind = Cone(graph, sums.leaves)
    at_zero = behind.run(Bits(), [0] * len(behind.leaves))
    terms = [leaf ^ value for leaf, value in zip(sums.leaves, at_zero, strict=True)]

    # Case i has term i alone at 1, and the last case has none.
    cases = Bits(len(terms) + 1)
    words = sums.run(cases, (1 << i ^ cases.one * value for i, value in enumerate(at_zero)))
    *effects, mask = linear.transpose(words, len(terms) + 1)
    by_effect = defaultdict(list)
    for term, effect in zip(terms, effects, strict=True):
        by_effect[effect ^ mask].append(term)
    rows = linear.transpose(specification.columns, specification.message_bits)
    units = [1 << position for position in bits.positions(bits.ones(specification.word_bits))]
    if mask != specification.mask or by_effect.keys() != {*rows, *units}:
        raise Undecided("what is written to the RAM is not a codeword plus a pattern")
    message, upset = ([graph.parity(by_effect[each]) for each in part] for part in (rows, units))
    return message, upset


def decoder_function(circuit: MemoryCircuit, latency: int, deadline: Deadline) -> WordFunction:
    """The answer as a function of the word that was read `latency` clocks before, and of no more.

    After an address that has no word, the answer must fail.
    """
    graph = circuit.graph
    first, state = circuit.clock(graph.variables(len(circuit.registers)), {})
    for _ in range(latency):
        ports, state = circuit.clock(state, {})
    word, answer = first["RD_DATA"], [bit for name in ANSWER for bit in ports[name]]
    absent = graph.exceeds(first["RD_ADDR"], circuit.interface.depth - 1)

    ones = sat.satisfy(graph, absent ^ 1, deadline) or set()
    others = set(Cone(graph, answer).leaves) - set(word)
    alone = graph.substitute(answer, {leaf: int(leaf in ones) for leaf in others})
    passes = graph.any([ports["rsp_failed"][0] ^ 1, *ports["rsp_errors"]])
    wrong = graph.mux(absent, passes, graph.differ(answer, alone))
    if sat.satisfy(graph, wrong, deadline) is not None:
        raise Undecided("the answer does not follow from the address and the word that was read")
    k = len(ports["rsp_data"])
    return WordFunction(graph, word, Answer(alone[:k], [], alone[k], alone[k + 1 :]))
