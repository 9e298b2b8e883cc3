"""The difference-set, doubly transitive invariant and maximum-length codes."""

import numpy as np
import pytest
from binary_trials import assert_corrects, patterns_up_to, random_messages, random_patterns

import majlogic
from majlogic.gen.algebra import bits
from majlogic.gen.codes.catalogue import FAMILIES
from support import design, shared

# Generators as the textbook prints them.
PUBLISHED = {
    "ds-7-3": (1, [0, 2, 3, 4]),
    "ds-21-11": (2, [0, 2, 4, 6, 7, 10]),
    "ds-73-45": (4, [0, 2, 4, 6, 8, 12, 16, 22, 25, 28]),
    "ds-273-191": (8, [0, 4, 10, 18, 22, 24, 34, 36, 40, 48, 52, 56, 66, 67, 71, 76, 77, 82]),
    "dti-15-7": (2, [0, 4, 6, 7, 8]),
    "dti0-15-6": (2, [0, 1, 4, 5, 6, 9]),
    "mlen-15-4": (3, [0, 1, 2, 3, 5, 7, 8, 11]),
}
PREFIXES = {"dti_type1": "dti", "dti_type0": "dti0", "maximum_length": "mlen"}


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_generator_and_t_are_the_textbooks(name):
    made = design(name)
    assert (made.t, bits.positions(made.code.polynomial)) == PUBLISHED[name]


def test_the_reference_codes_have_their_generators_checks_and_vectors():
    for fact in shared("facts/majority_logic.json")["instances"]:
        n, k = fact["n"], fact["k"]
        made = design(f"{PREFIXES.get(fact['family'], 'ds')}-{n}-{k}", output="codeword")
        assert bits.positions(made.code.polynomial) == fact["g"]
        assert (made.t, made.plan.check_count) == (fact["t"], fact["J"])
        if "checks" in fact:
            ours = [bits.positions(bits.rotate(s.check, -1, n)) for s in made.plan.gates[0].sums]
            assert sorted(ours) == sorted(fact["checks"])
        for vector in fact["vectors"]:
            word = int(vector["msg"], 16) << n - k | int(vector["parity"], 16)
            decoded = majlogic.decode(made, hex(word ^ bits.from_positions(vector["errors"])))
            assert bits.from_array(decoded.words) == [word]


def test_every_row_of_the_table_of_invariant_codes_is_a_member_with_its_checks():
    rows = shared("facts/majority_logic.json")["dti_table"]["type1_rows"]
    members = {(member.n, member.k): member for member in FAMILIES["dti"].members()}
    even = {(member.n, member.k) for member in FAMILIES["dti0"].members()}
    assert len(rows) == 33
    for n, k, checks, *_ in rows:
        assert members[n, k].build.args[-1] == checks + 1
        assert (n, k - 1) in even


@pytest.mark.parametrize(
    ("name", "t"),
    [
        ("ds-21-11", 2), ("ds-73-45", 4), ("ds-1057-813", 16), ("dti-63-37", 4), ("dti-63-13", 10),
        ("dti0-63-36", 4), ("dti-255-21", 42), ("dti-1023-781", 16), ("dti-4095-3367", 32),
        ("mlen-7-3", 1), ("mlen-63-6", 15),
    ],
)  # fmt: skip
def test_the_model_corrects_t_errors(name, t):
    made = design(name, method="one-step")
    assert made.t == t
    assert_corrects(made, patterns_up_to(made.code.n, t, 300))


@pytest.mark.parametrize(
    "options", [{"shorten": 9}, {"extend": True}, {"shorten": 44, "extend": True}]
)
def test_a_shortened_or_extended_word_is_the_parents(options):
    parent, made = design("ds-73-45"), design("ds-73-45", **options)
    dropped = options.get("shorten", 0)
    messages = random_messages(made, 50)
    whole = majlogic.encode(parent, np.pad(messages, ((0, 0), (dropped, 0))))[:, dropped:]
    if options.get("extend"):
        whole = np.column_stack([whole, whole.sum(axis=1) % 2])
    assert np.array_equal(majlogic.encode(made, messages), whole)
    assert_corrects(made, random_patterns(made.code.n, 4, 200))


def test_a_wrong_size_gets_the_nearest_name():
    message = "ds-73-44 is not a difference-set code; the nearest is ds-73-45"
    with pytest.raises(majlogic.InputError, match=message):
        majlogic.design("ds-73-44")
