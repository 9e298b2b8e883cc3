"""A link's model against a plain sender that is written here, and against real recordings."""

import numpy as np
import pytest
from link_streams import ASM, air, bits_of, frames_of, good, plain_sender

import majlogic
from majlogic.sim.models import model
from support import design, shared_path

SMALL = {"marker": ASM, "randomiser": "ccsds", "shorten": 183}
"""With `ccsds-tm`, frames of 40 bytes."""

INNER = [
    {},
    {"differential": True},
    {"convolutional": "ccsds-conv", "soft": 4},
    {"convolutional": "ccsds-conv", "soft": 4, "width": 2, "differential": True},
    {"convolutional": "dvb-s-3-4", "soft": 3},
    {"convolutional": "dvb-s-7-8"},
    {"convolutional": "conv-23-35n", "soft": 4},
    {"convolutional": "conv-23-35", "puncture": "1101", "soft": 4, "differential": True},
    {"width": 8},
]
each_link = pytest.mark.parametrize(
    "inner", INNER, ids=lambda each: "-".join(map(str, each.values()))
)


def link(inner):
    return design("ccsds-tm", **SMALL, **inner)


def messages(count, seed=0, size=40):
    return np.random.default_rng(seed).integers(256, size=(count, size), dtype=np.uint8)


def test_the_ccsds_randomiser_starts_as_published():
    # CCSDS 131.0-B: the sequence begins FF 48 0E C0 9A.
    for name in ("ccsds", "x^8+x^7+x^5+x^3+1:0xff"):
        word = majlogic.encode(design("ccsds-tm", randomiser=name), [[0] * 223])
        assert word[0, :5].tobytes().hex() == "ff480ec09a"


def test_unsent_fill_does_not_count_in_the_sequence():
    made = design("ccsds-tm", randomiser="ccsds", variable=True, framed=True)
    word = majlogic.encode(made, [[0] * 9])
    assert word[0, :5].tobytes().hex() == "ff480ec09a"
    assert not majlogic.decode(made, word).words.any()


def test_ccsds_link_sends_what_the_standard_describes():
    sent = messages(2, size=2 * 223)
    words = majlogic.encode(design("ccsds-tm", interleave=2), sent)
    due = plain_sender(words, ASM, generators=(0o171, 0o133), inverted=(0, 1))
    assert majlogic.encode(design("ccsds-link", interleave=2), sent).tolist() == [due]


def test_differential_coding_covers_the_marker():
    sent = messages(2)
    words = majlogic.encode(design("ccsds-tm", shorten=183), sent)
    due = plain_sender(words, ASM, differential=True)
    assert majlogic.encode(link({"differential": True}), sent).tolist() == [due]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("name", "code", "options"),
    [
        ("ks-1q", "ccsds-link", {}),
        (
            "by70-1",
            "ccsds-rs",
            SMALL | {"shorten": 109, "convolutional": "ccsds-conv", "differential": True},
        ),
    ],
)
def test_a_recording_gives_all_its_frames_and_no_other(name, code, options, sign):
    samples = np.fromfile(shared_path(f"recordings/{name}.s8"), np.int8)
    values = majlogic.quantise(samples, 4, gain=sign * 0.125)
    found = majlogic.decode(design(code, soft=4, **options), values)
    assert not found.failed.any()
    assert found.words.tobytes() == shared_path(f"recordings/{name}.frames").read_bytes()


@each_link
def test_every_phase_and_polarity_gives_the_first_frame_and_the_last(inner):
    made, sent, rng = link(inner), messages(2), np.random.default_rng(1)
    (stream,) = majlogic.encode(made, sent)
    for lead in range(9):
        for inverted in (0, 1):
            heard = np.concatenate([rng.integers(2, size=lead), stream ^ inverted])
            found = majlogic.decode(made, air(made, heard))
            assert (found.words.tolist(), found.errors.tolist()) == (sent.tolist(), [0, 0])
            assert "differential" in inner or found.inverted.tolist() == [inverted] * 2


@each_link
def test_uneven_gaps_and_bursts_lose_nothing(inner):
    made, rng, pieces, sent = link(inner), np.random.default_rng(2), [], messages(24)
    for burst in np.split(sent, 4):
        sender = model(made).transmitter()
        bits = []
        for message, gap in zip(burst, (0, 1, 8, 24, 100, 9), strict=True):
            bits += [
                *sender.push(message[None]),
                sender.send(rng.integers(2, size=gap, dtype=np.uint8)),
            ]
        pieces += [rng.integers(2, size=rng.integers(500)), np.concatenate(bits) ^ rng.integers(2)]
    assert good(majlogic.decode(made, air(made, np.concatenate(pieces)))) == sent.tolist()


@each_link
def test_markers_inside_a_frame_cost_nothing_and_give_no_result(inner):
    made, sent = link(inner), messages(6)
    key = majlogic.encode(design("ccsds-tm", randomiser="ccsds"), [[0] * 223])[0]
    marker = np.frombuffer(bytes.fromhex(ASM[2:]), np.uint8)
    for row, places in zip(sent, ([0], [7], [7], [2, 9, 20, 30], [36], [13, 21]), strict=True):
        for at in places:
            row[at : at + 4] = marker ^ key[at : at + 4] ^ (0xFF if at == 13 else 0)
    found = majlogic.decode(made, air(made, majlogic.encode(made, sent)))
    assert found.words.tolist() == sent.tolist()


@each_link
def test_after_a_slip_or_a_gap_the_next_whole_frame_is_right(inner):
    made, sent = link(inner), messages(3)
    first, second, third = frames_of(made, sent)
    # The decoder mends a frame that lacks only its last few bytes, with the next marker inside it.
    for lost in (1, 2, 3, 16, 71, 128, 301, len(second) - 90):
        for at in (85, len(second) - lost):
            cut = np.delete(second, range(at, at + lost))
            found = good(majlogic.decode(made, air(made, np.concatenate([first, cut, third]))))
            assert found in (sent.tolist(), sent[[0, 2]].tolist()), (lost, at)


def test_a_gap_of_whole_bytes_does_not_pass_as_a_shifted_codeword():
    # Without a randomiser, a frame that starts four bytes early is within t of a codeword.
    made, sent = design("ccsds-tm", marker=ASM), messages(2, size=223)
    first, second = frames_of(made, sent)
    near = bits_of(ASM) ^ (np.arange(32) < 8)
    assert (
        majlogic.decode(made, np.concatenate([first, near, second])).words.tolist() == sent.tolist()
    )


@pytest.mark.parametrize("kept", [0, 1, 5, 12])
def test_a_frame_cut_in_its_first_bytes_does_not_pass_as_the_next_one_shifted(kept):
    # At depth 1 the CCSDS sequence is itself a codeword, so it does not prevent this.
    made, sent = design("ccsds-link", convolutional="none"), messages(2, size=223)
    first, second = frames_of(made, sent)
    found = majlogic.decode(made, np.concatenate([first[: 32 + 8 * kept], second]))
    assert good(found) == sent[1:].tolist()


@pytest.mark.parametrize(("errors", "found"), [(0, 1), (2, 1), (3, 0), (9, 0)])
def test_a_marker_in_the_first_bytes_never_gives_a_shifted_codeword(errors, found):
    made, sent = design("ccsds-tm", marker=ASM), messages(1, size=223)
    sent[0, 1:5] = list(bytes.fromhex(ASM[2:]))
    stream = np.concatenate([*frames_of(made, sent), np.zeros(100, np.uint8)])
    stream[500 : 500 + 8 * errors : 8] ^= 1
    assert good(majlogic.decode(made, stream)) == sent[:found].tolist()


@pytest.mark.slow
def test_a_burst_of_viterbi_errors_in_a_marker_does_not_cost_its_frame():
    # One marker in 600 has more than 9 bits wrong at this noise, which is 3 dB at depth 5.
    made = design("rs-3-1", marker=ASM, convolutional="ccsds-conv", soft=4)
    rng, count = np.random.default_rng(6), 12_000
    stream = majlogic.encode(made, rng.integers(4, size=(count, 1)))
    found = majlogic.decode(made, air(made, stream, rng, deviation=0.758))
    assert len(set(found.starts) & set(range(32, 41 * count, 41))) >= count - 2


@pytest.mark.parametrize(
    ("options", "wrong", "found"),
    [({}, (3, 9), 2), ({}, (3, 10), 1), ({}, (4, 4), 0), ({"marker_errors": 5}, (5, 0), 2)],
)
def test_a_marker_is_judged_more_leniently_after_a_frame(options, wrong, found):
    made, sent = link(options), messages(2)
    frames = frames_of(made, sent)
    for frame, count in zip(frames, wrong, strict=True):
        frame[:count] ^= 1
    assert good(majlogic.decode(made, np.concatenate(frames))) == sent[:found].tolist()


@pytest.mark.slow
def test_noise_gives_no_good_frame_and_false_frames_at_the_stated_rate():
    rng = np.random.default_rng(3)
    found = majlogic.decode(link({"marker_errors": 5}), rng.integers(2, size=1_000_000))
    # 2 x 242,825 of the 2^32 windows are within 5 of the marker or its inverse: 113 in a million.
    assert found.failed.all()
    assert 85 < len(found) < 145
    values = majlogic.quantise(rng.standard_normal(1_000_000), 4)
    found = majlogic.decode(design("ccsds-link", soft=4), values)
    assert found.failed.all()
    assert len(found) < 8


@each_link
def test_the_padding_of_a_simulation_pushes_the_last_frame_out_unharmed(inner):
    made = link(inner)
    for seed in range(4):
        values = air(made, majlogic.encode(made, messages(1, seed)) ^ seed % 2)
        found = model(made).receiver().push(model(made).pad(values, made.width))
        assert (found.words.tolist(), found.errors.tolist()) == (messages(1, seed).tolist(), [0])


@each_link
def test_the_results_do_not_depend_on_how_the_stream_is_cut(inner):
    made, rng = link(inner), np.random.default_rng(4)
    values = air(made, majlogic.encode(made, messages(3))[0] ^ 1, rng, deviation=0.4)
    whole, receiver = majlogic.decode(made, values), model(made).receiver()
    pieces = np.split(values, np.sort(rng.integers(len(values), size=40)))
    parts = [receiver.push(piece) for piece in pieces] + [receiver.push(values[:0], ends=True)]
    assert len(whole) == 3
    assert np.array_equal(np.concatenate([part.words for part in parts]), whole.words)
    assert np.array_equal(np.concatenate([part.errors for part in parts]), whole.errors)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "options"),
    [
        ("pocsag", {"marker": "0x7cd215d8", "soft": 4}),
        ("ccsds-tc-128-64", {"marker": "0x034776c7272895b0", "randomiser": "ccsds", "soft": 4}),
        ("ds-73-45", {"convolutional": "conv-7-5", "differential": True, "soft": 4}),
    ],
)
def test_soft_values_reach_a_decoder_that_needs_them(code, options):
    made = design(code, **options)
    sent = np.random.default_rng(5).integers(2, size=(3, made.code.k))
    values = air(made, majlogic.encode(made, sent)[0])
    values[-14:-2:4] = -np.sign(values[-14:-2:4])
    assert good(majlogic.decode(made, values)) == sent.tolist()


@pytest.mark.parametrize(
    ("code", "options", "reason"),
    [
        ("ccsds-link", {"variable": True, "framed": True}, "--variable does not apply to a link"),
        ("ccsds-link", {"erasures": True}, "give --soft"),
        ("ccsds-link", {"convolutional": "none", "soft": 4}, "--soft needs --convolutional"),
        ("ccsds-link", {"width": 4}, "--width must be 1 or 2"),
        ("ccsds-link", {"marker": "0xb8"}, "at least 4 digits"),
        ("ccsds-link", {"marker_errors": 9}, "0 to 8"),
        ("ccsds-link", {"convolutional": "golay24"}, "a code such as ccsds-conv"),
        ("ccsds-link", {"passes": 3}, "--passes does not apply"),
        ("ccsds-tm", {"marker_errors": 2}, "needs --marker"),
        ("ccsds-tm", {"marker": "0001101011001111"}, "looks like bits"),
        ("ccsds-tm", {"marker": 0x34776C7272895B0}, "leading zero"),
        ("ccsds-tm", {"randomiser": "0x1a9:0x0"}, "0x1 to 0xff"),
        ("ccsds-tm", {"randomiser": "0x1a9"}, "POLY:SEED"),
        ("ccsds-conv", {"marker": ASM}, "give a block code"),
        ("realrm-8-4", {"marker": ASM}, "--marker does not apply"),
    ],
)
def test_what_does_not_fit_is_refused_with_the_reason(code, options, reason):
    with pytest.raises(majlogic.InputError, match=reason):
        majlogic.design(code, **options)


@pytest.mark.slow
@pytest.mark.parametrize(("depth", "symbols"), [(1, 2 * (32 + 2040)), (5, 2 * (32 + 10200))])
def test_the_standard_link_takes_a_symbol_on_every_clock_by_default(depth, symbols):
    made = majlogic.design("ccsds-link", soft=4, interleave=depth)
    assert majlogic.decoder(made).cycles_per_word == symbols
