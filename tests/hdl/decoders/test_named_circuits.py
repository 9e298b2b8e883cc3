"""The papers' circuits and table rows, as exported Verilog."""

from math import comb

import pytest
from binary_trials import (
    assert_corrects,
    assert_keeps_the_promise,
    every_pattern,
    random_patterns,
    verilog_decoder,
)

from support import NAMED_CIRCUITS, design

T = {
    "bch-15-7": 2, "mlen-15-4": 3, "ds-21-11": 2, "ds-73-45": 4, "hamming-7-4": 1, "rm-31-16": 3,
    "bch-15-5": 3, "golay-23-12": 3, "cyclic-21-8": 2,
}  # fmt: skip


@pytest.mark.slow
@pytest.mark.parametrize(("name", "method"), NAMED_CIRCUITS)
def test_a_named_circuit_corrects_every_pattern_and_keeps_the_promise(name, method):
    made = design(name, method=method)
    n, t = made.code.n, 2 if (name, method) == ("bch-15-5", "one-step") else T[name]
    assert made.t == t
    with verilog_decoder(made, "verilator" if comb(n, t) > 1000 else "icarus") as decode:
        if n < 64:
            assert_corrects(made, every_pattern(n, t), decode)
            assert_keeps_the_promise(made, t, 100, decode)
        else:
            # All 1,153,328 patterns are left to benchmarks/tables.py. The distance is 10.
            assert_corrects(made, every_pattern(n, 2), decode)
            assert_corrects(made, random_patterns(n, t, 2000), decode)
            assert decode(random_patterns(n, t + 1, 500)).failed.all()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "t"), [("pg-85-68", 2), ("pg-341-195", 10), ("eg-1023-288", 42), ("pg-1365-483", 42)]
)
def test_a_row_of_the_sequential_tables_decodes_in_verilator(name, t):
    """`benchmarks/tables.py rtl` runs all eight."""
    made = design(name, method="scr")
    with verilog_decoder(made, "verilator") as decode:
        assert_corrects(made, random_patterns(made.code.n, t, 6), decode)


@pytest.mark.slow
@pytest.mark.parametrize("form", ["type1", "type2", "parallel"])
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("bch-15-5", {"method": "multi-step"}),
        ("cyclic-21-5", {"method": "threshold"}),
        ("cyclic-21-5", {"partition": 9}),
        ("cyclic-21-5", {"partition": 1}),
    ],
    ids=["two steps", "weighted vote", "seven cells", "two cells"],
)
def test_each_kind_of_gate_keeps_the_promise_in_each_form(name, options, form):
    made = design(name, form=form, **options)
    t = {"bch-15-5": 3, "cyclic-21-5": 4}[name]
    with verilog_decoder(made) as decode:
        assert_corrects(made, random_patterns(made.code.n, t, 40), decode)
        assert_keeps_the_promise(made, t, 20, decode)
