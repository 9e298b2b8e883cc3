"""A board that release 0.1.0 flashed is still tested against the model that it was built for."""

import pytest

from majlogic.boards.identity import Identity, fingerprint
from support import design


@pytest.mark.slow
@pytest.mark.parametrize(
    ("reply", "meant"),
    [
        # These are the replies of gateware from 0.1.0.
        ('["bch-15-7","68a5c921315452ee","bch-15-7",{}]', {}),
        (
            '["hamming-7-4","66da541fbc8aa591","hamming-7-4",{"method":"multi-step"}]',
            {"form": "type1"},
        ),
        ('["golay24","dbed8a28a7fb3065","golay24",{"soft":4}]', {"false_accept": 1}),
        (
            '["nand-512-4","21eb0d10ba4aa8bc","nand-512-4",{"method":"berlekamp-massey","width":8}]',
            {"blank": "none"},
        ),
    ],
)
def test_an_old_board_keeps_the_defaults_that_it_was_built_with(reply, meant):
    held = Identity.from_bytes(b"majlogic 1\n" + reply.encode())
    assert held.design().options.given().items() >= meant.items()
    assert (fingerprint(design(held.source, **held.options)) != held.fingerprint) == bool(meant)
