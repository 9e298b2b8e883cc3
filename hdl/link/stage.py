"""What the stages of a link have in common."""

from amaranth.lib import data, stream, wiring


class Stage(wiring.Component):
    """A part of a link in the `sync` domain, with the streams `i` and `o`. It knows no Design.

    Attributes:
        latency: The clocks from a beat in to what it causes, in a steady stream.
    """

    latency = 0

    # Stages are often made only to read their timing.
    _MustUse__silence = True


def word_stream(width: int) -> stream.Signature:
    """Beats of `data`, with `last` on a word's last."""
    return stream.Signature(data.StructLayout({"data": width, "last": 1}))
