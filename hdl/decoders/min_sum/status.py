"""Whether hard decisions are a codeword, and how far they lie from those that came."""

from amaranth import Cat, Module, Mux, Signal, Value

from majlogic.gen.algebra import poly
from majlogic.gen.codes.cyclic_order import Beats
from majlogic.gen.design import Design
from majlogic.gen.soft.design import noise_test_of
from majlogic.hdl import soft
from majlogic.hdl.cyclic.division import residue
from majlogic.hdl.cyclic.sweep import Sweep
from majlogic.hdl.signals import delay_by, wire_of
from majlogic.hdl.soft_metric import metric, metric_latency
from majlogic.hdl.soft_noise import NoiseGate, with_verdict

_TWO_LUTS_DEEP = 16


def clocks(design: Design) -> int:
    """The clocks from a result's last beat to its status."""
    return 2 + (metric_latency(design.width) if noise_test_of(design) else 1)


def is_no_codeword(
    m: Module, design: Design, beat: Value, first: Value, step: Value | int = 1
) -> Value:
    """Divide a word by the generator. High two clocks after its last beat if anything remains."""
    generator = Beats(design.code, design.width).generator
    remainder = Signal(poly.degree(generator), reset_less=True)
    dividend = wire_of(m, "dividend", Cat(beat, Mux(first, 0, remainder)))
    with m.If(step):
        m.d.sync += remainder.eq(residue(dividend, generator))
    groups = range(0, len(remainder), _TWO_LUTS_DEEP)
    remains = Cat(remainder[at : at + _TWO_LUTS_DEEP].any() for at in groups)
    return delay_by(m, remains, 1, "remains").any()


def status(
    m: Module, design: Design, sweep: Sweep, result: Value, received: Value, gate: NoiseGate | None
) -> tuple[Value, Value]:
    """Return `failed` and `errors`, which come `clocks` after the sweep's last beat.

    `received` has the beat's hard decisions, and above them its magnitudes if there is a gate.
    """
    flips = wire_of(m, "flips", result ^ received[: design.width])
    changed = Signal(range(design.width + 1), reset_less=True)
    total = Signal(range(design.code.n + 1), reset_less=True)
    first = delay_by(m, sweep.first, 1, "first")
    m.d.sync += [changed.eq(_count(flips)), total.eq(Mux(first, 0, total) + changed)]

    too_many = total > design.correct if design.correct < design.code.n else 0
    refused = wire_of(m, "refused", is_no_codeword(m, design, result, sweep.first) | too_many)
    failed = Signal(reset_less=True)
    errors = Signal(design.count_width, reset_less=True)
    m.d.sync += [failed.eq(refused), errors.eq(Mux(refused, 0, total))]
    if gate is None:
        return failed, errors

    lag = metric_latency(design.width)
    sizes = soft.lanes(received[design.width :], design.word.alphabet.bits - 1)
    term = metric(m, flips, sizes, "metric", most=design.width)
    contradicted = Signal.like(gate.metric, name="contradicted", reset_less=True)
    starts = delay_by(m, first, lag - 1, "starts")
    m.d.sync += contradicted.eq(Mux(starts, term, contradicted + term))
    m.d.comb += [
        gate.judge.eq(delay_by(m, sweep.ending, lag + 1, "ended", reset=True)),
        gate.metric.eq(contradicted),
        gate.changes.eq(delay_by(m, total, lag - 1, "total")),
    ]
    return with_verdict(
        gate, delay_by(m, failed, lag - 1, "failed"), delay_by(m, errors, lag - 1, "errors")
    )


def _count(flags: Value) -> Value:
    half = len(flags) // 2
    return _count(flags[:half]) + _count(flags[half:]) if half else flags
