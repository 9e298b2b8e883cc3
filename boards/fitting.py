"""Telling the user that a design does not fit its device, and what would."""

from collections.abc import Iterator

from majlogic.boards.reports import Utilisation
from majlogic.gen.design import Design
from majlogic.gen.errors import ToolError
from majlogic.gen.wording import either

# Cells share their clock enable and reset in groups, so a placer gives up before all are used.
_CROWDED = 0.8


class TooLarge(ToolError):
    """A design does not fit its device."""


def refuse_if_too_large(design: Design, what: str, where: str, utilisation: Utilisation) -> None:
    """Raise TooLarge if nextpnr failed because of the design's size."""
    cells, brams = utilisation.cells, utilisation.brams
    if brams.used > brams.available:
        size = f"needs {brams.used} block RAMs, and {where} has {brams.available}"
    elif cells.used > cells.available:
        size = f"needs {cells.used} logic cells, and {where} has {cells.available}"
    elif cells.used > _CROWDED * cells.available:
        size = (
            f"needs {cells.used} of the {cells.available} logic cells of {where}, too many to place"
        )
    else:
        return
    raise TooLarge(f"{what} {size}; try {either(_ways_to_shrink(design))}")


def _ways_to_shrink(design: Design) -> Iterator[str]:
    if design.form == "parallel":
        yield "a --form other than parallel"
    elif design.width > 1:
        yield f"a --width below {design.width}"
    if design.optimize == "speed":
        yield "--optimize area"
    if design.options.pipeline:
        yield f"a --pipeline below {design.pipeline}"
    if design.erasures:
        yield "leaving out --erasures"
    if design.output == "codeword":
        yield "--output message"
    if "shorten" in design.code.options:
        yield "--shorten"
    yield "a shorter code"
    yield "a larger device"
