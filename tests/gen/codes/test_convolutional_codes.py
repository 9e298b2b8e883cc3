"""Convolutional codes: their words, their names and their distances."""

import numpy as np
import pytest

import majlogic
import support
from majlogic.gen.codes.families.convolutional import SECTION

# How a message begins, and how its word then begins in another project's encoder.
KNOWN = [
    ("ccsds-conv", "30674", "5818d05524"),  # GNU Radio
    ("nasa-dsn-conv", "0961f", "aa76c020f0"),  # GNU Radio
    ("dvb-s-1-2", "f913f", "d97a13c1e4"),  # leansdr
    ("dvb-s-2-3", "6afeb", "2fbea67"),  # leansdr
    ("dvb-s-3-4", "eec74", "fb0f15"),  # leansdr
    ("dvb-s-5-6", "898cf", "df2fc1"),  # leansdr
    ("dvb-s-7-8", "37277", "1bdb7"),  # leansdr
    ("wifi-conv-1-2", "ef373", "e5f3a7c73b"),  # gr-ieee802-11
    ("wifi-conv-2-3", "00ca1", "000f0ad"),  # gr-ieee802-11
    ("wifi-conv-3-4", "145af", "0cb376"),  # gr-ieee802-11
    ("lte-tbcc", "f1a587a0d9", "214ee5ef44ac"),  # srsRAN
    ("gsm-xcch", "bd69b", "dd57461c52"),  # libosmocore
    ("m17-stream", "8cc8d", "d62726988"),  # libm17
    ("m17-packet", "fefbe", "ed53c4f1"),  # libm17
    ("m17-lsf", "f7477c520", "ddea25b924b37"),  # libm17
]


def bits_of(digits):
    return np.array([int(bit) for digit in digits for bit in f"{int(digit, 16):04b}"], np.uint8)


def preset(name):
    return support.design(name, **({"data_bits": 40} if name == "lte-tbcc" else {}))


def test_every_preset_has_a_known_answer():
    assert [name for name, _, _ in KNOWN] == list(SECTION.presets)


@pytest.mark.parametrize(("name", "message", "word"), KNOWN)
def test_a_preset_sends_what_another_encoder_does(name, message, word):
    sent = preset(name).code.encode(bits_of(message))
    assert sent[: 4 * len(word)].tolist() == bits_of(word).tolist()


@pytest.mark.slow
def test_the_reference_vectors_are_what_each_preset_and_its_arguments_send():
    for entry in support.shared("convolutional.json")["presets"]:
        mother, *words = entry["is"].split()
        options = {n[2:].replace("-", "_"): v for n, v in zip(words[::2], words[1::2], strict=True)}
        for vector in entry["vectors"]:
            message = [int(bit) for bit in vector["message"]]
            fixed = {"data_bits": len(message)}
            for design in (
                support.design(mother, **options | fixed),
                support.design(entry["id"], **fixed),
            ):
                assert "".join(map(str, design.code.encode(message))) == vector["word"]


def test_the_textbook_example():
    """Message 1011 through (7, 5) with a zero tail."""
    code = support.design("conv-7-5", tail="zero").code
    assert "".join(map(str, code.encode([1, 0, 1, 1]))) == "111000010111"


def test_options_override_a_preset():
    plain = support.design("wifi-conv-3-4", puncture="1", tail="none").code
    message = bits_of("c0ffee")
    assert plain.encode(message).tolist() == preset("conv-133-171").code.encode(message).tolist()


@pytest.mark.parametrize(
    ("name", "distance"),
    [
        ("conv-7-5", 5), ("conv-15-17", 6), ("conv-23-35", 7), ("conv-561-753", 12),
        ("conv-5-7-7", 8), ("conv-5-7-7-7", 10), ("lte-tbcc", 15), ("gsm-xcch", 7),
        ("dvb-s-1-2", 10), ("dvb-s-2-3", 6), ("dvb-s-3-4", 5), ("dvb-s-5-6", 4), ("dvb-s-7-8", 3),
    ],
)  # fmt: skip
def test_the_free_distance_is_the_published_one(name, distance):
    assert preset(name).guarantee.free_distance == distance


@pytest.mark.parametrize(
    ("name", "options", "reason"),
    [
        ("conv-6-5", {}, "catastrophic: its generators share the factor 3"),
        ("conv-7-5", {"puncture": "1101"}, "catastrophic with the puncturing 1101"),
        ("conv-171", {}, "2 to 4 generators in octal"),
        ("conv-171-139", {}, "generators in octal"),
        ("conv-7-0", {}, "a generator of 0"),
        ("conv-1171-133", {}, "constraint length must be 3 to 9"),
        ("conv-3-1", {}, "constraint length must be 3 to 9"),
        ("conv-7-5", {"puncture": "12"}, "digits of 0 and 1"),
        ("conv-7-5", {"puncture": "111100"}, "sends nothing for some message bits"),
        ("conv-7-5", {"puncture": "10"}, "could correct nothing"),
        ("lte-tbcc", {}, "needs --data-bits"),
        ("lte-tbcc", {"data_bits": 5}, "--data-bits must be 6 to"),
        ("ccsds-conv", {"traceback": 4}, "--traceback must be at least"),
        ("ccsds-conv", {"width": 3}, "--width must be 1 or 2"),
        ("ccsds-conv", {"output": "codeword"}, "--output must be message"),
        ("ccsds-conv", {"shorten": 1}, "--shorten does not apply"),
        ("ccsds-conv", {"soft": 4, "false_accept": 0.1}, "--false-accept needs --data-bits"),
        ("bch-15-7", {"tail": "zero"}, "--tail does not apply"),
    ],
)
def test_what_does_not_fit_is_refused_with_the_reason(name, options, reason):
    with pytest.raises(majlogic.InputError, match=reason):
        majlogic.design(name, **options)


@pytest.mark.parametrize(
    ("name", "optimize", "is_shared"),
    [
        ("conv-7-5", None, False),
        ("conv-7-5", "area", True),
        ("ccsds-conv", None, True),
        ("ccsds-conv", "speed", False),
    ],
)
def test_by_default_a_core_keeps_up_only_where_that_is_cheap(name, optimize, is_shared):
    assert support.design(name, soft=4, optimize=optimize).plan.is_shared == is_shared
