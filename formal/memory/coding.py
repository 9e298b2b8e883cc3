"""The encoder and the decoder inside a memory, found by their wiring and taken out as functions."""

from collections import defaultdict

from majlogic.formal import sat
from majlogic.formal.effort import Deadline, Undecided
from majlogic.formal.framing import Answer
from majlogic.formal.graph import XOR, Cone
from majlogic.formal.logic import Bits
from majlogic.formal.memory.circuit import ANSWER, MemoryCircuit, Signals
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

    A second port must have the very same function.
    """
    graph = circuit.graph
    first, state = circuit.clock(circuit.any_state(), {})
    for _ in range(latency):
        last, state = circuit.clock(state, {})
    word, answer = first["RD_DATA"], _answer(circuit, "", first, last, deadline)
    if circuit.memory.read_port:
        same_word = dict(zip(first["fetch_RD_DATA"], word, strict=True))
        other = graph.substitute(_answer(circuit, "fetch_", first, last, deadline), same_word)
        if sat.satisfy(graph, graph.differ(answer, other), deadline) is not None:
            raise Undecided("the two ports do not decode alike")
    k = len(last["rsp_data"])
    return WordFunction(graph, word, Answer(answer[:k], [], answer[k], answer[k + 1 :]))


def _answer(
    circuit: MemoryCircuit, prefix: str, first: Signals, last: Signals, deadline: Deadline
) -> list[int]:
    """A port's answer on the `last` clock, in terms of the word that it read on the `first`.

    After an address that has no word, the answer must fail, and its data must be zero.
    """
    graph, memory = circuit.graph, circuit.memory
    data, (failed,), errors = (last[prefix + name] for name in ANSWER)
    answer = [*data, failed, *errors]
    absent = graph.exceeds(first[prefix + "RD_ADDR"], memory.depth - 1)
    reads = graph.and_(first[prefix + "RD_EN"][0], absent ^ 1)

    ones = sat.satisfy(graph, reads, deadline) or set()
    others = set(Cone(graph, answer).leaves) - set(first[prefix + "RD_DATA"])
    alone = graph.substitute(answer, {leaf: int(leaf in ones) for leaf in others})
    passes = graph.any([failed ^ 1, *errors, *([] if memory.is_first_release else data)])
    wrong = graph.mux(absent, passes, graph.and_(reads, graph.differ(answer, alone)))
    if sat.satisfy(graph, wrong, deadline) is not None:
        raise Undecided("the answer does not follow from the address and the word that was read")
    return alone
