"""With no `--optimize`, an algebraic decoder keeps up with its input wherever that is cheap."""

import pytest

import majlogic
from support import design, need


def clocks(name, **options):
    return majlogic.decoder(design(name, **options)).cycles_per_word


@pytest.mark.parametrize(
    ("name", "options", "beats"),
    [
        ("ccsds-tm", {"interleave": 5, "ports": "axi"}, 1275),
        ("dvb-rs", {"erasures": True}, 204),
        ("kp4", {}, 544),
        ("p25-nid", {}, 63),
    ],
)
def test_the_default_takes_a_beat_on_every_clock_and_area_does_not(name, options, beats):
    assert clocks(name, **options) == beats < clocks(name, optimize="area", **options)


def test_a_short_word_with_many_checks_keeps_the_smallest_solver():
    assert clocks("qr-rs") == clocks("qr-rs", optimize="area") > clocks("qr-rs", optimize="speed")


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"interleave": 3, "width": 2}])
def test_such_a_core_follows_the_model(options):
    need("iverilog")
    made = design("rs-63-55", **options)
    assert made.keeps_up
    assert majlogic.campaign(made, engine="icarus", words=8).corrected
