"""From a message's size and the errors to correct, to the designs that fit."""

import command_line
import pytest
from binary_trials import every_pattern, random_messages

import majlogic
from majlogic.gen.fitting import fitting_codes


@pytest.fixture(scope="module")
def found():
    return majlogic.find(16, 2)


def throughput(candidate):
    return 16 * candidate.fmax_mhz / candidate.cycles_per_word


def dominates(one, other):
    gains = [
        other.check_bits - one.check_bits,
        other.cells - one.cells,
        throughput(one) - throughput(other),
    ]
    return min(gains) >= 0 and max(gains) > 0


@pytest.mark.slow
def test_the_undominated_come_first_and_each_group_by_throughput_for_a_cell(found):
    front = [each for each in found if not any(dominates(other, each) for other in found)]
    assert 1 < len(front) < len(found)
    assert found[: len(front)] == front
    for group in (front, found[len(front) :]):
        efficiency = [throughput(each) / each.cells for each in group]
        assert efficiency == sorted(efficiency, reverse=True)


@pytest.mark.slow
def test_a_candidate_makes_a_design_that_fits(found):
    assert {"ols-32-16", "bch-31-21"} <= {candidate.name for candidate in found}
    for candidate in found[:3]:
        made = majlogic.design(candidate.name, **candidate.options)
        assert (made.code.k, made.code.n) == (16, 16 + candidate.check_bits)
        assert made.t >= 2
        assert candidate.estimated


@pytest.mark.slow
def test_a_hamming_code_is_offered_once_and_under_that_name():
    names = {candidate.name for candidate in majlogic.find(16, 1) if candidate.check_bits == 5}
    assert names == {"hamming-31-26"}


@pytest.mark.parametrize(("data_bits", "correct"), [(0, 1), (8, 0), (8000, 5000)])
def test_it_says_when_nothing_fits(data_bits, correct):
    with pytest.raises(majlogic.InputError, match=r"must be 1 to|no code"):
        majlogic.find(data_bits, correct)


@pytest.mark.slow
def test_secded_leads_for_one_error_corrected_and_two_detected():
    arguments = ("find", "--data-bits", 64, "--correct", 1, "--detect", 2)
    rows = command_line.run(*arguments, "--json").json
    assert (rows[0]["name"], rows[0]["t"], rows[0]["detects"]) == ("secded-72-64", 1, 2)
    assert min(row["detects"] for row in rows) == 2
    assert not any(row["beaten"] for row in rows)


@pytest.mark.slow
def test_the_table_says_what_is_detected_and_a_flag_adds_the_beaten():
    arguments = ("find", "--data-bits", 4, "--correct", 1, "--detect", 2)
    few, every = (command_line.run(*arguments, *more).lines for more in ((), ("--all",)))
    assert "detects" in few[0].split() and len(few) < len(every)
    assert any(line.startswith("hamming-7-4 --extend --") for line in every)


@pytest.mark.slow
def test_every_pattern_that_a_row_says_it_detects_is_corrected_or_flagged():
    rows = {(c.name, c.t): c for c in majlogic.find(4, 1, detect=3)}.values()
    assert any(row.options.get("correct") == 1 for row in rows)
    for row in rows:
        made = majlogic.design(row.name, **row.options)
        patterns = every_pattern(made.code.n, min(row.detects, 4))
        messages = random_messages(made, len(patterns))
        decoded = majlogic.decode(made, majlogic.encode(made, messages) ^ patterns)
        assert row.detects >= 3
        assert (decoded.failed | (decoded.words == messages).all(axis=1)).all()


def test_a_long_bch_code_is_offered_by_its_size():
    assert ("bch-4200-4096", {}) in fitting_codes(4096, 8, 8)


def test_a_flash_sector_is_spared_a_geometry_code_of_ten_times_the_check_bits():
    names = [name for name, _ in fitting_codes(4096, 8, 8)]
    assert "pg-4369-4112" in names
    assert "eg-8191-7099" not in names


def test_byte_wide_rows_and_a_reed_solomon_code_are_offered(found):
    assert any(each.options.get("width") == 8 for each in found if each.name == "bch-31-21")
    row = next(each for each in found if each.name.startswith("rs-"))
    assert (row.name, row.n, row.k, row.t, row.check_bits) == ("rs-6-2", 48, 16, 2, 32)
    assert majlogic.design(row.name, **row.options).code.alphabet.bits == 8


@pytest.mark.slow
def test_ldpc_codes_are_offered_for_soft_values_and_claim_no_t():
    rows = [each for each in majlogic.find(60, 1, soft=5) if "soft" in each.options]
    assert {(row.k, row.t, row.method) for row in rows} == {(60, 0, "min-sum")}
    assert any(row.name == "ccsds-tc-128-64" and not row.beaten for row in rows)
